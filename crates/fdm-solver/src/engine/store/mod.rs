//! The domains, and all else that propagators read and change.
//!
//! Invariant: between two calls, both bounds of a variable are values of its domain.

mod flags;
mod history;
mod holes;
mod read;
mod trail;
mod update;
mod why;

use std::collections::VecDeque;

pub(crate) use history::{History, NO_EVENT, Reason};
pub(crate) use read::ones;
pub(crate) use trail::Cell;
pub(crate) use why::Why;

use super::{Lit, Mode, View};
use crate::number::Num;
use crate::{Budget, Domain, Stop};

/// Why propagation ended early. Code that does not pass it on asks [`Store::is_consistent`], and never `is_err`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// A domain became empty.
    Conflict,
    /// Work has to end, which proves nothing. The store has the [`Stop`], so that a result fits a register.
    Stopped,
}

pub(crate) type Change = Result<(), Failure>;

/// Kinds of change to a variable, as bits.
pub(crate) mod wake {
    pub(crate) const MIN: u8 = 1;
    pub(crate) const MAX: u8 = 2;
    pub(crate) const BOUNDS: u8 = MIN | MAX;
    pub(crate) const DOMAIN: u8 = 4;
    pub(crate) const FIXED: u8 = 8;
    /// The kinds that propagators subscribe to. The others feed the constraints that are built into the engine.
    pub(in crate::engine) const SUBSCRIBED: u8 = 15;
    pub(in crate::engine) const MOVED_MIN: u8 = 16;
    pub(in crate::engine) const MOVED_MAX: u8 = 32;
    pub(in crate::engine) const DIFFERS: u8 = 64;
}

/// How a variable's holes are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// No holes so far. The first one turns it into `Bits` or `Gaps`.
    Range,
    /// `word` is the whole domain, from `base`.
    Word,
    /// The cells from `index` hold a bit for each value from `base`. Bits beyond the bounds mean nothing.
    Bits,
    /// A sorted list of missing ranges.
    Gaps,
    /// A Boolean that says whether variable `index` equals `base`.
    Flag,
}

#[derive(Clone)]
pub(super) struct Slot {
    pub(super) word: u64,
    pub(super) base: i64,
    index: u32,
    /// The level at which the variable was last saved.
    stamp: u32,
    /// The first width, if that is small enough for `Bits`; else 0.
    width: u16,
    kind: Kind,
    /// Whether each value that is left at level 0 has a flag.
    has_all_flags: bool,
    /// The kinds of change that anything waits for, and those that are in a queue.
    pub(super) watched: u8,
    pub(super) pending: u8,
}

pub(crate) struct Store<M: Mode> {
    /// The lower bound of each signed variable.
    bounds: Vec<M::N>,
    pub(super) slots: Vec<Slot>,
    gaps: Vec<Vec<(M::N, M::N)>>,
    cells: Vec<u64>,
    trail: trail::Trail<M::N>,
    pub(crate) history: History,
    /// Under learning, each variable's literals `[x == value]`, sorted by value.
    flags: Vec<Vec<(i64, Lit)>>,

    /// Variables whose subscribers have yet to be woken.
    pub(super) changed: Vec<u32>,
    /// Signed variables whose clauses and precedences have yet to be visited, each with a bound that they have seen.
    pub(super) moved: VecDeque<(u32, i64)>,
    /// Fixed variables whose disequalities have yet to be visited.
    pub(super) fixed: Vec<u32>,

    /// The running propagator, and its guard, which is part of each reason that it gives.
    pub(super) running: u32,
    pub(super) guard: Lit,
    /// A deterministic measure of time.
    pub(crate) work: u64,
    budget: Budget,
    /// The work at which to look at the clock again.
    next_look: u64,
    /// The cause of the last [`Failure::Stopped`].
    stop: Option<Stop>,
    pub(crate) integer_bits: u64,
}

impl<M: Mode> Store<M> {
    /// The widest domain that is stored as bits.
    pub(crate) const WIDEST_BITS: i64 = 8192;

    pub(super) fn new(budget: Budget, integer_bits: u64) -> Self {
        Store {
            bounds: Vec::new(),
            slots: Vec::new(),
            gaps: Vec::new(),
            cells: Vec::new(),
            trail: trail::Trail::default(),
            history: History::default(),
            flags: Vec::new(),
            changed: Vec::new(),
            moved: VecDeque::new(),
            fixed: Vec::new(),
            running: 0,
            guard: Lit::TRUE,
            work: 0,
            budget,
            next_look: 0,
            stop: None,
            integer_bits,
        }
    }

