use fdm_types::StmtKind;
use insta::assert_snapshot;

use crate::{assert_clean, check, report, run_model};

const PRELUDE: &str = "enum _C { red, green } enum _P { dog, cat }
    var x, xs[3], g[2, 2], by_color[_C], table[2, _C, _P]; var b, bs[2] in bool; var c, cs[2] in _C;";

#[test]
fn types_of_expressions() {
    for (expression, expected) in [
        ("b + 1", "int"),
        ("-c", "int"),
        ("[b, true]", "bool[]"),
        ("[b, 1]", "int[]"),
        ("[red, c]", "_C[]"),
        ("[red, 1]", "int[]"),
        ("[[red, dog, green]]", "int[][]"),
        ("[[], [b]]", "bool[][]"),
        ("[[], [[1]]]", "int[][][]"),
        ("[1, 2..3]", "set[]"),
        ("[] ++ cs", "_C[]"),
        ("bs ++ xs", "int[]"),
        ("\"a\" ++ \"{g}\"", "string"),
        ("{red, green}", "set of _C"),
        ("red..green", "set of _C"),
        ("red | green", "set of _C"),
        ("red..sup", "set"),
        ("{red, 3}", "set"),
        ("{1..3, 7}", "set"),
        ("false | true", "set of bool"),
        ("{}", "set"),
        ("[v for v in _C]", "_C[]"),
        ("[v for v in bool]", "bool[]"),
        ("[row for row in g]", "int[][]"),
        ("if b then red else c", "_C"),
        ("if b then b else 2", "int"),
        ("if b then [] else bs", "bool[]"),
        ("g[1]", "int[]"),
        ("g[.., 1]", "int[]"),
        ("g[1..2, 1..2]", "int[][]"),
        ("bs[x]", "bool"),
        ("indices(by_color)", "set of _C"),
        ("indices(table[1])", "set of _C"),
        ("indices(table[1, red])", "set of _P"),
        ("indices(table[1, ..])", "set"),
        ("indices(table[1, ..][1])", "set of _P"),
        ("indices(reverse(by_color))", "set"),
        ("indices(by_color ++ by_color)", "set"),
        ("indices([by_color][1])", "set of _C"),
        ("reverse(cs)", "_C[]"),
        ("flatten([cs, cs])", "_C[]"),
        ("flatten([x, g])", "int[]"),
        ("transpose([bs])", "bool[][]"),
        ("max(cs)", "int"),
        ("fd_dom(c)", "set of _C"),
    ] {
        let run = run_model(&format!("{PRELUDE} show {expression};"));
        assert!(run.1.diagnostics.is_empty(), "{}", report(&run));
        let program = &run.1.program;
        let StmtKind::Show(shown) = program[*program.statements.last().unwrap()].kind else { panic!("no show") };
        assert_eq!(program.type_text(program[shown].ty), expected, "{expression}");
    }
}

#[test]
fn conversions() {
    for statements in [
        "x == b; c == 1; b < c; bs == xs; cs != bs; b == true; 0 < b <= c;",
        "x in 3; g in 1 | 3; bs in {true}; cs not in {red}; x in _C; c in 1..2; [x, xs] in 0..1;",
        "xs[red] == by_color[1]; xs[b] == by_color[c + 1];",
        "xs == []; g != [[]]; [] == []; sum([]) == count([]); for v in [] { v; v[1] > len(v); }",
        "xs == [1, _, (_)]; [[_, 1], _] == g; bs == [_, 1] == [b, _];",
        "\"a\" != \"b\"; 1..2 == {1, 2};",
        "fn f(ys: int[], s: set) -> set = ys[dog] | s; x in f(by_color, red);",
        "param weights: int[] = []; param s: set = 1; param k: int = red; weights[red] + k in s;",
        "all_different([x, xs, g]); solve [x, g];",
    ] {
        assert_clean(&[&format!("{PRELUDE} {statements}")]);
    }
}

#[test]
fn wrong_types() {
    assert_snapshot!(check(&[
        "var x;\nx + 1;\n1;\nif x { not x; }",
        "var bs[2] in bool;\nbs;",
        "var x, xs[2];\nx in [1, 2];\nx in xs;\nvar y in \"s\";",
        "var xs[2];\nxs + 1 > 0;\nxs > 0;\nxs < xs;\nxs == 1;",
        "var x;\nx == 1..3;\nx != {1};\nx == \"s\";",
        "show [1, [2]];\nshow if true then 1 else \"s\";\nshow [1] ++ 2;\nshow \"n\" ++ 2;\nshow [1] ++ [2] + 3;",
        "var x, xs[2];\nx[1] > 0;\nxs[1, 2] > 0;\nxs[xs] > 0;",
        "var xs[\"s\"];\nfor c in \"text\" { }\nfor i in 3 { }",
        "enum C { red }\nparam c: C = 1;\nparam b: bool = 1;\nparam e = [];",
    ]));
}

#[test]
fn enums_do_not_mix() {
    let uses = [
        "c == dog; c < dog; [c] == [dog];",
        "c in P; c not in {dog}; show red | dog;",
        "a[dog] > 0; show a[P]; for p in P { a[p] > 0; } let named = a; named[dog] > 0;",
        "var d in {red}; d == dog; for i in indices(a) { i == dog; }",
        "element(dog, a, 1); zcompare(c, dog) == 0;",
    ];
    let models = uses.map(|text| format!("enum C {{ red }} enum P {{ dog }} var c in C; var a[C];\n{text}"));
    assert_snapshot!(check(&models.each_ref().map(String::as_str)));
}

#[test]
fn misplaced_expressions() {
    assert_snapshot!(check(&[
        "var x, xs[2];\nx == _;\nxs != [1, _];\nlet row = [_];\nxs == [_ for i in 1..2];\nxs == [1 + _, 2];",
        "var x;\nx < sup;\nx in sup..inf;",
        "var xs[2];\nsum(x => x) > 0;\nabs(<) > 0;",
    ]));
}
