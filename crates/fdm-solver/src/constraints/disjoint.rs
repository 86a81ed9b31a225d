//! Rectangles do not overlap: of the four ways for a pair to lie apart, one holds. When a single way is left, it is
//! enforced on the bounds. One propagator for each rectangle, O(n).
//!
//! A small constraint that holds outright gets a literal for each way instead, from flattening.

use std::rc::Rc;

use super::Poster;
use crate::engine::{Cost, Inequalities, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::flat::Task;

struct Rectangle {
    own: usize,
    all: Rc<[[Task; 2]]>,
}

/// `.0 <= .1`
type Way = (View, View);

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, rectangles: &[[Task; 2]]) {
    let all: Rc<[[Task; 2]]> = rectangles.into();
    (0..all.len()).for_each(|own| poster.add(Rectangle { own, all: Rc::clone(&all) }));
}

fn is_closed<M: Mode>(s: &Store<M>, (end, start): Way) -> bool {
    s.min(end) > s.max(start)
}

fn why_closed<M: Mode>(why: &mut Why<'_, M>, ways: &[Way]) {
    for &(end, start) in ways {
        why.max(start);
        why.at_least(end, why.high(start) + 1);
    }
}

impl Rectangle {
    /// The four ways for a pair, if at most one is open. That one comes first.
    fn forced<M: Mode>(&self, s: &Store<M>, other: usize) -> Option<[Way; 4]> {
        let ([x, y], [u, v]) = (self.all[self.own], self.all[other]);
        let mut ways = [(x.end, u.start), (u.end, x.start), (y.end, v.start), (v.end, y.start)];
        let mut open = (0..4).filter(|&way| !is_closed(s, ways[way]));
        let (first, None) = (open.next().unwrap_or(0), open.next()) else { return None };
        ways.swap(0, first);
        (other != self.own).then_some(ways)
    }
}

impl<M: Mode> Propagator<M> for Rectangle {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.all[self.own].iter().flat_map(|side| [side.end, -side.start]).for_each(|x| on(x, wake::MIN));
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        s.work += self.all.len() as u64 / 4;
        for other in 0..self.all.len() {
            let Some([(end, start), closed @ ..]) = self.forced(s, other) else { continue };
            for (low, high) in [(end, start), (-start, -end)] {
                s.raise(high, s.min(low), |why| {
                    why.min(low);
                    why_closed(why, &closed);
                })?;
            }
        }
        Ok(Status::Active)
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        match (0..self.all.len()).filter_map(|other| self.forced(s, other)).find(|ways| is_closed(s, ways[0])) {
            Some(ways) => Err(s.fail(|why| why_closed(why, &ways))),
            None => Ok(Status::Resting),
        }
    }

    fn relax(&self, s: &Store<M>, rows: &mut Inequalities) {
        for [(end, start), closed @ ..] in (0..self.all.len()).filter_map(|other| self.forced(s, other)) {
            rows.at_most(end, start, closed.map(|(end, start)| [end, -start]).as_flattened());
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    rectangles: Checking, |g| {
        let count = g.length(0..=3);
        let (xs, ys) = (g.many(count, 0..=2), g.many(count, 0..=1));
        let (widths, heights) = (g.many(count, 0..=2), g.many(count, 1..=2));
        g.global(crate::Global::Disjoint2 { xs, widths, ys, heights })
    };
}
