//! What is declared where, and where it is used: the facts behind an editor's navigation.

use fdm_syntax::Span;

use crate::builtins::SearchOption;
use crate::{Builtin, DefinitionId, EnumId, FunctionId, RelationId, Type};

/// A declared name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// The name.
    pub name: Box<str>,
    /// The name in its declaration.
    pub span: Span,
    /// The whole declaration.
    pub declaration: Span,
    /// What it names.
    pub kind: DefinitionKind,
    /// A value's type, or a function's result. It is `bool` for a relation.
    pub ty: Type,
    /// The text in which a local name can be used. Absent at top level.
    pub scope: Option<Span>,
    /// The comment above the declaration.
    pub doc: Option<Box<str>>,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DefinitionKind {
    /// A `var`.
    Unknown,
    /// A `param`.
    Param,
    /// A `let`.
    Let,
    /// A variable of a `for` statement or a comprehension.
    LoopVariable,
    /// A parameter of a `fn`, a `rel` or a lambda.
    Parameter,
    /// An enum.
    Enum(EnumId),
    /// An enum's value, with its position from 1.
    EnumValue(EnumId, u32),
    /// A `fn`.
    Function(FunctionId),
    /// A `rel`.
    Relation(RelationId),
}

/// A use of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    /// The name where it is used.
    pub span: Span,
    /// What it means there.
    pub target: Target,
}

/// What a name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Something that the model declares.
    Definition(DefinitionId),
    /// A built-in function, constraint or picture.
    Builtin(Builtin),
    /// An option after `with`.
    SearchOption(SearchOption),
}

/// The declarations and uses of all names in a program.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    pub(crate) definitions: Vec<Definition>,
    /// In order of their spans.
    pub(crate) references: Vec<Reference>,
}
