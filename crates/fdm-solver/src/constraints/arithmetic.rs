//! `x op y == z`, for products, quotients, remainders and powers. Interval reasoning by sign, O(1).

use smallvec::SmallVec;

use crate::engine::{Change, Cost, Inequalities, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::evaluate::interval::{self, Case, Interval};
use crate::number::Num;
use crate::{Int, Operator, Stop};

pub(super) struct Arithmetic {
    pub(super) operator: Operator,
    pub(super) xs: [View; 3],
}

impl Arithmetic {
    fn compute<M: Mode>(&self, s: &mut Store<M>, left: Int, right: Int) -> Outcome {
        let [x, y, z] = self.xs;
        let why = |why: &mut Why<'_, M>| [x, y].into_iter().for_each(|x| why.equal(x));
        // A result that is longer than both bounds of `z` need not be computed.
        let room = [s.min(z), s.max(z)].map(|end| end.to_bound().finite().map_or(u64::MAX, |end| end.bits() + 2));
        let room = room[0].max(room[1]);
        s.work += left.bits() / 256 * (1 + right.bits() / 256);
        let result = match self.operator.is_defined(&left, &right) {
            true => self.operator.apply(&left, &right, room.min(s.integer_bits)),
            false => Some(Int::ZERO),
        };
        match result {
            Some(result) => s.fix(z, M::N::from_int(&result), why)?,
            None if room <= s.integer_bits => return Err(s.fail(|why| self.xs.into_iter().for_each(|x| why.bounds(x)))),
            None => return Err(s.abort(Stop::IntegerLimit)),
        }
        Ok(Status::Entailed)
    }

    /// The commonest case, with reasons of its own.
    fn multiply_naturals<M: Mode>(&self, s: &mut Store<M>) -> Change {
        let [x, y, z] = self.xs;
        let natural = |why: &mut Why<'_, M>, premises: [View; 2]| {
            [x, y].into_iter().for_each(|x| why.at_least(x, 0));
            premises.into_iter().for_each(|x| why.min(x));
        };
        s.raise(z, s.min(x) * s.min(y), |why| natural(why, [x, y]))?;
        s.lower(z, s.max(x) * s.max(y), |why| natural(why, [-x, -y]))?;
        for (x, y) in [(x, y), (y, x)] {
            if s.min(y) > M::N::zero() && s.max(x) * s.min(y) > s.max(z) {
                s.lower(x, s.max(z).div_floor(&s.min(y)), |why| natural(why, [-z, y]))?;
            }
            if s.max(y) > M::N::zero() && s.min(x) * s.max(y) < s.min(z) {
                s.raise(x, s.min(z).div_ceil(&s.max(y)), |why| natural(why, [z, -y]))?;
            }
        }
        Ok(())
    }

    /// Keeps of each variable what some case allows.
    fn narrow<M: Mode>(&self, s: &mut Store<M>) -> Change {
        let boxed = self.xs.map(|x| Interval::new(s.min(x), s.max(x)));
        let mut cases = SmallVec::<[Case<M::N>; 6]>::new();
        interval::cases(self.operator, &boxed, self.xs[0] == self.xs[1], &mut |case| cases.push(case));
        let size = |end: &M::N| end.to_bound().finite().map_or(0, Int::bits) / 64;
        s.work += if M::N::EXACT { boxed.iter().map(|side| size(&side.low) + size(&side.high)).sum() } else { 4 };
        // The bounds from before any change are the reason for all of them.
        let why = |why: &mut Why<'_, M>| {
            for (&x, side) in self.xs.iter().zip(&boxed) {
                why.at_least(x, side.low.clamped());
                why.at_most(x, side.high.clamped());
            }
        };
        if cases.is_empty() {
            return Err(s.fail(why));
        }
        for (position, &x) in self.xs.iter().enumerate() {
            cases.sort_unstable_by(|a, b| a[position].low.cmp(&b[position].low));
            let mut reach = cases[0][position].high.clone();
            s.raise(x, cases[0][position].low.clone(), why)?;
            for Interval { low, high } in cases.iter().map(|case| case[position].clone()) {
                if low > reach.plus(1) {
                    s.exclude(x, reach.plus(1), low.plus(-1), why)?;
                }
                reach = reach.max(high);
            }
            s.lower(x, reach, why)?;
        }
        Ok(())
    }
}

