//! What one iteration of a loop is sure to do, as far as its text tells.

use fdm_types::{Binding, Builtin, ExprId, ExprKind, LoopHead, Program, StmtId, StmtKind, Subscript};

use super::deeper;

/// What a loop repeats.
#[derive(Clone, Copy)]
pub(crate) enum Body<'p> {
    Block(&'p [StmtId]),
    /// The element of a comprehension.
    Element(ExprId),
}

#[derive(Default)]
pub(super) struct Outline<'p> {
    /// The steps and the unrolled statements that need no look at any value.
    pub(super) steps: u64,
    pub(super) statements: u64,
    pub(super) parts: Vec<Part<'p>>,
}

pub(super) enum Part<'p> {
    Loop(&'p LoopHead, Outline<'p>),
    If(Vec<(ExprId, Outline<'p>)>, Outline<'p>),
    /// An array that a built-in reads whole.
    Argument(ExprId),
    /// The indices of a slice.
    Slice(ExprId),
    /// A `let`, or without an expression a `var`.
    Name(Binding, Option<ExprId>),
}

impl<'p> Outline<'p> {
    pub(super) fn of(program: &'p Program, body: Body<'p>) -> Self {
        let mut outline = Self::default();
        match body {
            Body::Block(block) => outline.add_block(program, block),
            Body::Element(element) => outline.add_expr(program, element),
        }
        outline
    }

    /// Whether every iteration counts the same.
    pub(super) fn is_flat(&self) -> bool {
        self.parts.iter().all(|part| matches!(part, Part::Name(..)))
    }

    fn add_block(&mut self, program: &'p Program, block: &'p [StmtId]) {
        let of_block = |block: &'p [StmtId]| deeper(|| Self::of(program, Body::Block(block)));
        for statement in block.iter().map(|&id| &program[id]).filter(|statement| !statement.broken) {
            self.steps += 1;
            match &statement.kind {
                StmtKind::Constraint(expr) => {
                    self.statements += 1;
                    self.add_expr(program, *expr);
                }
                StmtKind::Show(_) => self.statements += 1,
                StmtKind::Call(relation, _) if program[*relation].cycle.is_none() => {
                    let is_constraint = |&&id: &&StmtId| matches!(program[id].kind, StmtKind::Constraint(_));
                    self.statements += program[*relation].body.iter().filter(is_constraint).count() as u64;
                }
                StmtKind::Let(binding, expr) => self.parts.push(Part::Name(*binding, Some(*expr))),
                StmtKind::Var { items, .. } => self.parts.extend(items.iter().map(|it| Part::Name(it.binding, None))),
                StmtKind::For(head, body) => self.parts.push(Part::Loop(head, of_block(body))),
                StmtKind::If(branches, otherwise) => {
                    let branches = branches.iter().map(|(condition, block)| (*condition, of_block(block)));
                    self.parts.push(Part::If(branches.collect(), of_block(otherwise)));
                }
                StmtKind::Rule(_, body) => deeper(|| self.add_block(program, body)),
                _ => {}
            }
        }
    }

    /// Adds the comprehensions, arguments and slices that nothing guards.
    fn add_expr(&mut self, program: &'p Program, id: ExprId) {
        let operands: Vec<ExprId> = match &program[id].kind {
            ExprKind::Comprehension(element, head) => {
                let inner = deeper(|| Self::of(program, Body::Element(*element)));
                return self.parts.push(Part::Loop(head, inner));
            }
            ExprKind::Builtin(Builtin::Len | Builtin::Indices, _) => return,
            ExprKind::Builtin(_, arguments) => {
                let is_named = |&id: &ExprId| matches!(program[id].kind, ExprKind::Value(_)) && program[id].ty.rank > 0;
                self.parts.extend(arguments.iter().flatten().copied().filter(is_named).map(Part::Argument));
                arguments.iter().flatten().copied().collect()
            }
            ExprKind::Index(_, subscripts) => {
                if let [Subscript::Slice(set), ..] = **subscripts {
                    self.parts.push(Part::Slice(set));
                }
                return;
            }
            ExprKind::Compare(first, links) => vec![*first, links[0].operand],
            ExprKind::Sum(first, links) => [*first].into_iter().chain(links.iter().map(|link| link.operand)).collect(),
            ExprKind::Convert(operand) | ExprKind::Negate(operand) | ExprKind::Not(operand) => vec![*operand],
            _ => return,
        };
        operands.into_iter().for_each(|operand| deeper(|| self.add_expr(program, operand)));
    }
}
