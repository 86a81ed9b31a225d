//! What expressions mean, what is fixed, and what is undefined.

use crate::check;

#[test]
fn fixed_arithmetic_is_exact() {
    check("show [-7 // 2, -7 div 2, -7 mod 2, -7 rem 2, -2 ^ 2, 0 ^ 0, (-1) ^ -3];", &["[-3, -4, 1, -1, -4, 1, -1]"]);
    check(
        "for a in [-7, 7], b in [-2, 2] { show [a // b, a div b, a mod b, a rem b]; a // b * b + a rem b == a; a div b * b + a mod b == a; (a mod b < 0) == (b < 0); }",
        &["[3, 3, -1, -1]\n[-3, -4, 1, -1]\n[-3, -4, -1, 1]\n[3, 3, 1, 1]"],
    );
    check(
        "let most = 9_223_372_036_854_775_807; most > 0; most + 1 > most; most * 2 > most; show most + 1;",
        &["9223372036854775808"],
    );
    check("show 2 ^ 64 - 1 + 18_446_744_073_709_551_616;", &["36893488147419103231"]);
    check(
        "show [abs(-3), zcompare(1, 2), product([[2, 3], [4]]), min([[5], [4, 6]]), true + true];",
        &["[3, -1, 24, 4, 2]"],
    );
    check("show [sum([]), product([]), count([]), all([]), any([])];", &["[0, 1, 0, 1, 0]"]);
}

#[test]
fn slices_and_built_ins_count_from_one() {
    check("let g = [[1, 2, 3], [4, 5, 6]]; show g[.., 2] ++ g[2, 2..3] ++ g[1, {1, 3}];", &["[2, 5, 5, 6, 1, 3]"]);
    check("let a = [7, 8, 9]; show [a[2..sup], a[inf..1], a[9..0]];", &["8 9\n7"]);
    check(
        "var x[0..1] in 5..5; fn first(a: int[]) -> set = indices(a);
         show [first(x), indices(x[..]), indices(reverse(x)), indices(x ++ x)];",
        &["[0..1, 1..2, 1..2, 1..4]"],
    );
}

#[test]
fn loops_take_sets_with_holes_arrays_and_enums() {
    check("show [10 * i + j for i in 1..2 | 5, j in [i, 0] if i != 2];", &["[11, 10, 55, 50]"]);
    check("enum C { red, green, blue } show [c for c in C if c != green];", &["[red, blue]"]);
    check("show [b for b in bool if not b];", &["[false]"]);
}

#[test]
fn an_undefined_value_makes_the_nearest_bool_false() {
    let with_zero = |constraint: &str, holds: bool| {
        let model = format!("var y in 0..0; let a = [5, 6]; fn ignore(n: int) -> int = 1; show {constraint};");
        check(&*model, &[&holds.to_string()]);
        let model =
            format!("var y in 0..0; var b in bool; let a = [5, 6]; fn ignore(n: int) -> int = 1; b <==> {constraint};");
        check(&*model, &[&format!("0 {holds}")]);
    };
    for constraint in [
        "1 // y == 1",
        "1 // y != 1",
        "1 // y not in 1..2",
        "0 * a[y] == 0",
        "[true, true][y]",
        "[1 // y, 3][2] == 3",
        "[1 // y, 3] == [_, 3]",
        "[1 // y, 3] != [0, 0]",
        "ignore(1 // y) == 1",
        "all_different([1 // y])",
        "chain([1 // y], <)",
        "not any([[false], [false]][y]) and sum([[], []][y]) == 0",
        "count([[true], [true]][y]) == 0",
        "sum(1 // y for i in 1..2 if y == 0) == 0",
        "(if y == 0 then ignore(a[y]) else 1) == 1",
    ] {
        with_zero(constraint, false);
    }
    for constraint in [
        "not (1 // y == 1)",
        "[true, true][y] == false",
        "(if y == 0 then 1 else ignore(1 // y)) == 1",
        "sum(ignore(1 // y) for i in 1..2 if y != 0) == 0",
    ] {
        with_zero(constraint, true);
    }
}

#[test]
fn a_let_constrains_nothing_and_is_guarded_where_it_is_used() {
    check("var x in 0..1; let t = [4 // x, 1];", &["0", "1"]);
    check("var x in 0..1; let t = [4 // x, 1]; x == 1 or t[2] == 1; x == 0 or t[2] == 1;", &["1"]);
    check("var x[2] in 1..2; for i in 1..2 { let before = x[i - 1]; i > 1 ==> before < x[i]; }", &["[1, 2]"]);
}

