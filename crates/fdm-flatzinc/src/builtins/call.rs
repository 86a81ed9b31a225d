//! The arguments of one constraint, as a row's meaning reads them. The parser has checked their kinds.

use std::rc::Rc;

use fdm_solver::{BoolExpr, Domain, Int, IntExpr, Model, Relation, Rows};
use rustc_hash::FxHashMap;

use crate::program::{Strength, Value, Variable};

pub(crate) struct Call<'a> {
    pub(crate) model: &'a mut Model,
    pub(crate) variables: &'a [Variable<'a>],
    /// What stands for each variable that the arguments hold.
    pub(crate) exprs: &'a [IntExpr],
    pub(crate) arguments: &'a [Value],
    pub(crate) strength: Strength,
    pub(crate) tables: &'a mut Tables,
}

/// The tables that constraints have made so far.
#[derive(Default)]
pub(crate) struct Tables {
    /// By the address of a flat array and the width of a row, so that many constraints share one table.
    pub(super) given: FxHashMap<(*const Value, usize), Rows>,
    /// The number of rows that were tried for equations.
    pub(super) tried: usize,
}

impl<'a> Call<'a> {
    pub(crate) fn expr(&mut self, value: &Value) -> IntExpr {
        match value {
            Value::Var(variable) => self.exprs[*variable],
            Value::Bool(truth) => BoolExpr::from(*truth).into(),
            _ => self.model.constant(fixed(value)),
        }
    }

    pub(crate) fn truth(&mut self, value: &Value) -> BoolExpr {
        let expr = self.expr(value);
        self.model.as_bool(expr).expect("a Boolean stands for a Boolean")
    }

    /// A set that holds the value in every solution.
    pub(super) fn domain(&self, value: &Value) -> Domain {
        match value {
            Value::Var(variable) => self.variables[*variable].domain.clone(),
            _ => Domain::single(fixed(value)),
        }
    }

    pub(super) fn items(&self, position: usize) -> &'a [Value] {
        self.arguments[position].items()
    }

    /// Whether no item of an argument can be below `least`.
    pub(super) fn is_at_least(&self, position: usize, least: i32) -> bool {
        self.items(position).iter().all(|item| self.domain(item).min() >= least.into())
    }

    pub(super) fn int(&mut self, position: usize) -> IntExpr {
        let arguments = self.arguments;
        self.expr(&arguments[position])
    }

    pub(super) fn ints(&mut self, position: usize) -> Vec<IntExpr> {
        self.items(position).iter().map(|item| self.expr(item)).collect()
    }

    pub(super) fn bools(&mut self, position: usize) -> Vec<BoolExpr> {
        self.items(position).iter().map(|item| self.truth(item)).collect()
    }

    /// The items of all arguments.
    pub(super) fn operands(&mut self) -> Vec<BoolExpr> {
        self.arguments.iter().flat_map(Value::items).map(|item| self.truth(item)).collect()
    }

    pub(super) fn fixed_int(&self, position: usize) -> Int {
        fixed(&self.arguments[position])
    }

    pub(super) fn fixed_ints(&self, position: usize) -> Vec<Int> {
        self.items(position).iter().map(fixed).collect()
    }

    pub(super) fn fixed_set(&self, position: usize) -> Rc<Domain> {
        let Value::Set(set) = &self.arguments[position] else { unreachable!("the parser admits only a set") };
        Rc::clone(set)
    }

    /// The truth of `result == argument`.
    pub(super) fn gives(&mut self, result: IntExpr, position: usize) -> BoolExpr {
        let argument = self.int(position);
        self.model.compare(result, Relation::Eq, argument)
    }

    pub(super) fn same_lengths(&self, positions: &[usize]) -> Result<(), String> {
        let (first, length) = (positions[0], |position: usize| self.items(position).len());
        match positions.iter().find(|&&other| length(other) != length(first)) {
            Some(&other) => Err(format!(
                "needs arrays of one length, but argument {} has {} items and argument {} has {}",
                first + 1,
                length(first),
                other + 1,
                length(other)
            )),
            None => Ok(()),
        }
    }
}

pub(super) fn fixed(value: &Value) -> Int {
    match value {
        Value::Int(value) => value.clone(),
        Value::Bool(truth) => (*truth).into(),
        _ => unreachable!("the parser admits only a fixed integer or Boolean"),
    }
}
