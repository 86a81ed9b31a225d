//! `fdmc domains`.

use std::fmt::Write;

use fdm_analysis::{Domains, Finding, Problem, Role, is_fault, write_domains};
use fdm_lower::{Nested, Unknown};
use fdm_solver::{Domain, Stop};
use serde_json::{Value, json};

use crate::arguments::{Format, ModelArguments};
use crate::exit::Exit;
use crate::session::{Session, Unloaded};
use crate::wording::{NO_SOLUTION, bare_status, counted, stopped_by};

pub(crate) const EXAMPLES: &str = "\
Examples:
  fdmc domains sudoku.fdm
  fdmc domains sudoku.fdm --exact --time-limit 10
  fdmc domains -e 'var x, y in 1..5; x + 2 < y;'";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Search too, and keep only the values that occur in some solution
    #[arg(long)]
    exact: bool,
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
    let inference = if arguments.exact { problem.exact_domains() } else { problem.domains() };
    session.report(&inference.diagnostics, problem.sources());
    match (&inference.finding, format) {
        (Finding::Domains(domains), _) => {
            let exit =
                domains.stop().map_or(Exit::Done, |stop| if is_fault(stop) { Exit::Fault } else { Exit::Stopped });
            let text =
                if format == Format::Text { text(problem, domains) } else { format!("{}\n", json(problem, domains)) };
            console.finish(&text, exit)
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
    if domains.stop().is_some() {
        text.push_str("\nUnproved:\n");
        for (cell, values) in domains.unproved_cells(problem) {
            _ = writeln!(text, "  {cell} in {values}");
        }
    }
    if !text.is_empty() {
        text.push('\n');
    }
    let constraints = pending.iter().filter(|statement| statement.role == Role::Constraint).count() as u64;
    let verdict = match (domains.stop(), constraints) {
        (Some(stop), _) => {
            format!("{}. Each value occurs in a solution, except perhaps the unproved.", stopped_by(stop))
        }
        (_, 0) if all_fixed => "Nothing is pending: this is the only solution.".to_owned(),
        (_, 0) => "Nothing is pending: every combination of these values is a solution.".to_owned(),
        _ if domains.is_exact() => "Each of these values occurs in a solution.".to_owned(),
        _ => format!("{} pending, so some of these values may be in no solution.", counted(constraints, "constraint")),
    };
    text + &verdict + "\n"
}

pub(super) fn json(problem: &Problem, domains: &Domains) -> Value {
    let by_name = |cells: &dyn Fn(&Unknown) -> Nested<Domain>| -> Value {
        let sets =
            |unknown: &Unknown| cells(unknown).map(|domain| problem.instance().domain_text(unknown.kind, domain));
        problem.unknowns().iter().map(|unknown| (&*unknown.name, nested_lists(sets(unknown)))).collect()
    };
    let mut line = json!({"type": "domains"});
    line["domains"] = by_name(&|unknown| domains.of(problem, unknown));
    line["residual"] = domains.pending(problem).iter().map(|statement| statement.text.trim_end_matches(';')).collect();
    if domains.stop().is_some() {
        line["unproved"] = by_name(&|unknown| domains.unproved(problem, unknown));
    }
    line
}

fn nested_lists(cells: Nested<String>) -> Value {
    match cells {
        Nested::One(text) => text.into(),
        Nested::Many(parts) => parts.into_iter().map(nested_lists).collect(),
    }
}
