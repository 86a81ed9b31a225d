//! A linear program that follows from a model, and bounds its cost.

use std::sync::Arc;

use crate::engine::View;
use crate::simplex::{Row, Simplex};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Column {
    Value(View),
    /// 1 where the view has this value, and else 0.
    Hit(View, i64),
}

/// Column 0 is the cost. Always redundant.
#[derive(Clone)]
pub(crate) struct LinearRelaxation {
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Arc<[Row]>,
    /// Solved for the flat model's domains.
    pub(crate) start: Arc<Simplex>,
    /// Until the cost is at most this, the bound is too far from it to be worth its time.
    pub(crate) useful_from: i64,
    /// If not, it only fails, which cannot change the order of solutions.
    pub(crate) narrows: bool,
}

impl LinearRelaxation {
    /// The root's optimum, rounded: variables with their values.
    pub(crate) fn hints(&self) -> impl Iterator<Item = (usize, i64)> + '_ {
        self.columns.iter().enumerate().skip(1).filter_map(|(position, &column)| match column {
            Column::Value(x) => Some((x.var(), self.start.value(position).round() as i64)),
            Column::Hit(x, value) => (self.start.value(position) > 0.5).then_some((x.var(), value)),
        })
    }
}

impl Column {
    pub(crate) fn view_mut(&mut self) -> &mut View {
        let (Column::Value(x) | Column::Hit(x, _)) = self;
        x
    }

    pub(crate) fn view(mut self) -> View {
        *self.view_mut()
    }
}
