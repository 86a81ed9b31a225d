//! The last line of defence: a solution is evaluated against the model before anyone hears of it.

use crate::evaluate::Evaluator;
use crate::{Model, Solution, Stop, Var};

/// The first solutions of a listing are all checked, and then one in this many.
const LISTING_SAMPLE: u64 = 256;
const FIRST_CHECKED: u64 = 16;

/// The evaluator shares no code with flattening, presolve or the engine.
pub(super) fn verify(model: &Model, solution: &Solution) -> Result<(), Stop> {
    let value_of = |var: Var| solution.get(var).clone();
    let mut evaluator = Evaluator::new(model, &value_of);
    let is_in_domain = |var: Var| model.declared_domain(var).contains(solution.get(var));
    let holds = model.unknowns().all(is_in_domain)
        && model.constraints().all(|(_, constraint)| evaluator.truth(constraint) != Ok(false));
    if holds { Ok(()) } else { Err(Stop::WrongSolution) }
}

/// Whether to check the solution that follows this many others.
pub(super) fn is_sampled(listed: u64) -> bool {
    cfg!(debug_assertions) || listed < FIRST_CHECKED || listed.is_multiple_of(LISTING_SAMPLE)
}
