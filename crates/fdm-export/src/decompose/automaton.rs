//! `automaton` and `regular`.

use std::collections::BTreeMap;

use fdm_analysis::codes;
use fdm_solver::{Automaton, BoolExpr, Counters, Domain, Global, Int, IntExpr, Model, Relation, Rows};
use fdm_syntax::Diagnostic;
use rustc_hash::FxHashSet;

use super::{Decomposer, look_up};
use crate::{Outcome, graph};

/// The most states with distinct counters, over all positions, that a definition follows.
const MOST_CONFIGURATIONS: usize = 100_000;

/// Whether no word has two paths.
fn is_deterministic(automaton: &Automaton) -> bool {
    let mut seen = FxHashSet::default();
    automaton.start.len() == 1 && automaton.arcs.iter().all(|[from, symbol, _]| seen.insert((from, symbol)))
}

/// Whether variables for the path are the best form at top level. Where a word has several paths they are like locals.
pub(super) fn suits_a_path(automaton: &Automaton, counters: Option<&Counters>) -> bool {
    !automaton.arcs.is_empty() && !automaton.start.is_empty() && (counters.is_some() || is_deterministic(automaton))
}

impl Decomposer<'_, '_> {
    pub(super) fn post_path(
        &mut self,
        xs: &[IntExpr],
        automaton: &Automaton,
        counters: Option<&Counters>,
    ) -> Outcome<()> {
        let row =
            |(number, arc): (usize, &[Int; 3])| arc.iter().cloned().chain(counters.map(|_| number.into())).collect();
        let rows: Rows = (1..).zip(&automaton.arcs).map(row).collect();
        let targets = Domain::from_iter(automaton.arcs.iter().map(|arc| &arc[2]));
        let mut state = self.flat.helper("state", Domain::from_iter(&automaton.start));
        let mut arcs = Vec::new();
        for &x in xs {
            let from = std::mem::replace(&mut state, self.flat.helper("state", targets.clone()));
            let arc = counters.map(|_| self.flat.helper("arc", 1..=rows.len()));
            self.post(Global::Table([from, x, state].into_iter().chain(arc).collect(), rows.clone()))?;
            arcs.extend(arc);
        }
        let mut all = vec![self.flat.model.member(state, Domain::from_iter(&automaton.accept))];
        all.extend(counters.into_iter().flat_map(|counters| count_along(self.flat.model, &arcs, counters)));
        self.require(all);
        Ok(())
    }

    pub(super) fn accepts(
        &mut self,
        xs: &[IntExpr],
        automaton: &Automaton,
        counters: Option<&Counters>,
    ) -> Outcome<BoolExpr> {
        match counters {
            Some(counters) if is_deterministic(automaton) => Ok(only_path(self.flat.model, xs, automaton, counters)),
            _ => self.some_path(xs, automaton, counters),
        }
    }

    /// Follows every path at once: for each state and each form of the counters, whether the symbols so far lead there.
    fn some_path(&mut self, xs: &[IntExpr], automaton: &Automaton, counters: Option<&Counters>) -> Outcome<BoolExpr> {
        let model = &mut *self.flat.model;
        let mut leaving = BTreeMap::<&Int, Vec<usize>>::new();
        automaton.arcs.iter().enumerate().for_each(|(number, arc)| leaving.entry(&arc[0]).or_default().push(number));
        let initial = counters.map_or_else(Vec::new, |counters| counters.initial.clone());
        let mut reached: Vec<_> =
            automaton.start.iter().map(|state| ((state, initial.clone()), BoolExpr::TRUE)).collect();
        let mut configurations = 0;
        for (position, &x) in xs.iter().enumerate() {
            self.flat.budget.check()?;
            let mut ways = BTreeMap::<_, Vec<BoolExpr>>::new();
            for ((state, before), is_here) in reached {
                for &arc in leaving.get(state).into_iter().flatten() {
                    let [_, symbol, to] = &automaton.arcs[arc];
                    let step = counters.map(|counters| &counters.steps[position]);
                    let after = step.map(|step| graph::substitute(model, &step.after[arc], &step.before, &before));
                    let after = after.unwrap_or_default();
                    let mut needs = vec![is_here, model.compare(x, Relation::Eq, symbol)];
                    needs.extend(after.iter().map(|&counter| model.defined(counter)));
                    let way = model.all(needs);
                    if way != BoolExpr::FALSE {
                        ways.entry((to, after)).or_default().push(way);
                    }
                }
            }
            configurations += ways.len();
            if counters.is_some() && configurations > MOST_CONFIGURATIONS {
                let message =
                    "this nondeterministic `automaton` with counters has too many paths to be written as a value";
                let error = Diagnostic::new(codes::INEXPRESSIBLE, self.span, message)
                    .with_label(format!("its counters take more forms than the limit of {MOST_CONFIGURATIONS}"))
                    .with_help("make it deterministic, or state it as a constraint of its own, outside any condition");
                return Err(error.into());
            }
            reached = ways.into_iter().map(|(configuration, ways)| (configuration, model.any(ways))).collect();
        }
        let accepting = Domain::from_iter(&automaton.accept);
        let mut endings = Vec::new();
        for ((_, values), is_here) in reached.into_iter().filter(|((state, _), _)| accepting.contains(state)) {
            let mut needs = counters.map_or_else(Vec::new, |counters| equal(model, &values, &counters.last));
            needs.push(is_here);
            endings.push(model.all(needs));
        }
        Ok(model.any(endings))
    }
}

/// Computes the arcs of a deterministic automaton. Where none fits, the arc is 0, and what it looks up is undefined.
fn only_path(model: &mut Model, xs: &[IntExpr], automaton: &Automaton, counters: &Counters) -> BoolExpr {
    let mut state = model.constant(&automaton.start[0]);
    let mut arcs = Vec::new();
    for &x in xs {
        let numbered = |(number, [from, symbol, _]): (usize, &[Int; 3])| {
            let fits = [model.compare(state, Relation::Eq, from), model.compare(x, Relation::Eq, symbol)];
            (number, IntExpr::from(model.all(fits)))
        };
        let terms: Vec<_> = (1..).zip(&automaton.arcs).map(numbered).collect();
        let arc = model.linear(terms, 0);
        state = look_up(model, arc, automaton.arcs.iter().map(|arc| &arc[2]));
        arcs.push(arc);
    }
    let mut all = count_along(model, &arcs, counters);
    all.push(model.member(state, Domain::from_iter(&automaton.accept)));
    model.all(all)
}

/// The counters are defined at each step of these arcs, numbered from 1, and end as they should.
fn count_along(model: &mut Model, arcs: &[IntExpr], counters: &Counters) -> Vec<BoolExpr> {
    let mut values = counters.initial.clone();
    let mut all = Vec::new();
    for (&arc, step) in arcs.iter().zip(counters.steps.iter()) {
        let updates = graph::substitute(model, &step.after.concat(), &step.before, &values);
        let width = values.len();
        values = (0..width).map(|at| model.element(arc, updates.iter().skip(at).step_by(width).copied())).collect();
        all.extend(values.iter().map(|&value| model.defined(value)));
    }
    all.extend(equal(model, &values, &counters.last));
    all
}

fn equal(model: &mut Model, xs: &[IntExpr], ys: &[IntExpr]) -> Vec<BoolExpr> {
    xs.iter().zip(ys).map(|(&x, &y)| model.compare(x, Relation::Eq, y)).collect()
}
