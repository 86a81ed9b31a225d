//! The running tasks never demand more than the limit. Time-tabling, with the reasons of Schutt et al. (2011).
//! O(n log n), plus the steps of the profile that each task touches.
//!
//! A task surely runs from its latest start to its earliest end. These parts add up to a profile, and a task is moved
//! past each step of it that has no room for the task.

use super::Poster;
use super::task_tree::resort;
use crate::engine::{Change, Cost, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::flat::Task;
use crate::number::Num;

/// A task with its sure part and least demand at the start of a run.
struct Part<N> {
    task: Task,
    demand: View,
    from: N,
    to: N,
    height: N,
}

/// The profile has this height from `from` up to the next step.
struct Step<N> {
    from: N,
    height: N,
}

struct TimeTable<N> {
    /// The highest demands come first, which keeps reasons short.
    parts: Vec<Part<N>>,
    limit: View,
    /// Positions of parts, in the order of where they begin and of where they end.
    orders: [Vec<usize>; 2],
    profile: Vec<Step<N>>,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, tasks: &[(Task, View)], limit: View) {
    let mut parts: Vec<_> = tasks.iter().map(|&(task, demand)| Part::of(&poster.engine.store, task, demand)).collect();
    parts.sort_by(|a, b| b.height.cmp(&a.height));
    let orders = [(); 2].map(|()| (0..tasks.len()).collect());
    poster.add(TimeTable { parts, limit, orders, profile: Vec::new() });
}

impl<N: Num> Part<N> {
    #[inline]
    fn of<M: Mode<N = N>>(s: &Store<M>, task: Task, demand: View) -> Self {
        Part { task, demand, from: s.max(task.start), to: s.min(task.end), height: s.min(demand).max(N::zero()) }
    }

    #[inline]
    fn covers(&self, time: &N) -> bool {
        self.from <= *time && *time < self.to
    }
}

impl<N: Num> TimeTable<N> {
    /// Builds the profile, and returns its highest step, if it has any.
    fn survey<M: Mode<N = N>>(&mut self, s: &Store<M>) -> Option<usize> {
        let Self { parts, orders: [by_from, by_to], profile, .. } = self;
        parts.iter_mut().for_each(|part| *part = Part::of(s, part.task, part.demand));
        resort(by_from, |&at| parts[at].from.clone());
        resort(by_to, |&at| parts[at].to.clone());
        let is_sure = |part: &&Part<N>| part.from < part.to;
        let mut rising = by_from.iter().map(|&at| &parts[at]).filter(is_sure).peekable();
        let mut height = N::zero();
        profile.clear();
        let mut step = |from: &N, height: &N| {
            profile.pop_if(|last| last.from == *from);
            profile.push(Step { from: from.clone(), height: height.clone() });
        };
        for falling in by_to.iter().map(|&at| &parts[at]).filter(is_sure) {
            while let Some(part) = rising.next_if(|part| part.from < falling.to) {
                height = height + part.height.clone();
                step(&part.from, &height);
            }
            height = height - falling.height.clone();
            step(&falling.to, &height);
        }
        (0..profile.len()).max_by_key(|&at| &profile[at].height)
    }

    /// Tasks other than `skipped` demand at least `load` throughout `from..to`, which lies within one step.
    fn why_loaded<M: Mode>(&self, why: &mut Why<'_, M>, from: i64, to: i64, mut load: i64, skipped: usize) {
        for (_, part) in self.parts.iter().enumerate().filter(|(at, part)| *at != skipped && part.covers(&N::of(from)))
        {
            if load <= 0 {
                break;
            }
            load -= part.height.clamped();
            why.min(part.demand);
            why.at_most(part.task.start, from);
            why.at_least(part.task.end, to);
        }
    }

    fn why_peak<M: Mode>(&self, why: &mut Why<'_, M>, peak: usize, load: i64) {
        let middle = self.profile[peak].from.clamped().midpoint(self.profile[peak + 1].from.clamped() - 1);
        self.why_loaded(why, middle, middle + 1, load, usize::MAX);
    }

    /// Moves a task's start past the steps that have no room for it, and then its end.
    #[inline]
    fn fit<M: Mode<N = N>>(&self, s: &mut Store<M>, own: usize) -> Change {
        let (part, limit) = (&self.parts[own], s.max(self.limit));
        let (task, room) = (part.task, limit.clone() - part.height.clone());
        let blocks = |at: usize| self.profile[at].height > room && !part.covers(&self.profile[at].from);
        let why_blocked = |why: &mut Why<'_, M>, from: &N, to: &N| {
            why.at_most(self.limit, limit.clamped());
            why.min(part.demand);
            why.at_least(task.duration, 1);
            self.why_loaded(why, from.clamped(), to.clamped(), room.clamped() + 1, own);
        };
        let (length, steps) = (s.min(task.duration), self.profile.len() - 1);
        let end = |s: &Store<M>| s.min(task.end).max(s.min(task.start) + length.clone());
        let mut at = self.profile[1..].partition_point(|step| step.from <= s.min(task.start));
        while at < steps && self.profile[at].from < end(s) {
            let to = &self.profile[at + 1].from;
            if blocks(at) && *to > s.min(task.start) {
                let from = end(s).min(to.clone()).plus(-1);
                s.raise(task.start, to.clone(), |why| {
                    why_reaches(why, task, from.clamped() + 1);
                    why_blocked(why, &from, to);
                })?;
            }
            at += 1;
        }
        let start = |s: &Store<M>| s.max(task.start).min(s.max(task.end) - length.clone());
        let mut at = self.profile[..steps].partition_point(|step| step.from < s.max(task.end));
        while at > 0 && self.profile[at].from > start(s) {
            at -= 1;
            let from = &self.profile[at].from;
            if blocks(at) && *from < s.max(task.end) {
                let to = start(s).max(from.clone()).plus(1);
                s.lower(task.end, from.clone(), |why| {
                    why_reaches(why, task.mirrored(), 1 - to.clamped());
                    why_blocked(why, from, &to);
                })?;
            }
        }
        Ok(())
    }

    /// A task's demand is at most the room beside its sure part, and one that can never fit takes no time.
    fn cap<M: Mode<N = N>>(&self, s: &mut Store<M>, own: usize) -> Change {
        let (part, limit) = (&self.parts[own], self.limit);
        if s.min(part.demand) > s.max(limit) {
            s.lower(part.task.duration, N::zero(), |why| [part.demand, -limit].into_iter().for_each(|x| why.min(x)))?;
        } else if s.min(part.task.duration) > N::zero() {
            for (low, high) in [(part.demand, limit), (-limit, -part.demand)] {
                s.raise(high, s.min(low), |why| {
                    why.min(low);
                    why.at_least(part.task.duration, 1);
                })?;
            }
        }
        if s.is_fixed(part.demand) || part.from >= part.to {
            return Ok(());
        }
        let Some(step) = self.profile.iter().filter(|step| part.covers(&step.from)).max_by_key(|step| &step.height)
        else {
            return Ok(());
        };
        let others = step.height.clone() - part.height.clone();
        s.lower(part.demand, s.max(limit) - others.clone(), |why| {
            let time = step.from.clamped();
            why.max(limit);
            why.at_most(part.task.start, time);
            why.at_least(part.task.end, time + 1);
            self.why_loaded(why, time, time + 1, others.clamped(), own);
        })
    }
}

