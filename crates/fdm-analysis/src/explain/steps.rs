//! A solve path. The state is each unknown's candidates, and a step removes all those that some clues rule out, given
//! the candidates so far.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use fdm_solver::{Bound, Domain, Propagation, Stop, Var};
use rustc_hash::FxHashMap;

use super::smallest_subset::{self, Experience};
use super::subsets::{Subsets, is_final};
use super::{Clue, Explained};
use crate::Problem;

/// An unknown with more candidates than this is narrowed by propagation alone, not value by value.
const MOST_CANDIDATES: i64 = 1_000;
/// Up to this many pairs of clues are each tried, which is much quicker than a search for the fewest.
const MOST_PAIRS: usize = 2_000;

/// One deduction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// What it uses, besides the steps before it.
    pub clues: Vec<Clue>,
    /// What follows, in the order of the unknowns.
    pub narrowings: Vec<Narrowing>,
    /// Whether this is the start of the path: all the clues that speak of a single unknown.
    pub is_given: bool,
    /// Whether it is proved that no deduction at this point needs fewer clues.
    pub is_fewest: bool,
}

/// What a step does to one unknown.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Narrowing {
    /// The unknown, or the cell.
    pub var: Var,
    /// The candidates that it loses.
    pub removed: Domain,
    /// Those that it keeps.
    pub left: Domain,
}

/// A path, once its steps have been told.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Path {
    /// The number of steps, without the givens.
    pub steps: usize,
    /// The most clues that one of them needs.
    pub hardest: usize,
    /// Why there are no more.
    pub end: PathEnd,
}

/// Why a path ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PathEnd {
    /// Each unknown has one candidate.
    Solved,
    /// Each candidate that is left occurs in a solution.
    Ambiguous,
    /// No single clue says more, and this unknown has too many candidates to try each.
    TooWide(Var),
    /// It is not known whether more follows.
    Stopped(Stop),
}

impl Problem {
    /// Deduces all that holds in every solution, and tells `listener` of each step as it is found.
    pub fn steps(&self, listener: impl FnMut(&Step)) -> Explained<Path> {
        self.if_satisfiable(|subsets, _| {
            let mut walk = Walk::new(subsets, listener);
            let end = walk.run().unwrap_or_else(PathEnd::Stopped);
            Path { steps: walk.steps, hardest: walk.hardest, end }
        })
    }
}

/// What one or two clues say.
struct Offer {
    narrowings: Vec<Narrowing>,
    /// Whether it is proved that they say no more.
    is_all: bool,
    /// When that was found.
    made: usize,
}

enum Best {
    Offer(Vec<Clue>, Vec<Narrowing>),
    Nothing { is_proved: bool },
}

struct Walk<'a, 'p, L> {
    subsets: &'a mut Subsets<'p>,
    listener: L,
    /// The clues that mention each variable.
    readers: FxHashMap<Var, Vec<usize>>,
    offers: FxHashMap<Vec<usize>, Offer>,
    /// For each clue, when one of its unknowns last lost a value. The clock counts steps, the givens included.
    changed: Vec<usize>,
    clock: usize,
    steps: usize,
    hardest: usize,
}

impl<'a, 'p, L: FnMut(&Step)> Walk<'a, 'p, L> {
    fn new(subsets: &'a mut Subsets<'p>, listener: L) -> Self {
        let (count, mut readers) = (subsets.clues.len(), FxHashMap::<Var, Vec<usize>>::default());
        for (clue, part) in subsets.parts[..count].iter().enumerate() {
            part.variables.iter().for_each(|&var| readers.entry(var).or_default().push(clue));
        }
        Self {
            subsets,
            listener,
            readers,
            offers: FxHashMap::default(),
            changed: vec![0; count],
            clock: 0,
            steps: 0,
            hardest: 0,
        }
    }