#[test]
fn fixed_operands_guard_what_follows() {
    check("var x in 1..1; x > 5 and false and 1 // 0 == 1 or true or [1][2] == 1;", &["1"]);
    check("show [if i > 0 then 6 // i else 0 for i in 0..2];", &["[0, 6, 3]"]);
    check("show true or 1 // 0 == 1 xor true;", &["false"]);
    check("var x in 1..1; x - x == 1 ==> 1 // 0 == 1;", &["E0202 division by zero | '0' this is 0"]);
}

#[test]
fn fixedness_is_judged_for_each_element_and_call() {
    check("var x in 1..1; fn id(n: int) -> int = n; var q[id([x, 2][2])] in 0..0; id(x) == 1;", &["1 [0, 0]"]);
    check("show [i for i in 1..3 if all_different([i, 2]) and regular([i], '[1-2]')];", &["[1]"]);
    check(
        "var x in 1..2; var q[x - x];",
        &["E0204 the size of an array must be fixed, but `x - x` depends on unknowns | 'x - x' this is not fixed"],
    );
    check("var i in 0..1; var q[len([[1, 2]][i])] in 0..0;", &["0 [0, 0]", "1 [0, 0]"]);
    check("var x in 1..2; 1 // (x - x) == 1 or x == 2;", &["2"]);
}

#[test]
fn filters_over_unknowns() {
    check(
        "var x[2] in 0..2; sum(v for v in x if v > 1) == 2; count(v == 0 for v in x if v < 2) == 1;",
        &["[0, 2]", "[2, 0]"],
    );
    check(
        "var x[2] in 0..2; all(v == 2 for v in x if v > 0); any(i == 1 for i in 1..2 if x[i] > 0);",
        &["[2, 0]", "[2, 2]"],
    );
    check(
        "var n in 0..2; var x[2] in 0..1; for i in 1..2 if i <= n { x[i] == 1; } sum(x) == n;",
        &["0 [0, 0]", "1 [1, 0]", "2 [1, 1]"],
    );
}

#[test]
fn unknown_indices_follow_the_arrays_own() {
    check("var x[0..1] in 7..8; var i in -1..2; x[0] < x[1]; x[i] == 7;", &["[7, 8] 0"]);
    check("var i, j in 0..3; [[1, 2], [3, 4]][i, j] == 3;", &["2 1"]);
    check("var j in 0..3; [[1, 2], [3, 4]][.., j] == [2, 4];", &["2"]);
    check("enum C { red, green } var cost[C] in 1..2; var c in C; cost == [2, 1]; cost[c] == 1;", &["[2, 1] green"]);
}

#[test]
fn a_local_needs_a_value_only_in_its_branch() {
    check("var x in 1..2; if x == 1 { var none in 1..0; }", &["2"]);
    check("var x in 1..4; if x > 1 { var half in 1..9; 2 * half == x; } else if x == 1 { false; }", &["2", "4"]);
}

#[test]
fn functions_recurse_deeply_on_any_stack() {
    check("fn total(n: int) -> int = if n == 0 then 0 else n + total(n - 1); show total(20_000);", &["200010000"]);
}

#[test]
fn a_recursion_does_not_repeat_its_calls() {
    check(
        "fn fib(n: int) -> int = if n < 2 then n else fib(n - 1) + fib(n - 2); show fib(90);",
        &["2880067194370816120"],
    );
    let model = "var y in 0..1; fn f(n: int) -> int = if n == 0 then [1 // y, 5][2] else f(n - 1); y == 1 ==> f(4) == 5; f(4) == 5;";
    check(model, &["1"]);
}

#[test]
fn search_follows_the_solve_statement() {
    check("var x, y in 1..2; solve y with down then x;", &["1 2", "2 2", "1 1", "2 1"]);
    check(
        "var x in 1..2; var y in 1..3; x + y < 4; solve [x, y] with by(v => -fd_sup(v) * fd_size(v)) maximize x;",
        &["2 1", "1 1", "1 2"],
    );
    check("var x in 1..2; var y in 3..4; solve [x, y] with by(v => -fd_inf(v)), enum;", &["1 3", "2 3", "1 4", "2 4"]);
    check("var x in 1..2; var y in 1..3; y == 3 or x == 3; solve only x;", &["1 3", "2 3"]);
    check("var x in 0..2; solve x minimize [4 // x, x][2];", &["1", "2"]);
}
