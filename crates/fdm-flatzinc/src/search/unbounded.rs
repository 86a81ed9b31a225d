//! Variables that propagation leaves without bounds, on which the solver branches only when asked.
//!
//! They are searched in ever larger boxes around 0. After each box the rest is tried without one, where the solver
//! reasons about their linear constraints exactly. Only that can
//! show that the search is complete. So no assumed bound ever makes a model unsatisfiable or a solution optimal.
//! A box may be far harder to exhaust than the whole is to refute, so the searches take ever longer turns.

use std::time::{Duration, Instant};

use fdm_solver::{BoolExpr, Budget, Domain, IntExpr, Model, Node, Propagation, Relation, Search, Solver, Stop};
use fdm_syntax::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Run;
use crate::codes;
use crate::outcome::Ending;
use crate::problem::Unbounded;
use crate::program::Goal;

/// The last holds every integer that MiniZinc can read back.
const BOXES: [i64; 5] = [1 << 4, 1 << 8, 1 << 16, 1 << 31, i64::MAX];

const FIRST_TURN: Duration = Duration::from_millis(250);

impl Run<'_> {
    pub(super) fn search_unbounded(&mut self, mut rest: Model) -> Result<Ending, Stop> {
        let (unbounded, goal) = (&self.problem.unbounded, self.problem.goal);
        if let Some(goal) = goal {
            self.has_ray = has_ray(&rest, unbounded, goal, self.budget)?;
        }
        let mut exhausted = 0;
        let mut turn = FIRST_TURN;
        let mut culprit = unbounded.first().map(|open| open.expr);
        while exhausted < BOXES.len() {
            for (position, reach) in BOXES.into_iter().enumerate().skip(exhausted) {
                if let Some(ending) = self.settled() {
                    return Ok(ending);
                }
                let turn = if position == exhausted { turn } else { turn / 4 };
                let limits: Vec<BoolExpr> =
                    unbounded.iter().map(|open| rest.member(open.expr, -reach..=reach)).collect();
                let inside = rest.all(limits);
                let mut boxed = rest.clone();
                boxed.post(inside);
                match self.take_turn(&mut boxed, turn)? {
                    Some(Ending::Exhausted) => {
                        exhausted = position + 1;
                        if self.outcome.objective.is_none() {
                            let outside = rest.not(inside);
                            rest.post(outside);
                        }
                    }
                    Some(ending) => return Ok(ending),
                    None => {}
                }
                self.exclude_known(&mut rest);
                if self.bound_by_propagation(&mut rest)? {
                    return self.search(&mut rest, self.budget.clone());
                }
                self.reach = Some(reach);
                match self.take_turn(&mut rest, turn) {
                    Ok(Some(ending)) => return Ok(ending),
                    Ok(None) => {}
                    Err(Stop::Infinite(var, _)) => culprit = Some(rest.var_expr(var)),
                    Err(stop) => return Err(stop),
                }
            }
            turn = turn.saturating_mul(4);
        }
        self.outcome.obstacle = unbounded.iter().find(|open| Some(open.expr) == culprit).map(|open| {
            let message = format!("{} has no bounds, and was searched only within 64 bits", open.quoted_name);
            Diagnostic::new(codes::UNSETTLED, open.span, message).with_help("declare it with a range")
        });
        Ok(Ending::Early)
    }

    /// `None` if the turn ends first.
    fn take_turn(&mut self, model: &mut Model, turn: Duration) -> Result<Option<Ending>, Stop> {
        match self.search(model, self.budget.clone().until(Instant::now() + turn)) {
            Err(Stop::Deadline) => self.budget.check().map(|()| None),
            result => result.map(Some),
        }
    }

    /// Whether the model now has only finitely many solutions. It is then given the bounds that show it.
    fn bound_by_propagation(&self, model: &mut Model) -> Result<bool, Stop> {
        let Propagation::Consistent(inferred) = Solver::new(model).budget(self.budget.clone()).propagate()? else {
            model.post(BoolExpr::FALSE);
            return Ok(true);
        };
        let domains: Vec<Domain> =
            self.problem.unbounded.iter().map(|open| inferred.domain(model, open.expr)).collect();
        let is_finite = domains.iter().all(Domain::is_finite);
        for (open, domain) in self.problem.unbounded.iter().zip(domains).filter(|_| is_finite) {
            let is_inside = model.member(open.expr, domain);
            model.post(is_inside);
        }
        Ok(is_finite)
    }

    /// Leaves only the solutions that would be news.
    pub(super) fn exclude_known(&self, model: &mut Model) {
        if let (Some(goal), Some(best)) = (self.problem.goal, &self.outcome.objective) {
            let is_better = model.compare(goal.objective, goal.improvement(), best);
            model.post(is_better);
        }
        self.exclude_printed(model);
    }

    /// Lets a listing end although a variable that is not printed has endless values in each solution.
    fn exclude_printed(&self, model: &mut Model) {
        const MOST_EXCLUDED: usize = 100_000;
        for values in self.seen.iter().filter(|seen| seen.len() <= MOST_EXCLUDED).flatten() {
            let printed = self.last_phase.iter().zip(values);
            let differences: Vec<BoolExpr> = printed.map(|(&x, value)| model.compare(x, Relation::Ne, value)).collect();
            let is_new = model.any(differences);
            model.post(is_new);
        }
    }
}

/// Whether some step of the unbounded variables improves the objective and keeps every solution a solution, so that it
/// can be repeated for ever. Only variables that occur in nothing but linear constraints take part.
fn has_ray(model: &Model, unbounded: &[Unbounded], goal: Goal<IntExpr>, budget: &Budget) -> Result<bool, Stop> {
    const LONGEST_STEP: i64 = 1 << 10;
    let mut steps = Model::new();
    let step_of: FxHashMap<IntExpr, IntExpr> =
        unbounded.iter().map(|open| (open.expr, steps.int_var(-LONGEST_STEP..=LONGEST_STEP))).collect();
    let Some(&gain) = step_of.get(&goal.objective) else { return Ok(false) };
    let mut conditions = vec![steps.compare(gain, goal.improvement(), 0)];
    let mut frozen: Vec<IntExpr> = Vec::new();
    for (_, constraint) in model.constraints() {
        let Node::Linear(terms, relation, _) = model.node(constraint) else {
            frozen.push(constraint.into());
            continue;
        };
        frozen.extend(terms.iter().map(|term| term.1).filter(|expr| !step_of.contains_key(expr)));
        let moved = terms.iter().filter_map(|(factor, expr)| Some((factor, *step_of.get(expr)?)));
        let change = steps.linear(moved, 0);
        conditions.push(steps.compare(change, if *relation == Relation::Le { Relation::Le } else { Relation::Eq }, 0));
    }
    let mut seen = FxHashSet::default();
    while let Some(expr) = frozen.pop() {
        if seen.insert(expr) {
            conditions.extend(step_of.get(&expr).map(|&step| steps.member(step, Domain::single(0))));
            model.node(expr).for_each_operand(|operand| frozen.push(operand));
        }
    }
    conditions.into_iter().for_each(|condition| _ = steps.post(condition));
    Ok(!Solver::new(&mut steps).budget(budget.clone()).solutions(Search::default())?.is_empty())
}
