//! Of each two tasks, one ends no later than the other starts. Overload checking, detectable precedences and edge
//! finding, in O(n log n) (Vilím, 2004), with the reasons of Siala et al. (2015).
//!
//! One propagator raises starts. A second one, on the mirrored tasks, lowers ends.

use super::Poster;
use super::task_tree::{TaskTree, resort};
use crate::engine::{Change, Cost, Inequalities, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::flat::Task;
use crate::number::Num;

/// A task with its bounds at the start of a run.
struct Window<N> {
    task: Task,
    release: N,
    latest_start: N,
    earliest_end: N,
    deadline: N,
    length: N,
}

struct Disjunctive<N> {
    /// In the order of release, so that a position is a leaf of the tree.
    windows: Vec<Window<N>>,
    tree: TaskTree<N>,
    is_in_tree: Vec<bool>,
    orders: [Vec<usize>; 2],
    is_paired: bool,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, tasks: &[Task], is_paired: bool) {
    for side in [|task| task, Task::mirrored] {
        let windows = tasks.iter().map(|&task| Window::of(&poster.engine.store, side(task))).collect();
        let (tree, orders) = (TaskTree::new(tasks.len()), [(); 2].map(|()| (0..tasks.len()).collect()));
        poster.add(Disjunctive { windows, tree, is_in_tree: vec![false; tasks.len()], orders, is_paired });
    }
}

impl<N: Num> Window<N> {
    #[inline]
    fn of<M: Mode<N = N>>(s: &Store<M>, task: Task) -> Self {
        let release = s.min(task.start);
        let latest_start = s.max(task.start);
        let length = s.min(task.duration).max(N::zero());
        Window { task, release, latest_start, earliest_end: s.min(task.end), deadline: s.max(task.end), length }
    }

    /// It takes its time, and starts no earlier than this.
    fn why_from<M: Mode>(&self, why: &mut Why<'_, M>, start: &N) {
        why.min(self.task.duration);
        why.at_least(self.task.start, start.clamped());
    }
}

impl<N: Num> Disjunctive<N> {
    fn survey<M: Mode<N = N>>(&mut self, s: &Store<M>) {
        self.windows.iter_mut().for_each(|window| *window = Window::of(s, window.task));
        resort(&mut self.windows, |window| window.release.clone());
    }

    fn clear(&mut self) {
        self.tree.clear();
        self.is_in_tree.fill(false);
    }

    fn insert(&mut self, leaf: usize) {
        self.tree.insert(leaf, self.windows[leaf].release.clone(), self.windows[leaf].length.clone());
        self.is_in_tree[leaf] = true;
    }

    fn in_tree_from(&self, leaf: usize) -> impl Iterator<Item = (usize, &Window<N>)> + Clone {
        self.windows.iter().enumerate().skip(leaf).filter(|entry| self.is_in_tree[entry.0])
    }

    /// A task that cannot end before another starts comes after it, and so after all such tasks together.
    fn detect_precedences<M: Mode<N = N>>(&mut self, s: &mut Store<M>) -> Change {
        resort(&mut self.orders[0], |&leaf| self.windows[leaf].earliest_end.clone());
        resort(&mut self.orders[1], |&leaf| self.windows[leaf].latest_start.clone());
        self.clear();
        let mut inserted = 0;
        for position in 0..self.windows.len() {
            let own = self.orders[0][position];
            while let Some(&leaf) = self.orders[1].get(inserted)
                && self.windows[leaf].latest_start < self.windows[own].earliest_end
            {
                self.insert(leaf);
                inserted += 1;
            }
            if *self.tree.completion() <= self.windows[own].release {
                continue;
            }
            let was_in_tree = std::mem::take(&mut self.is_in_tree[own]);
            self.tree.remove(own);
            s.raise(self.windows[own].task.start, self.tree.completion().clone(), |why| {
                let first = self.tree.critical_leaf();
                let earlier = self.in_tree_from(first).map(|entry| entry.1);
                let latest = earlier.clone().map(|window| window.latest_start.clamped()).max().unwrap_or_default();
                why.at_least(self.windows[own].task.end, latest + 1);
                for window in earlier {
                    window.why_from(why, &self.windows[first].release);
                    why.at_most(window.task.start, latest);
                }
            })?;
            if was_in_tree {
                self.insert(own);
            }
        }
        Ok(())
    }

    /// Fails if the tasks with a deadline up to some time cannot all end by then. Leaves every task in the tree.
    fn check_overload<M: Mode<N = N>>(&mut self, s: &mut Store<M>) -> Change {
        resort(&mut self.orders[0], |&leaf| self.windows[leaf].deadline.clone());
        self.clear();
        for position in 0..self.windows.len() {
            let leaf = self.orders[0][position];
            self.insert(leaf);
            if *self.tree.completion() > self.windows[leaf].deadline {
                return Err(s.fail(|why| {
                    let first = self.tree.critical_leaf();
                    for (_, window) in self.in_tree_from(first) {
                        window.why_from(why, &self.windows[first].release);
                        why.at_most(window.task.end, self.tree.completion().clamped() - 1);
                    }
                }));
            }
        }
        Ok(())
    }

    /// A task that cannot be done with a set of others by their deadline comes after all of them.
    fn find_edges<M: Mode<N = N>>(&mut self, s: &mut Store<M>) -> Change {
        self.check_overload(s)?;
        for position in (1..self.windows.len()).rev() {
            let (dropped, last) = (self.orders[0][position], self.orders[0][position - 1]);
            self.tree.make_optional(dropped);
            self.is_in_tree[dropped] = false;
            while *self.tree.completion_with_optional() > self.windows[last].deadline {
                let (crowded, own) = self.tree.critical_with_optional();
                s.raise(self.windows[own].task.start, self.tree.completion().clone(), |why| {
                    let first = self.tree.critical_leaf();
                    let deadline = self.tree.completion_with_optional().clamped() - 1;
                    self.windows[own].why_from(why, &self.windows[crowded].release);
                    for (leaf, window) in self.in_tree_from(first.min(crowded)) {
                        let from = if leaf >= first.max(crowded) { first.max(crowded) } else { first.min(crowded) };
                        window.why_from(why, &self.windows[from].release);
                        why.at_most(window.task.end, deadline);
                    }
                })?;
                self.tree.remove(own);
            }
        }
        Ok(())
    }
}

impl<M: Mode> Propagator<M> for Disjunctive<M::N> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.windows.iter().flat_map(|window| window.task.views()).for_each(|x| on(x, wake::BOUNDS));
    }

    fn cost(&self) -> Cost {
        Cost::High
    }

    fn is_redundant(&self) -> bool {
        self.is_paired
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        self.survey(s);
        self.find_edges(s)?;
        self.detect_precedences(s)?;
        Ok(Status::Active)
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        self.survey(s);
        self.check_overload(s).map(|()| Status::Resting)
    }

    fn relax(&self, s: &Store<M>, rows: &mut Inequalities) {
        const MOST_PAIRED: usize = 200;
        let tasks = || self.windows.iter().take(MOST_PAIRED).map(|window| window.task).enumerate();
        for ((_, a), (_, b)) in tasks().flat_map(|a| tasks().filter(move |b| b.0 != a.0).map(move |b| (a, b))) {
            if s.min(b.end) > s.max(a.start) {
                rows.at_most(a.end, b.start, &[b.end, -a.start]);
            }
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    fixed_durations: Checking, |g| {
        let count = g.length(0..=4);
        let (starts, lengths) = (g.many(count, 0..=7), [(); 4].map(|()| g.length(0..=3)));
        let durations = lengths[..count].iter().map(|&length| g.model.constant(length)).collect();
        g.global(crate::Global::Serialized { starts, durations })
    };
    open_durations: Checking, |g| {
        let count = g.length(2..=3);
        let (durations, starts) = (g.many(count, -1..=2), g.items(count..=count));
        g.global(crate::Global::Serialized { starts, durations })
    };
}
