//! The nodes that are not their own successors form one cycle. O(n^2).
//!
//! Other constraints make the successors a permutation, and for a whole circuit rule out loops. This one keeps a path
//! from closing while a node outside it has to be visited (Caseau and Laburthe, 1997), and keeps the cycle within one
//! strongly connected component. The reasons follow Francis and Stuckey (2014).

use super::Poster;
use super::matching::{holds, members};
use crate::engine::{Change, Cost, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::number::Num;

#[derive(Default)]
struct Circuit {
    next: Vec<View>,
    words: usize,
    /// For each node, a row of bits for its possible successors.
    arcs: Vec<u64>,
    /// For each node, its successor if that is fixed and another node.
    fixed: Vec<Option<usize>>,
    has_predecessor: Vec<bool>,
    /// The nodes that cannot be left out.
    visited: Vec<usize>,
    /// A set of nodes, as a list and as bits, and the nodes that have yet to join it.
    nodes: Vec<usize>,
    set: Vec<u64>,
    outside: Vec<usize>,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, next: &[View]) {
    next.iter().for_each(|&x| poster.engine.store.want_flags(x));
    poster.add(Circuit { next: next.to_vec(), words: next.len() / 64 + 1, ..Circuit::default() });
}

impl Circuit {
    fn survey<M: Mode>(&mut self, s: &Store<M>) {
        let count = self.next.len();
        self.arcs.clear();
        self.fixed.clear();
        self.visited.clear();
        self.has_predecessor.clear();
        self.has_predecessor.resize(count, false);
        for (node, &x) in self.next.iter().enumerate() {
            self.arcs.extend((0..self.words).map(|word| s.window(x, &M::N::of(64 * word as i64))));
            self.arcs[(node + 1) * self.words - 1] &= (1 << (count % 64)) - 1;
            let successor =
                s.value(x).map(|value| value.clamped() as usize).filter(|&next| next != node && next < count);
            successor.into_iter().for_each(|next| self.has_predecessor[next] = true);
            self.fixed.push(successor);
            self.visited.extend((!s.has(x, node)).then_some(node));
        }
    }

    fn start_set(&mut self, node: usize) {
        self.set.clear();
        self.set.resize(self.words, 0);
        self.nodes.clear();
        self.include(node);
    }

    fn include(&mut self, node: usize) {
        self.set[node / 64] |= 1 << (node % 64);
        self.nodes.push(node);
    }

    fn keep_paths_open<M: Mode>(&mut self, s: &mut Store<M>) -> Change {
        for first in 0..self.next.len() {
            if self.has_predecessor[first] || self.fixed[first].is_none() {
                continue;
            }
            self.start_set(first);
            let mut last = first;
            while let Some(next) = self.fixed[last].filter(|&next| !holds(&self.set, next)) {
                self.include(next);
                last = next;
            }
            if let Some(&outsider) = self.visited.iter().find(|&&node| !holds(&self.set, node)) {
                s.remove(self.next[last], &M::N::of(first as i64), |why| {
                    why.not(self.next[outsider], outsider as i64);
                    self.nodes[..self.nodes.len() - 1].iter().for_each(|&node| why.equal(self.next[node]));
                })?;
            }
        }
        Ok(())
    }

    /// Gathers the nodes that `root` can reach.
    fn reach_forwards(&mut self, root: usize) {
        self.start_set(root);
        let mut next = 0;
        while let Some(&node) = self.nodes.get(next) {
            for word in 0..self.words {
                let fresh = self.arcs[node * self.words + word] & !self.set[word];
                members(&[fresh]).for_each(|bit| self.include(64 * word + bit));
            }
            next += 1;
        }
    }

    /// Gathers the nodes that can reach `root`.
    fn reach_backwards(&mut self, root: usize) {
        self.start_set(root);
        let mut outside = std::mem::take(&mut self.outside);
        let mut next = 0;
        outside.clear();
        outside.extend((0..self.next.len()).filter(|&node| node != root));
        while let Some(&target) = self.nodes.get(next) {
            outside.retain(|&node| {
                let leads_in = holds(&self.arcs[node * self.words..], target);
                leads_in.then(|| self.include(node)).is_none()
            });
            next += 1;
        }
        self.outside = outside;
    }

    /// Leaves out every node beyond the set. No arc leaves the set if `is_trap`, and else none enters it.
    fn cut_off<M: Mode>(&self, s: &mut Store<M>, root: usize, is_trap: bool) -> Change {
        let count = self.next.len();
        let mut reason = None;
        let is_source = |node: usize| holds(&self.set, node) == is_trap;
        let give = |why: &mut Why<'_, M>| {
            why.not(self.next[root], root as i64);
            for node in (0..count).filter(|&node| is_source(node)) {
                (0..count).filter(|&other| !is_source(other)).for_each(|other| why.not(self.next[node], other as i64));
            }
        };
        for node in (0..count).filter(|&node| !holds(&self.set, node)) {
            if s.value(self.next[node]) != Some(M::N::of(node as i64)) {
                let reason = *reason.get_or_insert_with(|| s.reason(give));
                s.fix(self.next[node], M::N::of(node as i64), |why| why.reuse(reason))?;
            }
        }
        Ok(())
    }
}

impl<M: Mode> Propagator<M> for Circuit {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.next.iter().for_each(|&x| on(x, wake::DOMAIN));
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        self.survey(s);
        s.work += self.arcs.len() as u64 / 4;
        let Some(&root) = self.visited.first() else { return Ok(Status::Resting) };
        self.keep_paths_open(s)?;
        self.reach_forwards(root);
        self.cut_off(s, root, true)?;
        self.reach_backwards(root);
        self.cut_off(s, root, false)?;
        Ok(Status::Active)
    }
}

#[cfg(test)]
mod tests {
    use crate::constraints::harness::{Sampler, enrol};
    use crate::{Global, IntExpr};

    fn successors(g: &mut Sampler) -> Vec<IntExpr> {
        let (count, beyond) = (g.length(0..=5), i64::from(g.random.u8(..4) == 0));
        g.many(count, 1 - beyond..=count as i64 + beyond)
    }

    enrol! {
        circuit: Checking, |g| {
            let next = successors(g);
            g.global(Global::Circuit(next))
        };
        subcircuit: Checking, |g| {
            let next = successors(g);
            g.global(Global::Subcircuit(next))
        };
    }
}
