//! Interval reasoning for `z = x op y`, in every direction.
//!
//! Each operation is split by the signs of its operands into cases that are monotone. A case yields a box that holds
//! all of its solutions, or nothing. Where an operation is undefined its result is taken to be 0, which makes it total.

use crate::number::Num;
use crate::{Bound, Domain, Int, Operator};

/// A computed bound of more binary digits is given up for a weaker one, so that bounds cannot grow without end.
const BOUND_BITS: u64 = 1 << 14;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Interval<N> {
    pub(crate) low: N,
    pub(crate) high: N,
}

/// Intervals for `x`, `y` and `z`.
pub(crate) type Case<N> = [Interval<N>; 3];

impl<N: Num> Interval<N> {
    pub(crate) fn new(low: N, high: N) -> Self {
        Interval { low, high }
    }

    fn all() -> Self {
        Interval::new(-N::TOP, N::TOP)
    }

    fn within(&self, low: N, high: N) -> Option<Self> {
        let (low, high) = (low.max(self.low.clone()), high.min(self.high.clone()));
        (low <= high).then_some(Interval { low, high })
    }

    fn from(&self, low: i64) -> Option<Self> {
        self.within(N::of(low), N::TOP)
    }

    fn at(&self, value: i64) -> Option<Self> {
        self.within(N::of(value), N::of(value))
    }

    fn times(&self, sign: i64) -> Self {
        if sign < 0 { Interval::new(-self.high.clone(), -self.low.clone()) } else { self.clone() }
    }

    fn plus(&self, offset: i64) -> Self {
        Interval::new(self.low.plus(offset), self.high.plus(offset))
    }

    fn map<T>(&self, convert: impl Fn(&N) -> T) -> Interval<T> {
        Interval { low: convert(&self.low), high: convert(&self.high) }
    }
}

impl Domain {
    pub(crate) fn hull(&self) -> Interval<Bound> {
        Interval::new(self.min(), self.max())
    }
}

/// The values that `x op y` can take. `squared` says that `x` and `y` are the same thing.
pub(crate) fn image(operator: Operator, x: &Domain, y: &Domain, squared: bool) -> Domain {
    let mut ranges = Vec::new();
    if !x.is_empty() && !y.is_empty() {
        let boxed = [x.hull(), y.hull(), Interval::all()];
        cases(operator, &boxed, squared, &mut |[_, _, z]| ranges.push((z.low, z.high)));
    }
    Domain::from_ranges(ranges)
}

/// Calls `each` with boxes within `boxed` that together hold all of its solutions.
pub(crate) fn cases<N: Num>(operator: Operator, boxed: &Case<N>, squared: bool, each: &mut impl FnMut(Case<N>)) {
    let [x, y, z] = boxed;
    if operator == Operator::Pow {
        let exact = boxed.each_ref().map(|side| side.map(N::to_bound));
        return powers(&exact, &mut |case| each(case.map(|side| side.map(N::from_bound))));
    }
    if let Some(z) = z.at(0) {
        y.at(0).into_iter().for_each(|y| each([if squared { y.clone() } else { x.clone() }, y, z.clone()]));
        if operator == Operator::Mul && !squared {
            x.at(0).into_iter().for_each(|x| each([x, y.clone(), z.clone()]));
        }
    }
    for (x_sign, y_sign) in [(1, 1), (1, -1), (-1, 1), (-1, -1)] {
        let Some(y) = y.times(y_sign).from(1) else { continue };
        let signed = |[x, y, z]: Case<N>, x_sign, z_sign| [x.times(x_sign), y.times(y_sign), z.times(z_sign)];
        let (both, x_magnitude) = (x_sign * y_sign, x.times(x_sign));
        // Floored operations keep their quotient when both operands change sign.
        let x_floored = x.times(y_sign);
        let case = match operator {
            Operator::Mul if squared => (both > 0).then(|| square(&y, z)).flatten().map(|case| signed(case, x_sign, 1)),
            Operator::Mul => product(&x_magnitude, &y, &z.times(both)).map(|case| signed(case, x_sign, both)),
            Operator::Quot => quotient(&x_magnitude, &y, &z.times(both)).map(|case| signed(case, x_sign, both)),
            Operator::Rem => (x_magnitude.from(0))
                .and_then(|x| modulo(&x, &y, &z.times(x_sign)))
                .map(|case| signed(case, x_sign, x_sign)),
            Operator::Div if x_sign > 0 => quotient(&x_floored, &y, z).map(|case| signed(case, y_sign, 1)),
            Operator::Div => {
                // For x < 0, `x div y` is `-1 - (-1 - x) div y`.
                let mirror = |side: &Interval<N>| side.times(-1).plus(-1);
                quotient(&mirror(&x_floored), &y, &mirror(z))
                    .map(|[x, y, z]| signed([mirror(&x), y, mirror(&z)], y_sign, 1))
            }
            _ => (if x_sign > 0 { x_floored.from(0) } else { x_floored.within(-N::TOP, N::of(-1)) })
                .and_then(|x| modulo(&x, &y, &z.times(y_sign)))
                .map(|case| signed(case, y_sign, y_sign)),
        };
        case.into_iter().for_each(&mut *each);
    }
}

