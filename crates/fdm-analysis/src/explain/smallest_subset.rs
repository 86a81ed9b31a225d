//! The fewest clues that rule out any of some wrong candidates, by implicit hitting sets (Ignatiev, Previti, Liffiton
//! and Marques-Silva, 2015).
//!
//! A *witness* takes wrong candidates and breaks only a few clues, so whatever rules out one of those candidates must
//! include one of those clues. A small set that does so for every witness either is the answer or yields a new witness.

use fdm_solver::{Bound, Domain, Int, Stop, Var};
use rustc_hash::FxHashSet;

use super::conflict::shrink;
use super::oracle::{FIRST_FAILURES, SubsetOracle, with_oracle};
use super::subsets::{Answer, Subsets};

/// The work that one step may spend on the proof, where trying one set of clues is 1.
const EFFORT: i64 = 4_000_000;
/// Where proofs fail, as all through a very hard sudoku, each failure halves the allowance down to this.
const LEAST_EFFORT: i64 = 125_000;
const EFFORT_OF_A_QUESTION: i64 = 1_000;
/// After that, the number of candidates whose cores are compared, and of those whose cores are shrunk.
const MOST_CORES: usize = 64;
const MOST_SHRUNK: usize = 8;

/// Clues, and values of one unknown that they rule out.
pub(super) struct Deduction {
    pub(super) clues: Vec<usize>,
    pub(super) var: Var,
    pub(super) values: Domain,
    pub(super) is_fewest: bool,
}

struct Witness {
    /// Sorted. A variable that only broken clues mention is left out.
    values: Vec<(Var, Int)>,
    broken: Vec<usize>,
}

/// What one step leaves for the next.
pub(super) struct Experience {
    /// A witness serves until one of its values is ruled out.
    witnesses: Vec<Witness>,
    effort: i64,
}

impl Default for Experience {
    fn default() -> Self {
        Self { witnesses: Vec::new(), effort: EFFORT }
    }
}

/// Values of an unknown that are in no solution, and the part which says that it takes one of them.
struct Target {
    var: Var,
    values: Domain,
    part: usize,
}

enum Trial {
    RuledOut(Vec<usize>),
    Allowed(Witness),
    Unknown,
}

/// The `live` clues together rule out all the `wrong` values, of which there is at least one. It takes `least` clues
/// or more to rule out any.
pub(super) fn find(
    subsets: &mut Subsets<'_>,
    live: &[usize],
    wrong: Vec<(Var, Domain)>,
    least: usize,
    Experience { witnesses, effort }: &mut Experience,
) -> Result<Deduction, Stop> {
    witnesses.retain(|witness| witness.values.iter().all(|(var, value)| subsets.domain(*var).contains(value)));
    witnesses.iter_mut().for_each(|witness| witness.broken.retain(|clue| live.binary_search(clue).is_ok()));
    let parts = subsets.parts.len();
    let mut targets = Vec::new();
    for (var, values) in wrong {
        for values in pieces(values) {
            let taken = subsets.model.member(subsets.model.var_expr(var), values.clone());
            targets.push(Target { var, values, part: subsets.add(taken) });
        }
    }
    let members: Vec<usize> = live.iter().copied().chain(parts..subsets.parts.len()).collect();
    let deduction =
        with_oracle(subsets, &members, |oracle| Hunt { oracle, live, witnesses, effort: *effort }.run(&targets, least));
    subsets.parts.truncate(parts);
    let is_proved = deduction.as_ref().is_ok_and(|deduction| deduction.is_fewest);
    *effort = if is_proved { *effort * 2 } else { *effort / 2 }.clamp(LEAST_EFFORT, EFFORT);
    deduction
}

/// Each value alone, unless there are very many.
fn pieces(values: Domain) -> Vec<Domain> {
    const MOST: i64 = 1_000;
    if values.size() > Bound::from(MOST) { vec![values] } else { values.values().map(Domain::single).collect() }
}

struct Hunt<'h, 'a, 'p, 'o> {
    oracle: &'h mut SubsetOracle<'a, 'p, 'o>,
    live: &'h [usize],
    witnesses: &'h mut Vec<Witness>,
    effort: i64,
}

