//! Indices and slices.

use std::sync::Arc;

use fdm_solver::{BoolExpr, Bound, Domain, Int, IntExpr, Relation};
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{Base, ExprId, ExprKind, Kind, Subscript, Type};
use smallvec::SmallVec;

use super::Evaluator;
use super::choice::common_first;
use crate::fault::{Fault, Outcome, abridged};
use crate::value::{Array, Value, index_set};
use crate::{Scalar, codes};

/// A subscript with its value.
enum Pick {
    At(Value, ExprId),
    Slice(Arc<Domain>, ExprId),
    All,
}

/// What is left to do of one indexing.
#[derive(Clone, Copy)]
struct Access<'p> {
    array: ExprId,
    picks: &'p [Pick],
    /// The dimensions that are done.
    dimension: usize,
    /// The type of what the remaining picks give.
    base: Base,
    rank: u32,
}

impl Evaluator<'_> {
    pub(super) fn index(&mut self, array: ExprId, subscripts: &[Subscript], ty: Type) -> Outcome<Value> {
        let value = self.eval(array)?;
        let mut picks: SmallVec<[Pick; 2]> = SmallVec::new();
        for subscript in subscripts {
            picks.push(match *subscript {
                Subscript::At(index) => Pick::At(self.eval(index)?, index),
                Subscript::Slice(set) => Pick::Slice(self.set(set)?, set),
                Subscript::All => Pick::All,
            });
        }
        self.pick(&value, Access { array, picks: &picks, dimension: 0, base: ty.base, rank: ty.rank })
    }

    /// The element of an `int[]` at an index, each given with the expression that it came from.
    pub(crate) fn int_at(&mut self, (value, array): (&Value, ExprId), index: (&Value, ExprId)) -> Outcome<Value> {
        let picks = [Pick::At(index.0.clone(), index.1)];
        self.pick(value, Access { array, picks: &picks, dimension: 0, base: Type::INT.base, rank: 0 })
    }

    /// The first index of an array, for a use that needs to know it.
    #[inline]
    pub(crate) fn first_index<'v>(&self, value: &'v Value, source: ExprId) -> Outcome<&'v Int> {
        match value {
            Value::Array(array) => array.first.as_ref().ok_or_else(|| self.indices_vary(source)),
            _ => Ok(const { &Int::ONE }),
        }
    }

    #[cold]
    fn indices_vary(&self, source: ExprId) -> Fault {
        let subject = self.context.quote(self.span(source), "this array");
        let message = format!("{subject} has no fixed indices: an unknown chooses among arrays whose indices differ");
        let help = "index each of the arrays from 1, as `a[..]` does";
        Diagnostic::new(codes::SHAPE_MISMATCH, self.span(source), message).with_help(help).into()
    }

    fn pick(&mut self, value: &Value, access: Access<'_>) -> Outcome<Value> {
        let (Value::Array(array), [pick, picks @ ..]) = (value, access.picks) else { return Ok(value.clone()) };
        let inner = Access { picks, dimension: access.dimension + 1, ..access };
        let rows: Vec<&Value> = match pick {
            Pick::At(index, id) => {
                let first = self.first_index(value, access.array)?;
                if let Some(index) = index.as_expr() {
                    return self.pick_unknown(array, (index, *id), first, inner);
                }
                let index = index.as_int().ok_or(Fault::Undefined)?;
                return match (&index - first).to_usize().and_then(|at| array.items.get(at)) {
                    Some(item) if picks.is_empty() => Ok(item.clone()),
                    Some(row) => self.pick(row, inner),
                    None => Err(self.outside(array, ("index", Domain::single(index)), *id, access)),
                };
            }
            Pick::Slice(set, id) => {
                let first = self.first_index(value, access.array)?;
                let indices = index_set(first, array.items.len());
                // An open end reaches to the end of the array.
                let low = if set.min() == Bound::Inf { indices.min() } else { Bound::Inf };
                let high = if set.max() == Bound::Sup { indices.max() } else { Bound::Sup };
                let chosen = set.intersection(&Domain::range(low, high));
                if !chosen.is_subset(&indices) {
                    return Err(self.outside(array, ("slice", (**set).clone()), *id, access));
                }
                chosen.values().filter_map(|index| (index - first).to_usize()).map(|at| &array.items[at]).collect()
            }
            Pick::All => array.items.iter().collect(),
        };
        let inner = Access { rank: access.rank.saturating_sub(1), ..inner };
        let items = rows.into_iter().map(|row| self.pick(row, inner)).collect::<Outcome<_>>()?;
        self.list(items, self.span(access.array))
    }

    #[cold]
    fn outside(&mut self, array: &Array, (what, asked): (&str, Domain), id: ExprId, access: Access<'_>) -> Fault {
        let (span, ty) = (self.span(access.array), self.program[access.array].ty);
        let written = if let ExprKind::Convert(operand) = self.program[id].kind { operand } else { id };
        let kind = self.program[written].ty.kind().filter(|&kind| kind != Kind::Bool).unwrap_or(Kind::Int);
        let (name, asked) = (self.context.quote(span, "the array"), abridged(self.context.domain_text(kind, &asked)));
        let noun = match (ty.rank, access.dimension) {
            (2, 0) => "rows".to_owned(),
            (2, _) => "columns".to_owned(),
            (3.., dimension) => format!("indices in dimension {}", dimension + 1),
            _ => "indices".to_owned(),
        };
        let (first, len) = (array.first.clone().unwrap_or(Int::ONE), array.items.len());
        // A parameter's type does not say which enum indexes it, but the index does.
        let axis = Some(self.program.index_kind(ty, access.dimension)).filter(|&axis| axis != Kind::Int);
        let [low, high] = [&first, &(&first + len - 1)].map(|end| self.context.scalar(axis.unwrap_or(kind), end));
        let indices = match (&low, &high) {
            (Scalar::Name(_), Scalar::Name(_)) => format!("{low}..{high}"),
            _ => format!("{first}..{}", &first + len - 1),
        };
        let extent = if len == 0 { format!("which has no {noun}") } else { format!("whose {noun} are {indices}") };
        let message = format!("{what} {asked} is outside {name}, {extent}");
        let mut error =
            Diagnostic::new(codes::INDEX_OUTSIDE, self.span(id), message).with_label(format!("this is {asked}"));
        let index = self.context.sources.slice(self.span(id));
        if what == "index" && index != asked && index.len() <= 20 {
            let guard = format!("{index} in {indices} ==> ...");
            error = error.with_help(format!("keep it within the array, or guard the use with `{guard}`"));
        } else if asked == "0" && first == 1 && axis.is_none() {
            error = error.with_help("arrays are indexed from 1, unless declared with a range such as `var x[0..9]`");
        }
        self.undefined(error)
    }

    /// An unknown index chooses among the results of the `inner` picks.
    fn pick_unknown(
        &mut self,
        array: &Array,
        (index, id): (IntExpr, ExprId),
        first: &Int,
        inner: Access<'_>,
    ) -> Outcome<Value> {
        let (span, rows) = (self.span(inner.array), &array.items);
        if matches!(inner.base, Base::String | Base::Set(_)) {
            return Err(self.not_fixed(self.span(id), "an index into sets or strings").into());
        }
        self.spend(rows.len(), span)?;
        for row in rows.iter().skip(1) {
            self.check_shapes((&rows[0], span), (row, span), "rows that an unknown index chooses between")?;
        }
        let position = self.model().linear([(1, index)], Int::ONE - first);
        // A single element is undefined or false by itself.
        if inner.rank > 0 {
            let inside = self.within(index, index_set(first, rows.len()));
            self.need(inside);
            if rows.is_empty() {
                return Ok(Value::list(Vec::new()));
            }
        }
        if inner.picks.is_empty() || !rows.iter().all(|row| same_indices(&rows[0], row)) {
            let row = self.select(position, &rows.iter().collect::<Vec<_>>(), inner.base, span)?;
            return self.pick(&row, inner);
        }
        let options = rows.iter().map(|row| self.pick(row, inner)).collect::<Outcome<Vec<_>>>()?;
        self.select(position, &options.iter().collect::<Vec<_>>(), inner.base, span)
    }

    /// The one of `options`, which have one shape, at a `position` that counts from 1.
    fn select(&mut self, position: IntExpr, options: &[&Value], base: Base, span: Span) -> Outcome<Value> {
        if let Some(Value::Array(array)) = options.first() {
            let items = (0..array.items.len()).map(|at| {
                self.spend(options.len(), span)?;
                let column: Vec<&Value> = options.iter().filter_map(|option| option.items().get(at)).collect();
                self.select(position, &column, base, span)
            });
            return Ok(Value::array(common_first(options.iter().copied()), items.collect::<Outcome<_>>()?));
        }
        let is_bool = base == Base::Scalar(Kind::Bool);
        if is_bool && options.iter().all(|option| option.is_fixed()) {
            let true_at = (1usize..).zip(options).filter(|(_, option)| option.as_truth() == Some(BoolExpr::TRUE));
            return Ok(Value::BoolExpr(self.model().member(position, true_at.map(|(at, _)| at).collect::<Domain>())));
        }
        let items = options.iter().map(|option| self.operand(option)).collect::<Outcome<Vec<_>>>()?;
        let element = self.model().element(position, items);
        Ok(if is_bool {
            Value::BoolExpr(self.model().compare(element, Relation::Eq, 1))
        } else {
            Value::IntExpr(element)
        })
    }
}

/// Whether two values of one shape have the same indices in every dimension.
fn same_indices(a: &Value, b: &Value) -> bool {
    let (Value::Array(left), Value::Array(right)) = (a, b) else { return true };
    let is_flat = a.size() == left.items.len();
    left.first == right.first && (is_flat || left.items.iter().zip(&right.items).all(|(a, b)| same_indices(a, b)))
}
