//! Operators.

use fdm_syntax::tree::{self, BinaryOp, ChainOp, ExprKind as Syntax, Level, UnaryOp};
use fdm_syntax::{Diagnostic, Span};

use super::Checker;
use super::expr::Literal;
use crate::{Base, CompareOp, ExprId, ExprKind, Kind, Link, OrOp, ProductOp, SumOp, Type, codes};

type Run<'t> = &'t [tree::Link<ChainOp>];

impl Checker<'_> {
    fn operand(&mut self, id: tree::ExprId, wanted: Type, op: &str) -> ExprId {
        self.typed(id, wanted, format_args!("an operand of `{op}`"))
    }

    pub(super) fn unary(&mut self, op: UnaryOp, operand: tree::ExprId, span: Span) -> ExprId {
        let (node, ty): (fn(_) -> _, _) = match op {
            UnaryOp::Neg => (ExprKind::Negate, Type::INT),
            UnaryOp::Not => (ExprKind::Not, Type::BOOL),
        };
        let operand = self.typed(operand, ty, format_args!("the operand of `{}`", op.text()));
        self.add(node(operand), ty, span)
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: tree::ExprId, right: tree::ExprId, span: Span) -> ExprId {
        let (node, ty): (fn(_, _) -> _, _) = match op {
            BinaryOp::Iff => (ExprKind::Iff, Type::BOOL),
            BinaryOp::Implies => (ExprKind::Implies, Type::BOOL),
            BinaryOp::ImpliedBy => (ExprKind::ImpliedBy, Type::BOOL),
            BinaryOp::Pow => (ExprKind::Power, Type::INT),
            BinaryOp::In | BinaryOp::NotIn => return self.membership(op, left, right, span),
            BinaryOp::Range => return self.range(left, right, span),
        };
        let kind = node(self.operand(left, ty, op.text()), self.operand(right, ty, op.text()));
        self.add(kind, ty, span)
    }

    fn membership(&mut self, op: BinaryOp, value: tree::ExprId, set: tree::ExprId, span: Span) -> ExprId {
        let (value, set) = (self.expr_as(value, Literal::Ragged), self.expr(set));
        let set = self.expect_set(set, format_args!("the right side of `{}`", op.text()));
        self.comparable(value, set);
        let value = self.expect_nested(value, Type::INT, 0, format_args!("the left side of `{}`", op.text()));
        self.add(ExprKind::In { value, set, negated: op == BinaryOp::NotIn }, Type::BOOL, span)
    }

    fn range(&mut self, low: tree::ExprId, high: tree::ExprId, span: Span) -> ExprId {
        let mut end = |id, open| (self.tree[self.tree.without_parens(id)].kind != open).then(|| self.expr(id));
        let (low, high) = (end(low, Syntax::Inf), end(high, Syntax::Sup));
        // An open end reaches past every enum.
        let kind = low.zip(high).map_or(Kind::Int, |(low, high)| self.set_kind(&[low, high]));
        let [low, high] = [low, high].map(|end| Some(self.expect(end?, Type::INT, "an end of a range")));
        self.add(ExprKind::Range(low, high), Type::of(Base::Set(kind)), span)
    }

    pub(super) fn set(&mut self, members: &[tree::ExprId], span: Span) -> ExprId {
        let members: Vec<_> = members.iter().map(|&member| self.expr(member)).collect();
        let ty = Type::of(Base::Set(self.set_kind(&members)));
        // `{1..3, 7}` is `1..3 | 7`.
        if members.iter().any(|&member| self.ty(member).is_set()) {
            let parts = members.into_iter().map(|member| self.expect_set(member, "a part of a set")).collect();
            return self.add(ExprKind::Union(parts), ty, span);
        }
        let members = members.into_iter().map(|member| self.expect(member, Type::INT, "a member of a set")).collect();
        self.add(ExprKind::Set(members), ty, span)
    }

    /// The kind of a set made of these values or sets.
    fn set_kind(&mut self, parts: &[ExprId]) -> Kind {
        let mut of_enums = parts.iter().filter_map(|&part| Some((part, self.enum_of(part)?)));
        if let Some((first, id)) = of_enums.next()
            && let Some((second, _)) = of_enums.find(|&(_, other)| other != id)
        {
            self.report(self.clash(codes::WRONG_ENUM, "a set cannot mix two enums", first, second));
        }
        let kinds = parts.iter().filter_map(|&part| self.ty(part).kind());
        kinds.reduce(|a, b| if a == b { a } else { Kind::Int }).unwrap_or(Kind::Int)
    }

    fn check_xor_after_or(&mut self, first: tree::ExprId, rest: Run) {
        let Some(pair) = rest.windows(2).find(|pair| (pair[0].op, pair[1].op) == (ChainOp::Or, ChainOp::Xor)) else {
            return;
        };
        let (start, end) = (self.tree[first].span.at_start(), self.tree[pair[0].operand].span.at_end());
        let message = "this `xor` takes everything on its left, the `or` too";
        let mut warning = Diagnostic::new(codes::XOR_AFTER_OR, pair[1].op_span, message)
            .with_help("write `(a or b) xor c` to keep this meaning; CLP(FD) would read `a or (b xor c)`")
            .with_fix("Add parentheses that keep the meaning", start, "(");
        warning.fixes[0].edits.push(fdm_syntax::Edit { span: end, text: ")".to_owned() });
        self.report(warning);
    }

    pub(super) fn chain(&mut self, first: tree::ExprId, rest: Run, span: Span) -> ExprId {
        let (kind, ty) = match rest[0].op.level() {
            Level::Or => {
                self.check_xor_after_or(first, rest);
                let op = |op| if op == ChainOp::Or { OrOp::Or } else { OrOp::Xor };
                let (first, rest, ty) = self.run(first, rest, Type::BOOL, op);
                (ExprKind::Or(first, rest), ty)
            }
            Level::And => {
                let operands = operands(first, rest).map(|operand| self.operand(operand, Type::BOOL, "and"));
                (ExprKind::And(operands.collect()), Type::BOOL)
            }
            Level::Union => self.union(first, rest),
            Level::Product => {
                let (first, rest, ty) = self.run(first, rest, Type::INT, product_op);
                (ExprKind::Product(first, rest), ty)
            }
            _ if rest.iter().any(|link| link.op == ChainOp::Concat) => self.concat(first, rest),
            _ => {
                let op = |op| if op == ChainOp::Add { SumOp::Add } else { SumOp::Sub };
                let (first, rest, ty) = self.run(first, rest, Type::INT, op);
                (ExprKind::Sum(first, rest), ty)
            }
        };
        self.add(kind, ty, span)
    }

    /// Checks a run whose operands all have the type `ty`. Only the first wrong operand is reported, since the
    /// others tend to be wrong in the same way, and the result then has no type to be wrong again.
    fn run<Op>(
        &mut self,
        first: tree::ExprId,
        rest: Run,
        ty: Type,
        op: fn(ChainOp) -> Op,
    ) -> (ExprId, Box<[Link<Op>]>, Type) {
        let mut wanted = ty;
        let mut check = |id, op: ChainOp| {
            let found = self.expr(id);
            let converted = self.expect(found, wanted, format_args!("an operand of `{}`", op.text()));
            if !self.ty(found).converts_to(wanted) {
                wanted = Type::ERROR;
                if let (Some(help), Some(error)) = (self.operand_advice(op, found), self.diagnostics.last_mut()) {
                    error.help = Some(help.to_owned());
                }
            }
            converted
        };
        let first = check(first, rest[0].op);
        let rest = rest.iter().map(|link| Link { op: op(link.op), operand: check(link.operand, link.op) }).collect();
        (first, rest, wanted)
    }

    /// What was probably meant by a wrong operand of this operator.
    fn operand_advice(&self, op: ChainOp, operand: ExprId) -> Option<&'static str> {
        let ty = self.ty(operand);
        Some(match (op, &self.program[operand].kind) {
            (ChainOp::Add, _) if ty == Type::STRING => "strings are joined with `++`",
            (ChainOp::Mul, _) if ty.rank == 1 => {
                "multiply single elements, as in `sum(cs[i] * xs[i] for i in indices(xs))`, or `scalar_product(cs, xs)`"
            }
            (ChainOp::Or, ExprKind::Int(_)) => "each side is a whole condition: `x == 1 or x == 2`, or `x in {1, 2}`",
            _ => return None,
        })
    }

    fn union(&mut self, first: tree::ExprId, rest: Run) -> (ExprKind, Type) {
        let parts: Vec<_> = operands(first, rest).map(|part| self.expr(part)).collect();
        let kind = self.set_kind(&parts);
        let parts = parts.into_iter().map(|part| self.expect_set(part, "an operand of `|`")).collect();
        (ExprKind::Union(parts), Type::of(Base::Set(kind)))
    }

    fn concat(&mut self, first: tree::ExprId, rest: Run) -> (ExprKind, Type) {
        let mut parts: Vec<_> = operands(first, rest).map(|part| self.expr(part)).collect();
        let joins = |ty: Type| ty.rank > 0 || matches!(ty.base, Base::String | Base::Nothing | Base::Error);
        // `+` and `-` take neither arrays nor strings.
        let mut sums = rest.iter().zip(&parts).filter(|(link, _)| link.op != ChainOp::Concat);
        if let Some((link, &wrong)) = sums.find(|&(_, &left)| joins(self.ty(left))) {
            if !self.ty(wrong).is_error() {
                self.mismatch(wrong, Type::INT, "an `int`", &format_args!("an operand of `{}`", link.op.text()));
            }
            return (ExprKind::Error, Type::ERROR);
        }
        if let Some(&wrong) = parts.iter().find(|&&part| !joins(self.ty(part))) {
            let of_strings = parts.iter().any(|&part| self.ty(part) == Type::STRING);
            let (wanted, description) =
                if of_strings { (Type::STRING, "a `string`") } else { (Type::array(Type::INT.base, 1), "an array") };
            self.mismatch(wrong, wanted, description, &"an operand of `++`");
            return (ExprKind::Error, Type::ERROR);
        }
        let ty = self.unify(&mut parts, "the operands of `++`");
        (ExprKind::Concat(parts.into()), self.indexed_from_one(ty, 1))
    }

    pub(super) fn compare(&mut self, first: tree::ExprId, rest: &[tree::Link<CompareOp>], span: Span) -> ExprId {
        let literal = if rest.iter().all(|link| link.op == CompareOp::Eq) { Literal::Pattern } else { Literal::Plain };
        let mut values: Vec<_> = operands(first, rest).map(|operand| self.expr_as(operand, literal)).collect();
        if !values.windows(2).zip(rest).all(|(pair, link)| self.comparison_is_sound(pair[0], link.op, pair[1])) {
            return self.add(ExprKind::Error, Type::BOOL, span);
        }
        let mut ty = self.unify(&mut values, "compared values");
        let is_ordered = rest.iter().any(|link| !matches!(link.op, CompareOp::Eq | CompareOp::Ne));
        if is_ordered || matches!(ty.base, Base::Scalar(Kind::Enum(_)) | Base::Nothing) {
            ty = ty.with_base(Type::INT.base);
        }
        let first = self.convert(values[0], ty);
        let links = rest.iter().zip(&values[1..]);
        let rest = links.map(|(link, &value)| Link { op: link.op, operand: self.convert(value, ty) }).collect();
        self.add(ExprKind::Compare(first, rest), Type::BOOL, span)
    }

    fn comparison_is_sound(&mut self, left: ExprId, op: CompareOp, right: ExprId) -> bool {
        let (a, b) = (self.ty(left), self.ty(right));
        if a.is_error() || b.is_error() {
            return false;
        }
        let is_ordered = !matches!(op, CompareOp::Eq | CompareOp::Ne);
        let set_and_value = (a.is_set() && b.is_scalar()) || (a.is_scalar() && b.is_set());
        let fits = if is_ordered {
            a.converts_to(Type::INT) && b.converts_to(Type::INT)
        } else {
            a.join(b).is_some() && !set_and_value
        };
        if fits {
            return self.comparable(left, right);
        }
        let op_text = op.text();
        let rule = if is_ordered { "compares integers" } else { "compares values of one type" };
        let code = if is_ordered { codes::TYPE_MISMATCH } else { codes::NO_COMMON_TYPE };
        let mut error = self.clash(code, &format!("`{op_text}` {rule}"), left, right);
        error.help = match (a.rank, b.rank) {
            _ if set_and_value && !is_ordered => {
                Some(format!("to test for a member, use `{}`", if op == CompareOp::Eq { "in" } else { "not in" }))
            }
            (1, 0) if b.is_scalar() => {
                let [array, value] = [left, right].map(|side| self.short_text(self.span(side)).unwrap_or("..."));
                Some(format!("to compare each element, write `all(v {op_text} {value} for v in {array})`"))
            }
            (1, 1) if is_ordered => Some("for lexicographic order, use `lex_chain([a, b])`".to_owned()),
            _ => None,
        };
        self.report(error);
        false
    }
}

fn operands<Op>(first: tree::ExprId, rest: &[tree::Link<Op>]) -> impl Iterator<Item = tree::ExprId> {
    std::iter::once(first).chain(rest.iter().map(|link| link.operand))
}

fn product_op(op: ChainOp) -> ProductOp {
    match op {
        ChainOp::Quot => ProductOp::Quot,
        ChainOp::Div => ProductOp::Div,
        ChainOp::Mod => ProductOp::Mod,
        ChainOp::Rem => ProductOp::Rem,
        _ => ProductOp::Mul,
    }
}
