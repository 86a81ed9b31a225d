//! Lines to text.

use std::iter::repeat_n;

use crate::lexer::{is_line_end, lines};

const INDENT: usize = 2;

/// A comment after a longer line than this does not push its neighbours' comments out to meet it.
const WIDEST_ALIGNED: usize = 80;

#[derive(Default)]
pub(super) struct Line<'t> {
    /// In levels.
    pub(super) indent: usize,
    /// It spans several lines if a block comment does.
    pub(super) text: String,
    pub(super) trailing_comment: Option<&'t str>,
}

impl Line<'_> {
    fn width(&self) -> usize {
        self.indent * INDENT + self.text.chars().count()
    }

    fn aligns_comment(&self) -> bool {
        self.trailing_comment.is_some() && self.width() <= WIDEST_ALIGNED && !self.text.contains(is_line_end)
    }
}

/// The text of `formatted`, with the line ends and any byte-order mark of the `original`.
pub(super) fn join(formatted: &[Line], original: &str) -> String {
    let first_end = &original[original.find(is_line_end).unwrap_or(original.len())..];
    let line_end = ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end)).unwrap_or("\n");
    let mut out = String::from(if original.starts_with('\u{feff}') { "\u{feff}" } else { "" });
    for group in formatted.chunk_by(|a, b| a.aligns_comment() && b.aligns_comment() && a.indent == b.indent) {
        let column = group.iter().map(Line::width).max().unwrap_or(0);
        for line in group {
            out.extend(repeat_n(' ', line.indent * INDENT));
            out.push_str(&lines(&line.text).collect::<Vec<_>>().join(line_end));
            if let Some(comment) = line.trailing_comment {
                out.extend(repeat_n(' ', column - line.width() + 1));
                out.push_str(comment);
            }
            out.push_str(line_end);
        }
    }
    out
}
