//! `x + y + z == total`. Bounds consistent in O(1); domain consistent once one of the three is fixed.

use super::Poster;
use super::equal::equalize;
use crate::Int;
use crate::engine::{Cost, Mode, Outcome, Propagator, Relaxation, Status, Store, View, wake};
use crate::flat::Linear;
use crate::number::Num;

struct Triple<N> {
    xs: [View; 3],
    total: N,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, linear: &Linear) {
    let xs = [0, 1, 2].map(|position| linear.terms.get(position).map_or(View::ZERO, |term| term.1));
    poster.add(Triple { xs, total: M::N::from_int(&linear.bound) });
}

impl<M: Mode> Propagator<M> for Triple<M::N> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.xs.iter().for_each(|&x| on(x, wake::DOMAIN));
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let [a, b, c] = self.xs.map(|x| View::signed(x.signed));
        let rotations = [(a, b, c), (b, c, a), (c, a, b)];
        if let Some((x, y, z)) = rotations.into_iter().find(|rotation| s.is_fixed(rotation.0)) {
            return equalize(s, y, -z, self.total.clone() - s.min(x), |why| why.equal(x));
        }
        for (x, y, z) in rotations {
            s.lower(x, self.total.clone() - s.min(y) - s.min(z), |why| [y, z].into_iter().for_each(|x| why.min(x)))?;
            s.raise(x, self.total.clone() - s.max(y) - s.max(z), |why| [y, z].into_iter().for_each(|x| why.max(x)))?;
        }
        Ok(Status::Active)
    }

    fn relax(&self, _: &Store<M>, rows: &mut Relaxation) {
        for sign in [1, -1] {
            rows.add(self.xs.map(|x| (Int::from(sign), x)), self.total.to_int() * sign, &[]);
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    triple: Bounds, |g| g.linear(3..=3, 1, crate::Relation::Eq);
}
