//! The values differ pairwise. Domain consistent (Régin, 1994), O(n^2) for each word of values.
//!
//! The values of a Hall set are removed from all other variables, and the set is the reason (Downing et al., 2012).
//! A variable with as many values as there are open variables is in no Hall set that matters, so its domain may be of
//! any size. Fixed variables are left to `all_different`.

use super::matching::{self, Matching, NOBODY};
use super::{Poster, all_different};
use crate::engine::{Change, Cost, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::number::Num;

struct AllDistinct<N, const WORDS: usize> {
    xs: Vec<View>,
    /// Each variable's value in the last matching.
    hints: Vec<N>,
    /// The positions of the open variables that are in the matching, and of those that are not.
    tight: Vec<usize>,
    loose: Vec<usize>,
    numbering: Numbering<N>,
    matching: Matching<WORDS>,
}

/// Values are numbered from `start` if they lie close together, else by their place in `listed`.
struct Numbering<N> {
    start: N,
    listed: Vec<N>,
}

impl<N: Num> Numbering<N> {
    fn value(&self, number: usize) -> N {
        self.listed.get(number).cloned().unwrap_or_else(|| self.start.plus(number as i64))
    }

    fn number(&self, value: &N) -> usize {
        match self.listed.is_empty() {
            true => (value.clone() - self.start.clone()).clamped().try_into().unwrap_or(NOBODY),
            false => self.listed.binary_search(value).unwrap_or(NOBODY),
        }
    }

    fn confined<M: Mode<N = N>>(&self, why: &mut Why<'_, M>, x: View, values: &[u64]) {
        why.within(x, |value| matching::holds(values, self.number(&N::of(value))));
    }
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, xs: &[View]) -> Change {
    fn new<N: Num, const WORDS: usize>(xs: &[View]) -> AllDistinct<N, WORDS> {
        let (hints, numbering) = (vec![N::zero(); xs.len()], Numbering { start: N::zero(), listed: Vec::new() });
        AllDistinct {
            xs: xs.to_vec(),
            hints,
            tight: Vec::new(),
            loose: Vec::new(),
            numbering,
            matching: Matching::default(),
        }
    }
    all_different::post(poster, xs)?;
    let s = &poster.engine.store;
    let open: Vec<View> = xs.iter().copied().filter(|&x| !s.is_fixed(x)).collect();
    match spread(s, open.iter().copied()).1 {
        _ if open.len() < 3 => {}
        ..64 => poster.add(new::<M::N, 1>(&open)),
        _ => poster.add(new::<M::N, 0>(&open)),
    }
    Ok(())
}

/// The least of all values, and the distance to the greatest.
fn spread<M: Mode>(s: &Store<M>, xs: impl Iterator<Item = View>) -> (M::N, i64) {
    let (low, high) = xs.fold((M::N::TOP, -M::N::TOP), |(low, high), x| (low.min(s.min(x)), high.max(s.max(x))));
    (low.clone(), (high - low).clamped())
}

impl<N: Num, const WORDS: usize> AllDistinct<N, WORDS> {
    fn build_graph<M: Mode<N = N>>(&mut self, s: &Store<M>) {
        let tight = self.tight.iter().map(|&position| self.xs[position]);
        let (start, spread) = spread(s, tight.clone());
        let numbering = &mut self.numbering;
        numbering.start = start;
        numbering.listed.clear();
        if spread > 256 + 8 * self.xs.len() as i64 {
            numbering.listed.extend(tight.flat_map(|x| s.values(x)));
            numbering.listed.sort_unstable();
            numbering.listed.dedup();
        }
        let words = if numbering.listed.is_empty() { spread as usize } else { numbering.listed.len() } / 64 + 1;
        self.matching.reset(words);
        for &position in &self.tight {
            let (x, rows) = (self.xs[position], &mut self.matching.rows);
            if numbering.listed.is_empty() {
                rows.extend((0..words).map(|word| s.window(x, &numbering.start.plus(64 * word as i64))));
            } else {
                let row = rows.len();
                rows.resize(row + words, 0);
                s.values(x)
                    .map(|value| numbering.number(&value))
                    .for_each(|bit| rows[row + bit / 64] |= 1 << (bit % 64));
            }
            self.matching.add(numbering.number(&self.hints[position]));
        }
    }
}

impl<M: Mode, const WORDS: usize> Propagator<M> for AllDistinct<M::N, WORDS> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.xs.iter().for_each(|&x| on(x, wake::DOMAIN));
    }

    fn cost(&self) -> Cost {
        Cost::High
    }

    fn is_redundant(&self) -> bool {
        true
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let open = self.xs.iter().filter(|&&x| !s.is_fixed(x)).count();
        self.tight.clear();
        self.loose.clear();
        for (position, &x) in self.xs.iter().enumerate().filter(|item| !s.is_fixed(*item.1)) {
            if s.size(x) < open as i64 { self.tight.push(position) } else { self.loose.push(position) }
        }
        if self.tight.len() < 2 {
            return Ok(Status::Resting);
        }
        self.build_graph(s);
        let Self { xs, hints, tight, loose, numbering, matching } = self;
        if let Err((crowd, values)) = matching.complete() {
            return Err(s.fail(|why| crowd.iter().for_each(|&var| numbering.confined(why, xs[tight[var]], values))));
        }
        tight.iter().zip(&matching.mates).for_each(|(&position, &mate)| hints[position] = numbering.value(mate));
        matching.hall_sets(|matching, values| {
            let is_inside = |&var: &usize| matching::holds(values, matching.mates[var]);
            let overlaps =
                |var: &usize| !is_inside(var) && matching.row(*var).iter().zip(values).any(|(a, b)| a & b != 0);
            let mut reason = None;
            for position in (0..tight.len()).filter(overlaps).map(|var| tight[var]).chain(loose.iter().copied()) {
                for value in matching::members(values).map(|number| numbering.value(number)) {
                    if s.contains(xs[position], &value) {
                        let inside = (0..tight.len()).filter(is_inside).map(|var| xs[tight[var]]);
                        let give = |why: &mut Why<'_, M>| inside.for_each(|x| numbering.confined(why, x, values));
                        let reason = *reason.get_or_insert_with(|| s.reason(give));
                        s.remove(xs[position], &value, |why| why.reuse(reason))?;
                    }
                }
            }
            Ok(())
        })?;
        Ok(Status::Resting)
    }
}

#[cfg(test)]
super::harness::enrol! {
    all_distinct: Domain, |g| {
        let xs = g.items(0..=6);
        g.global(crate::Global::AllDistinct(xs))
    };
}
