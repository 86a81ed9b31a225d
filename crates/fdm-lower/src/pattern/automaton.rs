//! Glushkov's position automaton: one state for each value in the pattern, and no empty moves.

use fdm_solver::{Automaton, Bound, Domain, Int};

use super::Pattern;

/// A pattern with its counted repetitions written out.
pub(crate) struct Positions<'p> {
    /// What state `k + 1` reads on entry. State 0 is the start.
    sets: Vec<&'p Domain>,
    moves: Vec<(usize, usize)>,
    accept: Vec<usize>,
    /// The length of the words to match. No repetition has to count further.
    length: usize,
    /// How much more may be built.
    room: usize,
}

/// The states in which a part of a pattern can begin and end.
#[derive(Default)]
struct Fragment {
    first: Vec<usize>,
    last: Vec<usize>,
    may_be_empty: bool,
}

impl Fragment {
    fn empty() -> Self {
        Self { may_be_empty: true, ..Self::default() }
    }
}

impl<'p> Positions<'p> {
    /// An automaton that is right for words of this `length`; `None` if its size would pass `limit`.
    pub(crate) fn new(pattern: &'p Pattern, length: usize, limit: usize) -> Option<Self> {
        let mut positions = Self { sets: Vec::new(), moves: Vec::new(), accept: Vec::new(), length, room: limit };
        let whole = positions.fragment(pattern)?;
        positions.connect(&[0], &whole.first)?;
        positions.accept = whole.last;
        positions.accept.extend(whole.may_be_empty.then_some(0));
        positions.moves.sort_unstable();
        positions.moves.dedup();
        Some(positions)
    }

    fn spend(&mut self, amount: usize) -> Option<()> {
        self.room = self.room.checked_sub(amount)?;
        Some(())
    }

    fn connect(&mut self, sources: &[usize], targets: &[usize]) -> Option<()> {
        self.spend(sources.len().checked_mul(targets.len())?)?;
        self.moves.extend(sources.iter().flat_map(|&from| targets.iter().map(move |&to| (from, to))));
        Some(())
    }

    fn join(&mut self, mut before: Fragment, mut after: Fragment) -> Option<Fragment> {
        self.connect(&before.last, &after.first)?;
        if before.may_be_empty {
            before.first.append(&mut after.first);
        }
        if after.may_be_empty {
            after.last.append(&mut before.last);
        }
        Some(Fragment {
            first: before.first,
            last: after.last,
            may_be_empty: before.may_be_empty && after.may_be_empty,
        })
    }

    fn fragment(&mut self, pattern: &'p Pattern) -> Option<Fragment> {
        self.spend(1)?;
        match pattern {
            Pattern::Value(set) => {
                self.sets.push(set);
                Some(Fragment { first: vec![self.sets.len()], last: vec![self.sets.len()], may_be_empty: false })
            }
            Pattern::Sequence(parts) => parts.iter().try_fold(Fragment::empty(), |before, part| {
                let after = self.fragment(part)?;
                self.join(before, after)
            }),
            Pattern::Either(options) => options.iter().try_fold(Fragment::default(), |mut any, option| {
                let option = self.fragment(option)?;
                any.first.extend(option.first);
                any.last.extend(option.last);
                any.may_be_empty |= option.may_be_empty;
                Some(any)
            }),
            Pattern::Repeat { part, least, most } => {
                let least = (*least).min(self.length + 1);
                self.repeat(part, least, most.filter(|&most| most <= self.length))
            }
        }
    }

    /// Builds from the right, so that `a{1,3}` is `a (a a?)?`, which has no more moves than states.
    fn repeat(&mut self, part: &'p Pattern, least: usize, most: Option<usize>) -> Option<Fragment> {
        let copies = most.unwrap_or(least.max(1));
        let mut rest = Fragment::empty();
        for copy in (1..=copies).rev() {
            let fragment = self.fragment(part)?;
            if most.is_none() && copy == copies {
                self.connect(&fragment.last, &fragment.first)?;
            }
            rest = self.join(fragment, rest)?;
            rest.may_be_empty |= copy > least;
        }
        Some(rest)
    }

    /// Every value that some state reads.
    pub(crate) fn alphabet(&self) -> Domain {
        Domain::from_ranges(self.sets.iter().flat_map(|set| set.ranges()).cloned())
    }

    /// The integers, in rising order, at which a run of values that the pattern treats alike begins.
    pub(crate) fn cuts(&self) -> Vec<Int> {
        let ends = |(low, high): &(Bound, Bound)| [low.finite().cloned(), high.finite().map(|high| high + 1)];
        let mut cuts: Vec<Int> = self.sets.iter().flat_map(|set| set.ranges()).flat_map(ends).flatten().collect();
        cuts.sort_unstable();
        cuts.dedup();
        cuts
    }

    /// The automaton over `symbols`, each given with a value that it stands for; `None` past the size limit.
    pub(crate) fn automaton(mut self, symbols: &[(Int, Int)]) -> Option<Automaton> {
        let mut arcs = Vec::new();
        for (from, to) in std::mem::take(&mut self.moves) {
            for (low, high) in self.sets[to - 1].ranges() {
                let start = symbols.partition_point(|(_, value)| Bound::from(value) < *low);
                let end = symbols.partition_point(|(_, value)| Bound::from(value) <= *high);
                self.spend(end - start + 1)?;
                arcs.extend(symbols[start..end].iter().map(|(symbol, _)| [from.into(), symbol.clone(), to.into()]));
            }
        }
        Some(Automaton { start: vec![Int::ZERO], accept: self.accept.into_iter().map(Int::from).collect(), arcs })
    }
}
