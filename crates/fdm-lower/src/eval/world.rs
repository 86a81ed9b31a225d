//! When an expression is evaluated, and what is known of the unknowns at that time.

use fdm_solver::{Domain, Int, IntExpr, Model, State};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// The model is being flattened.
    Flatten,
    /// A `show`, `draw` or `by` is tried during flattening, for the errors that need no solution to be found.
    Preview,
    /// A relation is unfolded during search.
    Unfold,
    /// `by` ranks an item during search.
    Rank,
    /// A `show` or `draw` is evaluated for an answer. An unknown that has one value counts as fixed.
    Answer,
}

impl Mode {
    /// Whether this happens before search, on the model that all later ones are clones of.
    pub(crate) fn is_compile_time(self) -> bool {
        matches!(self, Self::Flatten | Self::Preview)
    }
}

/// What an answer says of an expression.
pub(crate) enum Settled {
    Value(Int),
    Undefined,
    Open,
}

pub(crate) trait World {
    /// Where expressions are built.
    fn model(&mut self) -> &mut Model;

    /// The values that an expression still has; `None` before search.
    fn domain(&self, _expr: IntExpr) -> Option<Domain> {
        None
    }

    /// Only asked in [`Mode::Answer`].
    fn settle(&self, _expr: IntExpr) -> Settled {
        Settled::Open
    }
}

impl World for Model {
    #[inline]
    fn model(&mut self) -> &mut Model {
        self
    }
}

impl World for State<'_> {
    fn model(&mut self) -> &mut Model {
        State::model(self)
    }

    fn domain(&self, expr: IntExpr) -> Option<Domain> {
        Some(State::domain(self, expr))
    }
}
