//! Labelling: the phases, then one set of values for the other variables, all in the order of the goals.

use fdm_solver::IntExpr;
use fdm_types::{Branching, Selection};
use rustc_hash::FxHashSet;

use super::Writer;
use super::support::Support;
use super::text::list;
use crate::Outcome;
use crate::names::Names;
use crate::strategy::Phase;

impl Writer<'_> {
    /// Gives the answers that tell the values of the goals.
    pub(super) fn write_search(&mut self, variables: &[IntExpr]) -> Outcome<Vec<String>> {
        let strategy = self.flat.strategy.clone();
        self.heading = Some("Search.".to_owned());
        self.prepare(strategy.exprs().collect());
        let mut seen = FxHashSet::from_iter(variables.iter().copied());
        for expr in strategy.exprs() {
            if self.flat.model.as_constant(expr).is_none() && seen.insert(expr) {
                let name = self.name(expr);
                self.bound(expr, &name);
            }
        }
        let listed = FxHashSet::from_iter(strategy.items());
        let hidden: Vec<IntExpr> = variables.iter().copied().filter(|variable| !listed.contains(variable)).collect();
        let is_finite = listed.iter().chain(&hidden).all(|&expr| self.flat.range(expr).is_finite());
        let goals: Vec<(bool, String)> =
            strategy.goals.iter().map(|goal| (goal.maximize, self.name(goal.expr))).collect();

        // `labeling/2` optimises only if it labels everything itself.
        let is_one_labeling =
            matches!(&strategy.phases[..], [only] if !matches!(only.selection, Some(Selection::By(_))));
        let is_plain = is_one_labeling && is_finite && hidden.is_empty();
        let optimum = |(maximize, name): &(bool, String)| format!("{}({name})", if *maximize { "max" } else { "min" });
        let optima: Vec<String> = goals.iter().filter(|_| is_plain).map(optimum).collect();
        let steps = strategy.phases.iter().map(|phase| self.labeling(phase, is_finite, &optima));
        let mut steps = steps.collect::<Outcome<Vec<_>>>()?;
        if !is_finite {
            self.support.extend([Support::LabelFinite, Support::LabelRest]);
            steps.push(format!("label_rest({}, {})", self.list(&Vec::from_iter(strategy.items())), self.list(&hidden)));
        } else if !hidden.is_empty() {
            steps.push(format!("once(labeling([ff], {}))", self.list(&hidden)));
        }

        if is_plain || goals.is_empty() || steps.is_empty() {
            steps.iter().for_each(|step| self.goal(step));
        } else {
            self.support.insert(Support::BestFirst);
            let costs =
                goals.iter().map(|(maximize, name)| if *maximize { format!("-({name})") } else { name.clone() });
            self.goal(&format!("best_first({}, (\n    {}\n))", list(costs), steps.join(",\n    ")));
        }
        self.heading = None;
        let mut keys = Names::avoiding(self.flat.instance.unknowns().iter().map(|unknown| &*unknown.name));
        let answers = strategy.goal_names().zip(&goals);
        Ok(answers.map(|(key, (_, value))| format!("{} = {value}", keys.fresh(&key))).collect())
    }

    fn labeling(&mut self, phase: &Phase<'_>, is_finite: bool, optima: &[String]) -> Outcome<String> {
        let items = self.list(&phase.items);
        let order = if phase.down { "down" } else { "up" };
        let branching = match phase.branching {
            Branching::Step => "step",
            Branching::Enum => "enum",
            Branching::Bisect => "bisect",
        };
        let selection = match phase.selection {
            Some(Selection::Leftmost) => "leftmost",
            None | Some(Selection::FirstFail) => "ff",
            Some(Selection::FirstFailConstrained) => "ffc",
            Some(Selection::Min) => "min",
            Some(Selection::Max) => "max",
            Some(Selection::By(rule)) => {
                let rank = self.rank(rule)?;
                self.support.extend([Support::LabelBy, Support::LabelFinite]);
                return Ok(format!("label_by({rank}, {branching}, {order}, {items})"));
            }
        };
        let options =
            [selection, order, branching].into_iter().filter(|option| !["leftmost", "up", "step"].contains(option));
        let options = list(options.chain(optima.iter().map(String::as_str)));
        Ok(match (is_finite, &*options) {
            (true, "[]") => format!("label({items})"),
            (true, _) => format!("labeling({options}, {items})"),
            (false, _) => format!("label_finite({options}, {items})"),
        })
    }
}
