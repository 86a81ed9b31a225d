//! Sums of `x == key`, which become one counting constraint for each list of `x`s.

use std::borrow::Cow;

use super::{Flattener, Memo};
use crate::engine::{Lit, View};
use crate::flat::{Constraint, Linear, Occurrences};
use crate::{Domain, Int, IntExpr, Model, Node, Relation, Term};

/// Fewer equalities than this are cheaper as they stand.
const FEWEST: usize = 3;

fn as_equality(model: &Model, expr: IntExpr) -> Option<(IntExpr, &Int)> {
    let Node::Linear(terms, Relation::Eq, key) = model.node(expr) else { return None };
    let [(coefficient, x)] = &**terms else { return None };
    (*coefficient == 1 && !model.is_partial(*x)).then_some((*x, key))
}

impl Flattener {
    /// Splits terms into counts, flattened, and the rest.
    pub(super) fn gather_counts<'t>(
        &mut self,
        model: &Model,
        terms: &'t [Term],
    ) -> (Vec<(Int, View)>, Cow<'t, [Term]>) {
        let mut counts = Vec::with_capacity(terms.len() + 1);
        if terms.len() < FEWEST {
            return (counts, terms.into());
        }
        let mut groups = Memo::<(&Int, &Int), Vec<IntExpr>>::default();
        for (coefficient, expr) in terms {
            if let Some((x, key)) = as_equality(model, *expr) {
                groups.entry((coefficient, key)).or_default().push(x);
            }
        }
        groups.retain(|_, xs| xs.len() >= FEWEST);
        if groups.is_empty() {
            return (counts, terms.into());
        }
        for (&(coefficient, key), xs) in &mut groups {
            xs.sort_unstable();
            let (xs, _) = self.views(model, xs);
            let known = self.counted.get(&xs).and_then(|counts| counts.get(key)).copied();
            let count = known.unwrap_or_else(|| self.fresh(Domain::from(0..=xs.len())));
            self.counted.entry(xs).or_default().insert(key.clone(), count);
            counts.push((coefficient.clone(), count));
        }
        let is_counted =
            |term: &Term| as_equality(model, term.1).is_some_and(|(_, key)| groups.contains_key(&(&term.0, key)));
        (counts, terms.iter().filter(|term| !is_counted(term)).cloned().collect())
    }

    pub(super) fn post_counts(&mut self) {
        for (xs, counts) in std::mem::take(&mut self.counted) {
            self.post_occurrences(xs, counts.into_iter().collect(), Lit::TRUE);
        }
    }

    /// Adds what follows for the sum of the counts, and for the sum of the `x`s if each has to be a key.
    pub(super) fn post_occurrences(&mut self, xs: Vec<View>, counts: Vec<(Int, View)>, guard: Lit) {
        let is_closed = self.union(&xs).is_subset(&counts.iter().map(|count| &count.0).collect());
        let terms = counts.iter().map(|count| (Int::ONE, count.1)).collect();
        let relation = if is_closed { Relation::Eq } else { Relation::Le };
        self.post_linear(Linear { terms, relation, bound: xs.len().into() }, guard);
        if is_closed && counts.iter().any(|count| self.fixed(count.1).is_none()) {
            let terms = counts.iter().cloned().chain(xs.iter().map(|&x| (Int::ONE, -x))).collect();
            self.post_linear(Linear { terms, relation, bound: Int::ZERO }, guard);
        }
        self.post(Constraint::Occurrences(Box::new(Occurrences { xs, counts })), guard);
    }
}
