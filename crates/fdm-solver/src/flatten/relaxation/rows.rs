//! Linear rows that follow from flat constraints. A variable that chooses among few values gets a column for each.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::sum::Sum;
use crate::engine::{Lit, View};
use crate::flat::{Column, Constraint, Linear, Posted};
use crate::flatten::Flattener;
use crate::{Global, Int, Relation};

const MOST_VALUES: usize = 128;
/// Keeps the exact sum of the rows within 128 bits.
const LARGEST_COEFFICIENT: u128 = 1 << 31;
const MOST_GATHERED_TERMS: usize = 200_000;

/// `sum(terms) <= bound`, or `== bound`, with each column once.
pub(super) struct Statement {
    pub(super) terms: Vec<(i64, Column)>,
    pub(super) bound: i64,
    pub(super) is_equation: bool,
}

pub(super) struct Rows<'a> {
    flattener: &'a Flattener,
    /// Variables that only say which values another has, in the columns of that one.
    synonyms: FxHashMap<usize, Sum>,
    pub(super) statements: Vec<Statement>,
    gathered: usize,
}

impl<'a> Rows<'a> {
    /// The model must be narrow. `cost` keeps a column of its own.
    pub(super) fn of(flattener: &'a Flattener, cost: usize) -> Self {
        let mut rows = Rows { flattener, synonyms: FxHashMap::default(), statements: Vec::new(), gathered: 0 };
        let constraints = || flattener.flat.constraints.iter();
        for posted in constraints() {
            if let Constraint::Flag(lit, x, value) = &posted.constraint
                && let Some(hit) = value.to_i64().and_then(|value| rows.hit(*x, value))
            {
                rows.name(*lit, hit, cost);
            }
        }
        for (&lit, &bit) in &flattener.indicators {
            if let Some(truth) = rows.truth(flattener.resolve_lit(lit)) {
                rows.name(flattener.resolve_lit(bit.at_least(1)), truth, cost);
            }
        }
        for posted in constraints() {
            if rows.gathered < MOST_GATHERED_TERMS {
                rows.linearise(posted);
            }
        }
        let chosen = rows.variables(|column| matches!(column, Column::Hit(..)));
        for posted in constraints().filter(|posted| posted.guard == Lit::TRUE) {
            if let Constraint::Global(global) = &posted.constraint
                && let Global::AllDifferent(xs) | Global::AllDistinct(xs) = &**global
            {
                rows.take_values_once(&Vec::from_iter(xs.iter().copied().filter(|x| chosen.contains(&x.var()))));
            }
        }
        let measured = rows.variables(|column| matches!(column, Column::Value(_)));
        chosen.into_iter().for_each(|var| rows.choose_one(View::of(var), measured.contains(&var) || var == cost));
        rows
    }

    pub(super) fn bounds(&self, column: Column) -> (i64, i64) {
        let Column::Value(x) = column else { return (0, 1) };
        let domain = self.flattener.flat.domain(x);
        domain.min().to_i64().zip(domain.max().to_i64()).expect("the model is narrow")
    }

    fn variables(&self, is_wanted: impl Fn(&Column) -> bool) -> BTreeSet<usize> {
        let columns = self.statements.iter().flat_map(|statement| &statement.terms).map(|term| term.1);
        columns.filter(is_wanted).map(|column| column.view().var()).collect()
    }

    /// Lets a truth stand for the variable of a literal, if that has just the two values on either side of it.
    fn name(&mut self, lit: Lit, truth: Sum, cost: usize) {
        if lit.var() != cost && self.bounds(Column::Value(lit.view())) == (lit.value() - 1, lit.value()) {
            let signed = Sum::constant(lit.value() - 1).plus(1, &truth);
            self.synonyms.insert(lit.var(), Sum::default().plus(if lit.view().is_negated() { -1 } else { 1 }, &signed));
        }
    }

