//! `truth <==> test(values)`, decided once every variable is fixed. This completes the reification of any constraint.

use super::Poster;
use crate::engine::{Cell, Cost, Mode, Outcome, Propagator, Status, Store, View, wake};
use crate::flat::Check;
use crate::number::Num;

struct Checker {
    check: Check,
    /// How many variables at the front are known to be fixed.
    fixed: Cell,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, check: &Check) {
    let fixed = poster.engine.store.cell(0);
    poster.add(Checker { check: check.clone(), fixed });
}

impl<M: Mode> Propagator<M> for Checker {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.check.over.iter().for_each(|&x| on(x, wake::FIXED));
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let Check { truth, over, test } = &self.check;
        if let Some(open) = (s.get(self.fixed) as usize..over.len()).find(|&position| !s.is_fixed(over[position])) {
            s.set(self.fixed, open as u64);
            return Ok(Status::Resting);
        }
        let values: Vec<_> = over.iter().map(|&x| s.min(x).to_int()).collect();
        s.assert(truth.is(test(&values)), |why| over.iter().for_each(|&x| why.equal(x)))?;
        Ok(Status::Entailed)
    }
}
