//! Variables that propagation leaves without bounds, on which the solver does not branch.
//!
//! They are searched in ever larger boxes around 0. After each box the rest is tried without one, and only that can
//! show that the search is complete. So no assumed bound ever makes a model unsatisfiable or a solution optimal.

use fdm_solver::{BoolExpr, Budget, Domain, IntExpr, Model, Node, Relation, Search, Solver, Stop};
use fdm_syntax::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Run;
use crate::codes;
use crate::outcome::Ending;
use crate::problem::Unbounded;
use crate::program::Goal;

/// The last holds every integer that MiniZinc can read back.
const BOXES: [i64; 5] = [1 << 4, 1 << 8, 1 << 16, 1 << 31, i64::MAX];

impl Run<'_> {
    pub(super) fn search_unbounded(&mut self, mut rest: Model) -> Result<Ending, Stop> {
        let (unbounded, goal) = (&self.problem.unbounded, self.problem.goal);
        if let Some(goal) = goal {
            self.has_ray = has_ray(&rest, unbounded, goal, self.budget)?;
        }
        let mut culprit = None;
        for reach in BOXES {
            if let Some(ending) = self.settled() {
                return Ok(ending);
            }
            let limits: Vec<BoolExpr> = unbounded.iter().map(|open| rest.member(open.expr, -reach..=reach)).collect();
            let (inside, mut boxed) = (rest.all(limits), rest.clone());
            boxed.post(inside);
            match self.search(&mut boxed)? {
                Ending::Exhausted => {}
                ending => return Ok(ending),
            }
            let unexplored = match (goal, &self.outcome.objective) {
                (Some(goal), Some(best)) => rest.compare(goal.objective, goal.improvement(), best),
                _ => rest.not(inside),
            };
            rest.post(unexplored);
            self.exclude_printed(&mut rest);
            match self.search(&mut rest) {
                Err(Stop::Infinite(var, _)) => culprit = Some(rest.var_expr(var)),
                result => return result,
            }
        }
        self.outcome.obstacle = unbounded.iter().find(|open| Some(open.expr) == culprit).map(|open| {
            let message = format!("{} has no bounds, and was searched only within 64 bits", open.quoted_name);
            Diagnostic::new(codes::UNSETTLED, open.span, message).with_help("declare it with a range")
        });
        Ok(Ending::Early)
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
