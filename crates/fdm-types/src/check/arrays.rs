//! Array literals, loops and indexing.

use fdm_syntax::tree::{self, ExprKind as Syntax};
use fdm_syntax::{Diagnostic, Span};

use super::expr::Literal;
use super::{Checker, counted};
use crate::{
    Base, Builtin, DefinitionKind, EnumId, ExprId, ExprKind, Generator, Kind, LoopHead, Subscript, Type, codes,
};

impl Checker<'_> {
    fn array_of(&mut self, element: Type, span: Span) -> Type {
        let array = self.program.axes.array_of(element, None);
        self.within_rank_limit(array, span)
    }

    /// An array type whose `count` outer dimensions are indexed from 1.
    pub(super) fn indexed_from_one(&mut self, ty: Type, count: u32) -> Type {
        if count == 0 || ty.rank == 0 {
            return ty;
        }
        let element = self.indexed_from_one(self.program.axes.split(ty).1, count - 1);
        self.program.axes.array_of(element, None)
    }

    pub(super) fn array(&mut self, elements: &[tree::ExprId], literal: Literal, span: Span) -> ExprId {
        let tree = self.tree;
        let check = |&id| match &tree[tree.without_parens(id)] {
            tree::Expr { kind: Syntax::Wildcard, span } if literal == Literal::Pattern => {
                self.add(ExprKind::Wildcard, Type::NOTHING, *span)
            }
            _ => self.expr_as(id, literal),
        };
        let mut elements: Vec<_> = elements.iter().map(check).collect();
        let is_ragged = elements.windows(2).any(|pair| self.ty(pair[0]).rank != self.ty(pair[1]).rank);
        if literal == Literal::Ragged && is_ragged {
            return self.flattened(elements, span);
        }
        let element = self.unify(&mut elements, "the elements of an array");
        let ty = self.array_of(element, span);
        self.add(ExprKind::Array(elements.into()), ty, span)
    }

    /// Reads `[x, xs]` as `[x] ++ flatten(xs)`.
    fn flattened(&mut self, mut parts: Vec<ExprId>, span: Span) -> ExprId {
        for part in &mut parts {
            let ty = self.ty(*part);
            let kind = match ty.rank {
                _ if ty.is_error() => continue,
                0 => ExprKind::Array(Box::new([*part])),
                1 => continue,
                _ => ExprKind::Builtin(Builtin::Flatten, Box::new([Some(*part)])),
            };
            *part = self.add(kind, Type::array(ty.base, 1), self.span(*part));
        }
        let ty = self.unify(&mut parts, "the elements of an array");
        let ty = self.indexed_from_one(ty, 1);
        self.add(ExprKind::Concat(parts.into()), ty, span)
    }

    pub(super) fn comprehension(&mut self, written: &tree::Comprehension, literal: Literal, span: Span) -> ExprId {
        let literal = if literal == Literal::Pattern { Literal::Plain } else { literal };
        let (head, element) =
            self.scoped(span, |this| (this.loop_head(&written.head), this.expr_as(written.element, literal)));
        let ty = self.array_of(self.ty(element), span);
        self.add(ExprKind::Comprehension(element, head), ty, span)
    }

    /// Declares the loop variables in the current scope.
    pub(super) fn loop_head(&mut self, head: &tree::LoopHead) -> Box<LoopHead> {
        let generators = head.generators.iter().map(|generator| self.generator(generator)).collect();
        let filter = head.filter.map(|filter| self.typed(filter, Type::BOOL, "a filter"));
        Box::new(LoopHead { generators, filter })
    }

    fn generator(&mut self, generator: &tree::Generator) -> Generator {
        let source = self.expr(generator.source);
        let source = self.loop_source(source);
        let element = match self.ty(source) {
            Type { base: Base::Set(kind), rank: 0, .. } => Type::of(Base::Scalar(kind)),
            array => self.program.axes.split(array).1,
        };
        Generator { binding: self.declare(generator.name, DefinitionKind::LoopVariable, element), source }
    }

    fn loop_source(&mut self, source: ExprId) -> ExprId {
        let (ty, span) = (self.ty(source), self.span(source));
        if ty == Type::INT {
            let message = format!("this loop runs once, because {} is a single value", self.quote(source));
            let text = self.short_text(span).unwrap_or("n");
            let warning = Diagnostic::new(codes::LOOP_OVER_ONE_VALUE, span, message)
                .with_help(format!("to count up to it, write `1..{text}`; to loop once, write `{{{text}}}`"))
                .with_fix("Count from 1", span.at_start(), "1..");
            self.report(warning);
        }
        match ty.base {
            _ if ty.rank > 0 => source,
            Base::Nothing => self.convert(source, Type::array(Base::Nothing, 1)),
            Base::String => self.mismatch(source, Type::SET, "a set or an array", &"what a loop runs over"),
            _ => self.expect_set(source, "what a loop runs over"),
        }
    }

    pub(super) fn index(&mut self, base: tree::ExprId, indices: &[tree::ExprId], span: Span) -> ExprId {
        let array = self.expr(base);
        let array = self.indexable(array, indices.len(), span);
        let mut ty = self.ty(array);
        let mut subscripts = Vec::with_capacity(indices.len());
        for &index in indices {
            let axis;
            (axis, ty) = self.program.axes.split(ty);
            subscripts.push(self.subscript(index, array, axis));
        }
        for _ in subscripts.iter().filter(|subscript| !matches!(subscript, Subscript::At(_))) {
            ty = self.program.axes.array_of(ty, None);
        }
        let ty = self.within_rank_limit(ty, span);
        self.add(ExprKind::Index(array, subscripts.into()), ty, span)
    }

    /// Requires an array with a dimension for each of `count` indices.
    fn indexable(&mut self, array: ExprId, count: usize, span: Span) -> ExprId {
        let ty = self.ty(array);
        if count <= ty.rank as usize || matches!(ty.base, Base::Error | Base::Nothing) {
            return self.expect_array(array, count as u32, "an indexed value");
        }
        let (subject, found) = (self.quote(array), self.a_type(ty));
        let message = match ty.rank {
            0 => format!("only an array can be indexed, but {subject} is {found}"),
            rank => {
                let dimensions = counted(rank as usize, "dimension", "dimensions");
                format!("{subject} is {found}, with {dimensions}, but it is given {count} indices")
            }
        };
        self.fail(span, Diagnostic::new(codes::TOO_MANY_INDICES, span, message))
    }

    fn subscript(&mut self, id: tree::ExprId, array: ExprId, axis: Option<EnumId>) -> Subscript {
        if self.tree[id].kind == Syntax::WholeRange {
            return Subscript::All;
        }
        let index = self.expr(id);
        self.check_axis(index, array, axis);
        match self.ty(index) {
            ty if ty.is_set() => Subscript::Slice(index),
            ty if ty.converts_to(Type::INT) => Subscript::At(self.convert(index, Type::INT)),
            // It may have been meant for a slice, so the type of the result is anyone's guess.
            _ => Subscript::At(self.mismatch(index, Type::ERROR, "an `int` or a range", &"an index")),
        }
    }

    /// Requires that `index` is not of an enum other than `axis`, the one that indexes `array`.
    pub(super) fn check_axis(&mut self, index: ExprId, array: ExprId, axis: Option<EnumId>) {
        self.used_as(index, axis.map(Kind::Enum));
        let Some((axis, _)) = axis.zip(self.enum_of(index)).filter(|(axis, found)| axis != found) else { return };
        let (name, found) = (&self.program[axis].name, self.a_type(self.ty(index)));
        let message =
            format!("{} is indexed by `{name}` here, but {} is {found}", self.quote(array), self.quote(index));
        self.report(
            Diagnostic::new(codes::WRONG_ENUM, self.span(index), message).with_label(format!("this is {found}")),
        );
    }
}
