//! A lower bound on the cost of giving variables distinct values, and the removal of values whose reduced cost would
//! lift it past the budget (Focacci et al., 1999). The Hungarian method goes on from its last result, at O(n^2) for each
//! variable that has to change.
//!
//! Each variable and each value has a *price*, and no choice that is left costs less than its two prices. So the prices
//! sum to a bound, and its reason is the missing choices that do cost less.

use std::sync::Arc;

use super::Poster;
use crate::engine::{Cost, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::flat::Costs;
use crate::number::Num;

const ABSENT: i64 = 1 << 61;
const NOBODY: usize = usize::MAX;

/// Spare values go to made-up variables at no cost, so that the matrix is square.
struct Assignment {
    xs: Vec<View>,
    weights: Arc<[Vec<i64>]>,
    budget: View,
    /// Row by row, the cost of each choice that is left.
    costs: Vec<i64>,
    row_prices: Vec<i64>,
    value_prices: Vec<i64>,
    owners: Vec<usize>,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, Costs { xs, weights, budget, .. }: &Costs) {
    let width = weights[0].len();
    let costs = vec![0; width * width];
    let prices = vec![0; width];
    let owners = vec![NOBODY; width];
    let xs = xs.clone();
    let weights = Arc::clone(weights);
    let budget = *budget;
    poster.add(Assignment { xs, weights, budget, costs, row_prices: prices.clone(), value_prices: prices, owners });
}

impl Assignment {
    fn reduced(&self, row: usize, value: usize, cost: i64) -> i64 {
        cost - self.row_prices[row] - self.value_prices[value]
    }

    /// Makes the prices fit the choices that are left, and then optimal. `None` if there is no assignment.
    fn solve<M: Mode>(&mut self, s: &mut Store<M>) -> Option<i64> {
        let width = self.owners.len();
        for ((&x, weights), costs) in self.xs.iter().zip(self.weights.iter()).zip(self.costs.chunks_mut(width)) {
            costs.fill(ABSENT);
            s.positions(x).filter(|&value| value < width).for_each(|value| costs[value] = weights[value]);
        }
        // Prices may drift apart over many runs, and must stay far from overflow.
        if self.value_prices.iter().any(|&price| price < -(1 << 48)) {
            self.value_prices.fill(0);
        }
        for (price, costs) in self.row_prices.iter_mut().zip(self.costs.chunks(width)) {
            *price = costs
                .iter()
                .zip(&self.value_prices)
                .map(|(cost, price)| cost - price)
                .min()
                .filter(|&least| least < ABSENT / 2)?;
        }
        let mut is_placed = vec![false; width];
        for value in 0..width {
            match self.owners[value] {
                row if row != NOBODY && self.reduced(row, value, self.costs[row * width + value]) == 0 => {
                    is_placed[row] = true
                }
                _ => self.owners[value] = NOBODY,
            }
        }
        for row in (0..width).filter(|&row| !is_placed[row]) {
            s.work += (width * width / 64) as u64;
            self.place(row)?;
        }
        Some(self.row_prices.iter().chain(&self.value_prices).sum())
    }

    /// Gives a variable a value along a shortest path, by Dijkstra's algorithm.
    fn place(&mut self, start: usize) -> Option<()> {
        let width = self.owners.len();
        let mut distances = vec![i64::MAX; width];
        let mut through = vec![NOBODY; width];
        let mut open = (0..width).collect::<Vec<_>>();
        let mut reached = Vec::new();
        let mut row = start;
        let mut last = NOBODY;
        let mut distance = 0;
        while row != NOBODY {
            for &value in &open {
                let further = distance + self.reduced(row, value, self.costs[row * width + value]);
                if further < distances[value] {
                    (distances[value], through[value]) = (further, last);
                }
            }
            let nearest = (0..open.len()).min_by_key(|&position| distances[open[position]])?;
            last = open.swap_remove(nearest);
            distance = Some(distances[last]).filter(|&distance| distance < ABSENT / 2)?;
            reached.push(last);
            row = self.owners[last];
        }
        self.row_prices[start] += distance;
        for value in reached.into_iter().filter(|&value| value != last) {
            self.value_prices[value] -= distance - distances[value];
            self.row_prices[self.owners[value]] += distance - distances[value];
        }
        while last != NOBODY {
            self.owners[last] = self.owners.get(through[last]).copied().unwrap_or(start);
            last = through[last];
        }
        Some(())
    }

    fn why_least<M: Mode>(&self, why: &mut Why<'_, M>) {
        why.max(self.budget);
        for (row, (&x, weights)) in self.xs.iter().zip(self.weights.iter()).enumerate() {
            let mut cheaper =
                (0..weights.len()).filter(|&value| self.reduced(row, value, weights[value]) < 0).peekable();
            if why.low(x) == why.high(x) && cheaper.peek().is_some() {
                why.equal(x);
            } else {
                cheaper.for_each(|value| why.not(x, value as i64));
            }
        }
    }
}

impl<M: Mode> Propagator<M> for Assignment {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.xs.iter().for_each(|&x| on(x, wake::DOMAIN));
        on(self.budget, wake::MAX);
    }

    fn cost(&self) -> Cost {
        Cost::High
    }

    fn is_redundant(&self) -> bool {
        true
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        s.work += self.costs.len() as u64 / 32;
        let Some(bound) = self.solve(s) else { return Ok(Status::Resting) };
        let slack = s.max(self.budget).clamped() - bound;
        let mut reason = None;
        if slack < 0 {
            return Err(s.fail(|why| self.why_least(why)));
        } else if s.level() == 0 {
            s.raise(self.budget, M::N::of(bound), |_| ())?;
        }
        for (row, (&x, costs)) in self.xs.iter().zip(self.costs.chunks(self.owners.len())).enumerate() {
            for (value, _) in costs
                .iter()
                .enumerate()
                .filter(|&(value, &cost)| cost != ABSENT && self.reduced(row, value, cost) > slack)
            {
                let reason = *reason.get_or_insert_with(|| s.reason(|why| self.why_least(why)));
                s.remove(x, &M::N::of(value as i64), |why| why.reuse(reason))?;
            }
        }
        Ok(Status::Resting)
    }
}

#[cfg(test)]
super::harness::enrol! {
    assignment: Heuristic, |g| {
        let width = g.length(4..=5);
        let xs: Vec<_> = (0..4).map(|_| g.model.int_var(1..=width)).collect();
        let cost = |&x: &crate::IntExpr| {
            let row: Vec<_> = (0..width).map(|_| g.model.constant(g.random.i64(-3..20))).collect();
            g.model.element(x, row)
        };
        let costs: Vec<_> = xs.iter().map(cost).collect();
        let (total, limit) = (g.model.sum(costs), g.random.i64(10..40));
        let distinct = if width == 4 && g.random.bool() { crate::Global::Circuit(xs) } else { crate::Global::AllDifferent(xs) };
        let parts = [g.model.compare(total, crate::Relation::Le, limit), g.global(distinct)];
        g.model.all(parts)
    };
}
