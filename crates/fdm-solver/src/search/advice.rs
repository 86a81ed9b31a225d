//! The model's own strategy, in a search that learns.
//!
//! A guided search always follows it. A free search gives it every other turn, since its author may know the problem
//! well. Nogoods and activities from either kind of turn serve the other.

use super::choice::Test;
use super::plan::{Latitude, Plan, Rule, Stage};
use super::weights::Weights;
use crate::engine::{Learning, Lit, Store};

pub(super) struct Advice<'a> {
    stages: &'a [Stage],
    is_binding: bool,
    is_its_turn: bool,
    /// The conflicts so far in the turns of activity, and in its own.
    conflicts: [u64; 2],
    /// A stage, and an item of it before which all are fixed.
    cursor: (usize, usize),
    /// Only where a stage is adaptive.
    weights: Option<Weights>,
    random: fastrand::Rng,
}

impl<'a> Advice<'a> {
    pub(super) fn none() -> Self {
        Advice {
            stages: &[],
            is_binding: false,
            is_its_turn: true,
            conflicts: [0; 2],
            cursor: (0, 0),
            weights: None,
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// In a free search, every other variant goes without.
    pub(super) fn new(s: &Store<Learning>, plan: &'a Plan, variant: usize) -> Self {
        let is_binding = plan.latitude == Latitude::Guided;
        if !is_binding && !variant.is_multiple_of(2) {
            return Advice::none();
        }
        let is_adaptive = plan.advice.iter().any(|stage| stage.rule == Rule::Adaptive);
        Advice {
            stages: &plan.advice,
            is_binding,
            weights: is_adaptive.then(|| Weights::new(s)),
            random: fastrand::Rng::with_seed(plan.seed.wrapping_add(variant as u64)),
            ..Advice::none()
        }
    }

    pub(super) fn note_backtrack(&mut self) {
        self.cursor = (0, 0);
    }

    pub(super) fn note_conflict(&mut self, s: &Store<Learning>, involved: &[Lit]) {
        if let Some(weights) = &mut self.weights {
            weights.note_conflict(s, involved);
        }
    }

    /// The next turn goes to whichever has had fewer of the conflicts so far.
    pub(super) fn note_restart(&mut self, conflicts: u64) {
        let turn = usize::from(self.is_its_turn);
        self.conflicts[turn] = conflicts - self.conflicts[1 - turn];
        self.is_its_turn = self.is_binding || self.conflicts[1] <= self.conflicts[0] + 1;
    }

    /// `None` out of turn, and once its items are fixed.
    pub(super) fn decide(&mut self, s: &mut Store<Learning>, degrees: &[u32]) -> Option<Lit> {
        while let Some(stage) = self.stages.get(self.cursor.0).filter(|_| self.is_its_turn) {
            self.cursor.1 += stage.items[self.cursor.1..].iter().take_while(|&&x| s.is_fixed(x)).count();
            let chosen = match &self.weights {
                Some(weights) if stage.rule == Rule::Adaptive => weights.select(s, &stage.items[self.cursor.1..]),
                _ => stage.select(s, self.cursor.1, degrees),
            };
            if let Some(x) = chosen {
                let branch = stage.own_split(s, x, &mut self.random).unwrap_or_else(|| stage.split(s, x));
                return Some(match branch.test {
                    Test::AtLeast => branch.x.at_least(branch.value),
                    test => s.open_equality(branch.x, branch.value).is(test == Test::Equal),
                });
            }
            self.cursor = (self.cursor.0 + 1, 0);
        }
        None
    }
}
