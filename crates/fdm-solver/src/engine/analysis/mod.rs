//! From a conflict to a nogood: resolution to the first unique implication point (Marques-Silva and Sakallah, 1999),
//! over bounds in place of Booleans.
//!
//! A literal is traced to the event that made it true. For each event only the value that is *needed* of it is
//! explained, which may be well below the bound that it set.

mod shortening;

use super::store::NO_EVENT;
use super::{Engine, Learning, Lit, Reason, Why};

const UNSEEN: i64 = i64::MIN;

#[derive(Clone, Copy)]
struct Note {
    /// The value that the nogood needs of the event.
    needed: i64,
    /// The value that is known to follow from the rest of the nogood.
    implied: i64,
    is_essential: bool,
    /// The value that is needed of the event while its level is being shrunk.
    wanted: i64,
}

const BLANK: Note = Note { needed: UNSEEN, implied: UNSEEN, is_essential: false, wanted: UNSEEN };

#[derive(Default)]
pub(crate) struct Analysis {
    /// The learnt clause: its first literal is the one to assert, and its second has the level to return to.
    pub(crate) clause: Vec<Lit>,
    pub(crate) level: usize,
    pub(crate) glue: usize,
    /// Every literal that took part.
    pub(crate) involved: Vec<Lit>,
    notes: Vec<Note>,
    noted: Vec<u32>,
    /// The nogood's events below the conflict's level.
    earlier: Vec<u32>,
    /// By signed variable, its event in the nogood.
    kept: Vec<u32>,
    /// By level, the last count that included it.
    stamps: Vec<u64>,
    stamp: u64,
    lits: Vec<Lit>,
}

impl Engine<Learning> {
    /// Appends the literals that a reason stands for.
    #[inline]
    pub(crate) fn expand(&self, reason: Reason, implied: Option<Lit>, moment: u32, lits: &mut Vec<Lit>) {
        match (reason, implied) {
            (Reason::Lit(lit), _) => lits.push(lit),
            (Reason::Lits { start, end }, _) => lits.extend(&self.store.history.lits[start as usize..end as usize]),
            (Reason::Clause(place), Some(implied)) => {
                let others = self.clauses.lits(place).iter().filter(|lit| lit.signed() != implied.signed());
                lits.extend(others.map(|&lit| !lit));
            }
            (Reason::Precedence(id), Some(implied)) => self.precedences.explain(id, implied, lits),
            (Reason::Later { propagator, code }, _) => {
                let entry = &self.entries[propagator as usize];
                entry.propagator.explain(code, &mut Why::afterwards(&self.store, lits, moment, implied));
                // A propagator whose guard is open can only have made it false.
                if self.store.is_true(entry.guard) {
                    lits.push(entry.guard);
                }
            }
            _ => {}
        }
    }

    /// The levels whose decisions imply a true literal, in rising order.
    pub(crate) fn decisions_behind(&self, lit: Lit) -> Vec<usize> {
        let history = &self.store.history;
        let mut needed = vec![UNSEEN; history.events.len()];
        let mut lits = vec![lit];
        let mut levels = Vec::new();
        for (moment, event) in history.events.iter().enumerate().rev() {
            for lit in lits.drain(..) {
                needed
                    .get_mut(history.event_of(lit) as usize)
                    .into_iter()
                    .for_each(|value| *value = lit.value().max(*value));
            }
            match event.reason {
                _ if needed[moment] == UNSEEN => {}
                Reason::Given => levels.push(event.level as usize),
                reason => self.expand(reason, Some(Lit::new(event.signed, needed[moment])), moment as u32, &mut lits),
            }
        }
        levels.reverse();
        levels
    }

    /// Appends true literals that together caused the last conflict.
    pub(crate) fn expand_conflict(&self, lits: &mut Vec<Lit>) {
        let failure = &self.store.history.failure;
        self.expand(failure.reason, failure.implied, NO_EVENT, lits);
        lits.extend(failure.against.iter().flatten());
    }
}

impl Analysis {
    /// Returns false if the conflict holds at level 0.
    pub(crate) fn run(&mut self, engine: &mut Engine<Learning>) -> bool {
        let history = &engine.store.history;
        self.noted.drain(..).for_each(|event| self.notes[event as usize] = BLANK);
        self.notes.resize(self.notes.len().max(history.events.len()), BLANK);
        self.kept.resize(2 * engine.store.var_count(), NO_EVENT);
        self.stamps.resize(self.stamps.len().max(engine.store.level() + 1), 0);
        self.earlier.clear();
        self.involved.clear();
        self.lits.clear();
        engine.expand_conflict(&mut self.lits);
        let events = self.lits.iter().map(|&lit| history.event_of(lit));
        let Some(last) = events.filter(|&event| event != NO_EVENT).max() else { return false };
        self.touch(engine, history.failure.reason);
        let pivot = self.resolve(engine, last);
        self.shorten(engine, pivot);

        let events = &engine.store.history.events;
        let negated = |event: u32| !Lit::new(events[event as usize].signed, self.notes[event as usize].needed);
        self.clause.clear();
        self.clause.extend([pivot].iter().chain(self.earlier.iter().rev()).map(|&event| negated(event)));
        self.level = self.earlier.last().map_or(0, |&event| events[event as usize].level as usize);
        self.glue = 1 + self.earlier.chunk_by(|&a, &b| events[a as usize].level == events[b as usize].level).count();
        true
    }

    /// Replaces events by their reasons, latest first, until one is left of the level of `last`.
    fn resolve(&mut self, engine: &mut Engine<Learning>, last: u32) -> u32 {
        let level = engine.store.history.events[last as usize].level;
        let mut open = 0;
        let mut current = last;
        loop {
            let history = &engine.store.history;
            for lit in self.lits.drain(..) {
                let event = history.event_of(lit);
                let Some(note) = self.notes.get_mut(event as usize) else { continue };
                if note.needed == UNSEEN {
                    self.noted.push(event);
                    self.involved.push(lit);
                    if history.events[event as usize].level == level { open += 1 } else { self.earlier.push(event) }
                }
                note.needed = note.needed.max(lit.value());
            }
            while self.notes[current as usize].needed == UNSEEN {
                current -= 1;
            }
            if open == 1 {
                return current;
            }
            let event = history.events[current as usize];
            let implied = Lit::new(event.signed, self.notes[current as usize].needed);
            engine.expand(event.reason, Some(implied), current, &mut self.lits);
            self.touch(engine, event.reason);
            (open, current) = (open - 1, current - 1);
        }
    }

    fn touch(&mut self, engine: &mut Engine<Learning>, reason: Reason) {
        let Reason::Clause(place) = reason else { return };
        let (store, history) = (&engine.store, &engine.store.history);
        engine.clauses.touch(place, |lits| {
            self.stamp += 1;
            let falsified = lits.iter().filter(|&&lit| store.is_false(lit));
            let levels = falsified.filter_map(|&lit| Some(history.events.get(history.event_of(!lit) as usize)?.level));
            levels
                .filter(|&level| std::mem::replace(&mut self.stamps[level as usize], self.stamp) != self.stamp)
                .count()
        });
    }
}
