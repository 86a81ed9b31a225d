//! The built-ins that measure or rearrange an array.

use fdm_types::ExprId;

use super::Arguments;
use crate::eval::Evaluator;
use crate::fault::{Fault, Outcome};
use crate::value::{Value, index_set};

impl Evaluator<'_> {
    /// An array whose shape alone matters. That is always fixed, so no unknown can make it undefined.
    fn shape(&mut self, array: ExprId) -> Outcome<Value> {
        Ok(self.apart(array)?.ok_or(Fault::Undefined)?.value)
    }

    pub(super) fn length(&mut self, array: ExprId) -> Outcome<Value> {
        Ok(Value::Int(self.shape(array)?.items().len().into()))
    }

    pub(super) fn indices(&mut self, array: ExprId) -> Outcome<Value> {
        let value = self.shape(array)?;
        Ok(Value::set(index_set(self.first_index(&value, array)?, value.items().len())))
    }

    pub(super) fn reverse(&mut self, args: &Arguments) -> Outcome<Value> {
        self.list(args[0].items().iter().rev().cloned().collect(), args.span)
    }

    pub(super) fn flatten(&mut self, args: &Arguments) -> Outcome<Value> {
        self.list(args[0].leaves().into_iter().cloned().collect(), args.span)
    }

    pub(super) fn transpose(&mut self, args: &Arguments) -> Outcome<Value> {
        let columns = (0..self.width(args, 0)?).map(|column| {
            self.list(args[0].items().iter().map(|row| row.items()[column].clone()).collect(), args.span)
        });
        let columns = columns.collect::<Outcome<_>>()?;
        self.list(columns, args.span)
    }
}
