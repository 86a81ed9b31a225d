//! `abs(x) == z`. Domain consistent where `z` is narrow or the sign of `x` is known, else bounds consistent.

use super::equal::{WIDEST_SCANNED, equalize};
use crate::engine::{Cost, Inequalities, Mode, Outcome, Propagator, Status, Store, View, wake};
use crate::number::Num;

pub(super) struct Abs {
    pub(super) x: View,
    pub(super) z: View,
}

impl<M: Mode> Propagator<M> for Abs {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        on(self.x, wake::DOMAIN);
        on(self.z, wake::DOMAIN);
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let (x, z) = (self.x, self.z);
        if let Some(x) = [x, -x].into_iter().find(|&x| s.min(x) >= M::N::zero()) {
            return equalize(s, z, x, M::N::zero(), |why| why.at_least(x, 0));
        }
        let reach = s.max(x).max(s.max(-x));
        s.raise(z, M::N::zero(), |_| ())?;
        s.lower(z, reach.clone(), |why| [x, -x].into_iter().for_each(|x| why.at_most(x, reach.clamped())))?;
        for x in [x, -x] {
            s.lower(x, s.max(z), |why| why.max(z))?;
        }
        if s.min(z) > M::N::zero() {
            s.exclude(x, s.max(-z).plus(1), s.min(z).plus(-1), |why| why.min(z))?;
        }
        if s.spread(z) < WIDEST_SCANNED && s.holes_are_cheap(x) && s.holes_are_cheap(z) {
            for start in s.windows(z) {
                let supported = s.window(x, &start) | s.window(-x, &start);
                s.remove_window(z, &start, !supported, |why, value| {
                    [x, -x].into_iter().for_each(|x| why.not(x, value))
                })?;
                for x in [x, -x] {
                    s.remove_window(x, &start, !s.window(z, &start), |why, value| why.not(z, value))?;
                }
            }
        } else if s.level() == 0 {
            s.restrict(z, &s.domain(x).magnitudes(), |_| ())?;
            s.restrict(x, &s.domain(z).union(&s.domain(-z)), |_| ())?;
        }
        Ok(Status::Active)
    }

    fn relax(&self, s: &Store<M>, rows: &mut Inequalities) {
        for x in [self.x, -self.x] {
            rows.at_most(x, self.z, &[]);
            if s.min(x) >= M::N::zero() {
                rows.at_most(self.z, x, &[x]);
            }
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    abs: Domain, |g| {
        let (x, z) = (g.item(), g.item());
        let magnitude = g.model.abs(x);
        g.equals(magnitude, z)
    };
    sign: Domain, |g| {
        let (x, z) = (g.item(), g.within(-2..=2));
        let sign = g.model.sign(x);
        g.equals(sign, z)
    };
}
