//! Reading domains.

use super::{Kind, Store};
use crate::engine::{Lit, Mode, View};
use crate::number::Num;
use crate::{Bound, Domain};

/// The positions of the bits that are set, in rising order.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(position)
    })
}

/// `word << by`, for any `by`.
#[inline]
pub(super) fn shift(word: u64, by: i64) -> u64 {
    match by {
        0..64 => word << by,
        -63..0 => word >> -by,
        _ => 0,
    }
}

/// The bits from `low` to `high`, which may lie outside a word.
#[inline]
pub(super) fn span(low: i64, high: i64) -> u64 {
    shift(u64::MAX, low.max(0)) & shift(u64::MAX, high.min(63) - 63)
}

impl<M: Mode> Store<M> {
    #[inline]
    pub(crate) fn min(&self, x: View) -> M::N {
        self.bounds[x.signed as usize].plus(x.offset())
    }

    #[inline]
    pub(crate) fn max(&self, x: View) -> M::N {
        -self.min(-x)
    }

    #[inline]
    pub(crate) fn is_fixed(&self, x: View) -> bool {
        let pair = &self.bounds[2 * x.var()..][..2];
        pair[0] == -pair[1].clone()
    }

    #[inline]
    pub(crate) fn value(&self, x: View) -> Option<M::N> {
        self.is_fixed(x).then(|| self.min(x))
    }

    #[inline]
    pub(crate) fn is_finite(&self, x: View) -> bool {
        self.min(x).is_finite() && self.max(x).is_finite()
    }

    /// The upper bound less the lower, or about 2^62 if that is less.
    #[inline]
    pub(crate) fn spread(&self, x: View) -> i64 {
        (self.max(x) - self.min(x)).clamped()
    }

    #[inline]
    pub(crate) fn is_true(&self, lit: Lit) -> bool {
        self.bounds[lit.signed() as usize] >= M::N::of(lit.value())
    }

    #[inline]
    pub(crate) fn is_false(&self, lit: Lit) -> bool {
        self.is_true(!lit)
    }

    /// The value of `x`'s variable when `x` is `value`.
    #[inline]
    pub(super) fn unview(x: View, value: &M::N) -> M::N {
        let signed = value.plus(-x.offset());
        if x.is_negated() { -signed } else { signed }
    }

    #[inline]
    pub(crate) fn contains(&self, x: View, value: &M::N) -> bool {
        let (var, value) = (x.var(), Self::unview(x, value));
        let slot = &self.slots[var];
        if !M::LEARNS && !M::N::EXACT && slot.kind == Kind::Word {
            let bit = (value.clamped() - slot.base) as u64;
            return bit < 64 && slot.word >> bit & 1 == 1;
        }
        self.bounds[2 * var] <= value && self.bounds[2 * var + 1] <= -value.clone() && !self.is_hole(var, &value)
    }

    /// [`Store::contains`], for a position or another small number.
    #[inline]
    pub(crate) fn has(&self, x: View, value: usize) -> bool {
        self.contains(x, &M::N::of(value as i64))
    }

    /// False only if there is no hole between the bounds.
    #[inline]
    pub(crate) fn may_have_holes(&self, x: View) -> bool {
        let slot = &self.slots[x.var()];
        match slot.kind {
            Kind::Range | Kind::Flag => false,
            Kind::Word => (slot.word >> slot.word.trailing_zeros()).wrapping_add(1).count_ones() > 1,
            Kind::Bits | Kind::Gaps => true,
        }
    }

    /// The number of values, or about 2^62 if that is less.
    #[inline]
    pub(crate) fn size(&self, x: View) -> i64 {
        let slot = &self.slots[x.var()];
        match slot.kind {
            Kind::Word => slot.word.count_ones().into(),
            Kind::Range | Kind::Flag => self.spread(x) + 1,
            Kind::Bits | Kind::Gaps => self.exact_size(x).clamped(),
        }
    }

