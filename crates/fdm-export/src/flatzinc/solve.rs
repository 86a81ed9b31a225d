//! The solve item: the search annotation and the objective.

use fdm_analysis::codes;
use fdm_solver::{Int, IntExpr};
use fdm_syntax::Diagnostic;
use fdm_types::{Branching, Builtin, ExprKind, Lambda, Program, Selection};

use super::{Writer, fits, list};
use crate::Outcome;
use crate::range::Range;
use crate::strategy::{Goal, Phase, reflection};

impl Writer<'_> {
    pub(super) fn solve_item(&mut self) -> Outcome<String> {
        let strategy = self.flat.strategy.clone();
        let phases = strategy.phases.iter().filter(|_| !strategy.is_free());
        let annotation = match &phases.map(|phase| self.search(phase)).collect::<Outcome<Vec<_>>>()?[..] {
            [] => String::new(),
            [only] => format!(" :: {only}"),
            several => format!(" :: seq_search({})", list(several)),
        };
        let mut objectives = Vec::new();
        for (goal, name) in strategy.goals.iter().zip(strategy.goal_names()) {
            self.span = goal.span;
            objectives.push(self.visible_copy(goal.expr, &name, " :: output_var")?);
        }
        Ok(match &strategy.goals[..] {
            [] => format!("solve{annotation} satisfy;\n"),
            [goal] if goal.maximize => format!("solve{annotation} maximize {};\n", objectives[0]),
            [_] => format!("solve{annotation} minimize {};\n", objectives[0]),
            goals => {
                let combined = self.combined(goals)?;
                format!("solve{annotation} minimize {};\n", self.visible_copy(combined, "rank", "")?)
            }
        })
    }

    /// One cost that orders solutions as the goals do: each goal is a digit, in the base that its range needs.
    fn combined(&mut self, goals: &[Goal]) -> Outcome<IntExpr> {
        let mut terms = Vec::new();
        let mut offset = Int::ZERO;
        let mut weight = Int::ONE;
        for goal in goals.iter().rev() {
            let range = self.flat.range(goal.expr);
            let [low, high] = [range.low, range.high].map(|end| end.finite().cloned().expect("a goal fits 32 bits"));
            let (factor, best) = if goal.maximize { (-&weight, &high) } else { (weight.clone(), &low) };
            offset = offset - &factor * best;
            terms.push((factor, goal.expr));
            weight = weight * (high - low + 1);
            if !fits(&weight) {
                let message = "these goals cannot be combined into FlatZinc's one objective of 32 bits";
                let error = Diagnostic::new(codes::INEXPRESSIBLE, goal.span, message)
                    .with_label(format!("from this goal on, their values have {weight} combinations"))
                    .with_help("give the goals tighter bounds, or keep one of them with `--solve`");
                return Err(error.into());
            }
        }
        // A goal that is a sum is opened here, so the range has to be stated.
        let cost = self.flat.model.linear(terms, offset);
        if !self.defined.contains(&cost) && self.flat.model.as_constant(cost).is_none() {
            self.flat.ranges.insert(cost, Range::new(0, weight - 1));
        }
        Ok(cost)
    }

    fn search(&mut self, phase: &Phase<'_>) -> Outcome<String> {
        self.span = phase.span;
        let selection = match phase.selection {
            None => "dom_w_deg",
            Some(Selection::Leftmost) => "input_order",
            Some(Selection::FirstFail) => "first_fail",
            Some(Selection::FirstFailConstrained) => "most_constrained",
            Some(Selection::Min) => "smallest",
            Some(Selection::Max) => "largest",
            Some(Selection::By(rule)) => standard_rule(self.flat.instance.program(), rule).ok_or_else(|| {
                let span = self.flat.instance.program()[rule.body].span;
                Diagnostic::new(codes::INEXPRESSIBLE, span, "FlatZinc has no search annotation for this `by`")
                    .with_note("it has those for `fd_size(x)`, `-fd_size(x)`, `fd_inf(x)` and `-fd_sup(x)`")
                    .with_help("choose another strategy with `--solve`, as in `--solve 'with ff'`")
            })?,
        };
        let choice = match (phase.branching, phase.down) {
            (Branching::Bisect, false) => "indomain_split",
            (Branching::Bisect, true) => "indomain_reverse_split",
            (Branching::Enum, false) => "indomain",
            (_, false) => "indomain_min",
            (_, true) => "indomain_max",
        };
        self.define(phase.items.iter().copied())?;
        Ok(format!("int_search({}, {selection}, {choice}, complete)", self.integer_list(&phase.items)?))
    }
}

fn standard_rule(program: &Program, rule: &Lambda) -> Option<&'static str> {
    let (is_negated, call) = match program[rule.body].kind {
        ExprKind::Negate(operand) => (true, operand),
        _ => (false, rule.body),
    };
    match (reflection(program, rule, call)?, is_negated) {
        (Builtin::FdSize, false) => Some("first_fail"),
        (Builtin::FdSize, true) => Some("anti_first_fail"),
        (Builtin::FdInf, false) => Some("smallest"),
        (Builtin::FdSup, true) => Some("largest"),
        _ => None,
    }
}
