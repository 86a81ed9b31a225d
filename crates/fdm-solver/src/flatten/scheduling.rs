//! Tasks and rectangles. Besides the global propagator, pairs that cannot overlap get a literal for their order,
//! because that is what a learning search branches on and reasons about best.

use super::Flattener;
use crate::engine::{Lit, View};
use crate::flat::{Constraint, Linear, Task};
use crate::{Domain, Int, Relation};

/// With more tasks than this, there are too many pairs.
const MOST_PAIRED: usize = 120;

fn pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> + '_ {
    items
        .iter()
        .enumerate()
        .flat_map(|(position, &later)| items[..position].iter().map(move |&earlier| (earlier, later)))
}

fn precedes(first: Task, second: Task) -> Linear {
    Linear { terms: vec![(Int::ONE, first.end), (Int::ONE, -second.start)], relation: Relation::Le, bound: Int::ZERO }
}

impl Flattener {
    fn tasks(&mut self, starts: &[View], durations: &[View], guard: Lit) -> Vec<Task> {
        self.confine(durations, &Domain::from(0..), guard);
        let task = |(&start, &duration): (&View, &View)| Task {
            start,
            duration,
            end: self.sum(vec![(Int::ONE, start), (Int::ONE, duration)], Int::ZERO),
        };
        starts.iter().zip(durations).map(task).collect()
    }

    fn is_positive(&self, x: View) -> bool {
        self.decide(x.at_least(1)) == Lit::TRUE
    }

    /// One of the two tasks ends before the other starts.
    fn order(&mut self, a: Task, b: Task) {
        let first = match self.canonical(precedes(a, b)) {
            // If `a` takes time, coming second rules out coming first, so the literal needs no more definition.
            Ok((key, is_flipped)) if self.is_positive(a.duration) && !self.comparisons.contains_key(&key) => {
                let first = self.fresh_lit();
                self.comparisons.insert(key, first.is(!is_flipped));
                self.post_linear(precedes(a, b), first);
                first
            }
            _ => self.comparison(precedes(a, b)),
        };
        self.post_linear(precedes(b, a), !first);
    }

    pub(super) fn post_serialized(&mut self, starts: &[View], durations: &[View], guard: Lit) {
        let tasks = self.tasks(starts, durations, guard);
        let is_paired = self.decide(guard) == Lit::TRUE && tasks.len() <= MOST_PAIRED;
        pairs(&tasks).take_while(|_| is_paired).for_each(|(a, b)| self.order(a, b));
        if tasks.len() > 1 + usize::from(is_paired) {
            self.post(Constraint::Disjunctive { tasks: tasks.into(), is_paired }, guard);
        }
    }

    pub(super) fn post_cumulative(
        &mut self,
        starts: &[View],
        durations: &[View],
        demands: &[View],
        limit: View,
        guard: Lit,
    ) {
        self.confine(&[demands, &[limit]].concat(), &Domain::from(0..), guard);
        let mut tasks: Vec<(Task, View)> =
            self.tasks(starts, durations, guard).into_iter().zip(demands.iter().copied()).collect();
        tasks
            .retain(|(task, demand)| [task.duration, *demand].iter().all(|x| self.decide(x.at_least(1)) != Lit::FALSE));
        if self.decide(guard) == Lit::TRUE {
            // Tasks that each take more than half of the limit run one at a time.
            let is_large = |(task, demand): &&(Task, View)| {
                self.is_positive(task.duration) && self.domain(*demand).min() * 2.into() > self.domain(limit).max()
            };
            let large: Vec<Task> = tasks.iter().filter(is_large).map(|task| task.0).collect();
            if large.len() == tasks.len() {
                let (starts, durations): (Vec<_>, Vec<_>) =
                    large.iter().map(|task| (task.start, task.duration)).unzip();
                self.post_serialized(&starts, &durations, guard);
            }
        }
        if !tasks.is_empty() {
            self.post(Constraint::Cumulative(tasks.into(), limit), guard);
        }
    }

    pub(super) fn post_disjoint(&mut self, starts: [&[View]; 2], sizes: [&[View]; 2], guard: Lit) {
        let [across, down] = [0, 1].map(|axis| self.tasks(starts[axis], sizes[axis], guard));
        let rectangles: Vec<[Task; 2]> = across.into_iter().zip(down).map(<[Task; 2]>::from).collect();
        if self.decide(guard) != Lit::TRUE || rectangles.len() > MOST_PAIRED {
            return self.post(Constraint::Disjoint(rectangles.into()), guard);
        }
        for (a, b) in pairs(&rectangles) {
            let ways = [precedes(a[0], b[0]), precedes(b[0], a[0]), precedes(a[1], b[1]), precedes(b[1], a[1])];
            let lits = ways.map(|way| self.comparison(way));
            self.clause(lits);
            for axis in 0..2 {
                self.clause([!lits[2 * axis], !lits[2 * axis + 1], a[axis].duration.at_most(0)]);
            }
        }
    }
}
