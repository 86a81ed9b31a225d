//! The decisions of a learning search: the most active variable, steered towards the best solution so far
//! (Demirović et al., 2018), or without one towards the fullest assignment that had no conflict (Biere and Fleury, 2020).
//! It starts towards the optimum of the linear program, if there is one.

use super::Plan;
use super::activity::Activity;
use super::neighbourhoods::tasks_of;
use crate::engine::{Learning, Lit, Store, View};
use crate::flat::{Constraint, Flat};

/// What is remembered of one variable.
#[derive(Clone, Copy, Default)]
struct Memory {
    /// The value to aim at: mostly, its value in the last solution.
    best: Option<i64>,
    /// Its value in the fullest assignment, and when it was last fixed.
    fullest: Option<i64>,
    last: Option<i64>,
    /// The `v` of the `[x >= v]` that last took part in a conflict.
    pivot: Option<i64>,
    is_descending: bool,
    is_cost: bool,
}

pub(super) struct ActivityBrancher {
    activity: Activity,
    memories: Vec<Memory>,
    /// The starts of tasks. Before there is a solution, placing the earliest first makes a good schedule.
    task_starts: Vec<View>,
    /// Whether the values to aim at are still those of a linear program, and no solution's.
    is_hinted: bool,
    /// The number of events in the fullest assignment.
    record: usize,
    restarts: u64,
}

impl ActivityBrancher {
    pub(super) fn new(s: &Store<Learning>, flat: &Flat, plan: &Plan, seed: u64) -> ActivityBrancher {
        const MOST_TASK_STARTS: usize = 20_000;
        let mut random = fastrand::Rng::with_seed(seed);
        let mut scores = vec![0.0; s.var_count()];
        for (position, x) in plan.stages.iter().flat_map(|stage| &stage.items).enumerate() {
            let tie = if seed == 0 { position as f64 * 1e-9 } else { random.f64() };
            scores[x.var()] = 1.0 / (s.size(*x) as f64 + tie);
        }
        let mut memories = vec![Memory::default(); s.var_count()];
        for &(cost, _) in &plan.costs {
            memories[cost.var()] = Memory { is_descending: cost.is_negated(), is_cost: true, ..Memory::default() };
            scores[cost.var()] = -1.0;
        }
        let mut activity = Activity::new();
        scores.into_iter().for_each(|score| activity.add(score * 1e-3));
        let tasks = flat.constraints.iter().flat_map(|posted| tasks_of(&posted.constraint));
        let mut task_starts: Vec<View> = tasks.map(|task| task.start).take(MOST_TASK_STARTS).collect();
        task_starts.sort_unstable();
        task_starts.dedup();
        let relaxation = flat.constraints.iter().find_map(|posted| match &posted.constraint {
            Constraint::LinearRelaxation(relaxation) if task_starts.is_empty() => Some(relaxation),
            _ => None,
        });
        for (var, value) in relaxation.iter().flat_map(|relaxation| relaxation.hints()) {
            memories[var].best = (!memories[var].is_cost).then_some(value);
        }
        ActivityBrancher { activity, memories, task_starts, is_hinted: relaxation.is_some(), record: 0, restarts: 0 }
    }

    /// Takes in the flags that have been made since.
    #[inline]
    fn grow(&mut self, s: &Store<Learning>) {
        while self.memories.len() < s.var_count() {
            self.memories.push(Memory::default());
            self.activity.add(0.0);
        }
    }

    pub(super) fn note_conflict(&mut self, s: &Store<Learning>, involved: &[Lit]) {
        self.grow(s);
        let sound = s.events_up_to(s.level() - 1);
        if sound > self.record {
            self.record = sound;
            for x in s.history.events[..sound].iter().map(|event| View::of(View::signed(event.signed).var())) {
                self.memories[x.var()].fullest = s.value(x);
            }
        }
        for &lit in involved {
            let memory = &mut self.memories[lit.var()];
            if !memory.is_cost {
                memory.pivot = Some(lit.is(!lit.view().is_negated()).value());
                self.activity.bump(lit.var());
            }
        }
        self.activity.decay(0.95);
    }

    pub(super) fn note_restart(&mut self) {
        const RESTARTS_PER_RECORD: u64 = 16;
        self.restarts += 1;
        if self.restarts.is_multiple_of(RESTARTS_PER_RECORD) {
            self.record = 0;
            if std::mem::take(&mut self.is_hinted) {
                self.memories.iter_mut().for_each(|memory| memory.best = None);
            }
        }
        if self.restarts > 2 {
            self.task_starts.clear();
        }
    }

    pub(super) fn guide_towards(&mut self, var: usize, value: i64) {
        let memory = &mut self.memories[var];
        memory.best = (!memory.is_cost).then_some(value);
        self.task_starts.clear();
        self.is_hinted = false;
    }

    /// Call this before the levels above this one are undone.
    pub(super) fn note_backtrack(&mut self, s: &Store<Learning>, level: usize) {
        self.grow(s);
        for event in &s.history.events[s.events_up_to(level)..] {
            let x = View::of(View::signed(event.signed).var());
            if s.is_fixed(x) {
                self.memories[x.var()].last = Some(s.min(x));
                self.activity.insert(x.var());
            }
        }
    }

    /// An open literal; `None` if every variable is fixed.
    pub(super) fn decide(&mut self, s: &Store<Learning>) -> Option<Lit> {
        /// A domain that is wider than this is halved, because conflicts might walk through it a value at a time.
        const WIDEST_STEPPED: i64 = 1 << 14;
        self.grow(s);
        let open = self.task_starts.iter().copied().filter(|&x| !s.is_fixed(x));
        if let Some(x) = open.min_by_key(|&x| (s.min(x), s.max(x))) {
            return Some(x.at_most(s.min(x)));
        }
        let x = View::of(self.activity.best(|var| !s.is_fixed(View::of(var)))?);
        if let Some((owner, value)) = s.flagged(x.var())
            && let Some(best) = self.memories[owner].best
        {
            return Some(x.at_least(1).is(best == value));
        }
        let memory = self.memories[x.var()];
        let min = s.min(x);
        let max = s.max(x);
        // An old value suits a choice among few. A time or an amount does better from its low end.
        let is_choice = s.has_all_flags(x) || s.history.root[2 * x.var()] + s.history.root[2 * x.var() + 1] == -1;
        let remembered = memory.best.or(memory.fullest.or(memory.last).filter(|_| is_choice && !memory.is_cost));
        let end = if memory.is_descending { max } else { min };
        let target = remembered.unwrap_or(end).clamp(min, max);
        if s.has_all_flags(x) {
            return s.existing_flag(x, if s.contains(x, &target) { target } else { end });
        }
        let threshold = match memory.pivot {
            Some(_) if max - min > WIDEST_STEPPED => min + (max - min + 1) / 2,
            Some(pivot) if min < pivot && pivot <= max => pivot,
            _ => target.max(min + 1),
        };
        Some(x.at_least(threshold).is(target >= threshold))
    }
}
