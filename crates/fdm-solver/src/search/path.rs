//! A place in a search tree, in a form that any searcher can take up.

use crate::Bound;
use crate::engine::View;

/// `x >= least`. While it is open, the opposite branch is still to be explored.
#[derive(Clone, Debug)]
pub(super) struct Step {
    pub(super) x: View,
    pub(super) least: Bound,
    pub(super) is_open: bool,
    /// Whether the next choice is about the same item again.
    pub(super) is_sticky: bool,
}

/// Stands for the subtree at its end, and for the other branch of each open step.
pub(super) type Path = Vec<Step>;

impl Step {
    pub(super) fn at_least(x: View, least: impl Into<Bound>) -> Step {
        Step { x, least: least.into(), is_open: false, is_sticky: false }
    }

    pub(super) fn at_most(x: View, most: impl Into<Bound>) -> Step {
        Step::at_least(-x, -most.into())
    }
}
