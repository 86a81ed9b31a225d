//! From texts to a [`Problem`]: parse, check and flatten.

use std::path::PathBuf;
use std::sync::Arc;

use fdm_lower::DataFile;
use fdm_solver::{Budget, Int, Solver, Stop};
use fdm_syntax::{Diagnostic, FileError, FileId, Files, Sources, Watch};
use fdm_types::{Define, Program, Request};

use crate::{Problem, codes};

/// Where the text of a model comes from.
#[derive(Clone, Debug)]
pub enum Text {
    /// A file, which is read through [`Files`].
    File(PathBuf),
    /// A text that is no file, such as standard input.
    Given {
        /// What messages call it.
        name: String,
        /// The text.
        text: Arc<str>,
    },
}

/// A model, and all that the user says about it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Input {
    /// The texts of the model, which share one top-level scope.
    pub model: Vec<Text>,
    /// Texts that follow the model, and whose unknowns need no declaration.
    pub queries: Vec<Text>,
    /// The name of a param, and an expression for its value.
    pub defines: Vec<(String, String)>,
    /// Files with values for params.
    pub data: Vec<DataFile>,
    /// What the blank cells of grids stand for.
    pub blank: Option<Int>,
    /// What replaces the model's `solve` statement.
    pub solve: Option<String>,
    /// Conditions to ask about, which become the instance's [facts](fdm_lower::Instance::facts).
    pub facts: Vec<Text>,
    /// A param without a value is then no error, though the model cannot be solved.
    pub allow_missing_params: bool,
    /// Whether the data files serve other models too, so that a key for no param is no fault.
    pub shares_data: bool,
    /// The sizes past which the model is refused.
    pub limits: Limits,
}

/// The sizes past which a model is refused, or its search is stopped.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The parser's.
    pub syntax: fdm_syntax::Limits,
    /// Those of flattening.
    pub lowering: fdm_lower::Limits,
    /// How deep a recursive relation is unfolded.
    pub unfolding_depth: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { syntax: Default::default(), lowering: Default::default(), unfolding_depth: Solver::DEPTH_LIMIT }
    }
}

impl Limits {
    /// The stack on which any model within these limits can be loaded and solved.
    pub fn stack_bytes(&self) -> usize {
        const BASE: usize = 32 << 20;
        const PER_LEVEL: usize = 4 << 10;
        self.syntax.nesting.saturating_mul(PER_LEVEL).saturating_add(BASE)
    }
}

/// All that loading found out. Each stage goes on past an error, so a broken model still has the parts that work.
#[non_exhaustive]
pub struct Loaded {
    /// Every text that was read.
    pub sources: Arc<Sources>,
    /// Errors and warnings, stage by stage.
    pub diagnostics: Vec<Diagnostic>,
    /// Why loading ended early, if its budget ran out.
    pub stop: Option<Stop>,
    /// The names and types.
    pub program: Arc<Program>,
    /// The statements that could be flattened.
    pub problem: Problem,
    /// Whether `problem` is the whole model, without errors, so that its solutions are the model's.
    pub is_complete: bool,
}

impl Loaded {
    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Loads a model. The budget also covers the questions that are later put to the problem.
///
/// Call this, and ask those questions, on a thread with [`Limits::stack_bytes`] of stack.
/// The one error is that a text of the model itself cannot be read.
pub fn load(input: &Input, files: &dyn Files, budget: &Budget) -> Result<Loaded, Box<Diagnostic>> {
    let mut sources = Sources::new();
    let mut request = request(input, files, &mut sources)?;
    request.watch = watch(budget);
    let checked = fdm_types::check(&mut sources, files, &request);
    let program = Arc::new(checked.program);

    let mut options = fdm_lower::Options::default();
    options.data = if checked.has_stopped { Vec::new() } else { input.data.clone() };
    options.blank.clone_from(&input.blank);
    options.budget = budget.clone();
    options.limits = input.limits.lowering;
    options.allow_missing_params = input.allow_missing_params;
    options.shares_data = input.shares_data;
    let lowered = fdm_lower::lower(Arc::clone(&program), &mut sources, files, &options);

    let mut diagnostics = checked.diagnostics;
    diagnostics.extend(lowered.diagnostics);
    let stop = if checked.has_stopped { budget.check().err() } else { lowered.stop };
    let is_complete = lowered.complete && stop.is_none() && !diagnostics.iter().any(Diagnostic::is_error);
    let sources = Arc::new(sources);
    let problem = Problem {
        sources: Arc::clone(&sources),
        model: lowered.model,
        instance: lowered.instance.into(),
        budget: options.budget,
        unfolding_depth: input.limits.unfolding_depth,
    };
    Ok(Loaded { sources, diagnostics, stop, program, problem, is_complete })
}

/// Makes parsing and checking end with a budget.
pub(crate) fn watch(budget: &Budget) -> Watch {
    let budget = budget.clone();
    Watch::new(move || budget.check().is_err())
}

fn request(input: &Input, files: &dyn Files, sources: &mut Sources) -> Result<Request, Box<Diagnostic>> {
    let mut request = Request::default();
    request.roots = input.model.iter().map(|text| add(text, files, sources)).collect::<Result<_, _>>()?;
    request.queries = input.queries.iter().map(|text| add(text, files, sources)).collect::<Result<_, _>>()?;
    request.facts = input.facts.iter().map(|text| add(text, files, sources)).collect::<Result<_, _>>()?;
    for (name, value) in &input.defines {
        request.defines.push(Define { name: name.clone(), value: sources.add_text(format!("<-D {name}>"), &**value) });
    }
    request.solve = input.solve.as_deref().map(|text| sources.add_text("<--solve>", text));
    request.limits = input.limits.syntax;
    Ok(request)
}

fn add(text: &Text, files: &dyn Files, sources: &mut Sources) -> Result<FileId, Box<Diagnostic>> {
    match text {
        Text::Given { name, text } => Ok(sources.add_text(name, Arc::clone(text))),
        Text::File(path) => match files.read(path) {
            Ok(text) => Ok(sources.add_file(path, text)),
            Err(error) => {
                let name = path.display().to_string();
                let mut diagnostic = unreadable(&name, &error);
                if error == FileError::NotFound && files.read(&path.with_added_extension("fdm")).is_ok() {
                    diagnostic = diagnostic.with_help(format!("did you mean `{name}.fdm`?"));
                } else if error == FileError::NotFound && name.contains(';') {
                    diagnostic = diagnostic.with_help("to give the text of a model, put `-e` before it");
                }
                Err(Box::new(diagnostic))
            }
        },
    }
}

/// The error for a model that cannot be read.
pub fn unreadable(name: &str, error: &FileError) -> Diagnostic {
    Diagnostic::unplaced(codes::UNREADABLE_MODEL, format!("cannot read `{name}`: {error}"))
}
