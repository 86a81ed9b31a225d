//! A FlatZinc file as data, with its names resolved and its types checked.

use std::rc::Rc;

use fdm_solver::{Domain, Int, Relation, Restarts};
use fdm_syntax::{Diagnostic, Span};

use crate::builtins::Builtin;
use crate::search::{Hook, Strategy};

#[derive(Default)]
pub(crate) struct Program<'t> {
    pub(crate) variables: Vec<Variable<'t>>,
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) outputs: Vec<Output<'t>>,
    /// Whether a fixed value lies outside the domain that it is declared with.
    pub(crate) is_contradictory: bool,
    pub(crate) phases: Vec<(Rc<[Value]>, Strategy)>,
    pub(crate) restarts: Option<Restarts>,
    pub(crate) hooks: Vec<Hook<Value>>,
    pub(crate) goal: Option<Goal<Value>>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// An alias is no variable of its own: its name stands for the other's [`Value`].
pub(crate) struct Variable<'t> {
    pub(crate) name: &'t str,
    pub(crate) span: Span,
    pub(crate) domain: Domain,
    pub(crate) is_bool: bool,
    /// Whether the compiler says that it follows from other variables.
    pub(crate) is_dependent: bool,
}

#[derive(Clone)]
pub(crate) enum Value {
    Bool(bool),
    Int(Int),
    Set(Rc<Domain>),
    /// A float or a set of floats. Nothing but an ignored annotation may use it.
    Float,
    /// A position in [`Program::variables`].
    Var(usize),
    /// No item is an array.
    Array(Rc<[Value]>),
}

impl Value {
    /// An array's items, or else the value itself.
    pub(crate) fn items(&self) -> &[Value] {
        match self {
            Value::Array(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = usize> + '_ {
        self.items().iter().filter_map(|item| if let Value::Var(variable) = item { Some(*variable) } else { None })
    }
}

pub(crate) struct Constraint {
    pub(crate) builtin: &'static Builtin,
    pub(crate) arguments: Box<[Value]>,
    pub(crate) form: Form,
    pub(crate) strength: Strength,
    pub(crate) span: Span,
}

/// What a constraint says about the truth of its built-in.
pub(crate) enum Form {
    Holds,
    /// It equals this Boolean. In `bool2int`, that is an integer.
    Reified(Value),
    /// It follows from this Boolean.
    Implied(Value),
}

/// How much propagation a constraint's annotation asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strength {
    Usual,
    Cheap,
    Domain,
}

pub(crate) struct Output<'t> {
    pub(crate) name: &'t str,
    pub(crate) value: Value,
    /// For an array, a range for each dimension. JSON gives none.
    pub(crate) index_sets: Vec<Rc<Domain>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Goal<T> {
    pub(crate) objective: T,
    pub(crate) is_maximum: bool,
}

impl<T> Goal<T> {
    /// How a better value compares with a worse one.
    pub(crate) fn improvement(&self) -> Relation {
        if self.is_maximum { Relation::Gt } else { Relation::Lt }
    }
}