/// The task ends no earlier than `time`, by the bound of its end or else of its start.
fn why_reaches<M: Mode>(why: &mut Why<'_, M>, task: Task, time: i64) {
    if why.low(task.end) >= time {
        why.at_least(task.end, time);
    } else {
        why.min(task.duration);
        why.at_least(task.start, time - why.low(task.duration));
    }
}

impl<M: Mode> Propagator<M> for TimeTable<M::N> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        for part in &self.parts {
            part.task.views().into_iter().for_each(|x| on(x, wake::BOUNDS));
            on(part.demand, wake::MIN);
        }
        on(self.limit, wake::MAX);
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let peak = self.survey(s).filter(|&peak| self.profile[peak].height > M::N::zero());
        let height = peak.map_or(M::N::zero(), |peak| self.profile[peak].height.clone());
        s.raise(self.limit, height.clone(), |why| {
            let load = height.clamped().min(why.high(self.limit) + 1);
            peak.into_iter().for_each(|peak| self.why_peak(why, peak, load));
        })?;
        for (own, part) in self.parts.iter().enumerate() {
            if !s.is_fixed(part.demand) || s.min(part.demand) > s.min(self.limit) {
                self.cap(s, own)?;
            }
            let is_tight = peak.is_some() && height.clone() + part.height.clone() > s.max(self.limit);
            let is_placed = s.min(part.task.start) == part.from && s.max(part.task.end) == part.to;
            if is_tight && !is_placed && s.min(part.task.duration) > M::N::zero() {
                self.fit(s, own)?;
            }
        }
        Ok(Status::Active)
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        match self.survey(s).filter(|&peak| self.profile[peak].height > s.max(self.limit).max(M::N::zero())) {
            Some(peak) => Err(s.fail(|why| {
                why.max(self.limit);
                self.why_peak(why, peak, why.high(self.limit) + 1);
            })),
            None => Ok(Status::Resting),
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    fixed_sizes: Checking, |g| {
        let count = g.length(0..=4);
        let (starts, limit) = (g.many(count, 0..=5), g.within(2..=4));
        let [durations, demands] = [(); 2].map(|()| starts.iter().map(|_| g.model.constant(g.random.i32(0..=3))).collect());
        g.global(crate::Global::Cumulative { starts, durations, demands, limit })
    };
    open_sizes: Checking, |g| {
        let count = g.length(1..=3);
        let limit = g.within(-1..=3);
        let durations = g.many(count, 0..=2);
        let demands = g.many(count, 1..=2);
        let starts = if g.random.bool() { g.items(count..=count) } else { g.many(count, 0..=2) };
        g.global(crate::Global::Cumulative { starts, durations, demands, limit })
    };
}
