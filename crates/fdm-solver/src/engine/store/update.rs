//! Changing domains. Each change takes a closure that gives its reason, which runs only if that is needed.

use super::history::Conflict;
use super::read::{ones, shift, span};
use super::{Change, Failure, Kind, Reason, Store, Why, wake};
use crate::engine::{Lit, Mode, View};
use crate::number::Num;
use crate::{Domain, Stop};

impl<M: Mode> Store<M> {
    /// `x >= value`
    #[inline]
    pub(crate) fn raise(&mut self, x: View, value: M::N, why: impl FnOnce(&mut Why<'_, M>)) -> Change {
        let value = value.plus(-x.offset());
        if value <= self.bounds[x.signed as usize] {
            return Ok(());
        }
        let reason = self.reason(why);
        self.push_bound(x.signed, value, reason)
    }

    /// `x <= value`
    #[inline]
    pub(crate) fn lower(&mut self, x: View, value: M::N, why: impl FnOnce(&mut Why<'_, M>)) -> Change {
        self.raise(-x, -value, why)
    }

    #[inline]
    pub(crate) fn assert(&mut self, lit: Lit, why: impl FnOnce(&mut Why<'_, M>)) -> Change {
        self.raise(lit.view(), M::N::of(lit.value()), why)
    }

    #[inline]
    pub(crate) fn imply(&mut self, lit: Lit, reason: Reason) -> Change {
        if self.is_true(lit) { Ok(()) } else { self.push_bound(lit.signed(), M::N::of(lit.value()), reason) }
    }

    /// `x == value`
    #[inline]
    pub(crate) fn fix(&mut self, x: View, value: M::N, why: impl FnOnce(&mut Why<'_, M>)) -> Change {
        if self.value(x).as_ref() == Some(&value) {
            return Ok(());
        }
        if self.uses_word(x.var()) {
            let bit = shift(1, Self::unview(x, &value).clamped() - self.slots[x.var()].base);
            return self.set_word(x.var(), self.slots[x.var()].word & bit);
        }
        let reason = self.reason(why);
        if M::LEARNS
            && let Some(flag) = self.existing_flag(x, value.clamped())
        {
            return self.imply(flag, reason);
        }
        self.raise(x, value.clone(), |why| why.reuse(reason))?;
        self.lower(x, value, |why| why.reuse(reason))
    }

    /// `x != value`
    #[inline]
    pub(crate) fn remove(&mut self, x: View, value: &M::N, why: impl FnOnce(&mut Why<'_, M>)) -> Change {
        if !self.contains(x, value) {
            return Ok(());
        }
        let value = Self::unview(x, value);
        if M::LEARNS {
            let reason = self.reason(why);
            self.remove_with_reason(x.var(), value.clamped(), reason)
        } else {
            self.cut(x.var(), value.clone(), value)
        }
    }

    /// Removes `start + i` for each bit `i` of `doomed`. The reason is asked for each value.
    #[inline]
    pub(crate) fn remove_window(
        &mut self,
        x: View,
        start: &M::N,
        doomed: u64,
        mut why: impl FnMut(&mut Why<'_, M>, i64),
    ) -> Change {
        if self.uses_word(x.var()) {
            let (first, doomed) =
                if x.is_negated() { (start.plus(63), doomed.reverse_bits()) } else { (start.clone(), doomed) };
            let slot = &self.slots[x.var()];
            let doomed = shift(doomed, Self::unview(x, &first).clamped() - slot.base);
            return if slot.word & doomed == 0 { Ok(()) } else { self.set_word(x.var(), slot.word & !doomed) };
        }
        for bit in ones(doomed & self.window(x, start)) {
            let value = start.plus(bit as i64);
            self.remove(x, &value, |reason| why(reason, value.clamped()))?;
        }
        Ok(())
    }

    /// Removes the values from `low` to `high`. Under learning, a range between the bounds may stay, unless
    /// [`Store::holes_are_cheap`].
    pub(crate) fn exclude(&mut self, x: View, low: M::N, high: M::N, why: impl FnOnce(&mut Why<'_, M>)) -> Change {
        if self.next_value(x, low.clone()).is_none_or(|first| first > high) {
            return Ok(());
        }
        let (first, last) = (Self::unview(x, &low), Self::unview(x, &high));
        let (first, last) = if x.is_negated() { (last, first) } else { (first, last) };
        if !M::LEARNS {
            return self.cut(x.var(), first, last);
        }
        for (end, near, far) in [(x, low.clone(), high.clone()), (-x, -high.clone(), -low.clone())] {
            if near <= self.min(end) {
                return self.raise(end, far.plus(1), |reason| {
                    reason.at_least(end, near.clamped());
                    why(reason);
                });
            }
        }
        if self.level() == 0 {
            for position in self.flags_between(x.var(), first.clamped(), last.clamped()) {
                self.imply(!self.flags[x.var()][position].1, Reason::Given)?;
            }
            self.punch(x.var(), first, last);
            self.notify(x.var(), wake::DOMAIN, i64::MIN);
        } else if self.holes_are_cheap(x) {
            let reason = self.reason(why);
            for value in low.clamped()..=high.clamped() {
                self.remove(x, &M::N::of(value), |why| why.reuse(reason))?;
            }
        }
        Ok(())
    }

    /// Keeps only the values in `set`, within the limits of [`Store::exclude`].
    pub(crate) fn restrict(&mut self, x: View, set: &Domain, why: impl Fn(&mut Why<'_, M>)) -> Change {
        if set.is_empty() {
            return Err(self.fail(why));
        }
        self.raise(x, M::N::from_bound(&set.min()), &why)?;
        self.lower(x, M::N::from_bound(&set.max()), &why)?;
        for pair in set.ranges().windows(2) {
            self.exclude(x, M::N::from_bound(&pair[0].1).plus(1), M::N::from_bound(&pair[1].0).plus(-1), &why)?;
        }
        Ok(())
    }

    /// The running propagator's constraint cannot hold. If its guard is still open, that becomes false.
    #[inline]
    pub(crate) fn fail(&mut self, why: impl FnOnce(&mut Why<'_, M>)) -> Failure {
        let guard = self.guard;
        if !self.is_true(guard) {
            self.guard = Lit::TRUE;
            return self.assert(!guard, why).err().unwrap_or(Failure::Conflict);
        }
        let reason = self.reason(why);
        self.refuse(reason, None, [None; 2])
    }

    /// Ends the whole search.
    #[cold]
    pub(crate) fn abort(&mut self, stop: Stop) -> Failure {
        self.stop = Some(stop);
        Failure::Stopped
    }

    #[inline]
    pub(in crate::engine) fn refuse(
        &mut self,
        reason: Reason,
        implied: Option<Lit>,
        against: [Option<Lit>; 2],
    ) -> Failure {
        if M::LEARNS {
            self.history.failure = Conflict { reason, implied, against };
        }
        Failure::Conflict
    }

    #[inline]
    fn uses_word(&self, var: usize) -> bool {
        !M::LEARNS && !M::N::EXACT && self.slots[var].kind == Kind::Word
    }

    #[inline]
    pub(super) fn bound_events(&self, signed: u32) -> u8 {
        let fixed = if self.is_fixed(View::signed(signed)) { wake::FIXED | wake::DIFFERS } else { 0 };
        (wake::MIN | wake::MOVED_MIN) << (signed & 1) | wake::DOMAIN | fixed
    }

    /// Raises a signed variable's bound to a higher value.
    pub(in crate::engine) fn push_bound(&mut self, signed: u32, value: M::N, reason: Reason) -> Change {
        let (x, var) = (View::signed(signed), signed as usize >> 1);
        let max = self.max(x);
        if value > max || !value.is_finite() {
            // The least value that fails asks the least of the reason.
            let implied = M::LEARNS.then(|| x.at_least(max.clamped() + 1));
            return Err(self.refuse(reason, implied, [implied.map(|lit| !lit), None]));
        }
        if M::LEARNS {
            return self.rise(signed, value.clamped(), reason);
        }
        if self.uses_word(var) {
            let slot = &self.slots[var];
            let kept = match x.is_negated() {
                false => u64::MAX << (value.clamped() - slot.base),
                true => u64::MAX >> (63 + value.clamped() + slot.base),
            };
            return self.set_word(var, slot.word & kept);
        }
        self.save(var);
        self.bounds[signed as usize] = self.skip_holes(signed, value);
        self.notify(var, self.bound_events(signed), i64::MIN);
        Ok(())
    }

    /// Replaces a `Word` domain by a smaller one.
    #[inline]
    pub(in crate::engine) fn set_word(&mut self, var: usize, word: u64) -> Change {
        if word == 0 {
            return Err(Failure::Conflict);
        }
        self.save(var);
        let slot = &mut self.slots[var];
        let (old, base) = (std::mem::replace(&mut slot.word, word), slot.base);
        let (low, high) = (word.trailing_zeros(), word.ilog2());
        self.bounds[2 * var..][..2]
            .clone_from_slice(&[M::N::of(base + i64::from(low)), M::N::of(-base - i64::from(high))]);
        let events = wake::DOMAIN
            | (u8::from(low != old.trailing_zeros()) * (wake::MIN | wake::MOVED_MIN))
            | (u8::from(old >> high != 1) * (wake::MAX | wake::MOVED_MAX))
            | (u8::from(low == high) * (wake::FIXED | wake::DIFFERS));
        self.notify(var, events, i64::MIN);
        Ok(())
    }

    /// Without learning, removes a range that holds at least one value.
    #[inline]
    fn cut(&mut self, var: usize, low: M::N, high: M::N) -> Change {
        let x = View::of(var);
        if self.uses_word(var) {
            let slot = &self.slots[var];
            self.set_word(var, slot.word & !span(low.clamped() - slot.base, high.clamped() - slot.base))
        } else if low <= self.min(x) {
            self.push_bound(x.signed, high.plus(1), Reason::Given)
        } else if high >= self.max(x) {
            self.push_bound((-x).signed, (-low).plus(1), Reason::Given)
        } else {
            self.punch(var, low, high);
            self.notify(var, wake::DOMAIN, i64::MIN);
            Ok(())
        }
    }
}
