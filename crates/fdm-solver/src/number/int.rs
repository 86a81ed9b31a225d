use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// An integer of any size. Values that fit a machine word need no allocation, and every clone is cheap.
///
/// ```
/// use fdm_solver::Int;
/// let big = Int::from(i64::MAX) + 1;
/// assert_eq!(big.to_string(), "9223372036854775808");
/// assert_eq!(Int::from(-7).div_floor(&Int::from(2)), Some(Int::from(-4)));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` never holds a value that fits `Small`, so equal integers have equal representations.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Arc<BigInt>),
}

impl Int {
    /// 0.
    pub const ZERO: Int = Int(Repr::Small(0));
    /// 1.
    pub const ONE: Int = Int(Repr::Small(1));

    /// The value, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(value) => Some(value),
            Repr::Big(_) => None,
        }
    }

    /// The value, if it is a possible size or position.
    pub fn to_usize(&self) -> Option<usize> {
        self.to_i64().and_then(|value| usize::try_from(value).ok())
    }

    fn big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Repr::Small(value) => Cow::Owned(BigInt::from(*value)),
            Repr::Big(value) => Cow::Borrowed(value),
        }
    }

    /// -1, 0 or 1.
    #[inline]
    pub fn signum(&self) -> i64 {
        match &self.0 {
            Repr::Small(value) => value.signum(),
            Repr::Big(value) => 1 - 2 * i64::from(value.is_negative()),
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0))
    }

    /// Whether this is odd.
    pub fn is_odd(&self) -> bool {
        match &self.0 {
            Repr::Small(value) => value & 1 == 1,
            Repr::Big(value) => value.is_odd(),
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Int {
        if self.signum() < 0 { -self } else { self.clone() }
    }

    /// The number of binary digits in the absolute value.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(value) => u64::from(64 - value.unsigned_abs().leading_zeros()),
            Repr::Big(value) => value.bits(),
        }
    }

    #[inline]
    fn combine(
        &self,
        other: &Int,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Int {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let Some(result) = small(*a, *b)
        {
            return Int(Repr::Small(result));
        }
        self.combine_big(other, big)
    }

    #[cold]
    fn combine_big(&self, other: &Int, big: fn(&BigInt, &BigInt) -> BigInt) -> Int {
        big(&self.big(), &other.big()).into()
    }

    /// The quotient rounded towards zero; `None` for a divisor of 0.
    pub fn div_trunc(&self, divisor: &Int) -> Option<Int> {
        (!divisor.is_zero()).then(|| self.combine(divisor, i64::checked_div, |a, b| a / b))
    }

    /// The remainder with the sign of `self`; `None` for a divisor of 0.
    pub fn rem_trunc(&self, divisor: &Int) -> Option<Int> {
        (!divisor.is_zero()).then(|| self.combine(divisor, i64::checked_rem, |a, b| a % b))
    }

    /// The quotient rounded down; `None` for a divisor of 0.
    pub fn div_floor(&self, divisor: &Int) -> Option<Int> {
        let small = |a: i64, b: i64| a.checked_div(b).map(|_| Integer::div_floor(&a, &b));
        (!divisor.is_zero()).then(|| self.combine(divisor, small, Integer::div_floor))
    }

    /// The remainder with the sign of the divisor; `None` for a divisor of 0.
    pub fn mod_floor(&self, divisor: &Int) -> Option<Int> {
        let small = |a: i64, b: i64| a.checked_rem(b).map(|_| Integer::mod_floor(&a, &b));
        (!divisor.is_zero()).then(|| self.combine(divisor, small, Integer::mod_floor))
    }

    /// The greatest common divisor, which is never negative.
    pub fn gcd(&self, other: &Int) -> Int {
        let small = |a: i64, b: i64| i64::try_from(a.unsigned_abs().gcd(&b.unsigned_abs())).ok();
        // The library's binary method takes a step for each bit of the longer one, where Euclid's may take one in all.
        self.combine(other, small, |a, b| {
            let mut a = a.magnitude().clone();
            let mut b = b.magnitude().clone();
            while b.bits() > 0 {
                (b, a) = (&a % &b, b);
            }
            a.into()
        })
    }

    /// Whether `self ^ exponent` has a value: a negative exponent needs a base of 1 or -1.
    pub fn has_power(&self, exponent: &Int) -> bool {
        exponent.signum() >= 0 || self.bits() == 1
    }

    /// `self ^ exponent`, with `0 ^ 0` equal to 1.
    /// `None` if it has no value (see [`Int::has_power`]) or more than `max_bits` binary digits.
    pub fn pow(&self, exponent: &Int, max_bits: u64) -> Option<Int> {
        if !self.has_power(exponent) {
            return None;
        }
        if exponent.is_zero() {
            return Some(Int::ONE);
        }
        if self.bits() <= 1 {
            return Some(if exponent.is_odd() { self.clone() } else { self.abs() });
        }
        let exponent = u32::try_from(exponent.to_i64()?).ok()?;
        if (self.bits() - 1).saturating_mul(u64::from(exponent)) >= max_bits {
            return None;
        }
        let small = self.to_i64().and_then(|base| base.checked_pow(exponent));
        let power = small.map_or_else(|| self.big().pow(exponent).into(), Int::from);
        (power.bits() <= max_bits).then_some(power)
    }

    /// The `n`-th root of the absolute value, rounded down.
    pub(crate) fn root(&self, n: u32) -> Int {
        match self.0 {
            Repr::Small(value) => Int::from(num_integer::Roots::nth_root(&value.unsigned_abs(), n)),
            Repr::Big(ref value) => value.abs().nth_root(n).into(),
        }
    }
}

