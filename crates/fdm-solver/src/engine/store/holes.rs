//! Storing the values that are missing between the bounds.

use super::read::{shift, span};
use super::trail::{Cell, GapEdit};
use super::{Kind, Store};
use crate::engine::{Mode, View};
use crate::number::Num;

impl<M: Mode> Store<M> {
    /// Whether a value within the first bounds has been punched out.
    #[inline]
    pub(super) fn is_hole(&self, var: usize, value: &M::N) -> bool {
        let slot = &self.slots[var];
        match slot.kind {
            Kind::Range | Kind::Flag => false,
            Kind::Word => slot.word >> (value.clamped() - slot.base) & 1 == 0,
            Kind::Bits => {
                let bit = (value.clamped() - slot.base) as usize;
                self.cells[slot.index as usize + bit / 64] >> (bit % 64) & 1 == 0
            }
            Kind::Gaps => self.gap_at(var, value).is_some(),
        }
    }

    fn gap_at(&self, var: usize, value: &M::N) -> Option<&(M::N, M::N)> {
        let gaps = &self.gaps[var];
        gaps.get(gaps.partition_point(|gap| gap.1 < *value)).filter(|gap| gap.0 <= *value)
    }

    pub(super) fn gaps_within(&self, var: usize) -> &[(M::N, M::N)] {
        let gaps = &self.gaps[var];
        let min = self.min(View::of(var));
        let max = self.max(View::of(var));
        &gaps[gaps.partition_point(|gap| gap.1 < min)..gaps.partition_point(|gap| gap.0 < max)]
    }

    /// The holes among the 64 values from `start`, some of which lie within the bounds.
    #[inline]
    pub(super) fn hole_window(&self, var: usize, start: &M::N) -> u64 {
        let slot = &self.slots[var];
        match slot.kind {
            Kind::Bits => {
                let first = start.clamped() - slot.base;
                let cells = &self.cells[slot.index as usize..];
                if first < 0 {
                    return !shift(cells[0], -first);
                }
                let (cell, skipped) = (first as usize / 64, first % 64);
                !(cells[cell] >> skipped | cells[cell + 1] << 1 << (63 - skipped))
            }
            Kind::Gaps => {
                let (gaps, end) = (&self.gaps[var], start.plus(63));
                let position = |value: &M::N| (value.clone() - start.clone()).clamped();
                let touched = gaps[gaps.partition_point(|gap| gap.1 < *start)..].iter().take_while(|gap| gap.0 <= end);
                touched.fold(0, |holes, gap| holes | span(position(&gap.0), position(&gap.1)))
            }
            _ => 0,
        }
    }

    /// The least value of a signed variable that is at least `from`, which lies within the bounds.
    #[inline]
    pub(super) fn skip_holes(&self, signed: u32, from: M::N) -> M::N {
        let (x, slot) = (View::signed(signed), &self.slots[signed as usize >> 1]);
        match slot.kind {
            Kind::Range | Kind::Flag => from,
            Kind::Gaps => match self.gap_at(x.var(), &Self::unview(x, &from)) {
                Some(gap) if x.is_negated() => (-gap.0.clone()).plus(1),
                Some(gap) => gap.1.plus(1),
                None => from,
            },
            Kind::Word | Kind::Bits => {
                let mut from = from;
                while self.is_hole(x.var(), &Self::unview(x, &from)) {
                    from = from.plus(self.window(x, &from).trailing_zeros().into());
                }
                from
            }
        }
    }

    /// Makes a hole that backtracking does not undo, in a new variable.
    pub(super) fn punch_initially(&mut self, var: usize, low: M::N, high: M::N) {
        let slot = &mut self.slots[var];
        if slot.kind == Kind::Word {
            slot.word &= !span(low.clamped() - slot.base, high.clamped() - slot.base);
        } else {
            let level = std::mem::take(&mut self.trail.level);
            self.punch(var, low, high);
            self.trail.level = level;
        }
    }

    /// Removes a range that lies strictly between the bounds, from any kind but `Word`.
    #[inline]
    pub(super) fn punch(&mut self, var: usize, low: M::N, high: M::N) {
        if self.slots[var].kind == Kind::Range {
            self.make_room_for_holes(var);
        }
        let slot = &self.slots[var];
        if slot.kind == Kind::Gaps {
            return self.add_gap(var, low, high);
        }
        let low = low.clamped() - slot.base;
        let high = high.clamped() - slot.base;
        let index = slot.index;
        for position in low / 64..high / 64 + 1 {
            let cell = Cell(index + position as u32);
            self.set(cell, self.get(cell) & !span(low - 64 * position, high - 64 * position));
        }
    }

    #[cold]
    fn make_room_for_holes(&mut self, var: usize) {
        let slot = &mut self.slots[var];
        if slot.width == 0 {
            slot.kind = Kind::Gaps;
        } else {
            (slot.kind, slot.index) = (Kind::Bits, self.cells.len() as u32);
            // One cell more, so that a window can always read two.
            self.cells.extend(std::iter::repeat_n(u64::MAX, usize::from(slot.width).div_ceil(64) + 1));
        }
    }

    fn add_gap(&mut self, var: usize, mut low: M::N, mut high: M::N) {
        let gaps = &mut self.gaps[var];
        let position = gaps.partition_point(|gap| gap.1.plus(1) < low);
        let end = gaps.partition_point(|gap| gap.0 <= high.plus(1));
        if position < end {
            (low, high) = (low.min(gaps[position].0.clone()), high.max(gaps[end - 1].1.clone()));
        }
        let replaced = gaps.splice(position..end, [(low, high)]).collect();
        if self.trail.level > 0 {
            self.trail.gap_edits.push(GapEdit { var, position, replaced });
        }
    }
}
