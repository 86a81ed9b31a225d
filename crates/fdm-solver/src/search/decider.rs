//! The decisions of a learning search: the most active variable, steered towards the best solution so far.

use super::Plan;
use super::activity::Activity;
use super::neighbourhoods::tasks_of;
use crate::engine::{Learning, Lit, Store, View};
use crate::flat::Flat;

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
    /// The starts of tasks. Before there is a solution, placing the earliest first makes a good schedule.
    openers: Vec<View>,
    items: Vec<View>,
    restarts: u64,
    guide: u64,
    decay: f64,
    polarity: i64,
    pivots: bool,
    owner: bool,
}

impl Decider {
    pub(super) fn new(s: &Store<Learning>, flat: &Flat, plan: &Plan, variant: usize) -> Decider {
        let seed = plan.seed.wrapping_add(variant as u64);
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
        const MOST_OPENERS: usize = 20_000;
        let tasks = flat.constraints.iter().flat_map(|posted| tasks_of(&posted.constraint));
        let mut openers: Vec<View> = tasks.map(|task| task.start).take(MOST_OPENERS).collect();
        openers.sort_unstable();
        openers.dedup();
        let items = plan.projected_items().filter(|x| !memories[x.var()].is_cost).collect();
        let knob = crate::knob;
        Decider {
            activity,
            memories,
            openers,
            items,
            restarts: 0,
            guide: knob("GUIDE", 0) as u64,
            decay: knob("DECAY", 950) as f64 / 1000.0,
            polarity: knob("POL", 0),
            pivots: knob("PIV", 1) == 1,
            owner: knob("OWNER", 0) == 1,
        }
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
                if self.owner
                    && let Some((owner, _)) = s.flagged(lit.var())
                {
                    self.activity.bump(owner);
                }
            }
        }
        self.activity.decay(self.decay);
    }

    pub(super) fn note_restart(&mut self) {
        self.restarts += 1;
        if self.restarts > 2 {
            self.openers.clear();
        }
    }

    pub(super) fn aim_at(&mut self, var: usize, value: i64) {
        let memory = &mut self.memories[var];
        memory.best = (!memory.is_cost).then_some(value);
        self.openers.clear();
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
        let open = self.openers.iter().copied().filter(|&x| !s.is_fixed(x));
        if let Some(x) = open.min_by_key(|&x| (s.min(x), s.max(x))) {
            return Some(x.at_most(s.min(x)));
        }
        let is_guided = self.guide > 0 && self.restarts % self.guide == 0;
        let open = self.items.iter().map(|x| View::of(x.var())).take_while(|_| is_guided).filter(|&x| !s.is_fixed(x));
        let guided = open
            .map(|x| (self.activity.score(x.var()).max(1e-9) / (s.size(x) - 1) as f64, x))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| best.1);
        let x = guided.or_else(|| self.activity.best(|var| !s.is_fixed(View::of(var))).map(View::of))?;
        if self.polarity > 0 && s.flagged(x.var()).is_some_and(|(owner, _)| self.memories[owner].best.is_none()) {
            return Some(x.at_least(1).is(self.polarity == 1));
        }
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
            Some(pivot) if self.pivots && min < pivot && pivot <= max => pivot,
            _ => target.max(min + 1),
        };
        Some(x.at_least(threshold).is(target >= threshold))
    }
}
