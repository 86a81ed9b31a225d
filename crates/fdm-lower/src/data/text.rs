//! A data file's text, of which each slice knows its place.

use fdm_syntax::Span;

/// A text that starts at `start`.
#[derive(Clone, Copy)]
pub(super) struct Text<'t> {
    pub(super) text: &'t str,
    pub(super) start: Span,
}

impl Text<'_> {
    /// The place of `part`, which is a slice of this text.
    pub(super) fn span_of(self, part: &str) -> Span {
        let offset = self.start.start as usize + (part.as_ptr().addr() - self.text.as_ptr().addr());
        Span::new(self.start.file, offset..offset + part.len())
    }
}
