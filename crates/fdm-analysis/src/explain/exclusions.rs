//! Why unknowns cannot take the values that they have lost.

use fdm_solver::{Domain, Stop, Var};

use super::Clue;
use super::conflict::{local_conflict, shrink};
use super::oracle::{FIRST_FAILURES, SubsetOracle, with_oracle};
use super::subsets::{Answer, Subsets, is_final};
use crate::Problem;

/// Values of one unknown, and clues that rule them all out.
pub(crate) struct Exclusion {
    pub(crate) var: Var,
    pub(crate) values: Domain,
    pub(crate) clues: Vec<Clue>,
}

/// An exclusion, with the numbers of its clues.
type Reason = (Var, Domain, Vec<usize>);

impl Problem {
    /// Reasons for these values, which are in no solution. Values with one reason are put together. It takes them in
    /// order, and leaves out the rest once it has `most` reasons or is out of time.
    pub(crate) fn exclusions(&self, doomed: &[(Var, Domain)], most: usize) -> Vec<Exclusion> {
        let mut subsets = Subsets::of(self);
        let clues = subsets.binding_clues();
        let mut facts = Vec::new();
        for (var, values) in doomed {
            let taken = subsets.model.member(subsets.model.var_expr(*var), values.clone());
            facts.push(subsets.add(taken));
        }
        let mut reasons: Vec<Reason> = Vec::new();
        with_oracle(&mut subsets, &[&facts[..], &clues].concat(), |oracle| {
            for ((var, values), &fact) in doomed.iter().zip(&facts) {
                let earlier = reasons.iter().filter(|reason| reason.0 == *var).map(|reason| &reason.2[..]);
                let Ok(found) = reason_against(oracle, fact, &clues, earlier) else { break };
                match reasons.iter().position(|reason| reason.0 == *var && reason.2 == found) {
                    Some(same) => reasons[same].1 = reasons[same].1.union(values),
                    None if reasons.len() == most => break,
                    None => reasons.push((*var, values.clone(), found)),
                }
            }
        });
        let exclusion = |(var, values, clues): Reason| Exclusion { var, values, clues: subsets.clues_at(&clues) };
        reasons.into_iter().map(exclusion).collect()
    }
}

fn reason_against<'r>(
    oracle: &mut SubsetOracle<'_, '_, '_>,
    fact: usize,
    clues: &[usize],
    earlier: impl Iterator<Item = &'r [usize]>,
) -> Result<Vec<usize>, Stop> {
    let local = local_conflict(oracle, &[fact], clues);
    for reason in earlier.filter(|_| local.is_none()) {
        if let Answer::Impossible(_) = oracle.ask(&[&[fact], reason].concat(), FIRST_FAILURES)? {
            return Ok(reason.to_vec());
        }
    }
    match shrink(oracle, &[fact], local.unwrap_or_else(|| clues.to_vec())) {
        (_, Some(stop)) if is_final(&stop) => Err(stop),
        (members, _) => Ok(members),
    }
}
