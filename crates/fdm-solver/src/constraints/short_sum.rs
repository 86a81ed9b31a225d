//! `x + y + ... == total`, for a few terms. Bounds consistent; domain consistent once only two are open.

use super::Poster;
use super::equal::equalize;
use crate::Int;
use crate::engine::{Cost, Inequalities, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::flat::Linear;
use crate::number::Num;

struct ShortSum<N, const LENGTH: usize> {
    xs: [View; LENGTH],
    total: N,
}

pub(super) fn post<M: Mode, const LENGTH: usize>(poster: &mut Poster<'_, M>, linear: &Linear) {
    let xs = std::array::from_fn(|position| linear.terms.get(position).map_or(View::ZERO, |term| term.1));
    poster.add(ShortSum::<M::N, LENGTH> { xs, total: M::N::from_int(&linear.bound) });
}

impl<M: Mode, const LENGTH: usize> Propagator<M> for ShortSum<M::N, LENGTH> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.xs.iter().for_each(|&x| on(x, wake::DOMAIN));
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let xs = self.xs.map(|x| View::signed(x.signed));
        let (mins, maxes) = (xs.map(|x| s.min(x)), xs.map(|x| s.max(x)));
        // What the total leaves for the terms at these positions, when the others are at these bounds.
        let rest = |bounds: &[M::N; LENGTH], own: [usize; 2]| {
            (0..LENGTH)
                .fold(self.total.clone(), |rest, at| if own.contains(&at) { rest } else { rest - bounds[at].clone() })
        };
        let others = |own: [usize; 2]| (0..LENGTH).filter(move |at| !own.contains(at)).map(move |at| xs[at]);
        let open = (0..LENGTH).fold(0u32, |open, at| open | u32::from(mins[at] != maxes[at]) << at);
        if open.count_ones() <= 2 {
            let first = open.trailing_zeros() as usize % LENGTH;
            let second = if open & open.wrapping_sub(1) == 0 { (first + 1) % LENGTH } else { open.ilog2() as usize };
            let cause = |why: &mut Why<'_, M>| others([first, second]).for_each(|x| why.equal(x));
            return equalize(s, xs[first], -xs[second], rest(&mins, [first, second]), cause);
        }
        let mut status = Status::Resting;
        for (at, x) in xs.into_iter().enumerate() {
            let (most, least) = (rest(&mins, [at; 2]), rest(&maxes, [at; 2]));
            if most < maxes[at] || least > mins[at] {
                s.lower(x, most.clone(), |why| others([at; 2]).for_each(|x| why.min(x)))?;
                s.raise(x, least.clone(), |why| others([at; 2]).for_each(|x| why.max(x)))?;
                // One pass is enough, unless a bound jumped a hole.
                if s.max(x) < most.min(maxes[at].clone()) || s.min(x) > least.max(mins[at].clone()) || s.is_fixed(x) {
                    status = Status::Active;
                }
            }
        }
        Ok(status)
    }

    fn relax(&self, _: &Store<M>, rows: &mut Inequalities) {
        for sign in [1, -1] {
            rows.add(self.xs.map(|x| (Int::from(sign), x)), self.total.to_int() * sign, &[]);
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    short_sum: Bounds, |g| g.linear(3..=5, 1, crate::Relation::Eq);
}
