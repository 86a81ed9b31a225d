//! A clause as a propagator, for where the engine's own clauses cannot serve. Domain consistent, O(n).

use crate::engine::{Cost, Lit, Mode, Outcome, Propagator, Status, Store, View, wake};

pub(super) struct AnyOf {
    pub(super) lits: Vec<Lit>,
}

impl<M: Mode> Propagator<M> for AnyOf {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.lits.iter().for_each(|lit| on(lit.view(), wake::MAX));
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let mut open = self.lits.iter().copied().filter(|&lit| !s.is_false(lit));
        let (last, None) = (open.next().unwrap_or(Lit::FALSE), open.next()) else { return Ok(Status::Resting) };
        s.assert(last, |why| self.lits.iter().filter(|&&lit| lit != last).for_each(|&lit| why.lit(!lit)))?;
        Ok(Status::Entailed)
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        if self.lits.iter().all(|&lit| s.is_false(lit)) {
            return Err(s.fail(|why| self.lits.iter().for_each(|&lit| why.lit(!lit))));
        }
        Ok(Status::Resting)
    }
}

#[cfg(test)]
super::harness::enrol! {
    clause: Domain, |g| {
        let bounds: Vec<_> = (0..g.length(1..=4)).map(|_| (g.item(), g.value())).collect();
        let lits: Vec<_> = bounds.into_iter().map(|(x, value)| g.model.compare(x, crate::Relation::Gt, value)).collect();
        g.model.any(lits)
    };
}
