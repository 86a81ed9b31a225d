//! A cell of a literal that is compared with an array, such as a sudoku's `_`. It stands for the unknown in its place.

use fdm_lower::{Nested, Recorded};
use fdm_solver::Var;
use fdm_syntax::Span;
use fdm_syntax::tree::ExprKind;

use super::Writer;
use crate::editor::cursor::Cursor;
use crate::editor::{Analysis, CheckedModel};

pub(super) struct Given {
    pub(super) span: Span,
    cell: Var,
    value: Nested<Recorded>,
}

impl CheckedModel {
    pub(super) fn given_at(&self, place: Span, analysis: &Analysis) -> Option<Given> {
        let tree = self.tree(place.file)?;
        let exprs = Cursor::at(tree, place)?.exprs;
        let (mut inner, outer) = exprs.split_last().map(|(&inner, outer)| (inner, outer))?;
        let span = tree[inner].span;
        let mut positions = Vec::new();
        if !matches!(tree[inner].kind, ExprKind::Wildcard | ExprKind::Int(_) | ExprKind::Bool(_)) {
            return None;
        }
        for &expr in outer.iter().rev() {
            match &tree[expr].kind {
                ExprKind::Array(items) => positions.push(items.iter().position(|&item| item == inner)?),
                ExprKind::Compare { first, rest } if rest.len() == 1 && !positions.is_empty() => {
                    let other = if *first == inner { rest[0].operand } else { *first };
                    // In a loop it would stand for many cells.
                    let values = analysis.values_at(tree[tree.without_parens(other)].span);
                    let [mut value] = <[Nested<Recorded>; 1]>::try_from(values).ok()?;
                    for &position in positions.iter().rev() {
                        let Nested::Many(parts) = value else { return None };
                        value = parts.into_iter().nth(position)?;
                    }
                    let Nested::One(Recorded::Expr(cell, _)) = value else { return None };
                    return Some(Given { span, cell: analysis.problem.model.as_var(cell)?, value });
                }
                _ => return None,
            }
            inner = expr;
        }
        None
    }
}

impl Writer<'_> {
    pub(super) fn write_given(&mut self, given: &Given) {
        if let Some(cell) = self.analysis.problem.instance.variable(given.cell) {
            self.markdown.block(&cell.name);
        }
        self.write_values(given.span, std::slice::from_ref(&given.value));
    }
}
