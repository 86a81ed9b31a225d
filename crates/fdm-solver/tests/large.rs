//! Constraints that are so large that the solver posts them in another form.

use std::sync::Arc;

use fdm_solver::{
    Automaton, Domain, Global, Int, IntExpr, Model, Operand, Phase, Propagation, Relation, Search, Solver,
};

fn require(model: &mut Model, left: impl Operand, relation: Relation, right: impl Operand) -> fdm_solver::ConstraintId {
    let constraint = model.compare(left, relation, right);
    model.post(constraint)
}

fn solutions(model: &mut Model, search: Search<'_>, exprs: &[IntExpr]) -> Vec<Vec<i64>> {
    let solutions = Solver::new(model).solutions(search).unwrap();
    let value = |solution: &fdm_solver::Solution, x| solution.value(model, x).unwrap().to_i64().unwrap();
    solutions.iter().map(|solution| exprs.iter().map(|&x| value(solution, x)).collect()).collect()
}

fn domains(model: &mut Model, exprs: &[IntExpr]) -> Vec<Domain> {
    let Ok(Propagation::Consistent(inferred)) = Solver::new(model).propagate() else { panic!("it has a solution") };
    exprs.iter().map(|&x| inferred.domain(model, x)).collect()
}

#[test]
fn a_sum_that_grows_an_item_at_a_time_takes_linear_room() {
    let mut model = Model::new();
    let xs: Vec<_> = (0..1000).map(|_| model.int_var(0..=1)).collect();
    let (mut total, mut terms) = (model.constant(0), 0);
    for &x in &xs {
        total = model.add(total, x);
        model.node(total).for_each_operand(|_| terms += 1);
    }
    assert!(terms < 100 * xs.len(), "{terms} terms");
    require(&mut model, total, Relation::Ge, 999);
    xs[..990].iter().for_each(|&x| _ = require(&mut model, x, Relation::Eq, 1));
    assert_eq!(solutions(&mut model, Search::default().all(), &[]).len(), 11);
}

#[test]
fn a_long_sum_propagates_across_its_parts() {
    let mut model = Model::new();
    let xs: Vec<_> = (0..3000).map(|position| model.int_var(i32::from(position == 0)..=9)).collect();
    let total = model.linear(xs.iter().zip(1..).map(|(&x, weight)| (weight, x)), 0);
    require(&mut model, total, Relation::Eq, 3001);
    assert_eq!(domains(&mut model, &[xs[999], xs[2999]]), [Domain::from(0..=3), Domain::from(0..=1)]);
    xs[1..1497].iter().for_each(|&x| _ = require(&mut model, x, Relation::Eq, 0));
    xs[1503..].iter().for_each(|&x| _ = require(&mut model, x, Relation::Eq, 0));
    // Two of the weights 1498..=1503 sum to 3001 less 1..=9.
    let pairs = (1498..=1503).flat_map(|a| (a..=1503).map(move |b| a + b)).filter(|sum| (2992..=3000).contains(sum));
    assert_eq!(solutions(&mut model, Search::default().all(), &[]).len(), pairs.count());
}

#[test]
fn a_long_automaton_propagates_across_its_parts() {
    // Each third symbol is 1, at one of three offsets. State 3 is a copy of state 0, so paths outnumber words.
    let arcs = [[0, 0, 1], [3, 0, 1], [1, 0, 2], [2, 1, 0], [2, 1, 3]].map(|arc| arc.map(Int::from)).to_vec();
    let states = || (0..4).map(Int::from).collect();
    let automaton = Arc::new(Automaton { start: states(), accept: states(), arcs });
    let mut model = Model::new();
    let xs: Vec<_> = (0..2500).map(|_| model.int_var(0..=5)).collect();
    let spelt = model.global(Global::Automaton { xs: xs.clone(), automaton, counters: None });
    model.post(spelt);
    let search = Search::default().then(Phase::remaining()).all();
    assert_eq!(solutions(&mut model, search, &xs[2497..]), [[0, 1, 0], [1, 0, 0], [0, 0, 1]]);
    require(&mut model, xs[2499], Relation::Eq, 0);
    assert_eq!(domains(&mut model, &xs[..2]), [Domain::single(0), Domain::from(0..=1)]);
}

