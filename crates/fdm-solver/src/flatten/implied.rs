//! Bounds that chains of precedences imply for differences: with `x < y < z`, `z - x` is at least 2.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Flattener;
use crate::engine::{Lit, View};
use crate::flat::Constraint;
use crate::{Domain, Relation};

const MOST_STEPS: usize = 200_000;

/// For each signed variable, those that are at least it plus a gap.
type Graph = FxHashMap<u32, Vec<(u32, i64)>>;

/// Lengths of paths from `source`: the longest, unless the steps run out.
fn distances(graph: &Graph, source: u32, steps: &mut usize) -> FxHashMap<u32, i64> {
    let mut lengths = FxHashMap::from_iter([(source, 0)]);
    let mut queue = VecDeque::from([source]);
    while let Some(from) = queue.pop_front().filter(|_| *steps < MOST_STEPS) {
        for &(to, gap) in graph.get(&from).into_iter().flatten() {
            let length = lengths[&from] + gap;
            *steps += 1;
            if lengths.get(&to).is_none_or(|&known| known < length) {
                lengths.insert(to, length);
                queue.push_back(to);
            }
        }
    }
    lengths
}

impl Flattener {
    pub(super) fn bound_differences(&mut self) {
        let mut graph = Graph::default();
        let mut triples = Vec::new();
        for posted in self.flat.constraints.iter().filter(|posted| posted.guard == Lit::TRUE) {
            match &posted.constraint {
                Constraint::AtMost(x, y) => {
                    for (from, to) in [(*x, *y), (-*y, -*x)] {
                        graph.entry(from.signed).or_default().push((to.signed, x.offset() - y.offset()));
                    }
                }
                Constraint::Linear(linear) if linear.relation == Relation::Eq => {
                    if let [(a, x), (b, y), (c, z)] = &linear.terms[..]
                        && [a, b, c].iter().all(|&coefficient| *coefficient == 1)
                    {
                        triples.push(([*x, *y, *z], linear.bound.clone()));
                    }
                }
                _ => {}
            }
        }
        let mut known = FxHashMap::default();
        let mut steps = 0;
        for ([a, b, c], total) in triples {
            let rotations = [([a, b, c], total.clone()), ([b, c, a], total.clone()), ([c, a, b], total)];
            for ([x, y, z], total) in
                rotations.into_iter().flat_map(|(xs, total)| [(xs.map(|x: View| -x), -&total), (xs, total)])
            {
                // `y >= -x + gap`, so `z == total - x - y` is at most `total - gap`.
                let source = (-x).signed;
                if graph.contains_key(&source)
                    && let Some(&gap) =
                        known.entry(source).or_insert_with(|| distances(&graph, source, &mut steps)).get(&y.signed)
                {
                    self.restrict(z, &Domain::from(..=total - gap));
                }
            }
        }
    }
}
