//! `for`, `if` and `rule`.

use fdm_solver::{BoolExpr, Branch};
use fdm_types::{Block, ExprId, StmtId, StmtKind};

use super::{Flattener, Scope};
use crate::eval::{Loop, Mark, Step};
use crate::fault::{Fault, Outcome};
use crate::value::Value;

impl Flattener<'_> {
    /// Puts what follows under one more condition.
    fn assume(&mut self, branch: Branch) {
        let Scope { guard, is_dead } = self.scope;
        let guard = self.eval.model().all([guard, branch.condition]);
        self.scope = Scope { guard, is_dead: is_dead || guard == BoolExpr::FALSE };
        self.path.push(branch);
    }

    fn block_under(&mut self, branch: Branch, block: &[StmtId]) -> Outcome<()> {
        let scope = self.scope;
        self.assume(branch);
        self.block(block)?;
        self.path.pop();
        self.scope = scope;
        Ok(())
    }

    pub(super) fn repeat(&mut self, id: StmtId, mut looping: Loop<'_>, body: &[StmtId], mark: Mark) -> Outcome<()> {
        let program = self.eval.program;
        let is_counted = |&inner: &StmtId| matches!(program[inner].kind, StmtKind::Constraint(_) | StmtKind::Show(_));
        let (bound, posts) = (self.bound.len(), body.iter().any(is_counted));
        looping.head.generators.iter().for_each(|generator| self.keep_for_outputs(generator.binding));
        while let Some(kept) = self.eval.advance(&mut looping)? {
            if posts {
                self.check_statements(looping.least_kept(), id)?;
            }
            self.post_needs(id, mark)?;
            if kept.is_fixed() {
                self.repeated_block(body, looping.least_kept().max(1))?;
            } else {
                let condition = self.eval.truth_of(&kept)?;
                self.block_under(Branch { condition, try_first: self.recursion.tries_first(id, 0) }, body)?;
            }
        }
        self.bound.truncate(bound);
        self.post_needs(id, mark)
    }

    pub(super) fn branch(&mut self, id: StmtId, branches: &[(ExprId, Block)], otherwise: &[StmtId]) -> Outcome<()> {
        let scope = self.scope;
        let path = self.path.len();
        let mut last = otherwise;
        for (position, (condition, block)) in branches.iter().enumerate() {
            match self.eval.condition(*condition)? {
                (BoolExpr::FALSE, true) => {}
                (_, true) => {
                    last = block;
                    break;
                }
                (condition, false) => {
                    let try_first = self.recursion.tries_first(id, position);
                    self.block_under(Branch { condition, try_first }, block)?;
                    let condition = self.eval.model().not(condition);
                    self.assume(Branch { condition, try_first: !try_first });
                }
            }
        }
        self.block(last)?;
        if self.path.len() > path {
            self.path.truncate(path);
            self.scope = scope;
        }
        Ok(())
    }

    pub(super) fn rule(&mut self, id: StmtId, name: ExprId, body: &[StmtId], mark: Mark) -> Outcome<()> {
        let Value::Text(name) = self.eval.eval(name)? else { return Err(Fault::Skipped) };
        self.post_needs(id, mark)?;
        self.eval.trail.push(Step::Rule(name));
        self.block(body)?;
        self.eval.trail.pop();
        Ok(())
    }
}
