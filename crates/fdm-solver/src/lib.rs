//! A finite-domain constraint solver.
#![allow(dead_code, unused_imports, reason = "the engine is not connected yet")]

mod budget;
mod evaluate;
mod model;
mod number;
mod report;
mod root;
mod solver;
mod strategy;

pub use budget::Budget;
pub use model::{
    Automaton, BoolExpr, Branch, Call, ConstraintId, CounterStep, Counters, Global, IntExpr, Model, Node, Operand,
    Operator, Relation, Rows, Term, Var,
};
pub use number::{Bound, Domain, Int, ParseIntError};
pub use report::{Event, Report, Solution, Statistics, Status, Stop};
pub use root::{Inferred, Propagation};
pub use solver::Solver;
pub use strategy::{Brancher, Branching, Phase, Search, Selection, Split, State, Unfolder};
