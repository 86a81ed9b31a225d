//! What only search can tell an editor: how many solutions there are, their values, conflicts and redundant clues.
//!
//! Each question flattens the model anew. So questions run side by side, none disturbs the [`Analysis`] that hovers
//! read, and one that is answered leaves nothing behind.
//!
//! [`Analysis`]: super::Analysis

mod candidates;
mod grids;
mod marks;
mod page;
mod solution_count;
mod solved;

use std::time::{Duration, Instant};

use fdm_solver::Budget;
use fdm_syntax::Files;

pub use self::candidates::Candidates;
pub use self::grids::{CandidateGrid, PencilMark, Standing};
pub use self::marks::Redundant;
pub use self::page::Page;
pub use self::solution_count::SolutionCount;
pub use self::solved::Solved;
use super::{CheckedModel, SharedData};
use crate::Problem;

/// A model that questions are put to, and what limits each of them.
pub struct Inquiry<'a> {
    /// The model.
    pub model: &'a CheckedModel,
    /// The settings for its data.
    pub data: &'a SharedData,
    /// Where its data is read.
    pub files: &'a dyn Files,
    /// Ends all work when the model is out of date. It has no deadline.
    pub lifetime: Budget,
    /// How long one question may take.
    pub time: Duration,
}

impl Inquiry<'_> {
    fn budget(&self) -> Budget {
        self.lifetime.clone().until(Instant::now() + self.time)
    }

    /// The problem for one question, unless flattening takes all of its time.
    pub(super) fn problem(&self) -> Option<Problem> {
        self.problem_within(&self.budget())
    }

    fn problem_within(&self, budget: &Budget) -> Option<Problem> {
        let flattened = self.model.flatten(self.data, self.files, budget, false);
        flattened.stop.is_none().then_some(flattened.problem)
    }
}
