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
