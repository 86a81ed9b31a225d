//! Clauses, the model's and the learnt ones, with two watched literals each (Moskewicz et al., 2001).

mod reduction;

use std::collections::VecDeque;

use super::{Change, Engine, Lit, Mode, Reason, Store, View};
use crate::number::Num;

/// A clause's place in the arena, or `BINARY`, with the bound at which its watched literal turns false.
#[derive(Clone, Copy)]
struct Watch {
    /// Packed like a literal, with the place for the signed variable.
    trigger: Lit,
    /// Another literal of the clause. While it is true, the clause need not be read.
    blocker: Lit,
}

/// A clause of two literals lives in its watches alone.
const BINARY: u32 = (1 << Lit::SIGNED_BITS) - 1;

/// The word before a clause's literals.
#[derive(Clone, Copy)]
struct Header {
    length: u32,
    /// The number of levels among a learnt clause's literals (Audemard and Simon, 2009); 0 for the model's own.
    glue: u8,
    /// For how many more reductions it is safe, by having been used.
    grace: u8,
    /// Where the last search for a literal to watch ended, after the two watched ones (Gent, 2013).
    cursor: u16,
}

impl Header {
    #[inline]
    fn read(word: Lit) -> Header {
        let Lit(word) = word;
        Header { length: word as u32, glue: (word >> 32) as u8, grace: (word >> 40) as u8, cursor: (word >> 48) as u16 }
    }

    #[inline]
    fn word(self) -> Lit {
        let Header { length, glue, grace, cursor } = self;
        Lit(u64::from(length) | u64::from(glue) << 32 | u64::from(grace) << 40 | u64::from(cursor) << 48)
    }
}

#[derive(Default)]
pub(crate) struct Clauses {
    arena: Vec<Lit>,
    /// By the signed variable whose rise makes the watched literal false.
    watches: Vec<Vec<Watch>>,
    /// Signed variables whose watches wait for the precedences to settle, and a mark for each that does.
    deferred: VecDeque<(u32, i64)>,
    is_deferred: Vec<bool>,
    /// The number of learnt clauses that a reduction may drop, and of their literals.
    pub(crate) learnt: usize,
    pub(crate) learnt_literals: usize,
}

impl<M: Mode> Engine<M> {
    /// Adds one of the model's clauses, at level 0.
    pub(crate) fn add_clause(&mut self, lits: &[Lit]) -> Change {
        self.size += 1;
        self.add_nogood(lits, 0)
    }

    /// Adds a clause at level 0. Unless its glue is 0, a reduction may drop it.
    pub(crate) fn add_nogood(&mut self, lits: &[Lit], glue: u8) -> Change {
        if lits.iter().any(|&lit| self.store.is_true(lit)) {
            return Ok(());
        }
        let mut open: Vec<Lit> = lits.iter().copied().filter(|&lit| !self.store.is_false(lit)).collect();
        // Of two literals on one signed variable, the stronger adds nothing.
        open.sort_unstable_by_key(|lit| (lit.signed(), lit.value()));
        open.dedup_by_key(|lit| lit.signed());
        if open.len() < 2 {
            return self.store.imply(open.first().copied().unwrap_or(Lit::FALSE), Reason::Given);
        }
        open.iter().for_each(|lit| self.watch_rises(lit.signed() ^ 1));
        self.clauses.insert(&open, glue);
        Ok(())
    }

    /// Adds a clause whose first literal alone is open, and whose second was the last to turn false.
    pub(crate) fn learn(&mut self, lits: &[Lit], glue: usize) -> Change {
        let reason = match lits {
            [_] => Reason::Given,
            _ => self.clauses.insert(lits, glue.clamp(1, u8::MAX.into()) as u8),
        };
        self.store.imply(lits[0], reason)
    }
}

impl Clauses {
    /// Returns the reason for the first literal, should the others be false.
    fn insert(&mut self, lits: &[Lit], glue: u8) -> Reason {
        let place = if lits.len() == 2 { BINARY } else { self.arena.len() as u32 };
        self.watch(lits[0], lits[1], place);
        self.watch(lits[1], lits[0], place);
        if place == BINARY {
            return Reason::Lit(!lits[1]);
        }
        assert!(self.arena.len() + lits.len() < BINARY as usize, "clauses have fewer than 2^28 literals");
        self.arena.push(Header { length: lits.len() as u32, glue, grace: u8::from(glue <= 6), cursor: 0 }.word());
        self.arena.extend_from_slice(lits);
        self.count(lits.len(), glue);
        Reason::Clause(place)
    }

