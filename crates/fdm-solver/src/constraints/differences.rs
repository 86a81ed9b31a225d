//! `all_different` over sums and differences of two variables, without going through their helper variables.
//!
//! The values taken so far are a row of bits. Once one variable of an item is fixed, that row, shifted, is removed from
//! the other a word at a time. A helper is left alone until its item is fixed, so this serves only where nothing else
//! reads it, and it gives no reasons.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Poster;
use crate::engine::{Cell, Change, Cost, Lit, Mode, Outcome, Propagator, Status, Store, View, wake};
use crate::flat::{Constraint, Flat};
use crate::number::Num;
use crate::{Global, Relation};

const WIDEST: i64 = 2048;

/// `x + y == total`. For an item that is a plain variable, `y` is 0 and the total is `x`.
#[derive(Clone, Copy)]
struct Item {
    x: View,
    y: View,
    total: View,
}

struct Differences {
    /// The values of the first `done` of these are among the taken ones.
    items: Vec<Item>,
    done: Cell,
    /// The bits begin at `base`, with a spare word at each end.
    taken: Vec<Cell>,
    base: i64,
    /// Whether some total has a bound that its variables' bounds do not imply.
    minds_bounds: bool,
}

/// Posts each `all_different` that this suits, and returns the positions of the constraints that it has taken over.
pub(super) fn post_all<M: Mode>(poster: &mut Poster<'_, M>, flat: &Flat) -> FxHashSet<usize> {
    let outright = || flat.constraints.iter().enumerate().filter(|(_, posted)| posted.guard == Lit::TRUE);
    let is_hidden = |x: View| flat.is_exposed.get(x.var()) == Some(&false);
    let mut definitions = FxHashMap::default();
    for (position, posted) in outright() {
        let Some(linear) = posted.constraint.as_equation() else { continue };
        let (views, bound) = (linear.terms.iter().map(|term| term.1), linear.bound.to_i64());
        let parts: Vec<View> = views.clone().filter(|&x| !is_hidden(x)).chain([View::ZERO]).collect();
        if let ([x, y] | [x, y, _], Some(helper), Some(bound)) =
            (&parts[..], views.clone().find(|&x| is_hidden(x)), bound)
            && parts.len() == linear.terms.len()
            && linear.terms.iter().all(|term| term.0 == 1)
            && let Some(total) = (-helper).shifted(bound)
        {
            definitions.insert(helper.var(), (position, Item { x: *x, y: *y, total }));
        }
    }
    let mut absorbed = FxHashSet::default();
    let degrees = if definitions.is_empty() { Vec::new() } else { flat.degrees() };
    for (position, posted) in outright().filter(|_| !definitions.is_empty()) {
        let Constraint::Global(global) = &posted.constraint else { continue };
        let Global::AllDifferent(xs) = &**global else { continue };
        let s = &mut poster.engine.store;
        let mut equations = vec![position];
        let item = |&own: &View| match definitions.get(&own.var()).filter(|_| degrees[own.var()] == 2) {
            Some(&(equation, Item { x, y, total })) => {
                equations.push(equation);
                let [x, y, total] = [x, y, total].map(|part| if total.signed == own.signed { part } else { -part });
                Some(Item { x: x.shifted(own.offset() - total.offset())?, y, total: own })
            }
            None => Some(Item { x: own, y: View::ZERO, total: own }),
        };
        let items: Option<Vec<Item>> = xs.iter().map(item).collect();
        let base = xs.iter().map(|&x| s.min(x).clamped()).min().unwrap_or(0) - 64;
        let spread = xs.iter().map(|&x| s.max(x).clamped() - base).max().unwrap_or(0);
        let is_narrow = |item: &Item| s.spread(item.x).max(s.spread(item.y)).max(spread) < WIDEST;
        let Some(items) = items.filter(|items| items.iter().all(is_narrow) && equations.len() > 1) else { continue };
        let is_tighter =
            |Item { x, y, total }: Item| s.min(total) > s.min(x) + s.min(y) || s.max(total) < s.max(x) + s.max(y);
        let minds_bounds = items.iter().copied().any(is_tighter);
        let (done, taken) = (s.cell(0), (0..spread / 64 + 3).map(|_| s.cell(0)).collect());
        poster.origin = posted.origin;
        poster.add(Differences { items, done, taken, base, minds_bounds });
        absorbed.extend(equations);
    }
    absorbed
}