impl Hunt<'_, '_, '_, '_> {
    fn run(&mut self, targets: &[Target], first_size: usize) -> Result<Deduction, Stop> {
        // No fewer clues than this rule anything out.
        let mut least = first_size;
        let mut is_proving = true;
        'sizes: for size in first_size..=self.live.len() {
            for target in targets {
                while let Some(chosen) = self.hitting_set(target, size) {
                    match self.try_clues(target, &chosen)? {
                        Trial::RuledOut(clues) => return Ok(target.ruled_out_by(clues, least)),
                        Trial::Allowed(witness) => self.witnesses.push(witness),
                        Trial::Unknown => {
                            is_proving = false;
                            break;
                        }
                    }
                }
                if self.effort < 0 {
                    break 'sizes;
                }
            }
            least += usize::from(is_proving);
        }
        let (target, clues) = self.smallest_minimal(targets)?;
        Ok(target.ruled_out_by(clues, least))
    }

    /// At most `size` clues, of which each witness for the target breaks one.
    fn hitting_set(&mut self, target: &Target, size: usize) -> Option<Vec<usize>> {
        let takes_it = |witness: &&Witness| {
            let position = witness.values.binary_search_by_key(&target.var, |(var, _)| *var);
            position.is_ok_and(|position| target.values.contains(&witness.values[position].1))
        };
        let mut sets: Vec<&[usize]> = self.witnesses.iter().filter(takes_it).map(|witness| &*witness.broken).collect();
        sets.sort_by_key(|set| set.len());
        let mut chosen = Vec::new();
        hit(&sets, size, &mut chosen, &mut self.effort).then_some(chosen)
    }

    /// Requires the chosen clues and as many others as it can, by dropping one of each core.
    fn try_clues(&mut self, target: &Target, chosen: &[usize]) -> Result<Trial, Stop> {
        let others = self.live.iter().filter(|clue| !chosen.contains(clue));
        let mut asked: Vec<usize> = [target.part].iter().chain(chosen).chain(others).copied().collect();
        let mut broken = Vec::new();
        let first_other = 1 + chosen.len();
        while self.effort >= 0 {
            self.effort -= EFFORT_OF_A_QUESTION;
            let position = match self.oracle.ask(&asked, FIRST_FAILURES)? {
                Answer::Possible(solution) => {
                    let subsets = &*self.oracle.subsets;
                    let variables = subsets.variables_of(&asked);
                    broken.retain(|&clue: &usize| {
                        let part = &subsets.parts[clue];
                        let is_valued = part.variables.iter().all(|var| variables.binary_search(var).is_ok());
                        !(is_valued
                            && part.calls.is_empty()
                            && solution.value(&subsets.model, part.truth) == Some(Int::ONE))
                    });
                    let values = variables.into_iter().map(|var| (var, solution.get(var).clone())).collect();
                    return Ok(Trial::Allowed(Witness { values, broken }));
                }
                Answer::Impossible(core) => {
                    let core = FxHashSet::from_iter(core);
                    match asked[first_other..].iter().rposition(|clue| core.contains(clue)) {
                        Some(position) => first_other + position,
                        None => {
                            return Ok(Trial::RuledOut(chosen.iter().copied().filter(|c| core.contains(c)).collect()));
                        }
                    }
                }
                Answer::Undecided | Answer::Undecidable(_) if asked.len() > first_other => asked.len() - 1,
                Answer::Undecided | Answer::Undecidable(_) => break,
            };
            broken.push(asked.remove(position));
        }
        Ok(Trial::Unknown)
    }

    /// Shrinks the smallest cores, and gives the smallest result.
    fn smallest_minimal<'t>(&mut self, targets: &'t [Target]) -> Result<(&'t Target, Vec<usize>), Stop> {
        let mut cores = Vec::new();
        for target in targets.iter().step_by(targets.len().div_ceil(MOST_CORES)) {
            cores.push(match self.oracle.ask(&[&[target.part], self.live].concat(), FIRST_FAILURES)? {
                Answer::Impossible(core) => (target, core.into_iter().filter(|&part| part != target.part).collect()),
                _ => (target, self.live.to_vec()),
            });
        }
        cores.sort_by_key(|(_, core)| core.len());
        cores.truncate(MOST_SHRUNK);
        for (target, core) in &mut cores {
            *core = shrink(self.oracle, &[target.part], std::mem::take(core)).0;
        }
        Ok(cores.into_iter().min_by_key(|(_, core)| core.len()).expect("some candidate is wrong"))
    }
}

impl Target {
    fn ruled_out_by(&self, mut clues: Vec<usize>, least: usize) -> Deduction {
        clues.sort_unstable();
        Deduction { is_fewest: clues.len() <= least, clues, var: self.var, values: self.values.clone() }
    }
}

/// Extends `chosen`, to at most `size` clues, until it has one of each set.
fn hit(sets: &[&[usize]], size: usize, chosen: &mut Vec<usize>, effort: &mut i64) -> bool {
    *effort -= 1;
    let Some(missed) = sets.iter().position(|set| !set.iter().any(|clue| chosen.contains(clue))) else { return true };
    for &clue in sets[missed] {
        if chosen.len() == size || *effort < 0 {
            break;
        }
        chosen.push(clue);
        if hit(&sets[missed + 1..], size, chosen, effort) {
            return true;
        }
        chosen.pop();
    }
    false
}
