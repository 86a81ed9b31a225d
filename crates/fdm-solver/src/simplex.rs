//! The dual simplex method with bounded columns (Koberstein, 2005): steepest-edge pricing, a ratio test that flips
//! bounds, and a dense inverse of the basis.
//!
//! It minimises column 0. Every column has a lower bound, so any basis is dual feasible, and a change of bounds only
//! continues the work. It computes in floating point, and so only *suggests* multipliers for the rows.

use std::sync::Arc;

/// `sum(coefficient * column) <= bound`, or `== bound`.
pub(crate) struct Row {
    pub(crate) terms: Vec<(i64, usize)>,
    pub(crate) bound: i64,
    pub(crate) is_equation: bool,
}

const FEASIBILITY: f64 = 1e-7;
const LEAST_PIVOT: f64 = 1e-9;
const NEGLIGIBLE: f64 = 1e-12;

/// The rows, each scaled so that its largest coefficient is 1, and with a slack column of its own.
struct Matrix {
    rows: Vec<Vec<(f64, usize)>>,
    columns: Vec<Vec<(f64, usize)>>,
    scales: Vec<f64>,
}

#[derive(Clone, Copy, Default)]
struct Column {
    low: f64,
    high: f64,
    value: f64,
    reduced_cost: f64,
    is_basic: bool,
}

#[derive(Clone)]
pub(crate) struct Simplex {
    matrix: Arc<Matrix>,
    /// The slacks come last.
    columns: Vec<Column>,
    /// For each row of the inverse, its basic column and the square of its length.
    basis: Vec<usize>,
    weights: Vec<f64>,
    inverse: Vec<f64>,
    /// By row, how far columns have moved since the basic ones last followed.
    shifts: Vec<f64>,
    /// The row of the inverse that showed that there is no solution, and its sign.
    ray: Option<(usize, f64)>,
    pub(crate) pivots: u64,
    /// Arithmetic operations, roughly.
    pub(crate) work: u64,
}

impl Simplex {
    /// `bounds` are those of the columns. Column 0 is treated as having no upper one.
    pub(crate) fn new(rows: &[Row], bounds: &[(i64, i64)]) -> Simplex {
        let mut matrix = Matrix { rows: Vec::new(), columns: vec![Vec::new(); bounds.len()], scales: Vec::new() };
        let mut random = fastrand::Rng::with_seed(0);
        // Tiny random costs keep ties from stalling the method.
        let column = |&(low, high): &(i64, i64)| Column {
            reduced_cost: 1e-6 * (1.0 + random.f64()) / (high - low + 1) as f64,
            ..Column { low: low as f64, high: high as f64, value: low as f64, ..Column::default() }
        };
        let mut columns: Vec<Column> = bounds.iter().map(column).collect();
        (columns[0].reduced_cost, columns[0].high) = (1.0, f64::INFINITY);
        let size = rows.len();
        let mut inverse = vec![0.0; rows.len() * rows.len()];
        for (position, row) in rows.iter().enumerate() {
            let scale = 1.0 / row.terms.iter().map(|term| term.0.abs()).max().unwrap_or(1) as f64;
            let mut terms: Vec<(f64, usize)> = row.terms.iter().map(|term| (term.0 as f64 * scale, term.1)).collect();
            let used: f64 = terms.iter().map(|&(coefficient, column)| coefficient * columns[column].value).sum();
            let high = if row.is_equation { 0.0 } else { f64::INFINITY };
            terms.push((1.0, columns.len()));
            columns.push(Column { high, value: row.bound as f64 * scale - used, is_basic: true, ..Column::default() });
            matrix.columns.push(Vec::new());
            terms.iter().for_each(|&(coefficient, column)| matrix.columns[column].push((coefficient, position)));
            matrix.rows.push(terms);
            matrix.scales.push(scale);
            inverse[position * size + position] = 1.0;
        }
        Simplex {
            matrix: Arc::new(matrix),
            basis: (bounds.len()..columns.len()).collect(),
            columns,
            weights: vec![1.0; size],
            inverse,
            shifts: vec![0.0; size],
            ray: None,
            pivots: 0,
            work: 0,
        }
    }

