//! The tasks that lie within a span of time need no more energy (duration times demand) than the limit gives over
//! that span. O(n log n) (Wolf and Schrader, 2005).

use super::Poster;
use super::task_tree::{TaskTree, resort};
use crate::engine::{Cost, Mode, Outcome, Propagator, Status, Store, View, wake};
use crate::flat::Task;
use crate::number::Num;

struct Overload<N> {
    /// In the order of earliest start, so that a position is a leaf of the tree.
    tasks: Vec<(Task, View)>,
    limit: View,
    by_deadline: Vec<usize>,
    tree: TaskTree<N>,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, tasks: &[(Task, View)], limit: View) {
    let (by_deadline, tree) = ((0..tasks.len()).collect(), TaskTree::<M::N>::new(tasks.len()));
    poster.add(Overload { tasks: tasks.to_vec(), limit, by_deadline, tree });
}

impl<M: Mode> Propagator<M> for Overload<M::N> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        let rising = self.tasks.iter().flat_map(|&(task, demand)| [task.start, -task.end, task.duration, demand]);
        rising.chain([-self.limit]).for_each(|x| on(x, wake::MIN));
    }

    fn cost(&self) -> Cost {
        Cost::High
    }

    fn is_redundant(&self) -> bool {
        true
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let limit = s.max(self.limit);
        if !limit.is_finite() || limit <= M::N::zero() {
            return Ok(Status::Resting);
        }
        resort(&mut self.tasks, |(task, _)| s.min(task.start));
        resort(&mut self.by_deadline, |&leaf| s.max(self.tasks[leaf].0.end));
        self.tree.clear();
        let is_counted = |&(task, demand): &(Task, View)| s.min(task.duration).min(s.min(demand)) > M::N::zero();
        let overloaded = self.by_deadline.iter().position(|&leaf| {
            let (task, demand) = self.tasks[leaf];
            if is_counted(&(task, demand)) {
                self.tree.insert(leaf, limit.clone() * s.min(task.start), s.min(task.duration) * s.min(demand));
            }
            *self.tree.completion() > limit.clone() * s.max(task.end)
        });
        let Some(last) = overloaded else { return Ok(Status::Resting) };
        let first = self.tree.critical_leaf();
        let crowd = self.by_deadline[..=last].iter().filter(|&&leaf| leaf >= first).map(|&leaf| self.tasks[leaf]);
        let crowd: Vec<(Task, View)> = crowd.filter(is_counted).collect();
        Err(s.fail(|why| {
            let release = why.low(self.tasks[first].0.start);
            let deadline = (self.tree.completion().clamped() - 1).div_euclid(limit.clamped());
            why.max(self.limit);
            for (task, demand) in crowd {
                [task.duration, demand].into_iter().for_each(|x| why.min(x));
                why.at_least(task.start, release);
                why.at_most(task.end, deadline);
            }
        }))
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        self.propagate(s)
    }
}
