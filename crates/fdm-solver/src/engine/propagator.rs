//! What a constraint has to supply to the engine.

use super::{Failure, Inequalities, Mode, Store, View, Why};

/// Where a propagator stands after a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    /// Its own changes may let it do more.
    Active,
    /// Only a change by another can let it do more. The engine discounts this if a variable occurs twice,
    /// perhaps as a flag.
    Resting,
    /// The constraint holds for all remaining values.
    Entailed,
}

impl Status {
    #[inline]
    pub(crate) fn entailed_if(self, is_entailed: bool) -> Status {
        if is_entailed { Status::Entailed } else { self }
    }
}

pub(crate) type Outcome = Result<Status, Failure>;

/// Cheaper propagators run first.
#[derive(Clone, Copy)]
pub(crate) enum Cost {
    Constant,
    Linear,
    High,
}

/// Removes values that are in no solution of one constraint, and fails if its variables are fixed to a non-solution.
/// No run may take long: a propagator that creeps returns [`Status::Active`] and lets the engine judge.
pub(crate) trait Propagator<M: Mode> {
    /// Names each argument once, with the kinds of change (see [`wake`](super::wake)) that call for a run.
    fn subscribe(&self, on: &mut dyn FnMut(View, u8));

    fn cost(&self) -> Cost;

    /// Whether other constraints already rule out the same solutions, so that a run may be skipped.
    fn is_redundant(&self) -> bool {
        false
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome;

    /// Runs in place of `propagate` while the guard is open. It may [`Store::fail`], but changes no domain.
    fn refute(&mut self, _s: &mut Store<M>) -> Outcome {
        Ok(Status::Resting)
    }

    /// Gives a reason that was left for [`Why::later`]. It must not depend on state that has changed since.
    fn explain(&self, _code: u64, _why: &mut Why<'_, M>) {
        unreachable!("this propagator gives its reasons at once");
    }

    /// States linear inequalities that follow from the constraint now, by which the engine can refute a cycle.
    fn relax(&self, _s: &Store<M>, _rows: &mut Inequalities) {}
}
