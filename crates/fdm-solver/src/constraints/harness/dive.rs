//! Walking through an engine's states, and checking each against the solutions.

use super::Consistency;
use crate::engine::{Change, Engine, Learning, Lit, Mode, Reason, View};
use crate::flat::Flat;
use crate::number::Num;
use crate::{Budget, Domain, Int};

pub(super) struct Case<'a> {
    pub(super) flat: &'a Flat,
    pub(super) unknowns: &'a [View],
    /// Each with a value for every flat variable.
    pub(super) solutions: &'a [Vec<Int>],
    pub(super) promise: Consistency,
    pub(super) seed: u64,
}

pub(super) fn value(values: &[Int], x: View) -> Int {
    &values[x.var()] * if x.is_negated() { -1 } else { 1 } + x.offset
}

fn start<M: Mode>(flat: &Flat, built_in: bool) -> Option<Engine<M>> {
    let mut engine = match built_in {
        true => Engine::load(flat, &Budget::default()).unwrap()?,
        false => Engine::new(Budget::default(), flat.integer_bits),
    };
    (built_in || engine.extend(flat, (0, 0)).is_ok()).then_some(())?;
    engine.propagate().ok().map(|()| engine)
}

fn domains<M: Mode>(engine: &Engine<M>, flat: &Flat) -> Vec<Domain> {
    (0..flat.domains.len()).map(|var| engine.store.domain(View::of(var))).collect()
}

/// Every solution, in lexicographic order.
pub(super) fn solutions<M: Mode>(flat: &Flat, built_in: bool) -> Vec<Vec<Int>> {
    fn explore<M: Mode>(engine: &mut Engine<M>, count: usize, found: &mut Vec<Vec<Int>>) {
        let s = &engine.store;
        let mut vars = (0..count).map(View::of);
        let Some(x) = vars.clone().find(|&x| !s.is_fixed(x)) else {
            return found.push(vars.by_ref().map(|x| s.min(x).to_int()).collect());
        };
        let level = s.level();
        for value in s.values(x).collect::<Vec<_>>() {
            engine.push_level();
            if engine.store.fix(x, value, |_| ()).and_then(|()| engine.propagate()).is_ok() {
                explore(engine, count, found);
            }
            engine.backtrack(level);
        }
    }
    let mut found = Vec::new();
    start::<M>(flat, built_in).into_iter().for_each(|mut engine| explore(&mut engine, flat.domains.len(), &mut found));
    found
}

impl Case<'_> {
    /// Takes random steps down from the root and back, and calls `visit` after each.
    fn wander<M: Mode>(&self, mut visit: impl FnMut(&mut Engine<M>, Change)) {
        const STEPS: usize = 24;
        let (Some(mut engine), mut random) = (start::<M>(self.flat, true), fastrand::Rng::with_seed(self.seed)) else {
            return;
        };
        visit(&mut engine, Ok(()));
        for _ in 0..STEPS {
            let open = self.unknowns.iter().copied().filter(|&x| !engine.store.is_fixed(x));
            let Some(x) = random.choice(open.collect::<Vec<_>>()) else {
                engine.backtrack(0);
                continue;
            };
            let x = if random.bool() { x } else { -x };
            let value = random.choice(engine.store.values(x).skip(1).collect::<Vec<_>>()).expect("the domain is open");
            let level = engine.store.level();
            engine.push_level();
            let decision = |why: &mut crate::engine::Why<'_, M>| why.reuse(Reason::Given);
            let step = match random.u8(..3) {
                0 => engine.store.raise(x, value, decision),
                1 => engine.store.fix(x, value, decision),
                _ => engine.store.remove(x, &value, decision),
            };
            let outcome = step.and_then(|()| engine.propagate());
            let has_failed = outcome.is_err();
            visit(&mut engine, outcome);
            if has_failed {
                engine.backtrack(random.usize(..=level));
            }
        }
    }

    pub(super) fn check_fixpoints<M: Mode>(&self) {
        self.wander::<M>(|engine, outcome| {
            if outcome.is_err() || self.promise == Consistency::Heuristic {
                return;
            }
            let now = domains(engine, self.flat);
            // At level 0 some propagators do more with wide domains.
            if now.iter().all(|domain| domain.max() - domain.min() < 64.into()) {
                let afresh = start::<M>(&Flat { domains: now.clone(), ..self.flat.clone() }, true);
                assert_eq!(
                    afresh.map(|engine| domains(&engine, self.flat)).as_ref(),
                    Some(&now),
                    "a wake-up was missed"
                );
                self.check_promise(&now);
            }
        });
    }

    fn check_promise(&self, now: &[Domain]) {
        let is_left = |values: &&Vec<Int>| values.iter().zip(now).all(|(value, domain)| domain.contains(value));
        let has_holes = now.iter().chain(&self.flat.domains).any(|domain| domain.ranges().len() > 1);
        for x in self.unknowns {
            let supported: Domain = self.solutions.iter().filter(is_left).map(|values| &values[x.var()]).collect();
            match self.promise {
                Consistency::Domain => assert_eq!(now[x.var()], supported, "not domain consistent at {now:?}"),
                Consistency::Bounds if !has_holes => assert_eq!(now[x.var()].hull(), supported.hull(), "at {now:?}"),
                _ => {}
            }
        }
    }

    pub(super) fn check_reasons(&self) {
        self.wander::<Learning>(|engine, outcome| {
            let s = &engine.store;
            let mut lits = Vec::new();
            let holds = |values: &[Int], lit: Lit| {
                let own = s.flagged(lit.var()).map(|(var, number)| Int::from(values[var] == number));
                let own = own.unwrap_or_else(|| values[lit.var()].clone());
                own * if lit.view().is_negated() { -1 } else { 1 } >= lit.value().into()
            };
            let is_possible =
                |lits: &[Lit]| self.solutions.iter().any(|values| lits.iter().all(|&lit| holds(values, lit)));
            for (moment, event) in
                s.history.events.iter().enumerate().filter(|event| !matches!(event.1.reason, Reason::Given))
            {
                let later = s.history.events[moment + 1..].iter().find(|later| later.signed == event.signed);
                let reached = later.map_or(s.min(View::signed(event.signed)), |later| later.before);
                for implied in [reached, event.before + 1].map(|value| Lit::new(event.signed, value)) {
                    lits.clear();
                    engine.expand(event.reason, Some(implied), moment as u32, &mut lits);
                    let is_earlier =
                        |&lit: &Lit| s.is_true(lit) && s.history.event_of(lit).wrapping_add(1) <= moment as u32;
                    assert!(lits.iter().all(is_earlier), "{lits:?} were not all true before {implied:?}");
                    lits.push(!implied);
                    assert!(!is_possible(&lits), "{implied:?} does not follow: {lits:?}");
                }
            }
            if outcome.is_err() {
                lits.clear();
                engine.expand_conflict(&mut lits);
                assert!(lits.iter().all(|&lit| s.is_true(lit)) && !is_possible(&lits), "{lits:?} is no conflict");
            } else if self.promise != Consistency::Heuristic {
                let before = domains(engine, self.flat);
                engine.queue_everything();
                assert!(engine.propagate().is_ok() && domains(engine, self.flat) == before, "a wake-up was missed");
            }
        });
    }
}
