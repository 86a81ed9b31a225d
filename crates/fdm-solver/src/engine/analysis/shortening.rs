//! Making a nogood shorter, level by level.
//!
//! The events of one level give way to a single one that implies them all, if that brings in nothing new from lower
//! levels (Fleury and Biere, 2021). Failing that, each event goes that follows from earlier ones (Sörensson and Biere,
//! 2009). Whatever is derived rests on earlier events alone, which rules out a circle.

use super::{Analysis, UNSEEN};
use crate::engine::store::NO_EVENT;
use crate::engine::{Engine, Learning, Lit, Reason};

const DEEPEST: usize = 24;

impl Analysis {
    /// Leaves the earlier events in the order of the trail, with at most one on each signed variable.
    pub(super) fn shorten(&mut self, engine: &Engine<Learning>, pivot: u32) {
        let events = &engine.store.history.events;
        let signed = |event: u32| events[event as usize].signed as usize;
        let mut considered = std::mem::take(&mut self.earlier);
        considered.sort_unstable();
        self.stamp += 1;
        for &event in considered.iter().chain([&pivot]) {
            self.kept[signed(event)] = event;
            self.stamps[events[event as usize].level as usize] = self.stamp;
        }
        considered.retain(|&event| self.kept[signed(event)] == event);
        let mut earlier = Vec::with_capacity(considered.len());
        for block in considered.chunk_by(|&a, &b| events[a as usize].level == events[b as usize].level) {
            match self.shrink(engine, block) {
                Some(dominator) => earlier.push(dominator),
                None => earlier.extend(
                    block
                        .iter()
                        .filter(|&&event| !self.follows(engine, event, self.notes[event as usize].needed, event, 0)),
                ),
            }
        }
        considered.into_iter().chain([pivot]).for_each(|event| self.kept[signed(event)] = NO_EVENT);
        earlier.iter().chain([&pivot]).for_each(|&event| self.kept[signed(event)] = event);
        earlier.retain(|&event| self.kept[signed(event)] == event);
        earlier.iter().chain([&pivot]).for_each(|&event| self.kept[signed(event)] = NO_EVENT);
        self.earlier = earlier;
    }

    /// One event that implies all of a block, given the nogood's lower levels. What is needed of it is noted.
    fn shrink(&mut self, engine: &Engine<Learning>, block: &[u32]) -> Option<u32> {
        let &[first, .., mut current] = block else { return None };
        let history = &engine.store.history;
        let level = history.events[first as usize].level;
        block.iter().for_each(|&event| self.notes[event as usize].wanted = self.notes[event as usize].needed);
        let mut open = block.len();
        loop {
            while self.notes[current as usize].wanted == UNSEEN {
                current -= 1;
            }
            let (event, wanted) = (&history.events[current as usize], self.notes[current as usize].wanted);
            if open == 1 {
                self.notes[current as usize].needed = wanted;
                return Some(current);
            } else if matches!(event.reason, Reason::Given) {
                return None;
            }
            self.lits.clear();
            engine.expand(event.reason, Some(Lit::new(event.signed, wanted)), current, &mut self.lits);
            for position in 0..self.lits.len() {
                let lit = self.lits[position];
                let cause = history.event_of(lit);
                if history.events.get(cause as usize).is_some_and(|cause| cause.level == level) {
                    let note = &mut self.notes[cause as usize];
                    open += usize::from(note.wanted == UNSEEN);
                    note.wanted = note.wanted.max(lit.value());
                    self.noted.push(cause);
                } else if !self.is_implied(engine, lit, first, 0) {
                    return None;
                }
            }
            (open, current) = (open - 1, current - 1);
        }
    }

    /// Whether a true literal follows from the nogood's events before `top`.
    #[inline]
    fn is_implied(&mut self, engine: &Engine<Learning>, lit: Lit, top: u32, depth: usize) -> bool {
        let kept = self.kept[lit.signed() as usize];
        if kept < top && self.notes[kept as usize].needed >= lit.value() {
            return true;
        }
        let cause = engine.store.history.event_of(lit);
        cause == NO_EVENT || self.follows(engine, cause, lit.value(), top, depth + 1)
    }

    /// Whether the reason for an event's rise to `value` follows from the nogood's events before `top`.
    fn follows(&mut self, engine: &Engine<Learning>, index: u32, value: i64, top: u32, depth: usize) -> bool {
        let (event, note) = (&engine.store.history.events[index as usize], self.notes[index as usize]);
        if value <= note.implied {
            return true;
        }
        let is_costly = depth > DEEPEST || (depth > 1 && matches!(event.reason, Reason::Later { .. }));
        let is_foreign = self.stamps[event.level as usize] != self.stamp;
        if note.is_essential || is_costly || is_foreign || matches!(event.reason, Reason::Given) {
            return false;
        }
        let start = self.lits.len();
        engine.expand(event.reason, Some(Lit::new(event.signed, value)), index, &mut self.lits);
        let follows = (start..self.lits.len()).all(|position| self.is_implied(engine, self.lits[position], top, depth));
        self.lits.truncate(start);
        self.noted.push(index);
        let note = &mut self.notes[index as usize];
        if follows {
            note.implied = value
        } else {
            note.is_essential = true
        }
        follows
    }
}
