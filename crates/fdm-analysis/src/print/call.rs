//! Pending calls of relations, and the values that they take.

use fdm_lower::{Kind, Nested, Recorded, Scalar};
use fdm_solver::{BoolExpr, Call, Int, IntExpr};
use fdm_types::{Base, Type};

use super::Printer;
use super::text::{Text, quoted};

/// What it takes to give the arrays of a call their own indices, where those of a literal start at 1.
#[derive(Default)]
struct Indexing<'i> {
    /// The first index of each array that is still to be written, each before its rows.
    firsts: &'i [Int],
    /// Statements that declare local arrays, to stand before the call.
    locals: String,
}

impl Printer<'_> {
    /// A pending call of a relation: `r(x)` without its `;`, or `if c { r(x); }`.
    pub fn call(&mut self, call: Call) -> String {
        let (call, program) = (self.instance.call(call), self.instance.program());
        let guard: Vec<_> = call.guard.iter().copied().filter(|&condition| condition != BoolExpr::TRUE).collect();
        self.begin(call.arguments.iter().flat_map(open_parts).chain(guard.iter().map(|&condition| condition.into())));
        let relation = program.relations.iter().find(|relation| *program[relation.definition].name == call.name);
        let types = relation.iter().flat_map(|relation| &relation.params).map(|param| program[param.definition].ty);
        let mut indexing = Indexing { firsts: &call.first_indices, locals: String::new() };
        let arguments = call.arguments.iter().zip(types).map(|(value, ty)| self.argument(value, ty, &mut indexing));
        let text = Text::call(&call.name, &arguments.collect::<Vec<_>>());
        match (guard.is_empty(), indexing.locals) {
            (true, locals) if locals.is_empty() => text.to_string(),
            (true, locals) => format!("if true {{ {locals}{text}; }}"),
            (false, locals) => format!("if {} {{ {locals}{text}; }}", self.conjunction(&guard)),
        }
    }

    /// A value of this type, such as a parameter's, whose arrays are indexed from 1.
    pub fn value(&mut self, value: &Nested<Recorded>, ty: Type) -> String {
        self.begin(open_parts(value));
        self.argument(value, ty, &mut Indexing::default()).to_string()
    }

    fn argument(&mut self, value: &Nested<Recorded>, ty: Type, indexing: &mut Indexing) -> Text {
        let items = match value {
            Nested::One(single) => return self.single(single, ty),
            Nested::Many(items) => items,
        };
        let (own, rest) = indexing.firsts.split_at(array_count(value).min(indexing.firsts.len()));
        let dimensions = box_dimensions(value, own);
        if let Some(name) = dimensions.as_ref().and_then(|dimensions| self.declared_array(value, dimensions)) {
            indexing.firsts = rest;
            return name;
        }
        // Only `var` makes an array that does not start at 1, and such an array is a box.
        if let Some(dimensions) = dimensions.filter(|dimensions| dimensions[0].0 != 1) {
            indexing.firsts = rest;
            let literal = self.argument(value, ty, &mut Indexing::default());
            return self.local_array(&dimensions, &literal, ty, &mut indexing.locals);
        }
        indexing.firsts = indexing.firsts.get(1..).unwrap_or_default();
        Text::list(&items.iter().map(|item| self.argument(item, ty, indexing)).collect::<Vec<_>>())
    }

    fn single(&mut self, value: &Recorded, ty: Type) -> Text {
        match value {
            Recorded::Fixed(Scalar::Text(text)) if ty.base == Base::String => Text::atom(quoted(text)),
            Recorded::Fixed(Scalar::Text(set)) if !set.contains(['.', '|', '{']) => Text::atom(format!("{{{set}}}")),
            Recorded::Fixed(Scalar::Undefined) => self.undefined(),
            Recorded::Fixed(value) => Text::atom(value.to_string()),
            Recorded::Expr(expr, kind) => self.text_of_kind(*expr, *kind),
        }
    }

    /// The name of the top-level array that has exactly these cells and dimensions.
    fn declared_array(&self, value: &Nested<Recorded>, dimensions: &[(Int, usize)]) -> Option<Text> {
        let block = self.block(open_parts(value)).filter(|block| block.is_whole())?;
        let declared = block.array.dimensions.iter().map(|dimension| (dimension.first.clone(), dimension.len));
        declared.eq(dimensions.iter().cloned()).then(|| block.nested().0)
    }

    fn local_array(&mut self, dimensions: &[(Int, usize)], literal: &Text, ty: Type, locals: &mut String) -> Text {
        let name = self.names.fresh("array");
        let ranges: Vec<_> = dimensions.iter().map(|(first, len)| format!("{first}..{}", first + *len - 1)).collect();
        let set = match ty.kind() {
            Some(Kind::Bool) => " in bool".to_owned(),
            Some(Kind::Enum(id)) => format!(" in {}", self.instance.program()[id].name),
            _ => String::new(),
        };
        *locals += &format!("var {name}[{}]{set}; {name} == {literal}; ", ranges.join(", "));
        Text::atom(name)
    }
}

/// The expressions in a value that are not fixed.
fn open_parts(value: &Nested<Recorded>) -> impl Iterator<Item = IntExpr> {
    value.leaves().into_iter().filter_map(|leaf| if let Recorded::Expr(expr, _) = leaf { Some(*expr) } else { None })
}

/// The number of arrays in a value, itself included.
fn array_count(value: &Nested<Recorded>) -> usize {
    match value {
        Nested::One(_) => 0,
        Nested::Many(items) => 1 + items.iter().map(array_count).sum::<usize>(),
    }
}

/// The first index and the length of each dimension, if all rows agree on them.
fn box_dimensions(value: &Nested<Recorded>, firsts: &[Int]) -> Option<Vec<(Int, usize)>> {
    let Nested::Many(items) = value else { return Some(Vec::new()) };
    let (first, mut rest) = firsts.split_first()?;
    let mut rows = items.iter().map(|item| box_dimensions(item, rest.split_off(..array_count(item))?));
    let inner = rows.next().unwrap_or(Some(Vec::new()))?;
    rows.all(|row| row.as_ref() == Some(&inner))
        .then(|| [(first.clone(), items.len())].into_iter().chain(inner).collect())
}
