use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use super::Int;

/// An end of a range: an integer, or one of the two open ends.
///
/// Arithmetic treats an open end as a limit: it absorbs finite terms, and a factor of 0 gives 0.
/// Opposite open ends have no sum; the left one is returned.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bound {
    /// Below every integer.
    Inf,
    /// An integer.
    Finite(Int),
    /// Above every integer.
    Sup,
}

impl Bound {
    /// The integer, unless this is an open end.
    #[inline]
    pub fn finite(&self) -> Option<&Int> {
        match self {
            Bound::Finite(value) => Some(value),
            _ => None,
        }
    }

    /// The value, if it is finite and fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        self.finite()?.to_i64()
    }

    pub(crate) fn signum(&self) -> i64 {
        match self {
            Bound::Inf => -1,
            Bound::Finite(value) => value.signum(),
            Bound::Sup => 1,
        }
    }

    /// The open end on the side of `sign`, or 0.
    pub(crate) fn open(sign: i64) -> Bound {
        match sign.signum() {
            -1 => Bound::Inf,
            0 => Bound::Finite(Int::ZERO),
            _ => Bound::Sup,
        }
    }
}

impl<T: Into<Int>> From<T> for Bound {
    #[inline]
    fn from(value: T) -> Bound {
        Bound::Finite(value.into())
    }
}

// Inlining these into every propagator would multiply the size of the code, for little gain.
impl Neg for Bound {
    type Output = Bound;
    #[inline(never)]
    fn neg(self) -> Bound {
        match self {
            Bound::Inf => Bound::Sup,
            Bound::Finite(value) => Bound::Finite(-value),
            Bound::Sup => Bound::Inf,
        }
    }
}

impl Add for Bound {
    type Output = Bound;
    #[inline(never)]
    fn add(self, other: Bound) -> Bound {
        match (self, other) {
            (Bound::Finite(a), Bound::Finite(b)) => Bound::Finite(a + b),
            (Bound::Finite(_), open) | (open, _) => open,
        }
    }
}

impl Sub for Bound {
    type Output = Bound;
    #[inline(never)]
    fn sub(self, other: Bound) -> Bound {
        self + -other
    }
}

impl Mul for Bound {
    type Output = Bound;
    #[inline(never)]
    fn mul(self, other: Bound) -> Bound {
        match (self, other) {
            (Bound::Finite(a), Bound::Finite(b)) => Bound::Finite(a * b),
            (a, b) => Bound::open(a.signum() * b.signum()),
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Bound::Inf => f.pad("inf"),
            Bound::Finite(value) => value.fmt(f),
            Bound::Sup => f.pad("sup"),
        }
    }
}

impl fmt::Debug for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
