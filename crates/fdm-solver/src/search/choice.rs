//! Choosing an item of one stage, and how to split its domain.

use fastrand::Rng;

use super::Caller;
use super::plan::{Rule, Stage};
use crate::engine::{Change, Mode, Store, View};
use crate::flatten::Flattener;
use crate::number::Num;
use crate::{Bound, Branching, Split, State, Stop};

const WIDEST_STEPPED: i64 = 1024;
/// A free choice is among this many items, so that a dive through very many takes linear time.
const MOST_COMPARED: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Test {
    AtLeast,
    Equal,
    NotEqual,
}

/// One side of a choice.
#[derive(Clone, Debug)]
pub(super) struct Branch<N> {
    pub(super) x: View,
    pub(super) test: Test,
    pub(super) value: N,
}

/// An item, and the first branch on it if that is not the stage's usual one.
pub(super) type Chosen<N> = (View, Option<Branch<N>>);

impl<N: Num> Branch<N> {
    #[inline]
    pub(super) fn at_least(x: View, value: N) -> Self {
        Branch { x, test: Test::AtLeast, value }
    }

    #[inline]
    pub(super) fn at_most(x: View, value: N) -> Self {
        Branch::at_least(-x, -value)
    }

    /// A sign for `x`, or else a range that doubles its size. `None` if that is past `reach` already.
    pub(super) fn towards_zero<M: Mode<N = N>>(s: &Store<M>, x: View, reach: i64) -> Option<Self> {
        let Some(size) = [x, -x].into_iter().find(|&x| s.min(x) >= N::zero()) else {
            return Some(Branch::at_least(x, N::zero()));
        };
        let least = s.min(size).to_int();
        (least <= reach.into()).then(|| Branch::at_most(size, N::from_int(&(least * 2).min(reach.into()))))
    }

    fn of(x: View, split: &Split) -> Self {
        match split {
            Split::Equal(value) => Branch { x, test: Test::Equal, value: N::from_int(value) },
            Split::NotEqual(value) => Branch { x, test: Test::NotEqual, value: N::from_int(value) },
            Split::AtMost(value) => Branch::at_most(x, N::from_int(value)),
            Split::AtLeast(value) => Branch::at_least(x, N::from_int(value)),
        }
    }

    #[inline]
    pub(super) fn opposite(self) -> Self {
        match self.test {
            Test::AtLeast => Branch::at_most(self.x, self.value.plus(-1)),
            Test::Equal => Branch { test: Test::NotEqual, ..self },
            Test::NotEqual => Branch { test: Test::Equal, ..self },
        }
    }

    #[inline]
    pub(super) fn take<M: Mode<N = N>>(&self, s: &mut Store<M>) -> Change {
        match self.test {
            Test::AtLeast => s.raise(self.x, self.value.clone(), |_| ()),
            Test::Equal => s.fix(self.x, self.value.clone(), |_| ()),
            Test::NotEqual => s.remove(self.x, &self.value, |_| ()),
        }
    }

    /// Whether both this branch and its opposite leave a value.
    pub(super) fn divides<M: Mode<N = N>>(&self, s: &Store<M>) -> bool {
        match self.test {
            Test::AtLeast => s.min(self.x) < self.value && self.value <= s.max(self.x),
            _ => s.contains(self.x, &self.value),
        }
    }
}

/// Splits an open, finite domain. `x` is negated if high values come first.
#[inline]
pub(super) fn split<M: Mode>(s: &Store<M>, x: View, rule: Rule, branching: Branching) -> Branch<M::N> {
    // Stepping through a wide domain may fail at value after value. Halving it gives the values in the same order,
    // unless the rule would turn to another item between two steps.
    let may_halve =
        branching == Branching::Enumerate || !matches!(rule, Rule::Min | Rule::Max | Rule::Ranked | Rule::Custom(_));
    let is_halved =
        (branching == Branching::Bisect && rule != Rule::Free) || (may_halve && s.spread(x) > WIDEST_STEPPED);
    let reach = if is_halved { (s.max(x) - s.min(x)).div_floor(&M::N::of(2)) } else { M::N::zero() };
    Branch::at_most(x, s.min(x) + reach)
}

