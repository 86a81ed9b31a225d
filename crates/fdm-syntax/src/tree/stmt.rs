//! Statements.

use super::{ExprId, LoopHead, Name, StmtId};
use crate::Span;

/// A statement and its text.
#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    /// What it is.
    pub kind: StmtKind,
    /// All of it, with the closing `;` or `}`.
    pub span: Span,
}

/// The forms of statement. The parser takes any of them in any block; which belong at top level only, and that
/// there is one `solve`, is for the type checker.
#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// Broken text. It seems meant to declare these names, so a use of one, as a value or in a call, is no
    /// further error.
    Error(Box<[Name]>),
    /// `var x, q[n] in 0..9;`
    Var {
        /// At least one.
        items: Box<[VarItem]>,
        /// The set after `in`.
        domain: Option<ExprId>,
    },
    /// `param n: int = 8;`
    Param(Box<Param>),
    /// `data "easy.json";`
    Data(FilePath),
    /// `import "lib.fdm";`
    Import(FilePath),
    /// `let t = a + b;`
    Let {
        /// The name.
        name: Name,
        /// What it stands for.
        value: ExprId,
    },
    /// `enum Color { red, green }`
    Enum {
        /// The type's name.
        name: Name,
        /// Its values, in order.
        values: Box<[Name]>,
    },
    /// `expr;`, which is also how a relation is called.
    Constraint(ExprId),
    /// `for i in 1..n if c { ... }`
    For(Box<LoopHead>, Block),
    /// `if c { ... } else if d { ... } else { ... }`
    If {
        /// Each condition with its block; at least one.
        branches: Box<[(ExprId, Block)]>,
        /// The `else` block.
        otherwise: Option<Block>,
    },
    /// `rule "row {r}" { ... }`
    Rule {
        /// A string literal.
        name: ExprId,
        /// The constraints that it names.
        body: Block,
    },
    /// `fn f(a: int) -> int = expr;`
    Fn(Box<Function>),
    /// `rel r(a: int) { ... }`
    Rel(Box<Relation>),
    /// `solve ...;`
    Solve(Box<Solve>),
    /// `show expr;`
    Show(ExprId),
    /// `draw grid(g);`
    Draw(ExprId),
}

impl StmtKind {
    /// The blocks directly inside this statement, in source order.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        let (branches, last) = match self {
            Self::If { branches, otherwise } => (&**branches, otherwise.as_ref()),
            Self::For(_, body) | Self::Rule { body, .. } => (&[][..], Some(body)),
            Self::Rel(relation) => (&[][..], Some(&relation.body)),
            _ => (&[][..], None),
        };
        branches.iter().map(|(_, block)| block).chain(last)
    }
}

/// `{ ... }`
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// In order.
    pub statements: Box<[StmtId]>,
    /// With the braces.
    pub span: Span,
}

/// `x` or `g[0..2, Color]` in a `var` statement.
#[derive(Clone, Debug, PartialEq)]
pub struct VarItem {
    /// The name.
    pub name: Name,
    /// Empty for a single unknown.
    pub dimensions: Box<[ExprId]>,
    /// The name with its dimensions.
    pub span: Span,
}

/// An input. It has a type, a default or both.
#[derive(Clone, Debug, PartialEq)]
pub struct Param {
    /// The name.
    pub name: Name,
    /// The type after `:`.
    pub ty: Option<TypeExpr>,
    /// The value after `=`.
    pub default: Option<ExprId>,
}

/// `int`, `Color[][]` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TypeExpr {
    /// `int`, `bool`, `string`, `set` or an enum, not yet resolved.
    pub base: Name,
    /// The number of `[]`.
    pub rank: u32,
    /// All of it.
    pub span: Span,
}

/// The string of an `import` or `data` statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FilePath {
    /// Without quotes or escapes.
    pub text: Box<str>,
    /// With the quotes.
    pub span: Span,
}

/// `name: type` in a `fn` or `rel`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// The name.
    pub name: Name,
    /// The type.
    pub ty: TypeExpr,
}

/// A `fn` declaration.
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    /// The name.
    pub name: Name,
    /// The parameters.
    pub params: Box<[Parameter]>,
    /// The type after `->`.
    pub result: TypeExpr,
    /// The expression after `=`.
    pub body: ExprId,
}

/// A `rel` declaration.
#[derive(Clone, Debug, PartialEq)]
pub struct Relation {
    /// The name.
    pub name: Name,
    /// The parameters.
    pub params: Box<[Parameter]>,
    /// The statements.
    pub body: Block,
}

/// What follows `solve`.
#[derive(Clone, Debug, PartialEq)]
pub struct Solve {
    /// The word `only`, if present.
    pub only: Option<Span>,
    /// In order.
    pub phases: Box<[Phase]>,
    /// In order.
    pub goals: Box<[Goal]>,
    /// All of it, with the word `solve` if that is written.
    pub span: Span,
}

/// `list with options`, of which one part may be absent.
#[derive(Clone, Debug, PartialEq)]
pub struct Phase {
    /// What to label.
    pub list: Option<ExprId>,
    /// The options after `with`.
    pub options: Box<[SearchOption]>,
    /// All of it.
    pub span: Span,
}

/// `ff`, `enum` or `by(x => e)`. The parser takes any name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchOption {
    /// The option.
    pub name: Name,
    /// What is in parentheses after it.
    pub argument: Option<ExprId>,
    /// All of it.
    pub span: Span,
}

/// `minimize e` or `maximize e`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Goal {
    /// Whether more is better.
    pub maximize: bool,
    /// The objective.
    pub value: ExprId,
    /// All of it.
    pub span: Span,
}
