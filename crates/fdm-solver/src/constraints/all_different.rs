//! The values differ pairwise. A fixed value is removed from the others: O(n) for each variable that becomes fixed.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Poster;
use crate::engine::{Cell, Change, Cost, Failure, Lit, Mode, Outcome, Propagator, Status, Store, View, wake};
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
    if M::LEARNS && post_clauses(poster, xs)? {
        return Ok(());
    }
    let done = poster.engine.store.cell(0);
    poster.add(AllDifferent { xs: xs.to_vec(), done });
    Ok(())
}

/// Between domains of one word, the engine's own disequalities are quicker, and several on one pair cost as one.
fn post_pairs<M: Mode>(poster: &mut Poster<'_, M>, constants: &[View], open: &[View]) -> Change {
    let s = &mut poster.engine.store;
    let mut taken = std::collections::BTreeSet::new();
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

/// Under learning, speaks of the flags of each value: with as many values as variables one of them is true, and where
/// they are few, no two are. Returns whether that says everything.
fn post_clauses<M: Mode>(poster: &mut Poster<'_, M>, xs: &[View]) -> Result<bool, Failure> {
    const MOST_FLAGS: i64 = 1 << 18;
    const MOST_PAIRS: usize = 1 << 11;
    let (s, mut takers) = (&mut poster.engine.store, BTreeMap::<i64, Vec<Lit>>::new());
    if xs.iter().map(|&x| s.spread(x)).sum::<i64>() > MOST_FLAGS || xs.iter().any(|&x| s.spread(x) >= 1024) {
        return Ok(false);
    }
    for &x in xs {
        s.want_flags(x);
        for value in s.values(x).map(|value| value.clamped()).collect::<Vec<_>>() {
            takers.entry(value).or_default().push(s.equality(x, value, None));
        }
    }
    if takers.len() < xs.len() {
        poster.clause(Vec::new())?;
    }
    let is_permutation = takers.len() == xs.len();
    let is_small = takers.values().map(|flags| flags.len() * (flags.len() - 1) / 2).sum::<usize>() <= MOST_PAIRS;
    for flags in takers.into_values() {
        for (position, &flag) in flags.iter().enumerate().filter(|_| is_small) {
            flags[..position].iter().try_for_each(|&rival| poster.clause(vec![!flag, !rival]))?;
        }
        if is_permutation {
            poster.clause(flags)?;
        }
    }
    Ok(is_small)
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
