use super::Global;
use crate::number::{Domain, Int};

/// An integer expression of one [`Model`](crate::Model). Equal expressions have equal handles.
///
/// It may be *undefined* for some values of the variables, as `x // y` is when `y` is 0. Whatever is built from an
/// undefined operand is undefined too, up to the nearest [`BoolExpr`], which is then false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IntExpr(pub(crate) u32);

/// A true-or-false expression of one [`Model`](crate::Model). It is never undefined, and converts to 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BoolExpr(pub(crate) u32);

impl BoolExpr {
    /// False, in every model.
    pub const FALSE: BoolExpr = BoolExpr(0);
    /// True, in every model.
    pub const TRUE: BoolExpr = BoolExpr(1);
}

impl IntExpr {
    /// The expression that never has a value, in every model.
    pub const UNDEFINED: IntExpr = IntExpr(2);

    /// A dense number for tables. An expression's operands have lower numbers than it has.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<bool> for BoolExpr {
    fn from(truth: bool) -> BoolExpr {
        if truth { BoolExpr::TRUE } else { BoolExpr::FALSE }
    }
}

impl From<BoolExpr> for IntExpr {
    fn from(truth: BoolExpr) -> IntExpr {
        IntExpr(truth.0)
    }
}

/// A variable of a model. Variables are numbered from 0 in the order of their creation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) u32);

impl Var {
    /// The variable's number.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A comparison of two integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `==`
    Eq,
    /// `!=`
    Ne,
    /// `<`
    Lt,
    /// `<=`
    Le,
    /// `>`
    Gt,
    /// `>=`
    Ge,
}

impl Relation {
    /// Whether `left` stands in this relation to `right`.
    pub fn holds<T: Ord>(self, left: &T, right: &T) -> bool {
        match self {
            Relation::Eq => left == right,
            Relation::Ne => left != right,
            Relation::Lt => left < right,
            Relation::Le => left <= right,
            Relation::Gt => left > right,
            Relation::Ge => left >= right,
        }
    }
}

/// A binary operation that is not linear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// The product.
    Mul,
    /// The quotient rounded towards zero; undefined for a divisor of 0.
    Quot,
    /// The remainder of `Quot`, with the sign of the dividend.
    Rem,
    /// The quotient rounded down; undefined for a divisor of 0.
    Div,
    /// The remainder of `Div`, with the sign of the divisor.
    Mod,
    /// The power; undefined for a negative exponent unless the base is 1 or -1.
    Pow,
}

/// A coefficient and the expression that it multiplies.
pub type Term = (Int, IntExpr);

/// What an expression is made of, after the simplifications that a [`Model`](crate::Model) makes as it builds.
///
/// In a list of [`Term`]s no expression is a constant, and none occurs twice. One is a sum only if that is long and was
/// built a little at a time. A coefficient is 0 only to keep an expression that may be undefined.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Node {
    /// A variable, integer or Boolean.
    Var(Var),
    /// An integer.
    Constant(Int),
    /// Never has a value.
    Undefined,
    /// The terms plus a constant.
    Sum(Box<[Term]>, Int),
    /// An operation on two operands.
    Binary(Operator, IntExpr, IntExpr),
    /// The absolute value.
    Abs(IntExpr),
    /// -1, 0 or 1, as the operand is negative, zero or positive.
    Sign(IntExpr),
    /// The least of two or more.
    Min(Box<[IntExpr]>),
    /// The greatest of two or more.
    Max(Box<[IntExpr]>),
    /// The element at a position counted from 1. Only the chosen element has to be defined.
    Element(IntExpr, Box<[IntExpr]>),
    /// If, then, else. Only the chosen branch has to be defined.
    Choice(BoolExpr, IntExpr, IntExpr),
    /// The value where the condition holds; undefined elsewhere.
    Provided(BoolExpr, IntExpr),
    /// True or false.
    Truth(bool),
    /// The sum of the terms compared with a constant. The relation is `Eq`, `Ne` or `Le`.
    Linear(Box<[Term]>, Relation, Int),
    /// The expression has a value, and it is in the set.
    Member(IntExpr, Box<Domain>),
    /// Negation.
    Not(BoolExpr),
    /// All of two or more.
    And(Box<[BoolExpr]>),
    /// Any of two or more.
    Or(Box<[BoolExpr]>),
    /// Both or neither.
    Iff(BoolExpr, BoolExpr),
    /// Every argument has a value, and the constraint holds.
    Global(Box<Global>),
}

impl Node {
    /// Calls `visit` with each direct operand.
    pub fn for_each_operand(&self, mut visit: impl FnMut(IntExpr)) {
        match self {
            Node::Var(_) | Node::Constant(_) | Node::Undefined | Node::Truth(_) => {}
            Node::Sum(terms, _) | Node::Linear(terms, ..) => terms.iter().for_each(|term| visit(term.1)),
            Node::Binary(_, a, b) => [*a, *b].into_iter().for_each(visit),
            Node::Abs(a) | Node::Sign(a) | Node::Member(a, _) => visit(*a),
            Node::Min(items) | Node::Max(items) => items.iter().copied().for_each(visit),
            Node::Element(index, items) => std::iter::once(index).chain(items).copied().for_each(visit),
            Node::Choice(condition, a, b) => [(*condition).into(), *a, *b].into_iter().for_each(visit),
            Node::Provided(condition, a) => [(*condition).into(), *a].into_iter().for_each(visit),
            Node::Not(a) => visit((*a).into()),
            Node::And(items) | Node::Or(items) => items.iter().for_each(|&item| visit(item.into())),
            Node::Iff(a, b) => [(*a).into(), (*b).into()].into_iter().for_each(visit),
            Node::Global(global) => {
                global.map(|&argument| visit(argument));
                global.counter_updates().for_each(visit);
            }
        }
    }
}
