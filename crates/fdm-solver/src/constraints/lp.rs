//! A linear program bounds the cost, and removes the values whose reduced cost would lift it too high. A run costs a
//! few pivots of the dual simplex method.
//!
//! The method is inexact, so its multipliers are rounded to integers, and the rows are summed with them exactly. Any
//! multipliers give a valid inequality, which then propagates like any other (Neumaier and Shcherbina, 2004).

use super::Poster;
use crate::engine::{Change, Cost, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::flat::{Column, LinearRelaxation};
use crate::number::Num;
use crate::simplex::Simplex;

/// The work of one run, beyond which the next goes on.
const ALLOWANCE: u64 = 2_000_000;
/// Rounding errors pile up, so the method then starts again from the root's basis.
const MOST_PIVOTS: u64 = 5_000;
const LARGEST_MULTIPLIER: f64 = (1u64 << 34) as f64;

struct LpPropagator {
    relaxation: LinearRelaxation,
    simplex: Simplex,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, relaxation: &LinearRelaxation) {
    poster.engine.store.work += relaxation.rows.len().pow(2) as u64 / 32;
    poster.add(LpPropagator { relaxation: relaxation.clone(), simplex: Simplex::clone(&relaxation.start) });
}

/// A term of the summed inequality, whose column is at the end of its bounds where the term is least.
#[derive(Clone, Copy)]
struct Term {
    coefficient: i128,
    column: Column,
    bounds: (i64, i64),
}

impl Term {
    fn least(&self) -> i128 {
        self.coefficient * i128::from(if self.coefficient > 0 { self.bounds.0 } else { self.bounds.1 })
    }

    /// The view that has to stay low.
    fn rising(&self, x: View) -> View {
        if self.coefficient > 0 { x } else { -x }
    }

    /// How much of its least value is owed to the search.
    fn gain<M: Mode>(&self, why: &Why<'_, M>) -> i128 {
        let steps = match self.column {
            Column::Value(x) => why.low(self.rising(x)) - why.root_low(self.rising(x)),
            Column::Hit(..) if self.coefficient > 0 => self.bounds.0,
            Column::Hit(..) => 1 - self.bounds.1,
        };
        self.coefficient.abs() * i128::from(steps)
    }

    /// Keeps the column within this many steps of its end.
    fn confine<M: Mode>(&self, s: &mut Store<M>, steps: i64, why: impl FnOnce(&mut Why<'_, M>)) -> Change {
        match self.column {
            Column::Value(x) if self.coefficient > 0 => s.lower(x, M::N::of(self.bounds.0 + steps), why),
            Column::Value(x) => s.raise(x, M::N::of(self.bounds.1 - steps), why),
            Column::Hit(x, value) if self.coefficient > 0 => s.remove(x, &M::N::of(value), why),
            Column::Hit(x, value) => s.fix(x, M::N::of(value), why),
        }
    }
}

fn bounds<M: Mode>(s: &Store<M>, column: Column) -> (i64, i64) {
    match column {
        Column::Value(x) => (s.min(x).clamped(), s.max(x).clamped()),
        Column::Hit(x, value) if s.contains(x, &M::N::of(value)) => (s.is_fixed(x).into(), 1),
        Column::Hit(..) => (0, 0),
    }
}

/// Names the terms that keep the least sum within `spare` of what it is. The smallest gains are spared first.
fn why_least<M: Mode>(terms: &[Term], mut spare: i128, why: &mut Why<'_, M>) {
    let mut gains: Vec<_> = terms.iter().map(|term| (term.gain(why), term)).filter(|gain| gain.0 > 0).collect();
    gains.sort_by_key(|gain| gain.0);
    for (gain, term) in gains {
        match term.column {
            _ if gain <= spare => spare -= gain,
            Column::Value(x) => why.min(term.rising(x)),
            Column::Hit(x, _) if term.coefficient > 0 => why.equal(x),
            Column::Hit(x, value) => why.not(x, value),
        }
    }
}

impl LpPropagator {
    /// The sum of the rows: its terms, and how far their least sum is below its bound.
    fn summed<M: Mode>(&self, s: &mut Store<M>) -> (Vec<Term>, i128) {
        let LinearRelaxation { rows, columns, .. } = &self.relaxation;
        let scale = LARGEST_MULTIPLIER / self.simplex.multipliers().fold(0.0, |most, one| one.abs().max(most));
        let mut coefficients = vec![0; columns.len()];
        let mut bound = 0;
        for (row, multiplier) in rows.iter().zip(self.simplex.multipliers()) {
            // The cast makes 0 of what is no number.
            let multiplier = (multiplier * scale).round().clamp(-LARGEST_MULTIPLIER, LARGEST_MULTIPLIER) as i64;
            if multiplier > 0 || (multiplier < 0 && row.is_equation) {
                let times = |number: i64| i128::from(multiplier) * i128::from(number);
                row.terms.iter().for_each(|&(coefficient, column)| coefficients[column] += times(coefficient));
                bound += times(row.bound);
                s.work += row.terms.len() as u64 / 8;
            }
        }
        let terms = coefficients.into_iter().zip(columns).filter(|term| term.0 != 0);
        let terms: Vec<Term> =
            terms.map(|(coefficient, &column)| Term { coefficient, column, bounds: bounds(s, column) }).collect();
        let slack = bound - terms.iter().map(Term::least).sum::<i128>();
        (terms, slack)
    }
}

impl<M: Mode> Propagator<M> for LpPropagator {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        let mut views: Vec<View> = self.relaxation.columns.iter().map(|column| View::of(column.view().var())).collect();
        views.sort_unstable();
        views.dedup();
        views.into_iter().for_each(|x| on(x, wake::DOMAIN));
    }

    fn cost(&self) -> Cost {
        Cost::High
    }

    fn is_redundant(&self) -> bool {
        true
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let LinearRelaxation { columns, start, useful_from, narrows, .. } = &self.relaxation;
        let ceiling = bounds(s, columns[0]).1;
        if ceiling > *useful_from && s.level() > 0 {
            return Ok(Status::Resting);
        } else if self.simplex.pivots > start.pivots + MOST_PIVOTS {
            self.simplex.clone_from(start);
        }
        let before = self.simplex.work;
        columns.iter().enumerate().skip(1).for_each(|(at, &column)| self.simplex.set_bounds(at, bounds(s, column)));
        self.simplex.solve(ceiling as f64 + 0.01, ALLOWANCE);
        s.work += (self.simplex.work - before) / 16 + columns.len() as u64;

        let (terms, slack) = self.summed(s);
        if slack < 0 {
            return Err(s.fail(|why| why_least(&terms, -slack - 1, why)));
        }
        // A bound on the cost at each node would only lengthen the nogoods.
        let may_narrow = |term: &&Term| s.level() == 0 || (*narrows && term.column != columns[0]);
        let is_too_wide = |term: &&Term| term.coefficient.abs() * i128::from(term.bounds.1 - term.bounds.0) > slack;
        let narrowed: Vec<&Term> = terms.iter().filter(is_too_wide).filter(may_narrow).collect();
        if let Some(spare) =
            narrowed.iter().map(|term| term.coefficient.abs() - slack % term.coefficient.abs() - 1).min()
        {
            let reason = s.reason(|why| why_least(&terms, spare, why));
            for term in narrowed {
                term.confine(s, (slack / term.coefficient.abs()) as i64, |why| why.reuse(reason))?;
            }
        }
        Ok(Status::Resting)
    }
}

#[cfg(test)]
super::harness::enrol! {
    sums: Heuristic, |g| {
        let xs = g.many(5, -1..=2);
        let mut sum = || {
            let terms: Vec<_> = xs.iter().map(|&x| (g.random.i64(-4..=9), x)).collect();
            (g.model.linear(terms, 0), g.random.i64(0..12))
        };
        let [(cost, _), (first, most), (second, least)] = [sum(), sum(), sum()];
        let sides = [(first, crate::Relation::Le, most), (second, crate::Relation::Ge, least)];
        let sides = sides.map(|(sum, relation, bound)| g.model.compare(sum, relation, bound));
        g.cost = Some(cost);
        g.model.all(sides)
    };
    charges: Heuristic, |g| {
        let (amount, other) = (g.model.int_var(-5..=130), g.model.int_var(0..=2));
        let steps = [(); 2].map(|()| g.model.compare(amount, crate::Relation::Gt, g.random.i64(-5..130)));
        let parts = [amount, other, steps[0].into(), steps[1].into()];
        let cost = g.model.linear([-1, g.random.i64(-9..9), 40, -25].into_iter().zip(parts), 0);
        g.cost = Some(cost);
        g.model.compare(cost, crate::Relation::Le, g.random.i64(-120..0))
    };
    choices: Heuristic, |g| {
        let (xs, bit) = (g.many(3, 1..=4), g.within(0..=1));
        let mut parts = Vec::new();
        for &x in &xs {
            let mut items: Vec<_> = (0..4).map(|_| g.model.constant(g.random.i64(-3..9))).collect();
            items[g.random.usize(..4)] = [bit, xs[0], items[0]][g.random.usize(..3)];
            let (key, other) = (g.random.i64(1..=4), xs[g.random.usize(..3)]);
            let tests = [crate::Relation::Eq, crate::Relation::Le].map(|relation| g.model.compare(x, relation, key));
            let gap = g.model.sub(x, other);
            let (same, below) = (g.model.compare(x, crate::Relation::Eq, 2), g.model.compare(gap, crate::Relation::Lt, bit));
            parts.extend([g.model.element(x, items), g.model.abs(gap), g.model.max([x, bit]), g.model.mul(bit, x)]);
            parts.extend([tests[0], tests[1], same, below].map(crate::IntExpr::from));
        }
        let weights = [(); 8].map(|()| g.random.i64(-3..=5));
        let cost = g.model.linear(weights.into_iter().cycle().zip(parts), 0);
        let (limit, distinct) = (g.random.i64(0..30), g.global(crate::Global::AllDifferent(xs)));
        let cheap = g.model.compare(cost, crate::Relation::Le, limit);
        g.cost = Some(cost);
        if g.random.bool() { cheap } else { g.model.all([cheap, distinct]) }
    };
}
