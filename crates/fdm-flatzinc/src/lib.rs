//! A MiniZinc back end: reads FlatZinc with integers and Booleans, and solves it with `fdm-solver`.
//!
//! ```
//! use fdm_flatzinc::Options;
//! use fdm_solver::Budget;
//!
//! let text = "var 1..9: x :: output_var; constraint int_times(x, x, 49); solve satisfy;";
//! let mut printed = String::new();
//! let problem = fdm_flatzinc::read(text, &Budget::default()).unwrap();
//! problem.solve(&Options::default(), &Budget::default(), |solution| printed += solution);
//! assert_eq!(printed, "x = 7;\n----------\n");
//! ```
//!
//! This crate does no input or output. It is internal to `fdmc` and promises no stability.

mod builtins;
pub mod codes;
mod lexer;
mod lowering;
mod outcome;
mod output;
mod parser;
mod problem;
mod program;
pub mod registration;
mod search;
#[cfg(test)]
mod tests;

pub use outcome::{Outcome, UNKNOWN};
pub use problem::{Problem, Unread, read};
pub use search::Options;
