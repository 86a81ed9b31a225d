//! `fdmc explain`.

mod clues;
mod path;

use fdm_analysis::explain::{Conflict, Explained, Finding, Redundancy};
use fdm_analysis::{Problem, Text, is_fault};
use fdm_solver::{Solution, Stop};
use serde_json::json;

use super::solve::{Asked, Listener};
use crate::arguments::{Format, ModelArguments};
use crate::diagnostics::tidy;
use crate::exit::Exit;
use crate::session::{Session, Unloaded};
use crate::wording::{bare_status, counted, stopped_by};

pub(crate) const EXAMPLES: &str = "\
Examples:
  fdmc explain roster.fdm
  fdmc explain sudoku.fdm --why-not 'cell[1, 2] == 4'
  fdmc explain sudoku.fdm --redundant
  fdmc explain sudoku.fdm --steps";

#[derive(clap::Args)]
#[command(next_help_heading = "Question")]
pub(crate) struct Arguments {
    /// Show what rules this out, or a solution in which it holds
    #[arg(long, value_name = "FACT", allow_hyphen_values = true, group = "question")]
    why_not: Option<String>,
    /// Show each constraint that follows from the others
    #[arg(long, group = "question")]
    redundant: bool,
    /// Show a solve path, the easiest deduction first
    #[arg(long, group = "question")]
    steps: bool,
    #[command(flatten)]
    pub(crate) model: ModelArguments,
}

pub(crate) fn run(arguments: &Arguments, session: &Session<'_>) -> Exit {
    let (console, format) = (session.console, session.format());
    console.lock().set_last_words(move |stop| unfinished(&stop, format));
    let Some(mut input) = session.input(arguments.model.path.as_deref()) else { return Exit::Fault };
    let fact = arguments.why_not.as_deref();
    input.facts.extend(fact.map(|fact| Text::Given { name: "<--why-not>".to_owned(), text: fact.into() }));
    let problem = match session.problem_of(&input) {
        Ok(problem) => &*problem,
        Err(Unloaded::Stopped(stop)) => return console.finish(&unfinished(&stop, format), Exit::Stopped),
        Err(Unloaded::Faulty) => return Exit::Fault,
    };
    let reply = Reply { session, problem, fact: fact.map(|fact| tidy(fact.trim().trim_end_matches(';'))) };
    if arguments.redundant {
        reply.give(problem.redundant(), Exit::No, |found| reply.redundancy(&found))
    } else if arguments.steps {
        let mut writer = path::Writer::new(problem, format);
        let explained = problem.steps(|step| console.print(&writer.step(step)));
        reply.give(explained, Exit::No, |path| writer.end(&path))
    } else {
        reply.give(problem.explain(), Exit::Done, |solution| reply.solution(&solution))
    }
}

fn unfinished(stop: &Stop, format: Format) -> String {
    match format {
        Format::Text => format!("{} before the question was settled.\n", stopped_by(stop)),
        Format::Json => bare_status("unknown"),
    }
}

/// Why a part of an answer is open, as the start of a sentence.
fn hindrance(stop: &Stop, problem: &Problem) -> String {
    match stop {
        Stop::Infinite(var, _) => {
            let name =
                problem.instance().variable(*var).map_or("a counter".to_owned(), |var| format!("`{}`", var.name));
            format!("Search cannot try all the values of {name}, which is declared without bounds")
        }
        Stop::DepthLimit(call) => format!("The unfolding of `{}` was cut off", problem.instance().call(*call).name),
        Stop::IntegerLimit => "An integer grew past the size limit".to_owned(),
        stop => stopped_by(stop).to_owned(),
    }
}

/// An answer that is as complete as it can ever be counts as given.
fn exit_with(doubt: Option<&Stop>) -> Exit {
    if doubt.is_some_and(|stop| !is_fault(stop)) { Exit::Stopped } else { Exit::Done }
}

struct Reply<'a> {
    session: &'a Session<'a>,
    problem: &'a Problem,
    /// That of `--why-not`.
    fact: Option<String>,
}

