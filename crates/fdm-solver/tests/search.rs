//! Whole searches through the public interface.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use fdm_solver::{
    Bound, Branch, Brancher, Budget, Call, Domain, Event, Int, IntExpr, Model, Operand, Operator, Phase, Propagation,
    Relation, Report, Search, Selection, Solver, Split, State, Status, Stop, Unfolder,
};

fn require(model: &mut Model, left: impl Operand, relation: Relation, right: impl Operand) {
    let constraint = model.compare(left, relation, right);
    model.post(constraint);
}

fn report(model: &mut Model, search: Search<'_>) -> Report {
    Solver::new(model).solve(search, |_, _| ControlFlow::Continue(()))
}

fn values(model: &mut Model, search: Search<'_>, exprs: &[IntExpr]) -> Vec<Vec<i64>> {
    let solutions = Solver::new(model).solutions(search).unwrap();
    let row = |solution: &fdm_solver::Solution| {
        exprs.iter().map(|&x| solution.value(model, x).unwrap().to_i64().unwrap()).collect()
    };
    solutions.iter().map(row).collect()
}

fn queens(n: i64) -> (Model, Vec<IntExpr>) {
    let mut model = Model::new();
    let rows: Vec<_> = (0..n).map(|_| model.int_var(1..=n)).collect();
    for slope in [-1, 0, 1] {
        let lines: Vec<_> = (0..).zip(&rows).map(|(column, &row)| model.add(row, slope * column)).collect();
        let apart = model.all_different(lines);
        model.post(apart);
    }
    (model, rows)
}

#[test]
fn free_search_lists_each_solution_once_across_both_searchers() {
    let (mut model, rows) = queens(8);
    let ordered = values(&mut model, Search::default().then(Phase::over(rows.clone())).all(), &rows);
    let mut free = values(&mut model, Search::default().all(), &rows);
    free.sort();
    assert_eq!((ordered.len(), &free), (92, &ordered));
    let statistics = report(&mut model, Search::default().all().count_only()).statistics;
    assert!(statistics.nogoods > 0 && statistics.failures > statistics.nogoods, "{statistics:?}");
}

#[test]
fn learning_lists_projections_without_duplicates() {
    let (mut model, rows) = queens(7);
    let all: BTreeSet<_> = values(&mut model, Search::default().all(), &rows[..2]).into_iter().collect();
    let mut listed = values(
        &mut model,
        Search::default().then(Phase::over(rows[..2].to_vec())).only_listed().free().all(),
        &rows[..2],
    );
    listed.sort();
    assert_eq!(listed, Vec::from_iter(all));
}

#[test]
fn a_cycle_of_inequalities_fails_at_any_width() {
    let widths = [Domain::from(0..=1_000_000_000), Domain::from(0..=10_i64.pow(17)), Domain::from(0..), Domain::all()];
    for (domain, length) in widths.iter().flat_map(|domain| [(domain, 2), (domain, 50)]) {
        for is_guarded in [false, true] {
            let mut model = Model::new();
            let switch = if is_guarded { model.bool_var() } else { true.into() };
            let xs: Vec<_> = (0..length).map(|_| model.int_var(domain.clone())).collect();
            for (&x, &y) in xs.iter().zip(xs.iter().cycle().skip(1)) {
                let [closer, further] = [Relation::Lt, Relation::Le].map(|relation| model.compare(x, relation, y));
                let either = if x == xs[0] { closer } else { further };
                let cases = [model.implies(switch, closer), model.any([switch, either])];
                let both = model.all(cases);
                model.post(both);
            }
            assert_eq!(report(&mut model, Search::default()).status, Status::Unsatisfiable, "{domain} {length}");
        }
    }
}

#[test]
fn parity_is_refuted_without_creeping() {
    let mut model = Model::new();
    let [x, y, z] = [(); 3].map(|()| model.int_var(0..=10_i64.pow(15)));
    let (even, odd) = (model.mul(y, 2), model.linear([(2, z)], 1));
    require(&mut model, x, Relation::Eq, even);
    require(&mut model, x, Relation::Eq, odd);
    assert!(matches!(Solver::new(&mut model).propagate(), Ok(Propagation::Unsatisfiable(_))));
}

#[test]
fn a_constraint_left_pending_is_still_checked() {
    // The bounds of the factors creep towards each other for far longer than propagation lasts.
    let (smaller, larger) = (1_000_003_i64, 1_000_000_000_000_037_i64);
    let mut model = Model::new();
    let (x, y) = (model.int_var(2..=2 * smaller), model.int_var(2..));
    let product = model.mul(x, y);
    require(&mut model, product, Relation::Eq, Int::from(smaller) * larger);
    let search = Search::default().then(Phase::over([x]).branching(fdm_solver::Branching::Bisect));
    require(&mut model, x, Relation::Ge, smaller - 50_000);
    assert_eq!(values(&mut model, search, &[x, y]), [[smaller, larger]]);
}

