//! The one test of every propagator. A line of [`enrol!`] gives it random small instances, with holes, negative values
//! and repeated variables, outright and reified, in every engine, and also past 2^63. It checks:
//!
//! - the solutions, against the constraint's definition;
//! - each reason, by brute force;
//! - each fixpoint, against a run from scratch, which finds missed wake-ups;
//! - the consistency that the propagator claims.

mod dive;
mod sampler;

use std::collections::BTreeSet;

pub(super) use sampler::Sampler;

use crate::engine::{Exact, Learning, Plain, View};
use crate::flat::{LinearRelaxation, Width};
use crate::flatten::Flattener;
use crate::{BoolExpr, Budget, Int, IntExpr, Model, Var};

/// What is promised when the constraint holds outright and no variable repeats.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Consistency {
    /// Every value that is left is in a solution.
    Domain,
    /// Where the domains have no holes, each bound is in a solution.
    Bounds,
    Checking,
    /// As `Checking`, but what it removes may depend on its earlier runs.
    Heuristic,
}

macro_rules! enrol {
    ($($name:ident: $consistency:ident, $build:expr;)+) => {$(
        #[test]
        fn $name() {
            use $crate::constraints::harness::{Consistency, test};
            test(Consistency::$consistency, $build);
        }
    )+};
}
pub(super) use enrol;

pub(super) fn test(consistency: Consistency, build: fn(&mut Sampler) -> BoolExpr) {
    let rounds = std::env::var("FDM_ROUNDS").map_or(40, |rounds| rounds.parse().expect("FDM_ROUNDS is a number"));
    for seed in 0..rounds {
        let mut sampler = Sampler::new(seed);
        let constraint = build(&mut sampler);
        let Sampler { mut model, repeats, cost, .. } = sampler;
        let switch = if seed % 2 == 0 { BoolExpr::TRUE } else { model.bool_var() };
        let posted = match seed % 8 {
            1 | 3 => model.implies(switch, constraint),
            6 => model.not(constraint),
            _ => model.iff(switch, constraint),
        };
        model.post(posted);
        let promise = if (posted == constraint && !repeats) || consistency == Consistency::Heuristic {
            consistency
        } else {
            Consistency::Checking
        };
        let outcome = std::panic::catch_unwind(|| check(&model, posted, cost, promise, seed));
        assert!(outcome.is_ok(), "seed {seed}: {:?} in {model:?}", model.node(constraint));
    }
}

fn brute_force(model: &Model, constraint: BoolExpr) -> BTreeSet<Vec<Int>> {
    let vars: Vec<Var> = model.unknowns().collect();
    let points = vars.iter().fold(vec![Vec::new()], |points, &var| {
        let extended = |point: &Vec<Int>| -> Vec<Vec<Int>> {
            model.declared_domain(var).values().map(|value| [point.as_slice(), &[value]].concat()).collect()
        };
        points.iter().flat_map(extended).collect()
    });
    let holds = |point: &Vec<Int>| {
        model.evaluate(constraint.into(), &|var| point[vars.binary_search(&var).expect("an unknown")].clone())
            == Some(Int::ONE)
    };
    points.into_iter().filter(holds).collect()
}

fn check(model: &Model, constraint: BoolExpr, cost: Option<IntExpr>, promise: Consistency, seed: u64) {
    let expected = brute_force(model, constraint);
    let mut flattener = Flattener::new(model);
    flattener.add_body(model, &model.top, &Budget::default()).expect("there is no budget");
    let cost = cost.map(|cost| flattener.value(model, cost).view);
    flattener.settle();
    if flattener.failure.is_some() {
        return assert_eq!(expected, BTreeSet::new());
    }
    let cost = cost.map(|cost| flattener.resolve(if seed.is_multiple_of(3) { -cost } else { cost }));
    if let Some(relaxation) = cost.and_then(|cost| flattener.relaxation(cost)) {
        flattener.post_relaxation(LinearRelaxation { useful_from: i64::MAX, ..relaxation });
    }
    let unknowns: Vec<View> = model.unknowns().filter_map(|var| flattener.view_of(model.var_expr(var))).collect();
    flattener.flat.expose(unknowns.iter().copied());
    let flat = &flattener.flat;
    let solutions = dive::solutions::<Exact>(flat, false);
    let project = |values: &Vec<Int>| unknowns.iter().map(|&x| dive::value(values, x)).collect();
    assert_eq!(solutions.iter().map(project).collect::<BTreeSet<Vec<Int>>>(), expected);
    let case = dive::Case { flat, unknowns: &unknowns, solutions: &solutions, promise, seed };
    assert_eq!(dive::solutions::<Exact>(flat, true), solutions);
    case.check_fixpoints::<Exact>();
    if flat.width() <= Width::Word {
        assert_eq!(dive::solutions::<Plain>(flat, true), solutions);
        case.check_fixpoints::<Plain>();
    }
    if flat.width() == Width::Narrow {
        assert_eq!(dive::solutions::<Learning>(flat, true), solutions);
        case.check_reasons();
    }
}
