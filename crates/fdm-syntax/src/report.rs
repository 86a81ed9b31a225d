//! The diagnostics of one parse, and how they quote the text.

use crate::{Diagnostic, codes};

/// More than anyone reads. A file that is not FDM at all has an error in every line.
const MOST_REPORTED: usize = 100;

/// The longest text that a message quotes in full.
const LONGEST_QUOTE: usize = 40;

/// Diagnostics, of which only the first few of each severity are kept.
#[derive(Default)]
pub(crate) struct Report {
    diagnostics: Vec<Diagnostic>,
    errors: usize,
}

impl Report {
    pub(crate) fn add(&mut self, diagnostic: Diagnostic) {
        let alike = if diagnostic.is_error() { self.errors } else { self.diagnostics.len() - self.errors };
        if alike <= MOST_REPORTED {
            self.errors += usize::from(diagnostic.is_error());
            self.diagnostics.push(diagnostic);
        }
    }

    /// Whether further errors go unreported, so that wording them is wasted work.
    pub(crate) fn is_full(&self) -> bool {
        self.errors > MOST_REPORTED
    }

    /// A point that [`Self::retract`] can return to.
    pub(crate) fn mark(&self) -> usize {
        self.diagnostics.len()
    }

    pub(crate) fn retract(&mut self, mark: usize) {
        self.errors -= self.diagnostics.drain(mark..).filter(Diagnostic::is_error).count();
    }

    /// The diagnostics of both reports, in source order.
    pub(crate) fn merge(self, other: Self) -> Vec<Diagnostic> {
        let mut all = self.diagnostics;
        all.extend(other.diagnostics);
        all.sort_by_key(Diagnostic::span);
        let excess = all.iter().enumerate().filter(|(_, diagnostic)| diagnostic.is_error()).nth(MOST_REPORTED);
        if let Some((index, span)) = excess.and_then(|(index, diagnostic)| Some((index, diagnostic.span()?))) {
            all.truncate(index);
            let message = format!("more than {MOST_REPORTED} syntax errors; those from here on are not shown");
            all.push(Diagnostic::new(codes::TOO_MANY_ERRORS, span, message));
        }
        all
    }
}

/// `text` in backticks, cut short if it is long, with control characters made visible.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from('`');
    for c in text.chars().take(LONGEST_QUOTE) {
        if c.is_control() { quoted.extend(c.escape_default()) } else { quoted.push(c) }
    }
    if text.chars().nth(LONGEST_QUOTE).is_some() {
        quoted.push_str("...");
    }
    quoted + "`"
}
