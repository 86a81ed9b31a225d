//! `items[index] == z`, counting from 0. O(n) for each word of `z`'s width.
//! Domain consistent, except that during search a wide `z` is narrowed only at its bounds.

use super::Poster;
use super::equal::{are_apart, equalize, why_apart};
use crate::Domain;
use crate::engine::{Change, Cost, Inequalities, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::number::Num;

const WIDEST_SUPPORTED: i64 = 256;

struct Element {
    index: View,
    items: Vec<View>,
    z: View,
    candidates: Vec<usize>,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, index: View, items: &[View], z: View) {
    let s = &mut poster.engine.store;
    s.want_flags(index);
    if s.spread(z) < 2 * items.len().min(32) as i64 {
        s.want_flags(z);
    }
    poster.add(Element { index, items: items.to_vec(), z, candidates: Vec::new() });
}

/// The codes of reasons. Above these, a code holds a value of `z` that was removed.
const RAISED: u64 = 0;
const LOWERED: u64 = 1;
const REMOVED: u64 = 2;

impl Element {
    fn remove_unsupported<M: Mode>(&self, s: &mut Store<M>) -> Change {
        let items = self.candidates.iter().map(|&position| self.items[position]);
        if s.spread(self.z) < WIDEST_SUPPORTED && s.holes_are_cheap(self.z) {
            for start in s.windows(self.z) {
                let supported = items.clone().fold(0, |supported, item| supported | s.window(item, &start));
                s.remove_window(self.z, &start, !supported, |why, value| why.later((value << 2) as u64 | REMOVED))?;
            }
        } else if s.level() == 0 {
            let supported = Domain::from_ranges(items.flat_map(|item| s.domain(item).ranges().to_vec()));
            s.work += 16 * supported.ranges().len() as u64;
            s.restrict(self.z, &supported, |_| ())?;
        }
        Ok(())
    }
}

impl<M: Mode> Propagator<M> for Element {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.items.iter().chain([&self.index, &self.z]).for_each(|&x| on(x, wake::DOMAIN));
    }

    fn cost(&self) -> Cost {
        if self.items.len() <= 2 { Cost::Constant } else { Cost::Linear }
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        let (index, z) = (self.index, self.z);
        s.raise(index, M::N::zero(), |_| ())?;
        s.lower(index, M::N::of(self.items.len() as i64 - 1), |_| ())?;
        let mut low = M::N::TOP;
        let mut high = -M::N::TOP;
        self.candidates.clear();
        self.candidates.extend(s.positions(index));
        let mut kept = 0;
        for next in 0..self.candidates.len() {
            let position = self.candidates[next];
            let item = self.items[position];
            if are_apart(s, item, z) {
                s.remove(index, &M::N::of(position as i64), |why| why_apart(why, item, z))?;
            } else {
                (low, high) = (low.min(s.min(item)), high.max(s.max(item)));
                self.candidates[kept] = position;
                kept += 1;
            }
        }
        self.candidates.truncate(kept);
        if let Some(position) = s.value(index) {
            return equalize(s, z, self.items[position.clamped() as usize], M::N::zero(), |why| why.equal(index));
        }
        let is_exact = self.candidates.iter().all(|&position| s.is_fixed(self.items[position]));
        s.raise(z, low, |why| why.later(RAISED))?;
        s.lower(z, high, |why| why.later(LOWERED))?;
        self.remove_unsupported(s)?;
        Ok(if is_exact { Status::Resting } else { Status::Active })
    }

    fn explain(&self, code: u64, why: &mut Why<'_, M>) {
        let side = |x: View| if code == LOWERED { -x } else { x };
        let value = if code & REMOVED == 0 { why.needed(side(self.z)) } else { code as i64 >> 2 };
        for (position, &item) in self.items.iter().enumerate() {
            let never_matters = match code & REMOVED {
                0 => why.root_low(side(item)) >= value,
                _ => why.root_low(item) > value || why.root_low(-item) > -value,
            };
            if never_matters {
                continue;
            } else if !why.had(self.index, position as i64) {
                why.not(self.index, position as i64);
            } else if code & REMOVED == 0 {
                why.at_least(side(item), value);
            } else {
                why.not(item, value);
            }
        }
    }

    fn relax(&self, s: &Store<M>, rows: &mut Inequalities) {
        if let Some(&item) = s.value(self.index).and_then(|position| self.items.get(position.clamped() as usize)) {
            rows.at_most(item, self.z, &[self.index, -self.index]);
            rows.at_most(self.z, item, &[self.index, -self.index]);
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    element: Domain, |g| {
        let position = g.within(0..=4);
        let z = g.item();
        let items = g.items(1..=4);
        let chosen = g.model.element(position, items);
        g.equals(chosen, z)
    };
    lookup: Domain, |g| {
        let position = g.within(0..=7);
        let z = g.item();
        let values = [(); 6].map(|()| g.value());
        let items = values.map(|value| g.model.constant(value));
        let chosen = g.model.element(position, items);
        g.equals(chosen, z)
    };
}
