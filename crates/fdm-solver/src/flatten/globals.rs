//! Global constraints. Each is posted under a guard; with its ground check, that reifies it.

use std::sync::Arc;

use super::Flattener;
use crate::engine::{Lit, View};
use crate::evaluate::holds;
use crate::flat::{Check, Constraint, Linear};
use crate::{BoolExpr, Domain, Global, Int, IntExpr, Model, Relation, Rows};

impl Flattener {
    pub(super) fn require_global(&mut self, model: &Model, global: &Global, guard: Lit) {
        if guard == Lit::TRUE {
            global.map(|&argument| self.make_defined(model, argument));
        }
        let (flat, defined) = self.arguments(model, global);
        self.where_defined(defined, true, guard);
        self.post_global(model, flat, guard);
    }

    pub(super) fn reify_global(&mut self, model: &Model, expr: BoolExpr, global: &Global) -> Lit {
        let truth = self.fresh_lit();
        if matches!(global, Global::Automaton { counters: Some(_), .. }) {
            self.check_by_evaluation(model, expr, truth);
            self.require_global(model, global, truth);
            return truth;
        }
        let (flat, defined) = self.arguments(model, global);
        let mut over = Vec::new();
        let positions = flat.map(|&x| {
            over.push(x);
            over.len() - 1
        });
        let test = Arc::new(move |values: &[Int]| holds(&positions.map(|&position| values[position].clone())));
        self.push(Constraint::Check(Box::new(Check { truth, over, test })), Lit::TRUE);
        self.post_global(model, flat, truth);
        self.all([defined, truth])
    }

    fn arguments(&mut self, model: &Model, global: &Global) -> (Global<View>, Lit) {
        let mut conditions = Vec::new();
        let flat = global.map(|&argument: &IntExpr| {
            let value = self.value(model, argument);
            conditions.push(value.defined);
            value.view
        });
        (flat, self.all(conditions))
    }

    pub(super) fn post_global(&mut self, model: &Model, global: Global<View>, guard: Lit) {
        let propagated = match global {
            Global::Table(xs, rows) => return self.post_table(xs, rows, guard),
            Global::Cardinality { xs, keys, counts, cost, by_value } => {
                self.confine(&xs, &keys.iter().collect(), guard);
                self.confine(&counts, &Domain::from(0..=xs.len()), guard);
                self.post_occurrences(xs.clone(), keys.iter().cloned().zip(counts.iter().copied()).collect(), guard);
                cost.into_iter().for_each(|(total, matrix)| self.post_cost(&xs, &keys, total, &matrix, guard));
                if by_value || xs.is_empty() || keys.is_empty() {
                    return;
                }
                Global::Cardinality { xs, keys, counts, cost: None, by_value }
            }
            Global::Circuit(next) => {
                let next = self.permutation(&next, guard);
                for (position, &x) in next.iter().enumerate().filter(|_| next.len() > 1) {
                    self.confine(&[x], &Domain::single(position).complement(), guard);
                }
                Global::Circuit(next)
            }
            Global::Subcircuit(next) => Global::Subcircuit(self.permutation(&next, guard)),
            Global::Inverse(f, g) if f.len() != g.len() => return self.clause([!guard]),
            Global::Inverse(f, g) => Global::Inverse(self.positions(&f, guard), self.positions(&g, guard)),
            Global::Serialized { starts, durations } => return self.post_serialized(&starts, &durations, guard),
            Global::Cumulative { starts, durations, demands, limit } => {
                return self.post_cumulative(&starts, &durations, &demands, limit, guard);
            }
            Global::Disjoint2 { xs, widths, ys, heights } => {
                return self.post_disjoint([&xs, &ys], [&widths, &heights], guard);
            }
            Global::Automaton { xs, automaton, counters } => {
                self.confine(&xs, &automaton.arcs.iter().map(|arc| &arc[1]).collect(), guard);
                match counters {
                    Some(counters) => return self.post_counters(model, &xs, &automaton, counters, guard),
                    None if guard == Lit::TRUE && self.post_long_automaton(&xs, &automaton) => return,
                    None => Global::Automaton { xs, automaton, counters: None },
                }
            }
            Global::AllDifferent(_) | Global::AllDistinct(_) | Global::LexLessEq(..) | Global::Connected { .. } => {
                global
            }
        };
        self.post(Constraint::Global(Box::new(propagated)), guard);
    }

    pub(super) fn confine(&mut self, xs: &[View], set: &Domain, guard: Lit) {
        xs.iter().for_each(|&x| self.post(Constraint::Member(x, Box::new(set.clone())), guard));
    }

    /// Values that name positions in a list of their own length, counted from 0.
    fn positions(&mut self, xs: &[View], guard: Lit) -> Vec<View> {
        self.confine(xs, &Domain::from(1..=xs.len()), guard);
        xs.iter().map(|x| x.plus(-1)).collect()
    }

    fn permutation(&mut self, xs: &[View], guard: Lit) -> Vec<View> {
        let positions = self.positions(xs, guard);
        self.post(Constraint::Global(Box::new(Global::AllDistinct(positions.clone()))), guard);
        positions
    }

    pub(super) fn post_table(&mut self, xs: Vec<View>, rows: Rows, guard: Lit) {
        if rows.is_empty() {
            return self.clause([!guard]);
        }
        for (column, &x) in xs.iter().enumerate() {
            self.confine(&[x], &rows.iter().map(|row| &row[column]).collect(), guard);
        }
        if xs.len() > 1 {
            self.post(Constraint::Global(Box::new(Global::Table(xs, rows))), guard);
        }
    }

    /// `total` is the sum of what each item costs under its key.
    fn post_cost(&mut self, xs: &[View], keys: &[Int], total: View, matrix: &Rows, guard: Lit) {
        let mut terms = vec![(Int::ONE, -total)];
        for (&x, costs) in xs.iter().zip(matrix.iter()).filter(|_| !keys.is_empty()) {
            let cost = self.witness(costs.iter().collect(), guard);
            self.post_table(
                vec![x, cost],
                keys.iter().zip(costs).map(|(key, cost)| vec![key.clone(), cost.clone()]).collect(),
                guard,
            );
            terms.push((Int::ONE, cost));
        }
        self.post_linear(Linear { terms, relation: Relation::Eq, bound: Int::ZERO }, guard);
    }
}
