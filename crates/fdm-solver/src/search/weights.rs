//! Choosing the item with the fewest values for its part in recent conflicts, as in dom/wdeg (Boussemart et al., 2004).

use crate::engine::{Learning, Lit, Store, View};

/// A choice is among this many items, so that a dive through very many takes linear time.
const MOST_COMPARED: usize = 4096;
const DECAY: f64 = 0.99;
const LARGEST: f64 = 1e100;

pub(super) struct Weights {
    /// For each variable that the search began with.
    weights: Vec<f64>,
    increment: f64,
}

impl Weights {
    pub(super) fn new(s: &Store<Learning>) -> Weights {
        Weights { weights: vec![1.0; s.var_count()], increment: 1.0 }
    }

    /// An equality literal counts for its variable too.
    pub(super) fn note_conflict(&mut self, s: &Store<Learning>, involved: &[Lit]) {
        for lit in involved {
            let owner = s.flagged(lit.var()).map(|(owner, _)| owner);
            for var in owner.into_iter().chain([lit.var()]) {
                if let Some(weight) = self.weights.get_mut(var) {
                    *weight += self.increment;
                }
            }
        }
        self.increment /= DECAY;
        if self.increment > LARGEST {
            self.weights.iter_mut().for_each(|weight| *weight = (*weight / LARGEST).max(1.0 / LARGEST));
            self.increment /= LARGEST;
        }
    }

    /// Ties go to the leftmost.
    pub(super) fn select(&self, s: &Store<Learning>, items: &[View]) -> Option<View> {
        items.chunks(MOST_COMPARED).find_map(|items| {
            let open = items.iter().copied().filter(|&x| !s.is_fixed(x));
            let ranked = open.map(|x| (s.size(x) as f64 / self.weights[x.var()], x));
            ranked.min_by(|first, second| first.0.total_cmp(&second.0)).map(|(_, x)| x)
        })
    }
}
