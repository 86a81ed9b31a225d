use std::fmt::Debug;
use std::ops::{Add, Mul, Neg, Sub};

use super::{Bound, Int};

/// The numbers that an engine computes with: `i64` where every intermediate is proved to fit, else [`Bound`].
///
/// Only `Bound` has open ends, so for `i64` each test of them compiles away.
pub(crate) trait Num:
    Clone + Ord + Debug + Send + 'static + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// Whether values may be open ends or of any size.
    const EXACT: bool;
    /// A value above every bound and every intermediate.
    const TOP: Self;

    fn of(value: i64) -> Self;
    /// In the word instance, a value that is out of reach becomes `TOP` or its negation.
    fn from_bound(value: &Bound) -> Self;
    fn to_bound(&self) -> Bound;
    /// The value, or the nearest one within `±2^62`.
    fn clamped(&self) -> i64;
    fn is_finite(&self) -> bool;
    /// The quotient rounded down. The divisor is not 0; over an open end, the result is the limit.
    fn div_floor(&self, divisor: &Self) -> Self;

    #[inline]
    fn div_ceil(&self, divisor: &Self) -> Self {
        -(-self.clone()).div_floor(divisor)
    }

    #[inline]
    fn from_int(value: &Int) -> Self {
        Self::from_bound(&value.into())
    }

    /// The value of a finite number.
    fn to_int(&self) -> Int {
        self.to_bound().finite().expect("an open end is not a value").clone()
    }

    #[inline]
    fn plus(&self, offset: i64) -> Self {
        self.clone() + Self::of(offset)
    }

    #[inline]
    fn zero() -> Self {
        Self::of(0)
    }
}

const REACH: i64 = 1 << 62;

impl Num for i64 {
    const EXACT: bool = false;
    const TOP: i64 = REACH - 1;

    #[inline]
    fn of(value: i64) -> i64 {
        value
    }

    #[inline]
    fn from_bound(value: &Bound) -> i64 {
        value.clamped().clamp(-Self::TOP, Self::TOP)
    }

    #[inline]
    fn to_bound(&self) -> Bound {
        Bound::from(*self)
    }

    #[inline]
    fn clamped(&self) -> i64 {
        *self
    }

    #[inline]
    fn is_finite(&self) -> bool {
        true
    }

    #[inline]
    fn div_floor(&self, divisor: &i64) -> i64 {
        if *divisor == 1 { *self } else { num_integer::Integer::div_floor(self, divisor) }
    }
}

impl Num for Bound {
    const EXACT: bool = true;
    const TOP: Bound = Bound::Sup;

    #[inline]
    fn of(value: i64) -> Bound {
        value.into()
    }

    #[inline]
    fn from_bound(value: &Bound) -> Bound {
        value.clone()
    }

    #[inline]
    fn to_bound(&self) -> Bound {
        self.clone()
    }

    #[inline(never)]
    fn plus(&self, offset: i64) -> Bound {
        match self {
            Bound::Finite(value) if offset != 0 => Bound::Finite(value + offset),
            _ => self.clone(),
        }
    }

    #[inline(never)]
    fn clamped(&self) -> i64 {
        self.to_i64().map_or_else(|| self.signum() * REACH, |value| value.clamp(-REACH, REACH))
    }

    #[inline]
    fn is_finite(&self) -> bool {
        self.finite().is_some()
    }

    fn div_floor(&self, divisor: &Bound) -> Bound {
        let sign = self.signum() * divisor.signum();
        match (self, divisor) {
            (Bound::Finite(a), Bound::Finite(b)) => a.div_floor(b).expect("the divisor is not 0").into(),
            (Bound::Finite(_), _) => sign.min(0).into(),
            _ => Bound::open(sign),
        }
    }
}
