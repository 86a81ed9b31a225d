//! Why an evaluation gave no value.

use fdm_solver::Stop;
use fdm_syntax::Diagnostic;

#[derive(Debug)]
pub(crate) enum Fault {
    /// The statement is wrong. Whoever catches this adds the loop values and the calls.
    Error(Box<Diagnostic>),
    /// A limit on the whole model was passed, so no later statement could succeed either.
    Exhausted(Box<Diagnostic>),
    /// A fixed undefined value, where that is no error. The nearest `bool` expression is false.
    Undefined,
    /// The statement needs something that is broken or has no data, which has been dealt with.
    Skipped,
    Stopped(Box<Stop>),
}

pub(crate) type Outcome<T> = Result<T, Fault>;

impl Fault {
    /// Whether all that was wrong is that the unknowns have no values yet.
    pub(crate) fn is_not_fixed(&self) -> bool {
        matches!(self, Self::Error(error) if error.code == crate::codes::NOT_FIXED)
    }
}

impl From<Diagnostic> for Fault {
    fn from(error: Diagnostic) -> Self {
        Self::Error(Box::new(error))
    }
}

/// `1 row`, `2 rows`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Cuts the middle out of a text that would swamp a message.
pub(crate) fn abridged(text: impl ToString) -> String {
    const KEPT: usize = 30;
    let text = text.to_string();
    if text.len() <= 2 * KEPT + 3 {
        return text;
    }
    format!("{}...{}", &text[..text.floor_char_boundary(KEPT)], &text[text.ceil_char_boundary(text.len() - KEPT)..])
}
