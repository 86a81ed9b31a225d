//! Which constraints are entailed, and what is left of the others.

use std::fmt::Write;

use fdm_lower::Origin;
use fdm_solver::{BoolExpr, Call, ConstraintId, IntExpr, Var};
use fdm_syntax::Span;
use fdm_types::{DefinitionKind, Target};
use rustc_hash::FxHashSet;

use super::{LONGEST_LINE, Writer};
use crate::editor::analysis::open_parts;
use crate::editor::wording::abridged;
use crate::print::Printer;

const MOST_SHOWN: usize = 8;

/// Something that propagation leaves undecided.
#[derive(Clone, Copy)]
enum Open {
    Constraint(ConstraintId, BoolExpr),
    Call(Call),
}

impl Writer<'_> {
    /// The pending constraints that mention any of these variables.
    pub(super) fn write_pending_on(&mut self, cells: &[Var]) {
        let (problem, cells) = (&self.analysis.problem, cells.iter().copied().collect::<FxHashSet<Var>>());
        if cells.is_empty() {
            return;
        }
        let mentions = |expr: IntExpr| problem.model.variables_in(expr).iter().any(|var| cells.contains(var));
        let open = self.open(|open| match open {
            Open::Constraint(_, constraint) => mentions(constraint.into()),
            Open::Call(call) => {
                let call = problem.instance.call(call);
                open_parts(&call.arguments).chain(call.guard.iter().map(|&condition| condition.into())).any(mentions)
            }
        });
        if let Some(open) = open.filter(|open| !open.is_empty()) {
            self.write_doc();
            self.markdown.paragraph("Pending:");
            self.write_open_list(&open);
        }
    }

    /// Whether the constraints of a statement, with those of its blocks and calls, are entailed or pending.
    pub(super) fn write_standing(&mut self, statement: Span) {
        self.needs_domains = true;
        let (model, instance) = (&self.analysis.problem.model, &self.analysis.problem.instance);
        let is_own = |id: ConstraintId| {
            let origin = instance.origin(id);
            statement.contains(origin.statement) || origin.calls.iter().any(|(_, call)| statement.contains(*call))
        };
        let open = self.open(|open| match open {
            Open::Constraint(id, _) => is_own(id),
            Open::Call(call) => statement.contains(instance.call(call).span),
        });
        let Some(open) = open else { return };
        let in_time = model.constraints().take_while(|_| self.budget.check().is_ok());
        let posted: Vec<ConstraintId> = in_time.map(|(id, _)| id).filter(|&id| is_own(id)).collect();
        let pending = open.iter().filter_map(|open| if let Open::Constraint(id, _) = open { Some(*id) } else { None });
        let pending: FxHashSet<ConstraintId> = pending.collect();
        let entailed = posted.iter().filter(|id| !pending.contains(id)).count();

        let verdict = if !open.is_empty() {
            match entailed {
                0 => "**Pending.** What is left of it:".to_owned(),
                _ if self.budget.check().is_err() => "**Pending.** What is left of it:".to_owned(),
                _ => {
                    format!("**Pending**, with {entailed} of its {} constraints entailed. What is left:", posted.len())
                }
            }
        } else if self.may_lead_to_pending_call(statement) {
            "**Pending** as long as a recursive call is not unfolded.".to_owned()
        } else if !posted.is_empty() {
            "**Entailed.** It holds for all the values in the inferred domains.".to_owned()
        } else {
            return;
        };
        self.markdown.paragraph(&verdict);
        self.write_open_list(&open);
    }

    /// A pending call does not say which statement led to it, so any that calls a relation may have.
    fn may_lead_to_pending_call(&self, statement: Span) -> bool {
        let program = self.analysis.program();
        let is_relation = |target| matches!(target, Target::Definition(id) if matches!(program[id].kind, DefinitionKind::Relation(_)));
        let mut names = program.symbols.references().iter().filter(|name| statement.contains(name.span));
        self.analysis.domains().is_some_and(|domains| !domains.inferred.pending_calls().is_empty())
            && (self.analysis.is_in_recursion(statement) || names.any(|name| is_relation(name.target)))
    }

    /// `None` without domains, or without the time to look at everything.
    fn open(&self, is_wanted: impl Fn(Open) -> bool) -> Option<Vec<Open>> {
        let inferred = &self.analysis.domains()?.inferred;
        let constraints = inferred.residual().iter().map(|&(id, constraint)| Open::Constraint(id, constraint));
        let mut wanted = Vec::new();
        for open in constraints.chain(inferred.pending_calls().iter().map(|&call| Open::Call(call))) {
            self.budget.check().ok()?;
            wanted.extend(is_wanted(open).then_some(open));
        }
        Some(wanted)
    }

    fn write_open_list(&mut self, open: &[Open]) {
        let problem = &self.analysis.problem;
        let mut printer = Printer::new(&problem.model, &problem.instance);
        let mut lines = String::new();
        for &open in open.iter().take(MOST_SHOWN) {
            let (text, source) = match open {
                Open::Constraint(id, left) => (printer.constraint(left), self.source(&problem.instance.origin(id))),
                Open::Call(call) => (printer.call(call), self.line(problem.instance.call(call).span)),
            };
            printer
                .take_lets()
                .iter()
                .for_each(|part| _ = writeln!(lines, "{};", abridged(part, LONGEST_LINE * 2 / 3)));
            let end = if text.ends_with('}') && matches!(open, Open::Call(_)) { "" } else { ";" };
            _ = writeln!(lines, "{}{end}  % {source}", abridged(&text, LONGEST_LINE * 2 / 3));
        }
        if open.len() > MOST_SHOWN {
            _ = write!(lines, "% and {} more", open.len() - MOST_SHOWN);
        }
        if !open.is_empty() {
            self.write_lines(&lines);
        }
    }

    /// The rule that a constraint belongs to, or else its line.
    fn source(&self, origin: &Origin) -> String {
        match origin.rules.last() {
            Some(rule) => abridged(&rule.replace(char::is_control, " "), LONGEST_LINE / 4),
            None => self.line(origin.span),
        }
    }

    fn line(&self, span: Span) -> String {
        let source = &self.analysis.sources()[span.file];
        let line = source.position(span.start).line;
        match source.path().and_then(|path| path.file_name()).filter(|_| span.file != crate::editor::CheckedModel::ROOT)
        {
            Some(name) => format!("line {line} of {}", name.display()),
            None => format!("line {line}"),
        }
    }
}
