//! Depth-first search without learning, which follows a strategy exactly.
//!
//! A choice's first branch gets a level of its own; its last is taken at the level below. Level 1 holds all that a
//! restart undoes.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::choice::{self, Branch, Test};
use super::plan::Rule;
use super::{Caller, Outcome, Path, Plan, Relay, Searcher, Step};
use crate::calls::{Calls, Scope};
use crate::engine::{Change, Engine, Mode, View};
use crate::number::Num;
use crate::{Bound, Branching, Budget, Int, Statistics, Stop};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// The branches hold different solutions.
    Listing,
    /// The solution is known, so one branch that works is enough.
    Completing,
    /// The choice is not about the solution, which is not yet known. The branches may hold the same solutions.
    Mixed,
}

/// Every item before this place is fixed. Past the stages, it counts the flat variables.
#[derive(Clone, Copy, Default)]
struct Cursor {
    stage: u32,
    position: u32,
}

struct Frame<N> {
    branch: Branch<N>,
    is_open: bool,
    /// Whether the same item is split again until it is fixed.
    is_sticky: bool,
    purpose: Purpose,
    level: u32,
    cursor: Cursor,
    scope: Option<Box<Scope>>,
}

enum Choice<N> {
    Take(Branch<N>, Purpose, bool),
    Solved,
    Refuted,
}

pub(super) struct Tree<'a, M: Mode> {
    engine: Engine<M>,
    plan: &'a Plan,
    root: &'a Calls,
    /// Where calls are pending: their state in this search, and at its start.
    calls: Option<(Calls, Box<Scope>)>,
    frames: Vec<Frame<M::N>>,
    cursor: Cursor,
    sticky: Option<View>,
    script: VecDeque<Step>,
    restrictions: Vec<Branch<M::N>>,
    /// Whether the present node has yet to be explored.
    is_fresh: bool,
    /// The number of mixed frames, and the solutions found beneath the first of them.
    mixed: usize,
    seen: FxHashSet<Vec<Int>>,
    /// The lowest level that backtracking has reached lately.
    lowest_level: u32,
    /// Whether the root or a leaf has needed elimination. Every node then gets it, to find its conflicts where they arise.
    eliminates: bool,
    /// Why the search is not complete, once it has left out values past its reach.
    out_of_reach: Option<Stop>,
    random: fastrand::Rng,
    nodes: u64,
    failures: u64,
}

impl<'a, M: Mode> Tree<'a, M> {
    /// `None` if there is no solution.
    pub(super) fn new(root: &'a Calls, plan: &'a Plan, budget: &Budget) -> Result<Option<Self>, Stop> {
        let Some(mut engine) = Engine::<M>::load(&root.flattener.flat, budget)? else { return Ok(None) };
        if !engine.reach_fixpoint()? {
            return Ok(None);
        }
        Ok(Some(Tree {
            calls: root.pending().next().map(|_| (root.clone(), root.scope(&engine))),
            engine,
            plan,
            root,
            frames: Vec::new(),
            cursor: Cursor::default(),
            sticky: None,
            script: VecDeque::new(),
            restrictions: Vec::new(),
            is_fresh: false,
            mixed: 0,
            seen: FxHashSet::default(),
            lowest_level: u32::MAX,
            eliminates: root.pending().next().is_none() && root.flattener.flat.needs_elimination(),
            out_of_reach: None,
            random: fastrand::Rng::with_seed(plan.seed),
            nodes: 0,
            failures: 0,
        }))
    }

    pub(super) fn work(&self) -> u64 {
        self.engine.store.work
    }

    /// The number of open choices that backtracking has not reached since the last call.
    pub(super) fn take_untouched_choices(&mut self) -> u32 {
        std::mem::replace(&mut self.lowest_level, u32::MAX) - 1
    }

    /// Takes the newest branch and propagates.
    #[inline]
    fn visit(&mut self, caller: Option<&mut Caller<'_, '_>>) -> Change {
        let store = &mut self.engine.store;
        store.work += 1;
        store.keep_time()?;
        self.frames.last().map_or(Ok(()), |frame| frame.branch.take(store))?;
        self.restrictions.iter().try_for_each(|restriction| restriction.take(store))?;
        match &mut self.calls {
            Some((calls, _)) if M::N::EXACT => calls.propagate(&mut self.engine, caller.expect("calls have a caller")),
            _ => self.engine.propagate(),
        }?;
        if M::N::EXACT && self.eliminates {
            self.engine.eliminate_unbounded(&self.root.flattener.flat.loose)?;
        }
        Ok(())
    }

