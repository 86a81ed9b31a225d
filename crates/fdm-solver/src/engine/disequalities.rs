//! `x != y`, applied straight from the event that fixes either.

use super::{Change, Engine, Mode, Store, View, wake};

/// All the disequalities from one `Word` variable to another. Bit `64 + d` rules out the other's bit `own + d`.
#[derive(Clone, Copy)]
struct Mask {
    other: u32,
    distances: [u64; 2],
}

#[derive(Clone, Default)]
struct Rivals {
    views: Vec<View>,
    masks: Vec<Mask>,
}

#[derive(Default)]
pub(super) struct Disequalities {
    by_var: Vec<Rivals>,
}

impl<M: Mode> Engine<M> {
    /// Whether [`Engine::add_disequality`] between these takes a few instructions.
    pub(crate) fn are_words(&self, views: &[View]) -> bool {
        views.iter().all(|x| self.store.is_word(x.var()) && x.is_negated() == views[0].is_negated())
    }

    /// `x != y`, for views of two variables.
    pub(crate) fn add_disequality(&mut self, x: View, y: View) {
        let as_mask = self.are_words(&[x, y]);
        self.disequalities.by_var.resize_with(self.store.var_count(), Rivals::default);
        self.size += 1;
        for (own, other) in [(x, y), (y, x)] {
            let other = if own.is_negated() { -other.plus(-own.offset) } else { other.plus(-own.offset) };
            self.store.slots[own.var()].watched |= wake::DIFFERS;
            let rivals = &mut self.disequalities.by_var[own.var()];
            let base = |x: View| self.store.slots[x.var()].base;
            let distance = if as_mask { base(own) - base(other) - other.offset() } else { 0 };
            if !as_mask {
                rivals.views.push(other);
            } else if distance.abs() < 64 {
                let bit = 1u128 << (64 + distance);
                rivals.masks.push(Mask { other: other.var() as u32, distances: [bit as u64, (bit >> 64) as u64] });
            }
        }
    }
}

impl Disequalities {
    pub(super) fn merge_masks(&mut self) {
        for Rivals { masks, .. } in &mut self.by_var {
            masks.sort_unstable_by_key(|mask| mask.other);
            masks.dedup_by(|later, kept| {
                if later.other == kept.other {
                    kept.distances = [0, 1].map(|half| kept.distances[half] | later.distances[half]);
                }
                later.other == kept.other
            });
        }
    }

    #[inline]
    pub(super) fn visit<M: Mode>(&self, store: &mut Store<M>, var: usize) -> Change {
        let (rivals, x) = (&self.by_var[var], View::of(var));
        store.work += 1 + (rivals.views.len() + rivals.masks.len()) as u64 / 8;
        if !M::LEARNS {
            let own = store.slots[var].word.trailing_zeros() & 63;
            for &Mask { other, distances: [below, above] } in &rivals.masks {
                let forbidden = ((u128::from(above) << 64 | u128::from(below)) << own >> 64) as u64;
                let word = store.slots[other as usize].word;
                if word & forbidden != 0 {
                    store.set_word(other as usize, word & !forbidden)?;
                }
            }
        }
        let value = store.min(x);
        rivals.views.iter().try_for_each(|&other| store.remove(other, &value, |why| why.equal(x)))
    }
}
