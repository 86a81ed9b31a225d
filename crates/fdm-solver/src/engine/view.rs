//! Views and literals: the two ways to refer to a variable.
//!
//! Each variable `v` has two *signed* numbers, `2v` for itself and `2v + 1` for its negation. An upper bound is the
//! negation's lower bound, so the engine only ever raises lower bounds. Variable 0 is the constant 0.

use std::ops::{Neg, Not};

/// A variable or its negation, plus a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct View {
    pub(crate) signed: u32,
    pub(crate) offset: i32,
}

impl View {
    pub(crate) const ZERO: View = View { signed: 0, offset: 0 };
    /// The largest offset that flattening makes. Merging variables adds as much again, and the sum still fits.
    pub(crate) const REACH: i64 = 1 << 29;

    pub(crate) fn of(var: usize) -> View {
        View::signed(2 * var as u32)
    }

    #[inline]
    pub(crate) fn signed(signed: u32) -> View {
        View { signed, offset: 0 }
    }

    #[inline]
    pub(crate) fn var(self) -> usize {
        (self.signed >> 1) as usize
    }

    #[inline]
    pub(crate) fn is_negated(self) -> bool {
        self.signed & 1 == 1
    }

    #[inline]
    pub(crate) fn offset(self) -> i64 {
        self.offset.into()
    }

    #[inline]
    pub(crate) fn plus(self, offset: i32) -> View {
        View { offset: self.offset + offset, ..self }
    }

    /// The view plus any constant, if the offset stays within reach.
    pub(crate) fn shifted(self, shift: i64) -> Option<View> {
        let offset = self.offset().checked_add(shift).filter(|offset| offset.unsigned_abs() <= View::REACH as u64)?;
        Some(View { offset: offset as i32, ..self })
    }

    /// This view of `base`, where `base` stands for its variable.
    pub(crate) fn over(self, base: View) -> View {
        (if self.is_negated() { -base } else { base }).plus(self.offset)
    }

    #[inline]
    pub(crate) fn at_least(self, value: i64) -> Lit {
        Lit::new(self.signed, value - self.offset())
    }

    #[inline]
    pub(crate) fn at_most(self, value: i64) -> Lit {
        (-self).at_least(-value)
    }
}

impl Neg for View {
    type Output = View;
    #[inline]
    fn neg(self) -> View {
        View { signed: self.signed ^ 1, offset: -self.offset }
    }
}

/// The statement that a signed variable is at least some value, in one word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(pub(super) u64);

impl Lit {
    pub(crate) const TRUE: Lit = Lit::new(0, 0);
    pub(crate) const FALSE: Lit = Lit::new(1, 1);
    /// The largest value that a literal is made for. Offsets and negation fit on top of it.
    pub(crate) const REACH: i64 = 1 << 34;
    pub(super) const SIGNED_BITS: u32 = 28;

    #[inline]
    pub(crate) const fn new(signed: u32, value: i64) -> Lit {
        Lit((value << Lit::SIGNED_BITS) as u64 | signed as u64)
    }

    #[inline]
    pub(crate) fn signed(self) -> u32 {
        self.0 as u32 & ((1 << Lit::SIGNED_BITS) - 1)
    }

    #[inline]
    pub(crate) fn value(self) -> i64 {
        self.0 as i64 >> Lit::SIGNED_BITS
    }

    #[inline]
    pub(crate) fn view(self) -> View {
        View::signed(self.signed())
    }

    #[inline]
    pub(crate) fn var(self) -> usize {
        self.view().var()
    }

    pub(crate) fn is(self, truth: bool) -> Lit {
        if truth { self } else { !self }
    }
}

impl Not for Lit {
    type Output = Lit;
    #[inline]
    fn not(self) -> Lit {
        Lit::new(self.signed() ^ 1, 1 - self.value())
    }
}

impl std::fmt::Debug for Lit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (relation, value) = if self.view().is_negated() { ("<=", -self.value()) } else { (">=", self.value()) };
        write!(f, "[x{} {relation} {value}]", self.var())
    }
}
