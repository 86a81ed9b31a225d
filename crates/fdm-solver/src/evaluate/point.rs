//! The value of an expression when every variable has one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{deeper, holds};
use crate::{Automaton, Counters, Global, Int, IntExpr, Model, Node, Term, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoValue {
    Undefined,
    /// Past the model's integer limit.
    TooLarge,
}

type Value = Result<Int, NoValue>;

pub(crate) struct Evaluator<'a> {
    model: &'a Model,
    value_of: &'a dyn Fn(Var) -> Int,
    memo: FxHashMap<IntExpr, Value>,
}

impl Model {
    pub(crate) fn evaluate(&self, expr: IntExpr, value_of: &dyn Fn(Var) -> Int) -> Option<Int> {
        Evaluator::new(self, value_of).value(expr).ok()
    }
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(model: &'a Model, value_of: &'a dyn Fn(Var) -> Int) -> Self {
        Evaluator { model, value_of, memo: FxHashMap::default() }
    }

    /// Call this when a variable's value has changed.
    pub(crate) fn forget(&mut self) {
        self.memo.clear();
    }

    pub(crate) fn truth(&mut self, expr: impl Into<IntExpr>) -> Result<bool, NoValue> {
        Ok(!self.value(expr.into())?.is_zero())
    }

    pub(crate) fn value(&mut self, expr: IntExpr) -> Value {
        let node = self.model.node(expr);
        if matches!(node, Node::Var(_) | Node::Constant(_)) {
            return self.compute(node);
        }
        if let Some(known) = self.memo.get(&expr) {
            return known.clone();
        }
        let value = match deeper(|| self.compute(node)) {
            Err(NoValue::Undefined) if self.model.as_bool(expr).is_some() => Ok(Int::ZERO),
            value => value,
        };
        self.memo.insert(expr, value.clone());
        value
    }

    fn compute(&mut self, node: &Node) -> Value {
        Ok(match node {
            Node::Var(var) => (self.value_of)(*var),
            Node::Constant(value) => value.clone(),
            Node::Undefined => return Err(NoValue::Undefined),
            Node::Sum(terms, constant) => self.sum(terms)? + constant,
            Node::Binary(operator, a, b) => {
                let (a, b) = (self.value(*a)?, self.value(*b)?);
                let cause = if operator.is_defined(&a, &b) { NoValue::TooLarge } else { NoValue::Undefined };
                operator.apply(&a, &b, self.model.integer_bits).ok_or(cause)?
            }
            Node::Abs(a) => self.value(*a)?.abs(),
            Node::Sign(a) => self.value(*a)?.signum().into(),
            Node::Min(items) => self.values(items)?.into_iter().min().ok_or(NoValue::Undefined)?,
            Node::Max(items) => self.values(items)?.into_iter().max().ok_or(NoValue::Undefined)?,
            Node::Element(position, items) => {
                let chosen = (self.value(*position)? - 1).to_usize().and_then(|at| items.get(at));
                self.value(*chosen.ok_or(NoValue::Undefined)?)?
            }
            Node::Choice(condition, then, otherwise) => {
                let chosen = if self.truth(*condition)? { then } else { otherwise };
                self.value(*chosen)?
            }
            Node::Provided(condition, value) => {
                let chosen = if self.truth(*condition)? { *value } else { IntExpr::UNDEFINED };
                self.value(chosen)?
            }
            Node::Truth(truth) => (*truth).into(),
            Node::Linear(terms, relation, bound) => relation.holds(&self.sum(terms)?, bound).into(),
            Node::Member(a, set) => set.contains(&self.value(*a)?).into(),
            Node::Not(a) => (!self.truth(*a)?).into(),
            Node::And(items) | Node::Or(items) => {
                let decisive = matches!(node, Node::Or(_));
                for &item in items {
                    if self.truth(item)? == decisive {
                        return Ok(decisive.into());
                    }
                }
                (!decisive).into()
            }
            Node::Iff(a, b) => (self.truth(*a)? == self.truth(*b)?).into(),
            Node::Global(global) => self.global(global)?.into(),
        })
    }

    fn sum(&mut self, terms: &[Term]) -> Value {
        terms.iter().try_fold(Int::ZERO, |sum, (coefficient, expr)| Ok(sum + self.value(*expr)? * coefficient))
    }

    fn values(&mut self, items: &[IntExpr]) -> Result<Vec<Int>, NoValue> {
        items.iter().map(|&item| self.value(item)).collect()
    }

    fn global(&mut self, global: &Global) -> Result<bool, NoValue> {
        let mut missing = Ok(());
        let ground =
            global.map(|&argument| self.value(argument).inspect_err(|&cause| missing = Err(cause)).unwrap_or_default());
        missing?;
        match &ground {
            Global::Automaton { xs, automaton, counters: Some(counters) } => self.accepts(xs, automaton, counters),
            _ => Ok(holds(&ground)),
        }
    }

    /// Follows every path at once, as a set of states with their counters.
    fn accepts(&self, xs: &[Int], automaton: &Automaton, counters: &Counters<Int>) -> Result<bool, NoValue> {
        let mut reached: FxHashSet<_> = automaton.start.iter().map(|state| (state, counters.initial.clone())).collect();
        for (symbol, step) in xs.iter().zip(counters.steps.iter()) {
            for (state, before) in std::mem::take(&mut reached) {
                let value_of = |var| match step.before.iter().position(|&name| name == self.model.var_expr(var)) {
                    Some(counter) => before[counter].clone(),
                    None => (self.value_of)(var),
                };
                let mut inner = Evaluator::new(self.model, &value_of);
                let arcs = automaton.arcs.iter().zip(&step.after);
                for ([_, _, to], after) in arcs.filter(|([from, on, _], _)| from == state && on == symbol) {
                    match inner.values(after) {
                        Ok(after) => drop(reached.insert((to, after))),
                        Err(NoValue::Undefined) => {}
                        Err(NoValue::TooLarge) => return Err(NoValue::TooLarge),
                    }
                }
            }
        }
        Ok(reached.iter().any(|(state, values)| automaton.accept.contains(state) && *values == counters.last))
    }
}
