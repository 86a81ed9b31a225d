//! Tighter bounds for what is too wide for a target, by propagation and then by cases.
//!
//! Propagation gives `f` no bounds in `if c { f == 1; } else { f == 2 * n; }`, but each branch does.

use fdm_solver::{BoolExpr, Domain, Inferred, IntExpr, Model, Node, Stop};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::excerpt::{self, Excerpt, Trial};
use crate::flat::Flat;
use crate::graph;

/// The most cases for one expression.
const MOST_CASES: usize = 64;

/// The most nodes in the cases of all expressions together, which keeps the time linear in the model.
const BASE_WORK: usize = 2_000_000;
const WORK_PER_NODE: usize = 32;

/// Serves a model for as long as its constraints only grow.
pub(crate) struct Narrower {
    /// The values that are narrow enough.
    wanted: Domain,
    whole: Excerpt,
    propagated: Trial,
    parents: FxHashMap<IntExpr, Vec<IntExpr>>,
    constraints: FxHashMap<IntExpr, BoolExpr>,
    work: usize,
}

impl Narrower {
    pub(crate) fn new(flat: &Flat<'_>, wanted: Domain) -> Result<Self, Stop> {
        let constraints: Vec<BoolExpr> = flat.constraints.iter().map(|constraint| constraint.truth).collect();
        let mut whole = Excerpt::new(flat, &constraints, &Vec::from_iter(flat.strategy.exprs()));
        let propagated = excerpt::propagate(&mut whole.model, flat.budget)?;
        let mut parents = FxHashMap::<_, Vec<_>>::default();
        for part in graph::parts(flat.model, flat.roots(), |_| false) {
            flat.model.node(part).for_each_operand(|operand| parents.entry(operand).or_default().push(part));
        }
        let constraints = constraints.into_iter().map(|constraint| (constraint.into(), constraint)).collect();
        Ok(Self { wanted, whole, propagated, parents, constraints, work: 0 })
    }

    /// A set within the wanted values that holds the expression's value in each solution where `scope` is true.
    pub(crate) fn narrow(&mut self, flat: &Flat<'_>, expr: IntExpr, scope: BoolExpr) -> Result<Option<Domain>, Stop> {
        let propagated = match (&self.propagated, self.whole.copy(expr)) {
            (Trial::Refuted, _) => Some(Domain::empty()),
            (Trial::Open(inferred), Some(copy)) => Some(inferred.domain(&self.whole.model, copy)),
            _ => None,
        };
        match propagated.filter(|values| values.is_subset(&self.wanted)) {
            None if self.work < BASE_WORK + WORK_PER_NODE * self.whole.model.node_count() => {
                self.by_cases(flat, expr, scope)
            }
            values => Ok(values),
        }
    }

    fn by_cases(&mut self, flat: &Flat<'_>, expr: IntExpr, scope: BoolExpr) -> Result<Option<Domain>, Stop> {
        let mut constraints = self.constraints_near(flat.model, expr);
        constraints.push(scope);
        let excerpt = Excerpt::new(flat, &constraints, &[expr]);
        let expr = excerpt.copy(expr).expect("the expression was copied");
        let mut cases = vec![excerpt.model];
        let mut found = Domain::empty();
        for _ in 0..MOST_CASES {
            let Some(mut case) = cases.pop() else { return Ok(Some(found)) };
            self.work += case.node_count();
            let inferred = match excerpt::propagate(&mut case, flat.budget)? {
                Trial::Refuted => continue,
                Trial::Open(inferred) => inferred,
                Trial::Inconclusive => break,
            };
            let values = inferred.domain(&case, expr);
            if values.is_subset(&self.wanted) {
                found = found.union(&values);
                continue;
            }
            let Some(condition) = self.condition_to_split(&case, &inferred) else { break };
            for side in [case.not(condition), condition] {
                let mut case = case.clone();
                case.post(side);
                cases.push(case);
            }
        }
        Ok(None)
    }

    /// The constraints on that variable of the expression which has the fewest uses.
    fn constraints_near(&self, model: &Model, expr: IntExpr) -> Vec<BoolExpr> {
        let parents = |part: IntExpr| self.parents.get(&part).map_or(&[][..], Vec::as_slice);
        let variables = model.variables_in(expr).into_iter().rev().map(|var| model.var_expr(var));
        let mut unread = Vec::from_iter(variables.min_by_key(|&variable| parents(variable).len()));
        let mut seen = FxHashSet::default();
        let mut near = Vec::new();
        while let Some(part) = unread.pop() {
            near.extend(self.constraints.get(&part));
            unread.extend(parents(part).iter().filter(|&&parent| seen.insert(parent)));
        }
        near.sort_unstable();
        near
    }

    /// An alternative of a pending disjunction, if possible one that is about narrow variables alone.
    fn condition_to_split(&self, model: &Model, inferred: &Inferred) -> Option<BoolExpr> {
        let alternatives = inferred.residual().iter().flat_map(|&(_, constraint)| match model.node(constraint) {
            Node::Or(items) => &items[..],
            _ => &[],
        });
        let is_wide = |&var: &_| !inferred.domain(model, model.var_expr(var)).is_subset(&self.wanted);
        alternatives.take(MOST_CASES).copied().min_by_key(|&item| model.variables_in(item).iter().any(is_wide))
    }
}

/// Narrows the variables that have values outside `wanted`, as far as that can be done.
pub(crate) fn bound_variables(flat: &mut Flat<'_>, wanted: &Domain) -> Result<(), Stop> {
    let mut wide = flat.variables();
    wide.retain(|&var| flat.name(var).is_some() && !flat.domain(var).is_subset(wanted));
    if wide.is_empty() {
        return Ok(());
    }
    let mut narrower = Narrower::new(flat, wanted.clone())?;
    // Bounds pass down a recursion or up it, so the order alternates.
    let mut idle_rounds = 0;
    while idle_rounds < 2 {
        idle_rounds += 1;
        for var in std::mem::take(&mut wide) {
            let scope = flat.scope(var);
            let Some(values) = narrower.narrow(flat, flat.model.var_expr(var), scope)? else {
                wide.push(var);
                continue;
            };
            if values.is_empty() {
                let never = flat.model.not(scope);
                flat.post(never, flat.instance.variable(var).map(|variable| variable.span).unwrap_or_default());
            }
            flat.narrow(var, if values.is_empty() { Domain::single(0) } else { values });
            idle_rounds = 0;
        }
        wide.reverse();
    }
    Ok(())
}
