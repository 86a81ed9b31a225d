//! The `solve` statement, with every list and the implied last phase written out.

use fdm_lower::Instance;
use fdm_solver::{IntExpr, Model};
use fdm_syntax::Span;
use fdm_types::{Branching, Builtin, ExprId, ExprKind, Lambda, Program, Selection};
use rustc_hash::FxHashSet;

#[derive(Clone, Default)]
pub(crate) struct Strategy<'p> {
    /// Solutions differ in the items of these and in the goals, and in nothing else.
    pub(crate) phases: Vec<Phase<'p>>,
    pub(crate) goals: Vec<Goal>,
    pub(crate) only: bool,
}

#[derive(Clone)]
pub(crate) struct Phase<'p> {
    pub(crate) items: Vec<IntExpr>,
    /// `None` if the solver chooses.
    pub(crate) selection: Option<&'p Selection>,
    pub(crate) down: bool,
    pub(crate) branching: Branching,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub(crate) expr: IntExpr,
    pub(crate) maximize: bool,
    pub(crate) span: Span,
}

impl<'p> Strategy<'p> {
    pub(crate) fn of(model: &Model, instance: &'p Instance) -> Self {
        let solve = instance.program().solve.as_ref();
        let goals =
            instance.goals().iter().map(|goal| Goal { expr: goal.expr, maximize: goal.maximize, span: goal.span });
        let mut strategy =
            Self { phases: Vec::new(), goals: goals.collect(), only: solve.is_some_and(|solve| solve.only) };
        let unlisted = |listed: &FxHashSet<IntExpr>| -> Vec<IntExpr> {
            model.unknowns().map(|var| model.var_expr(var)).filter(|expr| !listed.contains(expr)).collect()
        };
        let mut listed = FxHashSet::default();
        for (phase, list) in solve.iter().flat_map(|solve| &solve.phases).zip(instance.phase_lists()) {
            let items = list.clone().unwrap_or_else(|| unlisted(&listed));
            listed.extend(&items);
            let selection = (!phase.free).then_some(&phase.selection);
            strategy.phases.push(Phase {
                items,
                selection,
                down: phase.down,
                branching: phase.branching,
                span: phase.span,
            });
        }
        let rest = unlisted(&listed);
        if !strategy.only && !rest.is_empty() {
            strategy.phases.push(strategy.implied(rest, solve.map_or_else(Span::default, |solve| solve.span)));
        }
        strategy
    }

    /// Whether the solver chooses the whole strategy.
    pub(crate) fn is_free(&self) -> bool {
        self.phases.iter().all(|phase| phase.selection.is_none())
    }

    /// A phase with the default options.
    pub(crate) fn implied(&self, items: Vec<IntExpr>, span: Span) -> Phase<'p> {
        static LEFTMOST: Selection = Selection::Leftmost;
        Phase {
            items,
            selection: (!self.is_free()).then_some(&LEFTMOST),
            down: false,
            branching: Branching::Step,
            span,
        }
    }

    /// What the value of each goal is printed as.
    pub(crate) fn goal_names(&self) -> impl Iterator<Item = String> + use<> {
        let count = self.goals.len();
        (1..=count).map(move |number| if count == 1 { "objective".to_owned() } else { format!("objective_{number}") })
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = IntExpr> + '_ {
        self.phases.iter().flat_map(|phase| phase.items.iter().copied())
    }

    /// The items and the goals.
    pub(crate) fn exprs(&self) -> impl Iterator<Item = IntExpr> + '_ {
        self.items().chain(self.goals.iter().map(|goal| goal.expr))
    }
}

/// The built-in that `expr` applies to the parameter of a `by` rule, as in `fd_size(x)`.
pub(crate) fn reflection(program: &Program, rule: &Lambda, expr: ExprId) -> Option<Builtin> {
    let ExprKind::Builtin(builtin, arguments) = &program[expr].kind else { return None };
    let [Some(argument)] = arguments[..] else { return None };
    (program[argument].kind == ExprKind::Value(rule.params.first()?.slot)).then_some(*builtin)
}
