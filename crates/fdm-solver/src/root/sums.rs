//! What the constraints say of a sum as a whole, which the domains of its terms cannot.

use rustc_hash::FxHashMap;

use super::combinations::conjuncts;
use crate::model::Term;
use crate::{BoolExpr, Bound, Domain, Int, Model, Node};

/// The values that are left to each sum, by its terms in their lowest form.
#[derive(Clone, Debug)]
pub(super) struct SumLimits(FxHashMap<Vec<Term>, Domain>);

impl SumLimits {
    pub(super) fn of(model: &Model, constraints: &[BoolExpr]) -> Self {
        let mut limits = FxHashMap::<Vec<Term>, Domain>::default();
        for part in constraints.iter().flat_map(|&constraint| conjuncts(model, constraint)) {
            let (terms, values) = match model.node(part) {
                Node::Linear(terms, relation, bound) => (terms, relation.set(bound)),
                Node::Not(inner) if let Node::Linear(terms, relation, bound) = model.node(*inner) => {
                    // A negation also holds where a term is undefined, but the sum then has no value to speak of.
                    (terms, relation.set(bound).complement())
                }
                _ => continue,
            };
            if terms.len() > 1
                && let Some((lowest, factor)) = lowest_form(terms)
            {
                let limit = limits.entry(lowest).or_insert_with(Domain::all);
                *limit = limit.intersection(&divided(&values, &factor));
            }
        }
        Self(limits)
    }

    pub(super) fn on(&self, terms: &[Term], constant: &Int) -> Option<Domain> {
        let (lowest, factor) = lowest_form(terms)?;
        Some(self.0.get(&lowest)?.scaled(&factor, 0).shifted(constant))
    }
}

/// Terms with no common factor, of which the first is positive, and the factor that gives these.
fn lowest_form(terms: &[Term]) -> Option<(Vec<Term>, Int)> {
    let factor = terms.iter().fold(Int::ZERO, |common, term| common.gcd(&term.0)) * terms[0].0.signum();
    let lowest = terms.iter().map(|(coefficient, x)| Some((coefficient.div_floor(&factor)?, *x)));
    Some((lowest.collect::<Option<_>>()?, factor))
}

/// The integers that `factor` times are among these values.
fn divided(values: &Domain, factor: &Int) -> Domain {
    let (values, size) = (if factor.signum() < 0 { values.negated() } else { values.clone() }, factor.abs());
    let down = |end: Bound| end.finite().and_then(|value| value.div_floor(&size)).map_or(end.clone(), Bound::from);
    Domain::from_ranges(values.ranges().iter().map(|(low, high)| (-down(-low.clone()), down(high.clone()))))
}
