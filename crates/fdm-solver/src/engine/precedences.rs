//! `guard ==> x + gap <= y`, as edges along which lower bounds travel.
//!
//! Each precedence is two edges: from `x` to `y`, and from `-y` to `-x`. Their numbers differ in the last bit.

use super::stalls::Stalls;
use super::{Change, Engine, Failure, Inequalities, Lit, Mode, Reason, Store, View};
use crate::Int;
use crate::number::Num;

#[derive(Clone, Copy)]
struct Edge {
    id: u32,
    to: u32,
    gap: i64,
    guard: Lit,
}

#[derive(Clone, Default)]
struct Lists {
    leaving: Vec<Edge>,
    /// The even edges whose guards are literals of this signed variable.
    guarded: Vec<(Lit, u32)>,
}

#[derive(Default)]
pub(super) struct Precedences {
    by_signed: Vec<Lists>,
    edges: Vec<Edge>,
}

impl<M: Mode> Engine<M> {
    /// `guard ==> x <= y`, for views of two variables.
    pub(crate) fn add_precedence(&mut self, x: View, y: View, guard: Lit) {
        let precedences = &mut self.precedences;
        precedences.by_signed.resize_with(2 * self.store.var_count(), Lists::default);
        let first = precedences.edges.len() as u32;
        for (id, from, to) in [(first, x, y), (first + 1, -y, -x)] {
            let edge = Edge { id, to: to.signed, gap: x.offset() - y.offset(), guard };
            precedences.edges.push(edge);
            precedences.by_signed[from.signed as usize].leaving.push(edge);
        }
        if guard != Lit::TRUE {
            precedences.by_signed[guard.signed() as usize].guarded.push((guard, first));
        }
        self.size += 1;
        [x.signed, (-y).signed, guard.signed()].into_iter().for_each(|signed| self.watch_rises(signed));
    }
}

impl Precedences {
    fn source(&self, id: u32) -> u32 {
        self.edges[id as usize ^ 1].to ^ 1
    }

    /// Follows the rise of a signed variable from `seen`, and returns whether any precedence leaves it.
    #[inline]
    pub(super) fn visit<M: Mode>(
        &self,
        store: &mut Store<M>,
        signed: u32,
        seen: i64,
        stalls: &mut Stalls,
    ) -> Result<bool, Failure> {
        let Some(lists) = self.by_signed.get(signed as usize) else { return Ok(false) };
        store.work += 1 + lists.leaving.len() as u64 / 8;
        let bound = store.min(View::signed(signed));
        for edge in &lists.leaving {
            // Most edges have nothing to do, for reasons that are hard to predict one by one.
            let (to, pushed) = (View::signed(edge.to), bound.plus(edge.gap));
            let is_pushed = store.is_true(edge.guard) & (pushed > store.min(to));
            if is_pushed | (!store.is_false(edge.guard) & (pushed > store.max(to))) {
                follow(store, signed, &bound, edge, stalls)?;
            }
        }
        for &(guard, first) in &lists.guarded {
            if guard.value() > seen && store.is_true(guard) {
                for id in [first, first + 1] {
                    let from = self.source(id);
                    follow(store, from, &store.min(View::signed(from)), &self.edges[id as usize], stalls)?;
                }
            }
        }
        Ok(!lists.leaving.is_empty())
    }

    pub(super) fn explain(&self, id: u32, implied: Lit, lits: &mut Vec<Lit>) {
        let edge = &self.edges[id as usize];
        lits.extend([Lit::new(self.source(id), implied.value() - edge.gap), edge.guard]);
    }

    pub(super) fn count(&self) -> u32 {
        self.edges.len() as u32
    }

    pub(super) fn relax<M: Mode>(&self, id: u32, store: &Store<M>, rows: &mut Inequalities) {
        let edge = &self.edges[id as usize];
        if store.is_true(edge.guard) {
            let terms = [(Int::ONE, View::signed(self.source(id))), (-Int::ONE, View::signed(edge.to))];
            rows.add(terms, (-edge.gap).into(), &[edge.guard.view()]);
        }
    }

    /// Every signed variable, before those that it pushes. In this order a chain of any length takes one pass.
    pub(super) fn sources_first(&self, count: usize) -> Vec<u32> {
        let mut finished = Vec::with_capacity(count);
        let mut visited = vec![false; count];
        let mut stack = Vec::new();
        for start in 0..count as u32 {
            if !std::mem::replace(&mut visited[start as usize], true) {
                stack.push((start, 0));
            }
            while let Some((signed, next)) = stack.pop() {
                let Some(edge) = self.by_signed.get(signed as usize).and_then(|lists| lists.leaving.get(next)) else {
                    finished.push(signed);
                    continue;
                };
                stack.push((signed, next + 1));
                if edge.guard == Lit::TRUE && !std::mem::replace(&mut visited[edge.to as usize], true) {
                    stack.push((edge.to, 0));
                }
            }
        }
        finished.reverse();
        finished
    }
}

#[inline]
fn follow<M: Mode>(store: &mut Store<M>, from: u32, bound: &M::N, edge: &Edge, stalls: &mut Stalls) -> Change {
    let (to, pushed) = (View::signed(edge.to), bound.plus(edge.gap));
    if pushed <= store.min(to) {
        Ok(())
    } else if store.is_true(edge.guard) {
        if stalls.is_tracing {
            stalls.trace_edge(edge.to, edge.id);
        }
        store.push_bound(edge.to, pushed, Reason::Precedence(edge.id))
    } else if pushed > store.max(to) {
        store.assert(!edge.guard, |why| {
            let (from, high) = (View::signed(from), why.high(to));
            // Both bounds get a share of the slack.
            let limit = high + (pushed.clamped() - high - 1) / 2;
            why.at_most(to, limit);
            why.at_least(from, limit + 1 - edge.gap);
        })
    } else {
        Ok(())
    }
}