#[test]
fn a_huge_all_different_lists_its_permutations_in_order() {
    const N: i64 = 2100;
    let mut model = Model::new();
    let xs: Vec<_> = (0..N).map(|_| model.int_var(-5..=N - 6)).collect();
    let apart = model.all_different(xs.clone());
    model.post(apart);
    let last = &xs[xs.len() - 3..];
    let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let rising = solutions(&mut model, Search::default().then(Phase::remaining()).at_most(6), last);
    assert_eq!(rising, orders.map(|order| order.map(|rank| N - 8 + rank)));
    let falling = solutions(&mut model, Search::default().then(Phase::remaining().descending()).at_most(6), last);
    assert_eq!(falling, orders.map(|order| order.map(|rank| -3 - rank)));
    let mut free = solutions(&mut model, Search::default(), &xs).remove(0);
    free.sort_unstable();
    assert_eq!(free, (-5..=N - 6).collect::<Vec<_>>());
}

#[test]
fn many_constraints_on_one_variable_narrow_it_and_name_the_one_that_fails() {
    let mut model = Model::new();
    let x = model.int_var(0..=101);
    (0..100).for_each(|value| _ = require(&mut model, x, Relation::Ne, value));
    assert_eq!(domains(&mut model, &[x]), [Domain::from(100..=101)]);
    let culprit = require(&mut model, x, Relation::Le, 50);
    require(&mut model, x, Relation::Ne, 100);
    assert!(matches!(Solver::new(&mut model).propagate(), Ok(Propagation::Unsatisfiable(Some(id))) if id == culprit));
}

#[test]
fn a_long_maximum_and_a_long_clause_reach_their_last_item() {
    let mut model = Model::new();
    let xs: Vec<_> = (0..9000).map(|_| model.int_var(0..=9)).collect();
    let greatest = model.max(xs.clone());
    require(&mut model, greatest, Relation::Eq, 7);
    let fives: Vec<_> = xs.iter().map(|&x| model.compare(x, Relation::Eq, 5)).collect();
    let has_five = model.any(fives);
    model.post(has_five);
    let found = solutions(&mut model, Search::default().then(Phase::over(xs.clone())).at_most(2), &xs[8997..]);
    assert_eq!(found, [[0, 5, 7], [0, 7, 5]]);
}

#[test]
fn a_long_chain_of_choices_takes_the_first_that_holds() {
    let mut model = Model::new();
    let x = model.int_var(0..=301);
    let mut value = model.constant(-1);
    for limit in (0..300).rev() {
        let is_within = model.compare(x, Relation::Le, limit / 2 * 2);
        value = model.choice(is_within, 3 * limit, value);
    }
    require(&mut model, value, Relation::Ne, 6);
    let expected =
        (0..=301).filter(|x| ![1, 2].contains(x)).map(|x| vec![x, if x > 298 { -1 } else { (x + 1) / 2 * 6 }]);
    assert_eq!(
        solutions(&mut model, Search::default().then(Phase::over([x])).all(), &[x, value]),
        Vec::from_iter(expected)
    );
}

#[test]
fn a_huge_all_different_holds_under_first_fail() {
    let mut model = Model::new();
    let xs: Vec<_> = (0..4200).map(|item| model.int_var(if item == 900 { 1..=2 } else { 1..=4200 })).collect();
    let differ = model.global(Global::AllDifferent(xs.clone()));
    model.post(differ);
    let search = Search::default().then(Phase::over(xs.clone()).select(fdm_solver::Selection::FirstFail));
    let mut values = solutions(&mut model, search, &xs).remove(0);
    assert_eq!((values[900], values[0]), (1, 2));
    values.sort_unstable();
    assert_eq!(values, Vec::from_iter(1..=4200));
}
