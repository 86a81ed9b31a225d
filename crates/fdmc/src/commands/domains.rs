//! `fdmc domains`.

use std::fmt::Write;

use fdm_analysis::{Domains, Finding, Problem, Role, is_fault, write_domains};
use fdm_lower::Nested;
use fdm_solver::Stop;
use serde_json::{Map, Value, json};

use crate::arguments::{Format, ModelArguments};
use crate::exit::Exit;
use crate::session::{Session, Unloaded};
use crate::wording::{NO_SOLUTION, bare_status, counted, stopped_by};

pub(crate) const EXAMPLES: &str = "\
Examples:
  fdmc domains sudoku.fdm
  fdmc domains -e 'var x, y in 1..5; x + 2 < y;'";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    pub(crate) model: ModelArguments,
}

pub(crate) fn run(arguments: &Arguments, session: &Session<'_>) -> Exit {
    let (console, format) = (session.console, session.format());
    console.lock().set_last_words(move |stop| unfinished(&stop, format));
    let problem = match session.problem(&arguments.model, None) {
        Ok(problem) => problem,
        Err(Unloaded::Stopped(stop)) => return console.finish(&unfinished(&stop, format), Exit::Stopped),
        Err(Unloaded::Faulty) => return Exit::Fault,
    };
    let inference = problem.domains();
    session.report(&inference.diagnostics, problem.sources());
    match (&inference.finding, format) {
        (Finding::Domains(domains), Format::Text) => console.finish(&text(problem, domains), Exit::Done),
        (Finding::Domains(domains), Format::Json) => {
            console.finish(&format!("{}\n", json(problem, domains)), Exit::Done)
        }
        (Finding::Unsatisfiable, Format::Text) => console.finish(&format!("{NO_SOLUTION}\n"), Exit::No),
        (Finding::Unsatisfiable, Format::Json) => console.finish(&bare_status("unsatisfiable"), Exit::No),
        (Finding::Stopped(stop), _) if is_fault(stop) => Exit::Fault,
        (Finding::Stopped(stop), _) => console.finish(&unfinished(stop, format), Exit::Stopped),
    }
}

pub(super) fn unfinished(stop: &Stop, format: Format) -> String {
    match format {
        Format::Text => format!("{} before the domains were known.\n", stopped_by(stop)),
        Format::Json => bare_status("unknown"),
    }
}

pub(super) fn text(problem: &Problem, domains: &Domains) -> String {
    let mut text = String::new();
    let mut all_fixed = true;
    for unknown in problem.unknowns() {
        let cells = domains.of(problem, unknown);
        all_fixed &= cells.leaves().iter().all(|domain| domain.value().is_some());
        write_domains(&mut text, problem.instance(), unknown, &cells);
    }
    let pending = domains.pending(problem);
    if !pending.is_empty() {
        text.push_str("\nPending:\n");
        pending.iter().for_each(|statement| _ = writeln!(text, "  {}", statement.text));
    }
    if !text.is_empty() {
        text.push('\n');
    }
    _ = match pending.iter().filter(|statement| statement.role == Role::Constraint).count() as u64 {
        0 if all_fixed => writeln!(text, "Nothing is pending: this is the only solution."),
        0 => writeln!(text, "Nothing is pending: every combination of these values is a solution."),
        count => {
            writeln!(text, "{} pending, so some of these values may be in no solution.", counted(count, "constraint"))
        }
    };
    text
}

pub(super) fn json(problem: &Problem, domains: &Domains) -> Value {
    let mut by_name = Map::new();
    for unknown in problem.unknowns() {
        let cells = domains.of(problem, unknown).map(|domain| problem.instance().domain_text(unknown.kind, domain));
        by_name.insert(unknown.name.clone(), nested_lists(cells));
    }
    let pending = domains.pending(problem);
    let residual: Value = pending.iter().map(|statement| statement.text.trim_end_matches(';')).collect();
    json!({"type": "domains", "domains": by_name, "residual": residual})
}

fn nested_lists(cells: Nested<String>) -> Value {
    match cells {
        Nested::One(text) => text.into(),
        Nested::Many(parts) => parts.into_iter().map(nested_lists).collect(),
    }
}