    fn run(&mut self) -> Result<PathEnd, Stop> {
        let is_given = |&clue: &usize| {
            let part = &self.subsets.parts[clue];
            part.calls.is_empty() && matches!(part.variables[..], [only] if !self.subsets.is_local(only))
        };
        let all = Vec::from_iter(0..self.changed.len());
        let givens: Vec<usize> = all.iter().copied().filter(is_given).collect();
        let narrowings = self.consequences(&givens)?.0;
        if !narrowings.is_empty() {
            self.take(Step { clues: self.subsets.clues_at(&givens), narrowings, is_given: true, is_fewest: true });
        }

        let mut impossible = None;
        let mut experience = Experience::default();
        loop {
            // No fewer clues than this rule anything out.
            let mut least = match self.best_offer(all.chunks(1))? {
                Best::Offer(clues, narrowings) => {
                    self.take(Step { clues, narrowings, is_given: false, is_fewest: true });
                    continue;
                }
                Best::Nothing { is_proved } => 1 + usize::from(is_proved),
            };
            let open: Vec<Var> = self.subsets.problem.model.unknowns().filter(|&var| self.is_open(var)).collect();
            if open.is_empty() {
                return Ok(PathEnd::Solved);
            }
            let is_live = |&clue: &usize| self.subsets.parts[clue].variables.iter().any(|&var| self.is_open(var));
            let live: Vec<usize> = all.iter().copied().filter(is_live).collect();
            let (doomed, end) = match &impossible {
                Some(known) => known,
                None => impossible.insert(self.consequences(&live)?),
            };
            let remaining =
                |doomed: &Narrowing| (doomed.var, doomed.removed.intersection(self.subsets.domain(doomed.var)));
            let wrong: Vec<(Var, Domain)> = doomed.iter().map(remaining).filter(|wrong| !wrong.1.is_empty()).collect();
            if wrong.is_empty() {
                match end {
                    // The steps since may have narrowed it enough.
                    PathEnd::TooWide(var) if !self.is_wide(*var) => impossible = None,
                    end => return Ok(end.clone()),
                }
                continue;
            }
            if let Some(pairs) = self.pairs(&live).filter(|_| least == 2) {
                match self.best_offer(pairs.iter().map(|pair| &pair[..]))? {
                    Best::Offer(clues, narrowings) => {
                        self.take(Step { clues, narrowings, is_given: false, is_fewest: true });
                        continue;
                    }
                    Best::Nothing { is_proved } => least += usize::from(is_proved),
                }
            }
            let easiest = smallest_subset::find(self.subsets, &live, wrong, least, &mut experience)?;
            let mut narrowings = self.consequences(&easiest.clues)?.0;
            // Propagation alone may not see what search has proved.
            let position = narrowings.partition_point(|narrowing| narrowing.var < easiest.var);
            let known = narrowings.get(position).filter(|narrowing| narrowing.var == easiest.var);
            let left = known.map_or(self.subsets.domain(easiest.var), |known| &known.left).difference(&easiest.values);
            narrowings.splice(position..position + usize::from(known.is_some()), self.narrowing(easiest.var, &left));
            let clues = self.subsets.clues_at(&easiest.clues);
            self.take(Step { clues, narrowings, is_given: false, is_fewest: easiest.is_fewest });
        }
    }

    fn is_open(&self, var: Var) -> bool {
        self.subsets.is_local(var) || self.subsets.domain(var).value().is_none()
    }

    fn is_wide(&self, var: Var) -> bool {
        self.subsets.domain(var).size() > Bound::from(MOST_CANDIDATES)
    }

