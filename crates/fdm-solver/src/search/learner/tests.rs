//! The learner lists alone here, so a wrong nogood loses a solution that plain search finds.

use fastrand::Rng;

use super::*;
use crate::flatten::Flattener;
use crate::{BoolExpr, IntExpr, Model, Phase, Relation, Search, Solver};

fn comparison(model: &mut Model, xs: &[IntExpr], random: &mut Rng) -> BoolExpr {
    let [x, y, z] = [(); 3].map(|()| xs[random.usize(..xs.len())]);
    let shifted = model.add(y, random.i64(-2..=2));
    match random.u8(..4) {
        0 => model.compare(x, Relation::Le, shifted),
        1 => model.compare(x, Relation::Eq, shifted),
        2 => model.compare(x, Relation::Eq, random.i64(0..=4)),
        _ => {
            let sum = model.add(x, z);
            model.compare(sum, Relation::Le, shifted)
        }
    }
}

fn random_model(seed: u64) -> Model {
    let mut model = Model::new();
    let mut random = Rng::with_seed(seed);
    let xs: Vec<_> = (0..10).map(|_| model.int_var(0..=4)).collect();
    for _ in 0..30 {
        let options = [(); 3].map(|()| comparison(&mut model, &xs, &mut random));
        let clause = model.any(options);
        model.post(clause);
    }
    let apart = model.all_different(xs[..4].to_vec());
    model.post(apart);
    model
}

/// Compares the counts on random models. Returns how many nogoods were made in all, and how many were kept.
fn check(seeds: std::ops::Range<u64>, tune: impl Fn(&mut Learner<'_>)) -> (u64, u64) {
    let mut made = 0;
    let mut kept = 0;
    let budget = Budget::default();
    for seed in seeds {
        let mut model = random_model(seed);
        let expected = Solver::new(&mut model).solutions(Search::default().then(Phase::remaining()).all()).unwrap();
        let mut flattener = Flattener::new(&model);
        flattener.add_body(&model, &model.top, &budget).unwrap();
        let mut plan = Plan::new(&model, &mut flattener, &mut Search::default(), &mut Vec::new());
        flattener.settle();
        plan.settle(&mut flattener);
        let learner = Learner::new(&flattener.flat, &plan, &budget, 0).unwrap().filter(|_| flattener.failure.is_none());
        let mut found = 0;
        if let Some(mut learner) = learner {
            tune(&mut learner);
            while learner.next(None, u64::MAX).unwrap() == Outcome::Found {
                found += 1;
            }
            made += learner.statistics.nogoods;
            kept += learner.engine.clauses.learnt as u64;
        }
        assert_eq!(found, expected.len(), "seed {seed}");
    }
    (made, kept)
}

#[test]
fn nogoods_lose_no_solution() {
    let (made, _) = check(0..40, |_| ());
    assert!(made > 500, "only {made} nogoods");
}

#[test]
fn forgetting_between_restarts_bounds_the_nogoods_and_loses_no_solution() {
    let (made, kept) = check(40..60, |learner| (learner.most_literals, learner.next_restart) = (20, u64::MAX));
    assert!(kept * 5 < made, "{kept} of {made} nogoods were kept");
}