impl Constraint {
    fn as_equation(&self) -> Option<crate::flat::Linear> {
        match self {
            Constraint::Linear(linear) if linear.relation == Relation::Eq && linear.terms.len() <= 3 => {
                Some((**linear).clone())
            }
            Constraint::Equal(x, y) => {
                let terms = [*x, -*y].map(|x| (1.into(), View::signed(x.signed))).into();
                Some(crate::flat::Linear { terms, relation: Relation::Eq, bound: (y.offset() - x.offset()).into() })
            }
            _ => None,
        }
    }
}

impl Differences {
    /// Bit `i` says whether `total` may still be `start + i`.
    #[inline]
    fn allowed<M: Mode>(&self, s: &Store<M>, total: View, start: i64) -> u64 {
        let own = s.window(total, &M::N::of(start));
        if own == 0 {
            return 0;
        }
        let (word, skipped) = ((start - self.base) as usize / 64, (start - self.base) % 64);
        own & !(s.get(self.taken[word]) >> skipped | s.get(self.taken[word + 1]) << 1 << (63 - skipped))
    }

    /// Takes the values of the items that have become fixed.
    fn take_fixed<M: Mode>(&mut self, s: &mut Store<M>) -> Change {
        let mut done = s.get(self.done) as usize;
        for position in s.get(self.done) as usize..self.items.len() {
            let Item { x, y, total } = self.items[position];
            if s.is_fixed(x) & s.is_fixed(y) {
                let value = s.min(x) + s.min(y);
                if self.allowed(s, total, value.clamped()) & 1 == 0 {
                    return Err(s.fail(|_| ()));
                }
                let bit = (value.clamped() - self.base) as usize;
                s.set(self.taken[bit / 64], s.get(self.taken[bit / 64]) | 1 << (bit % 64));
                s.fix(total, value, |_| ())?;
                self.items.swap(position, done);
                done += 1;
            }
        }
        s.set(self.done, done as u64);
        Ok(())
    }

    /// Narrows two open variables by the least and the greatest total that are allowed.
    fn bound<M: Mode>(&self, s: &mut Store<M>, Item { x, y, total }: Item) -> Change {
        let mut least = (s.min(x) + s.min(y)).max(s.min(total)).clamped();
        let mut most = (s.max(x) + s.max(y)).min(s.max(total)).clamped();
        least += i64::from(self.allowed(s, total, least).trailing_zeros());
        most -= i64::from(self.allowed(s, total, most - 63).leading_zeros());
        for (x, y) in [(x, y), (y, x)] {
            s.raise(x, M::N::of(least) - s.max(y), |_| ())?;
            s.lower(x, M::N::of(most) - s.min(y), |_| ())?;
        }
        Ok(())
    }
}

impl<M: Mode> Propagator<M> for Differences {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        let vars: std::collections::BTreeSet<usize> =
            self.items.iter().flat_map(|item| [item.x.var(), item.y.var()]).collect();
        vars.into_iter().for_each(|var| on(View::of(var), if self.minds_bounds { wake::BOUNDS } else { wake::FIXED }));
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        self.take_fixed(s)?;
        let open = &self.items[s.get(self.done) as usize..];
        for &item in open {
            let (x, y) = if s.is_fixed(item.x) { (item.y, item.x) } else { (item.x, item.y) };
            if let Some(shift) = s.value(y) {
                for start in s.windows(x) {
                    let allowed = self.allowed(s, item.total, start.clamped() + shift.clamped());
                    s.remove_window(x, &start, !allowed, |_, _| ())?;
                }
            } else if self.minds_bounds {
                self.bound(s, item)?;
            }
        }
        Ok(Status::Active.entailed_if(open.is_empty()))
    }
}

#[cfg(test)]
super::harness::enrol! {
    differences: Heuristic, |g| {
        let (count, stride) = (g.length(3..=4), [1, 1, 30][g.length(0..=2)]);
        let xs: Vec<_> = (0..count).map(|_| g.spaced(-1..=4, stride)).collect();
        let rising = g.model.compare(xs[0], crate::Relation::Lt, xs[1]);
        let item = |at: usize| {
            let terms = [(1, xs[(at + 1 + at / count) % count]), ([-1, -1, 0, 1][g.random.usize(..4)], xs[at % count])];
            g.model.linear(terms, g.random.i32(0..2))
        };
        let items: Vec<_> = (0..count + 1).map(item).collect();
        let distinct = g.model.all_different(items);
        g.model.all([distinct, if g.random.bool() { rising } else { distinct }])
    };
}
