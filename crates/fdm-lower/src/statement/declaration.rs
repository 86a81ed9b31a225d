//! `var` statements.

use fdm_solver::{BoolExpr, Bound, Domain, Int, Relation, Var};
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{ExprId, Kind, Slot, StmtId, VarItem};

use super::Flattener;
use crate::eval::Mark;
use crate::fault::{Fault, Outcome, abridged};
use crate::source_map::Declaration;
use crate::value::Value;
use crate::{Dimension, Nested, codes};

/// A top-level unknown, or an array of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unknown {
    /// Its name.
    pub name: String,
    /// The name in its declaration.
    pub span: Span,
    /// The type of each cell.
    pub kind: Kind,
    /// Outermost first; none for a single unknown.
    pub dimensions: Vec<Dimension>,
    /// Its variables.
    pub cells: Nested<Var>,
}

/// What the variables of one item have in common.
struct Template<'d> {
    domain: &'d Domain,
    kind: Kind,
    /// Present for a local.
    scope: Option<BoolExpr>,
    span: Span,
}

impl Flattener<'_> {
    pub(super) fn declare(&mut self, id: StmtId, items: &[VarItem], set: Option<ExprId>, mark: Mark) -> Outcome<()> {
        let domain = set.map_or_else(|| Ok(Domain::all().into()), |set| self.eval.set(set))?;
        let mut needs_value = false;
        let mut is_whole = true;
        for item in items {
            match self.declare_item(item, &domain) {
                Ok(has_variables) => needs_value |= has_variables,
                // An array whose size is missing does not cost its neighbours their domains.
                Err(Fault::Skipped) => {
                    self.eval.unwind(mark);
                    is_whole = false;
                }
                Err(fault) => return Err(fault),
            }
        }
        if let (Some(set), true) = (set, needs_value && domain.is_empty()) {
            if self.is_unconditional() {
                let name = &self.eval.program[items[0].binding.definition].name;
                let message = format!("`{name}` has no possible value, so the model has no solution");
                let warning = Diagnostic::new(codes::ALWAYS_FALSE, self.eval.span(set), message);
                self.report(warning.with_label("this set is empty"));
            }
            self.post(id, BoolExpr::FALSE)?;
        }
        self.post_needs(id, mark)?;
        if is_whole { Ok(()) } else { Err(Fault::Skipped) }
    }

    /// Tells whether the item has any variable.
    fn declare_item(&mut self, item: &VarItem, domain: &Domain) -> Outcome<bool> {
        let definition = &self.eval.program[item.binding.definition];
        let kind = definition.ty.kind().ok_or(Fault::Skipped)?;
        let dimensions = self.dimensions(item)?;
        let scope = matches!(item.binding.slot, Slot::Local(_)).then_some(self.scope.guard);
        let (value, cells) = self.cells(&dimensions, &Template { domain, kind, scope, span: item.span })?;
        self.eval.bind(item.binding, value);
        self.keep_for_outputs(item.binding);
        let first = cells.leaves().first().map(|&&first| first);
        if let Some(first) = first {
            let (definition, dimensions) = (item.binding.definition, dimensions.clone());
            self.source_map.add_declaration(Declaration { first, definition, dimensions, scope });
        }
        if scope.is_none() {
            let (name, span) = (definition.name.to_string(), definition.span);
            self.yielded.unknowns.push(Unknown { name, span, kind, dimensions, cells });
        }
        Ok(first.is_some())
    }

    fn dimensions(&mut self, item: &VarItem) -> Outcome<Vec<Dimension>> {
        let extents = item.dimensions.iter().map(|&dimension| self.extent(dimension)).collect::<Outcome<Vec<_>>>()?;
        let mut count = Int::ONE;
        let mut size = Int::ZERO;
        for (_, _, len) in &extents {
            count = count * len;
            size = size + &count;
        }
        let (limit, name) = (self.eval.context.limits.unknowns, &self.eval.program[item.binding.definition].name);
        match count.to_usize().filter(|&count| count <= limit - self.variables) {
            Some(count) => self.variables += count,
            None => {
                let total = abridged(count + self.variables);
                let message = format!("with `{name}` the model has {total} unknowns, past the limit of {limit}");
                return Err(Diagnostic::new(codes::UNKNOWNS_LIMIT, item.span, message).into());
            }
        }
        // With an empty last dimension there are no unknowns, but still rows.
        self.eval.check_size(size.to_usize().unwrap_or(usize::MAX), "this array", item.span)?;
        let dimension = |(kind, first, len): (Kind, Int, Int)| match len.to_usize() {
            Some(len) => Ok(Dimension { kind, first, len }),
            None => Err(self.eval.too_large("this array", item.span)),
        };
        extents.into_iter().map(dimension).collect()
    }

    /// The kind, the first and the number of a dimension's indices.
    fn extent(&mut self, id: ExprId) -> Outcome<(Kind, Int, Int)> {
        let expr = &self.eval.program[id];
        let refuse = |message: String| Err(Diagnostic::new(codes::BAD_DIMENSION, expr.span, message).into());
        match self.eval.eval(id)? {
            Value::Set(set) => {
                let kind = expr.ty.kind().unwrap_or(Kind::Int);
                match set.ranges() {
                    [] => Ok((kind, Int::ONE, Int::ZERO)),
                    [(Bound::Finite(low), Bound::Finite(high))] => Ok((kind, low.clone(), high - low + 1)),
                    _ => {
                        let set = abridged(self.eval.context.domain_text(kind, &set));
                        refuse(format!("a dimension must be a finite range without holes, but this is `{set}`"))
                    }
                }
            }
            size => match self.eval.fixed_int(&size, expr.span, "the size of an array")? {
                size if size.signum() < 0 => {
                    refuse(format!("a size cannot be negative, but this is {}", abridged(size)))
                }
                size => Ok((Kind::Int, Int::ONE, size)),
            },
        }
    }

    fn cells(&mut self, dimensions: &[Dimension], template: &Template<'_>) -> Outcome<(Value, Nested<Var>)> {
        self.eval.spend(1, template.span)?;
        if let [dimension, inner @ ..] = dimensions {
            let (items, cells) = (0..dimension.len).map(|_| self.cells(inner, template)).collect::<Outcome<_>>()?;
            return Ok((Value::array(Some(dimension.first.clone()), items), Nested::Many(cells)));
        }
        let model = self.eval.model();
        let is_any_bool = template.kind == Kind::Bool && *template.domain == Domain::from(0..=1);
        let expr = match template.scope {
            None if is_any_bool => model.bool_var().into(),
            Some(scope) if is_any_bool => model.local_bool(scope).into(),
            None => model.int_var(template.domain.clone()),
            Some(scope) => model.local_int(template.domain.clone(), scope),
        };
        let cell = Nested::One(model.as_var(expr).ok_or(Fault::Skipped)?);
        let value = match template.kind {
            Kind::Bool => Value::BoolExpr(model.compare(expr, Relation::Eq, 1)),
            _ => Value::IntExpr(expr),
        };
        Ok((value, cell))
    }
}
