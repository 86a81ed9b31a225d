//! `circuit`, `subcircuit` and `connected`.

use fdm_solver::{BoolExpr, Global, IntExpr, Model, Relation};

use super::Decomposer;
use crate::{Outcome, graph};

impl Decomposer<'_, '_> {
    /// Numbers the nodes along the way from the first. A cycle that misses the first cannot be numbered.
    pub(super) fn post_circuit(&mut self, next: &[IntExpr]) -> Outcome<()> {
        let mut order = vec![self.flat.model.constant(1)];
        order.extend(next[1..].iter().map(|_| self.flat.helper("order", 2..=next.len())));
        for (node, (&successor, &place)) in (1_usize..).zip(next.iter().zip(&order)) {
            let model = &mut *self.flat.model;
            let (after, is_last) = (model.add(place, 1), model.compare(place, Relation::Eq, next.len()));
            let (expected, found) = (model.choice(is_last, 1, after), model.element(successor, order.iter().copied()));
            let rules = [model.compare(successor, Relation::Ne, node), model.compare(found, Relation::Eq, expected)];
            self.require(rules);
        }
        self.post(Global::AllDifferent(next.to_vec()))?;
        self.post(Global::AllDifferent(order))
    }

    /// Gives each true node its distance from the first true one. Any other node has the number of nodes.
    pub(super) fn post_connected(&mut self, nodes: &[IntExpr], edges: &[(usize, usize)]) {
        let distances: Vec<IntExpr> = nodes.iter().map(|_| self.flat.helper("distance", 0..=nodes.len())).collect();
        let (members, firsts) = members_and_firsts(self.flat.model, nodes);
        for (node, neighbours) in neighbours(nodes.len(), edges).into_iter().enumerate() {
            let model = &mut *self.flat.model;
            let far = model.constant(nodes.len());
            let nearest = model.min(neighbours.into_iter().map(|neighbour| distances[neighbour]).chain([far]));
            let further = model.add(nearest, 1);
            let if_member = model.choice(firsts[node], 0, further);
            let distance = model.choice(members[node], if_member, far);
            let is_near = model.compare(distances[node], Relation::Lt, far);
            let rules = [model.compare(distances[node], Relation::Eq, distance), model.iff(members[node], is_near)];
            self.require(rules);
        }
    }
}

pub(super) fn circuit(model: &mut Model, next: &[IntExpr]) -> Vec<BoolExpr> {
    let (first, length) = (model.constant(1), model.constant(next.len()));
    returns_after(model, next, first, length)
}

pub(super) fn subcircuit(model: &mut Model, next: &[IntExpr]) -> Vec<BoolExpr> {
    let moves: Vec<BoolExpr> = (1_usize..).zip(next).map(|(node, &to)| model.compare(to, Relation::Ne, node)).collect();
    let candidates: Vec<IntExpr> = (1_usize..).zip(&moves).map(|(node, &moves)| model.choice(moves, node, 1)).collect();
    let (first, length) = (model.max(candidates), model.sum(moves));
    returns_after(model, next, first, length)
}

/// The walk from `first` comes back for the first time after `length` steps, unless that is 0.
fn returns_after(model: &mut Model, next: &[IntExpr], first: IntExpr, length: IntExpr) -> Vec<BoolExpr> {
    let mut all: Vec<BoolExpr> = next.iter().map(|&to| model.member(to, 1..=next.len())).collect();
    let mut node = first;
    for steps in 1..=next.len() {
        node = model.element(node, next.iter().copied());
        let (is_back, is_due) = (model.compare(node, Relation::Eq, first), model.compare(length, Relation::Eq, steps));
        let either = [model.compare(length, Relation::Lt, steps), model.iff(is_back, is_due)];
        all.push(model.any(either));
    }
    all
}

/// Floods the true nodes from the first, by one edge in each round.
pub(super) fn connected(model: &mut Model, nodes: &[IntExpr], edges: &[(usize, usize)]) -> Vec<BoolExpr> {
    let (members, mut reached) = members_and_firsts(model, nodes);
    let neighbours = neighbours(nodes.len(), edges);
    for _ in 1..nodes.len() {
        let spread = |node: usize| {
            let is_touched = model.any(neighbours[node].iter().chain([&node]).map(|&from| reached[from]));
            model.all([members[node], is_touched])
        };
        reached = (0..nodes.len()).map(spread).collect();
    }
    members.into_iter().zip(reached).map(|(member, reached)| model.implies(member, reached)).collect()
}

/// For each node, whether it is true, and whether it is the first that is.
fn members_and_firsts(model: &mut Model, nodes: &[IntExpr]) -> (Vec<BoolExpr>, Vec<BoolExpr>) {
    let mut any_before = BoolExpr::FALSE;
    let one = |&node: &IntExpr| {
        let (member, none_before) = (graph::truth(model, node), model.not(any_before));
        any_before = model.any([any_before, member]);
        (member, model.all([member, none_before]))
    };
    nodes.iter().map(one).unzip()
}

fn neighbours(count: usize, edges: &[(usize, usize)]) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); count];
    for &(a, b) in edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    neighbours
}
