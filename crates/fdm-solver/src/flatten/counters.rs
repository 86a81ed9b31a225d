//! Automata with counters, as a chain: at each position an arc, and the counters after it (Beldiceanu et al., 2004).

use std::sync::Arc;

use super::{Flattener, Value};
use crate::engine::{Lit, View};
use crate::flat::{Check, Constraint};
use crate::{Automaton, BoolExpr, CounterStep, Counters, Domain, Int, Model, Rows};

impl Flattener {
    pub(super) fn post_counters(
        &mut self,
        model: &Model,
        xs: &[View],
        automaton: &Automaton,
        counters: Counters<View>,
        guard: Lit,
    ) {
        if automaton.start.is_empty() || (automaton.arcs.is_empty() && !xs.is_empty()) {
            return self.clause([!guard]);
        }
        let numbered = automaton.arcs.iter().enumerate();
        let rows: Rows = numbered.map(|(number, arc)| arc.iter().cloned().chain([number.into()]).collect()).collect();
        let mut state = self.witness(automaton.start.iter().collect(), guard);
        let mut values = counters.initial;
        for (&x, step) in xs.iter().zip(counters.steps.iter()) {
            let next = self.witness(automaton.arcs.iter().map(|arc| &arc[2]).collect(), guard);
            let arc = self.witness(Domain::from(0..=rows.len() - 1), guard);
            self.post_table(vec![state, x, next, arc], rows.clone(), guard);
            (state, values) = (next, self.update(model, step, &values, arc, guard));
        }
        self.confine(&[state], &automaton.accept.iter().collect(), guard);
        for (value, last) in values.into_iter().zip(counters.last) {
            let equation = Constraint::Equal(value, last).as_linear().expect("an equality is linear");
            self.post_linear(equation, guard);
        }
    }

    /// The counters after taking an arc.
    fn update(&mut self, model: &Model, step: &CounterStep, before: &[View], arc: View, guard: Lit) -> Vec<View> {
        // The placeholders mean these views only for now, so whatever is built on them is forgotten afterwards.
        let remembered = (self.values.len(), self.truths.len());
        self.values
            .extend(step.before.iter().zip(before).map(|(&name, &view)| (name, Value { view, defined: Lit::TRUE })));
        let mut counter = |counter: usize| {
            let value = self.choose(model, arc, &step.after.iter().map(|values| values[counter]).collect::<Vec<_>>());
            self.clause([!guard, value.defined]);
            value.view
        };
        let after = (0..before.len()).map(&mut counter).collect();
        self.values.truncate(remembered.0);
        self.truths.truncate(remembered.1);
        after
    }

    /// Sets `truth` by evaluating the expression, once its variables are fixed.
    pub(super) fn check_by_evaluation(&mut self, model: &Model, expr: BoolExpr, truth: Lit) {
        self.snapshot.take_if(|snapshot| snapshot.node_count() <= crate::IntExpr::from(expr).index());
        let snapshot = Arc::clone(self.snapshot.get_or_insert_with(|| Arc::new(model.clone())));
        let parts = model.parts_of(expr.into());
        let mut vars: Vec<_> = parts
            .iter()
            .filter(|part| self.values.contains_key(*part))
            .filter_map(|&part| model.as_var(part))
            .collect();
        vars.sort_unstable();
        let over = vars.iter().map(|&var| self.value(model, model.var_expr(var)).view).collect();
        let test = Arc::new(move |values: &[Int]| {
            let value_of = |var| vars.binary_search(&var).map_or(Int::ZERO, |position| values[position].clone());
            snapshot.evaluate(expr.into(), &value_of) == Some(Int::ONE)
        });
        self.push(Constraint::Check(Box::new(Check { truth, over, test })), Lit::TRUE);
    }
}
