//! Random arguments for a constraint, few enough to try every combination.

use std::ops::RangeInclusive;

use crate::{BoolExpr, Domain, Global, Int, IntExpr, Model, Relation};

const MOST_COMBINATIONS: usize = 500;

pub(in crate::constraints) struct Sampler {
    pub(in crate::constraints) model: Model,
    pub(in crate::constraints) random: fastrand::Rng,
    /// What a linear program is to bound.
    pub(in crate::constraints) cost: Option<IntExpr>,
    /// Whether a variable has been handed out twice.
    pub(super) repeats: bool,
    /// Where [`Sampler::value`] and [`Sampler::item`] lie: mostly near 0, sometimes past a machine word.
    origin: Int,
    /// The distance between their neighbouring values, which decides how domains are stored.
    stride: i64,
    vars: Vec<IntExpr>,
    combinations: usize,
}

impl Sampler {
    pub(super) fn new(seed: u64) -> Sampler {
        let mut random = fastrand::Rng::with_seed(seed);
        let origin = if random.u8(..8) == 0 { Int::from(i64::MAX) } else { Int::ZERO };
        let stride = [1, 1, 1, 1, 1, 1, 37, 5000][random.usize(..8)];
        Sampler {
            model: Model::new(),
            random,
            cost: None,
            repeats: false,
            origin,
            stride,
            vars: Vec::new(),
            combinations: 1,
        }
    }

    pub(in crate::constraints) fn length(&mut self, range: RangeInclusive<usize>) -> usize {
        self.random.usize(range)
    }

    /// A constant that an item may equal.
    pub(in crate::constraints) fn value(&mut self) -> Int {
        &self.origin + self.stride * self.random.i64(-2..=3)
    }

    /// An argument whose values matter only beside each other.
    pub(in crate::constraints) fn item(&mut self) -> IntExpr {
        let (origin, stride) = (self.origin.clone(), self.stride);
        self.argument(-2..=3, |value| &origin + stride * value)
    }

    pub(in crate::constraints) fn items(&mut self, length: RangeInclusive<usize>) -> Vec<IntExpr> {
        (0..self.length(length)).map(|_| self.item()).collect()
    }

    /// An argument with values in this range.
    pub(in crate::constraints) fn within(&mut self, range: RangeInclusive<i64>) -> IntExpr {
        self.argument(range, Int::from)
    }

    pub(in crate::constraints) fn spaced(&mut self, range: RangeInclusive<i64>, stride: i64) -> IntExpr {
        self.argument(range, |value| (stride * value).into())
    }

    pub(in crate::constraints) fn many(&mut self, length: usize, range: RangeInclusive<i64>) -> Vec<IntExpr> {
        (0..length).map(|_| self.within(range.clone())).collect()
    }

    fn argument(&mut self, range: RangeInclusive<i64>, place: impl Fn(i64) -> Int) -> IntExpr {
        if !self.vars.is_empty() && self.random.u8(..9) == 0 {
            self.repeats = true;
            let var = self.vars[self.random.usize(..self.vars.len())];
            if self.random.bool() {
                // Under learning, such a literal changes along with its variable.
                return self.model.compare(var, Relation::Eq, place(self.random.i64(range))).into();
            }
            return self.model.linear([([1, 1, -1][self.random.usize(..3)], var)], [0, 0, 1][self.random.usize(..3)]);
        }
        let (first, keep) = (self.random.i64(range.clone()), [0, 50, 75, 75, 100, 100][self.random.usize(..6)]);
        let mut values: Vec<i64> = range.filter(|&value| value == first || self.random.u8(..100) < keep).collect();
        while values.len() > 1 && self.combinations * values.len() > MOST_COMBINATIONS {
            values.remove(self.random.usize(..values.len()));
        }
        self.combinations *= values.len();
        // Half of the arguments are views.
        let (sign, offset) = [(1, 0), (1, 0), (1, 2), (-1, 1)][self.random.usize(..4)];
        let var =
            self.model.int_var(values.into_iter().map(|value| (place(value) - offset) * sign).collect::<Domain>());
        let argument = self.model.linear([(sign, var)], offset);
        self.vars.push(argument);
        argument
    }

    pub(in crate::constraints) fn equals(&mut self, expr: IntExpr, result: IntExpr) -> BoolExpr {
        self.model.compare(expr, Relation::Eq, result)
    }

    pub(in crate::constraints) fn global(&mut self, global: Global) -> BoolExpr {
        self.model.global(global)
    }

    /// A linear constraint with coefficients up to this size.
    pub(in crate::constraints) fn linear(
        &mut self,
        length: RangeInclusive<usize>,
        largest: i64,
        relation: Relation,
    ) -> BoolExpr {
        let items = self.items(length);
        let coefficient = |item| (self.random.i64(1..=largest) * if self.random.bool() { 1 } else { -1 }, item);
        let terms: Vec<(i64, IntExpr)> = items.into_iter().map(coefficient).collect();
        let bound: Int = terms.iter().map(|term| self.value() * term.0).sum();
        let sum = self.model.linear(terms, 0);
        self.model.compare(sum, relation, bound)
    }
}
