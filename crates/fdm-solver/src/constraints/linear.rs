//! `sum(a[i] * x[i]) <= bound`, or `== bound`, with positive coefficients. Bounds consistent over the reals, O(n).
//!
//! No term can exceed its least value by more than the *slack*: the bound less the least sum. An equation is that rule
//! for the terms and for their negations. A reason spends what is left of the slack on dropping and weakening
//! literals (Schutt et al., 2011, call this lifting).

use super::Poster;
use crate::engine::{Cell, Cost, Inequalities, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::flat::Linear;
use crate::number::Num;
use crate::{Int, Relation};

struct Sum<N, const UNIT: bool> {
    terms: Vec<(N, View)>,
    bound: N,
    is_equation: bool,
    /// In a long sum: how many terms at the front are fixed and left out, and their total.
    settled: Option<(Cell, Cell)>,
}

pub(super) fn post<M: Mode, const UNIT: bool>(poster: &mut Poster<'_, M>, linear: &Linear) {
    const LONG: usize = 8;
    let s = &mut poster.engine.store;
    let sum = Sum::<M::N, UNIT> {
        terms: linear.terms.iter().map(|(coefficient, x)| (M::N::from_int(coefficient), *x)).collect(),
        bound: M::N::from_int(&linear.bound),
        is_equation: linear.relation == Relation::Eq,
        settled: (!M::N::EXACT && linear.terms.len() >= LONG).then(|| (s.cell(0), s.cell(0))),
    };
    poster.add(sum);
}

/// How far the sum can move from one of its ends, counting each term with an open end there as 0.
struct Slack<N> {
    amount: N,
    open_ends: usize,
}

impl<N: Num> Slack<N> {
    #[inline]
    fn spend(&mut self, least: N) {
        if least.is_finite() { self.amount = self.amount.clone() - least } else { self.open_ends += 1 }
    }

    fn is_overdrawn(&self) -> bool {
        self.open_ends == 0 && self.amount < N::zero()
    }
}

struct Survey<N> {
    below: Slack<N>,
    above: Slack<N>,
    widest: N,
    first_open: usize,
}

/// A reason's code: the variable that was pushed, if any, and whether the negated sum did it.
fn code(pushed: Option<View>, is_negated: bool) -> u64 {
    (pushed.map_or(u32::MAX as u64, |x| x.var() as u64) << 1) | u64::from(is_negated)
}

impl<N: Num, const UNIT: bool> Sum<N, UNIT> {
    #[inline]
    fn times(coefficient: &N, value: N) -> N {
        if UNIT { value } else { coefficient.clone() * value }
    }

    #[inline]
    fn survey<M: Mode<N = N>>(&mut self, s: &mut Store<M>) -> Survey<N> {
        let (start, mut settled) =
            self.settled.map_or((0, 0), |(count, total)| (s.get(count) as usize, s.get(total) as i64));
        let bound = self.bound.plus(-settled);
        let slack = |amount| Slack { amount, open_ends: 0 };
        let mut survey =
            Survey { below: slack(bound.clone()), above: slack(-bound), widest: N::zero(), first_open: start };
        for position in start..self.terms.len() {
            let (coefficient, x) = &self.terms[position];
            let x = View::signed(x.signed);
            let (least, most) = (Self::times(coefficient, s.min(x)), Self::times(coefficient, s.max(x)));
            if self.settled.is_some() && least == most {
                settled += least.clamped();
                self.terms.swap(position, survey.first_open);
                survey.first_open += 1;
            }
            survey.widest = survey.widest.max(most.clone() - least.clone());
            survey.below.spend(least);
            survey.above.spend(-most);
        }
        if let Some((count, total)) = self.settled.filter(|_| survey.first_open > start) {
            s.set(count, survey.first_open as u64);
            s.set(total, settled as u64);
        }
        survey
    }

    /// Fails, or says whether the constraint is entailed.
    #[inline]
    fn judge<M: Mode<N = N>>(&self, s: &mut Store<M>, survey: &Survey<N>) -> Outcome {
        if survey.below.is_overdrawn() {
            return Err(s.fail(|why| why.later(code(None, false))));
        } else if self.is_equation && survey.above.is_overdrawn() {
            return Err(s.fail(|why| why.later(code(None, true))));
        }
        let never_exceeds = survey.above.open_ends == 0 && survey.above.amount <= N::zero();
        Ok(Status::Resting.entailed_if(if self.is_equation { survey.widest == N::zero() } else { never_exceeds }))
    }

    /// Lowers each term that could use up more than the slack, and returns whether there was one.
    #[inline]
    fn limit<M: Mode<N = N>>(
        &self,
        s: &mut Store<M>,
        survey: &Survey<N>,
        is_negated: bool,
    ) -> Result<bool, crate::engine::Failure> {
        let slack = if is_negated { &survey.above } else { &survey.below };
        let mut changed = false;
        if slack.open_ends > 1 || (slack.open_ends == 0 && survey.widest <= slack.amount) {
            return Ok(false);
        }
        for (coefficient, x) in &self.terms[survey.first_open..] {
            let x = View::signed(x.signed ^ u32::from(is_negated));
            let least = match s.min(x) {
                least if least.is_finite() != (slack.open_ends == 0) => continue,
                least if least.is_finite() => least,
                _ => N::zero(),
            };
            if Self::times(coefficient, s.max(x) - least.clone()) > slack.amount {
                let room = if UNIT { slack.amount.clone() } else { slack.amount.div_floor(coefficient) };
                s.lower(x, least + room, |why| why.later(code(Some(x), is_negated)))?;
                changed = true;
            }
        }
        Ok(changed)
    }
}

impl<M: Mode, const UNIT: bool> Propagator<M> for Sum<M::N, UNIT> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.terms.iter().for_each(|term| on(term.1, if self.is_equation { wake::BOUNDS } else { wake::MIN }));
    }

    fn cost(&self) -> Cost {
        if self.terms.len() <= 4 { Cost::Constant } else { Cost::Linear }
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        const PASSES: usize = 4;
        for _ in 0..PASSES {
            let survey = self.survey(s);
            if self.judge(s, &survey)? == Status::Entailed {
                return Ok(Status::Entailed);
            }
            let lowered = self.limit(s, &survey, false)?;
            if !self.is_equation || !(lowered || self.limit(s, &survey, true)?) {
                return Ok(Status::Resting);
            }
        }
        Ok(Status::Active)
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        let survey = self.survey(s);
        self.judge(s, &survey)
    }

    fn explain(&self, code: u64, why: &mut Why<'_, M>) {
        let (pushed, flip) = ((code >> 1) as usize, code as u32 & 1);
        let terms = self.terms.iter().map(|(coefficient, x)| (coefficient.clamped(), View::signed(x.signed ^ flip)));
        let least = |x: View| if x.var() == pushed { 1 - why.needed(-x) } else { why.low(x) };
        let bound = if flip == 1 { -self.bound.clamped() } else { self.bound.clamped() };
        let mut spare = terms.clone().map(|(coefficient, x)| coefficient * least(x)).sum::<i64>() - bound - 1;
        debug_assert!(spare >= 0);
        let mut last = None;
        for (coefficient, x) in terms.filter(|term| term.1.var() != pushed) {
            let low = why.low(x);
            let gain = coefficient * (low - why.root_low(x));
            if gain <= spare {
                spare -= gain;
            } else if let Some((_, x, low)) = last.replace((coefficient, x, low)) {
                why.at_least(x, low);
            }
        }
        if let Some((coefficient, x, low)) = last {
            why.at_least(x, low - spare / coefficient);
        }
    }

    fn relax(&self, _: &Store<M>, rows: &mut Inequalities) {
        let terms = |sign: i64| self.terms.iter().map(move |(coefficient, x)| (coefficient.to_int() * sign, *x));
        for sign in [1, -1].into_iter().take(1 + usize::from(self.is_equation)) {
            rows.add(terms(sign), self.bound.to_int() * Int::from(sign), &[]);
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    inequality: Domain, |g| g.linear(1..=5, 4, Relation::Le);
    unit_equation: Bounds, |g| g.linear(4..=7, 1, Relation::Eq);
    equation: Checking, |g| g.linear(2..=4, 5, Relation::Eq);
    long_equation: Checking, |g| g.linear(8..=11, 2, Relation::Eq);
    precedence: Domain, |g| g.linear(2..=2, 1, Relation::Le);
}