impl Default for Int {
    fn default() -> Int {
        Int::ZERO
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Int {
        Int(value.to_i64().map_or_else(|| Repr::Big(Arc::new(value)), Repr::Small))
    }
}

impl From<&Int> for BigInt {
    fn from(value: &Int) -> BigInt {
        value.big().into_owned()
    }
}

impl From<&Int> for Int {
    fn from(value: &Int) -> Int {
        value.clone()
    }
}

macro_rules! from_primitive {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Int {
            #[inline]
            fn from(value: $primitive) -> Int {
                value.to_i64().map_or_else(|| BigInt::from(value).into(), |small| Int(Repr::Small(small)))
            }
        }
    )*};
}
from_primitive!(i32, i64, i128, u32, u64, usize);

impl From<bool> for Int {
    fn from(value: bool) -> Int {
        Int(Repr::Small(value.into()))
    }
}

macro_rules! operator {
    ($($trait:ident $method:ident $checked:ident),*) => {$(
        impl<T: Into<Int>> $trait<T> for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: T) -> Int {
                self.combine(&other.into(), i64::$checked, |a, b| a.$method(b))
            }
        }
        impl<T: Into<Int>> $trait<T> for Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: T) -> Int {
                (&self).$method(other)
            }
        }
    )*};
}
operator!(Add add checked_add, Sub sub checked_sub, Mul mul checked_mul);

impl Neg for &Int {
    type Output = Int;
    fn neg(self) -> Int {
        Int::ZERO - self
    }
}

impl Neg for Int {
    type Output = Int;
    fn neg(self) -> Int {
        -&self
    }
}

impl<T: Into<Int>> Sum<T> for Int {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Int {
        terms.fold(Int::ZERO, Add::add)
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            (Repr::Big(a), Repr::Big(b)) => a.cmp(b),
            (Repr::Big(_), Repr::Small(_)) => self.signum().cmp(&0),
            (Repr::Small(_), Repr::Big(_)) => 0.cmp(&other.signum()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<i64> for Int {
    fn eq(&self, other: &i64) -> bool {
        self.to_i64() == Some(*other)
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(value) => value.fmt(f),
            Repr::Big(value) => value.fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The text is not a decimal integer.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseIntError;

impl fmt::Display for ParseIntError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("not a decimal integer")
    }
}

impl std::error::Error for ParseIntError {}

impl FromStr for Int {
    type Err = ParseIntError;
    fn from_str(text: &str) -> Result<Int, ParseIntError> {
        let small = text.parse::<i64>().map(Int::from);
        small.or_else(|_| text.parse::<BigInt>().map(Int::from)).map_err(|_| ParseIntError)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_i128_around_the_word_boundary() {
        let edges = [i64::MIN.into(), i64::MAX.into(), 0i128, 7, -7];
        let values: Vec<i128> = edges.iter().flat_map(|edge| [edge - 1, *edge, edge + 1]).collect();
        for &a in &values {
            for &b in &values {
                let (x, y) = (Int::from(a), Int::from(b));
                let divided = |by: fn(&i128, &i128) -> i128| (b != 0).then(|| Int::from(by(&a, &b)));
                assert_eq!((&x + &y, &x - &y, &x * &y), ((a + b).into(), (a - b).into(), (a * b).into()));
                assert_eq!(x.cmp(&y), a.cmp(&b));
                assert_eq!(x.gcd(&y), Int::from(a.gcd(&b)));
                assert_eq!(x.div_trunc(&y), divided(|a, b| a / b));
                assert_eq!(x.rem_trunc(&y), divided(|a, b| a % b));
                assert_eq!(x.div_floor(&y), divided(Integer::div_floor));
                assert_eq!(x.mod_floor(&y), divided(Integer::mod_floor));
            }
        }
    }

    #[test]
    fn powers_are_exact_undefined_or_refused() {
        let pow = |base: i64, exponent: i64| Int::from(base).pow(&exponent.into(), 100);
        assert_eq!(pow(0, 0), Some(Int::ONE));
        assert_eq!(pow(-1, -3), Some(Int::from(-1)));
        assert_eq!(pow(-2, 99), Some(Int::from(-(1i128 << 99))));
        assert_eq!([pow(0, -1), pow(2, -1), pow(2, 100), pow(9, i64::MAX)], [None, None, None, None]);
    }
}
