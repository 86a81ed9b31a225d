//! Under learning, each rise of a bound above level 0, with its reason.

use crate::engine::Lit;

pub(crate) const NO_EVENT: u32 = u32::MAX;

/// What implied a change. Each of these stands for literals that were true before it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Reason {
    /// A decision, or a fact at level 0.
    #[default]
    Given,
    Lit(Lit),
    /// A stretch of [`History::lits`].
    Lits {
        start: u32,
        end: u32,
    },
    /// The negations of a clause's other literals.
    Clause(u32),
    Precedence(u32),
    /// The propagator gives the literals if they are ever asked for.
    Later {
        propagator: u32,
        code: u64,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub(crate) before: i64,
    pub(crate) reason: Reason,
    pub(crate) signed: u32,
    /// The event before this one on the same signed variable.
    pub(crate) previous: u32,
    pub(crate) level: u32,
}

/// The last conflict: the reason for a literal that cannot hold, and the literals that say so.
#[derive(Default)]
pub(crate) struct Conflict {
    pub(crate) reason: Reason,
    pub(crate) implied: Option<Lit>,
    pub(crate) against: [Option<Lit>; 2],
}

#[derive(Default)]
pub(crate) struct History {
    pub(crate) events: Vec<Event>,
    /// The last event on each signed variable.
    pub(super) latest: Vec<u32>,
    /// The bound of each signed variable at level 0.
    pub(crate) root: Vec<i64>,
    pub(crate) lits: Vec<Lit>,
    pub(crate) failure: Conflict,
}

impl History {
    pub(super) fn add(&mut self, min: i64, max: i64) {
        self.latest.extend([NO_EVENT; 2]);
        self.root.extend([min, -max]);
    }

    /// The event that made a true literal true; `NO_EVENT` if it holds at level 0.
    #[inline]
    pub(crate) fn event_of(&self, lit: Lit) -> u32 {
        if self.root[lit.signed() as usize] >= lit.value() {
            return NO_EVENT;
        }
        let mut index = self.latest[lit.signed() as usize];
        loop {
            let event = &self.events[index as usize];
            if event.before < lit.value() {
                return index;
            }
            index = event.previous;
        }
    }

    /// A signed variable's bound just before an event, given its present one.
    #[inline]
    pub(super) fn bound_before(&self, signed: u32, mut bound: i64, moment: u32) -> i64 {
        let mut index = self.latest[signed as usize];
        while index != NO_EVENT && index >= moment {
            let event = &self.events[index as usize];
            (bound, index) = (event.before, event.previous);
        }
        bound
    }

    /// The reason with one literal more, if that takes no copying.
    pub(super) fn extended(&mut self, reason: Reason, lit: Lit) -> Option<Reason> {
        match reason {
            Reason::Lit(first) => Some(self.pair(first, lit)),
            Reason::Lits { start, end } if end as usize == self.lits.len() => {
                self.lits.push(lit);
                Some(Reason::Lits { start, end: end + 1 })
            }
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn pair(&mut self, first: Lit, second: Lit) -> Reason {
        let start = self.lits.len() as u32;
        self.lits.extend([first, second]);
        Reason::Lits { start, end: start + 2 }
    }
}
