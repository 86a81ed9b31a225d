//! Propagation before any search.

mod combinations;
mod inferred;
mod residual;
mod sums;

pub use inferred::{Inferred, Propagation};

use crate::caller::Caller;
use crate::calls::Calls;
use crate::engine::{Change, Engine, Exact, Failure, Mode, Plain, View};
use crate::flat::Width;
use crate::number::Num;
use crate::{ConstraintId, Model, Stop};

/// Why propagation gave no domains.
pub(crate) enum RootFailure {
    /// There is no solution. This constraint failed, if that is known.
    Failed(Option<ConstraintId>),
    Stopped(Stop),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Enough to start a search.
    Quick,
    /// For a person to read: small constraints become domain consistent.
    Thorough,
}

/// Narrows the flat model's domains, unfolds the calls that this decides, and simplifies the constraints.
/// Returns the number of propagator runs.
pub(crate) fn propagate(calls: &mut Calls, caller: &mut Caller<'_, '_>, effort: Effort) -> Result<u64, RootFailure> {
    calls.flattener.settle();
    if let Some(origin) = calls.flattener.failure {
        return Err(RootFailure::Failed(origin));
    }
    if calls.pending().next().is_some() || calls.flattener.flat.width() == Width::Exact {
        propagate_in::<Exact>(calls, caller, effort)
    } else {
        propagate_in::<Plain>(calls, caller, effort)
    }
}

fn propagate_in<M: Mode>(calls: &mut Calls, caller: &mut Caller<'_, '_>, effort: Effort) -> Result<u64, RootFailure> {
    let mut culprit = None;
    if let Some(mut engine) = Engine::<M>::load(&calls.flattener.flat, caller.budget).map_err(RootFailure::Stopped)? {
        let outcome = narrow(&mut engine, calls, caller, effort);
        if engine.store.is_consistent(outcome).map_err(RootFailure::Stopped)? {
            let domains = calls.flattener.flat.domains.iter_mut().enumerate();
            domains.for_each(|(var, domain)| *domain = engine.store.domain(View::of(var)));
            calls.flattener.simplify();
            return Ok(engine.propagations);
        }
        culprit = engine.culprit;
    }
    if effort == Effort::Thorough {
        culprit = culprit.or_else(|| find_culprit::<M>(calls, caller));
    }
    Err(RootFailure::Failed(culprit))
}

fn narrow<M: Mode>(engine: &mut Engine<M>, calls: &mut Calls, caller: &mut Caller<'_, '_>, effort: Effort) -> Change {
    let mut trials = combinations::Trials::default();
    loop {
        calls.propagate(engine, caller)?;
        if M::N::EXACT {
            if calls.unfolded.is_empty() && calls.flattener.flat.loose.is_empty() {
                let variables = 0..engine.store.var_count();
                calls.flattener.flat.loose.extend(variables.filter(|&var| !engine.store.is_finite(View::of(var))));
            }
            engine.eliminate_unbounded(&[])?;
        }
        let unfolded = calls.unfolded.len();
        let has_narrowed = effort == Effort::Thorough && trials.run(engine, caller.model, calls)?;
        calls.propagate(engine, caller)?;
        if !has_narrowed && calls.unfolded.len() == unfolded {
            return Ok(());
        }
    }
}

/// The engine's built-in constraints do not know their origins, so propagate again without them.
fn find_culprit<M: Mode>(calls: &Calls, caller: &Caller<'_, '_>) -> Option<ConstraintId> {
    let flat = &calls.flattener.flat;
    let mut engine = Engine::<M>::new(caller.budget.clone(), flat.integer_bits);
    let outcome =
        engine.extend(flat, (0, 0)).and_then(|()| engine.propagate()).and_then(|()| engine.eliminate_unbounded(&[]));
    engine.culprit.filter(|_| outcome == Err(Failure::Conflict))
}

impl Calls {
    /// The constraints in force: the model's own, and those of the unfolded calls.
    fn constraints<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = ConstraintId> + 'a {
        let bodies = self.unfolded.iter().filter_map(|call| model.calls[call.index()].body.as_ref());
        std::iter::once(&model.top).chain(bodies).flat_map(|body| body.constraints.iter().copied())
    }
}