fn is_too_large<N: Num>(a: &N, b: &N) -> bool {
    let bits = |n: &N| n.to_bound().finite().map_or(0, Int::bits);
    N::EXACT && bits(a) + bits(b) > BOUND_BITS
}

/// At most the product of two numbers that are not negative.
pub(crate) fn product_below<N: Num>(a: &N, b: &N) -> N {
    if is_too_large(a, b) { a.clone().min(b.clone()) } else { a.clone() * b.clone() }
}

/// At least the product of two numbers that are not negative.
pub(crate) fn product_above<N: Num>(a: &N, b: &N) -> N {
    if is_too_large(a, b) { N::TOP } else { a.clone() * b.clone() }
}

/// The part with `x >= 1`, given `y >= 1`.
fn product<N: Num>(x: &Interval<N>, y: &Interval<N>, z: &Interval<N>) -> Option<Case<N>> {
    let x = x.from(1)?;
    let z = z.within(product_below(&x.low, &y.low), product_above(&x.high, &y.high))?;
    let x = x.within(z.low.div_ceil(&y.high), z.high.div_floor(&y.low))?;
    let y = y.within(z.low.div_ceil(&x.high), z.high.div_floor(&x.low))?;
    Some([x, y, z])
}

/// Given `x >= 1`.
fn square<N: Num>(x: &Interval<N>, z: &Interval<N>) -> Option<Case<N>> {
    let z = z.within(product_below(&x.low, &x.low), product_above(&x.high, &x.high))?;
    let floor_root = |n: &N| N::from_bound(&root(&n.to_bound(), &2.into()));
    let x = x.within(floor_root(&z.low.plus(-1)).plus(1), floor_root(&z.high))?;
    Some([x.clone(), x, z])
}

/// The part with `x >= 0`, given `y >= 1`.
fn quotient<N: Num>(x: &Interval<N>, y: &Interval<N>, z: &Interval<N>) -> Option<Case<N>> {
    let x = x.from(0)?;
    let z = z.within(x.low.div_floor(&y.high), x.high.div_floor(&y.low))?;
    let above = z.high.plus(1);
    let x = x.within(product_below(&z.low, &y.low), product_above(&above, &y.high).plus(-1))?;
    let largest_divisor = if z.low > N::zero() { x.high.div_floor(&z.low) } else { N::TOP };
    let y = y.within(x.low.div_floor(&above).plus(1), largest_divisor)?;
    Some([x, y, z])
}

/// The floored remainder, given `y >= 1` and that `x` is all negative or not at all.
fn modulo<N: Num>(x: &Interval<N>, y: &Interval<N>, z: &Interval<N>) -> Option<Case<N>> {
    let mut z = z.within(N::zero(), y.high.plus(-1))?;
    let mut x = x.clone();
    let mut y = y.within(z.low.plus(1), N::TOP)?;
    if x.low >= N::zero() {
        z = z.within(if x.high < y.low { x.low.clone() } else { N::zero() }, x.high.clone())?;
        x = x.within(z.low.clone(), if x.high < y.low { z.high.clone() } else { N::TOP })?;
        if z.high < x.low {
            y = y.within(N::of(1), x.high.clone() - z.low.clone())?;
        }
    }
    if y.low == y.high {
        let divisor = &y.low;
        let multiple_below = |n: N| n.div_floor(divisor) * divisor.clone();
        // The first period whose allowed remainders end at or after `x.low`, and the last that starts by `x.high`.
        let first = -multiple_below(z.high.clone() - x.low.clone());
        let last = multiple_below(x.high.clone() - z.low.clone());
        x = x.within(first.clone() + z.low.clone(), last.clone() + z.high.clone())?;
        if first == last {
            z = z.within(x.low.clone() - first, x.high.clone() - last)?;
        }
    }
    Some([x, y, z])
}