    #[inline]
    fn descend(&mut self, branch: Branch<M::N>, purpose: Purpose, is_sticky: bool, is_open: bool) {
        let scope = self.calls.as_ref().filter(|_| M::N::EXACT).map(|(calls, _)| calls.scope(&self.engine));
        let level = self.engine.store.level() as u32;
        if is_sticky {
            self.sticky = Some(if is_open { -branch.x } else { branch.x });
        }
        self.frames.push(Frame { branch, is_open, is_sticky, purpose, level, cursor: self.cursor, scope });
        self.mixed += usize::from(purpose == Purpose::Mixed);
        self.nodes += 1;
        if is_open {
            self.engine.push_level();
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<Frame<M::N>> {
        let frame = self.frames.pop()?;
        self.mixed -= usize::from(frame.purpose == Purpose::Mixed);
        Some(frame)
    }

    /// Moves to the other branch of the newest open choice; false if there is none.
    #[inline]
    fn backtrack(&mut self) -> bool {
        self.script.clear();
        let mut frame = loop {
            match self.pop() {
                Some(frame) if frame.is_open => break frame,
                Some(_) => {}
                None => return false,
            }
        };
        self.engine.backtrack(frame.level as usize);
        self.lowest_level = self.lowest_level.min(frame.level);
        if M::N::EXACT
            && let (Some((calls, _)), Some(scope)) = (&mut self.calls, frame.scope.take())
        {
            calls.restore(&mut self.engine, &scope);
        }
        (frame.branch, frame.is_open) = (frame.branch.opposite(), false);
        (self.cursor, self.sticky) = (frame.cursor, frame.is_sticky.then_some(frame.branch.x));
        // A bound supersedes the one before it, so stepping through a wide domain takes no memory.
        let key = |frame: &Frame<M::N>| (frame.is_open, frame.branch.x, frame.branch.test, frame.purpose);
        if frame.branch.test == Test::AtLeast
            && self
                .frames
                .last()
                .is_some_and(|last| key(last) == key(&frame) && last.branch.value <= frame.branch.value)
        {
            self.pop();
        }
        self.mixed += usize::from(frame.purpose == Purpose::Mixed);
        if self.mixed == 0 && !self.seen.is_empty() {
            self.seen.clear();
        }
        self.frames.push(frame);
        self.nodes += 1;
        true
    }

    #[inline]
    fn choose(&mut self, mut caller: Option<&mut Caller<'_, '_>>) -> Result<Choice<M::N>, Stop> {
        let (s, plan) = (&self.engine.store, self.plan);
        while let Some(stage) = plan.stages.get(self.cursor.stage as usize) {
            if let Some(skipped) = stage.items[self.cursor.position as usize..].iter().position(|&x| !s.is_fixed(x)) {
                self.cursor.position += skipped as u32;
                break;
            }
            self.cursor = Cursor { stage: self.cursor.stage + 1, position: 0 };
        }
        let is_known = self.cursor.stage as usize >= plan.projected;
        let otherwise = if is_known { Purpose::Completing } else { Purpose::Mixed };
        if let Some(x) = self.sticky.take().filter(|&x| !s.is_fixed(x)) {
            let purpose = self.frames.last().map_or(otherwise, |frame| frame.purpose);
            return Ok(Choice::Take(choice::split(s, x, Rule::Leftmost, Branching::Enumerate), purpose, true));
        }
        let calls = self.calls.as_ref().map_or(self.root, |(calls, _)| calls);
        let mut condition = if M::N::EXACT { calls.next_condition(&self.engine) } else { None };
        for (position, stage) in plan.stages.iter().enumerate().skip(self.cursor.stage as usize) {
            if position >= plan.projected && condition.is_some() {
                break;
            }
            let start = if position == self.cursor.stage as usize { self.cursor.position as usize } else { 0 };
            let chosen = match stage.rule {
                Rule::Custom(brancher) => stage.ask(
                    s,
                    &calls.flattener,
                    caller.as_deref_mut().expect("a custom rule has a caller"),
                    brancher,
                )?,
                _ => stage.select(s, start, &plan.degrees).map(|x| (x, None)),
            };
            if let Some((x, own)) = chosen {
                // Left to itself, the solver unfolds before it labels a domain that it could never get through.
                if stage.rule == Rule::Free && condition.is_some() && s.spread(x) > 1 << 32 {
                    break;
                }
                let own = own.or_else(|| stage.own_split(s, x, &mut self.random)).or_else(|| {
                    // Whole solutions are rare near the bounds that elimination finds.
                    let is_loose = M::N::EXACT && self.eliminates && stage.rule == Rule::Free;
                    is_loose.then(|| Branch::towards_zero(s, x, i64::MAX)).flatten().filter(|branch| branch.divides(s))
                });
                let is_sticky = own.is_none() && stage.branching == Branching::Enumerate && stage.rule != Rule::Free;
                let purpose = if position < plan.projected { Purpose::Listing } else { otherwise };
                return Ok(Choice::Take(own.unwrap_or_else(|| stage.split(s, x)), purpose, is_sticky));
            }
        }
        match condition.take() {
            Some(lit) => Ok(Choice::Take(Branch::at_least(lit.view(), M::N::of(lit.value())), otherwise, false)),
            None => self.finish(otherwise),
        }
    }

    /// With the stages done, turns to the locals of calls, and to any helper that propagation has left open.
    fn finish(&mut self, purpose: Purpose) -> Result<Choice<M::N>, Stop> {
        let label = |engine: &Engine<M>, x| {
            Choice::Take(choice::split(&engine.store, x, Rule::Free, Branching::Step), purpose, false)
        };
        if M::N::EXACT {
            let calls = self.calls.as_ref().map_or(self.root, |(calls, _)| calls);
            let variables =
                || self.plan.variables.iter().chain(&calls.locals).map(|&(var, x)| (var, calls.flattener.resolve(x)));
            let is_ready = |engine: &Engine<M>, x| !engine.store.is_fixed(x) && engine.store.is_finite(x);
            if let Some((_, x)) = variables().find(|&(_, x)| is_ready(&self.engine, x)) {
                return Ok(label(&self.engine, x));
            }
            if variables().any(|(_, x)| !self.engine.store.is_finite(x)) {
                let outcome = self.engine.eliminate_unbounded(&[]);
                let is_refuted = !self.engine.store.is_consistent(outcome)?;
                self.eliminates |= is_refuted || self.calls.is_none();
                if is_refuted {
                    return Ok(Choice::Refuted);
                }
                return match variables().find(|&(_, x)| !self.engine.store.is_finite(x)) {
                    Some((var, x)) if !variables().any(|(_, x)| is_ready(&self.engine, x)) => {
                        let stop = Stop::Infinite(var, self.engine.store.domain(x));
                        let Some(reach) = self.plan.reach else { return Err(stop) };
                        let branch = Branch::towards_zero(&self.engine.store, x, reach);
                        self.out_of_reach = self.out_of_reach.take().or(branch.is_none().then_some(stop));
                        Ok(branch.map_or(Choice::Refuted, |branch| Choice::Take(branch, purpose, false)))
                    }
                    // A branch that restricts nothing leads back to the stages.
                    _ => Ok(Choice::Take(Branch::at_least(View::ZERO, M::N::zero()), purpose, false)),
                };
            }
        }
        if self.engine.is_unsettled() {
            self.engine.queue_everything();
            if !self.engine.reach_fixpoint()? {
                return Ok(Choice::Refuted);
            }
        }
        let s = &self.engine.store;
        let is_past_stages = self.cursor.stage as usize == self.plan.stages.len();
        let start = if is_past_stages { self.cursor.position as usize } else { 0 };
        let Some(var) = (start..s.var_count()).find(|&var| !s.is_fixed(View::of(var))) else {
            return Ok(Choice::Solved);
        };
        if is_past_stages {
            self.cursor.position = var as u32;
        }
        // Only a result past the integer limit leaves a helper of fixed variables unbounded.
        if s.is_finite(View::of(var)) { Ok(label(&self.engine, View::of(var))) } else { Err(Stop::IntegerLimit) }
    }

    /// The choices about the solution so far. Only for a divisible job, where each is a bound.
    fn path(&self) -> Path {
        let listing = self.frames.iter().take_while(|frame| frame.purpose == Purpose::Listing);
        listing
            .map(|frame| Step {
                is_open: frame.is_open,
                ..Step::at_least(frame.branch.x, frame.branch.value.to_bound())
            })
            .collect()
    }

    /// Whether the solution is a new one. Either way, no other completion of it will be tried.
    #[inline]
    fn accept(&mut self) -> bool {
        while self.frames.pop_if(|frame| frame.purpose == Purpose::Completing).is_some() {}
        self.mixed == 0
            || self.seen.insert(self.plan.projected_items().map(|x| self.engine.store.min(x).to_int()).collect())
    }
}

impl<M: Mode> Searcher for Tree<'_, M> {
    fn restart(&mut self, path: Path) {
        self.engine.backtrack(0);
        if let Some((calls, start)) = &mut self.calls {
            calls.restore(&mut self.engine, start);
        }
        self.engine.push_level();
        self.frames.clear();
        self.seen.clear();
        (self.cursor, self.sticky, self.mixed) = (Cursor::default(), None, 0);
        (self.script, self.is_fresh) = (path.into(), true);
    }

    fn restrict(&mut self, step: Step) {
        let restriction = Branch::at_least(step.x, M::N::from_bound(&step.least));
        self.restrictions.retain(|older| older.x != step.x || older.value > restriction.value);
        self.restrictions.push(restriction);
    }

    fn next(&mut self, mut caller: Option<&mut Caller<'_, '_>>, conflict_limit: u64) -> Result<Outcome, Stop> {
        let limit = self.failures.saturating_add(conflict_limit);
        loop {
            if !self.is_fresh {
                if !self.backtrack() {
                    return self.out_of_reach.take().map_or(Ok(Outcome::Exhausted), Err);
                } else if self.failures > limit && self.seen.is_empty() {
                    self.is_fresh = true;
                    return Ok(Outcome::Paused);
                }
            }
            let visited = self.visit(caller.as_deref_mut());
            let choice = if !self.engine.store.is_consistent(visited)? {
                Choice::Refuted
            } else if let Some(Step { x, least, is_open, is_sticky }) = self.script.pop_front() {
                self.descend(Branch::at_least(x, M::N::from_bound(&least)), Purpose::Listing, is_sticky, is_open);
                continue;
            } else {
                self.choose(caller.as_deref_mut())?
            };
            self.is_fresh = matches!(choice, Choice::Take(..));
            match choice {
                Choice::Take(branch, purpose, is_sticky) => self.descend(branch, purpose, is_sticky, true),
                Choice::Solved if self.accept() => return Ok(Outcome::Found),
                Choice::Solved => {}
                Choice::Refuted => self.failures += 1,
            }
        }
    }

    fn value(&self, x: View) -> Int {
        self.engine.store.min(x).to_int()
    }

    fn is_at_end(&self) -> bool {
        self.out_of_reach.is_none() && self.frames.iter().all(|frame| !frame.is_open)
    }

    fn lower_bound(&self, x: View) -> Bound {
        let restrictions = self.restrictions.iter().filter(|restriction| restriction.x == x);
        restrictions.fold(self.root.flattener.flat.domain(x).min(), |lower_bound, restriction| {
            lower_bound.max(restriction.value.to_bound())
        })
    }

    fn give_away(&mut self) -> Option<Path> {
        let mut path = self.path();
        let oldest = path.iter().position(|step| step.is_open)?;
        let frame = &mut self.frames[oldest];
        let Branch { x, value, .. } = frame.branch.clone().opposite();
        frame.is_open = false;
        path.truncate(oldest);
        path.push(Step { is_sticky: frame.is_sticky, ..Step::at_least(x, value.to_bound()) });
        Some(path)
    }

    fn statistics(&self) -> Statistics {
        let (nodes, failures) = (self.nodes, self.failures);
        Statistics { engine: M::NAME, nodes, failures, propagations: self.engine.propagations, ..Statistics::default() }
    }
}

impl<M: Mode> Relay for Tree<'_, M> {
    fn hand_over(&mut self) -> Result<Option<Path>, Stop> {
        Ok(Some(self.path()))
    }
}
