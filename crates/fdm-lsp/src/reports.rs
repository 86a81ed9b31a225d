//! Diagnostics in the protocol's terms, and which of them each file has.

use std::collections::{BTreeSet, HashMap};

use fdm_analysis::codes::{CONFLICT, PARTLY_REDUNDANT, PROPAGATION_FAILS, REDUNDANT};
use fdm_analysis::editor::{CheckedModel, in_terms_of_settings};
use fdm_syntax::{Diagnostic, FileId, Files, Fix, Span};
use tower_lsp::lsp_types::{self as lsp, DiagnosticSeverity, Location, NumberOrString, TextEdit, Url, WorkspaceEdit};

use crate::buffers::plain_spelling;
use crate::places::Places;

/// More than this many for one model would only slow the editor down.
const MOST_REPORTS: usize = 500;

/// A diagnostic, with its file and its quick fixes.
#[derive(Clone, PartialEq)]
pub(crate) struct Report {
    pub(crate) uri: Url,
    pub(crate) diagnostic: lsp::Diagnostic,
    pub(crate) fixes: Vec<(String, WorkspaceEdit)>,
}

/// Each diagnostic in its own file. The first that matters in another file is repeated where the model names that.
pub(crate) fn convert(
    diagnostics: &[Diagnostic],
    model: &CheckedModel,
    places: &Places,
    files: &dyn Files,
) -> Vec<Report> {
    let mut diagnostics: Vec<&Diagnostic> = diagnostics.iter().collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
    let mut reports = Vec::new();
    let mut repeated = BTreeSet::<FileId>::new();
    let first_line = Span::new(CheckedModel::ROOT, places.sources()[CheckedModel::ROOT].line(1).unwrap_or_default());
    for diagnostic in diagnostics.into_iter().take(MOST_REPORTS) {
        let span = diagnostic.span().unwrap_or(first_line);
        let location = places.location(span);
        reports.extend(location.clone().map(|location| report(diagnostic, location, places)));

        let matters = diagnostic.is_error() || [PROPAGATION_FAILS, CONFLICT].contains(&diagnostic.code);
        if span.file != CheckedModel::ROOT && (location.is_none() || (matters && repeated.insert(span.file))) {
            let source = &places.sources()[span.file];
            let name = source.path().and_then(|path| path.file_name()).map(|name| format!("`{}`", name.display()));
            let message = format!("in {}: {}", name.as_deref().unwrap_or(source.name()), diagnostic.message);
            let mut echo = Diagnostic::unplaced(diagnostic.code, message).with_related(span, "here");
            echo.severity = diagnostic.severity;
            let way = model.way_to(places.sources(), span.file, files).unwrap_or(first_line);
            reports.extend(places.location(way).map(|location| report(&echo, location, places)));
        }
    }
    reports
}

fn report(diagnostic: &Diagnostic, location: Location, places: &Places) -> Report {
    let label = diagnostic.primary.iter().map(|label| label.message.clone()).filter(|label| !label.is_empty());
    let notes = diagnostic.notes.iter().map(|note| format!("note: {note}"));
    let help = diagnostic.help.iter().map(|help| format!("help: {}", in_terms_of_settings(help)));
    let lines: Vec<String> = [diagnostic.message.clone()].into_iter().chain(label).chain(notes).chain(help).collect();
    let related = diagnostic.related.iter().filter_map(|label| {
        Some(lsp::DiagnosticRelatedInformation {
            location: places.location(label.span)?,
            message: label.message.clone(),
        })
    });
    let severity = match diagnostic.code {
        code if [REDUNDANT, PARTLY_REDUNDANT].contains(&code) => DiagnosticSeverity::HINT,
        _ if diagnostic.is_error() => DiagnosticSeverity::ERROR,
        _ => DiagnosticSeverity::WARNING,
    };
    let is_faded = [fdm_types::codes::UNUSED, REDUNDANT].contains(&diagnostic.code);
    let converted = lsp::Diagnostic {
        range: location.range,
        severity: Some(severity),
        code: Some(NumberOrString::String(diagnostic.code.id.to_owned())),
        source: Some("fdm".to_owned()),
        message: lines.join("\n"),
        related_information: Some(related.collect::<Vec<_>>()).filter(|related| !related.is_empty()),
        tags: is_faded.then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    };
    let fixes = diagnostic.fixes.iter().filter_map(|fix| Some((fix.title.clone(), edit(fix, places)?)));
    Report { uri: location.uri, diagnostic: converted, fixes: fixes.collect() }
}

fn edit(fix: &Fix, places: &Places) -> Option<WorkspaceEdit> {
    let mut changes: HashMap<Url, Vec<TextEdit>> = HashMap::new();
    for edit in &fix.edits {
        let Location { uri, range } = places.location(edit.span)?;
        changes.entry(uri).or_default().push(TextEdit::new(range, edit.text.clone()));
    }
    Some(WorkspaceEdit::new(changes))
}

/// What each open model has to say. Several may speak of one imported file.
#[derive(Default)]
pub(crate) struct Noticeboard {
    models: HashMap<Url, Notice>,
    spellings: HashMap<Url, Url>,
}

#[derive(Default)]
struct Notice {
    /// Absent while they are out of date.
    reports: Option<Vec<Report>>,
    /// The files in which the editor shows something of this model's.
    files: BTreeSet<Url>,
}

impl Noticeboard {
    /// Forgets a model's reports, but not where the editor still shows them.
    pub(crate) fn expire(&mut self, model: &Url) {
        if let Some(notice) = self.models.get_mut(model) {
            notice.reports = None;
        }
    }

    pub(crate) fn is_current(&self, model: &Url) -> bool {
        self.models.get(model).is_some_and(|notice| notice.reports.is_some())
    }

    /// Replaces a model's reports, and tells which files must be published anew.
    pub(crate) fn post(&mut self, model: &Url, reports: Vec<Report>) -> BTreeSet<Url> {
        let files: BTreeSet<Url> =
            reports.iter().map(|report| &report.uri).chain([model]).map(plain_spelling).collect();
        let before = self.models.insert(model.clone(), Notice { reports: Some(reports), files: files.clone() });
        &files | &before.unwrap_or_default().files
    }

    /// How the editor last spelt a URI.
    pub(crate) fn spelling(&self, plain: &Url) -> Url {
        self.spellings.get(plain).unwrap_or(plain).clone()
    }

    /// Notes how the editor spells a URI.
    pub(crate) fn note_spelling(&mut self, uri: &Url) {
        self.spellings.insert(plain_spelling(uri), uri.clone());
    }

    /// Removes a model, and tells which files must be published anew.
    pub(crate) fn remove(&mut self, model: &Url) -> BTreeSet<Url> {
        self.models.remove(model).unwrap_or_default().files
    }

    /// The reports on a file, in order of place and each once.
    pub(crate) fn of_file(&self, uri: &Url) -> Vec<Report> {
        let uri = plain_spelling(uri);
        let mut reports = Vec::<Report>::new();
        for report in self
            .models
            .values()
            .flat_map(|notice| notice.reports.iter().flatten())
            .filter(|report| plain_spelling(&report.uri) == uri)
        {
            if reports.iter().all(|known| known.diagnostic != report.diagnostic) {
                reports.push(report.clone());
            }
        }
        reports.sort_by_key(|report| report.diagnostic.range.start);
        reports
    }
}
