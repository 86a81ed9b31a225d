//! The linear program for a cost: the rows that are nearest to it, if they bound it better than propagation does.

mod rows;
mod sum;

use std::collections::VecDeque;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::rows::{Rows, Statement};
use super::Flattener;
use crate::engine::{Lit, View};
use crate::flat::{Column, Constraint, LinearRelaxation, Width};
use crate::simplex::{Row, Simplex};

/// The inverse of the basis is dense, so it takes 8 MB at this size.
const MOST_ROWS: usize = 1_000;
const MOST_TERMS: usize = 50_000;
const MOST_CONSTRAINTS: usize = 50_000;
const ROOT_ALLOWANCE: u64 = 100_000_000;
/// The program runs in search once it closes this share of the gap from propagation's bound to the best solution.
const USEFUL_SHARE: f64 = 0.6;

impl Flattener {
    /// Call this last, on a model with no pending calls.
    pub(crate) fn bound_cost(&mut self, cost: View, narrows: bool) {
        let constraints = || self.flat.constraints.iter().map(|posted| &posted.constraint);
        // Precedences alone gain nothing, and a tour or an assignment has a better bound of its own.
        if constraints().len() <= MOST_CONSTRAINTS
            && constraints().any(|constraint| matches!(constraint, Constraint::Linear(_)))
            && !constraints().any(|constraint| matches!(constraint, Constraint::Costs(_)))
            && let Some(relaxation) = self.relaxation(cost).filter(|relaxation| relaxation.useful_from > i64::MIN)
        {
            self.post_relaxation(LinearRelaxation { narrows, ..relaxation });
        }
    }

    pub(crate) fn post_relaxation(&mut self, relaxation: LinearRelaxation) {
        self.push(Constraint::LinearRelaxation(Box::new(relaxation)), Lit::TRUE);
        self.settled.1 = self.flat.constraints.len();
    }

    pub(crate) fn relaxation(&self, cost: View) -> Option<LinearRelaxation> {
        if self.flat.width() != Width::Narrow || self.flat.value(cost).is_some() {
            return None;
        }
        let rows = Rows::of(self, cost.var());
        let (mut columns, mut selected) = nearest(&rows.statements, Column::Value(View::of(cost.var())));
        if cost.is_negated() {
            columns[0] = Column::Value(View::signed(cost.signed));
            selected.iter_mut().flat_map(|row| &mut row.terms).filter(|term| term.1 == 0).for_each(|term| term.0 *= -1);
        }
        if selected.is_empty() {
            return None;
        }
        let bounds: Vec<(i64, i64)> = columns.iter().map(|&column| rows.bounds(column)).collect();
        let floor = bounds[0].0 as f64;
        let mut start = Simplex::new(&selected, &bounds);
        start.solve(bounds[0].1 as f64, ROOT_ALLOWANCE);
        let gain = start.objective() - floor;
        let useful_from = if gain > 0.01 { (floor + gain.ceil() / USEFUL_SHARE) as i64 } else { i64::MIN };
        Some(LinearRelaxation { columns, rows: selected.into(), start: Arc::new(start), useful_from, narrows: true })
    }
}

/// Numbers the columns from the cost outwards, and takes the rows that it meets while there is room.
fn nearest(statements: &[Statement], cost: Column) -> (Vec<Column>, Vec<Row>) {
    let mut users = FxHashMap::<Column, Vec<usize>>::default();
    for (position, statement) in statements.iter().enumerate() {
        statement.terms.iter().for_each(|term| users.entry(term.1).or_default().push(position));
    }
    let mut columns = IndexSet::<Column, FxBuildHasher>::from_iter([cost]);
    let mut queue = VecDeque::from(users.remove(&cost).unwrap_or_default());
    let mut rows = Vec::new();
    let mut is_seen = vec![false; statements.len()];
    let mut room = MOST_TERMS;
    while let Some(position) = queue.pop_front().filter(|_| rows.len() < MOST_ROWS) {
        let Statement { terms, bound, is_equation } = &statements[position];
        if std::mem::replace(&mut is_seen[position], true) || terms.len() > room {
            continue;
        }
        room -= terms.len();
        queue.extend(terms.iter().filter_map(|term| users.remove(&term.1)).flatten());
        let terms = terms.iter().map(|&(coefficient, column)| (coefficient, columns.insert_full(column).0)).collect();
        rows.push(Row { terms, bound: *bound, is_equation: *is_equation });
    }
    (columns.into_iter().collect(), rows)
}