    fn values(&self, x: View) -> Option<Vec<i64>> {
        let domain = Some(self.flattener.flat.domain(x)).filter(|domain| domain.count() <= MOST_VALUES)?;
        domain.values().map(|value| value.to_i64()).collect()
    }

    fn value(&self, x: View) -> Sum {
        let var = match self.bounds(Column::Value(View::of(x.var()))) {
            (low, high) if low == high => Sum::constant(low),
            _ => self.synonyms.get(&x.var()).cloned().unwrap_or_else(|| Sum::of(Column::Value(View::of(x.var())))),
        };
        Sum::constant(x.offset).plus(if x.is_negated() { -1 } else { 1 }, &var)
    }

    /// `x == value`, as 0 or 1.
    fn hit(&self, x: View, value: i64) -> Option<Sum> {
        let domain = self.flattener.flat.domain(x);
        match self.bounds(Column::Value(x)) {
            _ if !domain.contains(&value.into()) => Some(Sum::constant(0)),
            (low, high) if low == high => Some(Sum::constant(1)),
            (low, high) if low + 1 == high && value == high => Some(Sum::constant(-low).plus(1, &self.value(x))),
            (low, high) if low + 1 == high => Some(Sum::constant(high).plus(-1, &self.value(x))),
            _ => {
                let own = (value - x.offset()) * if x.is_negated() { -1 } else { 1 };
                (domain.count() <= MOST_VALUES).then(|| Sum::of(Column::Hit(View::of(x.var()), own)))
            }
        }
    }

    /// A literal as 0 or 1. It and its negation use the same columns, so that they cancel.
    fn truth(&self, lit: Lit) -> Option<Sum> {
        let (x, values) = (lit.view(), self.values(lit.view())?);
        let (outside, inside) = values.split_at(values.partition_point(|&value| value < lit.value()));
        let is_inside = (inside.len(), x.is_negated()) < (outside.len(), !x.is_negated());
        let (start, factor, values) = if is_inside { (0, 1, inside) } else { (1, -1, outside) };
        values.iter().try_fold(Sum::constant(start), |sum, &value| Some(sum.plus(factor, &self.hit(x, value)?)))
    }

    fn most(&self, sum: &Sum) -> i128 {
        let most = |&(coefficient, column): &(i128, Column)| {
            let (low, high) = self.bounds(column);
            coefficient * i128::from(if coefficient > 0 { high } else { low })
        };
        sum.constant + sum.terms.iter().map(most).sum::<i128>()
    }

    /// `sum <= 0`, or `sum == 0`. What says nothing is left out, and so is what is too large.
    fn state(&mut self, sum: Sum, is_equation: bool) {
        self.gathered += sum.terms.len();
        let sum = sum.collected();
        if !sum.terms.is_empty()
            && sum.terms.iter().all(|term| term.0.unsigned_abs() <= LARGEST_COEFFICIENT)
            && (is_equation || self.most(&sum) > 0)
            && let Ok(bound) = i64::try_from(-sum.constant)
        {
            let terms = sum.terms.into_iter().map(|(coefficient, column)| (coefficient as i64, column)).collect();
            self.statements.push(Statement { terms, bound, is_equation });
        }
    }

    /// The same, where `condition` is 1. Where that is less, the sum may reach its greatest value.
    fn state_if(&mut self, condition: &Sum, sum: Sum, is_equation: bool) {
        if condition.terms.is_empty() && condition.constant == 1 {
            return self.state(sum, is_equation);
        }
        for sign in [1, -1].into_iter().take(1 + usize::from(is_equation)) {
            let sum = Sum::default().plus(sign, &sum).collected();
            let most = self.most(&sum);
            if most > 0 {
                self.state(sum.plus(most, condition).plus(-most, &Sum::constant(1)), false);
            }
        }
    }

    fn difference(&self, x: View, y: View) -> Sum {
        self.value(x).plus(-1, &self.value(y))
    }

