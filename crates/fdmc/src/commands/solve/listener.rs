//! Hears of solutions and prints them.

use std::ops::ControlFlow;

use fdm_analysis::{Found, GoalName, Outcome, Problem, is_fault};
use fdm_solver::{Solution, Status};
use fdm_syntax::Diagnostic;

use super::json::SolutionWriter;
use super::standing::{Asked, Standing};
use super::statistics::Table;
use crate::arguments::Format;
use crate::console::tell_at_once;
use crate::exit::Exit;
use crate::session::Session;

/// Prints solutions as they come, and keeps track of what is known.
pub(crate) struct Listener<'a> {
    session: &'a Session<'a>,
    standing: Standing,
    /// Absent when the format is text.
    json: Option<SolutionWriter>,
    /// Reused for each solution.
    text: String,
    /// What `--unique` compares a second solution with.
    first: Option<Solution>,
    /// Why a `show` failed.
    error: Option<Diagnostic>,
}

impl<'a> Listener<'a> {
    pub(crate) fn new(session: &'a Session<'a>, asked: Asked, problem: &Problem) -> Self {
        let json = (asked.format == Format::Json).then(|| SolutionWriter::new(problem.instance()));
        Self { session, standing: Standing::new(asked), json, text: String::new(), first: None, error: None }
    }

    /// Reports the search's diagnostics, and gives the last line and the exit status.
    pub(crate) fn end(mut self, outcome: Outcome, problem: &Problem, statistics: Option<&Table>) -> (String, Exit) {
        let Outcome { report, mut diagnostics, .. } = outcome;
        let is_faulty = self.error.is_some() || report.stop.as_ref().is_some_and(is_fault);
        diagnostics.extend(self.error);
        self.session.report(&diagnostics, problem.sources());
        self.standing.settle(&report);
        let exit = match report.status {
            _ if is_faulty => return (self.standing.after_fault(statistics), Exit::Fault),
            _ if self.standing.asked.unique && report.solutions > 1 => Exit::No,
            _ if report.stop.is_some() => Exit::Stopped,
            Status::Unsatisfiable => Exit::No,
            _ => Exit::Done,
        };
        (self.standing.last_line(statistics), exit)
    }

    pub(crate) fn hear(&mut self, found: &Found<'_>) -> ControlFlow<()> {
        self.text.clear();
        if found.is_progress {
            self.keep_safe(found);
            let mut output = self.session.console.lock();
            if let Some(meter) = &mut output.meter {
                meter.improve(self.standing.asked.objective(found.solution.objective()));
            }
            if let Some(json) = &self.json {
                json.write(&mut self.text, "progress", found);
                output.print(&self.text);
            }
            return ControlFlow::Continue(());
        }
        match &self.json {
            Some(json) => json.write(&mut self.text, "solution", found),
            None => self.write_text(found),
        }
        let mut output = self.session.console.lock();
        self.standing.add(found.solution);
        self.standing.leave_as_last_words(&mut output, String::new);
        output.print(&self.text);
        if self.error.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Arranges that this solution is printed even if the work is abandoned. A `show` may take too long by then.
    fn keep_safe(&self, found: &Found<'_>) {
        let mut standing = self.standing.clone();
        standing.add(found.solution);
        let mut output = self.session.console.lock();
        if let Some(json) = &self.json {
            let mut line = String::new();
            json.write(&mut line, "solution", found);
            return standing.leave_as_last_words(&mut output, || line);
        }
        let (listing, has_show) = (found.deferred_listing(!self.standing.asked.one), found.instance.has_show());
        standing.leave_as_last_words(&mut output, move || {
            if has_show {
                tell_at_once("There was no time left for `show`, so the unknowns are listed.\n");
            }
            listing()
        });
    }

    fn write_text(&mut self, found: &Found<'_>) {
        if found.instance.has_show() {
            self.keep_safe(found);
        }
        let asked = &self.standing.asked;
        let several = !asked.one;
        // A `show` that fails must not cost the solution.
        if let Err(error) = found.write_text(&mut self.text, several) {
            found.write_listing(&mut self.text, several);
            self.error = Some(*error);
        }
        let is_listed = |goal: &GoalName| found.instance.unknowns().iter().any(|unknown| unknown.name == goal.text);
        if several && !asked.only_optimal && !asked.goals.iter().all(is_listed) && !found.instance.has_show() {
            let is_one_line = !self.text.trim_end().contains('\n');
            if is_one_line && self.text.pop().is_some() {
                self.text.push_str("  ");
            }
            self.text += &format!("({})\n", asked.objective(found.solution.objective()));
        }
        if self.text.trim_end_matches('\n').contains('\n') {
            self.text.push('\n');
        }
        if asked.unique {
            match &self.first {
                Some(first) => self.standing.differences = found.differences(first),
                None => self.first = Some(found.solution.clone()),
            }
        }
    }
}
