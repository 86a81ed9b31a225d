//! Changing domains under learning, where every change is the rise of a bound.
//!
//! A *flag* is a Boolean variable for `[x == v]`. Flags follow their variable at once, within the same change: a flag
//! is false exactly when its value is not in the domain, and true exactly when that is the only value. Each hole made
//! above level 0 has a flag, so a hole without one needs no reason.

use super::history::Event;
use super::{Change, Kind, Reason, Store};
use crate::engine::{Lit, Mode, View};
use crate::number::Num;

impl<M: Mode> Store<M> {
    /// The widest domain that gets all of its flags at the start.
    const WIDEST_FLAGGED: i64 = 1024;

    /// Under learning, gives a small domain all of its flags, so that nogoods and branches can speak of each value.
    pub(crate) fn want_flags(&mut self, x: View) {
        let x = View::of(x.var());
        if M::LEARNS && (2..Self::WIDEST_FLAGGED).contains(&self.spread(x)) {
            for value in self.values(x).collect::<Vec<_>>() {
                self.flag_or_new(x.var(), value.clamped());
            }
            self.slots[x.var()].has_all_flags = true;
        }
    }

    pub(crate) fn has_all_flags(&self, x: View) -> bool {
        self.slots[x.var()].has_all_flags
    }

    /// Whether a hole can be made without a new variable.
    #[inline]
    pub(crate) fn holes_are_cheap(&self, x: View) -> bool {
        !M::LEARNS || self.level() == 0 || self.slots[x.var()].has_all_flags
    }

    /// The literal `[x == value]`, at level 0 under learning. It is `candidate` if that can serve as a flag.
    pub(crate) fn equality(&mut self, x: View, value: i64, candidate: Option<Lit>) -> Lit {
        let number = M::N::of(value);
        if !self.contains(x, &number) {
            return Lit::FALSE;
        } else if let Some(flag) = self.existing_flag(x, value) {
            return flag;
        } else if self.min(x) == number {
            return x.at_most(value);
        } else if self.max(x) == number {
            return x.at_least(value);
        }
        let (var, value) = (x.var(), Self::unview(x, &number).clamped());
        if let Some(lit) = candidate.filter(|&lit| self.can_be_flag(lit))
            && let Err(position) = self.flag_position(var, value)
        {
            self.enrol(lit, var, value, position);
        }
        self.flag_or_new(var, value)
    }

    /// A literal that means `x == value` from here on, for one of several values that are left.
    pub(crate) fn open_equality(&mut self, x: View, value: i64) -> Lit {
        let number = M::N::of(value);
        if self.min(x) == number {
            x.at_most(value)
        } else if self.max(x) == number {
            x.at_least(value)
        } else {
            self.flag_or_new(x.var(), Self::unview(x, &number).clamped())
        }
    }

    fn can_be_flag(&self, lit: Lit) -> bool {
        let b = View::of(lit.var());
        let is_free = self.slots[b.var()].kind == Kind::Range && self.flags[b.var()].is_empty();
        is_free && lit == b.at_least(1) && self.min(b) == M::N::zero() && self.spread(b) == 1
    }

    fn enrol(&mut self, flag: Lit, var: usize, value: i64, position: usize) {
        let slot = &mut self.slots[flag.var()];
        (slot.kind, slot.index, slot.base) = (Kind::Flag, var as u32, value);
        self.flags[var].insert(position, (value, flag));
    }

    #[inline]
    fn flag_position(&self, var: usize, value: i64) -> Result<usize, usize> {
        let flags = &self.flags[var];
        let guess = flags.first().map_or(0, |first| (value - first.0) as usize);
        match flags.get(guess) {
            Some(flag) if flag.0 == value => Ok(guess),
            _ if flags.len() <= 12 => {
                let position = flags.iter().filter(|flag| flag.0 < value).count();
                if flags.get(position).is_some_and(|flag| flag.0 == value) { Ok(position) } else { Err(position) }
            }
            _ => flags.binary_search_by_key(&value, |flag| flag.0),
        }
    }

    #[inline]
    pub(super) fn flag(&self, var: usize, value: i64) -> Option<Lit> {
        self.flag_position(var, value).ok().map(|position| self.flags[var][position].1)
    }

    /// Under learning, the literal `[x == value]`, if there is one.
    pub(crate) fn existing_flag(&self, x: View, value: i64) -> Option<Lit> {
        self.flag(x.var(), Self::unview(x, &M::N::of(value)).clamped())
    }

    /// The variable and value that a flag stands for.
    #[inline]
    pub(crate) fn flagged(&self, var: usize) -> Option<(usize, i64)> {
        let slot = &self.slots[var];
        (slot.kind == Kind::Flag).then_some((slot.index as usize, slot.base))
    }

    /// The value is one of several in the domain, and so was at every lower level: a new flag is open at all of them.
    fn flag_or_new(&mut self, var: usize, value: i64) -> Lit {
        let position = self.flag_position(var, value).unwrap_or_else(|position| {
            let flag = self.add_range(M::N::zero(), M::N::of(1)).at_least(1);
            self.enrol(flag, var, value, position);
            position
        });
        self.flags[var][position].1
    }

    /// The flags of a variable's values from `low` to `high`, as positions.
    #[inline]
    pub(super) fn flags_between(&self, var: usize, low: i64, high: i64) -> std::ops::Range<usize> {
        let flags = &self.flags[var];
        let position = |value: i64| match flags.last() {
            Some(last) if last.0 < value => flags.len(),
            _ => self.flag_position(var, value).unwrap_or_else(|position| position),
        };
        position(low)..position(high + 1)
    }