    pub(crate) fn set_bounds(&mut self, position: usize, (low, high): (i64, i64)) {
        let column = &mut self.columns[position];
        (column.low, column.high) = (low as f64, high as f64);
        if !column.is_basic {
            let end = if column.reduced_cost < 0.0 { column.high } else { column.low };
            self.move_to(position, end);
        }
    }

    pub(crate) fn value(&self, column: usize) -> f64 {
        self.columns[column].value
    }

    /// After [`Simplex::solve`], a lower bound on column 0.
    pub(crate) fn objective(&self) -> f64 {
        if self.ray.is_some() { f64::INFINITY } else { self.columns[0].value }
    }

    /// Pivots until the optimum, or a bound past `cutoff`, or until it has done this much more work.
    pub(crate) fn solve(&mut self, cutoff: f64, allowance: u64) {
        let limit = self.work + allowance;
        let mut slopes = vec![0.0; self.columns.len()];
        self.ray = None;
        self.follow_shifts();
        while self.work < limit && self.objective() <= cutoff {
            let excess = |&column: &usize| {
                let Column { low, high, value, .. } = self.columns[column];
                value - value.max(low).min(high)
            };
            let rows = self.basis.iter().map(excess).enumerate().filter(|row| row.1.abs() > FEASIBILITY);
            let steepness = |&(row, excess): &(usize, f64)| excess * excess / self.weights[row];
            let Some((row, excess)) = rows.max_by(|a, b| steepness(a).total_cmp(&steepness(b))) else { return };
            self.step(row, excess, &mut slopes);
        }
    }

