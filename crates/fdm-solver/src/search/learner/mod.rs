//! Search by conflict learning, with restarts.
//!
//! To list solutions it walks a path of assumptions, one to a level, and finds one solution beneath its end. The path
//! is then drawn out to that solution and moved past it. Nothing is learnt from a solution, so every nogood follows
//! from the model, and memory does not grow with the number of solutions.

#[cfg(test)]
mod tests;

use super::activity_brancher::ActivityBrancher;
use super::advice::Advice;
use super::exchange::Assignment;
use super::{Caller, Outcome, Path, Plan, Relay, Searcher, Step};
use crate::engine::{Analysis, Change, Engine, Failure, Learning, Lit, Mode, Reason, View};
use crate::flat::Flat;
use crate::number::Num;
use crate::{Bound, Budget, Int, Restarts, Statistics, Stop};

/// The room for learnt clauses, 8 MB. A model of very many variables gets more.
const LITERALS_OF_ANY_MODEL: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Searching,
    AtSolution,
    /// Nothing is left of the path.
    Finished,
    /// The model has no solution, under any path.
    Refuted,
}

#[derive(Clone, Copy)]
struct Assumption {
    lit: Lit,
    /// Whether its opposite is still to be explored.
    is_open: bool,
}

pub(super) struct Learner<'a> {
    engine: Engine<Learning>,
    plan: &'a Plan,
    analysis: Analysis,
    brancher: ActivityBrancher,
    advice: Advice<'a>,
    path: Vec<Assumption>,
    progress: Progress,
    /// The number of conflicts at which to restart.
    next_restart: u64,
    /// The number of learnt clauses at which a restart also reduces them, and of their literals at which that cannot wait.
    most_clauses: usize,
    most_literals: usize,
    restarts: Restarts,
    /// The number of the present run in that schedule.
    run: u64,
    statistics: Statistics,
    core: Vec<usize>,
    /// In a portfolio: the number of variables that all learners have in common, and nogoods on their way.
    pub(super) shared_vars: usize,
    pub(super) outbox: Vec<Vec<Lit>>,
    pub(super) inbox: Vec<Vec<Lit>>,
}

impl<'a> Learner<'a> {
    /// `None` if there is no solution. Each `variant` searches in a way of its own.
    pub(super) fn new(flat: &Flat, plan: &'a Plan, budget: &Budget, variant: usize) -> Result<Option<Self>, Stop> {
        let Some(mut engine) = Engine::load(flat, budget)? else { return Ok(None) };
        engine.longest_rest = [64, 8][variant % 2];
        // What propagation removes at once, the brancher need not know of.
        if !engine.reach_fixpoint()? {
            return Ok(None);
        }
        Ok(Some(Learner {
            brancher: ActivityBrancher::new(&engine.store, flat, plan, plan.seed.wrapping_add(variant as u64)),
            advice: Advice::new(&engine.store, plan, variant),
            most_literals: LITERALS_OF_ANY_MODEL.max(64 * engine.store.var_count()),
            engine,
            plan,
            analysis: Analysis::default(),
            path: Vec::new(),
            progress: Progress::Searching,
            // Left to itself, the search restarts at its first conflict.
            next_restart: plan.restarts.map_or(1, |restarts| restarts.cutoff(1)),
            most_clauses: 1000,
            restarts: plan.restarts.unwrap_or(Restarts::Luby([64, 128, 32][variant % 3])),
            run: plan.restarts.is_some().into(),
            statistics: Statistics { engine: Learning::NAME, ..Statistics::default() },
            core: Vec::new(),
            shared_vars: 0,
            outbox: Vec::new(),
            inbox: Vec::new(),
        }))
    }

    /// For a search that is too short to share between two strategies.
    pub(super) fn unadvised(self) -> Self {
        Learner { advice: Advice::none(), ..self }
    }

    pub(super) fn work(&self) -> u64 {
        self.engine.store.work
    }

    pub(super) fn is_at_solution(&self) -> bool {
        self.progress == Progress::AtSolution
    }

    /// The values of the first variables, in the solution just found.
    pub(super) fn assignment(&self, vars: usize) -> Assignment {
        (0..vars).map(|var| self.engine.store.min(View::of(var))).collect()
    }

    /// Steers the search towards a solution.
    pub(super) fn guide_towards(&mut self, values: &[i64]) {
        values.iter().enumerate().for_each(|(var, &value)| self.brancher.guide_towards(var, value));
    }

