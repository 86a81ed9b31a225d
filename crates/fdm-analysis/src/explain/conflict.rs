//! Minimal conflicts, by deletion. A refusal's core deletes many clues at once, and so does a run of clues that doubles
//! with each success, which keeps the questions few where there are no cores.

use fdm_solver::{Stop, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Clue;
use super::oracle::{FIRST_FAILURES, SubsetOracle, with_oracle};
use super::rotation::Rotation;
use super::subsets::{Answer, Subsets};

/// Clues that cannot hold together with the declared domains and the facts that were asked about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conflict {
    /// In the order of the model. There are none if the declared domains are enough.
    pub clues: Vec<Clue>,
    /// Why a clue may be needless. Without a doubt, the others can hold if any one is left out.
    pub doubt: Option<Stop>,
    /// Whether the clues are known to conflict without the facts too, as they do if there are none.
    pub is_unconditional: bool,
}

/// All clues and the `facts` are known to conflict.
pub(super) fn find(subsets: &mut Subsets<'_>, facts: &[usize]) -> Conflict {
    let clues = subsets.binding_clues();
    with_oracle(subsets, &[facts, &clues].concat(), |oracle| {
        let start = local_conflict(oracle, facts, &clues).unwrap_or(clues);
        let (members, doubt) = shrink(oracle, facts, start);
        // This only chooses the wording, which is not worth unfolding a recursion that the facts no longer end.
        let is_cheap = members.iter().all(|&member| oracle.subsets.parts[member].calls.is_empty());
        let is_unconditional =
            facts.is_empty() || (is_cheap && matches!(oracle.ask(&members, FIRST_FAILURES), Ok(Answer::Impossible(_))));
        Conflict { clues: oracle.subsets.clues_at(&members), doubt, is_unconditional }
    })
}

/// The givens alone, or one other clue with the givens on its unknowns, if they conflict with `fixed`. A person sees
/// such a conflict at a glance, as with two 5s in one row, while deletion may end at a long chain beside it.
pub(super) fn local_conflict(
    oracle: &mut SubsetOracle<'_, '_, '_>,
    fixed: &[usize],
    clues: &[usize],
) -> Option<Vec<usize>> {
    /// A question takes time for each clue that it lifts, so their product is limited.
    const MOST_WORK: usize = 200_000;
    const FAILURES: u64 = 20;
    if !oracle.is_learning() {
        return None;
    }
    let parts = &oracle.subsets.parts;
    let (givens, others): (Vec<usize>, Vec<usize>) = clues.iter().partition(|&&clue| parts[clue].variables.len() <= 1);
    let mut givens_on = FxHashMap::<Var, Vec<usize>>::default();
    for &given in &givens {
        parts[given].variables.iter().for_each(|&var| givens_on.entry(var).or_default().push(given));
    }
    let asked_about: FxHashSet<Var> = fixed.iter().flat_map(|&fact| &parts[fact].variables).copied().collect();
    let is_near = |&clue: &usize| fixed.is_empty() || parts[clue].variables.iter().any(|var| asked_about.contains(var));
    let with_givens = |clue: usize| {
        let own = parts[clue].variables.iter().filter_map(|var| givens_on.get(var)).flatten().copied();
        own.chain([clue]).collect::<Vec<usize>>()
    };
    let near = others.into_iter().filter(is_near).take(MOST_WORK / clues.len().max(1)).map(with_givens);
    let sets: Vec<Vec<usize>> = [givens.clone()].into_iter().chain(near).collect();
    sets.into_iter().find(|set| matches!(oracle.ask(&[fixed, set].concat(), FAILURES), Ok(Answer::Impossible(_))))
}

/// The members of a conflict, by what is known of each.
#[derive(Default)]
struct Shrinking {
    untried: Vec<usize>,
    needed: Vec<usize>,
    /// Whether the others conflict without it took too long to find out.
    hard: Vec<usize>,
    /// That could not be found out.
    doubtful: Vec<usize>,
    doubt: Option<Stop>,
}

/// Deletes from `members`, which conflict given `fixed`, all that can go. Also gives the reason if more might.
pub(super) fn shrink(
    oracle: &mut SubsetOracle<'_, '_, '_>,
    fixed: &[usize],
    members: Vec<usize>,
) -> (Vec<usize>, Option<Stop>) {
    let mut state = Shrinking { untried: members, ..Shrinking::default() };
    let mut failures = FIRST_FAILURES;
    while !state.untried.is_empty() {
        let before = state.members().len();
        if let Err(stop) = state.try_each(oracle, fixed, failures) {
            return (state.members(), Some(stop));
        }
        state.untried.append(&mut state.hard);
        // With fewer constraints around it, a question may have become decidable.
        if state.members().len() < before {
            state.untried.append(&mut state.doubtful);
        }
        failures = failures.saturating_mul(8);
    }
    (state.members(), state.doubt.filter(|_| !state.doubtful.is_empty()))
}

impl Shrinking {
    fn members(&self) -> Vec<usize> {
        self.without_last(0)
    }

    fn without_last(&self, untried: usize) -> Vec<usize> {
        let untried = &self.untried[..self.untried.len() - untried];
        let mut members = [untried, &self.needed, &self.hard, &self.doubtful].concat();
        members.sort_unstable();
        members
    }

    fn try_each(&mut self, oracle: &mut SubsetOracle<'_, '_, '_>, fixed: &[usize], failures: u64) -> Result<(), Stop> {
        // The first question deletes nothing, and asks only for a core.
        let mut run = 0;
        // It is built anew when members have gone, which it would still count as broken.
        let mut rotation = None;
        while let Some(&last) = self.untried.last() {
            run = run.min(self.untried.len());
            let verdict = match oracle.ask(&[fixed, &self.without_last(run)].concat(), failures)? {
                Answer::Impossible(core) => {
                    let core = FxHashSet::from_iter(core);
                    for members in [&mut self.untried, &mut self.hard, &mut self.doubtful] {
                        members.retain(|member| core.contains(member));
                    }
                    (run, rotation) = ((run * 2).max(1), None);
                    continue;
                }
                _ if run != 1 => {
                    run = (run / 2).max(1);
                    continue;
                }
                Answer::Possible(values) => {
                    let members = || [fixed, &self.members()].concat();
                    let rotation = rotation.get_or_insert_with(|| Rotation::among(oracle.subsets, &members()));
                    rotation.follow(oracle.subsets, last, values);
                    self.needed.extend(self.untried.extract_if(.., |member| rotation.needed.contains(member)));
                    if rotation.is_active() {
                        // It may run along a chain in one direction only.
                        self.untried.reverse();
                    }
                    continue;
                }
                Answer::Undecided => &mut self.hard,
                Answer::Undecidable(stop) => {
                    self.doubt = Some(stop);
                    &mut self.doubtful
                }
            };
            verdict.push(last);
            self.untried.pop();
        }
        Ok(())
    }
}
