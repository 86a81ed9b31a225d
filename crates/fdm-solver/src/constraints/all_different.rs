//! The values differ pairwise. A fixed value is removed from the others: O(n) for each variable that becomes fixed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Poster;
use crate::Domain;
use crate::engine::{Cell, Change, Cost, Lit, Mode, Outcome, Propagator, Status, Store, View, wake};
use crate::number::Num;

struct AllDifferent {
    /// The values of the first `done` of these are gone from the rest.
    xs: Vec<View>,
    done: Cell,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, xs: &[View]) -> Change {
    if xs.iter().collect::<FxHashSet<_>>().len() < xs.len() {
        return poster.clause(Vec::new());
    }
    let (constants, open): (Vec<View>, Vec<View>) = xs.iter().partition(|&&x| poster.engine.store.is_fixed(x));
    if poster.is_outright() && poster.engine.are_words(&open) && open.len() <= 64 {
        return post_pairs(poster, &constants, &open);
    }
    if M::LEARNS && xs.len() > 2 {
        post_permutation(poster, xs)?;
    }
    let done = poster.engine.store.cell(0);
    poster.add(AllDifferent { xs: xs.to_vec(), done });
    Ok(())
}

/// Between domains of one word, the engine's own disequalities are quicker, and several on one pair cost as one.
fn post_pairs<M: Mode>(poster: &mut Poster<'_, M>, constants: &[View], open: &[View]) -> Change {
    let (s, mut taken) = (&mut poster.engine.store, std::collections::BTreeSet::new());
    for &constant in constants {
        let value = s.min(constant);
        open.iter().try_for_each(|&x| s.remove(x, &value, |_| ()))?;
        if !taken.insert(value) {
            return Err(s.fail(|_| ()));
        }
    }
    for (position, &x) in open.iter().enumerate() {
        open[..position].iter().filter(|y| y.var() != x.var()).for_each(|&y| poster.engine.add_disequality(x, y));
    }
    Ok(())
}

/// With as many values as variables, each value is taken. Learning gains much from knowing that.
fn post_permutation<M: Mode>(poster: &mut Poster<'_, M>, xs: &[View]) -> Change {
    const MOST_FLAGS: i64 = 1 << 18;
    let s = &mut poster.engine.store;
    if xs.iter().map(|&x| s.spread(x)).sum::<i64>() > MOST_FLAGS {
        return Ok(());
    }
    xs.iter().for_each(|&x| s.want_flags(x));
    let values = Domain::from_ranges(xs.iter().flat_map(|&x| s.domain(x).ranges().to_vec()));
    if values.count() < xs.len() {
        return poster.clause(Vec::new());
    }
    if values.count() > xs.len() {
        return Ok(());
    }
    for value in values.values().filter_map(|value| value.to_i64()) {
        let takers: Vec<Lit> = xs.iter().map(|&x| poster.engine.store.equality(x, value, None)).collect();
        poster.clause(takers)?;
    }
    Ok(())
}

impl<M: Mode> Propagator<M> for AllDifferent {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.xs.iter().for_each(|&x| on(x, wake::FIXED));
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let mut done = s.get(self.done) as usize;
        while let Some(offset) = self.xs[done..].iter().position(|&x| s.is_fixed(x)) {
            self.xs.swap(done, done + offset);
            let x = self.xs[done];
            let value = s.min(x);
            done += 1;
            s.work += (self.xs.len() - done) as u64 / 16;
            self.xs[done..].iter().try_for_each(|&y| s.remove(y, &value, |why| why.equal(x)))?;
            s.keep_time()?;
        }
        s.set(self.done, done as u64);
        Ok(Status::Resting.entailed_if(done + 1 >= self.xs.len()))
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        let mut holders = FxHashMap::default();
        let mut fixed = self.xs.iter().filter_map(|&x| Some((s.value(x)?.to_bound(), x)));
        match fixed.find_map(|(value, x)| Some([holders.insert(value, x)?, x])) {
            Some(pair) => Err(s.fail(|why| pair.into_iter().for_each(|x| why.equal(x)))),
            None => Ok(Status::Resting),
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    all_different: Checking, |g| {
        let xs = g.items(0..=6);
        g.model.all_different(xs)
    };
}
