//! Relations, written out or unfolded on demand.

use fdm_solver::{Propagation, Solver};

use crate::{check, flatten};

const FACTORIAL: &str = "rel factorial(n: int, f: int) {
    if n == 0 { f == 1; } else { var g; n > 0; f == n * g; factorial(n - 1, g); }
}";

#[test]
fn a_relation_runs_in_every_direction() {
    check(&*format!("{FACTORIAL} var f; factorial(21, f);"), &["51090942171709440000"]);
    check(&*format!("{FACTORIAL} var n; factorial(n, 1);"), &["0", "1"]);
    check(&*format!("{FACTORIAL} var n; factorial(n, 3);"), &[]);
}

#[test]
fn search_tries_the_base_case_first_wherever_it_stands() {
    check("rel r(n: int) { if n > 0 { n < 3; r(n - 1); } else { n == 0; } } var n; n >= 0; r(n);", &["0", "1", "2"]);
    let model = "rel even(n: int) { if n != 0 { odd(n - 1); } } rel odd(n: int) { n > 0; even(n - 1); }
                 var n in 0..5; even(n);";
    check(model, &["0", "2", "4"]);
}

#[test]
fn an_undefined_argument_fails_the_branch() {
    check("rel anything(n: int) { } var y in 0..2; if y < 2 { anything(1 // y); }", &["1", "2"]);
}

#[test]
fn a_recursion_that_fixed_values_decide_is_written_out() {
    let (lowered, _) = flatten("var x; rel r(n: int) { if n > 0 { x != n; r(n - 1); } } r(9_999);");
    assert_eq!((lowered.complete, lowered.model.constraints().count()), (true, 9_999));
}

#[test]
fn a_recursion_without_a_condition_is_left_to_the_solver() {
    check("rel r(n: int) { r(n + 1); r(n + 2); } r(0);", &["a relation was unfolded to the depth limit"]);
    check("var b in bool; rel r(n: int) { n > 0; r(n - 1); } if b { r(3); }", &["false"]);
}

#[test]
fn during_search_a_fixed_undefined_value_is_false() {
    check(
        "rel r(n: int, k: int) { if n > 0 { [1, 1][k] == 1; r(n - 1, k + 1); } } var n in 0..5; r(n, 1);",
        &[
            "W0203 index 3 is outside `[1, 1]`, whose indices are 1..2 | 'k' this is 3 when k = 3 | 'r(n - 1, k + 1);' in this call",
            "0",
            "1",
            "2",
        ],
    );
}

#[test]
fn an_error_during_search_ends_it() {
    check(
        "rel r(n: int, k: int) { var t[k]; if n > 0 { r(n - 1, k - 1); } } var n in 1..1; r(n, 0);",
        &[
            "E0208 a size cannot be negative, but this is -1 | 'k' when k = -1 | 'r(n - 1, k - 1);' in this call",
            "a callback ended the search",
        ],
    );
}

#[test]
fn a_pending_call_has_its_place() {
    let (mut lowered, sources) = flatten(&*format!("{FACTORIAL} var n, f; factorial(n, f);"));
    let mut unfolder = lowered.instance.unfolder();
    let Ok(Propagation::Consistent(inferred)) = Solver::new(&mut lowered.model).unfolder(&mut unfolder).propagate()
    else {
        panic!("no domains")
    };
    let call = lowered.instance.call(inferred.pending_calls()[0]);
    assert_eq!((&*call.name, sources.slice(call.span), call.guard.len()), ("factorial", "factorial(n - 1, g);", 1));
}
