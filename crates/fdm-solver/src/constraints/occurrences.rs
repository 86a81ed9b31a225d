//! Each key occurs among `xs` as often as its count says. Each key on its own is domain consistent on `xs` and bounds
//! consistent on its count. O(n) for each key that is still open.

use super::Poster;
use crate::engine::{Cell, Change, Cost, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::flat::Occurrences;
use crate::number::Num;

struct Counter<N> {
    xs: Vec<View>,
    counts: Vec<(N, View)>,
    /// Positions in `counts`. The first `settled` are of keys that no open variable can take.
    order: Vec<usize>,
    settled: Cell,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, Occurrences { xs, counts }: &Occurrences) {
    let s = &mut poster.engine.store;
    for &x in xs {
        if s.spread(x) < 2 * counts.len() as i64 + 16 {
            s.want_flags(x);
        }
    }
    let counts: Vec<_> = counts.iter().map(|(key, count)| (M::N::from_int(key), *count)).collect();
    let (order, settled) = ((0..counts.len()).collect(), s.cell(0));
    poster.add(Counter { xs: xs.clone(), counts, order, settled });
}

/// The low bits of a reason's code. The others hold the key's position.
const ENOUGH_TAKE_IT: u64 = 0;
const ENOUGH_LACK_IT: u64 = 1;
const COUNT_IS_FULL: u64 = 2;
const COUNT_NEEDS_ALL: u64 = 3;

impl<N: Num> Counter<N> {
    /// Returns whether the key is settled.
    fn narrow<M: Mode<N = N>>(&self, s: &mut Store<M>, position: usize) -> Result<bool, crate::engine::Failure> {
        let ((key, count), code) = (&self.counts[position], (position as u64) << 2);
        let mut least = 0;
        let mut most = 0;
        for &x in self.xs.iter().filter(|&&x| s.contains(x, key)) {
            (least, most) = (least + i64::from(s.is_fixed(x)), most + 1);
        }
        s.raise(*count, N::of(least), |why| why.later(code | ENOUGH_TAKE_IT))?;
        s.lower(*count, N::of(most), |why| why.later(code | ENOUGH_LACK_IT))?;
        if least < most && s.max(*count) == N::of(least) {
            self.for_each_open(s, key, |s, x| s.remove(x, key, |why| why.later(code | COUNT_IS_FULL)))?;
        } else if least < most && s.min(*count) == N::of(most) {
            self.for_each_open(s, key, |s, x| s.fix(x, key.clone(), |why| why.later(code | COUNT_NEEDS_ALL)))?;
        }
        Ok(least == most)
    }

    fn for_each_open<M: Mode<N = N>>(
        &self,
        s: &mut Store<M>,
        key: &N,
        act: impl Fn(&mut Store<M>, View) -> Change,
    ) -> Change {
        self.xs.iter().try_for_each(|&x| if s.contains(x, key) && !s.is_fixed(x) { act(s, x) } else { Ok(()) })
    }
}

impl<M: Mode> Propagator<M> for Counter<M::N> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.xs.iter().for_each(|&x| on(x, wake::DOMAIN));
        self.counts.iter().for_each(|count| on(count.1, wake::BOUNDS));
    }

    fn cost(&self) -> Cost {
        if self.counts.len() <= 4 { Cost::Linear } else { Cost::High }
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let mut settled = s.get(self.settled) as usize;
        for next in s.get(self.settled) as usize..self.order.len() {
            s.work += self.xs.len() as u64 / 64;
            s.keep_time()?;
            if self.narrow(s, self.order[next])? {
                self.order.swap(next, settled);
                settled += 1;
            }
        }
        s.set(self.settled, settled as u64);
        Ok(Status::Active.entailed_if(settled == self.order.len()))
    }

    fn explain(&self, code: u64, why: &mut Why<'_, M>) {
        let (key, count) = &self.counts[code as usize >> 2];
        let key = key.clamped();
        let count = *count;
        let length = self.xs.len() as i64;
        let (takes, mut witnesses) = match code & 3 {
            ENOUGH_TAKE_IT => (true, why.needed(count)),
            ENOUGH_LACK_IT => (false, length + why.needed(-count)),
            COUNT_IS_FULL => (true, why.high(count)),
            _ => (false, length - why.low(count)),
        };
        if code & 3 >= COUNT_IS_FULL {
            why.min(if takes { -count } else { count });
        }
        for &x in &self.xs {
            if witnesses <= 0 {
                break;
            } else if takes && why.low(x) == key && why.high(x) == key {
                why.equal(x);
            } else if !takes && !why.had(x, key) {
                why.not(x, key);
            } else {
                continue;
            }
            witnesses -= 1;
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    occurrences: Checking, |g| {
        let (xs, keys) = (g.items(3..=4), [(); 2].map(|()| g.value()));
        let counts = keys.map(|key| {
            let hits: Vec<_> = xs.iter().map(|&x| g.model.compare(x, crate::Relation::Eq, &key)).collect();
            let (sum, count) = (g.model.sum(hits), g.within(0..=3));
            g.equals(sum, count)
        });
        g.model.all(counts)
    };
}
