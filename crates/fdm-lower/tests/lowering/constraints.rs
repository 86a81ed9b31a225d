//! The global constraints.

use crate::check;

#[test]
fn positions_follow_the_arrays_indices() {
    check("var next[0..2] in -1..3; circuit(next);", &["[1, 2, 0]", "[2, 0, 1]"]);
    check("var next[5..6] in 1..9; subcircuit(next);", &["[5, 6]", "[6, 5]"]);
    check("var f[0..1], g[5..6] in 0..9; inverse(f, g);", &["[5, 6] [0, 1]", "[6, 5] [1, 0]"]);
    check("var x[0..1] in 7..7; var i in -5..5; element(i, x, 7);", &["[7, 7] 0", "[7, 7] 1"]);
    check("var on[0..2] in bool; on[0] and on[2]; connected(on, edges: [[0, 1], [1, 2]]);", &["[true, true, true]"]);
}

#[test]
fn named_arguments_reach_the_solver() {
    check("var s, e in 0..2; cumulative([s, 0], [1, 1], [1, 1], ends: [e, 1]);", &["1 2"]);
    check("var s in 0..1; cumulative([s, 0], [1, 1], [1, 1], limit: 2);", &["0", "1"]);
    check(
        "var x[2] in 1..3; var c in 0..99; global_cardinality(x, [3, 1], [1, 1], cost: c, matrix: [[1, 2], [10, 20]]);",
        &["[1, 3] 12", "[3, 1] 21"],
    );
}

#[test]
fn empty_arrays_hold() {
    check(
        "show [circuit([]), lex_chain([]), global_cardinality([], [], []), tuples_in([], []), connected([])];",
        &["[true, true, true, true, true]"],
    );
    check("show [tuples_in([[1]], []), regular([], ''), regular([], '1')];", &["[false, true, false]"]);
}

#[test]
fn counters_follow_the_path() {
    let model = "var x[3] in 0..1; var step in 1..2;
        automaton(x, start: [1], accept: [1], arcs: [[1, 0, 1], [1, 1, 1]],
                  initial: [0], final: [4], update: (arc, i, sum) => [sum[1] + (arc - 1) * i * step]);";
    check(model, &["[0, 1, 0] 2", "[1, 0, 1] 1"]);
}

#[test]
fn patterns() {
    check("var x[5] in 0..1; regular(x, '0* 1{3} 0+');", &["[0, 1, 1, 1, 0]", "[1, 1, 1, 0, 0]"]);
    check(
        "var x[2] in -2..2; regular(x, '(-1) [(-2)-(-1) 2] | 0{2,}');",
        &["[-1, -2]", "[-1, -1]", "[-1, 2]", "[0, 0]"],
    );
    check("enum Shift { day, night } var x[2] in Shift; regular(x, 'day+ night?');", &["[day, day]", "[day, night]"]);
    check("var x[2] in 0..1; regular(x, '(1?){1000000000000} | 0{999999999999999999999}');", &["[1, 1]"]);
}

#[test]
fn a_pattern_reads_wide_domains() {
    check(
        "var x in -999..999; var y in 4..5; regular([x, y], '[1-1000000] . | (-7) 5'); x < 2;",
        &["-7 5", "1 4", "1 5"],
    );
    check("var y in 0..1; regular([1 // y], '.');", &["1"]);
}

#[test]
fn a_bad_pattern_is_reported_at_its_place() {
    let bad = |pattern: &str, expected: &str| {
        check(
            &*format!("enum E {{ day }} var x[2]; regular(x, '{pattern}');"),
            &[&format!("E0211 invalid pattern: {expected}")],
        );
    };
    bad("1 -2", "expected a value, but found `-` | '-'");
    bad("(1 2", "expected `)`, but found the end | ''");
    bad("1) 2", "this `)` closes no group | ')'");
    bad("é dai", "`é` names none of the possible values | 'é'");
    bad("[5-3]", "this range runs backwards | '5-3'");
    bad("1{3,2}", "the least count is above the greatest | '{3,2}'");
    bad("1*+", "one repetition follows another | '+'");
    bad(&"(".repeat(5000), "groups are nested past the limit of 100 | '('");
}

#[test]
fn arguments_that_do_not_fit_are_errors() {
    let bad = |constraint: &str, expected: &str| check(&*format!("var x[2] in 0..3; {constraint};"), &[expected]);
    bad(
        "serialized(x, [1])",
        "E0205 `serialized` needs arrays of one length, but `starts` has 2 elements and `durations` has 1 \
         | '[1]' this has 1 element | 'x' this has 2 elements",
    );
    bad(
        "lex_chain([x, [1]])",
        "E0205 in `lex_chain`, row 2 of `[x, [1]]` has 1 element, but the first has 2 | '[x, [1]]'",
    );
    bad(
        "tuples_in([x], [[1]])",
        "E0205 in `tuples_in`, row 1 of `[x]` has 2 elements, but each row of the relation has 1 | '[x]'",
    );
    bad(
        "tuples_in([x], [x])",
        "E0204 the `relation` of `tuples_in` must be fixed, but `[x]` depends on unknowns | '[x]' this is not fixed",
    );
    bad("global_cardinality(x, [1, 1], x)", "E0210 the keys must be distinct, but 1 is repeated | '[1, 1]'");
    bad(
        "global_cardinality(x, [1, 2], x, consistency: 'weak')",
        "E0210 `consistency` is \"value\" or \"domain\", not \"weak\" | ''weak''",
    );
    bad("connected([x[1] > 0], edges: [[1, 2]])", "E0201 an edge names node 2, but the nodes are 1 | '[[1, 2]]'");
    bad(
        "automaton(x, start: [1], accept: [1], arcs: [[1, 1, 1]], initial: [0], final: [0], update: (a, i, c) => c ++ c)",
        "E0205 `update` gives 2 counters, but `initial` has 1 | 'c ++ c' when a = 1, i = 1",
    );
}
