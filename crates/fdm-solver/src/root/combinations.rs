//! Making a constraint with few combinations of values domain consistent, by trying them.

use std::cell::Cell;

use crate::calls::Calls;
use crate::engine::{Engine, Failure, Mode, View};
use crate::evaluate::Evaluator;
use crate::number::Num;
use crate::{BoolExpr, ConstraintId, Domain, Global, Int, Model, Node, Relation, Var};

const MOST_COMBINATIONS: usize = 4096;
/// The most expressions to evaluate, over all constraints.
const MOST_WORK: usize = 1_000_000;

/// One conjunct of a constraint, with the number of its parts and of its combinations when it was last tried.
struct Candidate {
    origin: ConstraintId,
    trial: Trial,
    views: Vec<View>,
    combinations: usize,
}

#[derive(Default)]
pub(super) struct Trials {
    candidates: Vec<Candidate>,
    constraints_seen: usize,
    parts_seen: usize,
    work: usize,
}

pub(super) struct Trial {
    condition: BoolExpr,
    pub(super) vars: Vec<Var>,
    parts: usize,
}

/// For each variable, the values that occur in a combination that passes; and whether every combination does.
pub(super) struct Verdict {
    supported: Vec<Domain>,
    pub(super) always_holds: bool,
}

type Conditions = smallvec::SmallVec<[BoolExpr; 4]>;

/// The parts that all have to hold.
pub(super) fn conjuncts(model: &Model, condition: BoolExpr) -> Conditions {
    let mut found = Conditions::new();
    let mut pending = Conditions::from_elem(condition, 1);
    let mut opened = rustc_hash::FxHashSet::default();
    while let Some(next) = pending.pop() {
        match model.node(next) {
            Node::And(items) if opened.insert(next) => pending.extend(items.iter().rev().copied()),
            Node::And(_) | Node::Truth(true) => {}
            _ => found.push(next),
        }
    }
    found
}

impl Trial {
    /// `None` where trying can tell no more than propagation, or is asked not to.
    ///
    /// Constraints may share their parts, so all together may look at only so many beyond the first few of each.
    pub(super) fn new(model: &Model, condition: BoolExpr, seen: &mut usize) -> Option<Trial> {
        const FEW_PARTS: usize = 64;
        let is_var = |expr| model.as_var(expr).is_some();
        let is_pointless = match model.node(condition) {
            Node::Linear(terms, relation, _) => {
                let is_shift = terms.len() <= 2 && terms.iter().all(|term| term.0.bits() == 1);
                (is_shift || *relation != Relation::Eq) && terms.iter().all(|term| is_var(term.1))
            }
            Node::Global(global) => {
                matches!(&**global, Global::AllDifferent(xs) | Global::AllDistinct(xs) if xs.iter().all(|&x| is_var(x) || model.as_constant(x).is_some()))
            }
            _ => false,
        };
        let most = if is_pointless { return None } else { MOST_WORK.saturating_sub(*seen).max(FEW_PARTS) };
        let parts = model.parts_up_to(condition.into(), most);
        *seen += parts.len().saturating_sub(FEW_PARTS);
        if parts.len() > most {
            return None;
        }
        Some(Trial { condition, vars: model.variables_among(&parts), parts: parts.len() })
    }

    /// `None` if there are too many combinations, or the work is used up.
    pub(super) fn run(&self, model: &Model, domains: &[Domain], work: &mut usize) -> Option<Verdict> {
        let combinations = domains.iter().fold(1, |product: usize, domain| product.saturating_mul(domain.count()));
        if combinations > MOST_COMBINATIONS || *work + combinations * self.parts > MOST_WORK {
            return None;
        }
        let values: Vec<Vec<Int>> = domains.iter().map(|domain| domain.values().collect()).collect();
        let mut is_supported: Vec<Vec<bool>> = values.iter().map(|values| vec![false; values.len()]).collect();
        let digits = vec![Cell::new(0); values.len()];
        let value_of = |var| self.vars.binary_search(&var).map_or(Int::ZERO, |at| values[at][digits[at].get()].clone());
        let mut evaluator = Evaluator::new(model, &value_of);
        let mut always_holds = true;
        for _ in 0..combinations {
            let is_news = digits.iter().zip(&is_supported).any(|(digit, flags)| !flags[digit.get()]);
            if is_news || always_holds {
                *work += self.parts;
                evaluator.forget();
                if evaluator.truth(self.condition).ok()? {
                    digits.iter().zip(&mut is_supported).for_each(|(digit, flags)| flags[digit.get()] = true);
                } else {
                    always_holds = false;
                }
            }
            for (digit, values) in digits.iter().zip(&values) {
                digit.set((digit.get() + 1) % values.len());
                if digit.get() > 0 {
                    break;
                }
            }
        }
        let kept = |(values, flags): (&Vec<Int>, &Vec<bool>)| {
            values.iter().zip(flags).filter(|pair| *pair.1).map(|pair| pair.0).collect()
        };
        Some(Verdict { supported: values.iter().zip(&is_supported).map(kept).collect(), always_holds })
    }
}

impl Trials {
    /// Tries each constraint whose domains have changed, and returns whether that narrowed any.
    pub(super) fn run<M: Mode>(
        &mut self,
        engine: &mut Engine<M>,
        model: &Model,
        calls: &Calls,
    ) -> Result<bool, Failure> {
        for origin in calls.constraints(model).skip(self.constraints_seen) {
            self.constraints_seen += 1;
            for trial in conjuncts(model, model.constraints[origin.index()])
                .into_iter()
                .filter_map(|part| Trial::new(model, part, &mut self.parts_seen))
            {
                let views = trial.vars.iter().filter_map(|&var| calls.flattener.view_of(model.var_expr(var))).collect();
                self.candidates.push(Candidate { origin, trial, views, combinations: MOST_COMBINATIONS + 1 });
            }
        }
        let mut has_narrowed = false;
        for candidate in &mut self.candidates {
            let count = |engine: &Engine<M>| {
                let sizes = candidate.views.iter().map(|&x| engine.store.exact_size(x).clamped() as usize);
                sizes.fold(1, usize::saturating_mul)
            };
            if self.work >= MOST_WORK || !(2..candidate.combinations).contains(&count(engine)) {
                continue;
            }
            let domains: Vec<Domain> = candidate.views.iter().map(|&x| engine.store.domain(x)).collect();
            let Some(verdict) = candidate.trial.run(model, &domains, &mut self.work) else { continue };
            if verdict.supported != domains {
                has_narrowed = true;
                for (&x, supported) in candidate.views.iter().zip(&verdict.supported) {
                    engine
                        .store
                        .restrict(x, supported, |_| ())
                        .inspect_err(|_| engine.culprit = Some(candidate.origin))?;
                }
            }
            candidate.combinations =
                if verdict.always_holds { 0 } else { verdict.supported.iter().map(Domain::count).product() };
            engine.store.work += 1024;
            engine.store.keep_time()?;
            engine.propagate()?;
        }
        Ok(has_narrowed)
    }
}
