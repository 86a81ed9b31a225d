//! A FlatZinc file, ready to solve.

use fdm_solver::{Budget, IntExpr, Model, Restarts, Stop};
use fdm_syntax::{Diagnostic, Span};

use crate::lexer::quoted;
use crate::lowering::Lowering;
use crate::output::Layout;
use crate::parser::parse;
use crate::program::{Goal, Program, Value};
use crate::search::{Hook, Item, Strategy};

/// A model with its search and its output.
pub struct Problem {
    pub(crate) model: Model,
    pub(crate) phases: Vec<(Vec<Item>, Strategy)>,
    pub(crate) restarts: Option<Restarts>,
    pub(crate) hooks: Vec<Hook<IntExpr>>,
    pub(crate) goal: Option<Goal<IntExpr>>,
    /// The variables that the others follow from, as far as the file says.
    pub(crate) decisions: Vec<IntExpr>,
    pub(crate) unbounded: Vec<Unbounded>,
    pub(crate) layout: Layout,
    warnings: Vec<Diagnostic>,
}

/// A variable that is declared as `var int`.
pub(crate) struct Unbounded {
    pub(crate) expr: IntExpr,
    pub(crate) quoted_name: String,
    pub(crate) span: Span,
}

/// Why a text gave no [`Problem`].
#[derive(Debug)]
pub enum Unread {
    /// Its first error.
    Faulty(Box<Diagnostic>),
    /// The budget ran out.
    Stopped(Stop),
}

impl From<Diagnostic> for Unread {
    fn from(fault: Diagnostic) -> Self {
        Unread::Faulty(Box::new(fault))
    }
}

impl From<Stop> for Unread {
    fn from(stop: Stop) -> Self {
        Unread::Stopped(stop)
    }
}

/// Reads FlatZinc, as text or as JSON, of less than 4 GB. The spans of all diagnostics take the text as the first of its `Sources`.
pub fn read(text: &str, budget: &Budget) -> Result<Problem, Unread> {
    let program = parse(text, budget)?;
    let mut lowering = Lowering::of(&program, budget)?;
    let degrees = degrees(&program);
    let mut phases = Vec::new();
    for (values, strategy) in &program.phases {
        let variables = values.iter().flat_map(Value::variables);
        let items = variables.map(|variable| Item { expr: lowering.exprs[variable], degree: degrees[variable] });
        phases.push((items.collect(), *strategy));
    }
    let goal = program.goal.as_ref();
    let goal = goal.map(|goal| Goal { objective: lowering.expr(&goal.objective), is_maximum: goal.is_maximum });
    let hooks = program.hooks.iter().map(|hook| hook.map(|value| lowering.expr(value))).collect();
    let Lowering { model, exprs, .. } = lowering;
    let mut decisions = Vec::new();
    let mut unbounded = Vec::new();
    for (variable, &expr) in program.variables.iter().zip(&exprs) {
        if !variable.is_dependent && model.as_var(expr).is_some() {
            decisions.push(expr);
        }
        if !variable.domain.is_empty() && !variable.domain.is_finite() {
            unbounded.push(Unbounded { expr, quoted_name: quoted(variable.name), span: variable.span });
        }
    }
    let layout = Layout::new(&program, &model, &exprs);
    Ok(Problem {
        model,
        phases,
        restarts: program.restarts,
        hooks,
        goal,
        decisions,
        unbounded,
        layout,
        warnings: program.warnings,
    })
}

/// How often the constraints mention each variable.
fn degrees(program: &Program<'_>) -> Vec<u32> {
    let mut degrees = vec![0u32; program.variables.len()];
    if program.phases.iter().any(|phase| phase.1.needs_degrees()) {
        let arguments = program.constraints.iter().flat_map(|constraint| &constraint.arguments);
        arguments
            .flat_map(Value::variables)
            .for_each(|variable| degrees[variable] = degrees[variable].saturating_add(1));
    }
    degrees
}

impl Problem {
    /// One for each annotation that is ignored.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether it minimises or maximises.
    pub fn has_goal(&self) -> bool {
        self.goal.is_some()
    }
}
