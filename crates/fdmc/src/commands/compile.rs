//! `fdmc compile`.

use std::path::{Path, PathBuf};

use fdm_analysis::{Finding, Problem, codes, is_fault};
use fdm_export::{Globals, Unwritten};
use fdm_solver::Stop;
use fdm_syntax::Diagnostic;
use serde_json::json;

use crate::arguments::{Format, ModelArguments};
use crate::atomic_file;
use crate::exit::Exit;
use crate::session::{Session, Unloaded};
use crate::wording::{bare_status, stopped_by};

pub(crate) const EXAMPLES: &str = "\
Examples:
  fdmc compile send_more.fdm --to fdm
  fdmc compile queens.fdm -D n=20 --to fdm -o queens20.fdm
  fdmc compile jobshop.fdm --to flatzinc -o jobshop.fzn && fzn-gecode jobshop.fzn
  fdmc compile zebra.fdm --to prolog -o zebra.pl && swipl zebra.pl";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The language to write
    #[arg(long, value_name = "TARGET")]
    to: Target,
    /// Let FlatZinc use this solver's own global constraints; without this it runs on any solver
    #[arg(long, value_name = "SOLVER")]
    globals: Option<Solver>,
    /// Write this file, whole or not at all, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace the model's solve statement, as in --solve 'q with ff'
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    solve: Option<String>,
    #[command(flatten)]
    pub(crate) model: ModelArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Fdm,
    Json,
    Flatzinc,
    Prolog,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Solver {
    Chuffed,
    Fdmc,
    Gecode,
}

impl From<Solver> for Globals {
    fn from(solver: Solver) -> Self {
        match solver {
            Solver::Chuffed => Self::Chuffed,
            Solver::Fdmc => Self::Fdmc,
            Solver::Gecode => Self::Gecode,
        }
    }
}

pub(crate) fn run(arguments: &Arguments, session: &Session<'_>) -> Exit {
    let (console, format) = (session.console, session.format());
    // As text, standard output is the model or nothing.
    let stopped = move |stop: Stop| match format {
        Format::Text => {
            crate::console::tell_at_once(&format!("{} before anything was written.\n", stopped_by(&stop)));
            String::new()
        }
        Format::Json => bare_status("unknown"),
    };
    console.lock().set_last_words(stopped);
    let problem = match session.problem(&arguments.model, arguments.solve.as_deref()) {
        Ok(problem) => problem,
        Err(Unloaded::Stopped(stop)) => return console.finish(&stopped(stop), Exit::Stopped),
        Err(Unloaded::Faulty) => return Exit::Fault,
    };
    let inference = problem.domains();
    session.report(&inference.diagnostics, problem.sources());
    let domains = match inference.finding {
        Finding::Domains(domains) => Some(domains),
        Finding::Unsatisfiable => None,
        Finding::Stopped(stop) if is_fault(&stop) => return Exit::Fault,
        Finding::Stopped(stop) => return console.finish(&stopped(stop), Exit::Stopped),
    };
    let mut export = |target| fdm_export::export(problem, domains.as_ref(), target, &session.budget);
    let text = match arguments.to {
        Target::Json => export(fdm_export::Target::Json),
        Target::Flatzinc => export(fdm_export::Target::FlatZinc(arguments.globals.map(Globals::from))),
        Target::Prolog => export(fdm_export::Target::Prolog),
        Target::Fdm => problem.residual_model(domains.as_ref()).map_err(Unwritten::Refused),
    };
    let text = match text {
        Ok(text) => Ok(text),
        Err(Unwritten::Refused(error)) => Err(error),
        Err(Unwritten::Stopped(stop)) => return console.finish(&stopped(stop), Exit::Stopped),
    };
    match text.and_then(|text| deliver(&text, arguments.output.as_deref(), problem, session)) {
        Ok(()) => Exit::Done,
        Err(error) => {
            session.report(&[*error], problem.sources());
            Exit::Fault
        }
    }
}

fn deliver(text: &str, output: Option<&Path>, problem: &Problem, session: &Session<'_>) -> Result<(), Box<Diagnostic>> {
    // Abandoning the work from here on would leave a draft behind.
    session.console.finish("", Exit::Done);
    let Some(path) = output.filter(|&path| path != Path::new("-")) else {
        match session.format() {
            Format::Text => session.console.print(text),
            Format::Json => session.console.print(&format!("{}\n", json!({"type": "model", "text": text}))),
        }
        return Ok(());
    };
    let error = |reason: &dyn std::fmt::Display| {
        Box::new(Diagnostic::unplaced(codes::UNWRITABLE_OUTPUT, format!("cannot write `{}`: {reason}", path.display())))
    };
    if session.has_read(problem, path) {
        return Err(error(&"the model was read from it"));
    }
    atomic_file::write(path, text).map_err(|reason| error(&reason))
}
