//! The true nodes of a graph are joined, or there are none. Domain consistent, O(nodes + edges).
//!
//! A depth-first search from a true node, through nodes that are not false, shows which cannot be reached, and which
//! are the only way to another true node (Hopcroft and Tarjan, 1973). A reason names the false nodes around a region.

use super::Poster;
use crate::engine::{Cost, Lit, Mode, Outcome, Propagator, Status, Store, View, Why, wake};

const UNSEEN: usize = usize::MAX;

#[derive(Default)]
struct Connected {
    nodes: Vec<Lit>,
    neighbours: Vec<Vec<usize>>,
    /// The nodes in the order of the search, and each node's place in that.
    reached: Vec<usize>,
    places: Vec<usize>,
    path: Vec<Visit>,
    cuts: Vec<Cut>,
}

struct Visit {
    node: usize,
    next_neighbour: usize,
    /// The earliest place that the subtree has an edge to, and a true node in it.
    low: usize,
    witness: Option<usize>,
}

/// An open node through which alone the root is joined to a stretch of `reached` that holds a true node.
struct Cut {
    node: usize,
    beyond: std::ops::Range<usize>,
    witness: usize,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, nodes: &[View], edges: &[(usize, usize)]) {
    let mut neighbours = vec![Vec::new(); nodes.len()];
    for &(a, b) in edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    poster.add(Connected {
        nodes: nodes.iter().map(|node| node.at_least(1)).collect(),
        neighbours,
        ..Connected::default()
    });
}

impl Connected {
    /// Returns the true node from which it searched, if there is one.
    fn search<M: Mode>(&mut self, s: &Store<M>) -> Option<usize> {
        let root = self.nodes.iter().position(|&node| s.is_true(node))?;
        self.places.clear();
        self.places.resize(self.nodes.len(), UNSEEN);
        self.reached.clear();
        self.cuts.clear();
        self.enter(s, root);
        while let Some(visit) = self.path.last_mut() {
            if let Some(&neighbour) = self.neighbours[visit.node].get(visit.next_neighbour) {
                visit.next_neighbour += 1;
                visit.low = visit.low.min(self.places[neighbour]);
                if self.places[neighbour] == UNSEEN && !s.is_false(self.nodes[neighbour]) {
                    self.enter(s, neighbour);
                }
            } else if let (Some(child), Some(parent)) = (self.path.pop(), self.path.last_mut()) {
                let is_cut = child.low >= self.places[parent.node] && !s.is_true(self.nodes[parent.node]);
                let beyond = self.places[child.node]..self.reached.len();
                self.cuts.extend(child.witness.filter(|_| is_cut).map(|witness| Cut {
                    node: parent.node,
                    beyond,
                    witness,
                }));
                (parent.low, parent.witness) = (parent.low.min(child.low), parent.witness.or(child.witness));
            }
        }
        Some(root)
    }

    fn enter<M: Mode>(&mut self, s: &Store<M>, node: usize) {
        self.places[node] = self.reached.len();
        self.reached.push(node);
        let witness = s.is_true(self.nodes[node]).then_some(node);
        self.path.push(Visit { node, next_neighbour: 0, low: self.places[node], witness });
    }

    fn why_walled<M: Mode>(&self, why: &mut Why<'_, M>, region: &[usize], witnesses: &[usize]) {
        let around = region.iter().flat_map(|&node| &self.neighbours[node]);
        around.filter(|&&node| self.places[node] == UNSEEN).for_each(|&node| why.lit(!self.nodes[node]));
        witnesses.iter().for_each(|&node| why.lit(self.nodes[node]));
    }
}

impl<M: Mode> Propagator<M> for Connected {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.nodes.iter().for_each(|node| on(node.view(), wake::BOUNDS));
    }

    fn cost(&self) -> Cost {
        Cost::High
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let (Some(root), mut reason) = (self.search(s), None) else { return Ok(Status::Resting) };
        for (&node, _) in self.nodes.iter().zip(&self.places).filter(|pair| *pair.1 == UNSEEN) {
            if !s.is_false(node) {
                let reason =
                    *reason.get_or_insert_with(|| s.reason(|why| self.why_walled(why, &self.reached, &[root])));
                s.assert(!node, |why| why.reuse(reason))?;
            }
        }
        for Cut { node, beyond, witness } in &self.cuts {
            s.assert(self.nodes[*node], |why| self.why_walled(why, &self.reached[beyond.clone()], &[root, *witness]))?;
        }
        Ok(Status::Resting)
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        if let Some(root) = self.search(s)
            && let Some(stray) =
                (0..self.nodes.len()).find(|&node| self.places[node] == UNSEEN && s.is_true(self.nodes[node]))
        {
            return Err(s.fail(|why| self.why_walled(why, &self.reached, &[root, stray])));
        }
        Ok(Status::Resting)
    }
}

#[cfg(test)]
super::harness::enrol! {
    connected: Domain, |g| {
        let count = g.length(1..=8);
        let bits = g.many(count, 0..=1);
        let nodes = bits.into_iter().map(|bit| g.model.compare(bit, crate::Relation::Eq, 1).into()).collect();
        let edges = (0..g.length(0..=count + 3)).map(|_| (g.random.usize(..count), g.random.usize(..count))).collect();
        g.global(crate::Global::Connected { nodes, edges })
    };
}
