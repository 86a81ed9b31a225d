//! Expressions: the dispatch, literals, `if` and lambdas.

use std::fmt::Display;

use fdm_syntax::tree::{self, ExprKind as Syntax, Name};
use fdm_syntax::{Diagnostic, Span};

use super::{Checker, counted, deeper};
use crate::{DefinitionKind, ExprId, ExprKind, Lambda, StringPart, Type, codes};

/// What the place of an array literal allows in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Literal {
    /// Elements of one type.
    Plain,
    /// `_` as well, beside `==`.
    Pattern,
    /// Elements of different depths, where the array is flattened anyway.
    Ragged,
}

impl Checker<'_> {
    pub(super) fn expr(&mut self, id: tree::ExprId) -> ExprId {
        self.expr_as(id, Literal::Plain)
    }

    /// Checks an expression that, being `role`, must convert to `wanted`.
    pub(super) fn typed(&mut self, id: tree::ExprId, wanted: Type, role: impl Display) -> ExprId {
        let expr = self.expr(id);
        self.expect(expr, wanted, role)
    }

    pub(super) fn expr_as(&mut self, id: tree::ExprId, literal: Literal) -> ExprId {
        deeper(|| self.dispatch(id, literal))
    }

    fn dispatch(&mut self, id: tree::ExprId, literal: Literal) -> ExprId {
        let tree = self.tree;
        let tree::Expr { kind, span } = &tree[tree.without_parens(id)];
        let span = *span;
        if self.watch.tick() {
            return self.broken(span);
        }
        match kind {
            Syntax::Error | Syntax::Paren(_) => self.broken(span),
            Syntax::Int(value) => self.add(ExprKind::Int(*value), Type::INT, span),
            Syntax::BigInt(value) => self.add(ExprKind::BigInt(value.clone()), Type::INT, span),
            Syntax::Bool(value) => self.add(ExprKind::Bool(*value), Type::BOOL, span),
            Syntax::String(string) => self.string(string, span),
            Syntax::Name(symbol) => self.value(Name { symbol: *symbol, span }),
            Syntax::Array(elements) => self.array(elements, literal, span),
            Syntax::Set(elements) => self.set(elements, span),
            Syntax::Comprehension(comprehension) => self.comprehension(comprehension, literal, span),
            Syntax::Unary(op, operand) => self.unary(*op, *operand, span),
            Syntax::Binary { op, left, right, .. } => self.binary(*op, *left, *right, span),
            Syntax::Chain { first, rest } => self.chain(*first, rest, span),
            Syntax::Compare { first, rest } => self.compare(*first, rest, span),
            Syntax::If { branches, otherwise } => self.conditional(branches, *otherwise, span),
            Syntax::Call(call) => self.call(call, span),
            Syntax::Index { base, indices } => self.index(*base, indices, span),
            Syntax::Inf
            | Syntax::Sup
            | Syntax::Wildcard
            | Syntax::WholeRange
            | Syntax::Relation(_)
            | Syntax::Lambda { .. } => self.misplaced(kind, span),
        }
    }

    fn misplaced(&mut self, kind: &Syntax, span: Span) -> ExprId {
        let (message, help) = match kind {
            Syntax::Inf => ("`inf` is not a value", "it stands only at the low end of a range: `inf..0`"),
            Syntax::Sup => ("`sup` is not a value", "it stands only at the high end of a range: `0..sup`"),
            Syntax::Wildcard => (
                "`_` is not a value",
                "it stands only in an array literal that is an operand of `==`: `row == [5, _, 7]`",
            ),
            Syntax::WholeRange => ("`..` needs both its ends here", "it stands alone only as an index: `g[.., j]`"),
            Syntax::Relation(_) => ("this comparison has no operands", "it stands alone only in `chain(xs, <)`"),
            _ => (
                "a lambda is not allowed here",
                "only `by(...)` and the `update` of `automaton` take one; write a comprehension, or declare a `fn`",
            ),
        };
        self.fail(span, Diagnostic::new(codes::MISPLACED_EXPRESSION, span, message).with_help(help))
    }

    fn string(&mut self, string: &tree::StringLiteral, span: Span) -> ExprId {
        let parts = string.parts.iter().map(|part| match part {
            tree::StringPart::Text(text, span) => StringPart::Text(text.clone(), *span),
            tree::StringPart::Interpolation(value) => StringPart::Value(self.expr(*value)),
        });
        let kind = ExprKind::String(parts.collect());
        self.add(kind, Type::STRING, span)
    }

    fn conditional(
        &mut self,
        branches: &[(tree::ExprId, tree::ExprId)],
        otherwise: tree::ExprId,
        span: Span,
    ) -> ExprId {
        let mut conditions = Vec::new();
        let mut values = Vec::new();
        for &(condition, value) in branches {
            conditions.push(self.typed(condition, Type::BOOL, "a condition"));
            values.push(self.expr(value));
        }
        values.push(self.expr(otherwise));
        let ty = self.unify(&mut values, "the branches of an `if`");
        let otherwise = values[branches.len()];
        self.add(ExprKind::If(conditions.into_iter().zip(values).collect(), otherwise), ty, span)
    }

    /// Checks the argument of `taker`, which must be a lambda like `example`.
    pub(super) fn lambda(
        &mut self,
        id: tree::ExprId,
        (types, result): (&[Type], Type),
        taker: &str,
        example: &str,
    ) -> Option<Lambda> {
        let tree = self.tree;
        let tree::Expr { kind, span } = &tree[tree.without_parens(id)];
        let message = match kind {
            Syntax::Lambda { params, body } if params.len() == types.len() => {
                return Some(self.scoped(*span, |this| {
                    let declare = |(&name, &ty)| this.declare(name, DefinitionKind::Parameter, ty);
                    let params = params.iter().zip(types).map(declare).collect();
                    Lambda { params, body: this.typed(*body, result, format_args!("the result of `{taker}`")) }
                }));
            }
            Syntax::Lambda { params, .. } => {
                let wanted = counted(types.len(), "parameter", "parameters");
                format!("the lambda of `{taker}` must have {wanted}, but this has {}", params.len())
            }
            Syntax::Error => {
                self.faults += 1;
                return None;
            }
            _ => format!("`{taker}` takes a lambda"),
        };
        self.report(Diagnostic::new(codes::TYPE_MISMATCH, *span, message).with_help(format!("write `{example}`")));
        None
    }
}
