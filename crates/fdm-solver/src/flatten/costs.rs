//! Sums of costs that are looked up by distinct values, as in a tour or an assignment. Taken term by term, such a sum
//! has a poor lower bound, so it gets a redundant constraint that sees the whole.

use rustc_hash::FxHashMap;

use super::Flattener;
use crate::engine::{Lit, View};
use crate::flat::{Constraint, Costs, Linear};
use crate::{Global, Int, Relation};

/// Past these, the bounds would cost too much to compute, or their sums might not fit.
const SIZES: std::ops::RangeInclusive<usize> = 4..=300;
const HEAVIEST: i64 = 1 << 36;

/// `result` is the constant at `index`.
struct Lookup {
    index: View,
    result: View,
    constants: Vec<i64>,
}

impl Flattener {
    pub(super) fn post_costs(&mut self) {
        let mut lookups = FxHashMap::default();
        let mut lists = Vec::new();
        let mut sums = Vec::new();
        for posted in self.flat.constraints.iter().filter(|posted| posted.guard == Lit::TRUE) {
            match &posted.constraint {
                Constraint::Element(index, items, result) => {
                    let constants: Option<Vec<i64>> =
                        items.iter().map(|&item| self.flat.value(item)?.to_i64()).collect();
                    lookups.extend(
                        constants.map(|constants| (result.var(), Lookup { index: *index, result: *result, constants })),
                    );
                }
                Constraint::Global(global) => match &**global {
                    Global::Circuit(xs) => lists.insert(0, (xs.clone(), true)),
                    Global::AllDifferent(xs) | Global::AllDistinct(xs) | Global::Inverse(xs, _) => {
                        lists.push((xs.clone(), false))
                    }
                    _ => {}
                },
                Constraint::Linear(linear)
                    if linear.relation != Relation::Ne && linear.terms.len() >= *SIZES.start() =>
                {
                    sums.push((**linear).clone());
                }
                _ => {}
            }
        }
        lists.retain(|list| SIZES.contains(&list.0.len()));
        sums.retain(|sum| {
            sum.terms.iter().filter(|term| lookups.contains_key(&term.1.var())).count() >= *SIZES.start()
        });
        for sum in sums {
            let found = lists.iter().find_map(|(xs, is_circuit)| self.costs(&sum, xs, *is_circuit, &lookups));
            found.into_iter().for_each(|costs| self.push(Constraint::Costs(Box::new(costs)), Lit::TRUE));
        }
    }

    /// The constraint for one sum and one list, if most of the list has its cost in the sum.
    fn costs(
        &mut self,
        sum: &Linear,
        xs: &[View],
        is_circuit: bool,
        lookups: &FxHashMap<usize, Lookup>,
    ) -> Option<Costs> {
        let positions: FxHashMap<usize, usize> =
            xs.iter().enumerate().map(|(position, x)| (x.var(), position)).collect();
        let lookup = |term: &(Int, View)| {
            lookups.get(&term.1.var()).and_then(|lookup| Some((lookup, *positions.get(&lookup.index.var())?)))
        };
        if 4 * sum.terms.iter().filter_map(lookup).count() < 3 * xs.len() {
            return None;
        }
        let values = self.union(xs);
        let (first, last) =
            if is_circuit { (0, xs.len() as i64 - 1) } else { (values.min().to_i64()?, values.max().to_i64()?) };
        let width = usize::try_from(last.checked_sub(first)? + 1)
            .ok()
            .filter(|width| (xs.len()..=2 * xs.len()).contains(width))?;
        let xs: Vec<View> = xs.iter().map(|x| x.shifted(first.checked_neg()?)).collect::<Option<_>>()?;
        let mut weights = vec![vec![0; width]; xs.len()];
        let mut rest = Vec::new();
        // The value of one view, given that of another view of its variable.
        let convert = |value: i64, from: View, to: View| {
            (value - from.offset()) * if from.signed == to.signed { 1 } else { -1 } + to.offset()
        };
        for term in &sum.terms {
            let Some((Lookup { index, result, constants }, position)) = lookup(term) else {
                rest.push((term.0.clone(), -term.1));
                continue;
            };
            for (value, weight) in (0..).zip(&mut weights[position]) {
                let constant =
                    usize::try_from(convert(value, xs[position], *index)).ok().and_then(|at| constants.get(at));
                let constant = constant.map_or(Some(0), |&constant| {
                    (constant.abs() < HEAVIEST).then(|| convert(constant, *result, term.1))
                })?;
                *weight =
                    (&term.0 * constant + *weight).to_i64().filter(|weight| weight.unsigned_abs() < HEAVIEST as u64)?;
            }
        }
        let mut budget = self.sum(rest, sum.bound.clone());
        // An equation bounds the sum both ways. Costs are mostly positive, and wanted low.
        if sum.relation == Relation::Eq && weights.iter().flatten().sum::<i64>() < 0 {
            weights.iter_mut().flatten().for_each(|weight| *weight = -*weight);
            budget = -budget;
        }
        Some(Costs { xs, weights: weights.into(), budget, is_circuit })
    }
}
