//! Typed statements, and the search.

use fdm_syntax::Span;

use super::{Binding, ExprId, Lambda, LoopHead, RelationId, StmtId};
use crate::Builtin;

/// Statements in order.
pub type Block = Box<[StmtId]>;

/// A statement and its text.
#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    /// What it is.
    pub kind: StmtKind,
    /// All of it.
    pub span: Span,
    /// Whether it has an error outside its blocks, which has been reported. It must not run, and the slots that
    /// it declares stay empty.
    pub broken: bool,
    /// Whether it is a `show`, or has one in its blocks.
    pub shows: bool,
}

/// The statements that run. Declarations of enums, functions and relations, `data` and `solve` are in the
/// [`Program`](super::Program).
#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// Text that made no statement. It is always broken.
    Error,
    /// `var x, q[n] in 0..9;`. The unknowns are top-level if their slots are global.
    Var {
        /// At least one.
        items: Box<[VarItem]>,
        /// A set, whose kind is that of the unknowns. Neither it nor any dimension uses these items.
        domain: Option<ExprId>,
    },
    /// `param n: int = 8;`
    Param {
        /// Its name, type and slot.
        binding: Binding,
        /// The value of `-D`, of the parameter's type.
        given: Option<ExprId>,
        /// The value after `=`, of the parameter's type.
        default: Option<ExprId>,
    },
    /// `let t = a + b;`
    Let(Binding, ExprId),
    /// A `bool` that holds.
    Constraint(ExprId),
    /// A call of a `rel`, with one argument for each parameter, in order.
    Call(RelationId, Box<[ExprId]>),
    /// `for i in 1..n if c { ... }`
    For(Box<LoopHead>, Block),
    /// `if c { ... } else if d { ... } else { ... }`: conditions with their blocks, and the `else` block, which
    /// is empty if there is none.
    If(Box<[(ExprId, Block)]>, Block),
    /// `rule "row {r}" { ... }`: a string and the statements that it names.
    Rule(ExprId, Block),
    /// `show expr;`, of any type. It is never in a `rel`.
    Show(ExprId),
    /// `draw grid(g);`: one of the pictures, with one argument for each parameter, in order.
    Draw(Builtin, Box<[ExprId]>),
}

/// `x` or `g[0..2, Color]` in a `var` statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VarItem {
    /// Its name, type and slot.
    pub binding: Binding,
    /// Each is an `int`, which is a size, or a set of any kind. Empty for a single unknown.
    pub dimensions: Box<[ExprId]>,
    /// The name with its dimensions.
    pub span: Span,
}

/// A `solve` statement. Its local slots are in the top-level frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solve {
    /// Whether solutions differ only in the listed items and the goals.
    pub only: bool,
    /// In order.
    pub phases: Box<[Phase]>,
    /// In order.
    pub goals: Box<[Goal]>,
    /// All of it.
    pub span: Span,
    /// Whether it has an error, and must not run.
    pub broken: bool,
}

/// `list with options`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phase {
    /// An `int`, or an array of them of any rank.
    pub list: Option<ExprId>,
    /// Whether the solver chooses the strategy. The other options then have their defaults.
    pub free: bool,
    /// Which unknown is next.
    pub selection: Selection,
    /// Whether high values come first.
    pub down: bool,
    /// How a domain is split.
    pub branching: Branching,
    /// All of it.
    pub span: Span,
}

/// How a phase picks the next unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Selection {
    /// `leftmost`
    Leftmost,
    /// `ff`
    FirstFail,
    /// `ffc`
    FirstFailConstrained,
    /// `min`
    Min,
    /// `max`
    Max,
    /// `by(x => e)`, from an `int` to an `int`.
    By(Lambda),
}

/// How a phase splits a domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branching {
    /// `step`
    Step,
    /// `enum`
    Enum,
    /// `bisect`
    Bisect,
}

/// `minimize e` or `maximize e`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Goal {
    /// Whether more is better.
    pub maximize: bool,
    /// An `int`.
    pub value: ExprId,
    /// All of it.
    pub span: Span,
}
