//! What an expression stands for while a model is flattened.

use std::sync::Arc;

use fdm_solver::{BoolExpr, Bound, Domain, Int, IntExpr};

/// A value knows nothing of its type: an enum value is its position, and a `bool` serves where an `int` is wanted.
///
/// `IntExpr` and `BoolExpr` are the values that are not fixed, even if the model has folded them to a constant.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    Int(Int),
    Bool(bool),
    IntExpr(IntExpr),
    BoolExpr(BoolExpr),
    Inf,
    Sup,
    Text(Arc<String>),
    Set(Arc<Domain>),
    Array(Arc<Array>),
    /// The `_` that matches anything.
    Wildcard,
}

#[derive(Debug)]
pub(crate) struct Array {
    /// The first index. An array that an unknown chooses among arrays with different indices has none.
    pub(crate) first: Option<Int>,
    pub(crate) items: Vec<Value>,
    /// The elements at all depths, rows included. Rows may be shared, so this can be far more than the memory held.
    size: usize,
    is_fixed: bool,
}

impl Value {
    pub(crate) fn array(first: Option<Int>, items: Vec<Value>) -> Self {
        let size = items.iter().fold(items.len(), |size, item| size.saturating_add(item.size()));
        let is_fixed = items.iter().all(Self::is_fixed);
        Self::Array(Arc::new(Array { first, items, size, is_fixed }))
    }

    /// An array that is indexed from 1.
    pub(crate) fn list(items: Vec<Value>) -> Self {
        Self::array(Some(Int::ONE), items)
    }

    pub(crate) fn set(set: Domain) -> Self {
        Self::Set(Arc::new(set))
    }

    pub(crate) fn text(text: impl Into<String>) -> Self {
        Self::Text(Arc::new(text.into()))
    }

    /// A truth value that is fixed only if all that it was computed from `is_fixed`.
    pub(crate) fn truth(truth: BoolExpr, is_fixed: bool) -> Self {
        if is_fixed { Self::Bool(truth == BoolExpr::TRUE) } else { Self::BoolExpr(truth) }
    }

    pub(crate) fn is_fixed(&self) -> bool {
        match self {
            Self::IntExpr(_) | Self::BoolExpr(_) => false,
            Self::Array(array) => array.is_fixed,
            _ => true,
        }
    }

    /// The number of elements at all depths; 0 for what is not an array.
    pub(crate) fn size(&self) -> usize {
        if let Self::Array(array) = self { array.size } else { 0 }
    }

    /// What it costs as an argument. Fixed ones, such as a table, are often shared, and cost little more than a look.
    pub(crate) fn reading_steps(&self) -> usize {
        if self.is_fixed() { self.size() / 16 } else { self.size() }
    }

    /// The elements of an array; none for anything else.
    pub(crate) fn items(&self) -> &[Value] {
        if let Self::Array(array) = self { &array.items } else { &[] }
    }

    /// The values at any depth that are not arrays, from left to right.
    pub(crate) fn leaves(&self) -> Vec<&Value> {
        fn collect<'v>(value: &'v Value, leaves: &mut Vec<&'v Value>) {
            match value {
                Value::Array(array) => array.items.iter().for_each(|item| collect(item, leaves)),
                _ => leaves.push(value),
            }
        }
        let mut leaves = Vec::with_capacity(self.size());
        collect(self, &mut leaves);
        leaves
    }

    #[inline]
    pub(crate) fn as_int(&self) -> Option<Int> {
        match self {
            Self::Int(value) => Some(value.clone()),
            Self::Bool(truth) => Some((*truth).into()),
            _ => None,
        }
    }

    pub(crate) fn as_bound(&self) -> Option<Bound> {
        match self {
            Self::Inf => Some(Bound::Inf),
            Self::Sup => Some(Bound::Sup),
            _ => self.as_int().map(Bound::from),
        }
    }

    pub(crate) fn as_truth(&self) -> Option<BoolExpr> {
        match self {
            Self::Bool(truth) => Some((*truth).into()),
            Self::BoolExpr(truth) => Some(*truth),
            _ => None,
        }
    }

    /// The expression that a value that is not fixed stands for.
    #[inline]
    pub(crate) fn as_expr(&self) -> Option<IntExpr> {
        match self {
            Self::IntExpr(expr) => Some(*expr),
            Self::BoolExpr(truth) => Some((*truth).into()),
            _ => None,
        }
    }

    /// The lengths of the first two arrays in the same place that differ in length. A wildcard has any shape.
    pub(crate) fn shape_difference(&self, other: &Self) -> Option<(usize, usize)> {
        let (Self::Array(left), Self::Array(right)) = (self, other) else { return None };
        if left.items.len() != right.items.len() {
            return Some((left.items.len(), right.items.len()));
        }
        let is_flat = left.size == left.items.len() && right.size == right.items.len();
        if is_flat { None } else { left.items.iter().zip(&right.items).find_map(|(a, b)| a.shape_difference(b)) }
    }
}

impl From<Bound> for Value {
    fn from(bound: Bound) -> Self {
        match bound {
            Bound::Inf => Self::Inf,
            Bound::Finite(value) => Self::Int(value),
            Bound::Sup => Self::Sup,
        }
    }
}

/// The `len` indices that begin at `first`.
pub(crate) fn index_set(first: &Int, len: usize) -> Domain {
    Domain::range(first, first + len - 1)
}
