//! Conversions, and what to say when there is none.

use std::fmt::Display;

use fdm_syntax::{Code, Diagnostic, Span};

use super::Checker;
use crate::{Base, EnumId, ExprId, ExprKind, Kind, Type, codes};

/// Values are walked by recursion, and a run of `let`s could otherwise nest them without end.
const RANK_LIMIT: u32 = 64;

impl Checker<'_> {
    /// Converts `expr` to `wanted`, or reports that `role` must have that type.
    pub(super) fn expect(&mut self, expr: ExprId, wanted: Type, role: impl Display) -> ExprId {
        if !wanted.is_set() {
            self.used_as(expr, wanted.kind());
        }
        if self.ty(expr).converts_to(wanted) {
            self.convert(expr, wanted)
        } else {
            self.mismatch(expr, wanted, &self.a_type(wanted), &role)
        }
    }

    /// Converts `expr` to a set, which keeps its kind.
    pub(super) fn expect_set(&mut self, expr: ExprId, role: impl Display) -> ExprId {
        let ty = self.ty(expr);
        let kind = ty.kind().filter(|_| ty.rank == 0).unwrap_or(Kind::Int);
        self.expect(expr, Type::of(Base::Set(kind)), role)
    }

    /// Converts `expr` to `leaf`s in an array of any rank from `least_rank` up.
    pub(super) fn expect_nested(&mut self, expr: ExprId, leaf: Type, least_rank: u32, role: impl Display) -> ExprId {
        let wanted = Type::array(leaf.base, self.ty(expr).rank.max(least_rank));
        self.expect(expr, wanted, role)
    }

    /// Requires an array of anything, of at least this rank.
    pub(super) fn expect_array(&mut self, expr: ExprId, rank: u32, role: impl Display) -> ExprId {
        let ty = self.ty(expr);
        match ty.base {
            _ if ty.is_error() || ty.rank >= rank => expr,
            Base::Nothing => self.convert(expr, Type::array(Base::Nothing, rank)),
            _ => {
                let wanted = Type::array(ty.kind().map_or(ty.base, Base::Scalar), rank);
                self.mismatch(expr, wanted, if rank == 1 { "an array" } else { "a matrix" }, &role)
            }
        }
    }

    /// Converts `expr` to a type that it converts to.
    pub(super) fn convert(&mut self, expr: ExprId, to: Type) -> ExprId {
        let from = self.ty(expr);
        if from.is_error() || to.is_error() || (from.base, from.rank) == (to.base, to.rank) {
            return expr;
        }
        let ty = if from.rank == to.rank { from.with_base(to.base) } else { to };
        let element = self.program.axes.split(ty).1;
        let mut kind = std::mem::replace(&mut self.program.exprs[expr.index()].kind, ExprKind::Error);
        let in_place = match &mut kind {
            ExprKind::Array(elements) => Some(&mut **elements),
            ExprKind::Comprehension(element, _) => Some(std::slice::from_mut(element)),
            ExprKind::Wildcard => Some(&mut [][..]),
            _ => None,
        }
        .map(|parts| parts.iter_mut().for_each(|part| *part = self.convert(*part, element)));
        self.program.exprs[expr.index()].kind = kind;
        if in_place.is_none() {
            return self.add(ExprKind::Convert(expr), ty, self.span(expr));
        }
        self.program.exprs[expr.index()].ty = ty;
        expr
    }

    /// Converts `exprs`, which are `what`, to their common type, and gives it.
    pub(super) fn unify(&mut self, exprs: &mut [ExprId], what: &str) -> Type {
        let mut common = Type::NOTHING;
        let mut witness = None;
        for &expr in exprs.iter() {
            let Some(joined) = common.join(self.ty(expr)) else {
                let message = format!("{what} must have one type");
                self.report(self.clash(codes::NO_COMMON_TYPE, &message, witness.unwrap_or(expr), expr));
                return Type::ERROR;
            };
            if joined != common {
                (common, witness) = (joined, Some(expr));
            }
        }
        for expr in exprs {
            *expr = self.convert(*expr, common);
        }
        common
    }

    /// An error that two expressions have types that do not go together.
    pub(super) fn clash(&self, code: &'static Code, rule: &str, first: ExprId, second: ExprId) -> Diagnostic {
        let (first_type, second_type) = (self.a_type(self.ty(first)), self.a_type(self.ty(second)));
        let subject = |expr, otherwise: &str| {
            self.short_text(self.span(expr)).map_or(otherwise.to_owned(), |text| format!("`{text}`"))
        };
        let (one, other) = (subject(first, "one"), subject(second, "the other"));
        Diagnostic::new(
            code,
            self.span(second),
            format!("{rule}, but {one} is {first_type} and {other} is {second_type}"),
        )
        .with_label(format!("this is {second_type}"))
        .with_related(self.span(first), format!("this is {first_type}"))
    }

    /// The enum that an expression's values belong to.
    pub(super) fn enum_of(&self, expr: ExprId) -> Option<EnumId> {
        match self.ty(expr).kind() {
            Some(Kind::Enum(id)) => Some(id),
            _ => None,
        }
    }

    /// Requires that two expressions whose values are compared are not of different enums.
    pub(super) fn comparable(&mut self, first: ExprId, second: ExprId) -> bool {
        self.used_as(first, self.ty(second).kind());
        self.used_as(second, self.ty(first).kind());
        let differ = self.enum_of(first).zip(self.enum_of(second)).is_some_and(|(a, b)| a != b);
        if differ {
            let error = self.clash(codes::WRONG_ENUM, "values of two enums cannot be compared", first, second);
            self.report(error.with_help("to use an enum value's position as an `int`, add 0 to it"));
        }
        !differ
    }

    pub(super) fn within_rank_limit(&mut self, ty: Type, span: Span) -> Type {
        if ty.rank <= RANK_LIMIT {
            return ty;
        }
        let message = format!("this array is past the limit of {RANK_LIMIT} dimensions");
        self.report(Diagnostic::new(codes::RANK_LIMIT, span, message));
        Type::ERROR
    }

    /// "an `int`", "a `Color[]`".
    pub(super) fn a_type(&self, ty: Type) -> String {
        if ty.base == Base::Nothing && ty.rank > 0 {
            return "an array".to_owned();
        }
        let text = self.program.type_text(ty);
        let article = if text.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O']) { "an" } else { "a" };
        format!("{article} `{text}`")
    }

    /// Reports that `role` must be `description`, which `wanted` is an example of.
    pub(super) fn mismatch(&mut self, expr: ExprId, wanted: Type, description: &str, role: &dyn Display) -> ExprId {
        let (span, found) = (self.span(expr), self.a_type(self.ty(expr)));
        let message = format!("{role} must be {description}, but {} is {found}", self.quote(expr));
        let error = Diagnostic::new(codes::TYPE_MISMATCH, span, message).with_label(format!("this is {found}"));
        let error = self.advise(error, expr, wanted);
        self.fail(span, error)
    }

    /// Adds the usual way from an expression to the type that was wanted.
    fn advise(&self, error: Diagnostic, expr: ExprId, wanted: Type) -> Diagnostic {
        let (found, span) = (self.ty(expr), self.span(expr));
        let text = self.short_text(span).unwrap_or("...");
        let is_literal = matches!(self.program[expr].kind, ExprKind::Array(_));
        let rewrite = |error: Diagnostic, reason: &str, new: String| {
            let error = error.with_help(format!("{reason}: `{new}`"));
            if self.short_text(span).is_some() {
                error.with_fix(format!("Change to `{new}`"), span, new)
            } else {
                error
            }
        };
        match (found.base, found.rank, wanted.base, wanted.rank) {
            (Base::Scalar(Kind::Int), 0, Base::Scalar(Kind::Bool), 0) => {
                error.with_help(match self.program[expr].kind {
                    ExprKind::Int(0 | 1) => "nothing converts to `bool`; write `false` or `true`".to_owned(),
                    _ => format!("nothing converts to `bool`; compare it with something, as in `{text} != 0`"),
                })
            }
            (Base::Scalar(Kind::Bool), 1.., Base::Scalar(Kind::Bool), 0) => {
                error.with_help(format!("say which must be true: `all({text})` or `any({text})`"))
            }
            (Base::Scalar(Kind::Int), 1.., Base::Scalar(Kind::Bool), 1..) => error.with_help(
                "nothing converts to `bool`; compare each element, as in `[x != 0 for x in xs]`, or declare the \
                 unknowns `in bool`",
            ),
            (Base::Scalar(_), 0, Base::Scalar(Kind::Enum(id)), 0) => {
                let values = self.program[id].values.first().map(|first| format!(", such as `{first}`"));
                error.with_help(format!(
                    "nothing converts to an enum; give one of its values{}",
                    values.unwrap_or_default()
                ))
            }
            (Base::Scalar(_), 1, Base::Set(_), 0) if is_literal => {
                let inside = text.strip_prefix('[').and_then(|text| text.strip_suffix(']')).unwrap_or(text);
                rewrite(error, "a set is written in braces", format!("{{{inside}}}"))
            }
            (Base::Scalar(_), 1, Base::Set(_), 0) => {
                let x = if text == "x" { "y" } else { "x" };
                error.with_help(format!(
                    "to say that `{x}` is one of its elements, write `any({x} == v for v in {text})`"
                ))
            }
            (Base::Set(_), 0, Base::Scalar(_), 1) => rewrite(error, "list its members", format!("[v for v in {text}]")),
            (Base::Scalar(_), 2.., Base::Scalar(_), 1) => rewrite(error, "join its rows", format!("flatten({text})")),
            (Base::Scalar(_), 1.., Base::Scalar(Kind::Int), 0) => {
                error.with_help("take one element with an index, or use each in a `for` loop")
            }
            (Base::Scalar(_), 1, Base::Scalar(_), 2) => error.with_help(format!("for a single row, write `[{text}]`")),
            (Base::Scalar(_), 0, Base::String, 0) => rewrite(error, "put it in a string", format!("\"{{{text}}}\"")),
            _ => error,
        }
    }
}
