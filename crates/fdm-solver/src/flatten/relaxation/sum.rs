//! A weighted sum of columns and a constant, wide enough that building it cannot overflow.

use crate::flat::Column;

#[derive(Clone, Default)]
pub(super) struct Sum {
    pub(super) terms: Vec<(i128, Column)>,
    pub(super) constant: i128,
}

impl Sum {
    pub(super) fn constant(constant: impl Into<i128>) -> Sum {
        Sum { terms: Vec::new(), constant: constant.into() }
    }

    pub(super) fn of(column: Column) -> Sum {
        Sum { terms: vec![(1, column)], constant: 0 }
    }

    pub(super) fn plus(mut self, factor: impl Into<i128>, other: &Sum) -> Sum {
        let factor = factor.into();
        self.terms.extend(other.terms.iter().map(|&(coefficient, column)| (factor * coefficient, column)));
        self.constant += factor * other.constant;
        self
    }

    pub(super) fn collected(mut self) -> Sum {
        self.terms.sort_unstable_by_key(|term| term.1);
        let runs = self.terms.chunk_by(|a, b| a.1 == b.1).map(|run| (run.iter().map(|term| term.0).sum(), run[0].1));
        Sum { terms: runs.filter(|term| term.0 != 0).collect(), ..self }
    }
}
