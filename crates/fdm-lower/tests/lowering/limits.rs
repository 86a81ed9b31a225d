//! Limits and the budget.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use fdm_lower::{Options, codes};
use fdm_solver::{Budget, Stop};
use fdm_syntax::Code;

use crate::{Input, flatten};

/// Expects one error, which says "limit" and points at `place`.
#[track_caller]
fn refused(model: &str, options: Options, code: &Code, place: &str) {
    let (lowered, sources) = flatten(Input { model, options, ..Input::default() });
    let [error] = &lowered.diagnostics[..] else { panic!("{:?}", lowered.diagnostics) };
    assert_eq!((error.code, sources.slice(error.span().unwrap())), (code, place));
    assert!(error.message.contains("limit") && !lowered.complete, "{error:?}");
}

#[test]
fn what_is_plainly_too_large_is_refused_before_it_is_built() {
    let refused = |model, code, place| refused(model, Options::default(), code, place);
    refused("var q[10 ^ 12];", codes::UNKNOWNS_LIMIT, "q[10 ^ 12]");
    refused("var q[10 ^ 12, 0];", codes::ARRAY_LIMIT, "q[10 ^ 12, 0]");
    refused("var x; x == 9 ^ 9 ^ 9 ^ 9;", codes::INTEGER_LIMIT, "9 ^ 9 ^ 9");
    refused("var x; for i in 1..10 ^ 15 { x != i; }", codes::STEPS_LIMIT, "1..10 ^ 15");
    refused("for a in 1..3000, b in 1..3000, c in 1..2999 if a > b + c { true; }", codes::STEPS_LIMIT, "1..2999");
    refused(
        "for a in 1..9000, b in 1..9000 { true; }",
        codes::STATEMENTS_LIMIT,
        "for a in 1..9000, b in 1..9000 { true; }",
    );
    refused("for a in 1..9000 { for b in 1..9000 { true; } }", codes::STATEMENTS_LIMIT, "for b in 1..9000 { true; }");
    refused("len([i for i in 1..10 ^ 8]) > 0;", codes::ARRAY_LIMIT, "[i for i in 1..10 ^ 8]");
    refused("let a = [i for i in 1..9000]; len([a for i in a]) > 0;", codes::ARRAY_LIMIT, "[a for i in a]");
}

#[test]
fn what_grows_is_stopped_at_the_limit() {
    let mut options = Options::default();
    let limits = &mut options.limits;
    (limits.call_depth, limits.unknowns, limits.statements) = (500, 50, 100);
    (limits.steps, limits.integer_bits, limits.array_size) = (5000, 200, 400);
    let refused = |model, code, place| refused(model, options.clone(), code, place);
    refused("fn f(n: int) -> int = f(n + 1); f(0) > 0;", codes::CALL_DEPTH_LIMIT, "f(n + 1)");
    refused(
        "fn f(n: int, s: set) -> bool = n == 0 or f(n - 1, s) == f(n - 1, s); f(50, 1);",
        codes::STEPS_LIMIT,
        "f(n - 1, s)",
    );
    refused("for i in 1..60 { var t; }", codes::UNKNOWNS_LIMIT, "t");
    refused("for i in 1..60 { for j in i..i + 1 { true; } } true;", codes::STATEMENTS_LIMIT, "true;");
    refused("var x; fn f(n: int) -> int = f(n * 2); f(x) > 0;", codes::INTEGER_LIMIT, "n * 2");
    refused("fn f(s: string) -> bool = f(s ++ s); f('a');", codes::ARRAY_LIMIT, "s ++ s");
    refused("fn f(a: int[]) -> bool = f(a ++ a); f([1]);", codes::ARRAY_LIMIT, "a ++ a");
    refused("var x[9]; regular(x, '((1{9}){9}){9}');", codes::ARRAY_LIMIT, "'((1{9}){9}){9}'");
}

#[test]
fn a_cancelled_budget_ends_the_work() {
    let mut options = Options::default();
    options.budget = Budget::default().cancelled_by(Arc::new(AtomicBool::new(true)));
    let (lowered, _) = flatten(Input { model: "var x; for i in 1..10 ^ 6 { x != i; }", options, ..Input::default() });
    assert_eq!((lowered.stop, lowered.complete, lowered.diagnostics), (Some(Stop::Cancelled), false, Vec::new()));
}

#[test]
fn a_hopeless_loop_is_refused_long_before_it_reaches_the_limit() {
    let mut options = Options::default();
    (options.limits.statements, options.limits.array_size) = (400_000, 400_000);
    for (statement, code) in [
        ("for i in 1..n, j in i..n { x > i + j; }", codes::STATEMENTS_LIMIT),
        ("for i in 1..n { rule 'r' { for j in i..n { above(x, j); } } }", codes::STATEMENTS_LIMIT),
        ("for i in 1..n, j in 1..n if i < j and j > 2 { x > j; }", codes::STATEMENTS_LIMIT),
        ("for i in 1..n, j in 1..n { if i == j { true; } else { x > j; } }", codes::STATEMENTS_LIMIT),
        ("for a in 1..n, b in a..n, c in b..n if a + b + c < 0 { x > 1; }", codes::STEPS_LIMIT),
        ("for i in 1..n * 10 { sum(j for j in 0..i) > x; }", codes::STEPS_LIMIT),
        ("var y[n * 10]; for i in indices(y) { sum(y[1..i]) > x; }", codes::STEPS_LIMIT),
        ("var y[n * 10]; for i in indices(y) { max(y) > i; }", codes::STEPS_LIMIT),
        ("sum(x + j for i in 1..n, j in i..n) > 0;", codes::ARRAY_LIMIT),
    ] {
        let model = &format!("param n = 3000; var x; rel above(a: int, b: int) {{ a > b; }} {statement}");
        let (lowered, _) = flatten(Input { model, options: options.clone(), ..Input::default() });
        assert_eq!(lowered.diagnostics.iter().map(|error| error.code).collect::<Vec<_>>(), [code], "{statement}");
        assert!(lowered.model.node_count() < 200_000 && lowered.model.constraints().count() < 100_000, "{statement}");
    }
}

#[test]
fn looking_ahead_changes_nothing_in_a_loop_that_just_fits() {
    let mut options = Options::default();
    (options.limits.statements, options.limits.steps) = (301 * 150 + 1, 400_000);
    let model = "var x; for i in 1..300 { let k = i; for j in 1..300 if j <= i { x > k - j; } } x < 301; solve x;";
    let (lowered, _) = flatten(Input { model, options: options.clone(), ..Input::default() });
    assert_eq!((lowered.diagnostics, lowered.model.constraints().count()), (Vec::new(), options.limits.statements));
    let model = "show sum(i * j for i in 1..400, j in 1..400 if j <= i);";
    let sum: u64 = (1..=400).map(|i| i * i * (i + 1) / 2).sum();
    crate::check(Input { model, options, ..Input::default() }, &[&sum.to_string()]);
}
