//! The patterns of `regular`: from text to an automaton.

mod automaton;
mod parse;

use std::ops::Range;

pub(crate) use automaton::Positions;
use fdm_solver::Domain;
pub(crate) use parse::parse;

/// A regular expression over integers.
#[derive(Debug)]
pub(crate) enum Pattern {
    /// One value out of a set.
    Value(Domain),
    Sequence(Vec<Pattern>),
    Either(Vec<Pattern>),
    /// At least `least` times, and at most `most` times if there is such a limit.
    Repeat {
        part: Box<Pattern>,
        least: usize,
        most: Option<usize>,
    },
}

/// What is wrong with a pattern, and in which of its bytes.
#[derive(Debug)]
pub(crate) struct PatternError {
    pub(crate) bytes: Range<usize>,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
}