impl Stage {
    /// The best open item with a finite domain from `start` on, by any rule but a custom one.
    #[inline]
    pub(super) fn select<M: Mode>(&self, s: &Store<M>, start: usize, degrees: &[u32]) -> Option<View> {
        let items = &self.items[start..];
        match self.rule {
            Rule::Ranked => self.lowest_ranked(s, start),
            _ if self.is_nearsighted || (self.rule == Rule::Free && !M::N::EXACT) => {
                items.chunks(MOST_COMPARED).find_map(|items| self.best(s, items, degrees))
            }
            _ => self.best(s, items, degrees),
        }
    }

    #[inline]
    fn best<M: Mode>(&self, s: &Store<M>, items: &[View], degrees: &[u32]) -> Option<View> {
        let mut open = items.iter().copied().filter(|&x| !s.is_fixed(x) && s.is_finite(x));
        match self.rule {
            Rule::FirstFail | Rule::Adaptive | Rule::Free if !M::N::EXACT => fewest_values(s, items),
            Rule::FirstFail | Rule::Adaptive | Rule::Free => open.min_by_key(|&x| s.exact_size(x)),
            Rule::MostConstrained => open.min_by_key(|&x| (s.exact_size(x), std::cmp::Reverse(degrees.get(x.var())))),
            Rule::Min => open.min_by_key(|&x| s.min(x)),
            Rule::Max => open.min_by_key(|&x| s.min(-x)),
            Rule::Narrow => open.find(|&x| s.spread(x) <= WIDEST_STEPPED),
            Rule::Leftmost | Rule::Ranked | Rule::Custom(_) => open.next(),
        }
    }

    fn lowest_ranked<M: Mode>(&self, s: &Store<M>, start: usize) -> Option<View> {
        let rank = self.ranking.as_ref().expect("a ranked stage has a ranking");
        let items = self.items.iter().copied().enumerate().skip(start);
        let open = items.filter(|&(_, x)| !s.is_fixed(x) && s.is_finite(x));
        open.min_by_key(|&(position, x)| rank(position, &s.domain(x))).map(|(_, x)| x)
    }

    /// The first branch by the stage's splitter, if it has one that divides the domain.
    #[inline]
    pub(super) fn own_split<M: Mode>(&self, s: &Store<M>, x: View, random: &mut Rng) -> Option<Branch<M::N>> {
        let split = self.splitter.as_ref()?(&s.domain(x), random.u64(..))?;
        Some(Branch::of(x, &split)).filter(|branch| branch.divides(s))
    }

    #[inline]
    pub(super) fn split<M: Mode>(&self, s: &Store<M>, x: View) -> Branch<M::N> {
        match (self.descending, self.branching) {
            (true, Branching::Bisect) if self.rule != Rule::Free => split(s, x, self.rule, self.branching).opposite(),
            (descending, _) => split(s, if descending { -x } else { x }, self.rule, self.branching),
        }
    }

    /// Asks the caller's brancher for an item, and perhaps a split.
    pub(super) fn ask<M: Mode>(
        &self,
        s: &Store<M>,
        flattener: &Flattener,
        caller: &mut Caller<'_, '_>,
        brancher: usize,
    ) -> Result<Option<Chosen<M::N>>, Stop> {
        let known = |expr| flattener.view_of(expr).map(|x| s.domain(x));
        let mut state = State { model: caller.model, known: &known };
        let brancher = &mut caller.branchers[brancher];
        let mut best: Option<(Bound, usize)> = None;
        for (position, _) in self.items.iter().enumerate().filter(|(_, x)| !s.is_fixed(**x) && s.is_finite(**x)) {
            let rank = brancher.rank(position, self.exprs[position], &mut state)?;
            if best.as_ref().is_none_or(|best| rank < best.0) {
                best = Some((rank, position));
            }
        }
        let Some((_, position)) = best else { return Ok(None) };
        let x = self.items[position];
        let branch = brancher.split(self.exprs[position], &mut state).map(|split| Branch::of(x, &split));
        Ok(Some((x, branch.filter(|branch| branch.divides(s)))))
    }
}

#[inline]
fn fewest_values<M: Mode>(s: &Store<M>, items: &[View]) -> Option<View> {
    // Less 2 and unsigned, the size of a fixed item is the greatest.
    let mut best = None;
    let mut fewest = u64::MAX;
    for &x in items {
        let excess = (s.size(x) - 2) as u64;
        if excess < fewest {
            (best, fewest) = (Some(x), excess);
            if excess == 0 {
                break;
            }
        }
    }
    best
}
