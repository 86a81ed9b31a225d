//! `x == y`, where flattening could not make them one variable. Domain consistent, O(width / 64).

use super::Poster;
use crate::engine::{Change, Cost, Inequalities, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::number::Num;

/// Domains up to this wide are compared a word at a time.
pub(super) const WIDEST_SCANNED: i64 = 1024;

struct Equal {
    x: View,
    y: View,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, x: View, y: View) {
    if poster.engine.store.spread(x).max(poster.engine.store.spread(y)) < 64 {
        [x, y].into_iter().for_each(|x| poster.engine.store.want_flags(x));
    }
    poster.add(Equal { x, y });
}

/// Enforces `x == y + shift`, which holds because of `cause`.
#[inline]
pub(super) fn equalize<M: Mode>(
    s: &mut Store<M>,
    x: View,
    y: View,
    shift: M::N,
    cause: impl Fn(&mut Why<'_, M>),
) -> Outcome {
    for (to, from, shift) in [(x, y, shift.clone()), (y, x, -shift.clone())] {
        if let Some(value) = s.value(from) {
            s.fix(to, value + shift, |why| {
                cause(why);
                why.equal(from);
            })?;
            return Ok(Status::Entailed);
        }
    }
    confine(s, x, y, shift.clone(), &cause)?;
    confine(s, y, x, -shift.clone(), &cause)?;
    let agree = s.min(x) == s.min(y) + shift.clone() && s.max(x) == s.max(y) + shift;
    Ok(if agree { Status::Resting.entailed_if(s.is_fixed(x)) } else { Status::Active })
}

/// Keeps the values of `to` that are values of `from + shift`.
#[inline]
fn confine<M: Mode>(s: &mut Store<M>, to: View, from: View, shift: M::N, cause: &impl Fn(&mut Why<'_, M>)) -> Change {
    if !M::LEARNS && s.spread(to) < 64 {
        let start = s.min(to);
        return s.remove_window(to, &start, !s.window(from, &(start.clone() - shift)), |_, _| ());
    }
    for (to, from, shift) in [(to, from, shift.clone()), (-to, -from, -shift.clone())] {
        s.raise(to, s.min(from) + shift, |why| {
            cause(why);
            why.min(from);
        })?;
    }
    if !s.may_have_holes(from) || !s.holes_are_cheap(to) {
        return Ok(());
    }
    if s.spread(to) >= WIDEST_SCANNED {
        return s.restrict(to, &s.domain(from).shifted(&shift.to_int()), |why| {
            cause(why);
            why.domain(from);
        });
    }
    for start in s.windows(to) {
        s.remove_window(to, &start, !s.window(from, &(start.clone() - shift.clone())), |why, value| {
            cause(why);
            why.not(from, value - shift.clamped());
        })?;
    }
    Ok(())
}

/// Whether two domains share no value. Wide ones are judged by their bounds, unless one is fixed.
#[inline]
pub(super) fn are_apart<M: Mode>(s: &Store<M>, x: View, y: View) -> bool {
    if let Some(value) = s.value(x) {
        return !s.contains(y, &value);
    }
    let (low, high) = (s.min(x).max(s.min(y)), s.max(x).min(s.max(y)));
    if low > high {
        return true;
    }
    let spread = (high - low.clone()).clamped();
    let mut starts = (0..=spread).step_by(64).map(|skipped| low.plus(skipped));
    spread < WIDEST_SCANNED && starts.all(|start| s.window(x, &start) & s.window(y, &start) == 0)
}

pub(super) fn why_apart<M: Mode>(why: &mut Why<'_, M>, x: View, y: View) {
    for (x, y) in [(x, y), (y, x)] {
        if why.low(x) == why.high(x) {
            why.equal(x);
            return why.not(y, why.low(x));
        }
    }
    match [(x, y), (y, x)].into_iter().find(|&(x, y)| why.high(x) < why.low(y)) {
        Some((x, y)) => {
            why.max(x);
            why.at_least(y, why.high(x) + 1);
        }
        None => [x, y].into_iter().for_each(|x| why.domain(x)),
    }
}

impl<M: Mode> Propagator<M> for Equal {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        on(self.x, wake::DOMAIN);
        on(self.y, wake::DOMAIN);
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        equalize(s, self.x, self.y, M::N::zero(), |_| ())
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        if are_apart(s, self.x, self.y) {
            return Err(s.fail(|why| why_apart(why, self.x, self.y)));
        }
        Ok(Status::Resting)
    }

    fn relax(&self, _: &Store<M>, rows: &mut Inequalities) {
        rows.at_most(self.x, self.y, &[]);
        rows.at_most(self.y, self.x, &[]);
    }
}

#[cfg(test)]
super::harness::enrol! {
    equal: Domain, |g| g.linear(2..=2, 1, crate::Relation::Eq);
}
