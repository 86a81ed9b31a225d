//! Lists: as a slice of one of the model's arrays where they are one, and otherwise element by element.

use std::cell::OnceCell;

use fdm_lower::{Dimension, Instance, Kind, Unknown};
use fdm_solver::{Int, IntExpr, Var};
use rustc_hash::FxHashMap;

use super::Printer;
use super::linear::compared;
use super::text::{Level, Text, common_kind};

/// Fewer elements than this are clearer listed than sliced, unless they are a whole array.
const SHORTEST_SLICE: usize = 3;

pub(super) struct Arrays<'a> {
    instance: &'a Instance,
    /// Each cell's array, and its offset among the cells taken row by row.
    places: OnceCell<FxHashMap<Var, (&'a Unknown, usize)>>,
}

/// A box of cells in an array of unknowns.
pub(super) struct Block<'a> {
    instance: &'a Instance,
    pub(super) array: &'a Unknown,
    /// The first and last offset in each dimension.
    pub(super) extents: Vec<(usize, usize)>,
}

impl<'a> Arrays<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        Self { instance, places: OnceCell::new() }
    }

    fn place(&self, var: Var) -> Option<(&'a Unknown, usize)> {
        let places = self.places.get_or_init(|| {
            let arrays = self.instance.unknowns().iter().filter(|unknown| !unknown.dimensions.is_empty());
            let cells = |array: &'a Unknown| (0..).zip(array.cells.leaves()).map(move |(at, &var)| (var, (array, at)));
            arrays.flat_map(cells).collect()
        });
        places.get(&var).copied()
    }

    /// The block whose cells, row by row, are exactly `vars`.
    fn block(&self, vars: &[Var]) -> Option<Block<'a>> {
        let ((array, first), (_, last)) = (self.place(*vars.first()?)?, self.place(*vars.last()?)?);
        let extents: Vec<_> = coordinates(array, first).into_iter().zip(coordinates(array, last)).collect();
        let size: usize = extents.iter().map(|&(low, high)| (high + 1).saturating_sub(low)).product();
        let mut least = 0;
        // As many cells as the block has, all inside it and in rising order, are its cells.
        let is_next = |&var: &Var| {
            self.place(var).is_some_and(|(owner, at)| {
                std::ptr::eq(owner, array)
                    && at >= std::mem::replace(&mut least, at + 1)
                    && coordinates(array, at).iter().zip(&extents).all(|(at, (low, high))| (low..=high).contains(&at))
            })
        };
        let block = (size == vars.len() && vars.iter().all(is_next)).then_some(Block {
            instance: self.instance,
            array,
            extents,
        })?;
        (size >= SHORTEST_SLICE || block.is_whole()).then_some(block)
    }
}

fn coordinates(array: &Unknown, mut offset: usize) -> Vec<usize> {
    let mut coordinates = vec![0; array.dimensions.len()];
    for (coordinate, dimension) in coordinates.iter_mut().zip(&array.dimensions).rev() {
        (*coordinate, offset) = (offset % dimension.len, offset / dimension.len);
    }
    coordinates
}

impl Block<'_> {
    pub(super) fn is_whole(&self) -> bool {
        self.extents.iter().zip(&self.array.dimensions).all(|(&extent, dimension)| extent == (0, dimension.len - 1))
    }

    /// The cells as an array of any depth and with any indices, and that depth.
    pub(super) fn nested(&self) -> (Text, usize) {
        let name = &self.array.name;
        if self.is_whole() {
            return (Text::atom(&**name).of_kind(self.array.kind), self.extents.len());
        }
        let subscript = |(&(low, high), dimension): (_, &Dimension)| {
            let index = |offset: usize| self.instance.scalar(dimension.kind, &(&dimension.first + offset));
            match high - low + 1 {
                1 => index(low).to_string(),
                len if len == dimension.len => "..".to_owned(),
                _ => format!("{}..{}", index(low), index(high)),
            }
        };
        let subscripts: Vec<_> = self.extents.iter().zip(&self.array.dimensions).map(subscript).collect();
        let rank = self.extents.iter().filter(|(low, high)| low < high).count();
        (Text::atom(format!("{name}[{}]", subscripts.join(", "))).of_kind(self.array.kind), rank)
    }

    /// The cells as a list that is indexed by the integers from 1.
    fn flat(&self) -> Text {
        let (text, rank) = self.nested();
        let Dimension { kind, first, .. } = &self.array.dimensions[0];
        match rank {
            2.. => Text::call("flatten", &[text]),
            _ if self.is_whole() && (*kind != Kind::Int || *first != 1) => Text::atom(format!("{text}[..]")),
            _ => text,
        }
        .of_kind(self.array.kind)
    }
}