    fn count(&mut self, length: usize, glue: u8) {
        if glue > 0 {
            self.learnt += 1;
            self.learnt_literals += length;
        }
    }

    #[inline]
    fn watch(&mut self, lit: Lit, blocker: Lit, place: u32) {
        let falsifier = !lit;
        let signed = falsifier.signed() as usize;
        if signed >= self.watches.len() {
            self.watches.resize_with(signed + 1, Vec::new);
            self.is_deferred.resize(signed + 1, false);
        }
        self.watches[signed].push(Watch { trigger: Lit::new(place, falsifier.value()), blocker });
    }

    #[inline]
    pub(super) fn lits(&self, place: u32) -> &[Lit] {
        &self.arena[place as usize + 1..][..Header::read(self.arena[place as usize]).length as usize]
    }

    /// Notes that a clause took part in a conflict, with this many levels among its literals.
    #[inline]
    pub(super) fn touch(&mut self, place: u32, levels: impl FnOnce(&[Lit]) -> usize) {
        let mut header = Header::read(self.arena[place as usize]);
        if header.glue > 2 {
            header.glue = header.glue.min(levels(self.lits(place)).clamp(1, u8::MAX.into()) as u8);
        }
        header.grace = if header.glue <= 6 { 2 } else { 1 };
        self.arena[place as usize] = header.word();
    }

    /// Puts off a visit, because precedences tend to raise one bound several times in a row.
    #[inline]
    pub(super) fn defer(&mut self, signed: u32, seen: i64) {
        if self.is_deferred.get_mut(signed as usize).is_some_and(|is_deferred| !std::mem::replace(is_deferred, true)) {
            self.deferred.push_back((signed, seen));
        }
    }

    #[inline]
    pub(super) fn next_deferred(&mut self) -> Option<(u32, i64)> {
        self.deferred.pop_front().inspect(|&(signed, _)| self.is_deferred[signed as usize] = false)
    }

    /// Follows the rise of a signed variable from `seen`.
    #[inline]
    pub(super) fn visit<M: Mode>(&mut self, store: &mut Store<M>, signed: u32, seen: i64) -> Change {
        match self.watches.get_mut(signed as usize) {
            Some(watches) if !watches.is_empty() => {
                let mut watches = std::mem::take(watches);
                let outcome = self.visit_watches(store, &mut watches, signed, seen);
                self.watches[signed as usize] = watches;
                outcome
            }
            _ => Ok(()),
        }
    }

    #[inline(never)]
    fn visit_watches<M: Mode>(
        &mut self,
        store: &mut Store<M>,
        watches: &mut Vec<Watch>,
        signed: u32,
        seen: i64,
    ) -> Change {
        store.work += 1 + watches.len() as u64 / 8;
        let bound = store.min(View::signed(signed)).clamped();
        // One unsigned comparison says whether a threshold lies above `seen` and within the bound.
        let (first, count) = (seen.max(-4 * Lit::REACH) + 1, (bound - seen.max(-4 * Lit::REACH)).max(0) as u64);
        let mut next = 0;
        while let Some(watch) = watches.get_mut(next) {
            next += 1;
            let (threshold, place) = (watch.trigger.value(), watch.trigger.signed());
            if ((threshold - first) as u64 >= count) | store.is_true(watch.blocker) {
                continue;
            }
            let falsifier = Lit::new(signed, threshold);
            if place == BINARY {
                store.imply(watch.blocker, Reason::Lit(falsifier))?;
                continue;
            }
            let (word, rest) = self.arena[place as usize..].split_first_mut().expect("a clause has a header");
            let header = Header::read(*word);
            let lits = &mut rest[..header.length as usize];
            let other = Lit(lits[0].0 ^ lits[1].0 ^ (!falsifier).0);
            watch.blocker = other;
            if store.is_true(other) {
                continue;
            }
            let (before, after) = lits[2..].split_at(header.cursor.into());
            let first_open = |lits: &[Lit]| lits.iter().position(|&lit| !store.is_false(lit));
            let found = first_open(after).map(|position| before.len() + position).or_else(|| first_open(before));
            *word = Header { cursor: found.map_or(header.cursor, |position| position as u16), ..header }.word();
            match found {
                Some(position) if store.is_true(lits[2 + position]) => watch.blocker = lits[2 + position],
                Some(position) => {
                    let substitute = std::mem::replace(&mut lits[2 + position], !falsifier);
                    (lits[0], lits[1]) = (other, substitute);
                    self.watch(substitute, other, place);
                    next -= 1;
                    watches.swap_remove(next);
                }
                None => store.imply(other, Reason::Clause(place))?,
            }
        }
        Ok(())
    }
}
