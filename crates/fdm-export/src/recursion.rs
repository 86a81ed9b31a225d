//! Writes out the calls of recursive relations, each body under its call's condition, until no call can take effect.

use std::collections::VecDeque;

use fdm_analysis::codes;
use fdm_solver::{BoolExpr, Call, Domain, IntExpr, Unfolder};
use fdm_syntax::Diagnostic;

use crate::excerpt::{self, Excerpt, Trial};
use crate::flat::{Constraint, Flat};
use crate::{Outcome, graph};

/// The most bodies that are written out, beyond `BODIES_PER_CALL` for each call that the model itself leaves open.
const MOST_BODIES: usize = 1000;
const BODIES_PER_CALL: usize = 100;

/// The most calls in one round whose conditions are assumed, to see whether that fails. Each costs a propagation.
const MOST_TRIALS: usize = 32;

#[derive(Clone, Copy)]
struct Open {
    call: Call,
    /// Where it takes effect.
    guard: BoolExpr,
}

pub(crate) fn write_out(flat: &mut Flat<'_>) -> Outcome<()> {
    let mut open: VecDeque<Open> =
        flat.pending_calls().iter().map(|&call| opened(flat, call, BoolExpr::TRUE)).collect();
    let limit = MOST_BODIES + BODIES_PER_CALL * open.len();
    let mut written = 0;
    while let Some(first) = open.front() {
        if written >= limit {
            return Err(endless(flat, first.call, written).into());
        }
        // Rounds grow geometrically, so that the propagation between them takes linear time in all.
        for _ in 0..open.len().max(written / 2).min(limit - written) {
            let Some(next) = open.pop_front() else { break };
            open.extend(write_body(flat, next)?);
            written += 1;
        }
        close_impossible(flat, &mut open)?;
    }
    Ok(())
}

fn opened(flat: &mut Flat<'_>, call: Call, outer: BoolExpr) -> Open {
    Open { call, guard: flat.model.all(flat.instance.call(call).guard.into_iter().chain([outer])) }
}

/// Gives the calls in the body.
fn write_body(flat: &mut Flat<'_>, Open { call, guard }: Open) -> Outcome<Vec<Open>> {
    flat.model.start_over(Vec::new(), Vec::new());
    if let Err(stop) = flat.instance.unfolder().unfold(flat.model, call) {
        let error = flat.instance.take_diagnostics().into_iter().find(Diagnostic::is_error);
        return Err(error.map_or(stop.into(), Into::into));
    }
    for var in flat.model.variables().to_vec() {
        flat.call_guards.insert(var, guard);
        if flat.model.declared_domain(var).is_empty() {
            // The body has a false constraint for that.
            flat.narrow(var, Domain::single(0));
        }
    }
    for (id, truth) in Vec::from_iter(flat.model.constraints()) {
        let truth = flat.model.implies(guard, truth);
        flat.add(Constraint { truth, span: flat.instance.origin(id).span, id: Some(id) });
    }
    Ok(flat.model.calls().to_vec().into_iter().map(|call| opened(flat, call, guard)).collect())
}

/// The constraints so far are a relaxation, so a condition that they refute holds in no solution.
fn close_impossible(flat: &mut Flat<'_>, open: &mut VecDeque<Open>) -> Outcome<()> {
    if open.is_empty() {
        return Ok(());
    }
    let constraints: Vec<BoolExpr> = flat.constraints.iter().map(|constraint| constraint.truth).collect();
    let guards: Vec<IntExpr> = open.iter().map(|call| call.guard.into()).collect();
    let mut excerpt = Excerpt::new(flat, &constraints, &guards);
    let whole = excerpt::propagate(&mut excerpt.model, flat.budget)?;
    let mut trials = 0;
    for call in std::mem::take(open) {
        let guard = excerpt.copy(call.guard.into()).expect("each guard was copied");
        let is_impossible = match &whole {
            Trial::Refuted => true,
            Trial::Open(inferred) if inferred.domain(&excerpt.model, guard) == Domain::single(0) => true,
            _ if trials == MOST_TRIALS => false,
            _ => {
                trials += 1;
                let mut model = excerpt.model.clone();
                let assumption = graph::truth(&mut model, guard);
                model.post(assumption);
                matches!(excerpt::propagate(&mut model, flat.budget)?, Trial::Refuted)
            }
        };
        if is_impossible {
            let never = flat.model.not(call.guard);
            flat.post(never, flat.instance.call(call.call).span);
        } else {
            open.push_back(call);
        }
    }
    Ok(())
}

fn endless(flat: &Flat<'_>, call: Call, written: usize) -> Diagnostic {
    let call = flat.instance.call(call);
    Diagnostic::new(codes::INEXPRESSIBLE, call.span, format!("the recursion of `{}` cannot be written out", call.name))
        .with_label(format!("this call may still take effect after the limit of {written} bodies"))
        .with_help("bound the arguments so that the recursion ends, or use `--to fdm`, which keeps the relation")
}
