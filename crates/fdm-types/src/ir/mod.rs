//! The typed program that lowering interprets.
//!
//! Nodes live in arenas and refer to each other by id: `program[id]` gives the node. Names are resolved to slots
//! and ids, parentheses are gone, named arguments are in order and every conversion is a node.
//!
//! Depth is bounded by the parser's nesting limit, times a small factor, so a walk may recurse.

mod expr;
mod stmt;

use std::ops::Index;
use std::path::PathBuf;

pub use expr::*;
use fdm_syntax::Span;
pub use stmt::*;

use crate::types::AxisTable;
use crate::{Base, Definition, Kind, Symbols, Type};

macro_rules! ids {
    ($($(#[$doc:meta])* $id:ident => $node:ty, $($arena:ident).+;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub(crate) u32);

        impl $id {
            /// Its position among its kind, from 0 and without gaps.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Program {
            type Output = $node;

            fn index(&self, id: $id) -> &$node {
                &self.$($arena).+[id.index()]
            }
        }
    )*};
}

ids! {
    /// An [`Expr`] in a [`Program`].
    ExprId => Expr, exprs;
    /// A [`Stmt`] in a [`Program`].
    StmtId => Stmt, stmts;
    /// An [`Enum`] in a [`Program`].
    EnumId => Enum, enums;
    /// A [`Function`] in a [`Program`].
    FunctionId => Function, functions;
    /// A [`Relation`] in a [`Program`].
    RelationId => Relation, relations;
    /// A [`Definition`] in a [`Program`].
    DefinitionId => Definition, symbols.definitions;
}

/// A model with its imports, checked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Program {
    /// The top-level statements in order, each import's in its place. A statement runs after the declaration of
    /// every top-level value that it needs, also through calls.
    pub statements: Vec<StmtId>,
    /// The `solve` statement that wins.
    pub solve: Option<Solve>,
    /// The `data` statements. A later one beats an earlier one, and an importer's come after its imports'.
    pub data: Vec<DataFile>,
    /// The facts asked about, such as that of `--why-not`: `bool` expressions, in the order given.
    pub facts: Vec<ExprId>,
    /// The number of [`Slot::Global`]s.
    pub globals: u32,
    /// The number of [`Slot::Local`]s outside every `fn` and `rel`.
    pub frame_size: u32,
    /// Every enum, by [`EnumId::index`].
    pub enums: Vec<Enum>,
    /// Every `fn`, by [`FunctionId::index`].
    pub functions: Vec<Function>,
    /// Every `rel`, by [`RelationId::index`].
    pub relations: Vec<Relation>,
    /// Declarations and their uses.
    pub symbols: Symbols,
    /// Whether any text has an error, so that the statements are not the whole model.
    pub has_errors: bool,
    pub(crate) exprs: Vec<Expr>,
    pub(crate) stmts: Vec<Stmt>,
    pub(crate) axes: AxisTable,
}

impl Program {
    /// The enum value with this name, and its position from 1.
    pub fn enum_value(&self, name: &str) -> Option<(EnumId, u32)> {
        (0..).zip(&self.enums).find_map(|(id, declared)| Some((EnumId(id), declared.position(name)?)))
    }

    /// What the indices of one of an array's dimensions, from 0, are known to stand for.
    pub fn index_kind(&self, array: Type, dimension: usize) -> Kind {
        let inner = (0..dimension).fold(array, |ty, _| self.axes.split(ty).1);
        self.axes.split(inner).0.map_or(Kind::Int, Kind::Enum)
    }

    /// The smallest expression that covers `place`, before any conversion.
    pub fn expr_at(&self, place: Span) -> Option<ExprId> {
        let covering = (0..).map(ExprId).zip(&self.exprs).filter(|(_, expr)| expr.span.contains(place));
        covering.min_by_key(|(_, expr)| expr.span.range().len()).map(|(id, _)| id)
    }

    /// A type as it is written, such as `Color[][]`.
    pub fn type_text(&self, ty: Type) -> String {
        let kind = |kind| match kind {
            Kind::Int => "int",
            Kind::Bool => "bool",
            Kind::Enum(id) => &*self[id].name,
        };
        let base = match ty.base {
            Base::Error => "?".to_owned(),
            Base::Nothing => if ty.rank == 0 { "_" } else { "" }.to_owned(),
            Base::Scalar(scalar) => kind(scalar).to_owned(),
            Base::String => "string".to_owned(),
            Base::Set(Kind::Int) => "set".to_owned(),
            Base::Set(element) => format!("set of {}", kind(element)),
        };
        base + &"[]".repeat(ty.rank as usize)
    }
}

/// Where a value is kept while the program runs. No two declarations of one frame share a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// A top-level `param`, `var` or `let`. Any body may read it.
    Global(u32),
    /// Any other value, in the frame of the enclosing `fn` or `rel`, or else of the top level.
    Local(u32),
}

/// A declared value. `program[binding.definition]` has its name, span and type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    /// The declaration.
    pub definition: DefinitionId,
    /// Where the value goes.
    pub slot: Slot,
}

/// An `enum` declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enum {
    /// The type's name.
    pub name: Box<str>,
    /// The values' names: position 1 comes first.
    pub values: Vec<Box<str>>,
}

impl Enum {
    /// The position, from 1, of the value with this name.
    pub fn position(&self, name: &str) -> Option<u32> {
        self.values.iter().position(|value| **value == *name).map(|index| index as u32 + 1)
    }
}

/// A `fn` declaration.
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    /// Its name, span and result type.
    pub definition: DefinitionId,
    /// Parameter `k` is in `Slot::Local(k)`.
    pub params: Box<[Binding]>,
    /// Converted to the result type.
    pub body: ExprId,
    /// The number of local slots, parameters included.
    pub frame_size: u32,
    /// Whether it has an error, so that a call cannot be evaluated.
    pub broken: bool,
}

/// A `rel` declaration.
#[derive(Clone, Debug, PartialEq)]
pub struct Relation {
    /// Its name and span.
    pub definition: DefinitionId,
    /// Parameter `k` is in `Slot::Local(k)`.
    pub params: Box<[Binding]>,
    /// The statements, some of which may be broken.
    pub body: Block,
    /// The number of local slots, parameters included.
    pub frame_size: u32,
    /// Present if it can call itself, and equal for relations that can call each other.
    pub cycle: Option<u32>,
}

/// A `data` statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataFile {
    /// Already resolved against the file of the statement.
    pub path: PathBuf,
    /// The string in the statement.
    pub span: Span,
}
