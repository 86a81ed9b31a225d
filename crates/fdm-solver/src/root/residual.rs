//! What is left of the constraints, given the variables' domains and nothing else.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Dead;
use super::combinations::{Trial, conjuncts};
use crate::evaluate::{Ranges, deeper};
use crate::{BoolExpr, Budget, ConstraintId, CounterStep, Domain, Global, IntExpr, Model, Node, Term};

struct Simplifier<'a> {
    model: &'a mut Model,
    ranges: Ranges<'a>,
    simplified: FxHashMap<IntExpr, IntExpr>,
}

/// `known` gives the domains of variables.
pub(super) fn residual(
    model: &mut Model,
    constraints: Vec<ConstraintId>,
    known: &dyn Fn(IntExpr) -> Option<Domain>,
    budget: &Budget,
) -> Result<Vec<(ConstraintId, BoolExpr)>, Dead> {
    let mut simplifier = Simplifier { model, ranges: Ranges::new(known), simplified: FxHashMap::default() };
    let (mut left, mut seen, mut work) = (Vec::new(), rustc_hash::FxHashSet::default(), 0);
    for (count, id) in constraints.into_iter().enumerate() {
        if count % 64 == 63 {
            budget.check().map_err(Dead::Stopped)?;
        }
        let simplified = simplifier.truth(simplifier.model.constraints[id.index()]);
        let model = &*simplifier.model;
        for part in conjuncts(model, simplified).into_iter().filter(|&part| seen.insert(part)) {
            let verdict = Trial::new(model, part).and_then(|trial| {
                let domains: Option<Vec<Domain>> = trial.vars.iter().map(|&var| known(model.var_expr(var))).collect();
                trial.run(model, &domains?, &mut work)
            });
            if part == BoolExpr::FALSE {
                return Err(Dead::Failed(Some(id)));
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

    fn integer(&mut self, expr: IntExpr) -> IntExpr {
        if let Some(&known) = self.simplified.get(&expr) {
            return known;
        }
        let range = self.ranges.of(self.model, expr);
        // Most of a large model is comparisons of open variables, which have nothing to simplify.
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
