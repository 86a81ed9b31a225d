//! The texts of one analysis, with their lines.

use std::ops::{Index, Range};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::{FileId, Span};

/// A line and a column as people count them: from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The character in the line, from 1.
    pub column: usize,
}

/// One text: a model, a data file, or a piece of the command line.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    path: Option<PathBuf>,
    text: Arc<str>,
    /// Built on first use, since a clean run never asks for a line.
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    /// What messages call this text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file that the text came from, if any.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The path that `relative` means in an `import` or `data` statement of this text.
    pub fn resolve(&self, relative: &str) -> PathBuf {
        self.path().and_then(Path::parent).unwrap_or(Path::new("")).join(relative)
    }

    /// The line and column of a byte offset. An offset past the end counts as the end.
    pub fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start as usize <= offset);
        Position { line, column: self.text[starts[line - 1] as usize..offset].chars().count() + 1 }
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line(&self, line: usize) -> Option<Range<usize>> {
        let starts = self.line_starts();
        let start = *starts.get(line.checked_sub(1)?)? as usize;
        let end = starts.get(line).map_or(self.text.len(), |&next| next as usize);
        Some(start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line = |at: usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
            std::iter::once(0).chain((0..bytes.len()).filter(|&at| ends_line(at)).map(|at| at as u32 + 1)).collect()
        })
    }
}

/// Every text that spans may refer to. Index it with a [`FileId`].
#[derive(Clone, Debug, Default)]
pub struct Sources {
    sources: Vec<Source>,
}

impl Sources {
    /// An empty store.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a text that is not a file, such as standard input or the value of a `-D`.
    pub fn add_text(&mut self, name: impl Into<String>, text: impl Into<Arc<str>>) -> FileId {
        self.add(name.into(), None, text.into())
    }

    /// Adds the text of a file, which messages call by its path.
    pub fn add_file(&mut self, path: impl Into<PathBuf>, text: impl Into<Arc<str>>) -> FileId {
        let path = path.into();
        self.add(path.display().to_string(), Some(path), text.into())
    }

    fn add(&mut self, name: String, path: Option<PathBuf>, text: Arc<str>) -> FileId {
        self.sources.push(Source { name, path, text, line_starts: OnceLock::new() });
        FileId(self.sources.len() as u32 - 1)
    }

    /// The text that a span covers.
    pub fn slice(&self, span: Span) -> &str {
        &self[span.file].text[span.range()]
    }

    /// Where a span starts.
    pub fn position(&self, span: Span) -> Position {
        self[span.file].position(span.start)
    }

    /// Every text, in the order added.
    pub fn iter(&self) -> impl Iterator<Item = (FileId, &Source)> {
        (0..).map(FileId).zip(&self.sources)
    }
}

impl Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        &self.sources[file.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once_and_columns_are_characters() {
        let mut sources = Sources::new();
        let file = sources.add_text("test", "a\r\nb\rc\néé x");
        let source = &sources[file];
        let position = |needle| source.position(source.text().find(needle).unwrap() as u32);
        assert_eq!(position('b'), Position { line: 2, column: 1 });
        assert_eq!(position('c'), Position { line: 3, column: 1 });
        assert_eq!(position('x'), Position { line: 4, column: 4 });
        assert_eq!(source.position(99), Position { line: 4, column: 5 });
        assert_eq!([source.line(0), source.line(1), source.line(5)], [None, Some(0..1), None]);
    }
}