    /// `None` if the constraint has no rows, or no more.
    fn linearise(&mut self, Posted { constraint, guard, .. }: &Posted) -> Option<()> {
        if let Constraint::Differ(..) | Constraint::Global(_) = constraint {
            return None;
        }
        let condition = self.truth(*guard)?;
        match constraint {
            Constraint::Clause(lits) => self.clause(condition, lits),
            Constraint::Max(xs, z) => xs.iter().for_each(|&x| self.state_if(&condition, self.difference(x, *z), false)),
            Constraint::Abs(x, z) => {
                [*x, -*x].into_iter().for_each(|x| self.state_if(&condition, self.difference(x, *z), false));
            }
            Constraint::Element(index, items, z) if *guard == Lit::TRUE => self.element(*index, items, *z)?,
            Constraint::Occurrences(occurrences) => {
                for (key, count) in &occurrences.counts {
                    let (key, start) = (key.to_i64()?, self.value(-*count));
                    let sum = occurrences.xs.iter().try_fold(start, |sum, &x| Some(sum.plus(1, &self.hit(x, key)?)))?;
                    self.state_if(&condition, sum, true);
                }
            }
            _ => {
                let Linear { terms, relation, bound } =
                    constraint.as_linear().filter(|it| it.relation != Relation::Ne)?;
                let add = |sum: Sum, (factor, x): &(Int, View)| Some(sum.plus(factor.to_i64()?, &self.value(*x)));
                let sum = terms.iter().try_fold(Sum::constant(-i128::from(bound.to_i64()?)), add)?;
                self.state_if(&condition, sum, relation == Relation::Eq);
            }
        }
        Some(())
    }

    /// One literal may bound a wide variable, which has no column for each value.
    fn clause(&mut self, mut lack: Sum, lits: &[Lit]) {
        let mut wide = Vec::new();
        for &lit in lits {
            match self.truth(lit) {
                Some(truth) => lack = lack.plus(-1, &truth),
                None => wide.push(lit),
            }
        }
        match wide[..] {
            [] => self.state(lack, false),
            [lit] => self.state_if(&lack, Sum::constant(lit.value()).plus(-1, &self.value(lit.view())), false),
            _ => {}
        }
    }

    /// The result lies between the sums of the chosen items' least and greatest values, and equals a chosen item.
    fn element(&mut self, index: View, items: &[View], z: View) -> Option<()> {
        let choice = |at: i64| Some((self.hit(index, at)?, *items.get(usize::try_from(at).ok()?)?));
        let choices: Vec<(Sum, View)> = self.values(index)?.into_iter().map(choice).collect::<Option<_>>()?;
        let mut below = self.value(-z);
        let mut above = self.value(z);
        let mut is_constant = true;
        for (hit, item) in choices {
            let (low, high) = self.bounds(Column::Value(item));
            (below, above) = (below.plus(low, &hit), above.plus(-high, &hit));
            if low < high {
                is_constant = false;
                self.state_if(&hit, self.difference(item, z), true);
            }
        }
        self.state(below, is_constant);
        if !is_constant {
            self.state(above, false);
        }
        Some(())
    }

    fn take_values_once(&mut self, xs: &[View]) {
        for value in xs.iter().filter_map(|&x| self.values(x)).flatten().collect::<BTreeSet<i64>>() {
            let hits = xs.iter().filter_map(|&x| self.hit(x, value));
            self.state(hits.fold(Sum::constant(-1), |sum, hit| sum.plus(1, &hit)), false);
        }
    }

    /// Ties the columns of a variable's values to each other, and to its own column if it has one.
    fn choose_one(&mut self, x: View, is_measured: bool) {
        let values = self.values(x).unwrap_or_default();
        let hits = |start: Sum, weight: fn(i64) -> i64| {
            values.iter().fold(start, |sum, &value| sum.plus(weight(value), &Sum::of(Column::Hit(x, value))))
        };
        self.state(hits(Sum::constant(-1), |_| 1), true);
        if is_measured {
            self.state(hits(self.value(-x), |value| value), true);
        }
    }
}
