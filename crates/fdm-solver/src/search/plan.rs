//! A search's phases and goals in terms of flat variables.

use rustc_hash::FxHashSet;

use crate::engine::{Lit, View};
use crate::flatten::Flattener;
use crate::model::Role;
use crate::{Brancher, Branching, IntExpr, Model, Phase, Search, Selection, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    Leftmost,
    FirstFail,
    MostConstrained,
    Min,
    Max,
    Free,
    /// For goals: the first that is narrow. A wide one is better found through the variables that it depends on.
    Narrow,
    /// The host's brancher at this position.
    Custom(usize),
}

#[derive(Clone)]
pub(super) struct Stage {
    pub(super) items: Vec<View>,
    /// For a custom rule, the items as the model has them.
    pub(super) exprs: Vec<IntExpr>,
    pub(super) rule: Rule,
    pub(super) descending: bool,
    pub(super) branching: Branching,
}

#[derive(Clone)]
pub(crate) struct Plan {
    /// The first `projected` stages hold what a solution consists of. The rest only need some values.
    pub(super) stages: Vec<Stage>,
    pub(super) projected: usize,
    /// The model's own strategy, where a free search has set it aside.
    pub(super) advice: Vec<Stage>,
    /// This plan with the advice first, if there is any.
    advised: Option<Box<Plan>>,
    /// What to minimise, and whether that is the negation of the goal.
    pub(super) costs: Vec<(View, bool)>,
    pub(super) variables: Vec<(Var, View)>,
    /// What an oracle may be asked to assume.
    pub(crate) assumptions: Vec<Lit>,
    pub(super) is_free: bool,
    pub(super) degrees: Vec<u32>,
    pub(super) seed: u64,
}

impl Stage {
    fn new(items: Vec<View>, rule: Rule, branching: Branching) -> Stage {
        Stage { items, exprs: Vec::new(), rule, descending: false, branching }
    }

    /// Whether the strength of propagation leaves the order of its solutions as it is.
    fn is_blind(&self) -> bool {
        matches!(self.rule, Rule::Leftmost | Rule::Free | Rule::Narrow)
    }
}

