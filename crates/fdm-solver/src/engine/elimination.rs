//! Fourier-Motzkin elimination over the integers, within a budget. It only ever derives what truly follows.
//!
//! Each derived row is divided by the common factor of its coefficients and its bound rounded down, as in Pugh's Omega
//! test (1991), so that `x == 2y, x == 2z + 1` is refuted too.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Change, Mode, Store, View};
use crate::Int;
use crate::number::Num;

/// Coefficients by variable, in rising order.
type Terms = Vec<(usize, Int)>;

/// The sum of the terms is at most the bound.
struct Row {
    terms: Terms,
    bound: Int,
    support: Support,
    is_live: bool,
}

enum Support {
    /// The present lower bounds of these views.
    Bounds(Vec<View>),
    Rows(usize, usize),
}

/// Terms, their bound, and premises.
type Given = (Vec<(Int, View)>, Int, Vec<View>);

/// Linear inequalities that hold at present.
#[derive(Default)]
pub(crate) struct Inequalities {
    given: Vec<Given>,
    pub(super) guard: Option<View>,
}

impl Inequalities {
    /// The sum of the terms is at most `bound`, given the present lower bounds of the `premises`.
    pub(crate) fn add(&mut self, terms: impl IntoIterator<Item = (Int, View)>, bound: Int, premises: &[View]) {
        self.given.push((terms.into_iter().collect(), bound, premises.iter().copied().chain(self.guard).collect()));
    }

    /// `x <= y`, given the present lower bounds of the `premises`.
    pub(crate) fn at_most(&mut self, x: View, y: View, premises: &[View]) {
        self.add([(Int::ONE, x), (Int::ONE, -y)], Int::ZERO, premises);
    }

    /// Puts bounds in place of the variables that are not `kept`, eliminates the others, and applies what follows.
    pub(super) fn eliminate<M: Mode>(
        self,
        store: &mut Store<M>,
        kept: impl Fn(&Store<M>, usize) -> bool,
        work: u64,
    ) -> Change {
        let mut system = System { work_left: work as i64, ..System::default() };
        for (terms, mut bound, mut premises) in self.given {
            let mut merged = BTreeMap::<usize, Int>::new();
            for (coefficient, x) in terms {
                bound = bound - &coefficient * x.offset;
                let sum = merged.entry(x.var()).or_default();
                *sum = if x.is_negated() { &*sum - coefficient } else { &*sum + coefficient };
            }
            let mut terms = Terms::new();
            for (var, coefficient) in merged.into_iter().filter(|term| !term.1.is_zero()) {
                let x = oriented(var, &coefficient);
                if store.min(x).is_finite() && (store.is_fixed(x) || !kept(store, var)) {
                    bound = bound - coefficient.abs() * store.min(x).to_int();
                    premises.push(x);
                } else {
                    terms.push((var, coefficient));
                }
            }
            system.insert(store, terms, bound, Support::Bounds(premises))?;
        }
        system.run(store)
    }
}

/// The view whose lower bound gives the term its least value.
fn oriented(var: usize, coefficient: &Int) -> View {
    if coefficient.signum() < 0 { -View::of(var) } else { View::of(var) }
}

#[derive(Default)]
struct System {
    rows: Vec<Row>,
    tightest: FxHashMap<Terms, usize>,
    rows_of: BTreeMap<usize, Vec<usize>>,
    work_left: i64,
}

impl System {
    /// Eliminates the variables that add the fewest rows first.
    fn run<M: Mode>(&mut self, store: &mut Store<M>) -> Change {
        for most_added in [0, 0, 2, 8, 32, 256, 4096] {
            for var in self.rows_of.keys().copied().collect::<Vec<_>>() {
                let live = self.rows_of[&var].iter().copied().filter(|&row| self.rows[row].is_live);
                let (rising, falling): (Vec<_>, Vec<_>) =
                    live.partition(|&row| self.coefficient(row, var).signum() > 0);
                if self.work_left < 0 {
                    return Ok(());
                } else if rising.len() * falling.len() <= rising.len() + falling.len() + most_added {
                    self.eliminate(store, var, [rising, falling])?;
                }
            }
        }
        Ok(())
    }

    fn coefficient(&self, row: usize, var: usize) -> &Int {
        let terms = &self.rows[row].terms;
        &terms[terms.partition_point(|term| term.0 < var)].1
    }

    fn eliminate<M: Mode>(&mut self, store: &mut Store<M>, var: usize, mut sides: [Vec<usize>; 2]) -> Change {
        self.rows_of.remove(&var);
        sides.iter().flatten().for_each(|&row| self.rows[row].is_live = false);
        for (side, sign) in sides.iter_mut().zip([1, -1]) {
            let x = oriented(var, &Int::from(-sign));
            if store.min(x).is_finite() {
                side.push(self.rows.len());
                let (terms, bound) = (vec![(var, sign.into())], -store.min(x).to_int());
                self.rows.push(Row { terms, bound, support: Support::Bounds(vec![x]), is_live: false });
            }
        }
        for &first in &sides[0] {
            for &second in &sides[1] {
                let factors = [self.coefficient(second, var).abs(), self.coefficient(first, var).abs()];
                let (mut sum, mut bound) = (BTreeMap::<usize, Int>::new(), Int::ZERO);
                for (row, factor) in [&self.rows[first], &self.rows[second]].into_iter().zip(&factors) {
                    bound = bound + &row.bound * factor;
                    for (var, coefficient) in &row.terms {
                        let total = sum.entry(*var).or_default();
                        *total = &*total + coefficient * factor;
                    }
                }
                self.work_left -= sum.len() as i64 * (1 + (factors[0].bits() + bound.bits()) as i64 / 64);
                let terms = sum.into_iter().filter(|term| !term.1.is_zero()).collect();
                self.insert(store, terms, bound, Support::Rows(first, second))?;
            }
        }
        Ok(())
    }

    /// A row of one variable or none is applied at once.
    fn insert<M: Mode>(&mut self, store: &mut Store<M>, mut terms: Terms, bound: Int, support: Support) -> Change {
        let factor = terms.iter().fold(Int::ZERO, |common, term| common.gcd(&term.1)).max(Int::ONE);
        let reduce = |value: &Int| value.div_floor(&factor).expect("the factor is positive");
        terms.iter_mut().for_each(|term| term.1 = reduce(&term.1));
        let (bound, id) = (reduce(&bound), self.rows.len());
        if terms.len() < 2 {
            let x = terms.first().map_or(View::ZERO, |(var, coefficient)| oriented(*var, coefficient));
            return store
                .lower(x, M::N::from_int(&bound), |why| self.premises(&support).into_iter().for_each(|x| why.min(x)));
        }
        if let Some(&rival) = self.tightest.get(&terms) {
            if self.rows[rival].bound <= bound {
                return Ok(());
            }
            self.rows[rival].is_live = false;
        }
        self.tightest.insert(terms.clone(), id);
        terms.iter().for_each(|term| self.rows_of.entry(term.0).or_default().push(id));
        self.rows.push(Row { terms, bound, support, is_live: true });
        Ok(())
    }

    fn premises(&self, support: &Support) -> Vec<View> {
        let mut premises = Vec::new();
        let mut seen = vec![false; self.rows.len()];
        let mut pending = vec![support];
        while let Some(support) = pending.pop() {
            match support {
                Support::Bounds(views) => premises.extend(views),
                Support::Rows(first, second) => {
                    let fresh = [*first, *second].into_iter().filter(|&row| !std::mem::replace(&mut seen[row], true));
                    pending.extend(fresh.map(|row| &self.rows[row].support));
                }
            }
        }
        premises
    }
}
