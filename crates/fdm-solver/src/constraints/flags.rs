//! `b[k] <==> x == v[k]`, for all such literals of one variable. Domain consistent, O(k).
//!
//! Under learning the store keeps these itself.

use std::collections::BTreeMap;

use crate::Int;
use crate::engine::{Cell, Change, Cost, Engine, Lit, Mode, Outcome, Propagator, Status, Store, View, wake};
use crate::flat::{Constraint, Posted};
use crate::number::Num;

struct Flags<N> {
    x: View,
    /// The first `settled` of these have nothing more to do.
    flags: Vec<(N, Lit)>,
    settled: Cell,
}

pub(super) fn post<M: Mode>(engine: &mut Engine<M>, constraints: &[Posted]) -> Change {
    let mut by_var = BTreeMap::<usize, (Vec<_>, _)>::new();
    for posted in constraints {
        if let Constraint::Flag(lit, x, value) = &posted.constraint {
            let value: Int = (value - x.offset) * if x.is_negated() { -1 } else { 1 };
            by_var.entry(x.var()).or_insert((Vec::new(), posted.origin)).0.push((M::N::from_int(&value), *lit));
        }
    }
    for (var, (flags, origin)) in by_var {
        let x = View::of(var);
        if !M::LEARNS {
            let settled = engine.store.cell(0);
            engine.add_propagator(Box::new(Flags { x, flags, settled }), Lit::TRUE, origin);
            continue;
        }
        for (value, lit) in flags {
            let own = engine.store.equality(x, value.clamped(), Some(lit));
            if own != lit {
                engine.add_clause(&[own, !lit])?;
                engine.add_clause(&[!own, lit])?;
            }
        }
    }
    Ok(())
}

impl<M: Mode> Propagator<M> for Flags<M::N> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        on(self.x, wake::DOMAIN);
        self.flags.iter().for_each(|flag| on(flag.1.view(), wake::BOUNDS));
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let x = self.x;
        let mut settled = s.get(self.settled) as usize;
        let mut status = Status::Resting;
        for position in s.get(self.settled) as usize..self.flags.len() {
            let (value, lit) = self.flags[position].clone();
            if s.is_true(lit) || s.is_false(lit) {
                status = Status::Active;
            }
            if s.is_true(lit) {
                s.fix(x, value, |_| ())?;
            } else if s.is_false(lit) {
                s.remove(x, &value, |_| ())?;
            } else if !s.contains(x, &value) || s.is_fixed(x) {
                s.assert(lit.is(s.contains(x, &value)), |_| ())?;
            } else {
                continue;
            }
            self.flags.swap(position, settled);
            settled += 1;
        }
        s.set(self.settled, settled as u64);
        Ok(status.entailed_if(settled == self.flags.len()))
    }
}

#[cfg(test)]
super::harness::enrol! {
    beside_their_variable: Checking, |g| {
        let xs = [(); 2].map(|()| g.model.int_var(0..=4));
        let flags = [0, 0, 1].map(|at| g.model.compare(xs[at], crate::Relation::Eq, g.random.i64(1..=3)).into());
        let terms: Vec<_> = xs.into_iter().chain(flags).map(|x| (g.random.i64(-7..=7), x)).collect();
        let sum = g.model.linear(terms, 0);
        g.model.compare(sum, crate::Relation::Le, g.random.i64(-5..10))
    };
    flags: Checking, |g| {
        let (xs, relations) = (g.items(1..=2), [crate::Relation::Eq, crate::Relation::Ne]);
        let values: Vec<Int> = (0..4).map(|_| g.value()).collect();
        let flag = |(at, value): (usize, Int)| (at + 1, g.model.compare(xs[at % xs.len()], relations[at / 3], value).into());
        let terms: Vec<(usize, crate::IntExpr)> = values.into_iter().enumerate().map(flag).collect();
        let (sum, total) = (g.model.linear(terms, 0), g.within(0..=9));
        g.equals(sum, total)
    };
}
