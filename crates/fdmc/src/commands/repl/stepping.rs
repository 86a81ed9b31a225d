//! Solutions, one at a time.

use std::ops::ControlFlow;

use fdm_analysis::{Problem, Question};

use super::Repl;
use super::prompt::{Prompt, Reply};
use crate::commands::solve::{Asked, Listener};

impl Repl<'_> {
    pub(super) fn step(&mut self, problem: &mut Problem) {
        let mut question = Question::default();
        question.limit = None;
        let asked = Asked { goals: problem.goals(), ..Asked::several(self.session.format()) };
        let mut listener = Listener::new(&self.session, asked, problem);
        let mut wants_all = false;
        let outcome = problem.solve(&question, |found| {
            listener.hear(&found)?;
            if found.is_progress || wants_all {
                return ControlFlow::Continue(());
            }
            // A search that was stopped gives its best solution as it ends.
            if self.session.budget.check().is_ok() {
                wants_all = ask_for_more(&mut self.prompt)?;
            }
            ControlFlow::Continue(())
        });
        let (last_line, _) = listener.end(outcome, problem, None);
        self.session.console.print(&last_line);
    }
}

/// Whether to go on, and if so whether to the end. Any other entry ends the search, and is then answered.
fn ask_for_more(prompt: &mut Prompt<'_>) -> ControlFlow<(), bool> {
    match prompt.line("more? [Enter: next, a: all, q: stop] ") {
        Reply::Line(line) if matches!(line.trim(), "" | ";" | "y") => return ControlFlow::Continue(false),
        Reply::Line(line) if line.trim() == "a" => return ControlFlow::Continue(true),
        Reply::Line(line) if matches!(line.trim(), "q" | "." | "n") => {}
        entry @ Reply::Line(_) => prompt.put_back(entry),
        Reply::CtrlC | Reply::End => {}
    }
    ControlFlow::Break(())
}
