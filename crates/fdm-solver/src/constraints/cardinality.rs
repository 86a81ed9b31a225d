//! Each `x` is a key, and each key occurs within the bounds of its count. Domain consistent on `xs`, by a flow from
//! variables to keys (Régin, 1996). The counts are narrowed by `occurrences`.
//!
//! In the graph, a key leads to each key that one of its variables could move to. A reason is a set of keys that no
//! variable can leave: either those keys are full, or the other keys need all the other variables.

use super::Poster;
use super::components::Components;
use crate::Int;
use crate::engine::{Cost, Failure, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::number::Num;

const UNREACHED: usize = usize::MAX;
const SOURCE: usize = usize::MAX - 1;

struct Flow<N> {
    xs: Vec<View>,
    /// In rising order, with their counts.
    keys: Vec<(N, View)>,
    /// For each variable, its possible keys, and the one that it has in the flow.
    options: Vec<Vec<usize>>,
    chosen: Vec<usize>,
    holders: Vec<Vec<usize>>,
    /// For each key that the last search reached, the variable that would move to it.
    movers: Vec<usize>,
    /// The keys, and last a node through which a key with room gains from a key with a surplus.
    graph: Vec<Vec<usize>>,
    components: Components,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, xs: &[View], keys: &[Int], counts: &[View]) {
    let mut keys: Vec<(M::N, View)> = keys.iter().map(M::N::from_int).zip(counts.iter().copied()).collect();
    keys.sort();
    poster.add(Flow {
        xs: xs.to_vec(),
        options: vec![Vec::new(); xs.len()],
        chosen: vec![0; xs.len()],
        holders: vec![Vec::new(); keys.len()],
        movers: vec![UNREACHED; keys.len()],
        graph: vec![Vec::new(); keys.len() + 1],
        components: Components::default(),
        keys,
    });
}

impl<N: Num> Flow<N> {
    fn load(&self, key: usize) -> N {
        N::of(self.holders[key].len() as i64)
    }

    fn has_room<M: Mode<N = N>>(&self, s: &Store<M>, key: usize) -> bool {
        self.load(key) < s.max(self.keys[key].1)
    }

    fn has_surplus<M: Mode<N = N>>(&self, s: &Store<M>, key: usize) -> bool {
        self.load(key) > s.min(self.keys[key].1)
    }

    /// Searches from some keys until it reaches a target, and marks what it reaches in `movers`.
    fn search(&mut self, mut queue: Vec<usize>, is_target: impl Fn(&Self, usize) -> bool) -> Option<usize> {
        self.movers.fill(UNREACHED);
        queue.iter().for_each(|&key| self.movers[key] = SOURCE);
        while let Some(key) = queue.pop() {
            for holder in 0..self.holders[key].len() {
                let var = self.holders[key][holder];
                for option in 0..self.options[var].len() {
                    let next = self.options[var][option];
                    if self.movers[next] == UNREACHED {
                        self.movers[next] = var;
                        queue.push(next);
                        if is_target(self, next) {
                            return Some(next);
                        }
                    }
                }
            }
        }
        None
    }

    /// Moves a variable to `key` along the path that the last search found.
    fn shift(&mut self, mut key: usize) {
        while self.movers[key] != SOURCE {
            let var = self.movers[key];
            self.holders[key].push(var);
            key = std::mem::replace(&mut self.chosen[var], key);
            self.holders[key].retain(|&holder| holder != var);
        }
    }

    /// The reason why no variable can move into the keys that the last search reached.
    fn why_closed<M: Mode>(&self, why: &mut Why<'_, M>, are_full: bool) {
        let is_reached = |key: usize| self.movers[key] != UNREACHED;
        let allows = |value: i64| self.keys.binary_search_by(|key| key.0.cmp(&N::of(value))).map_or(true, is_reached);
        for (key, &(_, count)) in self.keys.iter().enumerate() {
            if is_reached(key) {
                self.holders[key].iter().for_each(|&var| why.within(self.xs[var], allows));
            }
            if is_reached(key) == are_full {
                why.min(if are_full { -count } else { count });
            }
        }
    }

    fn surplus_keys<M: Mode<N = N>>(&self, s: &Store<M>) -> Vec<usize> {
        (0..self.keys.len()).filter(|&key| self.has_surplus(s, key)).collect()
    }

    /// Mends the flow that the last run left.
    fn balance<M: Mode<N = N>>(&mut self, s: &mut Store<M>) -> Result<(), Failure> {
        self.holders.iter_mut().for_each(Vec::clear);
        for (var, &x) in self.xs.iter().enumerate() {
            let (first, max) = (self.keys.partition_point(|key| key.0 < s.min(x)), s.max(x));
            let candidates = (first..self.keys.len()).take_while(|&key| self.keys[key].0 <= max);
            self.options[var].clear();
            self.options[var].extend(candidates.filter(|&key| s.contains(x, &self.keys[key].0)));
            s.work += self.options[var].len() as u64 / 8;
            if !self.options[var].contains(&self.chosen[var]) {
                let emptiest = self.options[var].iter().copied().min_by_key(|&key| self.holders[key].len());
                self.chosen[var] = emptiest.ok_or_else(|| s.fail(|why| why.domain(x)))?;
            }
            self.holders[self.chosen[var]].push(var);
        }
        for key in 0..self.keys.len() {
            loop {
                let are_full = self.load(key) > s.max(self.keys[key].1);
                let found = if are_full {
                    self.search(vec![key], |flow, next| flow.has_room(s, next))
                } else if self.load(key) < s.min(self.keys[key].1) {
                    self.search(self.surplus_keys(s), |_, next| next == key)
                } else {
                    break;
                };
                self.shift(found.ok_or_else(|| s.fail(|why| self.why_closed(why, are_full)))?);
                s.work += self.xs.len() as u64 / 8;
                s.keep_time()?;
            }
        }
        Ok(())
    }
}

impl<M: Mode> Propagator<M> for Flow<M::N> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.xs.iter().for_each(|&x| on(x, wake::DOMAIN));
        self.keys.iter().for_each(|key| on(key.1, wake::BOUNDS));
    }

    fn cost(&self) -> Cost {
        Cost::High
    }

    fn is_redundant(&self) -> bool {
        true
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        self.balance(s)?;
        let (hub, surplus) = (self.keys.len(), self.surplus_keys(s));
        let has_room: Vec<bool> = (0..hub).map(|key| self.has_room(s, key)).collect();
        for (key, successors) in self.graph[..hub].iter_mut().enumerate() {
            successors.clear();
            successors.extend(
                self.holders[key].iter().flat_map(|&var| &self.options[var]).chain(has_room[key].then_some(&hub)),
            );
        }
        self.graph[hub].clone_from(&surplus);
        self.components.find(&self.graph);
        // All reasons are recorded first, because a count may be one of the variables.
        let mut reasons = vec![None; hub + 1];
        let mut doomed = Vec::new();
        for var in 0..self.xs.len() {
            for option in 0..self.options[var].len() {
                let key = self.options[var][option];
                let component = self.components.of[key];
                if component == self.components.of[self.chosen[var]] {
                    continue;
                }
                let reason = *reasons[component].get_or_insert_with(|| {
                    s.reason(|why| {
                        let are_full = !has_room[key] && self.search(vec![key], |_, next| has_room[next]).is_none();
                        if !are_full {
                            self.search([&surplus[..], &[key]].concat(), |_, _| false);
                        }
                        self.why_closed(why, are_full);
                    })
                });
                doomed.push((self.xs[var], key, reason));
            }
        }
        doomed.into_iter().try_for_each(|(x, key, reason)| s.remove(x, &self.keys[key].0, |why| why.reuse(reason)))?;
        Ok(Status::Resting)
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        self.balance(s).map(|()| Status::Resting)
    }
}

