//! The values that each expression took, for an editor's hovers.

use std::sync::Arc;

use fdm_types::ExprId;
use rustc_hash::FxHashMap;

use crate::value::Value;

/// Past this many values nothing is kept, since a hover over only some of the iterations would mislead.
const MOST_VALUES: usize = 10_000_000;

#[derive(Default)]
pub(crate) struct Record {
    pub(crate) values: FxHashMap<ExprId, Vec<Value>>,
    count: usize,
}

impl Record {
    pub(crate) fn add(&mut self, expr: ExprId, value: &Value) {
        if self.count > MOST_VALUES {
            return;
        }
        let values = self.values.entry(expr).or_default();
        let is_repeat = match (values.last(), value) {
            (Some(Value::Array(last)), Value::Array(array)) => Arc::ptr_eq(last, array),
            (Some(Value::Set(last)), Value::Set(set)) => last == set,
            (Some(last), _) if value.is_fixed() => last.as_int().is_some() && last.as_int() == value.as_int(),
            (Some(last), _) => last.as_expr().is_some() && last.as_expr() == value.as_expr(),
            (None, _) => false,
        };
        if !is_repeat {
            values.push(value.clone());
            self.count += 1 + value.items().len();
        }
        if self.count > MOST_VALUES {
            self.values = FxHashMap::default();
        }
    }
}
