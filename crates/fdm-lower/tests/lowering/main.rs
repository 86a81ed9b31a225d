//! Models in, and diagnostics and solutions out.

mod constraints;
mod data;
mod errors;
mod expressions;
mod grids;
mod limits;
mod origins;
mod output;
mod relations;

use std::sync::Arc;

use fdm_lower::{Halt, Lowered, Options, codes, lower};
use fdm_solver::{Solution, Solver};
use fdm_syntax::{Diagnostic, Label, MemoryFiles, Sources};
use fdm_types::{Define, Request};

/// A model with what surrounds it.
#[derive(Default)]
struct Input<'t> {
    model: &'t str,
    files: &'t [(&'t str, &'t str)],
    defines: &'t [(&'t str, &'t str)],
    options: Options,
}

impl<'t> From<&'t str> for Input<'t> {
    fn from(model: &'t str) -> Self {
        Self { model, ..Self::default() }
    }
}

/// Flattens the input. The errors of the earlier stages come first among the diagnostics.
fn flatten<'t>(input: impl Into<Input<'t>>) -> (Lowered, Sources) {
    let (input, mut sources, mut files) = (input.into(), Sources::new(), MemoryFiles::new());
    input.files.iter().for_each(|(path, text)| files.insert(path, *text));
    let mut request = Request::new(sources.add_file("model.fdm", input.model));
    for &(name, value) in input.defines {
        request.defines.push(Define { name: name.to_owned(), value: sources.add_text(name, value) });
    }
    let checked = fdm_types::check(&mut sources, &files, &request);
    let mut lowered = lower(Arc::new(checked.program), &mut sources, &files, &input.options);
    lowered.diagnostics.splice(..0, checked.diagnostics.into_iter().filter(Diagnostic::is_error));
    (lowered, sources)
}

/// `E0201 message | 'text' label | 'related text' label`
fn describe(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let place = |label: &Label| format!(" | '{}' {}", sources.slice(label.span), label.message).trim_end().to_owned();
    let places: String = diagnostic.primary.iter().chain(&diagnostic.related).map(place).collect();
    format!("{} {}{places}", diagnostic.code.id, diagnostic.message)
}

/// What `show` prints, or else the unknowns' values.
fn print(lowered: &Lowered, solution: &Solution, sources: &Sources) -> String {
    let instance = &lowered.instance;
    if !instance.has_show() {
        let values = instance.unknowns().iter().map(|unknown| instance.value(unknown, solution).to_string());
        return values.collect::<Vec<_>>().join(" ");
    }
    match instance.show(&lowered.model, solution) {
        Ok(lines) => lines.trim_end_matches('\n').to_owned(),
        Err(Halt::Error(error)) => describe(&error, sources),
        Err(Halt::Stopped(stop)) => stop.to_string(),
    }
}

/// Expects the diagnostics, and then up to 20 solutions of a model without errors. Without a `solve` statement
/// they come in lexicographic order. The warning for an unconstrained unknown is left out.
#[track_caller]
fn check<'t>(input: impl Into<Input<'t>>, expected: &[&str]) {
    let (mut lowered, sources) = flatten(input);
    let (mut diagnostics, mut answers) = (std::mem::take(&mut lowered.diagnostics), Vec::new());
    if lowered.complete {
        let instance = &lowered.instance;
        let mut search = instance.search().at_most(20);
        if instance.program().solve.is_none() {
            search = search.then(fdm_solver::Phase::remaining());
        }
        let mut unfolder = instance.unfolder();
        match Solver::new(&mut lowered.model).unfolder(&mut unfolder).depth_limit(200).solutions(search) {
            Ok(solutions) => answers.extend(solutions.iter().map(|solution| print(&lowered, solution, &sources))),
            Err(stop) => answers.push(stop.to_string()),
        }
        diagnostics.extend(instance.take_diagnostics());
    }
    diagnostics.retain(|diagnostic| diagnostic.code != codes::UNCONSTRAINED);
    let got: Vec<String> = diagnostics.iter().map(|diagnostic| describe(diagnostic, &sources)).chain(answers).collect();
    assert_eq!(got, expected);
}
