//! A place in a search tree, in a form that any searcher can take up.

use crate::engine::View;
use crate::{Bound, Int};

/// `x >= least`. While it is open, the opposite branch is still to be explored.
#[derive(Clone, Debug)]
pub(super) struct Step {
    pub(super) x: View,
    pub(super) least: Bound,
    pub(super) is_open: bool,
}

/// Stands for the subtree at its end, and for the other branch of each open step.
pub(super) type Path = Vec<Step>;

impl Step {
    pub(super) fn at_least(x: View, least: Int) -> Step {
        Step { x, least: least.into(), is_open: false }
    }

    pub(super) fn at_most(x: View, most: Int) -> Step {
        Step::at_least(-x, -most)
    }
}