    /// For each row, a multiplier. The sum of the rows then gives the bound, or shows that there is no solution.
    pub(crate) fn multipliers(&self) -> impl Iterator<Item = f64> + '_ {
        let size = self.basis.len();
        self.matrix.scales.iter().enumerate().map(move |(row, scale)| match self.ray {
            Some((ray, sign)) => scale * sign * self.inverse[ray * size + row],
            None => scale * self.columns[self.columns.len() - size + row].reduced_cost,
        })
    }

    fn move_to(&mut self, column: usize, value: f64) {
        let distance = value - std::mem::replace(&mut self.columns[column].value, value);
        if distance != 0.0 {
            self.matrix.columns[column].iter().for_each(|&(factor, row)| self.shifts[row] += factor * distance);
        }
    }

    fn follow_shifts(&mut self) {
        let shifts = self.shifts.iter_mut().map(std::mem::take).zip(0..);
        let shifts: Vec<(f64, usize)> = shifts.filter(|shift| shift.0 != 0.0).collect();
        if !shifts.is_empty() {
            for (position, distance) in self.times_inverse(&shifts).into_iter().enumerate() {
                self.columns[self.basis[position]].value -= distance;
            }
        }
    }

    fn times_inverse(&mut self, vector: &[(f64, usize)]) -> Vec<f64> {
        self.work += (vector.len() * self.basis.len()) as u64;
        let product = |row: &[f64]| vector.iter().map(|&(factor, at)| factor * row[at]).sum();
        self.inverse.chunks(self.basis.len()).map(product).collect()
    }

    /// Brings the basic column of a row back to the bound that it has passed by `excess`.
    fn step(&mut self, row: usize, excess: f64, slopes: &mut [f64]) {
        let (size, sign) = (self.basis.len(), excess.signum());
        let entries = self.inverse[row * size..][..size].iter().copied().zip(0..);
        let entries: Vec<(f64, usize)> = entries.filter(|entry| entry.0.abs() > NEGLIGIBLE).collect();
        // How fast the excess falls as each column rises.
        slopes.fill(0.0);
        for &(factor, at) in &entries {
            self.work += self.matrix.rows[at].len() as u64;
            self.matrix.rows[at].iter().for_each(|&(term, column)| slopes[column] += sign * factor * term);
        }
        self.work += 4 * (self.columns.len() + size) as u64;
        let Some((entering, flipped)) = self.ratio_test(excess.abs(), slopes) else {
            return self.ray = Some((row, -sign));
        };
        for column in flipped {
            let Column { low, high, .. } = self.columns[column];
            self.move_to(column, if slopes[column] > 0.0 { high } else { low });
        }
        let (leaving, ratio) = (self.basis[row], self.columns[entering].reduced_cost / slopes[entering]);
        for (column, slope) in self.columns.iter_mut().zip(&*slopes).filter(|(column, _)| !column.is_basic) {
            column.reduced_cost -= ratio * slope;
        }
        self.columns[leaving].reduced_cost = -sign * ratio;
        (self.columns[leaving].is_basic, self.columns[entering].is_basic) = (false, true);
        (self.columns[entering].reduced_cost, self.basis[row]) = (0.0, entering);
        self.pivot(row, entering, &entries);
        let Column { low, high, .. } = self.columns[leaving];
        self.move_to(leaving, if sign > 0.0 { high } else { low });
        self.follow_shifts();
    }

    /// The column to enter, and the cheaper ones that go to their other bounds and still leave some excess.
    fn ratio_test(&self, mut excess: f64, slopes: &[f64]) -> Option<(usize, Vec<usize>)> {
        let can_help = |Column { low, high, value, is_basic, .. }: Column, slope: f64| {
            !is_basic && slope.abs() > LEAST_PIVOT && if slope > 0.0 { value < high } else { value > low }
        };
        let helpers = slopes.iter().enumerate().filter(|&(column, &slope)| can_help(self.columns[column], slope));
        let ratio = |(column, slope): (usize, &f64)| ((self.columns[column].reduced_cost / slope).max(0.0), column);
        let (mut ratios, mut flipped): (Vec<(f64, usize)>, _) = (helpers.map(ratio).collect(), Vec::new());
        ratios.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for (_, column) in ratios {
            excess -= slopes[column].abs() * (self.columns[column].high - self.columns[column].low);
            if excess <= FEASIBILITY {
                return Some((column, flipped));
            }
            flipped.push(column);
        }
        None
    }

    /// Updates the inverse, given the entries of its pivot row that are not 0.
    fn pivot(&mut self, row: usize, entering: usize, entries: &[(f64, usize)]) {
        let (matrix, size) = (Arc::clone(&self.matrix), self.basis.len());
        let column = self.times_inverse(&matrix.columns[entering]);
        self.pivots += 1;
        for (other, &entry) in column.iter().enumerate().filter(|(_, entry)| entry.abs() > NEGLIGIBLE) {
            let factor = (entry - f64::from(other == row)) / column[row];
            let (target, weight) = (&mut self.inverse[other * size..][..size], &mut self.weights[other]);
            for &(value, at) in entries {
                let before = target[at];
                target[at] -= factor * value;
                *weight += target[at] * target[at] - before * before;
            }
            *weight = weight.max(1e-6);
            self.work += entries.len() as u64;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(terms: &[(i64, usize)], bound: i64, is_equation: bool) -> Row {
        Row { terms: terms.to_vec(), bound, is_equation }
    }

    fn least(simplex: &mut Simplex) -> f64 {
        simplex.solve(f64::MAX, u64::MAX / 2);
        simplex.objective()
    }

    #[test]
    fn the_bound_follows_the_columns_there_and_back() {
        // Items worth 60, 100 and 120 weigh 10, 20 and 30, and 50 fit.
        let rows = [row(&[(1, 0), (60, 1), (100, 2), (120, 3)], 0, true), row(&[(10, 1), (20, 2), (30, 3)], 50, false)];
        let mut simplex = Simplex::new(&rows, &[(-280, 0), (0, 1), (0, 1), (0, 1)]);
        for (bounds, expected) in [((0, 1), -240.0), ((1, 1), -230.0), ((0, 0), -160.0), ((0, 1), -240.0)] {
            simplex.set_bounds(3, bounds);
            assert!((least(&mut simplex) - expected).abs() < 1e-3, "{bounds:?}");
        }
        (1..=3).for_each(|column| simplex.set_bounds(column, (1, 1)));
        assert_eq!(least(&mut simplex), f64::INFINITY);
        assert!(simplex.multipliers().nth(1).is_some_and(|multiplier| multiplier > 0.0));
    }
}
