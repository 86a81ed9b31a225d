//! The `solve` statement.

use fdm_syntax::{Diagnostic, did_you_mean, tree};

use super::expr::Literal;
use super::{Checker, habits, listed};
use crate::builtins::{OptionKind, SearchOption};
use crate::{Branching, Goal, Phase, Selection, Solve, Target, Type, codes};

impl Checker<'_> {
    pub(super) fn solve(&mut self, solve: &tree::Solve) -> Solve {
        let faults = self.faults;
        let phases: Box<[_]> = solve.phases.iter().map(|phase| self.phase(phase)).collect();
        let check_goal = |goal: &tree::Goal| Goal {
            maximize: goal.maximize,
            value: self.typed(goal.value, Type::INT, "a goal"),
            span: goal.span,
        };
        let goals: Box<[_]> = solve.goals.iter().map(check_goal).collect();
        Solve { only: solve.only.is_some(), phases, goals, span: solve.span, broken: self.faults > faults }
    }

    fn phase(&mut self, written: &tree::Phase) -> Phase {
        let list = written.list.map(|list| {
            let list = self.expr_as(list, Literal::Ragged);
            self.expect_nested(list, Type::INT, 0, "what `solve` labels")
        });
        let mut phase = Phase {
            list,
            free: false,
            selection: Selection::Leftmost,
            down: false,
            branching: Branching::Step,
            span: written.span,
        };
        let mut chosen = Vec::new();
        for option in &written.options {
            let Some(known) = self.search_option(option) else { continue };
            match chosen.iter().find(|&&(earlier, _)| conflict(earlier, known)) {
                Some(&(earlier, span)) => {
                    self.report(conflict_error(earlier, known, option).with_related(span, "the first"))
                }
                None => chosen.push((known, option.span)),
            }
            self.apply(known, option, &mut phase);
        }
        phase
    }

    fn search_option(&mut self, option: &tree::SearchOption) -> Option<SearchOption> {
        let (name, span) = (self.text(option.name), option.name.span);
        let Some(known) = SearchOption::named(name) else {
            let names = || SearchOption::ALL.iter().map(|option| option.name());
            let error = Diagnostic::new(codes::BAD_SEARCH, span, format!("`{name}` is not a search option"));
            self.report(match habits::search_option(name).or_else(|| did_you_mean(name, names())) {
                Some(meant) => error.with_suggestion(span, meant),
                None => error.with_help(format!("the options are {}", listed(names(), "and"))),
            });
            return None;
        };
        self.note_reference(span, Target::SearchOption(known));
        let (message, help) = match (known, option.argument) {
            (SearchOption::By, None) => ("needs an argument", Some("write `by(x => fd_size(x))`")),
            (SearchOption::By, Some(_)) | (_, None) => return Some(known),
            (SearchOption::Min, _) => ("takes no argument", Some("for a goal, write `solve xs minimize e;`")),
            (SearchOption::Max, _) => ("takes no argument", Some("for a goal, write `solve xs maximize e;`")),
            _ => ("takes no argument", None),
        };
        let mut error = Diagnostic::new(codes::BAD_SEARCH, option.span, format!("the option `{name}` {message}"));
        error.help = help.map(str::to_owned);
        self.report(error);
        None
    }

    fn apply(&mut self, option: SearchOption, written: &tree::SearchOption, phase: &mut Phase) {
        match option {
            SearchOption::Leftmost => phase.selection = Selection::Leftmost,
            SearchOption::FirstFail => phase.selection = Selection::FirstFail,
            SearchOption::FirstFailConstrained => phase.selection = Selection::FirstFailConstrained,
            SearchOption::Min => phase.selection = Selection::Min,
            SearchOption::Max => phase.selection = Selection::Max,
            SearchOption::By => {
                let signature = (&[Type::INT][..], Type::INT);
                let check = |this: &mut Self| this.lambda(written.argument?, signature, "by", "by(x => fd_size(x))");
                phase.selection = self.reflecting(check).map_or(Selection::Leftmost, Selection::By);
            }
            SearchOption::Up => phase.down = false,
            SearchOption::Down => phase.down = true,
            SearchOption::Step => phase.branching = Branching::Step,
            SearchOption::Enum => phase.branching = Branching::Enum,
            SearchOption::Bisect => phase.branching = Branching::Bisect,
            SearchOption::Free => phase.free = true,
        }
    }
}

fn conflict(a: SearchOption, b: SearchOption) -> bool {
    a.kind() == b.kind() || a.kind() == OptionKind::Strategy || b.kind() == OptionKind::Strategy
}

fn conflict_error(first: SearchOption, second: SearchOption, written: &tree::SearchOption) -> Diagnostic {
    let (a, b) = (first.name(), second.name());
    let message = match (first.kind(), second.kind()) {
        _ if first == second => format!("the option `{a}` is given twice"),
        (OptionKind::Strategy, _) | (_, OptionKind::Strategy) => {
            format!("`{a}` and `{b}` conflict, because `free` leaves every choice to the solver")
        }
        (OptionKind::Selection, _) => format!("`{a}` and `{b}` both choose the next unknown"),
        (OptionKind::Order, _) => format!("`{a}` and `{b}` both set the order of values"),
        (OptionKind::Branching, _) => format!("`{a}` and `{b}` both say how to branch"),
    };
    Diagnostic::new(codes::BAD_SEARCH, written.span, message).with_help("keep one of them")
}
