use std::fmt;
use std::ops::{RangeFrom, RangeFull, RangeInclusive, RangeToInclusive};

use smallvec::SmallVec;

use super::{Bound, Int};

/// A set of integers, which may have holes and open ends.
///
/// ```
/// use fdm_solver::Domain;
/// let not_twenty = Domain::single(20).complement();
/// assert_eq!(not_twenty.to_string(), "inf..19 | 21..sup");
/// assert_eq!(not_twenty.intersection(&Domain::from(19..=22)).to_string(), "19 | 21..22");
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Domain {
    /// Non-empty ranges in rising order, with a gap between neighbours.
    ranges: SmallVec<[(Bound, Bound); 1]>,
}

impl Domain {
    /// No integer.
    pub fn empty() -> Domain {
        Domain::default()
    }

    /// Every integer.
    pub fn all() -> Domain {
        Domain::range(Bound::Inf, Bound::Sup)
    }

    /// One integer.
    pub fn single(value: impl Into<Int>) -> Domain {
        let value = value.into();
        Domain::range(value.clone(), value)
    }

    /// The integers from `low` to `high`, both included.
    pub fn range(low: impl Into<Bound>, high: impl Into<Bound>) -> Domain {
        let mut domain = Domain::empty();
        domain.append(low.into(), high.into());
        domain
    }

    /// The union of ranges, which may come in any order and overlap.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (Bound, Bound)>) -> Domain {
        let mut ranges: SmallVec<[_; 4]> = ranges.into_iter().collect();
        ranges.sort();
        let mut domain = Domain::empty();
        ranges.into_iter().for_each(|(low, high)| domain.append(low, high));
        domain
    }

    /// Adds a range that starts no earlier than any present.
    fn append(&mut self, low: Bound, high: Bound) {
        if low > high || low == Bound::Sup || high == Bound::Inf {
            return;
        }
        match self.ranges.last_mut() {
            Some((_, end)) if low <= end.clone() + 1.into() => *end = high.max(end.clone()),
            _ => self.ranges.push((low, high)),
        }
    }

    /// The maximal ranges, in rising order.
    pub fn ranges(&self) -> &[(Bound, Bound)] {
        &self.ranges
    }

    /// Whether there is no value.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Whether the number of values is finite.
    pub fn is_finite(&self) -> bool {
        self.min() != Bound::Inf && self.max() != Bound::Sup
    }

    /// The least value; `Sup` for the empty set.
    pub fn min(&self) -> Bound {
        self.ranges.first().map_or(Bound::Sup, |range| range.0.clone())
    }

    /// The greatest value; `Inf` for the empty set.
    pub fn max(&self) -> Bound {
        self.ranges.last().map_or(Bound::Inf, |range| range.1.clone())
    }

    /// The number of values; `Sup` if there is no end to them.
    pub fn size(&self) -> Bound {
        self.ranges.iter().fold(0.into(), |size, (low, high)| size + (high.clone() - low.clone()) + 1.into())
    }

    /// The value, if there is exactly one.
    pub fn value(&self) -> Option<&Int> {
        match self.ranges.as_slice() {
            [(low, high)] if low == high => low.finite(),
            _ => None,
        }
    }

    /// Whether `value` is in the set.
    pub fn contains(&self, value: &Int) -> bool {
        let value = Bound::from(value);
        let first_not_below = self.ranges.partition_point(|range| range.1 < value);
        self.ranges.get(first_not_below).is_some_and(|range| range.0 <= value)
    }

    /// The values in rising order. A range with no lower end has no first value, and is skipped.
    pub fn values(&self) -> impl Iterator<Item = Int> + '_ {
        self.ranges.iter().flat_map(|(low, high)| {
            std::iter::successors(low.finite().cloned(), |value| Some(value + 1))
                .take_while(move |value| Bound::from(value) <= *high)
        })
    }

    /// The values in either set.
    pub fn union(&self, other: &Domain) -> Domain {
        Domain::from_ranges(self.ranges.iter().chain(&other.ranges).cloned())
    }

    /// The values in both sets.
    pub fn intersection(&self, other: &Domain) -> Domain {
        let mut common = Domain::empty();
        let mut left = self.ranges();
        let mut right = other.ranges();
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            common.append((&a.0).max(&b.0).clone(), (&a.1).min(&b.1).clone());
            if a.1 < b.1 { left = left_rest } else { right = right_rest }
        }
        common
    }

    /// The integers that are not in the set.
    pub fn complement(&self) -> Domain {
        let mut gaps = Domain::empty();
        let mut start = Bound::Inf;
        for (low, high) in &self.ranges {
            gaps.append(start, low.clone() - 1.into());
            start = high.clone() + 1.into();
        }
        gaps.append(start, Bound::Sup);
        gaps
    }

    /// The values that are not in `other`.
    pub fn difference(&self, other: &Domain) -> Domain {
        self.intersection(&other.complement())
    }

    /// Whether every value is in `other`.
    pub fn is_subset(&self, other: &Domain) -> bool {
        self.intersection(other) == *self
    }

    /// Whether a value is in both sets. It takes logarithmic time for each range of `other`.
    pub(crate) fn meets(&self, other: &Domain) -> bool {
        other.ranges.iter().any(|(low, high)| {
            let first_not_below = self.ranges.partition_point(|range| range.1 < *low);
            self.ranges.get(first_not_below).is_some_and(|range| range.0 <= *high)
        })
    }

    /// Each value plus `offset`.
    pub(crate) fn shifted(&self, offset: &Int) -> Domain {
        let shift = |bound: &Bound| bound.clone() + offset.into();
        Domain { ranges: self.ranges.iter().map(|(low, high)| (shift(low), shift(high))).collect() }
    }

    /// Each value with the opposite sign.
    pub(crate) fn negated(&self) -> Domain {
        Domain { ranges: self.ranges.iter().rev().map(|(low, high)| (-high.clone(), -low.clone())).collect() }
    }

    /// The number of values, or `usize::MAX` if there are at least that many.
    pub(crate) fn count(&self) -> usize {
        self.size().finite().and_then(Int::to_usize).unwrap_or(usize::MAX)
    }
}

