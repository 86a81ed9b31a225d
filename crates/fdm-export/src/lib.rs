//! Writes a flattened model in another language, with exactly its solutions, or says which part cannot be written.
//!
//! Each step rewrites the constraints within the solver's own expression graph, so what is shared stays shared:
//!
//! | Step | Leaves | For |
//! | --- | --- | --- |
//! | `recursion` | No calls of relations | Every target |
//! | `narrowing` | Bounds where propagation found none | FlatZinc |
//! | `decompose` | Only the global constraints that the target has, and those at top level | FlatZinc, Prolog |
//! | `total` | No expression that can be undefined | FlatZinc, Prolog |
//!
//! This crate is internal to `fdmc` and promises no stability.

mod decompose;
mod excerpt;
mod flat;
mod flatzinc;
mod graph;
mod json;
mod names;
mod narrowing;
mod prolog;
mod range;
mod recursion;
mod strategy;
mod total;

use fdm_analysis::{Domains, Problem};
use fdm_solver::{Budget, Stop};
use fdm_syntax::Diagnostic;

use flat::Flat;

/// A language to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// FlatZinc with 32-bit integers, for any solver or with the global constraints of one.
    FlatZinc(Option<Globals>),
    /// SWI-Prolog with `library(clpfd)`.
    Prolog,
    /// The format of `docs/compile.md`.
    Json,
}

/// A FlatZinc solver whose own predicates may be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Globals {
    /// `fzn-chuffed`
    Chuffed,
    /// `fdmc flatzinc`
    Fdmc,
    /// `fzn-gecode`
    Gecode,
}

/// Why nothing was written.
#[derive(Debug)]
pub enum Unwritten {
    /// The target cannot express a part of the model.
    Refused(Box<Diagnostic>),
    /// The budget ran out.
    Stopped(Stop),
}

impl From<Diagnostic> for Unwritten {
    fn from(error: Diagnostic) -> Self {
        Self::Refused(Box::new(error))
    }
}

impl From<Stop> for Unwritten {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

type Outcome<T> = Result<T, Unwritten>;

/// The model as text, given what propagation found: domains, or `None` if there is no solution.
/// The problem is of no further use afterwards.
pub fn export(
    problem: &mut Problem,
    domains: Option<&Domains>,
    target: Target,
    budget: &Budget,
) -> Result<String, Unwritten> {
    let mut flat = Flat::new(problem, domains.map(Domains::inferred), budget);
    recursion::write_out(&mut flat)?;
    match target {
        Target::FlatZinc(globals) => flatzinc::write(flat, globals),
        Target::Prolog => prolog::write(flat),
        Target::Json => json::write(&flat),
    }
}