#[test]
fn optimisation_does_not_creep() {
    for (top, is_free) in [(1_000_000_000_i64, true), (10_i64.pow(15), true), (10_i64.pow(15), false)] {
        let mut model = Model::new();
        let [x, y] = [(); 2].map(|()| model.int_var(0..=top));
        let (total, worth) = (model.add(x, y), model.linear([(2, x), (1, y)], 0));
        require(&mut model, total, Relation::Le, top);
        let search = if is_free { Search::default() } else { Search::default().then(Phase::over([x, y])) };
        assert_eq!(values(&mut model, search.maximize(worth), &[x, y]), [[top, 0]]);
    }
}

#[test]
fn solutions_come_in_the_order_of_their_goals() {
    let (mut model, rows) = queens(6);
    let (gap, sum) = (model.sub(rows[0], rows[5]), model.add(rows[1], rows[2]));
    let distance = model.abs(gap);
    let exprs = [&[distance, sum], &rows[..]].concat();
    let mut expected = values(&mut model, Search::default().all(), &exprs);
    expected.sort_by_key(|row| (-row[0], row[1..].to_vec()));
    let search = || Search::default().then(Phase::over(rows.clone())).maximize(distance).minimize(sum);
    assert_eq!(values(&mut model, search().all(), &exprs), expected);
    assert_eq!(values(&mut model, search(), &exprs), expected[..1]);
}

#[test]
fn an_unbounded_variable_is_named() {
    let mut model = Model::new();
    let x = model.int_var(..);
    require(&mut model, x, Relation::Gt, 3);
    assert_eq!(
        report(&mut model, Search::default()).stop,
        Some(Stop::Infinite(model.as_var(x).unwrap(), Domain::from(4..)))
    );
}

#[test]
fn a_cancelled_search_claims_nothing() {
    let (mut model, _) = queens(12);
    let budget = Budget::default().cancelled_by(Arc::new(AtomicBool::new(true)));
    let report = Solver::new(&mut model).budget(budget).solve(Search::default(), |_, _| ControlFlow::Continue(()));
    assert_eq!((report.status, report.complete, report.stop), (Status::Unknown, false, Some(Stop::Cancelled)));
}

#[test]
fn a_brancher_chooses_items_and_splits() {
    struct LastThenMiddle;
    impl Brancher for LastThenMiddle {
        fn rank(&mut self, position: usize, _: IntExpr, _: &mut State<'_>) -> Result<Bound, Stop> {
            Ok(-Bound::from(position))
        }

        fn split(&mut self, _: IntExpr, _: &mut State<'_>) -> Option<Split> {
            Some(Split::Equal(2.into()))
        }
    }
    let mut model = Model::new();
    let xs = [model.int_var(1..=2), model.int_var(1..=3)];
    let search = Search::default().then(Phase::over(xs).select(Selection::Custom(Box::new(LastThenMiddle)))).all();
    assert_eq!(values(&mut model, search, &xs), [[2, 2], [1, 2], [2, 1], [1, 1], [2, 3], [1, 3]]);
}

#[test]
fn supports_are_the_values_of_solutions() {
    let (mut model, rows) = queens(6);
    let loose = model.int_var(5..);
    let supports = Solver::new(&mut model).supports().unwrap().unwrap();
    let proved = |x| supports.proved(model.as_var(x).unwrap()).to_string();
    assert_eq!([rows[0], rows[1], rows[2], loose].map(proved), ["2..5", "1 | 3..4 | 6", "1..2 | 5..6", "5..sup"]);
    assert!(supports.stop.is_none() && model.unknowns().all(|var| supports.unproved(var).is_empty()));
    assert!(Solver::new(&mut queens(3).0).supports().unwrap().is_none());
}

/// `n! == f`, by the arguments of each call.
struct Factorial(Vec<(IntExpr, IntExpr)>);

impl Factorial {
    fn state(&mut self, model: &mut Model, n: IntExpr, f: IntExpr) {
        let is_base = model.compare(n, Relation::Eq, 0);
        let recurses = model.not(is_base);
        let rest = model.local_int(.., recurses);
        let product = model.binary(Operator::Mul, n, rest);
        let cases = [
            (is_base, f, Relation::Eq, model.constant(1)),
            (recurses, f, Relation::Eq, product),
            (recurses, n, Relation::Gt, model.constant(0)),
        ];
        for (condition, left, relation, right) in cases {
            let holds = model.compare(left, relation, right);
            let guarded = model.implies(condition, holds);
            model.post(guarded);
        }
        model.defer([Branch { condition: recurses, try_first: false }]);
        self.0.push((model.sub(n, 1), rest));
    }
}

