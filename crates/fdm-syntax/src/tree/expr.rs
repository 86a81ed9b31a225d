//! Expressions.

use std::iter::once;

use num_bigint::BigInt;

use super::{BinaryOp, ChainOp, CompareOp, ExprId, Name, Symbol, UnaryOp};
use crate::Span;

/// An expression and its text.
#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// All of it.
    pub span: Span,
}

/// The forms of expression. Whether `_`, `inf`, `sup` or a lambda may stand where it does is for the type checker.
#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    /// Broken or missing text.
    Error,
    /// An integer literal, never negative.
    Int(i64),
    /// An integer literal too large for [`ExprKind::Int`].
    BigInt(Box<BigInt>),
    /// `true` or `false`.
    Bool(bool),
    /// `"text {expr}"` or `'text'`.
    String(Box<StringLiteral>),
    /// A value's name. `bool`, as in `var b in bool`, is a name too.
    Name(Symbol),
    /// `inf`.
    Inf,
    /// `sup`.
    Sup,
    /// `_`.
    Wildcard,
    /// A bare `..`, only ever directly an index.
    WholeRange,
    /// A bare comparison, only ever directly an argument: the `<` of `chain(xs, <)`.
    Relation(CompareOp),
    /// `(e)`.
    Paren(ExprId),
    /// `[a, b]`.
    Array(Box<[ExprId]>),
    /// `{a, b}`.
    Set(Box<[ExprId]>),
    /// `[e for i in S if c]`, also without brackets as a call's only argument.
    Comprehension(Box<Comprehension>),
    /// `-e` or `not e`.
    Unary(UnaryOp, ExprId),
    /// An operator that makes no flat run.
    Binary {
        /// The operator.
        op: BinaryOp,
        /// Its left operand.
        left: ExprId,
        /// Its right operand.
        right: ExprId,
        /// The operator's own text.
        op_span: Span,
    },
    /// `a + b - c`: operators of one [`Level`](super::Level), applied from the left.
    Chain {
        /// The first operand.
        first: ExprId,
        /// At least one more.
        rest: Box<[Link<ChainOp>]>,
    },
    /// `a < b <= c`: each operand is compared with the one before. A `!=` is always the only link.
    Compare {
        /// The first operand.
        first: ExprId,
        /// At least one more.
        rest: Box<[Link<CompareOp>]>,
    },
    /// `if c then a else if d then b else e`.
    If {
        /// Each condition with its value; at least one.
        branches: Box<[(ExprId, ExprId)]>,
        /// The value when no condition holds.
        otherwise: ExprId,
    },
    /// `f(a, name: b)`.
    Call(Box<Call>),
    /// `a[i, j]`. In `a[i][j]` the base is itself an index.
    Index {
        /// The array.
        base: ExprId,
        /// At least one.
        indices: Box<[ExprId]>,
    },
    /// `x => e` or `(a, b) => e`.
    Lambda {
        /// The parameters.
        params: Box<[Name]>,
        /// The result.
        body: ExprId,
    },
}

impl ExprKind {
    /// Visits the expressions directly inside this one, in source order.
    pub fn for_each_child(&self, mut visit: impl FnMut(ExprId)) {
        match self {
            Self::Error | Self::Int(_) | Self::BigInt(_) | Self::Bool(_) | Self::Name(_) => {}
            Self::Inf | Self::Sup | Self::Wildcard | Self::WholeRange | Self::Relation(_) => {}
            Self::String(string) => string.parts.iter().filter_map(StringPart::interpolation).for_each(visit),
            Self::Paren(inner) | Self::Unary(_, inner) | Self::Lambda { body: inner, .. } => visit(*inner),
            Self::Array(items) | Self::Set(items) => items.iter().copied().for_each(visit),
            Self::Comprehension(inner) => {
                visit(inner.element);
                inner.head.generators.iter().map(|generator| generator.source).chain(inner.head.filter).for_each(visit);
            }
            Self::Binary { left, right, .. } => [*left, *right].into_iter().for_each(visit),
            Self::Chain { first, rest } => once(*first).chain(rest.iter().map(|link| link.operand)).for_each(visit),
            Self::Compare { first, rest } => once(*first).chain(rest.iter().map(|link| link.operand)).for_each(visit),
            Self::If { branches, otherwise } => {
                branches.iter().flat_map(|&(condition, value)| [condition, value]).chain([*otherwise]).for_each(visit);
            }
            Self::Call(call) => call.args.iter().map(|argument| argument.value).for_each(visit),
            Self::Index { base, indices } => once(base).chain(indices).copied().for_each(visit),
        }
    }
}

/// An operator and the operand after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link<Op> {
    /// The operator.
    pub op: Op,
    /// The operator's own text.
    pub op_span: Span,
    /// The operand to its right.
    pub operand: ExprId,
}

/// A call of a function, a relation or a built-in.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    /// What is called.
    pub callee: Name,
    /// Positional arguments, then named ones.
    pub args: Box<[Argument]>,
}

/// `value` or `name: value`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Argument {
    /// Present on a named argument.
    pub name: Option<Name>,
    /// The value.
    pub value: ExprId,
}

/// `element for i in S, x in xs if filter`.
#[derive(Clone, Debug, PartialEq)]
pub struct Comprehension {
    /// What each iteration gives.
    pub element: ExprId,
    /// The iterations.
    pub head: LoopHead,
}

/// `i in S, x in xs if filter`, in a comprehension or a `for` statement.
#[derive(Clone, Debug, PartialEq)]
pub struct LoopHead {
    /// Outermost first. They count towards the nesting limit.
    pub generators: Box<[Generator]>,
    /// Keeps only some iterations.
    pub filter: Option<ExprId>,
}

/// `name in source`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Generator {
    /// The loop variable. It may be spelled `_`, and then cannot be used.
    pub name: Name,
    /// A set or an array.
    pub source: ExprId,
}

/// A string in either kind of quotes.
#[derive(Clone, Debug, PartialEq)]
pub struct StringLiteral {
    /// Whether it is in single quotes, and so taken literally.
    pub raw: bool,
    /// Its pieces in order; none for an empty string.
    pub parts: Box<[StringPart]>,
}

/// A piece of a string.
#[derive(Clone, Debug, PartialEq)]
pub enum StringPart {
    /// Text with its escapes resolved, and where it is written.
    Text(Box<str>, Span),
    /// `{expr}`.
    Interpolation(ExprId),
}

impl StringPart {
    /// The expression, if this is one.
    pub fn interpolation(&self) -> Option<ExprId> {
        match self {
            Self::Text(..) => None,
            Self::Interpolation(expr) => Some(*expr),
        }
    }
}