    /// Raises a bound to a value that is at most the upper bound, with no consequences for other variables.
    #[inline]
    fn record(&mut self, signed: u32, value: i64, reason: Reason) -> i64 {
        let before = std::mem::replace(&mut self.bounds[signed as usize], M::N::of(value)).clamped();
        let (history, level) = (&mut self.history, self.trail.level);
        if level == 0 {
            history.root[signed as usize] = value;
        } else {
            let previous = std::mem::replace(&mut history.latest[signed as usize], history.events.len() as u32);
            history.events.push(Event { before, reason, signed, previous, level });
        }
        self.notify(signed as usize >> 1, self.bound_events(signed), before);
        before
    }

    /// Raises a bound to a value that is at most the upper bound.
    #[inline]
    pub(super) fn rise(&mut self, signed: u32, value: i64, reason: Reason) -> Change {
        let (var, before) = (signed as usize >> 1, self.record(signed, value, reason));
        match self.slots[var].kind {
            Kind::Flag => self.follow_flag(Lit::new(signed, value)),
            Kind::Range if self.flags[var].is_empty() => Ok(()),
            _ => {
                self.follow_bound(signed, before, value);
                Ok(())
            }
        }
    }

    /// Jumps over holes, as an event of its own, and brings the flags up to date.
    fn follow_bound(&mut self, signed: u32, before: i64, value: i64) {
        let (x, var) = (View::signed(signed), signed as usize >> 1);
        let passed = |store: &Self, from: i64, to: i64| match x.is_negated() {
            false => store.flags_between(var, from, to - 1),
            true => store.flags_between(var, 1 - to, -from),
        };
        for position in passed(self, before, value) {
            let (number, flag) = self.flags[var][position];
            if !self.is_false(flag) {
                let beyond = Lit::new(signed, if x.is_negated() { -number } else { number } + 1);
                self.record((!flag).signed(), (!flag).value(), Reason::Lit(beyond));
            }
        }
        let bound = self.skip_holes(signed, M::N::of(value)).clamped();
        if bound > value {
            let (start, holes) = (self.history.lits.len() as u32, passed(self, value, bound));
            self.history.lits.push(Lit::new(signed, value));
            self.history.lits.extend(self.flags[var][holes].iter().map(|flag| !flag.1));
            self.record(signed, bound, Reason::Lits { start, end: self.history.lits.len() as u32 });
        }
        if self.is_fixed(x)
            && let Some(flag) = self.existing_flag(x, bound).filter(|&flag| !self.is_true(flag))
        {
            let reason = self.history.pair(x.at_least(bound), x.at_most(bound));
            self.record(flag.signed(), flag.value(), reason);
        }
    }

    /// Passes a flag's new value on to its variable.
    fn follow_flag(&mut self, lit: Lit) -> Change {
        let slot = &self.slots[lit.var()];
        let (x, value) = (View::of(slot.index as usize), slot.base);
        if !lit.view().is_negated() {
            // Coming first, the other flags get this one as their reason, and not a bound.
            for position in self.flags_between(x.var(), self.min(x).clamped(), self.max(x).clamped()) {
                let rival = !self.flags[x.var()][position].1;
                if !self.is_true(rival) && rival != !lit {
                    self.record(rival.signed(), rival.value(), Reason::Lit(lit));
                }
            }
            self.imply(x.at_least(value), Reason::Lit(lit))?;
            return self.imply(x.at_most(value), Reason::Lit(lit));
        }
        for (end, value) in [(x, value), (-x, -value)] {
            if self.min(end) == M::N::of(value) {
                let reason = self.history.pair(end.at_least(value), lit);
                return self.imply(end.at_least(value + 1), reason);
            }
        }
        self.punch(x.var(), M::N::of(value), M::N::of(value));
        self.notify(x.var(), super::wake::DOMAIN, i64::MIN);
        Ok(())
    }

    /// Removes a value that is in the domain.
    pub(super) fn remove_with_reason(&mut self, var: usize, value: i64, reason: Reason) -> Change {
        let x = View::of(var);
        if let Some(flag) = self.flag(var, value) {
            return self.imply(!flag, reason);
        }
        let (min, max) = (self.history.root[2 * var], -self.history.root[2 * var + 1]);
        if value == min {
            self.imply(x.at_least(value + 1), reason)
        } else if value == max {
            self.imply(x.at_most(value - 1), reason)
        } else if self.is_fixed(x) {
            Err(self.refuse(reason, None, [Some(x.at_least(value)), Some(x.at_most(value))]))
        } else if self.level() == 0 {
            self.punch(var, M::N::of(value), M::N::of(value));
            self.notify(var, super::wake::DOMAIN, i64::MIN);
            Ok(())
        } else if let Some((end, bound)) =
            [(x, value), (-x, -value)].into_iter().find(|end| self.min(end.0) == M::N::of(end.1))
            && let Some(reason) = self.history.extended(reason, end.at_least(bound))
        {
            // A bound that walks through a wide domain must not leave a flag at each step.
            self.imply(end.at_least(bound + 1), reason)
        } else {
            let flag = self.flag_or_new(var, value);
            self.imply(!flag, reason)
        }
    }
}
