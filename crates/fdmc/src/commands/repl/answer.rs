//! The answer to a query: domains, and what is pending.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use fdm_analysis::{Domains, Finding, Pending, Problem, Query, Role, is_fault, write_domains};
use fdm_lower::{Halt, Nested};
use fdm_solver::Domain;
use serde_json::json;

use super::Repl;
use crate::arguments::Format;
use crate::commands::domains;
use crate::wording::{NO_SOLUTION, bare_status, counted};

/// If a query changes more pending statements than this, its answer gives only its own.
const MOST_CHANGES: usize = 8;

/// How much an answer tells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Answer {
    /// The unknowns that the query names or narrows.
    News,
    Everything,
}

/// What is known without any query.
#[derive(Default)]
pub(super) struct Baseline {
    domains: HashMap<String, Nested<Domain>>,
    pending: HashSet<String>,
    pub(super) has_failed: bool,
}

impl Baseline {
    pub(super) fn of(problem: &mut Problem) -> Self {
        match problem.domains().finding {
            Finding::Domains(found) => {
                let domains =
                    problem.unknowns().iter().map(|unknown| (unknown.name.clone(), found.of(problem, unknown)));
                let constraints = found.pending(problem).into_iter().filter(|it| it.role == Role::Constraint);
                Self { domains: domains.collect(), pending: constraints.map(|it| it.text).collect(), has_failed: false }
            }
            finding => Self { has_failed: matches!(finding, Finding::Unsatisfiable), ..Self::default() },
        }
    }
}

impl Repl<'_> {
    pub(super) fn answer(&self, query: &mut Query, answer: Answer) {
        let (format, problem) = (self.session.format(), &mut query.loaded.problem);
        let mut inference = problem.domains();
        // A query is short, so where in it propagation failed is no news.
        inference.diagnostics.retain(|it| it.is_error() || it.span().is_some_and(|span| span.file != query.file));
        self.session.report(&inference.diagnostics, problem.sources());
        let text = match (inference.finding, format) {
            (Finding::Domains(found), _) if query.shows => self.shown(query, &found),
            (Finding::Domains(found), Format::Json) => format!("{}\n", domains::json(problem, &found)),
            (Finding::Domains(found), _) if answer == Answer::Everything => domains::text(problem, &found),
            (Finding::Domains(found), _) => self.news(query, &found),
            (Finding::Unsatisfiable, Format::Json) => bare_status("unsatisfiable"),
            (Finding::Unsatisfiable, _) if problem.unknowns().is_empty() => "false\n".to_owned(),
            (Finding::Unsatisfiable, _) => format!("{NO_SOLUTION}\n"),
            (Finding::Stopped(stop), _) if is_fault(&stop) => return,
            (Finding::Stopped(stop), _) => domains::unfinished(&stop, format),
        };
        self.session.console.print(&text);
    }

    fn shown(&self, query: &mut Query, found: &Domains) -> String {
        match (found.show(&mut query.loaded.problem, query.file), self.session.format()) {
            (Ok(text), Format::Text) => text,
            (Ok(text), Format::Json) => format!("{}\n", json!({"type": "shown", "text": text})),
            (Err(Halt::Stopped(stop)), format) => domains::unfinished(&stop, format),
            (Err(Halt::Error(error)), _) => {
                self.session.report(&[*error], &query.loaded.sources);
                String::new()
            }
        }
    }

    fn news(&self, query: &Query, found: &Domains) -> String {
        let problem = &query.loaded.problem;
        let mut text = String::new();
        for unknown in problem.unknowns() {
            let cells = found.of(problem, unknown);
            if self.baseline.domains.get(&unknown.name) != Some(&cells) || query.mentions(unknown.span) {
                write_domains(&mut text, problem.instance(), unknown, &cells);
            }
        }
        let pending = found.pending(problem);
        if text.is_empty() && pending.iter().all(|statement| statement.span.file != query.file) {
            return "true\n".to_owned();
        }
        let has_changed = |statement: &Pending| !self.baseline.pending.contains(&statement.text);
        let lists_changes = pending.iter().filter(|statement| has_changed(statement)).count() <= MOST_CHANGES;
        let (listed, others): (Vec<_>, Vec<_>) =
            pending.iter().partition(|it| it.span.file == query.file || (lists_changes && has_changed(it)));
        listed.iter().for_each(|statement| _ = writeln!(text, "pending: {}", statement.text));
        let others = others.iter().filter(|statement| statement.role == Role::Constraint).count() as u64;
        if others > 0 {
            _ = writeln!(text, "pending: {}, which :domains lists", counted(others, "earlier constraint"));
        }
        text
    }
}
