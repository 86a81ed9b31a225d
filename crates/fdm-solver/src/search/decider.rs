//! The decisions of a learning search: the most active variable, steered towards the best solution so far.

use super::Plan;
use super::activity::Activity;
use crate::engine::{Learning, Lit, Store, View};

/// What is remembered of one variable.
#[derive(Clone, Copy, Default)]
struct Memory {
    /// The value to aim at: mostly, its value in the last solution.
    best: Option<i64>,
    /// Its value when it was last fixed.
    last: Option<i64>,
    /// The `v` of the `[x >= v]` that last took part in a conflict.
    pivot: Option<i64>,
    is_descending: bool,
    is_cost: bool,
}

pub(super) struct Decider {
    activity: Activity,
    memories: Vec<Memory>,
}

impl Decider {
    pub(super) fn new(s: &Store<Learning>, plan: &Plan) -> Decider {
        let mut random = fastrand::Rng::with_seed(plan.seed);
        let mut scores = vec![0.0; s.var_count()];
        for (position, x) in plan.stages.iter().flat_map(|stage| &stage.items).enumerate() {
            let tie = if plan.seed == 0 { position as f64 * 1e-9 } else { random.f64() };
            scores[x.var()] = 1.0 / (s.size(*x) as f64 + tie);
        }
        let mut memories = vec![Memory::default(); s.var_count()];
        for &(cost, _) in &plan.costs {
            memories[cost.var()] = Memory { is_descending: cost.is_negated(), is_cost: true, ..Memory::default() };
            scores[cost.var()] = -1.0;
        }
        let mut activity = Activity::new();
        scores.into_iter().for_each(|score| activity.add(score * 1e-3));
        Decider { activity, memories }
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
        for &lit in involved {
            let memory = &mut self.memories[lit.var()];
            if !memory.is_cost {
                memory.pivot = Some(lit.is(!lit.view().is_negated()).value());
                self.activity.bump(lit.var());
            }
        }
        self.activity.decay(0.95);
    }

    pub(super) fn note_solution(&mut self, s: &Store<Learning>) {
        self.grow(s);
        for (var, memory) in self.memories.iter_mut().enumerate().filter(|(_, memory)| !memory.is_cost) {
            memory.best = Some(s.min(View::of(var)));
        }
    }

    pub(super) fn aim_at(&mut self, var: usize, value: i64) {
        self.memories[var].best = Some(value);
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
        let x = View::of(self.activity.best(|var| !s.is_fixed(View::of(var)))?);
        let (memory, min, max) = (self.memories[x.var()], s.min(x), s.max(x));
        if let Some((owner, value)) = s.flagged(x.var())
            && let Some(best) = self.memories[owner].best
        {
            return Some(x.at_least(1).is(best == value));
        }
        let has_flags = s.existing_flag(x, min).is_some() && s.existing_flag(x, max).is_some();
        let is_boolean = s.history.root[2 * x.var()] + s.history.root[2 * x.var() + 1] == -1;
        let remembered = memory.best.or(memory.last.filter(|_| (has_flags || is_boolean) && !memory.is_cost));
        let target = remembered.unwrap_or(if memory.is_descending { max } else { min }).clamp(min, max);
        if has_flags && let Some(flag) = s.existing_flag(x, if s.contains(x, &target) { target } else { min }) {
            return Some(flag);
        }
        let threshold = match memory.pivot {
            _ if max - min > WIDEST_STEPPED && memory.pivot.is_some() => min + (max - min + 1) / 2,
            Some(pivot) if min < pivot && pivot <= max => pivot,
            _ => target.max(min + 1),
        };
        Some(x.at_least(threshold).is(target >= threshold))
    }
}
