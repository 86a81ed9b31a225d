//! Many questions about subsets of the same parts. Where the solver can learn, one search answers them all, and names
//! the parts behind each refusal.

use fdm_solver::{Domain, Oracle, Solver, Stop, Verdict};
use rustc_hash::FxHashMap;

use super::subsets::{Answer, Subsets, is_final};

/// The dead ends that a question is allowed at first. Hard ones wait, since others may make them needless.
pub(super) const FIRST_FAILURES: u64 = 2_000;

const MOST_IN_ORDER: usize = 256;

pub(super) struct SubsetOracle<'a, 'p, 'o> {
    pub(super) subsets: &'a mut Subsets<'p>,
    /// Assumption `2 * i` requires `members[i]`, and the next one lifts it.
    learner: Option<&'a mut Oracle<'o>>,
    members: &'a [usize],
    positions: FxHashMap<usize, usize>,
}

/// Lets `work` ask about any subsets of `members`.
pub(super) fn with_oracle<T>(
    subsets: &mut Subsets<'_>,
    members: &[usize],
    work: impl FnOnce(&mut SubsetOracle<'_, '_, '_>) -> T,
) -> T {
    let (variables, narrow) = (subsets.variables_of(members), Domain::range(-(1 << 30), 1 << 30));
    let can_learn = variables.iter().all(|&var| subsets.domain(var).is_subset(&narrow))
        && members.iter().all(|&member| subsets.parts[member].calls.is_empty());
    let mut work = Some(work);
    let mut run = |subsets: &mut Subsets<'_>, learner: Option<&mut Oracle<'_>>| {
        let positions = members.iter().copied().zip(0..).collect();
        work.take().expect("the work is done once")(&mut SubsetOracle { subsets, learner, members, positions })
    };
    if can_learn {
        subsets.pose(&[], &variables);
        let mut model = subsets.model.clone();
        let mut assumptions = Vec::new();
        for &member in members {
            let switch = model.local_bool(true.into());
            let switched = model.implies(switch, subsets.parts[member].truth);
            model.post(switched);
            assumptions.extend([switch, model.not(switch)]);
        }
        let mut solver = Solver::new(&mut model).budget(subsets.problem.budget.clone());
        if let Ok(result) = solver.assuming(&assumptions, |learner| run(subsets, Some(learner))) {
            return result;
        }
    }
    run(subsets, None)
}

impl SubsetOracle<'_, '_, '_> {
    /// Whether one search answers all questions, which makes an easy one cheap.
    pub(super) fn is_learning(&self) -> bool {
        self.learner.is_some()
    }

    /// Whether these members can hold together. The error ends all work.
    pub(super) fn ask(&mut self, asked: &[usize], failures: u64) -> Result<Answer, Stop> {
        let Some(learner) = &mut self.learner else { return self.subsets.decide(asked, failures) };
        let mut assumed: Vec<usize> = asked.iter().map(|member| 2 * self.positions[member]).collect();
        // In their own order, each link of a chain would move the bounds of all before it. This order joins halves.
        if assumed.len() > MOST_IN_ORDER {
            assumed.sort_by_key(|assumption| (assumption / 2 + 1).trailing_zeros());
        }
        let mut is_lifted = vec![true; self.members.len()];
        assumed.iter().for_each(|assumption| is_lifted[assumption / 2] = false);
        // Left to itself, search would try to satisfy the others too.
        assumed
            .extend((0..self.members.len()).filter(|&position| is_lifted[position]).map(|position| 2 * position + 1));
        match learner.ask_within(&assumed, failures) {
            Ok(Verdict::Possible(solution)) => Ok(Answer::Possible(solution)),
            Ok(Verdict::Impossible(core)) => {
                let required = core.into_iter().filter(|assumption| assumption % 2 == 0);
                Ok(Answer::Impossible(required.map(|assumption| self.members[assumption / 2]).collect()))
            }
            Err(stop) if is_final(&stop) => Err(stop),
            // Presolve does more with constraints that have no switch.
            Ok(Verdict::Undecided) | Err(_) => self.subsets.decide(asked, failures),
        }
    }
}
