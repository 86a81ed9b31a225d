//! Typed expressions.

use fdm_syntax::Span;
pub use fdm_syntax::tree::CompareOp;
use num_bigint::BigInt;

use super::{Binding, EnumId, ExprId, FunctionId, Slot};
use crate::{Builtin, Type};

/// An expression, its type and its text.
#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// The type of its value.
    pub ty: Type,
    /// All of it, without parentheses around it.
    pub span: Span,
}

/// The forms of expression. Operands have exactly the types stated: arithmetic is on `int`s, logic on `bool`s.
#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    /// Something reported already. It occurs only in broken statements and functions.
    Error,
    /// An integer literal.
    Int(i64),
    /// An integer literal too large for [`ExprKind::Int`].
    BigInt(Box<BigInt>),
    /// `true` or `false`.
    Bool(bool),
    /// An enum's value, by its position from 1.
    EnumValue(EnumId, u32),
    /// An enum's name: the set of its values.
    EnumSet(EnumId),
    /// `bool`: the set of `false` and `true`.
    BoolSet,
    /// A string, in pieces.
    String(Box<[StringPart]>),
    /// A declared value. The slot is empty if the declaration was broken.
    Value(Slot),
    /// The operand as a value of this node's type, element by element, with an array's indices kept: a `bool` or
    /// an enum value to an `int`, a scalar to a one-value set, any set to a set of `int`s, or
    /// [`Nothing`](crate::Base::Nothing) to anything. The operand is never an array literal or a comprehension,
    /// whose elements are converted instead.
    Convert(ExprId),
    /// `_`, only within the nested array literals that are an operand of `==`. It may stand for a whole row.
    Wildcard,
    /// `[a, b]`. The elements have one type.
    Array(Box<[ExprId]>),
    /// `{a, b}`, of `int`s.
    Set(Box<[ExprId]>),
    /// `[element for ...]`.
    Comprehension(ExprId, Box<LoopHead>),
    /// `low..high`, of `int`s. An absent end is `inf` or `sup`.
    Range(Option<ExprId>, Option<ExprId>),
    /// `a | b | c`, of sets.
    Union(Box<[ExprId]>),
    /// `a ++ b ++ c`, all of this node's type: arrays or strings.
    Concat(Box<[ExprId]>),
    /// `-a`.
    Negate(ExprId),
    /// `a + b - c`.
    Sum(ExprId, Box<[Link<SumOp>]>),
    /// `a * b // c`, from the left.
    Product(ExprId, Box<[Link<ProductOp>]>),
    /// `base ^ exponent`.
    Power(ExprId, ExprId),
    /// `a < b <= c`. All operands have one base and rank. They are `int`s unless every operator is `==` or `!=`,
    /// when they may also be `bool`s, strings, sets, or arrays of any of these.
    Compare(ExprId, Box<[Link<CompareOp>]>),
    /// `value in set` or `value not in set`.
    In {
        /// An `int`, or an array of them of any rank.
        value: ExprId,
        /// A set of any kind.
        set: ExprId,
        /// Whether it is `not in`.
        negated: bool,
    },
    /// `not a`.
    Not(ExprId),
    /// `a and b and c`.
    And(Box<[ExprId]>),
    /// `a or b xor c`, from the left.
    Or(ExprId, Box<[Link<OrOp>]>),
    /// `a ==> b`.
    Implies(ExprId, ExprId),
    /// `a <== b`, in the order written.
    ImpliedBy(ExprId, ExprId),
    /// `a <==> b`.
    Iff(ExprId, ExprId),
    /// `if c then a else if d then b else e`: conditions with their values, and the last value. All values have
    /// this node's type.
    If(Box<[(ExprId, ExprId)]>, ExprId),
    /// `array[i, .., a..b]`, with at most one subscript for each dimension.
    Index(ExprId, Box<[Subscript]>),
    /// A call of a `fn`, with one argument for each parameter, in order.
    Call(FunctionId, Box<[ExprId]>),
    /// A call of a built-in, with one entry for each of [`Builtin::entry`]'s parameters, in order. Only an
    /// optional one is `None`.
    Builtin(Builtin, Box<[Option<ExprId>]>),
    /// The `<` of `chain(xs, <)`: only ever that argument, and never `!=`.
    Comparison(CompareOp),
    /// `(a, b) => e`: only ever directly the argument of a built-in that takes one.
    Lambda(Box<Lambda>),
}

/// An operator and the operand after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link<Op> {
    /// The operator.
    pub op: Op,
    /// The operand to its right.
    pub operand: ExprId,
}

/// An operator in a [`ExprKind::Sum`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SumOp {
    /// `+`
    Add,
    /// `-`
    Sub,
}

/// An operator in a [`ExprKind::Product`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProductOp {
    /// `*`
    Mul,
    /// `//`, which truncates.
    Quot,
    /// `div`, which floors.
    Div,
    /// `mod`, the remainder of `div`.
    Mod,
    /// `rem`, the remainder of `//`.
    Rem,
}

/// An operator in an [`ExprKind::Or`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OrOp {
    /// `or`
    Or,
    /// `xor`
    Xor,
}

/// What is taken of one dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subscript {
    /// The element at this `int`.
    At(ExprId),
    /// The elements at the members of this set, indexed from 1.
    Slice(ExprId),
    /// `..`: all elements, indexed from 1.
    All,
}

/// A piece of a string.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StringPart {
    /// Text with its escapes resolved, and where it is written.
    Text(Box<str>, Span),
    /// `{expr}`, of any type.
    Value(ExprId),
}

/// `i in S, x in xs if filter`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoopHead {
    /// Outermost first.
    pub generators: Box<[Generator]>,
    /// A `bool`.
    pub filter: Option<ExprId>,
}

/// `name in source`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Generator {
    /// The loop variable.
    pub binding: Binding,
    /// A set or an array.
    pub source: ExprId,
}

/// `(a, b) => e`. Its parameters are slots of the enclosing frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lambda {
    /// In order.
    pub params: Box<[Binding]>,
    /// The result.
    pub body: ExprId,
}
