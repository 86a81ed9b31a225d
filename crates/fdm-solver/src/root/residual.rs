//! What is left of the constraints, given the variables' domains and nothing else.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::RootFailure;
use super::combinations::{Trial, conjuncts};
use crate::evaluate::{Ranges, deeper};
use crate::flatten::as_unary;
use crate::{BoolExpr, Budget, ConstraintId, CounterStep, Domain, Global, IntExpr, Model, Node, Relation, Term, Var};

struct Simplifier<'a> {
    model: &'a mut Model,
    ranges: Ranges<'a>,
    simplified: FxHashMap<IntExpr, IntExpr>,
    /// By variable, for those that are open and small.
    hulls: Vec<Option<Hull>>,
}

#[derive(Clone, Copy)]
struct Hull {
    min: i32,
    max: i32,
    has_holes: bool,
}

impl Hull {
    fn of(domain: &Domain) -> Option<Hull> {
        let [min, max] = [domain.min(), domain.max()].map(|end| i32::try_from(end.to_i64()?).ok());
        Some(Hull { min: min?, max: max?, has_holes: domain.ranges().len() > 1 }).filter(|hull| hull.min < hull.max)
    }
}

/// `known` gives the domains of variables.
pub(super) fn residual(
    model: &mut Model,
    constraints: Vec<ConstraintId>,
    known: &dyn Fn(IntExpr) -> Option<Domain>,
    budget: &Budget,
) -> Result<Vec<(ConstraintId, BoolExpr)>, RootFailure> {
    let domains: Vec<_> = (0..model.variables.len() as u32).map(|var| known(model.var_expr(Var(var)))).collect();
    let hulls = domains.iter().map(|domain| Hull::of(domain.as_ref()?)).collect();
    let mut simplifier = Simplifier { model, ranges: Ranges::new(known), simplified: FxHashMap::default(), hulls };
    let mut left = Vec::new();
    let mut is_seen = Vec::new();
    let mut work = 0;
    let mut parts_seen = 0;
    for (count, id) in constraints.into_iter().enumerate() {
        if count % 64 == 63 {
            budget.check().map_err(RootFailure::Stopped)?;
        }
        let constraint = simplifier.model.constraints[id.index()];
        // Simplifying would copy the domain, which has a hole for each of these.
        if let Some((var, set)) = as_unary(simplifier.model, constraint)
            && domains[var.index()].as_ref().is_some_and(|domain| !domain.meets(&set.complement()))
        {
            continue;
        }
        let simplified = simplifier.truth(constraint);
        let model = &*simplifier.model;
        is_seen.resize(model.node_count(), false);
        let is_new = |&part: &BoolExpr| !std::mem::replace(&mut is_seen[IntExpr::from(part).index()], true);
        for part in conjuncts(model, simplified).into_iter().filter(is_new) {
            let verdict = Trial::new(model, part, &mut parts_seen).and_then(|trial| {
                let domains: Option<Vec<Domain>> = trial.vars.iter().map(|&var| known(model.var_expr(var))).collect();
                trial.run(model, &domains?, &mut work)
            });
            if part == BoolExpr::FALSE {
                return Err(RootFailure::Failed(Some(id)));
            } else if !verdict.is_some_and(|verdict| verdict.always_holds) {
                left.push((id, part));
            }
        }
    }
    Ok(left)
}

