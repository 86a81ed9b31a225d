//! Between the spans of one model and the protocol's locations.

use std::sync::{Arc, OnceLock};

use fdm_analysis::editor::CheckedModel;
use fdm_syntax::{FileId, Sources, Span};
use tower_lsp::lsp_types::{Location, Position, Range, Url};

use crate::buffers::Buffers;
use crate::lines::Lines;

pub(crate) struct Places {
    sources: Arc<Sources>,
    /// For each source, its URI unless it comes from a setting, and its lines.
    files: Vec<(Option<Url>, OnceLock<Lines>)>,
}

impl Places {
    pub(crate) fn new(sources: &Arc<Sources>, root: &Url, buffers: &Buffers) -> Self {
        let files = sources.iter().map(|(file, source)| {
            let uri = if file == CheckedModel::ROOT {
                Some(root.clone())
            } else {
                source.path().and_then(|it| buffers.uri(it))
            };
            (uri, OnceLock::new())
        });
        Self { sources: Arc::clone(sources), files: files.collect() }
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    fn lines(&self, file: FileId) -> &Lines {
        self.files[file.0 as usize].1.get_or_init(|| Lines::new(self.sources[file].text()))
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        self.lines(span.file).range(span.start..span.end)
    }

    pub(crate) fn location(&self, span: Span) -> Option<Location> {
        Some(Location::new(self.files[span.file.0 as usize].0.clone()?, self.range(span)))
    }

    /// A link to the start of a span, in the form that VS Code follows from a hover.
    pub(crate) fn address(&self, span: Span) -> Option<String> {
        let Location { uri, range } = self.location(span)?;
        Some(format!("{uri}#L{},{}", range.start.line + 1, range.start.character + 1))
    }

    /// A range of the model's own text.
    pub(crate) fn span(&self, range: Range) -> Span {
        let file = CheckedModel::ROOT;
        Span::new(file, self.lines(file).bytes(self.sources[file].text(), range))
    }

    /// The empty span at a position in the model's own text.
    pub(crate) fn caret(&self, position: Position) -> Span {
        self.span(Range::new(position, position))
    }
}