impl Unfolder for Factorial {
    fn unfold(&mut self, model: &mut Model, call: Call) -> Result<(), Stop> {
        let (n, f) = self.0[call.index()];
        self.state(model, n, f);
        Ok(())
    }
}

#[test]
fn a_relation_runs_in_every_direction() {
    let query = |n: Domain, f: Domain, search: Search<'_>| {
        let (mut model, mut factorial) = (Model::new(), Factorial(Vec::new()));
        let (n, f) = (model.int_var(n), model.int_var(f));
        factorial.state(&mut model, n, f);
        let solutions = Solver::new(&mut model).unfolder(&mut factorial).depth_limit(60).solutions(search)?;
        Ok(solutions
            .iter()
            .map(|found| [n, f].map(|x| found.value(&model, x).unwrap().to_string()).join(" "))
            .collect::<Vec<_>>())
    };
    let (any, all) = (Domain::all, || Search::default().all());
    let large: Int = (1..=38).fold(Int::ONE, |product, n| product * n);
    assert_eq!(query(Domain::single(38), any(), all()), Ok(vec![format!("38 {large}")]));
    assert_eq!(query(any(), Domain::single(&large), all()), Ok(vec![format!("38 {large}")]));
    let larger: Int = (39..=55).fold(large, |product, n| product * n);
    assert_eq!(query(any(), Domain::single(&larger), all()), Ok(vec![format!("55 {larger}")]));
    assert_eq!(query(any(), Domain::single(3), all()), Ok(vec![]));
    assert_eq!(query(any(), any(), Search::default().at_most(4)).unwrap(), ["0 1", "1 1", "2 2", "3 6"]);
    assert!(matches!(query(any(), any(), all()), Err(Stop::DepthLimit(_))));
}

#[test]
fn threads_and_shards_keep_the_solutions_and_their_order() {
    let (mut model, rows) = queens(9);
    for branching in [fdm_solver::Branching::Step, fdm_solver::Branching::Enumerate] {
        let phase = || Phase::over(rows.clone()).select(Selection::FirstFail).branching(branching);
        let alone = values(&mut model, Search::default().then(phase()).all(), &rows);
        assert_eq!(values(&mut model, Search::default().then(phase()).all().threads(3), &rows), alone);
    }
    let (mut model, rows) = queens(7);
    let parts = (0..3).flat_map(|index| values(&mut model, Search::default().all().shard(index, 3), &rows));
    let listed: Vec<_> = parts.collect();
    assert_eq!((listed.len(), listed.iter().collect::<BTreeSet<_>>().len()), (40, 40));
}

#[test]
fn a_sparse_item_of_a_wide_range_is_not_stepped_through() {
    let mut model = Model::new();
    let (side, x, y) = (model.int_var(1..=2), model.int_var(10_i64.pow(15)..=10_i64.pow(15) + 3), model.int_var(0..=2));
    let (sparse, dividend) =
        (model.linear([(10_i64.pow(12) + 1, y), (10_i64.pow(12), x)], 0), model.linear([(7, y)], 3 * 10_i64.pow(15)));
    let remainder = model.binary(Operator::Mod, dividend, x);
    let listed = Search::default().then(Phase::over([sparse])).only_listed().all();
    assert_eq!(report(&mut model, listed).solutions, 12);
    let best = Search::default().then(Phase::over([side])).only_listed().maximize(remainder);
    assert_eq!(values(&mut model, best, &[remainder]), [[10_i64.pow(15) + 1]]);
}

#[test]
fn an_oracle_gives_cores_and_solutions() {
    let mut model = Model::new();
    let [x, y, z] = [(); 3].map(|()| model.int_var(0..=9));
    let claims = [(x, y), (z, y), (y, x)].map(|(low, high)| model.compare(low, Relation::Lt, high));
    let answers = Solver::new(&mut model)
        .assuming(&claims, |oracle| [&[0, 1, 2][..], &[1, 2]].map(|assumed| oracle.ask(assumed)));
    let [Ok(fdm_solver::Verdict::Impossible(core)), Ok(fdm_solver::Verdict::Possible(solution))] = answers.unwrap()
    else {
        panic!()
    };
    assert_eq!(core, [0, 2]);
    assert!(
        solution.value(&model, z) < solution.value(&model, y) && solution.value(&model, y) < solution.value(&model, x)
    );
}