impl<'a> Printer<'a> {
    pub(super) fn block(&self, items: impl IntoIterator<Item = IntExpr>) -> Option<Block<'a>> {
        self.arrays.block(&items.into_iter().map(|item| self.model.as_var(item)).collect::<Option<Vec<_>>>()?)
    }

    /// A list whose positions matter: they count from 1.
    pub(super) fn positional(&mut self, items: &[IntExpr]) -> Text {
        let block = self.block(items.iter().copied()).filter(|_| !self.names.shadows("flatten"));
        block.map_or_else(|| Text::list(&self.alike(items)), |block| block.flat())
    }

    /// A list of which only the order matters.
    pub(super) fn sequence(&mut self, items: &[IntExpr]) -> Text {
        match self.block(items.iter().copied()).map(|block| block.nested()) {
            Some((text, 1)) => text,
            _ => self.positional(items),
        }
    }

    /// An argument that may be of any depth.
    pub(super) fn any_depth(&mut self, items: &[IntExpr]) -> Text {
        self.block(items.iter().copied()).map_or_else(|| Text::list(&self.alike(items)), |block| block.nested().0)
    }

    /// Values that stand side by side. Among values of one enum, a constant goes by its name.
    pub(super) fn alike(&mut self, items: &[IntExpr]) -> Vec<Text> {
        let mut texts: Vec<_> = items.iter().map(|&item| self.text(item)).collect();
        let constants: Vec<_> = items.iter().map(|&item| self.model.as_constant(item)).collect();
        let open = texts.iter().zip(&constants).filter(|(_, constant)| constant.is_none()).map(|(text, _)| text);
        let kind = common_kind(open);
        for (text, constant) in texts.iter_mut().zip(constants) {
            if let Some(value) = constant {
                *text = self.constant(&value, if kind == Kind::Bool { Kind::Int } else { kind });
            }
        }
        texts
    }

    /// An integer as a value of this kind, if it is one.
    pub(super) fn constant(&self, value: &Int, kind: Kind) -> Text {
        let name = match (kind, value.to_usize()) {
            (Kind::Bool, Some(truth @ (0 | 1))) => Some(["false", "true"][truth]),
            (Kind::Enum(id), Some(position @ 1..)) => {
                self.instance.program()[id].values.get(position - 1).map(|name| &**name)
            }
            _ => None,
        };
        name.map_or_else(|| Text::integer(value), |name| Text::atom(name).of_kind(kind))
    }

    /// An expression where nothing converts to its kind: each of its values is one of that kind.
    pub(super) fn text_of_kind(&mut self, expr: IntExpr, kind: Kind) -> Text {
        let text =
            self.model.as_constant(expr).map(|value| self.constant(&value, kind)).unwrap_or_else(|| self.text(expr));
        let values = match kind {
            _ if kind == text.kind => return text,
            Kind::Int => return text,
            Kind::Bool => return compared(&text, "==", &Text::integer(&Int::ONE)),
            Kind::Enum(id) => &self.instance.program()[id].values,
        };
        Text::new(format!("[{}][{text}]", values.join(", ")), Level::Atom, [&text]).of_kind(kind)
    }
}
