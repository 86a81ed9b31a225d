//! `f[i] == j <==> g[j] == i`, as one propagator for each variable, which passes on only what it has newly lost.
//! Each such equivalence is domain consistent.

use std::rc::Rc;

use super::Poster;
use crate::engine::{Cell, Cost, Mode, Outcome, Propagator, Status, Store, View, ones, wake};
use crate::number::Num;

struct Channel {
    x: View,
    position: i64,
    opposite: Rc<[View]>,
    /// The values of `x` as of the last run.
    known: Vec<Cell>,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, f: &[View], g: &[View]) {
    for (own, opposite) in [(f, g), (g, f)] {
        let opposite: Rc<[View]> = opposite.into();
        for (position, &x) in (0..).zip(own) {
            let s = &mut poster.engine.store;
            s.want_flags(x);
            let known = opposite.chunks(64).map(|chunk| s.cell(u64::MAX >> (64 - chunk.len()))).collect();
            poster.add(Channel { x, position, opposite: Rc::clone(&opposite), known });
        }
    }
}

impl<M: Mode> Propagator<M> for Channel {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        on(self.x, wake::DOMAIN);
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let position = M::N::of(self.position);
        for (start, &cell) in (0..).step_by(64).zip(&self.known) {
            let lost = s.get(cell) & !s.window(self.x, &M::N::of(start as i64));
            s.set(cell, s.get(cell) & !lost);
            for value in ones(lost).map(|bit| start + bit) {
                s.remove(self.opposite[value], &position, |why| why.not(self.x, value as i64))?;
            }
        }
        if let Some(&partner) = s.value(self.x).and_then(|value| self.opposite.get(value.clamped() as usize)) {
            s.fix(partner, position, |why| why.equal(self.x))?;
        }
        Ok(Status::Active)
    }
}

#[cfg(test)]
super::harness::enrol! {
    inverse: Checking, |g| {
        let (count, extra) = (g.length(0..=3), usize::from(g.random.u8(..12) == 0));
        let (f, h) = (g.many(count, 1..=count as i64 + 1), g.many(count + extra, 0..=count as i64));
        g.global(crate::Global::Inverse(f, h))
    };
}
