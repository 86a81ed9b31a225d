//! The propagation loop.

use super::stalls::Sweep;
use super::{Change, Cost, Engine, Failure, Lit, Mode, State, Status, View, wake};
use crate::Stop;
use crate::number::Num;

impl<M: Mode> Engine<M> {
    /// Runs to a fixpoint, or until [`Engine::is_unsettled`].
    pub(crate) fn propagate(&mut self) -> Change {
        self.stalls.begin(self.store.work);
        loop {
            if self.store.work >= self.stalls.checkpoint {
                self.take_stock()?;
            }
            if let Some(var) = self.store.fixed.pop() {
                self.propagations += 1;
                self.disequalities.visit(&mut self.store, var as usize)?;
            } else if let Some((signed, seen)) = self.store.moved.pop_front() {
                self.store.slots[signed as usize >> 1].pending &= !(wake::MOVED_MIN << (signed & 1));
                self.propagations += 1;
                if self.precedences.visit(&mut self.store, signed, seen, &mut self.stalls)? {
                    self.clauses.defer(signed, seen);
                } else {
                    self.clauses.visit(&mut self.store, signed, seen)?;
                }
            } else if let Some((signed, seen)) = self.clauses.next_deferred() {
                self.clauses.visit(&mut self.store, signed, seen)?;
            } else {
                self.wake_subscribers();
                if M::N::EXACT {
                    self.sweep();
                }
                match self.queues.iter_mut().find_map(|queue| queue.pop_front()) {
                    Some(id) => self.run(id)?,
                    None => return Ok(()),
                }
            }
        }
    }

    /// Runs a long queue in the order of posting, forwards and backwards in turn (Yen, 1970). A change then crosses a
    /// chain of unfolded calls in one sweep, where it could take one for each link.
    fn sweep(&mut self) {
        const LONG: usize = 8;
        let Some(level) = self.queues.iter().position(|queue| !queue.is_empty()) else { return };
        let (queue, Sweep { left, is_forwards }) = (&mut self.queues[level], &mut self.stalls.sweep);
        if level == Cost::Linear as usize {
            if *left == 0 && queue.len() >= LONG {
                (*left, *is_forwards) = (queue.len(), !*is_forwards);
                queue.make_contiguous().sort_unstable_by_key(|&id| if *is_forwards { id } else { !id });
            }
            *left = left.saturating_sub(1);
        }
    }

    /// Propagates, and tells whether there is no conflict.
    #[inline]
    pub(crate) fn reach_fixpoint(&mut self) -> Result<bool, Stop> {
        let outcome = self.propagate();
        self.store.is_consistent(outcome)
    }

    #[inline]
    fn wake_subscribers(&mut self) {
        while let Some(var) = self.store.changed.pop() {
            let slot = &mut self.store.slots[var as usize];
            let events = slot.pending & wake::SUBSCRIBED;
            slot.pending &= !wake::SUBSCRIBED;
            let Some(subscriptions) = self.subscriptions.get_mut(var as usize) else { continue };
            if M::N::EXACT && self.store.level() == 0 {
                // Each unfolded call may leave one behind.
                subscriptions.retain(|subscription| self.states[subscription.propagator as usize] != State::Retired);
            }
            for subscription in subscriptions.iter() {
                let state = &mut self.states[subscription.propagator as usize];
                if (subscription.events & events != 0) & (*state == State::Idle) {
                    *state = State::Queued;
                    self.queues[subscription.cost as usize].push_back(subscription.propagator);
                }
            }
        }
    }

    #[inline]
    fn run(&mut self, id: u32) -> Change {
        let (entry, store) = (&mut self.entries[id as usize], &mut self.store);
        let events = store.history.events.len();
        if M::LEARNS
            && let Some((_, left @ 1..)) = entry.rest.as_mut().filter(|_| store.level() > 0)
        {
            *left -= 1;
            self.states[id as usize] = State::Idle;
            return Ok(());
        }
        self.propagations += 1;
        store.work += u64::from(entry.weight) * if M::N::EXACT { 4 } else { 1 };
        store.running = id;
        let outcome = if entry.guard == Lit::TRUE {
            entry.propagator.propagate(store)
        } else if store.is_false(entry.guard) {
            Ok(Status::Entailed)
        } else {
            store.guard = entry.guard;
            let outcome = match store.is_true(entry.guard) {
                true => entry.propagator.propagate(store),
                false => match entry.propagator.refute(store) {
                    // The conflict has made the guard false.
                    Err(Failure::Conflict) => Ok(Status::Entailed),
                    outcome => outcome,
                },
            };
            store.guard = Lit::TRUE;
            outcome
        };
        if M::LEARNS
            && let Some((length, left)) = &mut entry.rest
        {
            *length = match outcome {
                Err(_) => *length / 4,
                Ok(_) if store.history.events.len() > events => *length / 2,
                Ok(_) => (*length + 1).min(self.longest_rest),
            };
            *left = *length / 4;
        }
        if self.stalls.is_tracing {
            self.stalls.trace_run(id, &store.changed);
        }
        self.states[id as usize] = match outcome {
            Err(failure) => {
                (self.states[id as usize], self.culprit) = (State::Idle, entry.origin);
                return Err(failure);
            }
            Ok(Status::Entailed) => {
                self.retired.push((id, store.level() as u32));
                State::Retired
            }
            Ok(Status::Resting) if !entry.repeats_a_variable => {
                // While it still counts as queued, its own changes pass it by.
                self.wake_subscribers();
                State::Idle
            }
            Ok(_) => State::Idle,
        };
        Ok(())
    }

    /// Queues every propagator and built-in constraint, as if all variables had changed.
    pub(crate) fn queue_everything(&mut self) {
        for (id, state) in self.states.iter_mut().enumerate().filter(|(_, state)| **state == State::Idle) {
            *state = State::Queued;
            self.queues[self.entries[id].propagator.cost() as usize].push_back(id as u32);
        }
        self.queue_built_ins();
    }

    pub(super) fn queue_built_ins(&mut self) {
        for signed in self.precedences.sources_first(2 * self.store.var_count()) {
            let x = View::signed(signed);
            let differs = if !x.is_negated() && self.store.is_fixed(x) { wake::DIFFERS } else { 0 };
            self.store.notify(x.var(), wake::MOVED_MIN << (signed & 1) | differs, i64::MIN);
        }
        self.store.moved.iter_mut().for_each(|moved| moved.1 = i64::MIN);
    }

    /// Has the engine visit the clauses and precedences of a signed variable when its bound rises.
    pub(super) fn watch_rises(&mut self, signed: u32) {
        self.store.slots[signed as usize >> 1].watched |= wake::MOVED_MIN << (signed & 1);
    }
}
