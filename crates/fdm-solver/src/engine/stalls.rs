//! Ending propagation that creeps, as `x < y, y < x` does over a wide range.
//!
//! When one fixpoint has taken several times the work of running everything once, the engine records for a while what
//! last pushed each variable. The linear inequalities of those constraints then go to variable elimination, which sums
//! a cycle to a conflict or a leap. If that never helps, the engine leaves the rest pending, and is *unsettled*.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Change, Engine, Inequalities, Mode, State, Store, View};

/// The work between two checkpoints.
const INTERVAL: u64 = 1024;

#[derive(Default)]
pub(super) struct Sweep {
    /// The runs until the queue is sorted again.
    pub(super) left: usize,
    pub(super) is_forwards: bool,
}

#[derive(Default)]
pub(super) struct Stalls {
    pub(super) sweep: Sweep,
    pub(super) checkpoint: u64,
    pub(super) is_tracing: bool,
    is_unsettled: bool,
    /// The work done when this fixpoint began.
    start: u64,
    /// The work into this fixpoint before which tracing does not start or end.
    quiet_until: u64,
    /// By signed variable, the precedence that last pushed it.
    edges: FxHashMap<u32, u32>,
    propagators: FxHashSet<u32>,
    moving: FxHashSet<usize>,
}

impl Stalls {
    #[inline]
    pub(super) fn begin(&mut self, work: u64) {
        (self.start, self.quiet_until, self.is_tracing, self.sweep.left) = (work, 0, false, 0);
    }

    #[cold]
    pub(super) fn trace_edge(&mut self, to: u32, edge: u32) {
        self.edges.insert(to, edge);
        self.moving.insert(to as usize >> 1);
    }

    #[cold]
    pub(super) fn trace_run(&mut self, propagator: u32, changed: &[u32]) {
        self.propagators.insert(propagator);
        self.moving.extend(changed.iter().map(|&var| var as usize));
    }
}

impl<M: Mode> Engine<M> {
    /// Whether propagation was ever cut short. If so, [`Engine::queue_everything`] before trusting a solution.
    pub(crate) fn is_unsettled(&self) -> bool {
        self.stalls.is_unsettled
    }

    #[cold]
    pub(super) fn take_stock(&mut self) -> Change {
        self.store.keep_time()?;
        let stalls = &mut self.stalls;
        stalls.checkpoint = self.store.work + INTERVAL;
        let spent = self.store.work - stalls.start;
        if spent < stalls.quiet_until.max(8 * self.size + INTERVAL) {
            return Ok(());
        }
        if spent > if stalls.is_unsettled { 64 * self.size + 4 * INTERVAL } else { 512 * self.size + 256 * INTERVAL } {
            stalls.is_unsettled = true;
            self.clear_queues();
            return Ok(());
        }
        stalls.is_tracing = !stalls.is_tracing;
        stalls.quiet_until = spent + if stalls.is_tracing { spent / 2 } else { spent };
        if stalls.is_tracing {
            stalls.edges.clear();
            stalls.propagators.clear();
            stalls.moving.clear();
            return Ok(());
        }
        let edges = stalls.edges.values().copied().collect();
        let propagators = stalls.propagators.iter().copied().collect();
        let rows = self.relaxation(edges, propagators);
        rows.eliminate(&mut self.store, |_, var| self.stalls.moving.contains(&var), spent)
    }

    /// Reasons about the variables with open ends, to which propagation alone may bring no bound, and propagates.
    ///
    /// The `loose` ones, which are in order, count too: bounds that came from big constants are too wide to search.
    pub(crate) fn eliminate_unbounded(&mut self, loose: &[usize]) -> Change {
        const ROUNDS: usize = 8;
        let open_ends = |engine: &Self| {
            let signed = 0..2 * engine.store.var_count() as u32;
            signed.filter(|&signed| !crate::number::Num::is_finite(&engine.store.min(View::signed(signed)))).count()
        };
        let mut left = open_ends(self);
        let is_kept =
            |store: &Store<M>, var: usize| !store.is_finite(View::of(var)) || loose.binary_search(&var).is_ok();
        for _ in 0..if left == 0 && loose.is_empty() { 0 } else { ROUNDS } {
            let rows =
                self.relaxation((0..self.precedences.count()).collect(), (0..self.entries.len() as u32).collect());
            rows.eliminate(&mut self.store, is_kept, 16 * self.size + 20_000)?;
            self.propagate()?;
            let before = std::mem::replace(&mut left, open_ends(self));
            if left == 0 || left == before {
                break;
            }
        }
        Ok(())
    }

    fn relaxation(&self, mut edges: Vec<u32>, mut propagators: Vec<u32>) -> Inequalities {
        let mut rows = Inequalities::default();
        edges.sort_unstable();
        edges.dedup_by_key(|id| *id >> 1);
        propagators.sort_unstable();
        edges.into_iter().for_each(|id| self.precedences.relax(id, &self.store, &mut rows));
        for id in propagators {
            let entry = &self.entries[id as usize];
            if self.states[id as usize] != State::Retired && self.store.is_true(entry.guard) {
                rows.guard = Some(entry.guard.view());
                entry.propagator.relax(&self.store, &mut rows);
            }
        }
        rows
    }
}
