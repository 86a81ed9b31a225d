//! The formatter.
//!
//! It rewrites only the space between tokens and comments, and drops the `;` of an empty statement, so it cannot
//! change what a model means. Where a statement breaks into lines is the author's choice, as with `gofmt`.

mod layout;
mod lines;
mod pieces;

use crate::{Diagnostic, FileId, Limits, parse_file};

/// Formats a model, or gives its diagnostics if it does not parse.
///
/// - Each statement has its own line, except in a block that is written on one line.
/// - Line breaks within a statement stay, and none is added. Blocks, brackets and continued lines indent by two.
/// - Operators have one space on each side, except `..`. Blank lines do not repeat.
/// - Comments and strings keep their text. Comments at the ends of neighbouring lines line up.
/// - A matrix of numbers with a row on each line has its columns aligned.
/// - Every line ends as the first one does.
///
/// ```
/// use fdm_syntax::{FileId, Limits, format};
///
/// let formatted = format(FileId(0), "var x in 1 .. 9;x>-3 ;%why", &Limits::default());
/// assert_eq!(formatted.unwrap(), "var x in 1..9;\nx > -3; %why\n");
/// ```
pub fn format(file: FileId, text: &str, limits: &Limits) -> Result<String, Vec<Diagnostic>> {
    let parsed = parse_file(file, text, limits);
    if parsed.has_errors() {
        return Err(parsed.diagnostics);
    }
    let lines = layout::lay_out(&pieces::pieces(text, &parsed));
    Ok(lines::join(&lines, text))
}
