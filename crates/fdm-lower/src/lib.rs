//! Flattening: from a typed [`Program`] and its data to a solver [`Model`], each part with its origin in the source.
//!
//! [`lower`] interprets the program. What is fixed is computed on the spot, and the rest is built in the model, which
//! folds and shares it. A statement with an error is reported and skipped, and the others still run. The
//! [`Instance`] that comes with the model interprets what has to wait for the search: `by`, recursive relations,
//! `show` and `draw`.
//!
//! This crate is internal to `fdmc` and promises no stability.

mod answer;
mod builtin;
pub mod codes;
mod context;
mod data;
mod eval;
mod fault;
mod instance;
mod nested;
mod options;
mod pattern;
mod search;
mod source_map;
mod statement;
mod unconstrained;
mod value;

use std::sync::{Arc, Mutex};

use fdm_solver::{Model, Stop};
use fdm_syntax::{Diagnostic, Files, Sources};
pub use fdm_types::Kind;
use fdm_types::Program;

pub use answer::{Drawing, Halt, Picture};
pub use data::{DataFile, json_keys};
pub use instance::{Instance, Recorded};
pub use nested::{Nested, Scalar};
pub use options::{Limits, Options};
pub use search::Goal;
pub use source_map::{Dimension, Origin, PendingCall, Site, Variable};
pub use statement::Unknown;

use context::Context;
use data::Data;
use eval::{Evaluator, Mode, Record};
use source_map::SourceMap;
use statement::{Flattener, Recursion};

/// A flattened program.
#[non_exhaustive]
pub struct Lowered {
    /// The variables and constraints of every statement that could run.
    pub model: Model,
    /// What ties the model to the program.
    pub instance: Instance,
    /// The errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// Why the budget ended the work, if it did.
    pub stop: Option<Stop>,
    /// Whether the model is all of the program: there is no error, and no statement was skipped.
    pub complete: bool,
}

/// Flattens a program, which may have errors. Data files are read through `files` and added to `sources`.
pub fn lower(program: Arc<Program>, sources: &mut Sources, files: &dyn Files, options: &Options) -> Lowered {
    let mut diagnostics = Vec::new();
    let data = Data::read(&program, sources, files, options, &mut diagnostics);
    let (context, recursion) = (Context::new(program.clone(), sources.clone(), options), Recursion::of(&program));
    let mut model = Model::new();
    let mut source_map = SourceMap::default();
    model.set_integer_limit(options.limits.integer_bits);

    let mut eval = Evaluator::new(&context, &mut model, Mode::Flatten);
    eval.record = options.record_values.then(Record::default);
    let mut flattener = Flattener::new(eval, &mut source_map, &recursion);
    program.statements.iter().for_each(|&statement| flattener.top_level(statement, &data));
    let strategy = program.solve.as_ref().and_then(|solve| flattener.attempt(|this| this.strategy(solve)));
    let facts = program.facts.iter().filter_map(|&fact| flattener.attempt(|this| this.eval.condition(fact)));
    let facts = facts.map(|(truth, _)| truth).collect();
    let Flattener { eval, yielded, .. } = flattener;
    let (record, strategy) = (eval.record.unwrap_or_default(), strategy.unwrap_or_default());

    diagnostics.extend(yielded.diagnostics);
    let complete = !program.has_errors && !yielded.has_skipped && !diagnostics.iter().any(Diagnostic::is_error);
    if complete && diagnostics.iter().all(|diagnostic| diagnostic.code != codes::ALWAYS_FALSE) {
        diagnostics.extend(unconstrained::warnings(&model, &source_map, &yielded.unknowns, &strategy.goals));
    }
    let instance = Instance {
        context,
        recursion,
        source_map: Mutex::new(source_map),
        unknowns: yielded.unknowns,
        outputs: yielded.outputs,
        strategy,
        facts,
        record,
        raised: Mutex::default(),
    };
    Lowered { model, instance, diagnostics, stop: yielded.end.filter(|stop| *stop != Stop::Aborted), complete }
}
