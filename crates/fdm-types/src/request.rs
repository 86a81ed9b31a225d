//! The entry point: which texts to check, and what comes of it.

use fdm_syntax::{Diagnostic, FileId, Files, Limits, Sources, Tree, Watch};

use crate::Program;
use crate::load::load;

/// The texts to check together.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// Models that share one top-level scope, in order. A later one's `solve` wins.
    pub roots: Vec<FileId>,
    /// Statements typed at the REPL, which follow the roots. In these, reflection is allowed anywhere, and an
    /// undeclared name is a top-level unknown: a `bool` or an enum if it is used as one, and otherwise an `int`.
    pub queries: Vec<FileId>,
    /// Values for parameters. Each sees the names declared before its `param`, and a later one wins.
    pub defines: Vec<Define>,
    /// A text that replaces the model's `solve` statement, such as `q with ff`.
    pub solve: Option<FileId>,
    /// `bool` expressions in the model's scope, for [`Program::facts`].
    pub facts: Vec<FileId>,
    /// The parser's limits.
    pub limits: Limits,
    /// When to give up.
    pub watch: Watch,
}

impl Request {
    /// Checks one model and what it imports.
    pub fn new(model: FileId) -> Self {
        Self { roots: vec![model], ..Self::default() }
    }
}

/// `-D name=value`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Define {
    /// The `param`.
    pub name: String,
    /// An expression.
    pub value: FileId,
}

/// What checking found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// The program, usable whatever the errors.
    pub program: Program,
    /// The errors and warnings of syntax, names and types, in order of place.
    pub diagnostics: Vec<Diagnostic>,
    /// The syntax tree of each root, query and import.
    pub trees: Vec<Tree>,
    /// Whether the watch ended the work. The program is then empty, and there are no diagnostics.
    pub has_stopped: bool,
}

/// Parses and checks the requested texts. Imports are read through `files` and added to `sources`.
pub fn check(sources: &mut Sources, files: &dyn Files, request: &Request) -> Checked {
    let mut watch = request.watch.clone();
    let (texts, mut diagnostics) = load(sources, files, request, &mut watch);
    let Some((mut program, found)) = crate::check::check_texts(sources, &texts, &diagnostics, watch) else {
        let program = Program { has_errors: true, ..Program::default() };
        return Checked { program, diagnostics: Vec::new(), trees: Vec::new(), has_stopped: true };
    };
    diagnostics.extend(found);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span().map(|span| (span.file, span.start)));
    program.has_errors = diagnostics.iter().any(Diagnostic::is_error);
    let trees = texts.modules.into_iter().map(|module| module.tree).collect();
    Checked { program, diagnostics, trees, has_stopped: false }
}
