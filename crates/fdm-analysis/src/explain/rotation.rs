//! Finding needed clues without search, by model rotation (Belov and Marques-Silva, 2011).
//!
//! Values that break one clue alone show that it is needed. If a change to one unknown mends that clue and breaks just
//! one other, that is needed too, and so on. A chain of clues then takes one question, and not one for each.

use fdm_solver::{Int, Solution, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::subsets::{Subsets, nearest_zero};

/// Among fewer clues, questions are cheap enough.
const FEWEST_MEMBERS: usize = 64;
/// An unknown is changed only if its clues mention no more unknowns than this together.
const MOST_MENTIONS: usize = 64;

pub(super) struct Rotation {
    /// The members that mention each variable.
    uses: FxHashMap<Var, Vec<usize>>,
    /// The members that are known to be needed.
    pub(super) needed: FxHashSet<usize>,
}

enum Step {
    /// With this change, only this clue is broken.
    Visit(usize, Option<(Var, Int)>),
    Undo(Var, Int),
}

impl Rotation {
    pub(super) fn among(subsets: &Subsets<'_>, members: &[usize]) -> Rotation {
        let mut uses = FxHashMap::<Var, Vec<usize>>::default();
        if members.len() >= FEWEST_MEMBERS && subsets.depend_on_values_alone(members) {
            for &member in members {
                subsets.parts[member].variables.iter().for_each(|&var| uses.entry(var).or_default().push(member));
            }
        }
        Rotation { uses, needed: FxHashSet::default() }
    }

    pub(super) fn is_active(&self) -> bool {
        !self.uses.is_empty()
    }

    /// `values` satisfy all members but `broken`.
    pub(super) fn follow(&mut self, subsets: &Subsets<'_>, broken: usize, mut values: Solution) {
        self.needed.insert(broken);
        if !self.is_active() {
            return;
        }
        // The search may have given no value to what only that clue mentions.
        for &var in subsets.parts[broken].variables.iter().filter(|&var| self.uses[var].len() == 1) {
            values.set(var, nearest_zero(subsets.domain(var)));
        }
        let mut steps = vec![Step::Visit(broken, None)];
        while let Some(step) = steps.pop() {
            match step {
                Step::Undo(var, value) => values.set(var, value),
                Step::Visit(clue, change) => {
                    if let Some((var, value)) = change {
                        steps.push(Step::Undo(var, values.get(var).clone()));
                        values.set(var, value);
                    }
                    self.turn(subsets, clue, &mut values, &mut steps);
                }
            }
        }
    }

    /// Adds a step for each change that moves the break from `clue` to a new clue.
    fn turn(&mut self, subsets: &Subsets<'_>, clue: usize, values: &mut Solution, steps: &mut Vec<Step>) {
        let variables = &subsets.parts[clue].variables;
        for &var in variables {
            let uses = &self.uses[&var];
            let mut mentions = uses.iter().scan(0, |sum, &member| {
                *sum += subsets.parts[member].variables.len();
                Some(*sum)
            });
            if mentions.any(|sum| sum > MOST_MENTIONS) {
                continue;
            }
            let (domain, before) = (subsets.domain(var), values.get(var).clone());
            let near = variables.iter().flat_map(|&other| [-1, 0, 1].map(|step: i64| values.get(other) + step));
            let ends = [domain.min(), domain.max()].into_iter().filter_map(|end| end.finite().cloned());
            for value in Vec::from_iter(near.chain(ends).filter(|value| domain.contains(value))) {
                values.set(var, value.clone());
                let is_broken =
                    |&&member: &&usize| values.value(&subsets.model, subsets.parts[member].truth) == Some(Int::ZERO);
                let is_unknown = |&member: &usize| values.value(&subsets.model, subsets.parts[member].truth).is_none();
                if let [&only] = Vec::from_iter(uses.iter().filter(is_broken))[..]
                    && !uses.iter().any(is_unknown)
                    && self.needed.insert(only)
                {
                    steps.push(Step::Visit(only, Some((var, value))));
                }
            }
            values.set(var, before);
        }
    }
}
