//! The warning for an unknown that nothing constrains.

use fdm_solver::{IntExpr, Model};
use fdm_syntax::Diagnostic;

use crate::source_map::SourceMap;
use crate::{Goal, Unknown, codes};

/// Warns of each unknown, or whole array, that has several values and is in no constraint, call or goal.
pub(crate) fn warnings(model: &Model, source_map: &SourceMap, unknowns: &[Unknown], goals: &[Goal]) -> Vec<Diagnostic> {
    // The body of a deferred call may mention any top-level unknown.
    if !source_map.calls.is_empty() {
        return Vec::new();
    }
    let mut mentioned = vec![false; model.node_count()];
    let mut pending = Vec::new();
    let constraints = model.constraints().map(|(_, constraint)| IntExpr::from(constraint));
    for root in constraints.chain(goals.iter().map(|goal| goal.expr)) {
        pending.push(root);
        while let Some(expr) = pending.pop() {
            if !std::mem::replace(&mut mentioned[expr.index()], true) {
                model.node(expr).for_each_operand(|operand| pending.push(operand));
            }
        }
    }
    let is_loose = |unknown: &&Unknown| {
        let cells = unknown.cells.leaves();
        cells.first().is_some_and(|&&cell| model.declared_domain(cell).size() > 1.into())
            && cells.iter().all(|&&cell| !mentioned[model.var_expr(cell).index()])
    };
    let warning = |unknown: &Unknown| {
        Diagnostic::new(codes::UNCONSTRAINED, unknown.span, format!("nothing constrains `{}`", unknown.name))
            .with_label("every value that it is declared with will do")
    };
    unknowns.iter().filter(is_loose).map(warning).collect()
}
