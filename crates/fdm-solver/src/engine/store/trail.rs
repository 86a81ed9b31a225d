//! Levels, and undoing them. Nothing is recorded at level 0.

use smallvec::SmallVec;

use super::Store;
use crate::engine::Mode;
use crate::number::Num;

/// A word of a propagator's state that backtracking restores.
#[derive(Clone, Copy)]
pub(crate) struct Cell(pub(super) u32);

struct Saved<N> {
    var: u32,
    stamp: u32,
    word: u64,
    bounds: [N; 2],
}

pub(super) struct GapEdit<N> {
    pub(super) var: usize,
    pub(super) position: usize,
    pub(super) replaced: SmallVec<[(N, N); 2]>,
}

/// The length of each record when a level began.
#[derive(Clone, Copy)]
struct Mark {
    /// Saved variables, or events under learning.
    changes: u32,
    cells: u32,
    gap_edits: u32,
    reasons: u32,
}

pub(super) struct Trail<N> {
    pub(super) level: u32,
    marks: Vec<Mark>,
    saved: Vec<Saved<N>>,
    cells: Vec<(Cell, u64)>,
    pub(super) gap_edits: Vec<GapEdit<N>>,
}

impl<N> Default for Trail<N> {
    fn default() -> Self {
        Trail { level: 0, marks: Vec::new(), saved: Vec::new(), cells: Vec::new(), gap_edits: Vec::new() }
    }
}

impl<M: Mode> Store<M> {
    #[inline]
    pub(crate) fn level(&self) -> usize {
        self.trail.level as usize
    }

    /// The number of events in the levels up to this one, which is not the last.
    pub(crate) fn events_up_to(&self, level: usize) -> usize {
        self.trail.marks[level].changes as usize
    }

    #[inline]
    pub(in crate::engine) fn push_level(&mut self) {
        let trail = &mut self.trail;
        trail.level += 1;
        trail.marks.push(Mark {
            changes: if M::LEARNS { self.history.events.len() } else { trail.saved.len() } as u32,
            cells: trail.cells.len() as u32,
            gap_edits: trail.gap_edits.len() as u32,
            reasons: if M::LEARNS { self.history.lits.len() as u32 } else { 0 },
        });
    }

    /// Undoes the levels above this one.
    #[inline]
    pub(in crate::engine) fn backtrack(&mut self, level: usize) {
        let trail = &mut self.trail;
        let mark = trail.marks[level];
        trail.marks.truncate(level);
        trail.level = level as u32;
        if M::LEARNS {
            for event in self.history.events.drain(mark.changes as usize..).rev() {
                self.bounds[event.signed as usize] = M::N::of(event.before);
                self.history.latest[event.signed as usize] = event.previous;
            }
            self.history.lits.truncate(mark.reasons as usize);
        } else {
            for Saved { var, stamp, word, bounds } in trail.saved.drain(mark.changes as usize..).rev() {
                let slot = &mut self.slots[var as usize];
                (slot.stamp, slot.word) = (stamp, word);
                self.bounds[2 * var as usize..][..2].clone_from_slice(&bounds);
            }
        }
        for (cell, value) in trail.cells.drain(mark.cells as usize..).rev() {
            self.cells[cell.0 as usize] = value;
        }
        while trail.gap_edits.len() > mark.gap_edits as usize
            && let Some(edit) = trail.gap_edits.pop()
        {
            self.gaps[edit.var].splice(edit.position..=edit.position, edit.replaced);
        }
    }

    /// Without learning, call this before a change of a variable's bounds or word.
    #[inline]
    pub(super) fn save(&mut self, var: usize) {
        let slot = &mut self.slots[var];
        if slot.stamp != self.trail.level {
            let pair = &self.bounds[2 * var..][..2];
            let bounds = [pair[0].clone(), pair[1].clone()];
            self.trail.saved.push(Saved { var: var as u32, stamp: slot.stamp, word: slot.word, bounds });
            slot.stamp = self.trail.level;
        }
    }

    pub(crate) fn cell(&mut self, value: u64) -> Cell {
        self.cells.push(value);
        Cell(self.cells.len() as u32 - 1)
    }

    #[inline]
    pub(crate) fn get(&self, cell: Cell) -> u64 {
        self.cells[cell.0 as usize]
    }

    #[inline]
    pub(crate) fn set(&mut self, cell: Cell, value: u64) {
        let old = std::mem::replace(&mut self.cells[cell.0 as usize], value);
        if old != value && self.trail.level > 0 {
            self.trail.cells.push((cell, old));
        }
    }
}
