//! The propagation engine: a store of domains, the propagators over it, and the loop that runs them to a fixpoint.
//!
//! The three commonest constraints are built in, as lists on their variables: clauses, precedences and disequalities.

mod analysis;
mod clauses;
mod disequalities;
mod elimination;
mod fixpoint;
mod mode;
mod precedences;
mod propagator;
mod stalls;
mod store;
mod view;

use std::collections::VecDeque;

use smallvec::SmallVec;

pub(crate) use analysis::Analysis;
pub(crate) use elimination::Inequalities;
pub(crate) use mode::{Exact, Learning, Mode, Plain};
pub(crate) use propagator::{Cost, Outcome, Propagator, Status};
pub(crate) use store::{Cell, Change, Failure, Reason, Store, Why, ones, wake};
pub(crate) use view::{Lit, View};

use crate::{Budget, ConstraintId, Domain};

struct Entry<M: Mode> {
    propagator: Box<dyn Propagator<M>>,
    /// The constraint has to hold only where this does.
    guard: Lit,
    origin: Option<ConstraintId>,
    /// The work that one run counts as.
    weight: u32,
    repeats_a_variable: bool,
    /// For a redundant propagator: how many wake-ups it sits out after a run, and how many of those are left.
    rest: Option<(u16, u16)>,
}

#[derive(Clone, Copy)]
struct Subscription {
    propagator: u32,
    events: u8,
    cost: Cost,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Idle,
    Queued,
    Retired,
}

/// How much an engine held at some point.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    vars: usize,
    cells: usize,
    propagators: usize,
}

pub(crate) struct Engine<M: Mode> {
    pub(crate) store: Store<M>,
    entries: Vec<Entry<M>>,
    states: Vec<State>,
    subscriptions: Vec<Vec<Subscription>>,
    queues: [VecDeque<u32>; 3],
    /// Entailed propagators, each with the level at which it retired.
    retired: Vec<(u32, u32)>,
    pub(crate) clauses: clauses::Clauses,
    precedences: precedences::Precedences,
    disequalities: disequalities::Disequalities,
    stalls: stalls::Stalls,
    /// The work that it takes to run everything once.
    size: u64,
    /// Under learning, the most wake-ups that a redundant propagator sits out when it has long found nothing.
    pub(crate) longest_rest: u16,
    pub(crate) propagations: u64,
    /// The origin of the propagator that failed last.
    pub(crate) culprit: Option<ConstraintId>,
}

impl<M: Mode> Engine<M> {
    pub(crate) fn new(budget: Budget, integer_bits: u64) -> Self {
        Engine {
            store: Store::new(budget, integer_bits),
            entries: Vec::new(),
            states: Vec::new(),
            subscriptions: Vec::new(),
            queues: Default::default(),
            retired: Vec::new(),
            clauses: Default::default(),
            precedences: Default::default(),
            disequalities: Default::default(),
            stalls: Default::default(),
            size: 0,
            longest_rest: 0,
            propagations: 0,
            culprit: None,
        }
    }

    pub(crate) fn add_variable(&mut self, domain: &Domain) {
        self.store.add(domain);
    }

    /// Adds a propagator, and queues its first run.
    pub(crate) fn add_propagator(
        &mut self,
        propagator: Box<dyn Propagator<M>>,
        guard: Lit,
        origin: Option<ConstraintId>,
    ) {
        let (id, cost) = (self.entries.len() as u32, propagator.cost());
        self.subscriptions.resize_with(self.store.var_count(), Vec::new);
        let mut arguments = 0;
        let mut repeats_a_variable = false;
        let mut subscribe = |x: View, events: u8| {
            arguments += 1;
            if self.store.is_fixed(x) {
                return;
            }
            let swapped = events & !wake::BOUNDS | (events & wake::MIN) << 1 | (events & wake::MAX) >> 1;
            let events = if x.is_negated() { swapped } else { events };
            self.store.slots[x.var()].watched |= events;
            match self.subscriptions[x.var()].last_mut() {
                Some(last) if last.propagator == id => (last.events, repeats_a_variable) = (last.events | events, true),
                _ => self.subscriptions[x.var()].push(Subscription { propagator: id, events, cost }),
            }
        };
        propagator.subscribe(&mut subscribe);
        subscribe(guard.view(), wake::MIN);
        repeats_a_variable |= M::LEARNS && self.is_linked_by_flags(&*propagator, guard);
        let weight = (1 + arguments / 4) * if matches!(cost, Cost::High) { 8 } else { 1 };
        self.size += u64::from(weight);
        let rest = propagator.is_redundant().then_some((0, 0));
        self.entries.push(Entry { propagator, guard, origin, weight, repeats_a_variable, rest });
        self.states.push(State::Queued);
        self.queues[cost as usize].push_back(id);
    }

    /// Whether a change to one argument can change another at once: a flag and its variable, or two of its flags.
    fn is_linked_by_flags(&self, propagator: &dyn Propagator<M>, guard: Lit) -> bool {
        let mut owners = SmallVec::<[usize; 8]>::new();
        let mut note = |x: View, _| {
            if !self.store.is_fixed(x) {
                owners.push(self.store.flagged(x.var()).map_or(x.var(), |(owner, _)| owner));
            }
        };
        propagator.subscribe(&mut note);
        note(guard.view(), 0);
        owners.sort_unstable();
        owners.windows(2).any(|pair| pair[0] == pair[1])
    }

    /// Call this once, after the last built-in constraint has been added.
    pub(crate) fn finish_loading(&mut self) {
        self.disequalities.merge_masks();
        self.queue_built_ins();
    }

    pub(crate) fn extent(&self) -> Extent {
        Extent { vars: self.store.var_count(), cells: self.store.cell_count(), propagators: self.entries.len() }
    }

    /// Drops the variables and propagators that were added since, at levels that have been undone.
    pub(crate) fn shrink(&mut self, extent: Extent) {
        for entry in self.entries.drain(extent.propagators..).rev() {
            let mut unsubscribe = |x: View, _| {
                self.subscriptions[x.var()].pop_if(|last| last.propagator as usize >= extent.propagators);
            };
            entry.propagator.subscribe(&mut unsubscribe);
            unsubscribe(entry.guard.view(), 0);
            self.size -= u64::from(entry.weight);
        }
        self.states.truncate(extent.propagators);
        self.subscriptions.truncate(extent.vars);
        self.store.truncate(extent.vars, extent.cells);
    }

    #[inline]
    pub(crate) fn push_level(&mut self) {
        self.store.push_level();
    }

    /// Undoes the levels above this one, and whatever was waiting to run.
    #[inline]
    pub(crate) fn backtrack(&mut self, level: usize) {
        if level < self.store.level() {
            self.clear_queues();
            self.store.backtrack(level);
            while let Some((id, _)) = self.retired.pop_if(|retired| retired.1 as usize > level) {
                self.states[id as usize] = State::Idle;
            }
        }
    }

    #[inline]
    fn clear_queues(&mut self) {
        self.store.clear_queues();
        while self.clauses.next_deferred().is_some() {}
        for queue in &mut self.queues {
            while let Some(id) = queue.pop_back() {
                self.states[id as usize] = State::Idle;
            }
        }
    }
}
