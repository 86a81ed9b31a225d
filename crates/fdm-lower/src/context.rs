//! What every evaluation of one program shares: its text, its limits and its top-level values.

use std::sync::{Arc, OnceLock};

use fdm_solver::{BoolExpr, Budget, Domain, Int};
use fdm_syntax::{Sources, Span};
use fdm_types::{Base, ExprId, Kind, Program};

use crate::value::Value;
use crate::{Limits, Nested, Options, Recorded, Scalar};

pub(crate) struct Context {
    pub(crate) program: Arc<Program>,
    pub(crate) sources: Sources,
    pub(crate) limits: Limits,
    pub(crate) budget: Budget,
    pub(crate) globals: Vec<Global>,
    enum_names: Vec<Vec<Arc<str>>>,
}

/// A top-level name. With neither part set, its declaration was skipped.
#[derive(Default)]
pub(crate) struct Global {
    /// What a `let` stands for. It is evaluated when first used, since a use may be guarded.
    pub(crate) expr: OnceLock<ExprId>,
    pub(crate) known: OnceLock<Known>,
}

/// A value, and what must hold for it to be defined.
#[derive(Clone, Debug)]
pub(crate) struct Known {
    pub(crate) value: Value,
    pub(crate) needs: BoolExpr,
}

impl From<Value> for Known {
    fn from(value: Value) -> Self {
        Self { value, needs: BoolExpr::TRUE }
    }
}

impl Context {
    pub(crate) fn new(program: Arc<Program>, sources: Sources, options: &Options) -> Self {
        let names = |declared: &fdm_types::Enum| declared.values.iter().map(|name| Arc::from(&**name)).collect();
        Self {
            globals: (0..program.globals).map(|_| Global::default()).collect(),
            enum_names: program.enums.iter().map(names).collect(),
            program,
            sources,
            limits: options.limits,
            budget: options.budget.clone(),
        }
    }

    /// The text at `span` in backticks, or `otherwise` if it is too long for a message.
    pub(crate) fn quote(&self, span: Span, otherwise: &str) -> String {
        match self.sources.slice(span) {
            text if text.len() <= 40 && !text.contains(['\n', '\r', '`']) => format!("`{text}`"),
            _ => otherwise.to_owned(),
        }
    }

    pub(crate) fn scalar(&self, kind: Kind, value: &Int) -> Scalar {
        match kind {
            Kind::Int => Scalar::Int(value.clone()),
            Kind::Bool => Scalar::Bool(!value.is_zero()),
            Kind::Enum(id) => {
                let name = (value - 1).to_usize().and_then(|at| self.enum_names[id.index()].get(at));
                name.map_or_else(|| Scalar::Int(value.clone()), |name| Scalar::Name(name.clone()))
            }
        }
    }

    pub(crate) fn domain_text(&self, kind: Kind, domain: &Domain) -> String {
        let named = match kind {
            Kind::Int => return domain.to_string(),
            Kind::Bool => Domain::from(0..=1),
            Kind::Enum(id) => Domain::from(1..=self.enum_names[id.index()].len()),
        };
        if domain.is_empty() || !domain.is_subset(&named) {
            return domain.to_string();
        }
        domain.values().map(|value| self.scalar(kind, &value).to_string()).collect::<Vec<_>>().join(" | ")
    }

    /// A value whose innermost elements have the type `base`.
    pub(crate) fn describe(&self, value: &Value, base: Base) -> Nested<Recorded> {
        let kind = match base {
            Base::Scalar(kind) | Base::Set(kind) => kind,
            _ => Kind::Int,
        };
        let text = |text: &str| Recorded::Fixed(Scalar::Text(text.into()));
        Nested::One(match value {
            Value::Array(array) => {
                return Nested::Many(array.items.iter().map(|item| self.describe(item, base)).collect());
            }
            Value::Int(value) => Recorded::Fixed(self.scalar(kind, value)),
            Value::Bool(truth) => Recorded::Fixed(self.scalar(kind, &(*truth).into())),
            Value::IntExpr(expr) => Recorded::Expr(*expr, kind),
            Value::BoolExpr(truth) => Recorded::Expr((*truth).into(), kind),
            Value::Inf => text("inf"),
            Value::Sup => text("sup"),
            Value::Text(string) => text(string),
            Value::Set(set) => text(&self.domain_text(kind, set)),
            Value::Wildcard => text("_"),
        })
    }

    /// A short text for a fixed value, as in "when r = 1".
    pub(crate) fn brief(&self, value: &Value, base: Base) -> Option<String> {
        let text = |item: &Recorded| match item {
            Recorded::Fixed(Scalar::Text(text)) if base == Base::String => format!("{text:?}"),
            Recorded::Fixed(scalar) => scalar.to_string(),
            Recorded::Expr(..) => String::new(),
        };
        (value.is_fixed() && value.size() <= 100).then(|| crate::fault::abridged(self.describe(value, base).map(text)))
    }
}