    /// Stops the engine if the budget is spent. A propagator whose run may be long adds to `work` and calls this.
    #[inline]
    pub(crate) fn keep_time(&mut self) -> Change {
        if self.work < self.next_look {
            return Ok(());
        }
        self.next_look = self.work + 1024;
        self.budget.check().map_err(|stop| self.abort(stop))
    }

    /// Tells a conflict, which is an answer, from a stop.
    #[inline]
    pub(crate) fn is_consistent(&mut self, outcome: Change) -> Result<bool, Stop> {
        match outcome {
            Ok(()) => Ok(true),
            Err(Failure::Conflict) => Ok(false),
            Err(Failure::Stopped) => Err(self.stop.take().expect("a stop has a cause")),
        }
    }

    pub(crate) fn var_count(&self) -> usize {
        self.slots.len()
    }

    /// Adds a variable. The domain is not empty.
    pub(super) fn add(&mut self, domain: &Domain) -> View {
        let x = self.add_range(M::N::from_bound(&domain.min()), M::N::from_bound(&domain.max()));
        for pair in domain.ranges().windows(2) {
            let (low, high) = (M::N::from_bound(&pair[0].1).plus(1), M::N::from_bound(&pair[1].0).plus(-1));
            self.punch_initially(x.var(), low, high);
        }
        x
    }

    fn add_range(&mut self, min: M::N, max: M::N) -> View {
        let var = self.slots.len();
        assert!(2 * var < 1 << Lit::SIGNED_BITS, "an engine has fewer than 2^27 variables");
        let width = if M::N::EXACT { i64::MAX } else { max.clamped() - min.clamped() + 1 };
        let is_word = !M::LEARNS && width <= 64;
        self.slots.push(Slot {
            word: if is_word { u64::MAX >> (64 - width) } else { 0 },
            base: min.clamped(),
            index: 0,
            stamp: 0,
            width: if width <= Self::WIDEST_BITS { width as u16 } else { 0 },
            kind: if is_word { Kind::Word } else { Kind::Range },
            // A learnt clause may come to watch any variable.
            watched: if M::LEARNS { wake::MOVED_MIN | wake::MOVED_MAX } else { 0 },
            pending: 0,
            has_all_flags: false,
        });
        self.gaps.push(Vec::new());
        if M::LEARNS {
            self.flags.push(Vec::new());
            self.history.add(min.clamped(), max.clamped());
        }
        self.bounds.extend([min, -max]);
        View::of(var)
    }

    /// Drops the newest variables and cells, after the levels that touched them have been undone.
    pub(super) fn truncate(&mut self, vars: usize, cells: usize) {
        self.bounds.truncate(2 * vars);
        self.slots.truncate(vars);
        self.gaps.truncate(vars);
        self.cells.truncate(cells);
    }

    pub(super) fn cell_count(&self) -> usize {
        self.cells.len()
    }

    pub(super) fn is_word(&self, var: usize) -> bool {
        self.slots[var].kind == Kind::Word
    }

    /// Queues a change for whatever waits for it. `seen` is the bound before, or `i64::MIN`.
    #[inline]
    pub(super) fn notify(&mut self, var: usize, events: u8, seen: i64) {
        let slot = &mut self.slots[var];
        let fresh = events & slot.watched & !slot.pending;
        if fresh == 0 {
            return;
        }
        let var = var as u32;
        if fresh & wake::SUBSCRIBED != 0 && slot.pending & wake::SUBSCRIBED == 0 {
            self.changed.push(var);
        }
        slot.pending |= fresh & !wake::DIFFERS;
        if fresh & wake::DIFFERS != 0 {
            self.fixed.push(var);
        }
        if fresh & wake::MOVED_MIN != 0 {
            self.moved.push_back((2 * var, seen));
        }
        if fresh & wake::MOVED_MAX != 0 {
            self.moved.push_back((2 * var + 1, seen));
        }
    }

    #[inline]
    pub(super) fn clear_queues(&mut self) {
        while let Some(var) = self.changed.pop() {
            self.slots[var as usize].pending = 0;
        }
        while let Some((signed, _)) = self.moved.pop_back() {
            self.slots[signed as usize >> 1].pending = 0;
        }
        self.fixed.clear();
    }
}
