//! Proving that every intermediate value of every propagator fits a machine word.

use super::{Constraint, Flat};
use crate::engine::View;
use crate::{Bound, Int, Operator};

/// The least instance that can hold a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Width {
    /// Machine words, every bound fits a literal and every constraint gives reasons, so the engine can learn.
    Narrow,
    Word,
    Exact,
}

const NARROW: u128 = 1 << 33;
/// Twice this is still below the `TOP` of machine words.
const WORD: u128 = 1 << 60;

fn magnitude(value: Option<&Int>) -> u128 {
    value.and_then(Int::to_i64).map_or(u64::MAX, i64::unsigned_abs).into()
}

impl Flat {
    pub(crate) fn width(&self) -> Width {
        let reach = |end: Bound| magnitude(end.finite());
        let magnitudes: Vec<u128> =
            self.domains.iter().map(|domain| reach(domain.min()).max(reach(domain.max()))).collect();
        let of = |x: &View| magnitudes[x.var()] + u128::from(x.offset.unsigned_abs()) + 1;
        let sum = |xs: &[View]| xs.iter().map(of).sum::<u128>();
        let intermediates = self.constraints.iter().map(|posted| match &posted.constraint {
            Constraint::Linear(linear) => (linear.terms.iter())
                .map(|(coefficient, x)| magnitude(Some(coefficient)).saturating_mul(of(x)))
                .fold(magnitude(Some(&linear.bound)), u128::saturating_add),
            Constraint::Binary(Operator::Mul | Operator::Quot | Operator::Div, [x, y, _]) => {
                of(x).saturating_mul(of(y))
            }
            Constraint::Disjunctive { tasks, .. } => tasks.iter().map(|task| sum(&task.views())).sum(),
            Constraint::Cumulative(tasks, limit) => {
                let times: u128 = tasks.iter().map(|(task, _)| sum(&task.views())).sum();
                times.saturating_mul(tasks.iter().map(|(_, demand)| of(demand)).sum::<u128>() + of(limit))
            }
            _ => 0,
        });
        let has_claims = self.constraints.iter().any(|posted| matches!(posted.constraint, Constraint::Claims(_)));
        match magnitudes.iter().copied().max().unwrap_or(0) {
            largest if largest > WORD || intermediates.max().unwrap_or(0) > WORD => Width::Exact,
            largest if largest > NARROW || has_claims => Width::Word,
            _ => Width::Narrow,
        }
    }
}

impl Flat {
    /// Whether it is small, with wide variables that only elimination has bounded, as in a big-M model. Propagation is
    /// then as weak in search as it was at the root, so each node needs elimination too.
    pub(crate) fn needs_elimination(&self) -> bool {
        const MOST_CONSTRAINTS: usize = 500;
        const WIDE: i64 = 64;
        let is_wide = |&var: &usize| self.domains[var].is_finite() && self.domains[var].size() > WIDE.into();
        self.constraints.len() <= MOST_CONSTRAINTS && self.loose.iter().any(is_wide)
    }
}
