//! What expressions mean: their value at a point, and their range over domains.

mod definitions;
pub(crate) mod interval;
mod point;
mod range;

pub(crate) use definitions::holds;
pub(crate) use point::Evaluator;
pub(crate) use range::Ranges;

/// Runs one step of a recursion over expressions, whose depth has no limit.
#[inline]
pub(crate) fn deeper<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, step)
}