#[test]
fn free_search_tries_the_strategy_that_it_set_aside() {
    let mut model = Model::new();
    let xs: Vec<_> = (0..5).map(|_| model.int_var(1..=9)).collect();
    let apart = model.all_different(xs.clone());
    model.post(apart);
    let search = Search::default().then(Phase::over(xs.clone()).descending()).free();
    assert_eq!(values(&mut model, search, &xs), [[9, 8, 7, 6, 5]]);
}

/// Two of each number up to `n` in a row, with `k` places between the two `k`s.
fn langford(n: i64) -> Model {
    let mut model = Model::new();
    let firsts: Vec<_> = (1..=n).map(|k| model.int_var(1..=2 * n - k - 1)).collect();
    let seconds: Vec<_> = (1..).zip(&firsts).map(|(k, &first)| model.add(first, k + 1)).collect();
    let apart = model.all_different([firsts, seconds].concat());
    model.post(apart);
    model
}

#[test]
fn plain_search_helps_where_nogoods_prune_little() {
    let Report { status, statistics, .. } = report(&mut langford(9), Search::default());
    assert_eq!(status, Status::Unsatisfiable);
    assert!(statistics.failures > 2 * statistics.nogoods, "{statistics:?}");
}

#[test]
fn plain_search_and_learning_prove_an_optimum_together() {
    const MARKS: usize = 8;
    let mut model = Model::new();
    let marks: Vec<_> = (0..MARKS).map(|mark| model.int_var(0..=if mark == 0 { 0 } else { 64 })).collect();
    marks.windows(2).for_each(|pair| require(&mut model, pair[0], Relation::Lt, pair[1]));
    let pairs = (0..MARKS).flat_map(|a| (a + 1..MARKS).map(move |b| (a, b)));
    let distances: Vec<_> = pairs.map(|(a, b)| model.sub(marks[b], marks[a])).collect();
    let apart = model.all_different(distances);
    model.post(apart);
    for threads in [1, 2] {
        let shortest = Search::default().minimize(marks[MARKS - 1]).threads(threads);
        assert_eq!(values(&mut model, shortest, &marks[MARKS - 1..]), [[34]]);
    }
}

#[test]
fn a_linear_program_proves_the_optimum_of_a_knapsack() {
    const CAPACITY: usize = 1500;
    let (mut model, mut random) = (Model::new(), fastrand::Rng::with_seed(1));
    let weights: Vec<usize> = (0..60).map(|_| random.usize(10..100)).collect();
    let items: Vec<_> =
        weights.iter().map(|&weight| (weight, weight + random.usize(..40), model.int_var(0..=1))).collect();
    let mut best = vec![0; CAPACITY + 1];
    for &(weight, worth, _) in &items {
        (weight..=CAPACITY).rev().for_each(|room| best[room] = best[room].max(best[room - weight] + worth));
    }
    let load = model.linear(items.iter().map(|&(weight, _, take)| (weight, take)), 0);
    let worth = model.linear(items.iter().map(|&(_, worth, take)| (worth, take)), 0);
    require(&mut model, load, Relation::Le, CAPACITY as i64);
    // The relaxation is above the optimum by less than one item.
    let relaxed = Int::from(best[CAPACITY] + 140);
    let takes = || Phase::over(items.iter().map(|item| item.2));
    for phase in [takes().select(Selection::Free), takes(), takes().select(Selection::FirstFail)] {
        let mut found = Int::ZERO;
        let report = Solver::new(&mut model).solve(Search::default().then(phase).maximize(worth), |_, event| {
            match event {
                Event::Solution(solution) => found = solution.objective()[0].clone(),
                // Propagation alone would take years.
                Event::Progress(progress) if progress.bound.as_ref().is_some_and(|bound| *bound > relaxed) => {
                    return ControlFlow::Break(());
                }
                _ => {}
            }
            ControlFlow::Continue(())
        });
        assert_eq!((report.status, found), (Status::Optimal, best[CAPACITY].into()));
        assert!(report.statistics.nodes < 20_000, "{} nodes", report.statistics.nodes);
    }
}

#[test]
fn a_reach_finds_small_values_and_claims_nothing_of_the_rest() {
    let mut model = Model::new();
    let [x, y] = [(); 2].map(|()| model.int_var(fdm_solver::Domain::all()));
    let total = model.add(x, y);
    let is_three = model.compare(total, Relation::Eq, 3);
    model.post(is_three);
    let mut found = Vec::new();
    let report = Solver::new(&mut model).solve(Search::default().reach(2).all(), |model, event| {
        if let fdm_solver::Event::Solution(solution) = event {
            found.extend(solution.value(model, x).and_then(|value| value.to_i64()));
        }
        std::ops::ControlFlow::Continue(())
    });
    assert_eq!(found, [0, 1, 2, -2, -1]);
    assert!(!report.complete && matches!(report.stop, Some(fdm_solver::Stop::Infinite(..))));
}
