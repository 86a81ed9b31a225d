//! The part of a source that one report shows, made safe for a terminal.

use std::collections::BTreeMap;
use std::ops::Range;

use fdm_syntax::{Source, Span};

/// Lines of up to this many bytes are shown whole.
const LONGEST_LINE: usize = 160;
/// The bytes kept on each side of a label's start and end, in a longer line.
const CONTEXT: usize = 36;

/// A source in which only the lines where a span starts or ends have text. The others are empty, so that the lines
/// keep their numbers.
pub(super) struct Excerpt {
    pub(super) text: String,
    /// Where each span is in `text`. None is empty, so each can be underlined.
    pub(super) ranges: Vec<Range<usize>>,
}

impl Excerpt {
    pub(super) fn new(source: &Source, spans: &[Span]) -> Self {
        let ends: Vec<_> = spans.iter().map(|&span| first_and_last(source, span)).collect();
        let mut marks: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for &(line, offset) in ends.iter().flatten() {
            marks.entry(line).or_default().push(offset);
        }

        let mut text = String::new();
        let mut moved = BTreeMap::new();
        let mut current_line = 1;
        for (line, offsets) in marks {
            text.extend(std::iter::repeat_n('\n', line - current_line));
            current_line = line;
            let bytes = source.line(line).unwrap_or_default();
            let mut shown_to = bytes.start;
            for window in windows(source.text(), bytes.clone(), offsets) {
                if window.start > shown_to {
                    text.push('…');
                }
                for (at, character) in source.text()[window.clone()].char_indices() {
                    let start = text.len();
                    text.push(printable(character));
                    moved.insert(window.start + at, start..text.len());
                }
                shown_to = window.end;
            }
            // The space is something to point at, where the fault is that the line ends.
            text.push(if shown_to < bytes.end { '…' } else { ' ' });
            moved.insert(bytes.end, text.floor_char_boundary(text.len() - 1)..text.len());
        }
        let ranges = ends.iter().map(|[first, last]| moved[&first.1].start..moved[&last.1].end).collect();
        Self { text, ranges }
    }
}

/// The line and offset of a span's first and last character. A line end counts as one character.
fn first_and_last(source: &Source, span: Span) -> [(usize, usize); 2] {
    [span.start, span.end.saturating_sub(1).max(span.start)].map(|offset| {
        let line = source.position(offset).line;
        let line_end = source.line(line).unwrap_or_default().end;
        (line, source.text().floor_char_boundary(offset as usize).min(line_end))
    })
}

/// The parts of a line to show, in order and apart from each other.
fn windows(text: &str, line: Range<usize>, mut marks: Vec<usize>) -> Vec<Range<usize>> {
    if line.len() <= LONGEST_LINE {
        return vec![line];
    }
    marks.sort_unstable();
    let mut windows: Vec<Range<usize>> = Vec::new();
    for mark in marks {
        let start = text.floor_char_boundary(mark.saturating_sub(CONTEXT)).max(line.start);
        let end = text.ceil_char_boundary(mark + CONTEXT).min(line.end);
        match windows.last_mut() {
            Some(last) if start <= last.end => last.end = end,
            _ => windows.push(start..end),
        }
    }
    windows
}

/// A stand-in for a character that would move the cursor, start an escape sequence or reorder the line.
pub(super) fn printable(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => character,
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
