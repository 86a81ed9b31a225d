//! Counts the iterations of a long loop without running them, so that a hopeless one is refused at once.
//!
//! The count is never too high: whatever is not plain counts as nothing, and is left to the limits as the loop runs.

use fdm_solver::Int;
use fdm_syntax::Span;
use fdm_types::{ExprId, ExprKind, LoopHead, OrOp};

use super::loops::Cursor;
use super::outline::{Body, Outline, Part};
use super::{Evaluator, deeper, word};
use crate::fault::{Fault, Outcome};
use crate::value::Value;

/// The iterations that a count may walk through before it has anything to show for them.
const FREE_WORK: u64 = 20_000;

/// How deep in `and`, `or` and `not` a condition is read.
const DEEPEST_CONDITION: u32 = 4;

/// At least this much is done by a whole loop.
#[derive(Default)]
pub(super) struct IterationCount {
    pub(super) steps: u64,
    pub(super) statements: u64,
    /// The iterations of the loop itself that its filter keeps.
    pub(super) kept: u64,
    /// The statements or elements behind the filters that were not read.
    pub(super) doubtful: u64,
    /// Whether to read the filter of each innermost iteration, which takes as long as a sparse loop does.
    is_thorough: bool,
    work: u64,
}

impl IterationCount {
    fn add(&mut self, outline: &Outline<'_>, times: u64) {
        self.steps = self.steps.saturating_add(outline.steps.saturating_mul(times));
        self.statements = self.statements.saturating_add(outline.statements.saturating_mul(times));
    }
}

/// A loop, with the number of its generators that have a value.
#[derive(Clone, Copy)]
struct Nest<'n> {
    head: &'n LoopHead,
    body: &'n Outline<'n>,
    bound: usize,
    is_outermost: bool,
}

impl Evaluator<'_> {
    /// Counts a loop that is under way from its beginning, and leaves it as it was. `first` is its first generator's.
    pub(super) fn iteration_count(
        &mut self,
        head: &LoopHead,
        body: Body<'_>,
        first: Cursor,
        is_thorough: bool,
    ) -> IterationCount {
        let (mark, cells) = (self.mark(), self.cells[self.frame..].to_vec());
        let meter = self.meter.clone();
        let record = self.record.take();
        let warnings = self.warnings.len();
        let mut iteration_count = IterationCount { is_thorough, ..IterationCount::default() };
        let nest = Nest { head, body: &Outline::of(self.program, body), bound: 0, is_outermost: true };
        // After a fault the count so far holds. The loop itself will meet the fault, and report it.
        _ = self.count_loop(nest, first, &mut iteration_count);
        self.unwind(mark);
        self.cells.truncate(self.frame);
        self.cells.extend(cells);
        (self.meter, self.record) = (meter, record);
        self.warnings.truncate(warnings);
        iteration_count
    }

    fn count_loop(&mut self, nest: Nest<'_>, mut cursor: Cursor, iteration_count: &mut IterationCount) -> Outcome<()> {
        let Nest { head, body, bound, is_outermost } = nest;
        let (generator, inner) = (head.generators[bound], head.generators.get(bound + 1));
        let (size, span) = (cursor.size, self.span(generator.source));
        iteration_count.steps = iteration_count.steps.saturating_add(size);
        if inner.is_none() && body.is_flat() && !(head.filter.is_some() && iteration_count.is_thorough) {
            if head.filter.is_some() {
                iteration_count.doubtful =
                    iteration_count.doubtful.saturating_add(size.saturating_mul(body.statements.max(1)));
            } else {
                iteration_count.add(body, size);
                iteration_count.kept = iteration_count.kept.saturating_add(if is_outermost { size } else { 0 });
            }
            return Ok(());
        }
        while let Some(value) = cursor.next() {
            self.go_on_counting(iteration_count, span)?;
            self.bind(generator.binding, self.loop_value(generator.source, value));
            if let Some(inner) = inner {
                let cursor = self.cursor(inner.source)?;
                deeper(|| self.count_loop(Nest { bound: bound + 1, ..nest }, cursor, iteration_count))?;
            } else if head.filter.is_none_or(|filter| self.plain_truth(filter, DEEPEST_CONDITION) == Some(true)) {
                iteration_count.kept += u64::from(is_outermost);
                self.count_body(body, iteration_count)?;
            }
        }
        Ok(())
    }

    fn count_body(&mut self, body: &Outline<'_>, iteration_count: &mut IterationCount) -> Outcome<()> {
        iteration_count.add(body, 1);
        for part in &body.parts {
            match part {
                Part::Name(binding, Some(expr)) => self.bind_let(*binding, *expr),
                Part::Name(binding, None) => self.unbind(*binding),
                Part::Argument(array) => {
                    let steps = self.stored(*array, word::DEEPEST).map_or(0, Value::reading_steps);
                    iteration_count.steps = iteration_count.steps.saturating_add(steps as u64);
                }
                Part::Slice(set) => {
                    let size = self.set(*set)?.size();
                    // A slice that is larger than any array has an error of its own.
                    let size =
                        size.finite().and_then(Int::to_usize).filter(|&size| size <= self.context.limits.array_size);
                    iteration_count.steps = iteration_count.steps.saturating_add(size.unwrap_or(0) as u64);
                }
                Part::Loop(head, body) => {
                    let cursor = self.cursor(head.generators[0].source)?;
                    deeper(|| {
                        self.count_loop(Nest { head, body, bound: 0, is_outermost: false }, cursor, iteration_count)
                    })?;
                }
                Part::If(branches, otherwise) => {
                    let truths = branches.iter().map(|(id, body)| (self.plain_truth(*id, DEEPEST_CONDITION), body));
                    let mut truths = truths.chain([(Some(true), otherwise)]);
                    if let Some((Some(true), body)) = truths.find(|(truth, _)| *truth != Some(false)) {
                        deeper(|| self.count_body(body, iteration_count))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Ends a count that has passed a limit, or that costs too much beside the loop itself.
    fn go_on_counting(&mut self, iteration_count: &mut IterationCount, span: Span) -> Outcome<()> {
        let limits = &self.context.limits;
        iteration_count.work += 1;
        let is_settled = iteration_count.steps > limits.steps
            || iteration_count.statements > limits.statements as u64
            || iteration_count.kept > limits.array_size as u64 && iteration_count.is_thorough;
        let allowance =
            (FREE_WORK + iteration_count.steps / 8).saturating_add(iteration_count.statements.saturating_mul(2));
        if is_settled || (iteration_count.work > allowance && !iteration_count.is_thorough) {
            return Err(Fault::Skipped);
        }
        self.spend(1, span)
    }

    /// The truth of a condition on fixed machine words.
    fn plain_truth(&self, id: ExprId, depth: u32) -> Option<bool> {
        let depth = depth.checked_sub(1)?;
        match &self.program[id].kind {
            ExprKind::Not(operand) => self.plain_truth(*operand, depth).map(|truth| !truth),
            ExprKind::And(operands) => {
                operands.iter().try_fold(true, |all, &operand| Some(all && self.plain_truth(operand, depth)?))
            }
            ExprKind::Or(first, links) => links.iter().try_fold(self.plain_truth(*first, depth)?, |any, link| {
                if link.op == OrOp::Or { Some(any || self.plain_truth(link.operand, depth)?) } else { None }
            }),
            _ => match self.word_value(id)? {
                Value::Bool(truth) => Some(truth),
                _ => None,
            },
        }
    }
}
