//! Very long constraints, cut into parts that propagate as much. A change then costs one part, and not the whole.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Flattener, Value};
use crate::engine::{Lit, View};
use crate::flat::{Constraint, Linear};
use crate::{Automaton, Domain, Global, Int, IntExpr, Model, Node, Relation};

const LONGEST_WHOLE: usize = 2048;
/// Well within the 16 bits in which the engine remembers where to look for a literal to watch.
const LONGEST_CLAUSE: usize = 1 << 13;
const PART: usize = 128;

impl Flattener {
    /// Whether a sum is worth cutting, and its partial sums are small enough for the engine to learn about.
    pub(super) fn is_long_sum(&self, linear: &Linear) -> bool {
        let reach = |(coefficient, x): &(Int, View)| {
            let domain = self.domain(*x);
            Some(coefficient.abs() * domain.min().finite()?.abs().max(domain.max().finite()?.abs()))
        };
        let is_long = linear.terms.len() > LONGEST_WHOLE && linear.relation != Relation::Ne;
        is_long && linear.terms.iter().map(reach).sum::<Option<Int>>().is_some_and(|reach| reach.bits() <= 32)
    }

    pub(super) fn post_long_sum(&mut self, linear: Linear, guard: Lit) {
        let terms = linear.terms.chunks(PART).map(|part| (Int::ONE, self.sum(part.to_vec(), Int::ZERO))).collect();
        self.post_linear(Linear { terms, ..linear }, guard);
    }

    /// The items of a long maximum, as the maxima of their parts.
    pub(super) fn shortened_maximum(&mut self, xs: Vec<View>) -> Vec<View> {
        if xs.len() <= LONGEST_WHOLE { xs } else { xs.chunks(PART).map(|part| self.max(part.to_vec())).collect() }
    }

    /// The literals of a long clause, as the disjunctions of their parts.
    pub(super) fn shortened_clause(&mut self, lits: &[Lit]) -> Option<Vec<Lit>> {
        let any = |part: &[Lit]| !self.all(part.iter().map(|&lit| !lit));
        (lits.len() > LONGEST_CLAUSE).then(|| lits.chunks(PART).map(any).collect())
    }

    /// A long chain of `else if`, as one choice by the number of the first condition that holds. Link by link, each
    /// tail would need a variable with the values of all its branches.
    pub(super) fn long_choice(&mut self, model: &Model, mut rest: IntExpr) -> Option<Value> {
        let mut conditions = Vec::new();
        let mut items = Vec::new();
        // A tail is followed once, in case the model uses each tail by itself too.
        while let &Node::Choice(condition, then, otherwise) = model.node(rest)
            && !self.values.contains_key(&rest)
            && self.chained.insert(rest)
        {
            conditions.push(condition);
            items.push(then);
            rest = otherwise;
        }
        if items.len() <= PART {
            return None;
        }
        let index = self.fresh((0..=items.len()).into());
        for (position, condition) in conditions.into_iter().enumerate() {
            let (holds, is_chosen) = (self.truth(model, condition), self.membership(index, &Domain::single(position)));
            self.clause([!is_chosen, holds]);
            self.clause([!holds, index.at_most(position as i64)]);
        }
        items.push(rest);
        Some(self.choose(model, index, &items))
    }

    /// Posts an automaton that holds outright, if it is long and has few states, and returns whether it did.
    ///
    /// Each part reads the state that it starts in as its first symbol, and the one that it ends in as its last.
    pub(super) fn post_long_automaton(&mut self, xs: &[View], automaton: &Automaton) -> bool {
        const MOST_STATES: usize = 62;
        let ends = automaton.arcs.iter().flat_map(|[from, _, to]| [from, to]);
        let states: Vec<&Int> = ends.collect::<BTreeSet<_>>().into_iter().collect();
        let Some(last_symbol) = automaton.arcs.iter().map(|arc| &arc[1]).max() else { return false };
        if xs.len() <= LONGEST_WHOLE || states.len() > MOST_STATES {
            return false;
        }
        // A state's name is no symbol, so only the variables between the parts can spell it.
        let name = |state: &Int| Some(last_symbol + 1 + states.binary_search(&state).ok()?);
        let (entry, exit) = (states[0] - 1, states[0] - 2);
        let mut arcs = automaton.arcs.clone();
        for (state, name) in states.iter().filter_map(|&state| Some((state, name(state)?))) {
            arcs.extend([[entry.clone(), name.clone(), state.clone()], [state.clone(), name, exit.clone()]]);
        }
        let linked = Arc::new(Automaton { start: vec![entry], accept: vec![exit], arcs });
        let any: Domain = states.iter().filter_map(|state| name(state)).collect();
        let mut before = self.fresh(automaton.start.iter().filter_map(name).collect());
        for part in xs.chunks(PART) {
            let after = self.fresh(any.clone());
            let xs = [&[before], part, &[after]].concat();
            let part = Global::Automaton { xs, automaton: Arc::clone(&linked), counters: None };
            self.push(Constraint::Global(Box::new(part)), Lit::TRUE);
            before = after;
        }
        self.restrict(before, &automaton.accept.iter().filter_map(name).collect());
        true
    }
}