impl<T: Into<Int>> FromIterator<T> for Domain {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Domain {
        Domain::from_ranges(values.into_iter().map(Bound::from).map(|value| (value.clone(), value)))
    }
}

impl<T: Into<Int>> From<RangeInclusive<T>> for Domain {
    fn from(range: RangeInclusive<T>) -> Domain {
        let (low, high) = range.into_inner();
        Domain::range(low, high)
    }
}

impl<T: Into<Int>> From<RangeFrom<T>> for Domain {
    fn from(range: RangeFrom<T>) -> Domain {
        Domain::range(range.start, Bound::Sup)
    }
}

impl<T: Into<Int>> From<RangeToInclusive<T>> for Domain {
    fn from(range: RangeToInclusive<T>) -> Domain {
        Domain::range(Bound::Inf, range.end)
    }
}

impl From<RangeFull> for Domain {
    fn from(_: RangeFull) -> Domain {
        Domain::all()
    }
}

/// Prints as `1..3 | 7`, and the empty set as `{}`.
impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("{}");
        }
        for (position, (low, high)) in self.ranges.iter().enumerate() {
            let separator = if position == 0 { "" } else { " | " };
            if low == high { write!(f, "{separator}{low}")? } else { write!(f, "{separator}{low}..{high}")? }
        }
        Ok(())
    }
}

impl fmt::Debug for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn set_operations_agree_with_bit_masks() {
        let set = |mask: u8| (0..8).filter(|bit| mask >> bit & 1 == 1).collect::<Domain>();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let (a, b) = (random.u8(..), random.u8(..));
            assert_eq!(set(a).union(&set(b)), set(a | b));
            assert_eq!(set(a).intersection(&set(b)), set(a & b));
            assert_eq!(set(a).difference(&set(b)), set(a & !b));
            assert_eq!(set(a).is_subset(&set(b)), a & !b == 0);
            assert_eq!(set(a).meets(&set(b)), a & b != 0);
            assert_eq!(set(a).size(), a.count_ones().into());
            assert_eq!(set(a).complement().complement(), set(a));
            assert!((0..8).all(|bit| set(a).contains(&bit.into()) == (a >> bit & 1 == 1)));
        }
    }

    #[test]
    fn an_open_end_is_not_a_value() {
        assert!(Domain::range(Bound::Sup, Bound::Sup).is_empty());
        assert!(Domain::all().complement().is_empty());
        assert_eq!(Domain::from(..=3).size(), Bound::Sup);
    }
}
