use insta::assert_snapshot;

use crate::{assert_clean, check};

#[test]
fn wrong_arguments() {
    assert_snapshot!(check(&[
        "fn f(low: int, high: int) -> bool = low < high;\nf(1);\nf(1, 2, 3);\nf(1, low: 2);\nf(1, hihg: 2);\nf(1, [2]);",
        "var a, b, c;\nall_different(a, b, c);\nmax(a, b, c) > 0;\nmin(a) > 0;\ncount([a], 1) > 0;",
        "var xs[2], g[2, 2];\ncount(xs) > 0;\nsum(1..3) > 0;\ncircuit(g);\ntuples_in(xs, g);\nlen(1) > 0;",
        "var xs[2];\nchain(xs, !=);\nchain(xs, 1);\ncumulative(xs, xs, xs, limt: 2);",
        "var xs[2];\nglobal_cardinality(xs, [1], [2], cost: 1);\nautomaton(xs, start: [1]);",
        "fn f() -> bool = 1;",
    ]));
}

#[test]
fn counter_updates() {
    let automaton = "var xs[2];\nautomaton(xs, start: [1], accept: [1], arcs: [],";
    let rests = [
        "initial: [0]);",
        "initial: [0], final: [1], update: c => c);",
        "initial: [0], final: [1], update: [1]);",
        "initial: [0], final: [1], update: (arc, i, cs) => cs[1] + 1);",
    ];
    let models = rests.map(|rest| format!("{automaton} {rest}"));
    assert_snapshot!(check(&models.each_ref().map(String::as_str)));
    assert_clean(&[&format!("{automaton} update: (arc, i, cs) => [cs[1] + (i > 1)], final: [1], initial: [0]);")]);
}

#[test]
fn relations_are_statements() {
    assert_snapshot!(check(&["rel r(a: int) { a > 0; }\nnot r(1);\nlet v = r(1);\nfn f() -> bool = r(1);"]));
    assert_clean(&["rel r(a: int) { a > 0; } r(1); (r(a: 2));"]);
}

#[test]
fn reflection() {
    assert_snapshot!(check(&[
        "var x;\nfd_size(x) > 1;\nif fd_var(x) { show x; }\nfn f(a: int) -> int = fd_inf(a);\nsolve minimize fd_sup(x);"
    ]));
    assert_clean(&[
        "var x; show \"{fd_dom(x)} {[fd_var(v) for v in [x]]}\"; solve x with by(v => fd_size(v) + fd_inf(x));",
    ]);
}

#[test]
fn repeat_count_in_double_quotes() {
    assert_snapshot!(check(&["var xs[3];\nregular(xs, \"0* 1{3}\");"]));
    assert_clean(&["var xs[3]; let n = 1; regular(xs, \"0* {n}\\{3\\}\"); regular(xs, '1{3}');"]);
}
