//! A finite-domain constraint solver with integers of any size, full reification and conflict learning.
//!
//! Build a [`Model`], then ask a [`Solver`] about it.
//!
//! ```
//! use fdm_solver::{Model, Phase, Search, Selection, Solver};
//!
//! // Eight queens, one to a column, of which no two share a row or a diagonal.
//! let mut model = Model::new();
//! let rows: Vec<_> = (0..8).map(|_| model.int_var(1..=8)).collect();
//! for slope in [-1, 0, 1] {
//!     let lines: Vec<_> = (0..).zip(&rows).map(|(column, &row)| model.add(row, slope * column)).collect();
//!     let apart = model.all_different(lines);
//!     model.post(apart);
//! }
//! let search = Search::default().then(Phase::over(rows).select(Selection::FirstFail)).all();
//! assert_eq!(Solver::new(&mut model).solutions(search)?.len(), 92);
//! # Ok::<(), fdm_solver::Stop>(())
//! ```
//!
//! Variables need no bounds, and propagation alone often says much:
//!
//! ```
//! use fdm_solver::{Model, Propagation, Relation, Solver};
//!
//! let mut model = Model::new();
//! let x = model.int_var(..);
//! let square = model.mul(x, x);
//! let equation = model.compare(square, Relation::Eq, 144);
//! model.post(equation);
//! let Propagation::Consistent(inferred) = Solver::new(&mut model).propagate()? else { panic!("12 is a solution") };
//! assert_eq!(inferred.domain(&model, x).to_string(), "-12 | 12");
//! # Ok::<(), fdm_solver::Stop>(())
//! ```

mod budget;
mod caller;
mod calls;
mod constraints;
mod engine;
mod evaluate;
mod flat;
mod flatten;
mod model;
mod number;
mod report;
mod restarts;
mod root;
mod search;
mod simplex;
mod solver;
mod strategy;

pub use budget::Budget;
pub use model::{
    Automaton, BoolExpr, Branch, Call, ConstraintId, CounterStep, Counters, Global, IntExpr, Model, Node, Operand,
    Operator, Relation, Rows, Term, Var,
};
pub use number::{Bound, Domain, Int, ParseIntError};
pub use report::{Event, Progress, Report, Solution, Statistics, Status, Stop};
pub use restarts::Restarts;
pub use root::{Inferred, Propagation};
pub use search::{Oracle, Supports, Verdict};
pub use solver::Solver;
pub use strategy::{Brancher, Branching, Phase, Search, Selection, Split, State, Unfolder};