impl Simplifier<'_> {
    fn truth(&mut self, expr: BoolExpr) -> BoolExpr {
        let simplified = self.integer(expr.into());
        self.model.as_bool(simplified).expect("a Boolean stays a Boolean")
    }

    /// Whether the bounds alone show that this is an undecided comparison of open variables, as most of a large model is.
    fn is_plainly_open(&self, expr: IntExpr) -> Option<bool> {
        let Node::Linear(terms, relation, bound) = self.model.node(expr) else { return None };
        let mut least = 0;
        let mut greatest = 0;
        let mut is_gapless = true;
        for (coefficient, x) in terms {
            let (factor, hull) = (i128::from(coefficient.to_i64()?), self.hulls[self.model.as_var(*x)?.index()]?);
            let ends = [hull.min, hull.max].map(|end| factor * i128::from(end));
            (least, greatest) = (least + ends[0].min(ends[1]), greatest + ends[0].max(ends[1]));
            is_gapless &= factor.abs() == 1 && !hull.has_holes;
        }
        let bound = i128::from(bound.to_i64()?);
        Some(
            least <= bound
                && if *relation == Relation::Le { bound < greatest } else { is_gapless && bound <= greatest },
        )
    }

    fn integer(&mut self, expr: IntExpr) -> IntExpr {
        if self.is_plainly_open(expr) == Some(true) {
            return expr;
        }
        if let Some(&known) = self.simplified.get(&expr) {
            return known;
        }
        let range = self.ranges.of(self.model, expr);
        // A comparison of open variables has nothing to simplify, and is not worth remembering.
        if let (Node::Linear(terms, ..), None) = (self.model.node(expr), range.values.value())
            && terms
                .iter()
                .all(|term| self.model.as_var(term.1).is_some() && self.simplified.get(&term.1) == Some(&term.1))
        {
            return expr;
        }
        let simplified = match range.values.value().filter(|_| range.total) {
            Some(value) if self.model.as_bool(expr).is_some() => BoolExpr::from(!value.is_zero()).into(),
            Some(value) => self.model.constant(value),
            None => deeper(|| self.rebuild(expr)),
        };
        // Putting constants in may have made the rest plain.
        let simplified = if simplified == expr || self.model.as_constant(simplified).is_some() {
            simplified
        } else {
            self.settled(simplified)
        };
        self.simplified.insert(expr, simplified);
        simplified
    }

    fn settled(&mut self, expr: IntExpr) -> IntExpr {
        let truth = self.model.as_bool(expr).and_then(|condition| self.ranges.truth(self.model, condition));
        truth.map_or(expr, |truth| BoolExpr::from(truth).into())
    }

    fn each(&mut self, items: &[IntExpr]) -> Vec<IntExpr> {
        items.iter().map(|&item| self.integer(item)).collect()
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|(coefficient, expr)| (coefficient.clone(), self.integer(*expr))).collect()
    }

    fn rebuild(&mut self, expr: IntExpr) -> IntExpr {
        let node = self.model.node(expr).clone();
        let mut operands = Vec::new();
        if !matches!(node, Node::Global(_)) {
            node.for_each_operand(|operand| operands.push(operand));
        }
        let new = self.each(&operands);
        if new == operands && !matches!(node, Node::Global(_)) {
            return expr;
        }
        let truths: Vec<BoolExpr> = new.iter().filter_map(|&operand| self.model.as_bool(operand)).collect();
        match node {
            Node::Sum(terms, constant) => {
                let terms = self.terms(&terms);
                self.model.linear(terms, constant)
            }
            Node::Linear(terms, relation, bound) => {
                let terms = self.terms(&terms);
                let sum = self.model.linear(terms, 0);
                self.model.compare(sum, relation, bound).into()
            }
            Node::Binary(operator, ..) => self.model.binary(operator, new[0], new[1]),
            Node::Abs(_) => self.model.abs(new[0]),
            Node::Sign(_) => self.model.sign(new[0]),
            Node::Min(_) => self.model.min(new),
            Node::Max(_) => self.model.max(new),
            Node::Element(..) => self.model.element(new[0], new[1..].iter().copied()),
            Node::Choice(..) => self.model.choice(truths[0], new[1], new[2]),
            Node::Provided(..) => self.model.provided(truths[0], new[1]),
            Node::Member(_, set) => self.model.member(new[0], *set).into(),
            Node::Not(_) => self.model.not(truths[0]).into(),
            Node::And(_) => self.model.all(truths).into(),
            Node::Or(_) => self.model.any(truths).into(),
            Node::Iff(..) => self.model.iff(truths[0], truths[1]).into(),
            Node::Global(global) => self.global(&global).into(),
            Node::Var(_) | Node::Constant(_) | Node::Undefined | Node::Truth(_) => expr,
        }
    }

    fn global(&mut self, global: &Global) -> BoolExpr {
        let mut global = global.map(|&argument| self.integer(argument));
        match &mut global {
            Global::AllDifferent(xs) | Global::AllDistinct(xs) => {
                // A constant that no other item can equal has done its work.
                let (constants, open): (Vec<_>, Vec<_>) =
                    xs.iter().partition(|&&x| self.model.as_constant(x).is_some());
                let ranges: Vec<_> = open.iter().map(|&x| self.ranges.of(self.model, x).values).collect();
                let reachable = Domain::from_ranges(ranges.iter().flat_map(Domain::ranges).cloned());
                if constants.iter().collect::<rustc_hash::FxHashSet<_>>().len() < constants.len() {
                    return BoolExpr::FALSE;
                }
                xs.retain(|&x| self.model.as_constant(x).is_none_or(|value| reachable.contains(&value)));
            }
            Global::Automaton { counters: Some(counters), .. } => {
                let steps = Arc::clone(&counters.steps);
                let step = |step: &CounterStep| CounterStep {
                    before: step.before.clone(),
                    after: step.after.iter().map(|values| self.each(values)).collect(),
                };
                counters.steps = steps.iter().map(step).collect();
            }
            _ => {}
        }
        self.model.global(global)
    }
}