    /// Of these sets of clues, the one that settles the most unknowns, and then removes the most values.
    fn best_offer<'c>(&mut self, sets: impl Iterator<Item = &'c [usize]> + Clone) -> Result<Best, Stop> {
        for set in sets.clone() {
            let is_fresh = |offer: &Offer| set.iter().all(|&clue| self.changed[clue] <= offer.made);
            if !self.offers.get(set).is_some_and(is_fresh) {
                let (narrowings, end) = self.consequences(set)?;
                self.offers
                    .insert(set.to_vec(), Offer { narrowings, is_all: end == PathEnd::Ambiguous, made: self.clock });
            }
        }
        let mut offers = sets.map(|set| (set, &self.offers[set]));
        let settled = |offer: &Offer| offer.narrowings.iter().filter(|one| one.left.value().is_some()).count();
        let removed = |offer: &Offer| offer.narrowings.iter().fold(Bound::from(0), |sum, one| sum + one.removed.size());
        let telling = offers.clone().filter(|(_, offer)| !offer.narrowings.is_empty());
        Ok(match telling.min_by_key(|(_, offer)| Reverse((settled(offer), removed(offer)))) {
            Some((set, offer)) => Best::Offer(self.subsets.clues_at(set), offer.narrowings.clone()),
            None => Best::Nothing { is_proved: offers.all(|(_, offer)| offer.is_all) },
        })
    }

    /// The pairs of clues that share an open unknown, unless there are too many. Other pairs say no more than their
    /// clues do alone.
    fn pairs(&self, live: &[usize]) -> Option<Vec<[usize; 2]>> {
        let mut pairs = BTreeSet::new();
        for &clue in live {
            let open = self.subsets.parts[clue].variables.iter().filter(|&&var| self.is_open(var));
            pairs.extend(
                open.flat_map(|var| &self.readers[var]).filter(|&&other| other > clue).map(|&other| [clue, other]),
            );
            if pairs.len() > MOST_PAIRS {
                return None;
            }
        }
        // A declaration that constrains unknowns may join any two clues.
        self.subsets.variables_of(&[]).is_empty().then(|| pairs.into_iter().collect())
    }

    /// What these clues rule out, and how a path would end if they were all.
    fn consequences(&mut self, clues: &[usize]) -> Result<(Vec<Narrowing>, PathEnd), Stop> {
        self.subsets.problem.budget.check()?;
        let variables = self.subsets.variables_of(clues);
        let unknowns = variables.iter().copied().filter(|&var| !self.subsets.is_local(var) && self.is_open(var));
        let unknowns: Vec<Var> = unknowns.collect();
        if unknowns.is_empty() {
            return Ok((Vec::new(), PathEnd::Ambiguous));
        }
        self.subsets.pose(clues, &variables);
        let mut left = Vec::new();
        let end = match unknowns.iter().find(|&&var| self.is_wide(var)) {
            Some(&wide) => self.subsets.solver(|solver| solver.propagate()).map(|propagation| {
                if let Propagation::Consistent(inferred) = propagation {
                    let model = &self.subsets.model;
                    left.extend(unknowns.iter().map(|&var| inferred.domain(model, model.var_expr(var))));
                }
                PathEnd::TooWide(wide)
            }),
            None => self.subsets.solver(|solver| solver.supports()).and_then(|supports| {
                let Some(supports) = supports else { return Ok(PathEnd::Ambiguous) };
                left.extend(unknowns.iter().map(|&var| supports.proved(var).union(supports.unproved(var))));
                supports.stop.map_or(Ok(PathEnd::Ambiguous), Err)
            }),
        };
        let narrowings = unknowns.iter().zip(&left).filter_map(|(&var, left)| self.narrowing(var, left));
        match end {
            Err(stop) if is_final(&stop) => Err(stop),
            end => Ok((narrowings.collect(), end.unwrap_or_else(PathEnd::Stopped))),
        }
    }

    fn narrowing(&self, var: Var, allowed: &Domain) -> Option<Narrowing> {
        let before = self.subsets.domain(var);
        let removed = Some(before.difference(allowed)).filter(|removed| !removed.is_empty())?;
        Some(Narrowing { var, removed, left: before.intersection(allowed) })
    }

    fn take(&mut self, step: Step) {
        self.clock += 1;
        for narrowing in &step.narrowings {
            self.subsets.narrowed.insert(narrowing.var, narrowing.left.clone());
            self.readers.get(&narrowing.var).into_iter().flatten().for_each(|&clue| self.changed[clue] = self.clock);
        }
        if !step.is_given {
            self.steps += 1;
            self.hardest = self.hardest.max(step.clues.len());
        }
        (self.listener)(&step);
    }
}
