//! Values for people to read: scalars, arrays of any depth, and their layout.

use std::fmt::{self, Display};
use std::sync::Arc;

use fdm_solver::Int;
use unicode_width::UnicodeWidthStr;

/// A value that is not an array.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scalar {
    /// An integer.
    Int(Int),
    /// `true` or `false`.
    Bool(bool),
    /// A value of an enum.
    Name(Arc<str>),
    /// A string, or the text of a set or of an open end.
    Text(Arc<str>),
    /// No value, as after a division by zero.
    Undefined,
}

impl Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => value.fmt(f),
            Self::Bool(truth) => truth.fmt(f),
            Self::Name(text) | Self::Text(text) => text.fmt(f),
            Self::Undefined => f.pad("undefined"),
        }
    }
}

/// One item, or an array of any depth. It displays on one line, as `[[1, 2], [3, 4]]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Nested<T> {
    /// An item.
    One(T),
    /// An array.
    Many(Vec<Nested<T>>),
}

impl<T> Nested<T> {
    /// The same shape with other items.
    pub fn map<U>(&self, mut convert: impl FnMut(&T) -> U) -> Nested<U> {
        self.map_with(&mut convert)
    }

    fn map_with<U>(&self, convert: &mut impl FnMut(&T) -> U) -> Nested<U> {
        match self {
            Self::One(item) => Nested::One(convert(item)),
            Self::Many(parts) => Nested::Many(parts.iter().map(|part| part.map_with(convert)).collect()),
        }
    }

    /// The items, from left to right.
    pub fn leaves(&self) -> Vec<&T> {
        let mut leaves = Vec::new();
        let mut pending = vec![self];
        while let Some(next) = pending.pop() {
            match next {
                Self::One(item) => leaves.push(item),
                Self::Many(parts) => pending.extend(parts.iter().rev()),
            }
        }
        leaves
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::One(_) => &[],
            Self::Many(parts) => parts,
        }
    }

    fn depth(&self) -> usize {
        match self {
            Self::One(_) => 0,
            Self::Many(parts) => 1 + parts.iter().map(Self::depth).max().unwrap_or(0),
        }
    }
}

impl<T: Display> Nested<T> {
    /// A matrix as lines of right-aligned cells of one width, and a deeper array as its matrices with a blank line
    /// between them. Anything else is as it displays. There is no final line end.
    pub fn grid(&self) -> String {
        let (depth, cells) = (self.depth(), self.map(T::to_string));
        match cells.leaves().into_iter().map(|cell| cell.width()).max() {
            Some(width) if depth >= 2 => aligned(&cells, depth, width),
            _ => cells.to_string(),
        }
    }
}

fn aligned(cells: &Nested<String>, depth: usize, width: usize) -> String {
    if let Nested::One(cell) = cells {
        return " ".repeat(width - cell.width()) + cell;
    }
    let separator = match depth {
        1 => " ",
        2 => "\n",
        _ => "\n\n",
    };
    cells.parts().iter().map(|part| aligned(part, depth - 1, width)).collect::<Vec<_>>().join(separator)
}

impl<T: Display> Display for Nested<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::One(item) = self {
            return item.fmt(f);
        }
        f.write_str("[")?;
        for (position, part) in self.parts().iter().enumerate() {
            write!(f, "{}{part}", if position == 0 { "" } else { ", " })?;
        }
        f.write_str("]")
    }
}
