//! A short cut for the indices and filters of loops: small expressions over fixed machine words.
//!
//! It gives up on anything else, overflow and undefined values included, and leaves that to the general path.

use fdm_types::{ExprId, ExprKind, ProductOp, Slot, Subscript, SumOp};

use super::{Cell, Evaluator, relation};
use crate::value::Value;

/// An attempt that fails is repeated for each part, so it must stay shallow.
pub(super) const DEEPEST: u32 = 4;

impl Evaluator<'_> {
    #[inline]
    pub(super) fn word_value(&self, id: ExprId) -> Option<Value> {
        match &self.program[id].kind {
            ExprKind::Sum(..) | ExprKind::Product(..) => self.word(id, DEEPEST).map(|word| Value::Int(word.into())),
            ExprKind::Compare(first, links) if links.len() == 1 => {
                let (left, right) = (self.word(*first, DEEPEST)?, self.word(links[0].operand, DEEPEST)?);
                Some(Value::Bool(relation(links[0].op).holds(&left, &right)))
            }
            ExprKind::Index(..) => self.stored(id, DEEPEST).cloned(),
            _ => None,
        }
    }

    fn word(&self, id: ExprId, depth: u32) -> Option<i64> {
        let depth = depth.checked_sub(1)?;
        match &self.program[id].kind {
            ExprKind::Int(word) => Some(*word),
            ExprKind::Sum(first, rest) => rest.iter().try_fold(self.word(*first, depth)?, |sum, link| {
                let term = self.word(link.operand, depth)?;
                if link.op == SumOp::Add { sum.checked_add(term) } else { sum.checked_sub(term) }
            }),
            ExprKind::Product(first, rest) => rest.iter().try_fold(self.word(*first, depth)?, |left, link| {
                let right = self.word(link.operand, depth)?;
                match link.op {
                    ProductOp::Mul => left.checked_mul(right),
                    // Here flooring and truncating agree.
                    _ if left < 0 || right <= 0 => None,
                    ProductOp::Quot | ProductOp::Div => Some(left / right),
                    ProductOp::Rem | ProductOp::Mod => Some(left % right),
                }
            }),
            _ => match self.stored(id, depth)? {
                Value::Int(value) => value.to_i64(),
                _ => None,
            },
        }
    }

    /// A named value, or an element of one, that is there to be read and needs nothing.
    #[inline]
    pub(super) fn stored(&self, id: ExprId, depth: u32) -> Option<&Value> {
        let known = match &self.program[id].kind {
            &ExprKind::Value(Slot::Local(slot)) => {
                self.local_reads.update(|reads| reads + 1);
                match &self.cells[self.frame + slot as usize] {
                    Cell::Value(value) => return Some(value),
                    Cell::Let(_, known) => known.as_ref()?,
                    Cell::Empty => return None,
                }
            }
            &ExprKind::Value(Slot::Global(slot)) => self.context.globals[slot as usize].known.get()?,
            ExprKind::Index(array, subscripts) => return self.element_of(*array, subscripts, depth.checked_sub(1)?),
            _ => return None,
        };
        (known.needs == true.into()).then_some(&known.value)
    }

    fn element_of(&self, array: ExprId, subscripts: &[Subscript], depth: u32) -> Option<&Value> {
        subscripts.iter().try_fold(self.stored(array, depth)?, |value, subscript| {
            let (Value::Array(array), Subscript::At(index)) = (value, subscript) else { return None };
            let position = self.word(*index, depth)?.checked_sub(array.first.as_ref()?.to_i64()?)?;
            array.items.get(usize::try_from(position).ok()?)
        })
    }
}
