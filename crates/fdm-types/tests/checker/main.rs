//! The checker, from source text to diagnostics. Each case is a model; each test is a snapshot of its cases with
//! what is reported about them.

mod builtins;
mod calls;
mod extra_texts;
mod imports;
mod names;
mod program;
mod robustness;
mod statements;
mod symbols;
mod types;

use std::fmt::Write;

use fdm_syntax::{Diagnostic, MemoryFiles, Sources, Span};
use fdm_types::{Checked, Request};

/// Checks `m.fdm`, the first of `files`, after `extend` has added to the request.
fn run(files: &[(&str, &str)], extend: impl FnOnce(&mut Sources, &mut Request)) -> (Sources, Checked) {
    let mut disk = MemoryFiles::new();
    files.iter().for_each(|(path, text)| disk.insert(path, *text));
    let mut sources = Sources::new();
    let mut request = Request::new(sources.add_file(files[0].0, files[0].1));
    extend(&mut sources, &mut request);
    let checked = fdm_types::check(&mut sources, &disk, &request);
    (sources, checked)
}

fn run_model(model: &str) -> (Sources, Checked) {
    run(&[("m.fdm", model)], |_, _| {})
}

/// Every text of a run, and then its diagnostics.
fn report((sources, checked): &(Sources, Checked)) -> String {
    let mut out = String::new();
    for (file, source) in sources.iter() {
        let name = if file.0 == 0 { String::new() } else { format!("{}: ", source.name()) };
        source.text().lines().for_each(|line| writeln!(out, "| {name}{line}").unwrap());
    }
    checked.diagnostics.iter().for_each(|diagnostic| describe(sources, diagnostic, &mut out));
    out
}

fn describe(sources: &Sources, diagnostic: &Diagnostic, out: &mut String) {
    let place = |span: Span| {
        let position = sources.position(span);
        let name = if span.file.0 == 0 { String::new() } else { format!("{}:", sources[span.file].name()) };
        format!("{name}{}:{} «{}»", position.line, position.column, sources.slice(span))
    };
    let primary = diagnostic.span().map(place).unwrap_or_default();
    writeln!(out, "{} {primary} {}", diagnostic.code.id, diagnostic.message).unwrap();
    let related = diagnostic.related.iter().map(|label| format!("{} {}", place(label.span), label.message));
    let notes = diagnostic.notes.iter().map(|note| format!("note: {note}"));
    let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
    let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits);
    let fixes = edits.map(|edit| format!("fix: {} -> «{}»", place(edit.span), edit.text));
    related.chain(notes).chain(help).chain(fixes).for_each(|line| writeln!(out, "  {line}").unwrap());
}

/// The reports of models that each have something to report.
fn check(models: &[&str]) -> String {
    let reports = models.iter().map(|model| {
        let run = run_model(model);
        assert!(!run.1.diagnostics.is_empty(), "nothing is reported about: {model}");
        report(&run)
    });
    reports.collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn assert_clean(models: &[&str]) {
    for model in models {
        let run = run_model(model);
        assert!(run.1.diagnostics.is_empty(), "{}", report(&run));
    }
}