impl Reply<'_> {
    fn give<T>(&self, explained: Explained<T>, on_conflict: Exit, word: impl FnOnce(T) -> (String, Exit)) -> Exit {
        let console = self.session.console;
        // The answer is known, and must not be abandoned while it is put into words.
        console.finish("", Exit::Done);
        self.session.report(&explained.diagnostics, self.problem.sources());
        let (text, exit) = match explained.finding {
            Finding::Satisfiable(answer) => word(answer),
            Finding::Conflict(conflict) => {
                (self.conflict(&conflict), exit_with(conflict.doubt.as_ref()).max(on_conflict))
            }
            Finding::Stopped(stop) if is_fault(&stop) => (String::new(), Exit::Fault),
            Finding::Stopped(stop) => (unfinished(&stop, self.session.format()), Exit::Stopped),
        };
        console.finish(&text, exit)
    }

    fn solution(&self, solution: &Solution) -> (String, Exit) {
        let format = self.session.format();
        if format == Format::Json || self.fact.is_some() {
            _ = Listener::new(self.session, Asked::several(format), self.problem).hear(&self.problem.found(solution));
        }
        let text = match (format, &self.fact) {
            (Format::Json, _) => {
                format!("{}\n", json!({"type": "status", "status": "satisfiable", "solutions": 1, "complete": false}))
            }
            (Format::Text, Some(fact)) => format!("Nothing rules out `{fact}`: it holds in this solution.\n"),
            (Format::Text, None) => "The model has a solution, so there is no conflict.\n".to_owned(),
        };
        (text, Exit::Done)
    }

    fn conflict(&self, conflict: &Conflict) -> String {
        let (problem, count) = (self.problem, conflict.clues.len());
        if self.session.format() == Format::Json {
            let constraints = clues::json(problem, &conflict.clues);
            return format!(
                "{}\n",
                json!({"type": "conflict", "constraints": constraints, "minimal": conflict.doubt.is_none()})
            );
        }
        let mut text = match (self.fact.as_ref().filter(|_| !conflict.is_unconditional), count) {
            (None, 0) => "No solution exists: the declarations alone allow none.\n".to_owned(),
            (None, 1) => "No solution exists: this constraint cannot hold in the declared domains.\n".to_owned(),
            (None, _) => format!("No solution exists: these {count} constraints cannot hold together.\n"),
            (Some(fact), 0) => format!("`{fact}` cannot hold in the declared domains, whatever the constraints.\n"),
            (Some(fact), 1) => format!("`{fact}` is ruled out by this constraint.\n"),
            (Some(fact), _) => format!("`{fact}` is ruled out by these {count} constraints together.\n"),
        };
        text += &clues::report(problem, &conflict.clues, "this constraint");
        match &conflict.doubt {
            Some(stop) => text + &hindrance(stop, problem) + ", so this conflict may not be minimal.\n",
            None if count > 1 => text + "This conflict is minimal: it needs every one of them.\n",
            None => text,
        }
    }

    fn redundancy(&self, found: &Redundancy) -> (String, Exit) {
        let (problem, exit) = (self.problem, exit_with(found.doubt.as_ref()));
        let open = [&found.undecided[..], &found.unexamined].concat();
        if self.session.format() == Format::Json {
            let (constraints, undecided) = (clues::json(problem, &found.clues), clues::json(problem, &open));
            return (
                format!("{}\n", json!({"type": "redundant", "constraints": constraints, "undecided": undecided})),
                exit,
            );
        }
        let mut text = match found.clues.len() {
            0 if open.is_empty() => "No constraint follows from the others.\n".to_owned(),
            0 => "No constraint was found to follow from the others.\n".to_owned(),
            1 => "This constraint follows from the others.\n".to_owned(),
            count => format!("Each of these {count} constraints follows from the others.\n"),
        };
        text += &clues::report(problem, &found.clues, "redundant");
        if found.clues.len() > 1 {
            text += "Any one can be removed. After that, another may be needed.\n";
        }
        if let Some(stop) = &found.doubt {
            let undecided = counted(found.undecided.len() as u64, "constraint");
            text += &format!("{}, which leaves {undecided} undecided.\n", hindrance(stop, problem));
        }
        if !found.unexamined.is_empty() {
            text += "A call of a recursive relation has no negation, so it is not examined.\n";
        }
        (text + &clues::report(problem, &open, "undecided"), exit)
    }
}
