//! Between byte offsets and the protocol's positions, whose columns count UTF-16 code units.

use std::ops::Range;

use tower_lsp::lsp_types::{self as lsp, Position};

/// The lines of one text. Each conversion takes logarithmic time, however long the line is.
pub(crate) struct Lines {
    /// The bytes of each line, without its end.
    lines: Vec<Range<u32>>,
    /// For each character outside ASCII, how many bytes and code units the text has up to its end.
    wide: Vec<Extent>,
}

#[derive(Clone, Copy, Default)]
struct Extent {
    bytes: u32,
    units: u32,
}

impl Lines {
    pub(crate) fn new(text: &str) -> Self {
        let mut lines = Vec::new();
        let mut wide = Vec::new();
        let mut start = 0;
        let mut units = 0;
        for (at, c) in text.char_indices() {
            units += c.len_utf16() as u32;
            match c {
                '\n' if text[..at].ends_with('\r') => start = at as u32 + 1,
                '\n' | '\r' => lines.push(std::mem::replace(&mut start, at as u32 + 1)..at as u32),
                _ if !c.is_ascii() => wide.push(Extent { bytes: (at + c.len_utf8()) as u32, units }),
                _ => {}
            }
        }
        lines.push(start..text.len() as u32);
        Self { lines, wide }
    }

    fn units_before(&self, offset: u32) -> u32 {
        let before = &self.wide[..self.wide.partition_point(|wide| wide.bytes <= offset)];
        let last = before.last().copied().unwrap_or_default();
        last.units + (offset - last.bytes)
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let line = self.lines.partition_point(|line| line.start <= offset) - 1;
        let Range { start, end } = self.lines[line];
        Position::new(line as u32, self.units_before(offset.min(end)) - self.units_before(start))
    }

    pub(crate) fn range(&self, bytes: Range<u32>) -> lsp::Range {
        lsp::Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// A position past the end of its line or of the text means that end, and one within a character its start.
    pub(crate) fn offset(&self, text: &str, position: Position) -> usize {
        let Some(line) = self.lines.get(position.line as usize) else { return text.len() };
        let units = self.units_before(line.start).saturating_add(position.character);
        let before = &self.wide[..self.wide.partition_point(|wide| wide.units <= units)];
        let last = before.last().copied().unwrap_or_default();
        text.floor_char_boundary(last.bytes.saturating_add(units - last.units).min(line.end) as usize)
    }

    pub(crate) fn bytes(&self, text: &str, range: lsp::Range) -> Range<usize> {
        let (start, end) = (self.offset(text, range.start), self.offset(text, range.end));
        start.min(end)..start.max(end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "é😀x\r\n\r€y\n";

    #[test]
    fn columns_count_utf16_units_and_every_line_end_counts_once() {
        let lines = Lines::new(TEXT);
        for (needle, position) in [('😀', (0, 1)), ('x', (0, 3)), ('€', (2, 0)), ('y', (2, 1))] {
            let (offset, position) = (TEXT.find(needle).unwrap(), Position::new(position.0, position.1));
            assert_eq!(lines.position(offset as u32), position);
            assert_eq!(lines.offset(TEXT, position), offset);
        }
        assert_eq!(lines.position(TEXT.len() as u32), Position::new(3, 0));
    }

    #[test]
    fn a_position_that_does_not_exist_means_the_nearest_before_it() {
        let offset = |line, character| Lines::new(TEXT).offset(TEXT, Position::new(line, character));
        assert_eq!(offset(0, 2), TEXT.find('😀').unwrap());
        assert_eq!(offset(0, u32::MAX), TEXT.find('\r').unwrap());
        assert_eq!(offset(9, 0), TEXT.len());
    }
}