    fn lit(&self, step: &Step) -> Lit {
        let root = |x: View| self.engine.store.history.root[x.signed as usize] + x.offset();
        step.x.at_least(step.least.clamped().clamp(root(step.x), 1 - root(-step.x)))
    }

    fn backtrack(&mut self, level: usize) {
        if level < self.engine.store.level() {
            self.brancher.note_backtrack(&self.engine.store, level);
            self.advice.note_backtrack();
            self.engine.backtrack(level);
        }
    }

    fn assume(&mut self, lit: Lit) -> Change {
        self.statistics.nodes += 1;
        self.engine.push_level();
        self.engine.store.imply(lit, Reason::Given)
    }

    /// Moves the path past the subtree at its end.
    fn advance(&mut self) {
        while self.path.pop_if(|last| !last.is_open).is_some() {}
        let Some(Assumption { lit, .. }) = self.path.pop() else { return self.progress = Progress::Finished };
        // A bound supersedes the one before it, so stepping through a wide domain takes no memory.
        let is_weaker = |other: Lit| other.signed() == (!lit).signed() && other.value() <= (!lit).value();
        self.path.pop_if(|last| !last.is_open && is_weaker(last.lit));
        self.backtrack(self.path.len());
        self.path.push(Assumption { lit: !lit, is_open: false });
        self.progress = Progress::Searching;
    }

    fn pass_solution(&mut self) -> Result<(), Stop> {
        let s = &self.engine.store;
        let bounds: Vec<Lit> =
            self.plan.projected_items().flat_map(|x| [x.at_most(s.min(x)), x.at_least(s.min(x))]).collect();
        self.backtrack(self.path.len());
        for lit in bounds {
            if !self.engine.store.is_true(lit) {
                self.path.push(Assumption { lit, is_open: true });
                let outcome = self.assume(lit).and_then(|()| self.engine.propagate());
                assert!(self.engine.store.is_consistent(outcome)?, "the way to a solution has no conflict");
            }
        }
        self.advance();
        Ok(())
    }

    /// Learns from the conflict, and goes back to where the nogood propagates.
    fn resolve(&mut self) -> Change {
        self.statistics.failures += 1;
        if self.engine.store.level() == 0 || !self.analysis.run(&mut self.engine) {
            self.progress = Progress::Refuted;
            return Ok(());
        }
        self.statistics.nogoods += 1;
        self.engine.store.work += self.analysis.involved.len() as u64 / 4;
        self.brancher.note_conflict(&self.engine.store, &self.analysis.involved);
        self.advice.note_conflict(&self.engine.store, &self.analysis.involved);
        self.backtrack(self.analysis.level);
        let Analysis { clause, glue, .. } = &self.analysis;
        if (clause.len() <= 2 || (*glue <= 3 && clause.len() <= 30))
            && clause.iter().all(|lit| lit.var() < self.shared_vars)
        {
            self.outbox.push(clause.clone());
        }
        self.engine.learn(clause, *glue)
    }

    fn reduce(&mut self) {
        const MOST_CLAUSES: usize = 40_000;
        let clauses = &mut self.engine.clauses;
        clauses.reduce(&mut self.engine.store, self.most_literals / 2);
        self.most_clauses = (self.most_clauses + 150).min(MOST_CLAUSES).max(clauses.learnt * 5 / 4);
        // Only reasons, which have to stay, can leave more than half.
        self.most_literals = self.most_literals.max(clauses.learnt_literals * 5 / 4);
    }

    fn restart_and_reduce(&mut self) -> Change {
        self.statistics.restarts += 1;
        self.run += 1;
        // A given schedule restarts at its cutoff, and the learner's own once it is past it.
        let cutoff = self.restarts.cutoff(self.run).saturating_add(self.plan.restarts.is_none().into());
        self.next_restart = self.statistics.failures.saturating_add(cutoff);
        self.brancher.note_restart();
        self.advice.note_restart(self.statistics.failures);
        let is_full = self.engine.clauses.learnt >= self.most_clauses;
        self.backtrack(if is_full || !self.inbox.is_empty() { 0 } else { self.path.len() });
        if is_full {
            self.reduce();
        }
        self.inbox.drain(..).try_for_each(|nogood| self.engine.add_nogood(&nogood, 3))
    }