#[cfg(test)]
mod tests {
    use crate::constraints::harness::{Sampler, enrol};
    use crate::{Domain, Global, Int};

    fn keys(g: &mut Sampler) -> Vec<Int> {
        let mut keys: Vec<Int> = (0..g.length(0..=7)).map(|_| g.value()).collect::<Domain>().values().collect();
        g.random.shuffle(&mut keys);
        keys
    }

    enrol! {
        fixed_counts: Domain, |g| {
            let (xs, keys) = (g.items(0..=5), keys(g));
            let mut counts = vec![0; keys.len()];
            xs.iter().filter(|_| !keys.is_empty()).for_each(|_| counts[g.random.usize(..keys.len())] += 1);
            let counts = counts.into_iter().map(|count| g.model.constant(count)).collect();
            g.global(Global::Cardinality { xs, keys, counts, cost: None, by_value: false })
        };
        open_counts: Checking, |g| {
            let (xs, keys) = (g.items(2..=4), keys(g));
            let (counts, by_value) = (g.many(keys.len(), 0..=2), g.random.u8(..4) == 0);
            g.global(Global::Cardinality { xs, keys, counts, cost: None, by_value })
        };
        with_cost: Checking, |g| {
            let total = g.within(0..=4);
            let xs = g.items(0..=3);
            let keys = keys(g);
            let matrix = xs.iter().map(|_| keys.iter().map(|_| g.length(0..=2).into()).collect()).collect();
            let counts = g.many(keys.len(), 0..=1);
            g.global(Global::Cardinality { xs, keys, counts, cost: Some((total, matrix)), by_value: false })
        };
    }
}