impl Plan {
    /// Flattens the items and goals, and takes the phases out of `search`.
    pub(crate) fn new<'a>(
        model: &Model,
        flattener: &mut Flattener,
        search: &mut Search<'a>,
        branchers: &mut Vec<Box<dyn Brancher + 'a>>,
    ) -> Plan {
        let is_free = search.phases.iter().all(|phase| phase.is_advice || matches!(phase.selection, Selection::Free));
        let implied = |items| Stage::new(items, if is_free { Rule::Free } else { Rule::Leftmost }, Branching::Step);
        let (mut stages, mut advice, mut listed) = (Vec::new(), Vec::new(), FxHashSet::default());
        let unlisted = |listed: &FxHashSet<IntExpr>| -> Vec<IntExpr> {
            model.unknowns().map(|var| model.var_expr(var)).filter(|expr| !listed.contains(expr)).collect()
        };
        for Phase { items, selection, descending, branching, is_advice } in search.phases.drain(..) {
            let exprs = items.unwrap_or_else(|| unlisted(&listed));
            listed.extend(&exprs);
            let (items, conditions): (Vec<View>, Vec<Lit>) =
                exprs.iter().map(|&expr| flattener.item(model, expr)).unzip();
            let rule = match selection {
                Selection::Leftmost => Rule::Leftmost,
                Selection::FirstFail => Rule::FirstFail,
                Selection::MostConstrained => Rule::MostConstrained,
                Selection::Min => Rule::Min,
                Selection::Max => Rule::Max,
                Selection::Free => Rule::Free,
                Selection::Custom(_) if is_advice => Rule::Free,
                Selection::Custom(brancher) => {
                    branchers.push(brancher);
                    Rule::Custom(branchers.len() - 1)
                }
            };
            let stage = Stage { items, exprs, rule, descending, branching };
            advice.extend((is_advice && rule != Rule::Free).then(|| stage.clone()));
            stages.push(if is_advice { Stage { rule: Rule::Free, ..stage } } else { stage });
            let conditions = conditions.into_iter().filter(|&defined| defined != Lit::TRUE);
            stages.push(implied(conditions.map(|defined| flattener.indicator(defined)).collect()));
        }
        let mut costs = Vec::new();
        for goal in &search.goals {
            let value = flattener.defined_value(model, goal.expr);
            costs.push((if goal.maximize { -value } else { value }, goal.maximize));
        }
        let rest = implied(unlisted(&listed).into_iter().map(|expr| flattener.value(model, expr).view).collect());
        let goals = Stage::new(costs.iter().map(|cost| cost.0).collect(), Rule::Narrow, Branching::Bisect);
        let projected = stages.len() + if search.only_listed { 1 } else { 2 };
        stages.extend(if search.only_listed { [goals, rest] } else { [rest, goals] });
        let view = |&var: &Var| (var, flattener.value(model, model.var_expr(var)).view);
        let variables: Vec<(Var, View)> = model.top.variables.iter().map(view).collect();
        let locals = variables.iter().filter(|(var, _)| model.variables[var.index()].role != Role::Unknown);
        stages.push(Stage::new(locals.map(|local| local.1).collect(), Rule::Free, Branching::Step));
        Plan {
            stages,
            projected,
            advice,
            advised: None,
            costs,
            variables,
            assumptions: Vec::new(),
            is_free,
            degrees: Vec::new(),
            seed: search.seed,
        }
    }

    /// Brings the plan up to date with the flat model's final form.
    pub(crate) fn settle(&mut self, flattener: &mut Flattener) {
        self.assumptions.iter_mut().for_each(|lit| *lit = flattener.resolve_lit(*lit));
        let items = self.stages.iter_mut().chain(&mut self.advice).flat_map(|stage| &mut stage.items);
        let others =
            self.costs.iter_mut().map(|cost| &mut cost.0).chain(self.variables.iter_mut().map(|entry| &mut entry.1));
        items.chain(others).for_each(|x| *x = flattener.resolve(*x));
        for stage in self.stages.iter_mut().filter(|stage| !matches!(stage.rule, Rule::Custom(_))) {
            stage.items.retain(|&x| flattener.flat.value(x).is_none());
        }
        let items =
            self.stages.iter().flat_map(|stage| &stage.items).chain(self.variables.iter().map(|entry| &entry.1));
        flattener.flat.expose(items.copied().chain(self.assumptions.iter().map(|lit| lit.view())));
        // The other rules choose by the domains, which claims leave as they are.
        if self.stages.iter().chain(&self.advice).all(Stage::is_blind) {
            flattener.flat.claim_values();
        }
        if self.stages.iter().chain(&self.advice).any(|stage| stage.rule == Rule::MostConstrained) {
            self.degrees = flattener.flat.degrees();
        }
        self.advised = (!self.advice.is_empty()).then(|| {
            let (stages, projected) = ([&self.advice[..], &self.stages].concat(), self.advice.len() + self.projected);
            Box::new(Plan { stages, projected, advised: None, ..self.clone() })
        });
    }

    /// Adds a linear program for the first goal, where that helps.
    pub(crate) fn bound_cost(&self, flattener: &mut Flattener) {
        if let Some(&(cost, _)) = self.costs.first() {
            flattener.bound_cost(cost, self.stages.iter().all(Stage::is_blind));
        }
    }

    pub(super) fn advised(&self) -> &Plan {
        self.advised.as_deref().unwrap_or(self)
    }

    pub(super) fn has_custom_rule(&self) -> bool {
        self.stages.iter().any(|stage| matches!(stage.rule, Rule::Custom(_)))
    }

    pub(super) fn projected_items(&self) -> impl Iterator<Item = View> + '_ {
        self.stages[..self.projected].iter().flat_map(|stage| stage.items.iter().copied())
    }
}
