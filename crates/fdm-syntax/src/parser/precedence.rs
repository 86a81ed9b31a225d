//! Groups a flat run of operands and operators into nodes, with Dijkstra's shunting yard.
//!
//! An explicit stack keeps a long sum flat and a long run of `-` or `^` off the call stack, and it sees both
//! operators of a pair that must not chain, which makes for a better message than "unexpected `!=`".

use super::builder::Builder;
use crate::tree::{BinaryOp, ChainOp, CompareOp, ExprId, ExprKind, Level, Link, UnaryOp};
use crate::{Diagnostic, Span, TokenKind, codes};

/// An operator between two operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Infix {
    Binary(BinaryOp),
    Chain(ChainOp),
    Compare(CompareOp),
}

impl Infix {
    pub(crate) fn of(kind: TokenKind) -> Option<Self> {
        use TokenKind as T;
        Some(match kind {
            T::Iff => Self::Binary(BinaryOp::Iff),
            T::Implies => Self::Binary(BinaryOp::Implies),
            T::ImpliedBy => Self::Binary(BinaryOp::ImpliedBy),
            T::In => Self::Binary(BinaryOp::In),
            T::DotDot => Self::Binary(BinaryOp::Range),
            T::Caret => Self::Binary(BinaryOp::Pow),
            T::Or => Self::Chain(ChainOp::Or),
            T::Xor => Self::Chain(ChainOp::Xor),
            T::And => Self::Chain(ChainOp::And),
            T::Bar => Self::Chain(ChainOp::Union),
            T::Plus => Self::Chain(ChainOp::Add),
            T::Minus => Self::Chain(ChainOp::Sub),
            T::PlusPlus => Self::Chain(ChainOp::Concat),
            T::Star => Self::Chain(ChainOp::Mul),
            T::SlashSlash => Self::Chain(ChainOp::Quot),
            T::Div => Self::Chain(ChainOp::Div),
            T::Mod => Self::Chain(ChainOp::Mod),
            T::Rem => Self::Chain(ChainOp::Rem),
            T::Eq => Self::Compare(CompareOp::Eq),
            T::Ne => Self::Compare(CompareOp::Ne),
            T::Lt => Self::Compare(CompareOp::Lt),
            T::Le => Self::Compare(CompareOp::Le),
            T::Gt => Self::Compare(CompareOp::Gt),
            T::Ge => Self::Compare(CompareOp::Ge),
            _ => return None,
        })
    }

    fn level(self) -> Level {
        match self {
            Self::Binary(op) => op.level(),
            Self::Chain(op) => op.level(),
            Self::Compare(op) => op.level(),
        }
    }

    fn text(self) -> &'static str {
        match self {
            Self::Binary(op) => op.text(),
            Self::Chain(op) => op.text(),
            Self::Compare(op) => op.text(),
        }
    }
}

/// An operand with the prefix operators before it.
pub(crate) type Term = (Vec<(UnaryOp, Span)>, ExprId);

/// Operators of one level with their operands, of which the last is still being read.
struct Run<Op> {
    first: ExprId,
    links: Vec<Link<Op>>,
    last: (Op, Span),
}

impl<Op: Copy> Run<Op> {
    fn new(first: ExprId, op: Op, span: Span) -> Self {
        Self { first, links: Vec::new(), last: (op, span) }
    }

    fn extend(&mut self, operand: ExprId, next: (Op, Span)) {
        let (op, op_span) = std::mem::replace(&mut self.last, next);
        self.links.push(Link { op, op_span, operand });
    }

    fn close(mut self, operand: ExprId) -> Box<[Link<Op>]> {
        self.extend(operand, self.last);
        self.links.into()
    }
}

/// A node that waits for its last operand.
enum Pending {
    Prefix(UnaryOp, Span),
    Binary(ExprId, BinaryOp, Span),
    Chain(Run<ChainOp>),
    Compare(Run<CompareOp>),
    /// Operators that do not chain, from this span on. They have been reported.
    Clash(Level, Span),
}

impl Pending {
    fn level(&self) -> Level {
        match self {
            Self::Prefix(op, _) => op.level(),
            Self::Binary(_, op, _) => op.level(),
            Self::Chain(run) => run.last.0.level(),
            Self::Compare(_) => Level::Comparison,
            Self::Clash(level, _) => *level,
        }
    }

