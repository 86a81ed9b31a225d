//! The constraints that a file may use. Each has a row, which gives its truth as an expression of the solver's model,
//! so its `_reif` and `_imp` forms need nothing more.

mod call;
mod globals;
mod standard;

use fdm_solver::BoolExpr;

pub(crate) use self::call::{Call, Tables};
use crate::program::{Value, Variable};

pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    pub(crate) parameters: &'static [Kind],
    pub(crate) meaning: fn(&mut Call<'_>) -> Meaning,
}

/// The error says how the arguments fail to fit each other, after the constraint's name.
pub(crate) type Meaning = Result<BoolExpr, String>;

const fn row(name: &'static str, parameters: &'static [Kind], meaning: fn(&mut Call<'_>) -> Meaning) -> Builtin {
    Builtin { name, parameters, meaning }
}

/// What a parameter takes. A value may stand wherever a variable may.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Int,
    Bool,
    FixedInt,
    FixedSet,
    Ints,
    Bools,
    FixedInts,
}

impl Kind {
    pub(crate) fn admits(self, value: &Value, variables: &[Variable<'_>]) -> bool {
        let all = |items: &[Value], kind: Kind| items.iter().all(|item| kind.admits(item, variables));
        match (self, value) {
            (Kind::Int | Kind::FixedInt, Value::Int(_)) => true,
            (Kind::Bool, Value::Bool(_)) | (Kind::FixedSet, Value::Set(_)) => true,
            (Kind::Int, Value::Var(variable)) => !variables[*variable].is_bool,
            (Kind::Bool, Value::Var(variable)) => variables[*variable].is_bool,
            (Kind::Ints, Value::Array(items)) => all(items, Kind::Int),
            (Kind::Bools, Value::Array(items)) => all(items, Kind::Bool),
            (Kind::FixedInts, Value::Array(items)) => all(items, Kind::FixedInt),
            _ => false,
        }
    }

    pub(crate) fn description(self) -> &'static str {
        match self {
            Kind::Int => "an integer",
            Kind::Bool => "a Boolean",
            Kind::FixedInt => "a fixed integer",
            Kind::FixedSet => "a fixed set of integers",
            Kind::Ints => "an array of integers",
            Kind::Bools => "an array of Booleans",
            Kind::FixedInts => "an array of fixed integers",
        }
    }
}

/// The argument that a call has beyond the parameters of its row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Suffix {
    None,
    Reif,
    Imp,
    /// The truth as 0 or 1.
    Number,
}

impl Suffix {
    pub(crate) fn parameter(self) -> Option<Kind> {
        match self {
            Suffix::None => None,
            Suffix::Reif | Suffix::Imp => Some(Kind::Bool),
            Suffix::Number => Some(Kind::Int),
        }
    }
}

/// These are reified under their plain names, as in `bool_and(a, b, r)`.
const CONNECTIVES: &[&str] =
    &["bool_and", "bool_or", "bool_xor", "bool_not", "array_bool_and", "array_bool_or", "array_bool_xor"];

pub(crate) fn all() -> impl Iterator<Item = &'static Builtin> {
    standard::ROWS.iter().chain(globals::ROWS)
}

/// What a name may mean, preferred readings first. The number of arguments decides.
pub(crate) fn named(name: &str) -> impl Iterator<Item = (&'static Builtin, Suffix)> {
    let readings = [
        (Some(name).filter(|&name| name == "bool2int"), Suffix::Number),
        (Some(name).filter(|name| CONNECTIVES.contains(name)), Suffix::Reif),
        (Some(name), Suffix::None),
        (name.strip_suffix("_reif"), Suffix::Reif),
        (name.strip_suffix("_imp"), Suffix::Imp),
    ];
    readings.into_iter().flat_map(|(stem, suffix)| {
        all().filter(move |builtin| stem == Some(builtin.name)).map(move |builtin| (builtin, suffix))
    })
}
