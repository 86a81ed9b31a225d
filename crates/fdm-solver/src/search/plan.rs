//! A search's phases and goals in terms of flat variables.

use rustc_hash::FxHashSet;

use crate::engine::{Lit, View};
use crate::flatten::Flattener;
use crate::model::Role;
use crate::strategy::{Ranking, Splitter};
use crate::{Brancher, Branching, IntExpr, Model, Phase, Restarts, Search, Selection, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    Leftmost,
    FirstFail,
    MostConstrained,
    Min,
    Max,
    Free,
    Adaptive,
    /// By the stage's ranking.
    Ranked,
    /// For goals: the first that is narrow. A wide one is better found through the variables that it depends on.
    Narrow,
    /// The caller's brancher at this position.
    Custom(usize),
}

#[derive(Clone)]
pub(super) struct Stage {
    pub(super) items: Vec<View>,
    /// For a custom rule, the items as the model has them.
    pub(super) exprs: Vec<IntExpr>,
    pub(super) rule: Rule,
    /// Whether it compares only the next thousand items or so, because there are too many.
    pub(super) is_nearsighted: bool,
    pub(super) descending: bool,
    pub(super) branching: Branching,
    pub(super) ranking: Option<Ranking>,
    pub(super) splitter: Option<Splitter>,
}

/// How much of the strategy is left to the solver.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Latitude {
    /// The search follows the phases exactly, and so cannot learn.
    Fixed,
    /// It follows the phases, and may learn and restart.
    Guided,
    /// The phases are at most advice.
    Free,
}

#[derive(Clone)]
pub(crate) struct Plan {
    /// The first `projected` stages hold what a solution consists of. The rest only need some values.
    pub(super) stages: Vec<Stage>,
    pub(super) projected: usize,
    /// The model's own strategy, for a search that learns.
    pub(super) advice: Vec<Stage>,
    /// This plan with the advice first, if there is any.
    advised: Option<Box<Plan>>,
    /// What to minimise, and whether that is the negation of the goal.
    pub(super) costs: Vec<(View, bool)>,
    pub(super) variables: Vec<(Var, View)>,
    /// What an oracle may be asked to assume.
    pub(crate) assumptions: Vec<Lit>,
    pub(super) latitude: Latitude,
    pub(super) restarts: Option<Restarts>,
    pub(super) reach: Option<i64>,
    pub(super) degrees: Vec<u32>,
    pub(super) seed: u64,
}

impl Stage {
    fn new(items: Vec<View>, rule: Rule, branching: Branching) -> Stage {
        Stage {
            items,
            exprs: Vec::new(),
            rule,
            is_nearsighted: false,
            descending: false,
            branching,
            ranking: None,
            splitter: None,
        }
    }

    /// Whether the strength of propagation leaves the order of its solutions as it is.
    fn is_blind(&self) -> bool {
        matches!(self.rule, Rule::Leftmost | Rule::Free | Rule::Narrow) && self.splitter.is_none()
    }

    /// Whether the rule speaks of items by their positions.
    fn needs_positions(&self) -> bool {
        matches!(self.rule, Rule::Ranked | Rule::Custom(_))
    }
}

impl Latitude {
    fn of(search: &Search<'_>) -> Latitude {
        let selections = || search.phases.iter().filter(|phase| !phase.is_advice).map(|phase| &phase.selection);
        let is_adaptive = selections().any(|selection| matches!(selection, Selection::Adaptive));
        let may_restart = search.restarts.is_some() && (search.limit == Some(1) || !search.goals.is_empty());
        if selections().all(|selection| matches!(selection, Selection::Free)) {
            Latitude::Free
        } else if selections().any(|selection| matches!(selection, Selection::Custom(_))) {
            Latitude::Fixed
        } else if is_adaptive || may_restart {
            Latitude::Guided
        } else {
            Latitude::Fixed
        }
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
        let latitude = Latitude::of(search);
        let implied_rule = if latitude == Latitude::Fixed { Rule::Leftmost } else { Rule::Free };
        let implied = |items| Stage::new(items, implied_rule, Branching::Step);
        let mut stages = Vec::new();
        let mut advice = Vec::new();
        let mut listed = FxHashSet::default();
        let unlisted = |listed: &FxHashSet<IntExpr>| -> Vec<IntExpr> {
            model.unknowns().map(|var| model.var_expr(var)).filter(|expr| !listed.contains(expr)).collect()
        };
        for Phase { items, selection, descending, branching, ranking, splitter, is_advice } in search.phases.drain(..) {
            let exprs = items.unwrap_or_else(|| unlisted(&listed));
            listed.extend(&exprs);
            let (items, conditions): (Vec<View>, Vec<Lit>) =
                exprs.iter().map(|&expr| flattener.item(model, expr)).unzip();
            let rule = match selection {
                // A ranking costs too much for each decision to be worth it as advice.
                _ if ranking.is_some() && is_advice => Rule::Free,
                _ if ranking.is_some() => Rule::Ranked,
                Selection::Leftmost => Rule::Leftmost,
                Selection::FirstFail => Rule::FirstFail,
                Selection::MostConstrained => Rule::MostConstrained,
                Selection::Min => Rule::Min,
                Selection::Max => Rule::Max,
                Selection::Free => Rule::Free,
                Selection::Adaptive => Rule::Adaptive,
                Selection::Custom(_) if is_advice => Rule::Free,
                Selection::Custom(brancher) => {
                    branchers.push(brancher);
                    Rule::Custom(branchers.len() - 1)
                }
            };
            let stage = Stage { items, exprs, rule, is_nearsighted: false, descending, branching, ranking, splitter };
            if rule != Rule::Free && (is_advice || latitude == Latitude::Guided) {
                advice.push(stage.clone());
            }
            stages.push(if is_advice { Stage { rule: Rule::Free, splitter: None, ..stage } } else { stage });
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
            latitude,
            restarts: search.restarts,
            reach: search.reach,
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
        for stage in self.stages.iter_mut().filter(|stage| !stage.needs_positions()) {
            stage.items.retain(|&x| flattener.flat.value(x).is_none());
        }
        let items =
            self.stages.iter().flat_map(|stage| &stage.items).chain(self.variables.iter().map(|entry| &entry.1));
        flattener.flat.expose(items.copied().chain(self.assumptions.iter().map(|lit| lit.view())));
        if flattener.flat.claim_values(self.stages.iter().chain(&self.advice).all(Stage::is_blind)) {
            self.stages.iter_mut().chain(&mut self.advice).for_each(|stage| stage.is_nearsighted = true);
        }
        if self.stages.iter().chain(&self.advice).any(|stage| stage.rule == Rule::MostConstrained) {
            self.degrees = flattener.flat.degrees();
        }
        self.advised = (!self.advice.is_empty() && self.latitude != Latitude::Guided).then(|| {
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

    /// Whether each branch is a bound that needs no help from the caller, so that a path can say where a search stands.
    pub(super) fn branches_on_bounds(&self) -> bool {
        self.stages.iter().all(|stage| !matches!(stage.rule, Rule::Custom(_)) && stage.splitter.is_none())
    }

    pub(super) fn projected_items(&self) -> impl Iterator<Item = View> + '_ {
        self.stages[..self.projected].iter().flat_map(|stage| stage.items.iter().copied())
    }
}
