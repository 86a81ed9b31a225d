//! A path that spells `xs` leads from a start to an accepting state. Domain consistent (Pesant, 2004), O(n * arcs).
//!
//! Sets of states are bits, and all the arcs that move a bit by the same distance are taken in one rotation, so an
//! automaton that is mostly a chain costs a few instructions for each position. A reason is a minimal set of missing
//! values that cuts every path (Gange et al., 2011).

use std::collections::BTreeMap;

use super::Poster;
use crate::engine::{Cost, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::number::Num;
use crate::{Automaton, Int};

/// Arcs from the states `sources` of one word to those of another that lie `rotation` further on.
struct Move {
    from: usize,
    to: usize,
    sources: u64,
    rotation: u32,
}

impl Move {
    #[inline]
    fn forward(&self, states: &[u64]) -> u64 {
        (states[self.from] & self.sources).rotate_left(self.rotation)
    }
}

struct Walker<N> {
    xs: Vec<View>,
    symbols: Vec<(N, Vec<Move>)>,
    start: Vec<u64>,
    accept: Vec<u64>,
    /// For each position, the states from which the rest can be spelt.
    viable: Vec<u64>,
    reached: [Vec<u64>; 2],
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, xs: &[View], automaton: &Automaton) {
    let ends = automaton.arcs.iter().flat_map(|[from, _, to]| [from, to]);
    let mut states: Vec<&Int> = ends.chain(&automaton.start).chain(&automaton.accept).collect();
    states.sort_unstable();
    states.dedup();
    let number = |state: &Int| states.partition_point(|&other| other < state);
    let mut grouped = BTreeMap::<&Int, BTreeMap<_, u64>>::new();
    for [from, symbol, to] in &automaton.arcs {
        let (from, to) = (number(from), number(to));
        *grouped
            .entry(symbol)
            .or_default()
            .entry((from / 64, to / 64, to.wrapping_sub(from) as u32 % 64))
            .or_default() |= 1 << (from % 64);
    }
    let moves = |groups: BTreeMap<_, _>| {
        groups.into_iter().map(|((from, to, rotation), sources)| Move { from, to, sources, rotation }).collect()
    };
    let words = states.len() / 64 + 1;
    let set = |members: &[Int]| {
        let mut set = vec![0; words];
        members.iter().map(number).for_each(|state| set[state / 64] |= 1 << (state % 64));
        set
    };
    for &x in xs {
        if poster.engine.store.spread(x) < 4 * grouped.len() as i64 {
            poster.engine.store.want_flags(x);
        }
    }
    poster.add(Walker {
        xs: xs.to_vec(),
        symbols: grouped.into_iter().map(|(symbol, groups)| (M::N::from_int(symbol), moves(groups))).collect(),
        start: set(&automaton.start),
        accept: set(&automaton.accept),
        viable: Vec::new(),
        reached: [vec![0; words], vec![0; words]],
    });
}

/// The position in a reason's code when it is about no value, but the whole constraint.
const NOWHERE: usize = u32::MAX as usize;

impl<N: Num> Walker<N> {
    /// Fills `viable` for the symbols that `allows` at each position, and returns whether there is a path.
    #[inline]
    fn look_back(&self, viable: &mut Vec<u64>, allows: impl Fn(usize, usize) -> bool) -> bool {
        let words = self.start.len();
        viable.clear();
        viable.resize(words * self.xs.len(), 0);
        viable.extend(&self.accept);
        for position in (0..self.xs.len()).rev() {
            let (here, next) = viable[position * words..].split_at_mut(words);
            for (_, (_, moves)) in self.symbols.iter().enumerate().filter(|symbol| allows(position, symbol.0)) {
                moves
                    .iter()
                    .for_each(|arcs| here[arcs.from] |= next[arcs.to].rotate_right(arcs.rotation) & arcs.sources);
            }
        }
        self.start.iter().zip(viable).any(|(start, viable)| start & *viable != 0)
    }
}

impl<M: Mode> Propagator<M> for Walker<M::N> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.xs.iter().for_each(|&x| on(x, wake::DOMAIN));
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        self.refute(s)?;
        let [here, next] = &mut self.reached;
        here.copy_from_slice(&self.start);
        for ((position, &x), viable) in self.xs.iter().enumerate().zip(self.viable.chunks(self.start.len()).skip(1)) {
            next.fill(0);
            for (number, (symbol, moves)) in self.symbols.iter().enumerate() {
                if s.contains(x, symbol) {
                    let mut supported = 0;
                    for arcs in moves {
                        let targets = arcs.forward(here) & viable[arcs.to];
                        next[arcs.to] |= targets;
                        supported |= targets;
                    }
                    if supported == 0 {
                        s.remove(x, symbol, |why| why.later((position as u64) << 32 | number as u64))?;
                    }
                }
            }
            std::mem::swap(here, next);
        }
        Ok(Status::Resting)
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        let mut viable = std::mem::take(&mut self.viable);
        let has_path =
            self.look_back(&mut viable, |position, symbol| s.contains(self.xs[position], &self.symbols[symbol].0));
        s.work += (viable.len() * self.symbols.len() / 16) as u64;
        self.viable = viable;
        if has_path { Ok(Status::Resting) } else { Err(s.fail(|why| why.later((NOWHERE as u64) << 32))) }
    }

    fn explain(&self, code: u64, why: &mut Why<'_, M>) {
        let (tried, value) = (code as usize >> 32, code as u32 as usize);
        let had = |why: &Why<'_, M>, position: usize, symbol: usize| match position == tried {
            true => symbol == value,
            false => why.had(self.xs[position], self.symbols[symbol].0.clamped()),
        };
        let mut viable = Vec::new();
        let mut here = self.start.clone();
        let mut next = self.start.clone();
        self.look_back(&mut viable, |position, symbol| had(why, position, symbol));
        // The states reached are never viable. A symbol that would change that must have been missing, and is named.
        for (position, viable) in viable.chunks(here.len()).skip(1).enumerate() {
            next.fill(0);
            for (_, (symbol, moves)) in
                self.symbols.iter().enumerate().filter(|symbol| position != tried || symbol.0 == value)
            {
                if moves.iter().any(|arcs| arcs.forward(&here) & viable[arcs.to] != 0) {
                    why.not(self.xs[position], symbol.clamped());
                } else {
                    moves.iter().for_each(|arcs| next[arcs.to] |= arcs.forward(&here));
                }
            }
            std::mem::swap(&mut here, &mut next);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use crate::constraints::harness::{Sampler, enrol};
    use crate::{Automaton, CounterStep, Counters, Global, Int, Operator};

    fn automaton(g: &mut Sampler, states: usize, arcs: usize) -> Arc<Automaton> {
        let state = |g: &mut Sampler| Int::from(g.length(1..=states));
        let [start, accept] = [(); 2].map(|()| (0..g.length(0..=states.max(4) / 2 + 1)).map(|_| state(g)).collect());
        Arc::new(Automaton { start, accept, arcs: (0..arcs).map(|_| [state(g), g.value(), state(g)]).collect() })
    }

    enrol! {
        few_states: Domain, |g| {
            let (xs, automaton) = (g.items(0..=5), automaton(g, 3, 12));
            g.global(Global::Automaton { xs, automaton, counters: None })
        };
        many_states: Domain, |g| {
            let (xs, automaton) = (g.items(1..=3), automaton(g, 90, 110));
            g.global(Global::Automaton { xs, automaton, counters: None })
        };
        counters: Checking, |g| {
            let xs = g.items(0..=2);
            let automaton = automaton(g, 2, 4);
            let weight = g.within(0..=2);
            let step = |_| {
                let before = g.model.placeholder();
                let after = [before, g.model.add(before, 1), g.model.add(before, weight), g.model.binary(Operator::Div, before, weight)];
                CounterStep { before: vec![before], after: after.map(|value| vec![value]).into() }
            };
            let steps = xs.iter().map(step).collect();
            let counters = Some(Counters { initial: g.many(1, 0..=1), last: g.many(1, 0..=3), steps });
            g.global(Global::Automaton { xs, automaton, counters })
        };
    }
}
