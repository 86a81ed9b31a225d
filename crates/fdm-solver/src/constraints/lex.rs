//! `xs` is lexicographically at most `ys`. Domain consistent, O(n) (Frisch et al., 2002).

use crate::engine::{Cost, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::number::Num;

pub(super) struct Lex {
    pub(super) pairs: Vec<(View, View)>,
}

/// No pair could have its first below its second.
fn none_less<M: Mode>(why: &mut Why<'_, M>, pairs: &[(View, View)]) {
    for &(x, y) in pairs {
        why.max(y);
        why.at_least(x, why.high(y));
    }
}

impl Lex {
    /// If the pairs from `start` on compare greater for certain, the position at which they do.
    fn greater_from<M: Mode>(&self, s: &Store<M>, start: usize) -> Option<usize> {
        let decisive = (start..self.pairs.len()).find(|&at| s.min(self.pairs[at].0) != s.max(self.pairs[at].1))?;
        (s.min(self.pairs[decisive].0) > s.max(self.pairs[decisive].1)).then_some(decisive)
    }

    fn why_greater<M: Mode>(&self, why: &mut Why<'_, M>, start: usize, decisive: usize) {
        let (x, y) = self.pairs[decisive];
        none_less(why, &self.pairs[start..decisive]);
        none_less(why, &[(x.plus(-1), y)]);
    }
}

impl<M: Mode> Propagator<M> for Lex {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.pairs.iter().flat_map(|&(x, y)| [x, -y]).for_each(|x| on(x, wake::MIN));
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        for (at, &(x, y)) in self.pairs.iter().enumerate() {
            let decisive = if s.min(x) < s.max(y) { self.greater_from(s, at + 1) } else { None };
            let gap = i64::from(decisive.is_some());
            for (x, y) in [(x, y), (-y, -x)] {
                s.raise(y, s.min(x).plus(gap), |why| {
                    why.min(x);
                    none_less(why, &self.pairs[..at]);
                    decisive.into_iter().for_each(|decisive| self.why_greater(why, at + 1, decisive));
                })?;
            }
            if s.min(x) < s.max(y) {
                return Ok(Status::Resting.entailed_if(s.max(x) < s.min(y)));
            }
        }
        Ok(Status::Active)
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        match self.greater_from(s, 0) {
            Some(decisive) => Err(s.fail(|why| self.why_greater(why, 0, decisive))),
            None => Ok(Status::Resting),
        }
    }

    fn relax(&self, s: &Store<M>, rows: &mut crate::engine::Inequalities) {
        let mut premises = Vec::new();
        for &(x, y) in &self.pairs {
            if s.min(x) < s.max(y) {
                return rows.at_most(x, y, &premises);
            }
            premises.extend([x, -y]);
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    lex: Domain, |g| {
        let xs = g.items(0..=3);
        let ys = g.items(xs.len()..=xs.len());
        g.global(crate::Global::LexLessEq(xs, ys))
    };
}
