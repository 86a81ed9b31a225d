//! Types, and the conversions between them.

use rustc_hash::FxHashMap;

use crate::EnumId;

/// The types that an unknown can have. Each stands for integers: a `bool` for 0 or 1, an enum value for its
/// position from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// `int`
    Int,
    /// `bool`
    Bool,
    /// A value of this enum.
    Enum(EnumId),
}

/// A type without its array dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    /// Not known, because of an error that has been reported.
    Error,
    /// The type of `_` and of the elements of `[]`. It has no values, so it fits every type, arrays included.
    Nothing,
    /// `int`, `bool` or an enum.
    Scalar(Kind),
    /// `string`
    String,
    /// A set of such values.
    Set(Kind),
}

/// The type of a value or an expression. [`Program::type_text`](crate::Program::type_text) spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    /// The type of the innermost elements.
    pub base: Base,
    /// The number of array dimensions; 0 for a single value.
    pub rank: u32,
    pub(crate) axes: Axes,
}

impl Type {
    /// `int`
    pub const INT: Self = Self::of(Base::Scalar(Kind::Int));
    /// `bool`
    pub const BOOL: Self = Self::of(Base::Scalar(Kind::Bool));
    /// `string`
    pub const STRING: Self = Self::of(Base::String);
    /// `set`, of integers.
    pub const SET: Self = Self::of(Base::Set(Kind::Int));
    pub(crate) const ERROR: Self = Self::of(Base::Error);
    pub(crate) const NOTHING: Self = Self::of(Base::Nothing);

    pub(crate) const fn of(base: Base) -> Self {
        Self::array(base, 0)
    }

    /// An array with no dimension known to be indexed by an enum.
    pub(crate) const fn array(base: Base, rank: u32) -> Self {
        Self { base, rank, axes: Axes::PLAIN }
    }

    /// What the integers in this scalar or set, or in an array of them, stand for.
    pub fn kind(self) -> Option<Kind> {
        match self.base {
            Base::Scalar(kind) | Base::Set(kind) => Some(kind),
            Base::Error | Base::Nothing | Base::String => None,
        }
    }
}

/// Which enum, if any, indexes each dimension of an array: a list in an [`AxisTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Axes(u32);

impl Axes {
    /// No enum in any dimension.
    const PLAIN: Self = Self(0);
}

/// Interns lists of axes, so that a [`Type`] is small and `Copy`.
#[derive(Clone, Debug, Default)]
pub(crate) struct AxisTable {
    lists: Vec<(Option<EnumId>, Axes)>,
    ids: FxHashMap<(Option<EnumId>, Axes), Axes>,
}
