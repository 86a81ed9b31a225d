//! What the propagators that claim no consistency must still remove. The domains are too wide to be tried one by one.

use fdm_solver::{Domain, Global, IntExpr, Model, Propagation, Solver};

fn after(mut model: Model, global: Global, x: IntExpr) -> Domain {
    let constraint = model.global(global);
    model.post(constraint);
    let Ok(Propagation::Consistent(inferred)) = Solver::new(&mut model).propagate() else {
        panic!("it has a solution")
    };
    inferred.domain(&model, x)
}

/// The starts and durations of tasks that are given as an earliest start, a latest end and a duration.
fn tasks(model: &mut Model, windows: &[(i64, i64, i64)]) -> (Vec<IntExpr>, Vec<IntExpr>) {
    let task = |&(start, end, duration): &_| (model.int_var(start..=end - duration), model.constant(duration));
    windows.iter().map(task).unzip()
}

#[test]
fn cumulative_keeps_a_task_off_the_compulsory_parts_of_two_others() {
    let mut model = Model::new();
    let (starts, durations) = tasks(&mut model, &[(0, 500, 400), (0, 500, 400), (0, 2000, 200)]);
    let (demands, limit, last) = (vec![model.constant(1); 3], model.constant(2), starts[2]);
    assert_eq!(after(model, Global::Cumulative { starts, durations, demands, limit }, last), Domain::from(400..=1800));
}

#[test]
fn disjunctive_puts_a_task_after_a_set_that_no_pair_orders() {
    let mut model = Model::new();
    let (starts, durations) = tasks(&mut model, &[(0, 1000, 300), (0, 1000, 300), (0, 1000, 300), (0, 3000, 200)]);
    let last = starts[3];
    assert_eq!(after(model, Global::Serialized { starts, durations }, last), Domain::from(900..=2800));
}

#[test]
fn circuit_does_not_let_a_path_close_early() {
    let mut model = Model::new();
    let mut next: Vec<_> = (0..12).map(|_| model.int_var(1..=12)).collect();
    (next[0], next[1]) = (model.constant(2), model.constant(3));
    let end = next[2];
    assert_eq!(after(model, Global::Circuit(next), end), Domain::from(4..=12));
}
