//! A stop is never taken for an answer, and a wrong solution is never given.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use fdm_solver::{
    Bound, Brancher, Budget, Event, Global, IntExpr, Model, Phase, Relation, Search, Selection, Solver, State, Status,
    Stop,
};

/// Its optimum is 8, where the `all_distinct` that the flag would switch on is off.
fn guarded_model() -> (Model, IntExpr) {
    let mut model = Model::new();
    let xs: Vec<_> = (0..9).map(|_| model.int_var(1..=8)).collect();
    let (is_strict, all_differ) = (model.bool_var(), model.global(Global::AllDistinct(xs.clone())));
    let counts: Vec<_> = (0..8).map(|_| model.int_var(1..=2)).collect();
    let keys = (1..=8).map(Into::into).collect();
    let each_occurs = model.global(Global::Cardinality { xs: xs.clone(), keys, counts, cost: None, by_value: false });
    let is_covered = model.bool_var();
    for constraint in [model.implies(is_strict, all_differ), model.implies(is_covered, each_occurs)] {
        model.post(constraint);
    }
    let worth = model.linear([(20, is_strict.into()), (7, is_covered.into()), (1, xs[0]), (-7, xs[1])], 0);
    (model, worth)
}

#[test]
fn a_stop_at_any_check_of_the_budget_proves_nothing() {
    for is_free in [false, true] {
        for checks in 0.. {
            let (left, (mut model, worth)) = (Arc::new(AtomicU64::new(checks)), guarded_model());
            // It stops once and then never again, so that a stop which is swallowed goes unnoticed by later checks.
            let counter = Arc::clone(&left);
            let budget = Budget::default().memory_limit(move || counter.fetch_sub(1, Ordering::Relaxed) == 0);
            let search = if is_free { Search::default().free() } else { Search::default().then(Phase::over([worth])) };
            let mut best = None;
            let report = Solver::new(&mut model).budget(budget).solve(search.maximize(worth), |_, event| {
                if let Event::Solution(solution) = event {
                    best = solution.objective()[0].to_i64();
                }
                ControlFlow::Continue(())
            });
            if left.load(Ordering::Relaxed) <= checks {
                assert_eq!((report.status, best), (Status::Optimal, Some(8)));
                break;
            }
            assert_eq!(report.stop, Some(Stop::Memory), "after {checks} checks");
            assert!(report.status != Status::Unsatisfiable && (report.status != Status::Optimal || best == Some(8)));
        }
    }
}

#[test]
fn values_that_break_the_model_are_held_back() {
    /// Stands in for a fault: the engine never hears of the constraint that this posts.
    struct Saboteur;
    impl Brancher for Saboteur {
        fn rank(&mut self, _: usize, item: IntExpr, state: &mut State<'_>) -> Result<Bound, Stop> {
            let is_large = state.model().compare(item, Relation::Gt, 5);
            state.model().post(is_large);
            Ok(0.into())
        }
    }
    for refine in [
        |search, _| search,
        |search: Search<'static>, x| search.minimize(x),
        |search: Search<'static>, _| search.all().count_only(),
    ] as [fn(Search<'static>, IntExpr) -> Search<'static>; 3]
    {
        let mut model = Model::new();
        let x = model.int_var(1..=9);
        let search = refine(Search::default().then(Phase::over([x]).select(Selection::Custom(Box::new(Saboteur)))), x);
        let report = Solver::new(&mut model).solve(search, |_, event| {
            assert!(!matches!(event, Event::Solution(_) | Event::Improved(_)));
            ControlFlow::Continue(())
        });
        assert_eq!((report.status, report.solutions, report.stop), (Status::Unknown, 0, Some(Stop::WrongSolution)));
    }
}
