//! Errors and warnings: their places, loop values and call traces.

use fdm_lower::codes;

use crate::{check, flatten};

#[test]
fn an_error_has_the_loop_values_of_its_first_time() {
    check(
        "var cell[9, 9]; for r in 1..9, c in 2..9 { cell[r - 1, c] < cell[r, c]; }",
        &["E0201 index 0 is outside `cell`, whose rows are 1..9 | 'r - 1' this is 0 when r = 1, c = 2"],
    );
    check(
        "enum C { red, blue } for c in C { sum(6 // (i - c) for i in 2..3) > 0; }",
        &["E0202 division by zero | 'i - c' this is 0 when c = blue, i = 2"],
    );
}

#[test]
fn an_error_has_the_calls_that_led_to_it() {
    check(
        "fn at(xs: int[], k: int) -> int = xs[k];
         rel above(xs: int[], n: int) { for k in 1..n { at(xs, k) > 0; } }
         var x[2]; for n in 1..3 { above(x, n); }",
        &["E0201 index 3 is outside `xs`, whose indices are 1..2 | 'k' this is 3 when k = 3 \
           | 'at(xs, k)' in this call when n = 3, k = 3 | 'above(x, n);' in this call when n = 3"],
    );
    check(
        "let t = 2 ^ -1; for i in 1..2 { t == i; }",
        &["E0203 2 to the power of -1 is not an integer | '-1' this is -1 | 't' used here when i = 1"],
    );
}

#[test]
fn only_broken_statements_are_skipped() {
    let model =
        "var x[2] in 1..9; var q[-1]; q[1] > 0; nothing > 1; for i in 1..2 { x[i + 1] > 1; x[i] > 2; } x[1] < 5;";
    let (lowered, _) = flatten(model);
    let codes: Vec<_> = lowered.diagnostics.iter().skip(1).map(|error| error.code).collect();
    assert_eq!(codes, [codes::BAD_DIMENSION, codes::INDEX_OUTSIDE]);
    assert_eq!((lowered.complete, lowered.model.constraints().count()), (false, 4));
}

#[test]
fn what_must_be_fixed() {
    let bad = |statement: &str, what: &str, place: &str| {
        let expected =
            format!("E0204 {what} must be fixed, but `{place}` depends on unknowns | '{place}' this is not fixed");
        check(&*format!("var x in 1..2; {statement}"), &[&expected]);
    };
    bad("x in {1, x + 1};", "a set", "x + 1");
    bad("sum([1, 2][1..x]) > 0;", "a range", "x");
    bad("max(1 for b in [x > 1] if b) > 0;", "this filter", "b");
    bad("1 in [1..2, 3..4][x];", "an index into sets or strings", "x");
    bad("rule \"{x}\" { true; }", "a value in this string", "x");
    bad("param p = x + 1;", "a param", "x + 1");
    bad("solve x with by(v => v + 1);", "the rank that `by` gives", "v + 1");
}

#[test]
fn shapes_must_agree() {
    check(
        "var x[2]; x == [1, 2, 3];",
        &["E0206 arrays that are compared must have one shape, but one has 2 elements and the other 3 \
           | '[1, 2, 3]' this has 3 elements | 'x' this has 2 elements"],
    );
    check(
        "var i; let g = [[1], [2, 3]]; g[i, 1] == 1;",
        &[
            "E0206 rows that an unknown index chooses between must have one shape, but one has 1 element and the other 2 | 'g'",
        ],
    );
    check(
        "var b in bool; var x[0..1]; let a = if b then x else [1, 2]; sum(a) == 3; a[1] == 1;",
        &["E0206 `a` has no fixed indices: an unknown chooses among arrays whose indices differ | 'a'"],
    );
}

#[test]
fn other_errors() {
    check(
        "var x[3]; sum(x[2..4]) > 0;",
        &["E0201 slice 2..4 is outside `x`, whose indices are 1..3 | '2..4' this is 2..4"],
    );
    check(
        "var x; x == min([i for i in 1..0]);",
        &["E0207 `min` of an empty array has no value | '[i for i in 1..0]' this is empty"],
    );
    check("var x[1 | 3];", &["E0208 a dimension must be a finite range without holes, but this is `1 | 3` | '1 | 3'"]);
    check("for i in 0..sup { true; }", &["E0209 a loop over `0..sup` would never end | '0..sup'"]);
}

#[test]
fn a_false_constraint_is_a_warning_only_where_it_fails_the_model() {
    check(
        "for i in 1..3 { i < 2; }",
        &["W0201 this constraint is always false, so the model has no solution | 'i < 2' this is false when i = 2"],
    );
    check(
        "var x in 1..0;",
        &["W0201 `x` has no possible value, so the model has no solution | '1..0' this set is empty"],
    );
    check("var x in 1..2; var none[0] in 1..0; if x == 1 { 1 > 2; }", &["2 []"]);
}

#[test]
fn an_unknown_that_nothing_constrains_is_a_warning() {
    let (lowered, _) =
        flatten("var a, b, c, q[2], r[2] in 1..2; var one in 5..5; a > 1; q[1] > 1; solve b minimize c;");
    let messages: Vec<_> = lowered.diagnostics.iter().map(|warning| &warning.message).collect();
    assert_eq!(messages, ["nothing constrains `b`", "nothing constrains `r`"]);
}

#[test]
fn an_index_of_an_enum_is_told_by_name() {
    let outside = |model: &str, expected| check(&*format!("enum Day {{ mon, tue, wed }} {model}"), &[expected]);
    outside(
        "var x[2, mon..tue]; for d in Day { x[1, d] > 0; }",
        "E0201 index wed is outside `x`, whose columns are mon..tue | 'd' this is wed when d = wed",
    );
    outside(
        "var x[Day]; x[wed + 1] > 0;",
        "E0201 index 4 is outside `x`, whose indices are mon..wed | 'wed + 1' this is 4",
    );
    outside(
        "var x[mon..tue]; sum(x[tue..wed]) > 0;",
        "E0201 slice tue | wed is outside `x`, whose indices are mon..tue | 'tue..wed' this is tue | wed",
    );
}
