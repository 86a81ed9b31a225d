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

    pub(crate) fn is_error(self) -> bool {
        self.base == Base::Error
    }

    pub(crate) fn is_scalar(self) -> bool {
        self.rank == 0 && matches!(self.base, Base::Scalar(_))
    }

    pub(crate) fn is_set(self) -> bool {
        self.rank == 0 && matches!(self.base, Base::Set(_))
    }

    /// The same shape with other elements.
    pub(crate) fn with_base(self, base: Base) -> Self {
        Self { base, ..self }
    }

    /// Whether a value of this type may stand where `wanted` is. Indices play no part.
    pub(crate) fn converts_to(self, wanted: Self) -> bool {
        match (self.base, wanted.base) {
            (Base::Error, _) | (_, Base::Error) => true,
            (Base::Nothing, _) => self.rank <= wanted.rank,
            _ if self.rank != wanted.rank => false,
            (Base::Scalar(from), Base::Scalar(to) | Base::Set(to)) | (Base::Set(from), Base::Set(to)) => {
                from == to || to == Kind::Int
            }
            (from, to) => from == to,
        }
    }

    /// The narrowest type that both convert to.
    pub(crate) fn join(self, other: Self) -> Option<Self> {
        let kind = |a, b| if a == b { a } else { Kind::Int };
        let base = match (self.base, other.base) {
            (Base::Error, _) | (_, Base::Error) => return Some(Self::ERROR),
            (Base::Nothing, _) if self.rank <= other.rank => return Some(other),
            (_, Base::Nothing) if other.rank <= self.rank => return Some(self),
            _ if self.rank != other.rank => return None,
            (Base::Scalar(a), Base::Scalar(b)) => Base::Scalar(kind(a, b)),
            (Base::Scalar(a) | Base::Set(a), Base::Scalar(b) | Base::Set(b)) => Base::Set(kind(a, b)),
            (Base::String, Base::String) => Base::String,
            _ => return None,
        };
        Some(if self.axes == other.axes { self.with_base(base) } else { Self::array(base, self.rank) })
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

impl AxisTable {
    /// An array of `element`s, indexed by `axis` if that is an enum.
    pub(crate) fn array_of(&mut self, element: Type, axis: Option<EnumId>) -> Type {
        if element.is_error() {
            return Type::ERROR;
        }
        let list = (axis, element.axes);
        let axes = if list == (None, Axes::PLAIN) {
            Axes::PLAIN
        } else {
            *self.ids.entry(list).or_insert_with(|| {
                self.lists.push(list);
                Axes(self.lists.len() as u32)
            })
        };
        Type { base: element.base, rank: element.rank + 1, axes }
    }

    /// The enum that indexes an array, if it is known to have one, and the type of its elements.
    pub(crate) fn split(&self, array: Type) -> (Option<EnumId>, Type) {
        let (axis, axes) = array.axes.0.checked_sub(1).map_or((None, Axes::PLAIN), |at| self.lists[at as usize]);
        (axis, Type { base: array.base, rank: array.rank.saturating_sub(1), axes })
    }
}
