//! What the fuzz targets ask of every stage: it ends without a panic, and its messages can be shown.

use std::sync::Arc;

use fdm_lower::{Options, lower};
use fdm_syntax::{Diagnostic, MemoryFiles, Sources};
use fdm_types::{Program, Request, check};

/// A checked model, which can be flattened many times.
pub struct Model {
    sources: Sources,
    program: Arc<Program>,
}

impl Model {
    /// Parses and checks a text, which may be broken.
    pub fn new(text: &str) -> Self {
        let mut sources = Sources::new();
        let request = Request::new(sources.add_text("model", text));
        let checked = check(&mut sources, &MemoryFiles::new(), &request);
        assert_places_exist(&checked.diagnostics, &sources);
        Self { sources, program: Arc::new(checked.program) }
    }

    /// Flattens the model within small limits. Any file named `data` has the text `data`.
    pub fn flatten(&self, mut options: Options, data: &str) {
        let limits = &mut options.limits;
        (limits.call_depth, limits.unknowns, limits.statements) = (50, 500, 500);
        (limits.steps, limits.integer_bits, limits.array_size) = (5000, 500, 2000);
        let (mut sources, mut files) = (self.sources.clone(), MemoryFiles::new());
        files.insert("data", data);
        let lowered = lower(Arc::clone(&self.program), &mut sources, &files, &options);
        assert_places_exist(&lowered.diagnostics, &sources);
        let is_explained = self.program.has_errors || lowered.diagnostics.iter().any(Diagnostic::is_error);
        assert!(lowered.complete || is_explained, "a statement was skipped without an error");
    }
}

/// Each place that a diagnostic names or edits is a run of whole characters in its text.
pub fn assert_places_exist(diagnostics: &[Diagnostic], sources: &Sources) {
    for diagnostic in diagnostics {
        let labels = diagnostic.primary.iter().chain(&diagnostic.related).map(|label| label.span);
        let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span);
        for span in labels.chain(edits) {
            assert!(sources[span.file].text().get(span.range()).is_some(), "{diagnostic:?}");
        }
    }
}
