//! Calls of relations: written out at once, or left to the solver to unfold on demand.

use fdm_solver::Call;
use fdm_types::{ExprId, Program, RelationId, StmtId, StmtKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Flattener;
use crate::eval::{Mark, Step};
use crate::fault::{Fault, Outcome};
use crate::source_map::Deferred;
use crate::value::Value;

/// A recursion that fixed values decide is written out to this depth. The solver unfolds the rest, since
/// propagation may yet end it, and has the limit on depth.
const DEEPEST_WRITTEN_OUT: usize = 10_000;

/// Where a program recurses.
#[derive(Default)]
pub(crate) struct Recursion {
    /// The calls that can lead back to the relation that they stand in.
    calls: FxHashSet<StmtId>,
    /// For each condition of an `if` or `for` that has a recursion in it, whether search tries true first.
    first_tries: FxHashMap<StmtId, Vec<bool>>,
}

/// How far a block is from being a base case.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Plain,
    CallsRecursiveRelation,
    Recurses,
}

impl Recursion {
    pub(crate) fn of(program: &Program) -> Self {
        let mut recursion = Self::default();
        if program.relations.iter().any(|relation| relation.cycle.is_some()) {
            recursion.survey(program, &program.statements, None);
            for relation in &program.relations {
                recursion.survey(program, &relation.body, relation.cycle);
            }
        }
        recursion
    }

    fn survey(&mut self, program: &Program, block: &[StmtId], cycle: Option<u32>) -> Reach {
        let reaches = block.iter().map(|&id| match &program[id].kind {
            StmtKind::Call(callee, _) => match program[*callee].cycle {
                None => Reach::Plain,
                other if other != cycle => Reach::CallsRecursiveRelation,
                Some(_) => {
                    self.calls.insert(id);
                    Reach::Recurses
                }
            },
            StmtKind::Rule(_, body) => self.survey(program, body, cycle),
            StmtKind::For(_, body) => {
                let reach = self.survey(program, body, cycle);
                self.order(id, vec![reach], Reach::Plain)
            }
            StmtKind::If(branches, otherwise) => {
                let reaches = branches.iter().map(|(_, block)| self.survey(program, block, cycle)).collect();
                let otherwise = self.survey(program, otherwise, cycle);
                self.order(id, reaches, otherwise)
            }
            _ => Reach::Plain,
        });
        reaches.max().unwrap_or(Reach::Plain)
    }

    /// A condition is tried true first unless a later branch is nearer to a base case.
    fn order(&mut self, id: StmtId, branches: Vec<Reach>, otherwise: Reach) -> Reach {
        let mut nearest_later = otherwise;
        let mut tries = vec![true; branches.len()];
        for (tries, &reach) in tries.iter_mut().zip(&branches).rev() {
            *tries = reach <= nearest_later;
            nearest_later = nearest_later.min(reach);
        }
        if tries.contains(&false) {
            self.first_tries.insert(id, tries);
        }
        branches.into_iter().fold(otherwise, Reach::max)
    }

    pub(super) fn tries_first(&self, statement: StmtId, condition: usize) -> bool {
        self.first_tries.get(&statement).is_none_or(|tries| tries[condition])
    }
}

impl Flattener<'_> {
    pub(super) fn call(&mut self, id: StmtId, relation: RelationId, arguments: &[ExprId], mark: Mark) -> Outcome<()> {
        let arguments = self.eval.arguments(arguments)?;
        self.post_needs(id, mark)?;
        if self.recursion.calls.contains(&id) {
            // A false constraint before the call is one way to end a recursion.
            if self.scope.is_dead {
                return Ok(());
            }
            self.defers_all |= self.depth >= DEEPEST_WRITTEN_OUT;
            if self.defers_all || !self.path.is_empty() {
                return self.defer(id, arguments.into_vec());
            }
        }
        self.write_out(id, relation, arguments)
    }

    fn defer(&mut self, id: StmtId, arguments: Vec<Value>) -> Outcome<()> {
        self.count_statement(id)?;
        let (place, guard) = (self.place(id), self.path.iter().map(|branch| branch.condition).collect());
        let call = self.eval.model().defer(self.path.iter().copied());
        self.source_map
            .calls
            .insert(call, Deferred { place, arguments, guard, depth: self.depth, defers_all: self.defers_all });
        Ok(())
    }

    fn write_out(
        &mut self,
        id: StmtId,
        relation: RelationId,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Outcome<()> {
        let (relation, mark) = (&self.eval.program[relation], self.eval.mark());
        let frame = self.eval.enter(arguments, relation.frame_size);
        self.eval.trail.push(Step::Relation { call: id, frame });
        self.depth += 1;
        self.block(&relation.body)?;
        self.depth -= 1;
        self.eval.unwind(mark);
        Ok(())
    }

    /// Writes out the body of a deferred call.
    pub(crate) fn unfold(&mut self, call: Call) -> Outcome<()> {
        let Deferred { place, arguments, depth, defers_all, .. } =
            self.source_map.calls.get(&call).ok_or(Fault::Skipped)?.clone();
        let StmtKind::Call(relation, _) = self.eval.program[place.statement].kind else { return Err(Fault::Skipped) };
        (self.outer_link, self.depth, self.defers_all) = (place.link, depth, defers_all);
        self.write_out(place.statement, relation, arguments)
    }
}