impl<M: Mode> Propagator<M> for Arithmetic {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.xs.iter().for_each(|&x| on(x, wake::BOUNDS));
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let [x, y, _] = self.xs;
        let is_bounded = !M::N::EXACT || self.xs.iter().all(|&x| s.is_finite(x));
        if is_bounded && self.operator == Operator::Mul && x != y && s.min(x).min(s.min(y)) >= M::N::zero() {
            s.work += if M::N::EXACT { s.max(self.xs[2]).to_int().bits() / 64 } else { 0 };
            self.multiply_naturals(s)?;
        } else if let (Some(left), Some(right)) = (s.value(x), s.value(y)) {
            return self.compute(s, left.to_int(), right.to_int());
        } else {
            self.narrow(s)?;
        }
        Ok(Status::Active)
    }

    fn relax(&self, s: &Store<M>, rows: &mut Inequalities) {
        let [x, y, z] = self.xs;
        let least = |x: View| s.min(x).to_bound().finite().cloned();
        match (self.operator, s.value(y).map(|value| value.to_int())) {
            // McCormick's envelope: `(x - min x) * (y - min y) >= 0`, and the same at the other three corners.
            (Operator::Mul, _) => {
                for (x, y, z) in [(x, y, z), (-x, y, -z), (x, -y, -z), (-x, -y, z)] {
                    if let (Some(a), Some(b)) = (least(x), least(y)) {
                        rows.add([(a.clone(), y), (b.clone(), x), (Int::ONE, -z)], a * b, &[x, y]);
                    }
                }
            }
            (Operator::Div | Operator::Quot, Some(divisor)) if divisor.signum() > 0 => {
                let is_floored = self.operator == Operator::Div || s.min(x) >= M::N::zero();
                let overshoot = if is_floored { Int::ZERO } else { &divisor - 1 };
                rows.add([(divisor.clone(), z), (Int::ONE, -x)], overshoot, &[x, y, -y]);
                rows.add([(Int::ONE, x), (divisor.clone(), -z)], divisor - 1, &[y, -y]);
            }
            (Operator::Mod | Operator::Rem, _) if s.min(y) > M::N::zero() => {
                rows.at_most(z.plus(1), y, &[y]);
                if s.min(x) >= M::N::zero() {
                    rows.at_most(z, x, &[x, y]);
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::constraints::harness::{Sampler, enrol};
    use crate::{BoolExpr, Operator};

    fn operation(g: &mut Sampler, operator: Operator, least: i64) -> BoolExpr {
        let x = if operator != Operator::Pow && g.random.bool() { g.item() } else { g.within(least..=7) };
        let (y, z) = (g.within(least.max(-3)..=4), g.within(least..=9));
        let result = g.model.binary(operator, x, y);
        g.equals(result, z)
    }

    enrol! {
        product: Checking, |g| operation(g, Operator::Mul, -6);
        natural_product: Checking, |g| operation(g, Operator::Mul, 0);
        quotient: Checking, |g| operation(g, Operator::Quot, -7);
        floored_quotient: Checking, |g| operation(g, Operator::Div, -7);
        remainder: Checking, |g| operation(g, Operator::Rem, -7);
        floored_remainder: Checking, |g| operation(g, Operator::Mod, -7);
        power: Checking, |g| operation(g, Operator::Pow, -8);
        square: Checking, |g| {
            let (x, z) = (g.within(-5..=5), g.within(-1..=26));
            let square = g.model.mul(x, x);
            g.equals(square, z)
        };
    }
}