fn powers([x, y, z]: &Case<Bound>, each: &mut impl FnMut(Case<Bound>)) {
    let mut emit = |x: Option<Interval<Bound>>, y: Option<Interval<Bound>>, z: Option<Interval<Bound>>| {
        if let (Some(x), Some(y), Some(z)) = (x, y, z) {
            each([x, y, z]);
        }
    };
    let negative = y.within(Bound::Inf, (-1).into());
    emit(Some(x.clone()), y.at(0), z.at(1));
    emit(x.at(1), Some(y.clone()), z.at(1));
    emit(x.at(0), y.from(1), z.at(0));
    emit(x.from(2), negative.clone(), z.at(0));
    emit(x.within(Bound::Inf, (-2).into()), negative.clone(), z.at(0));
    emit(x.at(0), negative, z.at(0));
    for (odd, z_sign) in [(false, 1), (true, -1)] {
        emit(x.at(-1), with_parity(y, odd), z.at(z_sign));
        let case = with_parity(y, odd).and_then(|y| growing_power(&x.times(-1), &y, &z.times(z_sign)));
        if let Some([x, y, z]) = case {
            emit(Some(x.times(-1)), with_parity(&y, odd), Some(z.times(z_sign)));
        }
    }
    if let Some([x, y, z]) = growing_power(x, y, z) {
        each([x, y, z]);
    }
}

fn with_parity(y: &Interval<Bound>, odd: bool) -> Option<Interval<Bound>> {
    let step = |end: &Bound| i64::from(end.finite().is_some_and(|value| value.is_odd() != odd));
    y.within(y.low.plus(step(&y.low)), y.high.plus(-step(&y.high)))
}

/// The part with `x >= 2` and `y >= 1`.
fn growing_power(x: &Interval<Bound>, y: &Interval<Bound>, z: &Interval<Bound>) -> Option<Case<Bound>> {
    let (x, y) = (x.from(2)?, y.from(1)?);
    let power = |base: &Bound, exponent: &Bound| Some(Bound::from(base.finite()?.pow(exponent.finite()?, BOUND_BITS)?));
    let z = z.within(power(&x.low, &y.low).unwrap_or(2.into()), power(&x.high, &y.high).unwrap_or(Bound::Sup))?;
    let below = z.low.plus(-1);
    let x = x.within(root(&below, &y.high).plus(1), root(&z.high, &y.low))?;
    let y = y.within(logarithm(&below, &x.high).plus(1), logarithm(&z.high, &x.low))?;
    Some([x, y, z])
}

/// The largest `r` with `r ^ degree <= n`, for `n >= 0` and `degree >= 1`.
fn root(n: &Bound, degree: &Bound) -> Bound {
    let Some(n) = n.finite() else { return Bound::Sup };
    match degree.to_i64().and_then(|degree| u32::try_from(degree).ok()) {
        Some(degree) if u64::from(degree) < n.bits() => n.root(degree).into(),
        _ => n.signum().into(),
    }
}

/// The largest `e` with `base ^ e <= n`, for `n >= 1` and `base >= 2`.
fn logarithm(n: &Bound, base: &Bound) -> Bound {
    let Some(n) = n.finite() else { return Bound::Sup };
    let Some(base) = base.finite() else { return 0.into() };
    let fits = |exponent: u64| base.pow(&exponent.into(), n.bits()).is_some_and(|power| power <= *n);
    let mut low = (n.bits() - 1) / base.bits();
    let mut high = n.bits() / (base.bits() - 1) + 1;
    while low + 1 < high {
        let middle = low.midpoint(high);
        if fits(middle) { low = middle } else { high = middle }
    }
    low.into()
}
