//! `x in set`, which is of use under a guard. Domain consistent, O(ranges).

use super::Poster;
use crate::Domain;
use crate::engine::{Cost, Mode, Outcome, Propagator, Status, Store, View, wake};
use crate::number::Num;

struct Member {
    x: View,
    set: Domain,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, x: View, set: &Domain) {
    let s = &mut poster.engine.store;
    let hull = Domain::range(s.min(x).to_bound(), s.max(x).to_bound());
    if set.ranges().len() > 1 && s.level() == 0 && s.spread(x) < 256 {
        s.want_flags(x);
    }
    poster.add(Member { x, set: set.intersection(&hull) });
}

impl Member {
    fn is_possible<M: Mode>(&self, s: &Store<M>) -> bool {
        let first_from = |low| s.next_value(self.x, M::N::from_bound(low));
        self.set.ranges().iter().any(|(low, high)| first_from(low).is_some_and(|value| value.to_bound() <= *high))
    }
}

impl<M: Mode> Propagator<M> for Member {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        on(self.x, wake::DOMAIN);
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        s.restrict(self.x, &self.set, |_| ())?;
        Ok(Status::Active.entailed_if(!M::LEARNS || s.domain(self.x).is_subset(&self.set)))
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        if self.is_possible(s) { Ok(Status::Resting) } else { Err(s.fail(|why| why.domain(self.x))) }
    }
}

#[cfg(test)]
super::harness::enrol! {
    member: Domain, |g| {
        let (x, set) = (g.item(), (0..3).map(|_| g.value()).collect::<Domain>());
        g.model.member(x, set)
    };
}
