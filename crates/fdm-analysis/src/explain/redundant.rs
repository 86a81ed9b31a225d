//! A clue follows from the others if they conflict with its negation.

use fdm_solver::{BoolExpr, Stop};

use super::oracle::{FIRST_FAILURES, SubsetOracle, with_oracle};
use super::rotation::Rotation;
use super::subsets::{Answer, Subsets};
use super::{Clue, Explained};
use crate::Problem;

/// The clues that follow from the others. Each list is in the order of the model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Redundancy {
    /// Each holds for all values of the unknowns and locals that satisfy the others. Any one can go, but perhaps not two.
    pub clues: Vec<Clue>,
    /// Those that do not follow.
    pub needed: Vec<Clue>,
    /// Those of which that is not known.
    pub undecided: Vec<Clue>,
    /// Why some are undecided.
    pub doubt: Option<Stop>,
    /// Calls of recursive relations, which have no negation and so are not examined.
    pub unexamined: Vec<Clue>,
}

/// The numbers of clues, by what is known of each.
#[derive(Default)]
struct Sorting {
    /// With the number of its negation.
    open: Vec<(usize, usize)>,
    redundant: Vec<usize>,
    needed: Vec<usize>,
    undecided: Vec<usize>,
    doubt: Option<Stop>,
}

impl Problem {
    /// Finds each clue that follows from the others.
    pub fn redundant(&self) -> Explained<Redundancy> {
        self.if_satisfiable(|subsets, _| find(subsets))
    }
}

fn find(subsets: &mut Subsets<'_>) -> Redundancy {
    let mut sorting = Sorting::default();
    let mut unexamined = Vec::new();
    let mut binding = Vec::new();
    for clue in 0..subsets.clues.len() {
        let part = &subsets.parts[clue];
        if !part.calls.is_empty() {
            unexamined.push(clue);
        } else if part.truth == BoolExpr::TRUE {
            sorting.redundant.push(clue);
            continue;
        } else {
            let negation = subsets.model.not(part.truth);
            sorting.open.push((clue, subsets.add(negation)));
        }
        binding.push(clue);
    }
    let members: Vec<usize> = binding.iter().copied().chain(sorting.open.iter().map(|open| open.1)).collect();
    if let Err(stop) = with_oracle(subsets, &members, |oracle| sorting.settle(oracle, &binding)) {
        sorting.undecided.extend(sorting.open.iter().map(|open| open.0));
        sorting.doubt = Some(stop);
    }
    sorting.redundant.sort_unstable();
    sorting.needed.sort_unstable();
    sorting.undecided.sort_unstable();
    Redundancy {
        clues: subsets.clues_at(&sorting.redundant),
        needed: subsets.clues_at(&sorting.needed),
        undecided: subsets.clues_at(&sorting.undecided),
        doubt: sorting.doubt,
        unexamined: subsets.clues_at(&unexamined),
    }
}

impl Sorting {
    /// Takes the easy clues first, so that a time limit costs only the hard ones.
    fn settle(&mut self, oracle: &mut SubsetOracle<'_, '_, '_>, clues: &[usize]) -> Result<(), Stop> {
        let mut failures = FIRST_FAILURES;
        let mut rotation = Rotation::among(oracle.subsets, clues);
        while !self.open.is_empty() {
            for position in (0..self.open.len()).rev() {
                let (clue, negation) = self.open[position];
                if rotation.needed.contains(&clue) {
                    self.needed.push(self.open.swap_remove(position).0);
                    continue;
                }
                let others = clues.iter().copied().filter(|&other| other != clue);
                match oracle.ask(&Vec::from_iter([negation].into_iter().chain(others)), failures)? {
                    Answer::Undecided => continue,
                    Answer::Possible(values) => {
                        rotation.follow(oracle.subsets, clue, values);
                        self.needed.push(clue);
                    }
                    Answer::Impossible(_) => self.redundant.push(clue),
                    Answer::Undecidable(stop) => {
                        self.undecided.push(clue);
                        self.doubt = Some(stop);
                    }
                }
                self.open.swap_remove(position);
            }
            failures = failures.saturating_mul(8);
        }
        Ok(())
    }
}
