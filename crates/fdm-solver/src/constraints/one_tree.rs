//! A lower bound on the length of a tour whose distances are nearly symmetric (Held and Karp, 1971), and the removal of
//! arcs that would lift it past the budget (Benchimol et al., 2012). O(n^2) for each step of the ascent.
//!
//! A tour is a spanning tree on all nodes but the first, plus two edges at the first. Adding a *penalty* for each end
//! of an edge changes every tour's length alike, so penalties are tuned until the least such tree looks like a tour.

use std::sync::Arc;

use super::Poster;
use crate::engine::{Cost, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::flat::Costs;
use crate::number::Num;

/// Lengths are in this fraction of a unit, so that penalties can be fine.
const SCALE: i64 = 256;
const ABSENT: i64 = 1 << 61;
/// Added to the length of an edge that is fixed, so that the tree takes it.
const FIXED: i64 = -(1 << 60);

struct OneTree {
    next: Vec<View>,
    weights: Arc<[Vec<i64>]>,
    budget: View,
    penalties: Vec<i64>,
    /// Row by row, the length of the shorter arc that is left between two nodes.
    edges: Vec<i64>,
    /// The tree's edges in the order of growth, as the new node, its parent and the length; last, the two at node 0.
    tree: Vec<(usize, usize, i64)>,
    /// Row by row, the longest edge that an edge between two nodes could replace.
    replaceable: Vec<i64>,
    frontier: Vec<(usize, usize, i64)>,
    is_tuned: bool,
}

pub(super) fn suits(Costs { weights, .. }: &Costs) -> bool {
    let pairs = (0..weights.len()).flat_map(|a| (0..a).map(move |b| (weights[a][b], weights[b][a])));
    let (difference, size) =
        pairs.fold((0, 0), |sums, (there, back)| (sums.0 + (there - back).abs(), sums.1 + there.abs()));
    8 * difference <= size
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, Costs { xs, weights, budget, .. }: &Costs) {
    let (penalties, square) = (vec![0; xs.len()], vec![0; xs.len() * xs.len()]);
    let next = xs.clone();
    let weights = Arc::clone(weights);
    let budget = *budget;
    let [tree, frontier] = Default::default();
    poster.add(OneTree {
        next,
        weights,
        budget,
        penalties,
        edges: square.clone(),
        tree,
        replaceable: square,
        frontier,
        is_tuned: false,
    });
}

impl OneTree {
    fn survey<M: Mode>(&mut self, s: &Store<M>) {
        let count = self.next.len();
        self.edges.fill(ABSENT);
        for (from, &x) in self.next.iter().enumerate() {
            for to in s.positions(x).filter(|&to| to < count && to != from) {
                let length = SCALE * self.weights[from][to] + if s.is_fixed(x) { FIXED } else { 0 };
                let shorter = self.edges[from * count + to].min(length);
                (self.edges[from * count + to], self.edges[to * count + from]) = (shorter, shorter);
            }
        }
    }

    fn penalised(&self, from: usize, to: usize) -> i64 {
        SCALE * self.weights[from][to] + self.penalties[from] + self.penalties[to]
    }

    /// Grows the least tree by Prim's algorithm, and returns its bound; `None` if the graph falls apart.
    fn grow(&mut self) -> Option<i64> {
        let Self { edges, penalties, tree, frontier, .. } = self;
        let count = penalties.len();
        tree.clear();
        frontier.clear();
        frontier.extend((2..count).map(|node| (node, 1, i64::MAX)));
        let mut newest = 1;
        while !frontier.is_empty() {
            let row = &edges[newest * count..][..count];
            let mut nearest = (0, i64::MAX);
            for (position, (node, parent, least)) in frontier.iter_mut().enumerate() {
                let length = row[*node] + penalties[newest] + penalties[*node];
                (*parent, *least) = if length < *least { (newest, length) } else { (*parent, *least) };
                nearest = if *least < nearest.1 { (position, *least) } else { nearest };
            }
            tree.push(frontier.swap_remove(nearest.0));
            newest = tree[tree.len() - 1].0;
        }
        frontier.extend((1..count).map(|node| (0, node, edges[node] + penalties[0] + penalties[node])));
        frontier.select_nth_unstable_by_key(1, |edge| (edge.2, edge.1));
        tree.extend(&frontier[..2]);
        let length = |&(_, _, length): &(usize, usize, i64)| {
            (length < ABSENT / 2).then_some(if length < FIXED / 2 { length - FIXED } else { length })
        };
        Some(tree.iter().map(length).sum::<Option<i64>>()? - 2 * penalties.iter().sum::<i64>())
    }

    /// Raises the bound by subgradient steps, until it passes `limit`, and leaves the tree that gives it.
    fn ascend(&mut self, steps: usize, limit: i64) -> Option<i64> {
        let mut bound = self.grow()?;
        let mut best = (bound, self.penalties.clone());
        let mut stride = 1.0;
        let mut excess = vec![0i64; self.next.len()];
        for step in 0..steps {
            excess.fill(-2);
            self.tree.iter().flat_map(|edge| [edge.0, edge.1]).for_each(|node| excess[node] += 1);
            let norm: i64 = excess.iter().map(|excess| excess * excess).sum();
            if norm == 0 || bound > limit {
                return Some(bound);
            }
            let hope = (limit - bound).min(bound.abs() / 16) + SCALE;
            let length = stride * hope as f64 / norm as f64;
            let reach = 4 * (bound.abs() + SCALE).min(1 << 46);
            self.penalties.iter_mut().zip(&excess).for_each(|(penalty, &excess)| {
                *penalty = (*penalty + (length * excess as f64) as i64).clamp(-reach, reach)
            });
            bound = self.grow()?;
            if bound > best.0 {
                best.0 = bound;
                best.1.copy_from_slice(&self.penalties);
            } else if step % (1 + steps / 16) == 0 {
                stride *= 0.7;
            }
        }
        if bound < best.0 {
            self.penalties = best.1;
            return self.grow();
        }
        Some(bound)
    }

    fn find_replaceable(&mut self) {
        let (count, (spanning, ends)) = (self.next.len(), self.tree.split_at(self.tree.len() - 2));
        let mut set = |a: usize, b: usize, through: Option<usize>, length: i64| {
            let longest = through
                .filter(|&parent| parent != b)
                .map_or(length, |parent| length.max(self.replaceable[parent * count + b]));
            (self.replaceable[a * count + b], self.replaceable[b * count + a]) = (longest, longest);
        };
        for (position, &(node, parent, length)) in spanning.iter().enumerate() {
            spanning[..position]
                .iter()
                .map(|edge| edge.0)
                .chain([1])
                .for_each(|older| set(node, older, Some(parent), length));
        }
        (1..count).for_each(|node| set(0, node, None, ends[0].2.max(ends[1].2)));
        ends.iter().for_each(|&(_, node, length)| set(0, node, None, length));
    }

    /// The fixed arcs, and the missing ones that would have made the tree shorter.
    fn why_least<M: Mode>(&self, why: &mut Why<'_, M>) {
        let count = self.next.len();
        why.max(self.budget);
        for (from, &x) in self.next.iter().enumerate() {
            if why.low(x) == why.high(x) {
                why.equal(x);
                continue;
            }
            for to in
                (0..count).filter(|&to| to != from && self.penalised(from, to) < self.replaceable[from * count + to])
            {
                if !why.had(x, to as i64) {
                    why.not(x, to as i64);
                }
            }
        }
    }
}

impl<M: Mode> Propagator<M> for OneTree {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.next.iter().for_each(|&x| on(x, wake::DOMAIN));
        on(self.budget, wake::MAX);
    }

    fn cost(&self) -> Cost {
        Cost::High
    }

    fn is_redundant(&self) -> bool {
        true
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let (count, is_root) = (self.next.len(), s.level() == 0);
        let steps = if !std::mem::replace(&mut self.is_tuned, true) {
            300
        } else if is_root {
            32
        } else {
            8
        };
        let limit = SCALE * s.max(self.budget).clamped().clamp(-(1 << 50), 1 << 50);
        self.survey(s);
        s.work += (steps * count * count / 64) as u64;
        let Some(bound) = self.ascend(steps, limit) else { return Ok(Status::Resting) };
        self.find_replaceable();
        if bound > limit {
            return Err(s.fail(|why| self.why_least(why)));
        } else if is_root {
            s.raise(self.budget, M::N::of(-(-bound).div_euclid(SCALE)), |_| ())?;
        }
        let mut reason = None;
        for (from, &x) in self.next.iter().enumerate() {
            let is_dear = |&to: &usize| {
                let replaced = self.replaceable[from * count + to];
                to != from && replaced > FIXED / 2 && bound + self.penalised(from, to) - replaced > limit
            };
            for to in (0..count).filter(is_dear) {
                if s.has(x, to) {
                    let reason = *reason.get_or_insert_with(|| s.reason(|why| self.why_least(why)));
                    s.remove(x, &M::N::of(to as i64), |why| why.reuse(reason))?;
                }
            }
        }
        Ok(Status::Resting)
    }
}

#[cfg(test)]
super::harness::enrol! {
    tour: Heuristic, |g| {
        let count = g.length(4..=5);
        let places: Vec<(i64, i64)> = (0..count).map(|_| (g.random.i64(0..40), g.random.i64(0..40))).collect();
        let next: Vec<_> = (0..count).map(|_| g.model.int_var(1..=count)).collect();
        let leg = |(&x, from): (&crate::IntExpr, &(i64, i64))| {
            let mut distance = |to: &(i64, i64)| (from.0 - to.0).abs() + (from.1 - to.1).abs() + g.random.i64(0..3);
            let row: Vec<_> = places.iter().map(|to| g.model.constant(distance(to))).collect();
            g.model.element(x, row)
        };
        let legs: Vec<_> = next.iter().zip(&places).map(leg).collect();
        let (length, limit) = (g.model.sum(legs), g.random.i64(70..160));
        let parts = [g.model.compare(length, crate::Relation::Le, limit), g.global(crate::Global::Circuit(next))];
        g.model.all(parts)
    };
}
