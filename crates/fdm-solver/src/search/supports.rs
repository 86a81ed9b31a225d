//! Finding the values that occur in solutions.
//!
//! Each probe asks for a solution with one unknown within a range of values that are still in doubt. A solution proves
//! a value of every unknown at once, and is steered towards values in doubt; a refutation removes the whole range.

use super::driver::Driver;
use super::{Outcome, Searcher, Step};
use crate::engine::View;
use crate::{Bound, Domain, Int, Stop, Var};

/// For each unknown, the values that occur in some solution.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Supports {
    /// Why some values are left unproved, if any are.
    pub stop: Option<Stop>,
    /// By variable number: the proved values and the unproved ones.
    values: Vec<(Domain, Domain)>,
}

impl Supports {
    /// The values of an unknown that were seen in a solution.
    pub fn proved(&self, var: Var) -> &Domain {
        &self.values[var.index()].0
    }

    /// The values of an unknown that were neither seen in a solution nor ruled out.
    pub fn unproved(&self, var: Var) -> &Domain {
        &self.values[var.index()].1
    }
}

/// What is known of one flat variable.
struct Doubt {
    x: View,
    /// Whether no constraint is left on it, so that any solution proves all of its values.
    is_loose: bool,
    proved: Vec<(Bound, Bound)>,
    unproved: Domain,
}

fn any_value(domain: &Domain) -> Option<Int> {
    let ends = domain.ranges().first().map(|range| [&range.0, &range.1])?;
    Some(ends.into_iter().find_map(Bound::finite).cloned().unwrap_or_default())
}

impl Driver<'_, '_, '_> {
    /// `None` if there is no solution.
    pub(crate) fn supports(mut self) -> Option<Supports> {
        let flat = &self.job.root.flattener.flat;
        let unknowns = self.reporter.caller.model.unknowns().collect::<Vec<Var>>();
        let view = |var: Var| {
            self.job.root.flattener.view_of(self.reporter.caller.model.var_expr(var)).expect("an unknown has a view")
        };
        let views: Vec<View> = unknowns.iter().map(|&var| view(var)).collect();
        let mut vars: Vec<usize> = views.iter().map(|x| x.var()).collect();
        vars.sort_unstable();
        vars.dedup();
        let (degrees, has_calls) = (flat.degrees(), self.job.root.pending().next().is_some());
        let doubt = |&var: &usize| Doubt {
            x: View::of(var),
            is_loose: degrees[var] == 0 && !has_calls,
            proved: Vec::new(),
            unproved: flat.domains[var].clone(),
        };
        let mut doubts: Vec<Doubt> = vars.iter().map(doubt).collect();
        let stop = match (self.job.searcher(self.job.may_learn()))
            .and_then(|searcher| searcher.map_or(Ok(false), |mut searcher| self.probe_all(&mut *searcher, &mut doubts)))
        {
            Ok(true) => None,
            Ok(false) => return None,
            Err(stop) => Some(stop),
        };
        let mut values = vec![Default::default(); unknowns.last().map_or(0, |var| var.index() + 1)];
        for (var, x) in unknowns.into_iter().zip(views) {
            let doubt = &doubts[vars.partition_point(|&other| other < x.var())];
            values[var.index()] =
                (Domain::from_ranges(doubt.proved.clone()).seen_through(x), doubt.unproved.clone().seen_through(x));
        }
        Some(Supports { stop, values })
    }

    /// Returns whether there is a solution.
    fn probe_all(&mut self, searcher: &mut dyn Searcher, doubts: &mut [Doubt]) -> Result<bool, Stop> {
        for doubt in doubts.iter().filter(|doubt| doubt.is_loose) {
            let value = any_value(&doubt.unproved).expect("no domain is empty");
            [Step::at_least(doubt.x, value.clone()), Step::at_most(doubt.x, value)]
                .into_iter()
                .for_each(|step| searcher.restrict(step));
        }
        if !self.probe(searcher, doubts, Vec::new())? {
            return Ok(false);
        }
        // Taking the unknowns in turn keeps one with many values from using up all the time.
        let mut is_any_left = true;
        while std::mem::take(&mut is_any_left) {
            for position in 0..doubts.len() {
                let Doubt { x, unproved, .. } = &doubts[position];
                let Some((low, high)) = unproved.ranges().first().cloned() else { continue };
                let region = [Step::at_least(*x, low.clone()), Step::at_most(*x, high.clone())];
                if !self.probe(searcher, doubts, region.into())? {
                    doubts[position].unproved = doubts[position].unproved.difference(&Domain::range(low, high));
                }
                is_any_left = true;
            }
        }
        Ok(true)
    }

    fn probe(&mut self, searcher: &mut dyn Searcher, doubts: &mut [Doubt], region: Vec<Step>) -> Result<bool, Stop> {
        self.job.budget.check()?;
        searcher.restart(region);
        if searcher.next(Some(self.reporter.caller), u64::MAX)? != Outcome::Found {
            return Ok(false);
        }
        self.job.read(searcher, &mut self.reporter.solution);
        super::verify::verify(self.reporter.caller.model, &self.reporter.solution)?;
        for doubt in doubts.iter_mut().filter(|doubt| !doubt.unproved.is_empty()) {
            let seen = if doubt.is_loose { doubt.unproved.clone() } else { Domain::single(searcher.value(doubt.x)) };
            if seen.is_subset(&doubt.unproved) {
                doubt.unproved = doubt.unproved.difference(&seen);
                doubt.proved.extend_from_slice(seen.ranges());
            }
            any_value(&doubt.unproved).into_iter().for_each(|value| searcher.suggest(doubt.x, &value));
        }
        Ok(true)
    }
}