    fn close(self, right: ExprId, builder: &mut Builder) -> ExprId {
        let tree = &builder.tree;
        let (start, kind) = match self {
            Self::Prefix(op, span) => (span, ExprKind::Unary(op, right)),
            Self::Binary(left, op, op_span) => (tree[left].span, ExprKind::Binary { op, left, right, op_span }),
            Self::Chain(run) => (tree[run.first].span, ExprKind::Chain { first: run.first, rest: run.close(right) }),
            Self::Compare(run) => {
                (tree[run.first].span, ExprKind::Compare { first: run.first, rest: run.close(right) })
            }
            Self::Clash(_, span) => (span, ExprKind::Error),
        };
        builder.expr(kind, start.to(tree[right].span))
    }
}

/// An expression, as far as it has been read.
pub(crate) struct Yard {
    pending: Vec<Pending>,
    operand: ExprId,
}

impl Yard {
    pub(crate) fn new((prefixes, operand): Term) -> Self {
        Self { pending: prefixes.into_iter().map(|(op, span)| Pending::Prefix(op, span)).collect(), operand }
    }

    pub(crate) fn push(&mut self, op: Infix, span: Span, (prefixes, operand): Term, builder: &mut Builder) {
        let groups_left = op == Infix::Binary(BinaryOp::ImpliedBy);
        while let Some(top) = self.pending.pop_if(|top| {
            top.level() > op.level() || (groups_left && matches!(top, Pending::Binary(_, BinaryOp::ImpliedBy, _)))
        }) {
            self.operand = top.close(self.operand, builder);
        }
        let left = std::mem::replace(&mut self.operand, operand);
        match (self.pending.last_mut().filter(|top| top.level() == op.level()), op) {
            (None, Infix::Chain(op)) => self.pending.push(Pending::Chain(Run::new(left, op, span))),
            (None, Infix::Compare(op)) => self.pending.push(Pending::Compare(Run::new(left, op, span))),
            (None, Infix::Binary(op))
            | (Some(Pending::Binary(_, BinaryOp::Implies, _)), Infix::Binary(op @ BinaryOp::Implies))
            | (Some(_), Infix::Binary(op @ BinaryOp::Pow)) => self.pending.push(Pending::Binary(left, op, span)),
            (Some(Pending::Chain(run)), Infix::Chain(op)) => run.extend(left, (op, span)),
            (Some(Pending::Compare(run)), Infix::Compare(op)) if op != CompareOp::Ne && run.last.0 != CompareOp::Ne => {
                run.extend(left, (op, span));
            }
            (Some(top), _) => report_clash(top, (op, span), builder),
        }
        self.pending.extend(prefixes.into_iter().map(|(op, span)| Pending::Prefix(op, span)));
    }

    pub(crate) fn finish(self, builder: &mut Builder) -> ExprId {
        self.pending.into_iter().rfold(self.operand, |right, pending| pending.close(right, builder))
    }
}

fn report_clash(pending: &mut Pending, (second, span): (Infix, Span), builder: &mut Builder) {
    let (start, first, first_span) = match pending {
        Pending::Binary(left, op, span) => (*left, Infix::Binary(*op), *span),
        Pending::Compare(run) => (run.first, Infix::Compare(run.last.0), run.last.1),
        _ => return,
    };
    *pending = Pending::Clash(first.level(), builder.tree[start].span);
    let (a, b) = (first.text(), second.text());
    let message = if a == b { format!("`{a}` does not chain") } else { format!("`{a}` and `{b}` do not chain") };
    let help = match (first.level(), a, b) {
        (_, "!=", "!=") => {
            "for values that all differ write `all_different([a, b, c])`; otherwise `a != b and b != c`".into()
        }
        (Level::Comparison, ..) => format!("write `a {a} b and b {b} c`, or add parentheses to compare a truth value"),
        (Level::Range, ..) => "a range has two ends and no step; for a step write `[2 * i for i in 1..n]`".into(),
        (Level::Equivalence, ..) => "for three conditions that agree write `(a <==> b) and (b <==> c)`".into(),
        _ => format!("add parentheses: `(a {a} b) {b} c` or `a {a} (b {b} c)`"),
    };
    let error = Diagnostic::new(codes::NEEDS_PARENTHESES, span, message);
    builder.report.add(error.with_related(first_span, format!("it follows this `{a}`")).with_help(help));
}
