//! One item of a huge `all_different`: it claims its value in a table that all the items share.
//!
//! Removing a value from every other item would take time and trail in the square of their number. Here an item looks
//! at the table only when its own bounds move, and then skips the claimed values there, a word at a time. It gives no
//! reasons, so it is not for learning.

use std::rc::Rc;

use super::Poster;
use crate::engine::{Cell, Cost, Mode, Outcome, Propagator, Status, Store, View, wake};
use crate::number::Num;

struct Claim {
    x: View,
    /// The least value of any item.
    origin: i64,
    /// A bit for each value from `origin`.
    table: Rc<[Cell]>,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, xs: &[View]) {
    let s = &mut poster.engine.store;
    let origin = xs.iter().map(|&x| s.min(x).clamped()).min().unwrap_or(0);
    let words = xs.iter().map(|&x| (s.max(x).clamped() - origin) / 64 + 1).max().unwrap_or(0);
    let table: Rc<[Cell]> = (0..words).map(|_| s.cell(0)).collect();
    xs.iter().for_each(|&x| poster.add(Claim { x, origin, table: Rc::clone(&table) }));
}

impl<M: Mode> Propagator<M> for Claim {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        on(self.x, wake::BOUNDS);
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let [low, high] = [s.min(self.x), s.max(self.x)].map(|end| (end.clamped() - self.origin) as usize);
        let unclaimed = |word: usize| {
            let from_low = if word == low / 64 { u64::MAX << (low % 64) } else { u64::MAX };
            let to_high = if word == high / 64 { u64::MAX >> (63 - high % 64) } else { u64::MAX };
            Some((word, !s.get(self.table[word]) & from_low & to_high)).filter(|(_, bits)| *bits != 0)
        };
        let words = low / 64..=high / 64;
        let (Some(first), Some(last)) = (words.clone().find_map(unclaimed), words.rev().find_map(unclaimed)) else {
            return Err(s.fail(|_| ()));
        };
        if low == high {
            s.set(self.table[first.0], s.get(self.table[first.0]) | first.1);
            return Ok(Status::Entailed);
        }
        let value = |word: usize, bit: u32| M::N::of(self.origin + 64 * word as i64 + i64::from(bit));
        s.raise(self.x, value(first.0, first.1.trailing_zeros()), |_| ())?;
        s.lower(self.x, value(last.0, last.1.ilog2()), |_| ())?;
        Ok(Status::Active)
    }
}
