//! A strategy that free search has set aside still takes every other turn, since its author may know the problem well.
//! Nogoods and activities from either kind of turn serve the other.

use super::plan::Stage;
use crate::engine::{Learning, Lit, Store};

pub(super) struct Advice<'a> {
    stages: &'a [Stage],
    is_its_turn: bool,
    /// The conflicts so far in the turns of activity, and in its own.
    conflicts: [u64; 2],
    /// A stage, and an item of it before which all are fixed.
    cursor: (usize, usize),
}

impl<'a> Advice<'a> {
    pub(super) fn new(stages: &'a [Stage]) -> Self {
        Advice { stages, is_its_turn: true, conflicts: [0; 2], cursor: (0, 0) }
    }

    pub(super) fn note_backtrack(&mut self) {
        self.cursor = (0, 0);
    }

    /// The next turn goes to whichever has had fewer of the conflicts so far.
    pub(super) fn note_restart(&mut self, conflicts: u64) {
        let turn = usize::from(self.is_its_turn);
        self.conflicts[turn] = conflicts - self.conflicts[1 - turn];
        self.is_its_turn = self.conflicts[1] <= self.conflicts[0] + 1;
    }

    /// `None` out of turn, and once its items are fixed.
    pub(super) fn decide(&mut self, s: &Store<Learning>, degrees: &[u32]) -> Option<Lit> {
        while let Some(stage) = self.stages.get(self.cursor.0).filter(|_| self.is_its_turn) {
            self.cursor.1 += stage.items[self.cursor.1..].iter().take_while(|&&x| s.is_fixed(x)).count();
            if let Some(x) = stage.select(s, self.cursor.1, degrees) {
                let branch = stage.split(s, x);
                return Some(branch.x.at_least(branch.value));
            }
            self.cursor = (self.cursor.0 + 1, 0);
        }
        None
    }
}
