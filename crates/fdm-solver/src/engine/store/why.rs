//! Giving the reason for a change, as literals that were true before it.

use super::{Kind, NO_EVENT, Reason, Store};
use crate::engine::{Lit, Mode, View};
use crate::number::Num;

/// Collects a reason. It reads the domains as they were at the moment of the change.
pub(crate) struct Why<'a, M: Mode> {
    store: &'a Store<M>,
    lits: &'a mut Vec<Lit>,
    /// The event that is being explained, if that is done afterwards.
    moment: u32,
    implied: Option<Lit>,
    whole: Option<Reason>,
}

impl<M: Mode> Store<M> {
    /// Records a reason, which several changes can then [`Why::reuse`].
    #[inline]
    pub(crate) fn reason(&mut self, give: impl FnOnce(&mut Why<'_, M>)) -> Reason {
        if !M::LEARNS || self.level() == 0 {
            return Reason::Given;
        }
        let mut lits = std::mem::take(&mut self.history.lits);
        let start = lits.len();
        let mut why = Why { store: self, lits: &mut lits, moment: NO_EVENT, implied: None, whole: None };
        give(&mut why);
        let reason = why.whole.unwrap_or_else(|| {
            if self.guard != Lit::TRUE {
                lits.push(self.guard);
            }
            match lits[start..] {
                [only] => {
                    lits.pop();
                    Reason::Lit(only)
                }
                _ => Reason::Lits { start: start as u32, end: lits.len() as u32 },
            }
        });
        self.history.lits = lits;
        reason
    }
}

impl<'a, M: Mode> Why<'a, M> {
    pub(in crate::engine) fn afterwards(
        store: &'a Store<M>,
        lits: &'a mut Vec<Lit>,
        moment: u32,
        implied: Option<Lit>,
    ) -> Self {
        Why { store, lits, moment, implied, whole: None }
    }

    /// Leaves the whole reason to [`Propagator::explain`](crate::engine::Propagator::explain).
    #[inline]
    pub(crate) fn later(&mut self, code: u64) {
        self.whole = Some(Reason::Later { propagator: self.store.running, code });
    }

    /// The whole reason is one from [`Store::reason`].
    #[inline]
    pub(crate) fn reuse(&mut self, reason: Reason) {
        self.whole = Some(reason);
    }

    /// While explaining a rise of `x` afterwards: the lower bound that has to follow, which may be below the one set.
    #[inline]
    pub(crate) fn needed(&self, x: View) -> i64 {
        let lit = self.implied.expect("a rise is being explained");
        debug_assert_eq!(lit.signed(), x.signed);
        lit.value() + x.offset()
    }

    #[inline]
    pub(crate) fn low(&self, x: View) -> i64 {
        let now = self.store.bounds[x.signed as usize].clamped();
        let then =
            if self.moment == NO_EVENT { now } else { self.store.history.bound_before(x.signed, now, self.moment) };
        then + x.offset()
    }

    #[inline]
    pub(crate) fn high(&self, x: View) -> i64 {
        -self.low(-x)
    }

    /// The lower bound at level 0, which needs no literal.
    #[inline]
    pub(crate) fn root_low(&self, x: View) -> i64 {
        self.store.history.root[x.signed as usize] + x.offset()
    }

    #[inline]
    pub(crate) fn was_true(&self, lit: Lit) -> bool {
        self.low(lit.view()) >= lit.value()
    }

    #[inline]
    pub(crate) fn had(&self, x: View, value: i64) -> bool {
        match self.store.existing_flag(x, value) {
            Some(flag) => !self.was_true(!flag),
            None => {
                (self.low(x)..=self.high(x)).contains(&value)
                    && !self.store.is_hole(x.var(), &Store::<M>::unview(x, &M::N::of(value)))
            }
        }
    }

    #[inline]
    pub(crate) fn lit(&mut self, lit: Lit) {
        debug_assert!(self.was_true(lit), "{lit:?} is given as a reason, but was not true");
        self.lits.push(lit);
    }

    #[inline]
    pub(crate) fn at_least(&mut self, x: View, value: i64) {
        if value > self.root_low(x) {
            self.lit(x.at_least(value));
        }
    }

    #[inline]
    pub(crate) fn at_most(&mut self, x: View, value: i64) {
        self.at_least(-x, -value);
    }

    #[inline]
    pub(crate) fn min(&mut self, x: View) {
        self.at_least(x, self.low(x));
    }

    #[inline]
    pub(crate) fn max(&mut self, x: View) {
        self.min(-x);
    }

    #[inline]
    pub(crate) fn bounds(&mut self, x: View) {
        self.min(x);
        self.max(x);
    }

    /// `x` was fixed.
    #[inline]
    pub(crate) fn equal(&mut self, x: View) {
        match self.store.existing_flag(x, self.low(x)) {
            Some(flag) => self.lit(flag),
            None => self.bounds(x),
        }
    }

    /// `value` was not in the domain.
    #[inline]
    pub(crate) fn not(&mut self, x: View, value: i64) {
        match self.store.existing_flag(x, value) {
            Some(flag) => self.lit(!flag),
            None if value < self.low(x) => self.at_least(x, value + 1),
            None if value > self.high(x) => self.at_most(x, value - 1),
            None => debug_assert!(!self.had(x, value), "{value} is given as missing from {x:?}, but was there"),
        }
    }

    /// Every value of the domain was `allowed`.
    pub(crate) fn within(&mut self, x: View, allowed: impl Fn(i64) -> bool) {
        let flags = &self.store.flags[x.var()];
        let seen = |value: i64| if x.is_negated() { -value } else { value } + x.offset();
        if self.store.slots[x.var()].has_all_flags {
            // Flags alone make the most general reason.
            return flags.iter().filter(|flag| !allowed(seen(flag.0))).for_each(|flag| self.lit(!flag.1));
        }
        let (low, high) = (self.low(x), self.high(x));
        self.bounds(x);
        if self.store.slots[x.var()].kind != Kind::Range {
            let is_hole = |value: i64| low < value && value < high && !allowed(value);
            flags.iter().filter(|flag| is_hole(seen(flag.0))).for_each(|flag| self.lit(!flag.1));
        }
    }

    /// Everything that was known of `x`.
    pub(crate) fn domain(&mut self, x: View) {
        if self.low(x) == self.high(x) {
            return self.equal(x);
        }
        self.bounds(x);
        let (store, var) = (self.store, View::of(x.var()));
        for position in store.flags_between(x.var(), self.low(var), self.high(var)) {
            let missing = !store.flags[x.var()][position].1;
            if self.was_true(missing) {
                self.lit(missing);
            }
        }
    }
}
