//! From a [`Program`] to the solver's model.
//!
//! MiniZinc names every part of a formula. Where a variable is the truth of a constraint, the constraint takes its
//! place again. That lets the solver see sums of `x == key` as counting, read `x <= 3` as a literal of `x`, and reify a
//! disjunct in one direction only. Other definitions stay equations, which the solver merges where it can.

use fdm_solver::{BoolExpr, Budget, IntExpr, Model, Relation};
use fdm_syntax::Diagnostic;

use crate::builtins::{Call, Tables};
use crate::codes;
use crate::problem::Unread;
use crate::program::{Constraint, Form, Program, Strength, Value};

/// What stands for a variable until it is known.
const PENDING: IntExpr = IntExpr::UNDEFINED;

pub(crate) struct Lowering<'p, 't> {
    program: &'p Program<'t>,
    pub(crate) model: Model,
    /// What stands for each variable.
    pub(crate) exprs: Vec<IntExpr>,
    /// For each variable, the constraint that takes its place.
    definitions: Vec<Option<usize>>,
    tables: Tables,
}

impl<'p, 't> Lowering<'p, 't> {
    /// A printed variable stays a variable of the model, so that a solution holds its value.
    pub(crate) fn of(program: &'p Program<'t>, budget: &Budget) -> Result<Self, Unread> {
        let mut definitions = vec![None; program.variables.len()];
        for (position, constraint) in program.constraints.iter().enumerate() {
            if let Some(variable) = reified_in(constraint) {
                definitions[variable].get_or_insert(position);
            }
        }
        program.outputs.iter().flat_map(|output| output.value.variables()).for_each(|kept| definitions[kept] = None);
        let exprs = vec![PENDING; definitions.len()];
        let mut lowering = Lowering { program, model: Model::new(), exprs, definitions, tables: Tables::default() };
        for variable in 0..program.variables.len() {
            if lowering.definitions[variable].is_none() {
                lowering.declare(variable);
            }
        }
        lowering.substitute(budget)?;
        for (position, constraint) in program.constraints.iter().enumerate() {
            budget.check()?;
            if reified_in(constraint).is_none_or(|variable| lowering.definitions[variable] != Some(position)) {
                lowering.post(constraint)?;
            }
        }
        lowering.require((!program.is_contradictory).into());
        Ok(lowering)
    }

    fn declare(&mut self, variable: usize) {
        let declared = &self.program.variables[variable];
        self.definitions[variable] = None;
        if declared.is_bool {
            self.exprs[variable] = self.model.bool_var().into();
            // JSON may give a Boolean a domain.
            if declared.domain.size() < 2.into() {
                let is_allowed = self.model.member(self.exprs[variable], declared.domain.clone());
                self.require(is_allowed);
            }
        } else {
            self.exprs[variable] = self.model.int_var(declared.domain.clone());
        }
    }

    /// Builds each definition after those that it uses. Chains may be very long, so this keeps a stack of its own.
    fn substitute(&mut self, budget: &Budget) -> Result<(), Unread> {
        let program = self.program;
        let mut is_begun = vec![false; self.exprs.len()];
        let mut stack: Vec<usize> = (0..self.exprs.len()).rev().collect();
        while let Some(variable) = stack.pop() {
            let Some(definition) = self.definitions[variable].filter(|_| self.exprs[variable] == PENDING) else {
                continue;
            };
            let constraint = &program.constraints[definition];
            if std::mem::replace(&mut is_begun[variable], true) {
                budget.check()?;
                let truth = self.truth_of(constraint)?;
                self.exprs[variable] = truth.into();
                let is_allowed = self.model.member(truth, program.variables[variable].domain.clone());
                self.require(is_allowed);
                continue;
            }
            stack.push(variable);
            for operand in constraint.arguments.iter().flat_map(Value::variables) {
                match (self.exprs[operand], is_begun[operand]) {
                    // Its definition leads back to itself.
                    (PENDING, true) => self.declare(operand),
                    (PENDING, false) => stack.push(operand),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn call<'a>(&'a mut self, arguments: &'a [Value], strength: Strength) -> Call<'a> {
        let Lowering { program, model, exprs, tables, .. } = self;
        Call { model, variables: &program.variables, exprs, arguments, strength, tables }
    }

    pub(crate) fn expr(&mut self, value: &Value) -> IntExpr {
        self.call(&[], Strength::Usual).expr(value)
    }

    fn truth_of(&mut self, constraint: &Constraint) -> Result<BoolExpr, Unread> {
        let Constraint { builtin, arguments, strength, span, .. } = constraint;
        (builtin.meaning)(&mut self.call(arguments, *strength))
            .map_err(|reason| Diagnostic::new(codes::MISFIT, *span, format!("`{}` {reason}", builtin.name)).into())
    }

    fn post(&mut self, constraint: &Constraint) -> Result<(), Unread> {
        let truth = self.truth_of(constraint)?;
        let whole = match &constraint.form {
            Form::Holds => truth,
            Form::Implied(condition) => {
                let condition = self.call(&[], Strength::Usual).truth(condition);
                self.model.implies(condition, truth)
            }
            Form::Reified(result) => {
                let result = self.expr(result);
                match self.model.as_bool(result) {
                    Some(result) => self.model.iff(result, truth),
                    None => self.model.compare(result, Relation::Eq, truth),
                }
            }
        };
        self.require(whole);
        Ok(())
    }

    fn require(&mut self, constraint: BoolExpr) {
        if constraint != BoolExpr::TRUE {
            self.model.post(constraint);
        }
    }
}

fn reified_in(constraint: &Constraint) -> Option<usize> {
    if let Form::Reified(Value::Var(variable)) = constraint.form { Some(variable) } else { None }
}