    pub(crate) fn exact_size(&self, x: View) -> M::N {
        let x = View::of(x.var());
        let width = (self.max(x) - self.min(x)).plus(1);
        match self.slots[x.var()].kind {
            Kind::Word | Kind::Bits => {
                M::N::of(self.windows(x).map(|start| i64::from(self.window(x, &start).count_ones())).sum())
            }
            _ => {
                self.gaps_within(x.var()).iter().fold(width, |size, gap| size - (gap.1.clone() - gap.0.clone()).plus(1))
            }
        }
    }

    /// The starts of windows that cover a narrow domain as it is now.
    #[inline]
    pub(crate) fn windows(&self, x: View) -> impl Iterator<Item = M::N> + use<M> {
        let min = self.min(x);
        (0..self.spread(x) / 64 + 1).map(move |count| min.plus(64 * count))
    }

    /// Bit `i` says whether `start + i` is in the domain.
    #[inline]
    pub(crate) fn window(&self, x: View, start: &M::N) -> u64 {
        if x.is_negated() {
            self.var_window(x.var(), &Self::unview(x, &start.plus(63))).reverse_bits()
        } else {
            self.var_window(x.var(), &start.plus(-x.offset()))
        }
    }

    #[inline]
    fn var_window(&self, var: usize, start: &M::N) -> u64 {
        let slot = &self.slots[var];
        if !M::LEARNS && !M::N::EXACT && slot.kind == Kind::Word {
            return shift(slot.word, slot.base - start.clamped());
        }
        let x = View::of(var);
        let within = span((self.min(x) - start.clone()).clamped(), (self.max(x) - start.clone()).clamped());
        if within == 0 || slot.kind == Kind::Range { within } else { within & !self.hole_window(var, start) }
    }

    /// The least value that is at least `from`.
    #[inline]
    pub(crate) fn next_value(&self, x: View, from: M::N) -> Option<M::N> {
        if from > self.max(x) {
            return None;
        }
        let from = from.max(self.min(x)).plus(-x.offset());
        Some(self.skip_holes(x.signed, from).plus(x.offset()))
    }

    /// The values of a finite domain, in rising order.
    pub(crate) fn values(&self, x: View) -> impl Iterator<Item = M::N> + '_ {
        std::iter::successors(Some(self.min(x)), move |value| self.next_value(x, value.plus(1)))
    }

    /// The values of a domain that holds only positions.
    #[inline]
    pub(crate) fn positions(&self, x: View) -> impl Iterator<Item = usize> + '_ {
        let starts = (self.min(x).clamped()..=self.max(x).clamped()).step_by(64);
        starts.flat_map(move |start| ones(self.window(x, &M::N::of(start))).map(move |bit| start as usize + bit))
    }

    pub(crate) fn domain(&self, x: View) -> Domain {
        let var = View::of(x.var());
        let hull = Domain::range(self.min(var).to_bound(), self.max(var).to_bound());
        let domain = match self.slots[x.var()].kind {
            _ if !self.may_have_holes(x) => hull,
            Kind::Gaps => {
                let gaps = self.gaps_within(x.var()).iter().map(|gap| (gap.0.to_bound(), gap.1.to_bound()));
                hull.difference(&Domain::from_ranges(gaps))
            }
            _ => Domain::from_ranges(self.runs(var)),
        };
        domain.seen_through(x)
    }

    /// Ranges that make up a domain that is stored as bits.
    fn runs(&self, x: View) -> Vec<(Bound, Bound)> {
        let mut runs = Vec::new();
        for start in (self.min(x).clamped()..=self.max(x).clamped()).step_by(64) {
            let word = self.window(x, &M::N::of(start));
            let ends = ones(word & !(word << 1)).zip(ones(word & !(word >> 1)));
            runs.extend(ends.map(|(low, high)| ((start + low as i64).into(), (start + high as i64).into())));
        }
        runs
    }
}

impl Domain {
    /// The domain of a view whose variable has this one.
    pub(crate) fn seen_through(self, x: View) -> Domain {
        let signed = if x.is_negated() { self.negated() } else { self };
        if x.offset == 0 { signed } else { signed.shifted(&x.offset.into()) }
    }

    /// The domain of a variable whose view `x` has this one.
    pub(crate) fn behind(&self, x: View) -> Domain {
        let signed = self.shifted(&(-x.offset).into());
        if x.is_negated() { signed.negated() } else { signed }
    }
}
