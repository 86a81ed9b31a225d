//! Posting constraints. What a conflict should be able to name apart is posted apart.

use fdm_solver::{BoolExpr, Relation};
use fdm_syntax::Diagnostic;
use fdm_types::{Builtin, CompareOp, ExprId, ExprKind, Link, LoopHead, StmtId};

use super::Flattener;
use crate::codes;
use crate::eval::{Loop, Mark, Mode, Step};
use crate::fault::Outcome;
use crate::source_map::Place;
use crate::value::Value;

impl Flattener<'_> {
    pub(super) fn place(&mut self, statement: StmtId) -> Place {
        Place { statement, link: self.source_map.link(&mut self.eval.trail, self.outer_link) }
    }

    /// Requires `truth` wherever the current branch is taken.
    #[inline]
    pub(super) fn post(&mut self, statement: StmtId, truth: BoolExpr) -> Outcome<()> {
        self.scope.is_dead |= truth == BoolExpr::FALSE;
        let guard = self.scope.guard;
        let guarded = self.eval.model().implies(guard, truth);
        self.count_statement(statement)?;
        let (id, place) = (self.eval.model().post(guarded), self.place(statement));
        self.source_map.add_constraint(id, place);
        Ok(())
    }

    /// Requires that what the statement has evaluated since `mark` is defined.
    #[inline]
    pub(super) fn post_needs(&mut self, statement: StmtId, mark: Mark) -> Outcome<()> {
        match self.eval.take_needs(mark) {
            BoolExpr::TRUE => Ok(()),
            needs => self.post(statement, needs),
        }
    }

    /// Whether a false constraint here leaves the whole model without a solution.
    pub(super) fn is_unconditional(&self) -> bool {
        self.path.is_empty() && self.eval.mode == Mode::Flatten
    }

    #[inline]
    fn require(&mut self, statement: StmtId, expr: ExprId, truth: BoolExpr) -> Outcome<()> {
        if truth == BoolExpr::FALSE && self.is_unconditional() {
            let message = "this constraint is always false, so the model has no solution";
            self.report(
                Diagnostic::new(codes::ALWAYS_FALSE, self.eval.span(expr), message).with_label("this is false"),
            );
        }
        self.post(statement, truth)
    }

    fn require_part(&mut self, statement: StmtId, part: ExprId, truth: BoolExpr) -> Outcome<()> {
        self.eval.trail.push(Step::Part(part));
        self.require(statement, part, truth)?;
        self.eval.trail.pop();
        Ok(())
    }

    pub(super) fn constraint(&mut self, statement: StmtId, expr: ExprId, mark: Mark) -> Outcome<()> {
        let program = self.eval.program;
        let is_literal = |id: ExprId| matches!(program[id].kind, ExprKind::Array(_));
        match &program[expr].kind {
            ExprKind::Compare(left, links) => {
                if let [Link { op: CompareOp::Eq, operand: right }] = **links
                    && let Some(literal) = [right, *left].into_iter().find(|&side| is_literal(side))
                {
                    let (a, b) = (self.eval.eval(*left)?, self.eval.eval(right)?);
                    self.eval.check_comparable((&a, program[*left].span), (&b, program[right].span))?;
                    self.post_needs(statement, mark)?;
                    return self.each_cell(statement, literal, &a, &b);
                }
            }
            ExprKind::Builtin(Builtin::All, arguments) => {
                if let [Some(items)] = **arguments
                    && let ExprKind::Comprehension(element, head) = &program[items].kind
                    && program[*element].ty.rank == 0
                {
                    self.each_iteration(statement, *element, head)?;
                    return self.post_needs(statement, mark);
                }
            }
            _ => {}
        }
        let (truth, _) = self.eval.condition(expr)?;
        self.require(statement, expr, truth)
    }

    fn each_cell(&mut self, statement: StmtId, literal: ExprId, left: &Value, right: &Value) -> Outcome<()> {
        if matches!(left, Value::Wildcard) || matches!(right, Value::Wildcard) {
            return Ok(());
        }
        if let ExprKind::Array(cells) = &self.eval.program[literal].kind {
            let mut pairs = cells.iter().zip(left.items().iter().zip(right.items()));
            return pairs.try_for_each(|(&cell, (left, right))| self.each_cell(statement, cell, left, right));
        }
        let truth = self.eval.compare(left, Relation::Eq, right)?;
        self.require_part(statement, literal, truth)
    }

    fn each_iteration(&mut self, statement: StmtId, element: ExprId, head: &LoopHead) -> Outcome<()> {
        let mut looping = Loop::new(head, element);
        while let Some(kept) = self.eval.advance(&mut looping)? {
            self.check_statements(looping.least_kept(), statement)?;
            let (filter, (truth, _)) = (self.eval.truth_of(&kept)?, self.eval.condition(element)?);
            let truth = self.eval.model().implies(filter, truth);
            self.require_part(statement, element, truth)?;
        }
        Ok(())
    }
}