    fn decide(&mut self) -> Option<Lit> {
        let s = &mut self.engine.store;
        self.advice.decide(s, &self.plan.degrees).or_else(|| self.brancher.decide(s))
    }

    /// At a fixpoint, takes the next assumption or decision.
    fn step(&mut self) -> Change {
        if self.engine.clauses.learnt_literals > self.most_literals {
            self.reduce();
        }
        let level = self.engine.store.level();
        if let Some(&Assumption { lit, .. }) = self.path.get(level) {
            if !self.engine.store.is_false(lit) {
                return self.assume(lit);
            }
            if self.path.iter().all(|assumption| !assumption.is_open) {
                self.core =
                    self.engine.decisions_behind(!lit).into_iter().map(|level| level - 1).chain([level]).collect();
            }
            self.path.truncate(level + 1);
            self.advance();
        } else if self.statistics.failures >= self.next_restart {
            return self.restart_and_reduce();
        } else if let Some(lit) = self.decide() {
            return self.assume(lit);
        } else {
            if self.engine.is_unsettled() {
                self.engine.queue_everything();
                self.engine.propagate()?;
            }
            self.progress = Progress::AtSolution;
        }
        Ok(())
    }
}

impl Searcher for Learner<'_> {
    fn restart(&mut self, path: Path) {
        self.backtrack(0);
        self.core.clear();
        self.path = path.iter().map(|step| Assumption { lit: self.lit(step), is_open: step.is_open }).collect();
        if self.progress != Progress::Refuted {
            self.progress = Progress::Searching;
        }
    }

    fn restrict(&mut self, step: Step) {
        if self.progress == Progress::AtSolution {
            self.progress = Progress::Searching;
        }
        self.backtrack(0);
        if self.engine.store.imply(self.lit(&step), Reason::Given) == Err(Failure::Conflict) {
            self.progress = Progress::Refuted;
        }
    }

    fn suggest(&mut self, x: View, value: &Int) {
        self.brancher.guide_towards(x.var(), (i64::from_int(value) - x.offset()) * if x.is_negated() { -1 } else { 1 });
    }

    fn next(&mut self, _: Option<&mut Caller<'_, '_>>, conflict_limit: u64) -> Result<Outcome, Stop> {
        let limit = self.statistics.failures.saturating_add(conflict_limit);
        if self.progress == Progress::AtSolution {
            self.pass_solution()?;
        }
        while self.progress == Progress::Searching {
            self.engine.store.work += 1;
            let mut outcome = self.engine.store.keep_time().and_then(|()| self.engine.propagate());
            if outcome.is_ok() && self.statistics.failures > limit {
                return Ok(Outcome::Paused);
            }
            outcome = outcome.and_then(|()| self.step());
            while !self.engine.store.is_consistent(outcome)? {
                outcome = self.resolve();
            }
        }
        Ok(if self.progress == Progress::AtSolution { Outcome::Found } else { Outcome::Exhausted })
    }

    fn value(&self, x: View) -> Int {
        self.engine.store.min(x).into()
    }

    fn is_at_end(&self) -> bool {
        self.engine.store.level() == self.path.len() && self.path.iter().all(|assumption| !assumption.is_open)
    }

    fn lower_bound(&self, x: View) -> Bound {
        (self.engine.store.history.root[x.signed as usize] + x.offset()).into()
    }

    fn give_away(&mut self) -> Option<Path> {
        let oldest = self.path.iter().position(|assumption| assumption.is_open)?;
        self.path[oldest].is_open = false;
        let opposite = Assumption { lit: !self.path[oldest].lit, is_open: false };
        Some(self.path[..oldest].iter().chain([&opposite]).map(step).collect())
    }

    fn core(&self) -> Option<&[usize]> {
        Some(&self.core)
    }

    fn statistics(&self) -> Statistics {
        Statistics { propagations: self.engine.propagations, ..self.statistics.clone() }
    }
}

impl Relay for Learner<'_> {
    fn hand_over(&mut self) -> Result<Option<Path>, Stop> {
        if self.progress == Progress::AtSolution {
            self.pass_solution()?;
        }
        Ok((self.progress == Progress::Searching).then(|| self.path.iter().map(step).collect()))
    }
}

fn step(&Assumption { lit, is_open }: &Assumption) -> Step {
    Step { is_open, ..Step::at_least(lit.view(), lit.value()) }
}
