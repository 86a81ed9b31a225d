//! `max(xs) == z`. Bounds consistent, O(n). A minimum is the negated maximum of the negations.

use super::equal::equalize;
use crate::engine::{Cost, Inequalities, Mode, Outcome, Propagator, Status, Store, View, wake};
use crate::number::Num;

pub(super) struct Max {
    pub(super) xs: Vec<View>,
    pub(super) z: View,
}

impl Max {
    /// The position of the one item that can still be the greatest.
    fn sole_candidate<M: Mode>(&self, s: &Store<M>) -> Option<usize> {
        let mut candidates = (0..self.xs.len()).filter(|&position| s.max(self.xs[position]) >= s.min(self.z));
        candidates.next().filter(|_| candidates.next().is_none())
    }

    fn others(&self, skipped: usize) -> impl Iterator<Item = View> + '_ {
        self.xs.iter().enumerate().filter(move |item| item.0 != skipped).map(|item| *item.1)
    }
}

impl<M: Mode> Propagator<M> for Max {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.xs.iter().chain([&self.z]).for_each(|&x| on(x, wake::DOMAIN));
    }

    fn cost(&self) -> Cost {
        if self.xs.len() <= 4 { Cost::Constant } else { Cost::Linear }
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let z = self.z;
        let highest = self.xs.iter().copied().max_by_key(|&x| s.min(x));
        let reach = self.xs.iter().map(|&x| s.max(x)).max();
        let (Some(highest), Some(reach)) = (highest, reach) else { return Err(s.fail(|_| ())) };
        s.raise(z, s.min(highest), |why| why.min(highest))?;
        s.lower(z, reach, |why| why.later(0))?;
        for &x in &self.xs {
            s.lower(x, s.max(z), |why| why.max(z))?;
        }
        if let Some(sole) = self.sole_candidate(s) {
            let floor = s.min(z).clamped();
            equalize(s, z, self.xs[sole], M::N::zero(), |why| {
                why.at_least(z, floor);
                self.others(sole).for_each(|x| why.at_most(x, floor - 1));
            })?;
        }
        Ok(Status::Active)
    }

    fn explain(&self, _: u64, why: &mut crate::engine::Why<'_, M>) {
        let reach = -why.needed(-self.z);
        self.xs.iter().for_each(|&x| why.at_most(x, reach));
    }

    fn relax(&self, s: &Store<M>, rows: &mut Inequalities) {
        self.xs.iter().for_each(|&x| rows.at_most(x, self.z, &[]));
        if let Some(sole) = self.sole_candidate(s) {
            let premises: Vec<View> = self.others(sole).map(|x| -x).chain([self.z]).collect();
            rows.at_most(self.z, self.xs[sole], &premises);
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    extreme: Bounds, |g| {
        let (xs, z) = (g.items(2..=4), g.item());
        let extreme = if g.random.bool() { g.model.max(xs) } else { g.model.min(xs) };
        g.equals(extreme, z)
    };
}
