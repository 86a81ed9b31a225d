use insta::assert_snapshot;

use crate::{assert_clean, check};

#[test]
fn unknown_names() {
    assert_snapshot!(check(&[
        "var total in 1..9;\ntotl > 3;",
        "x > 3;",
        "for i in 1..3 { var spare; spare > i; }\nspare > 0;",
        "var xs[3];\nsum > 3;\nxs(1) == 2;\nsolve ff;",
        "fn twice(n: int) -> int = 2 * n;\ntwise(2) == 4;",
        "enum Color { red }\nparam c: Colour;\nparam d: Shape[];",
    ]));
}

#[test]
fn names_from_other_languages() {
    assert_snapshot!(check(&[
        "var xs[3];\nalldifferent(xs);\nlength(xs) == 3;\nlabeling([ff], xs);",
        "var xs[3];\nforall(x > 0 for x in xs);\nexists(x > 0 for x in xs);\nbool2int(xs[1] > 0) == 1;",
        "var x in int;\nvar b in bool;\nb == True;\nsolve satisfy;",
        "param n: integer;\nparam r: float;",
    ]));
}

#[test]
fn use_before_declaration() {
    assert_snapshot!(check(&[
        "x > 0;\nvar x;",
        "let a = a + 1;",
        "if true { t > 0; let t = 1; }",
        "var c in Color;\nenum Color { red }",
        "let a = f();\nfn f() -> int = a;",
        "fn f() -> int = g();\nfn g() -> int = if n > 0 then 1 else f();\nvar x in 1..f();\nparam n = 3;",
    ]));
}

#[test]
fn declared_twice() {
    assert_snapshot!(check(&[
        "var x;\nvar x[3];\nx[1] > 0;",
        "enum A { a, b }\nenum B { b }",
        "fn f(a: int, a: int) -> int = a;",
        "fn f() -> int = 1;\nrel f(a: int) { a > 0; }\nf(1);",
        "for i in 1..2, i in 1..3 { let t = i; let t = i; }",
    ]));
}

#[test]
fn namespaces_and_shadowing() {
    assert_clean(&[
        "var sum, xs[2]; sum == sum(xs);",
        "fn sum(a: int, b: int) -> bool = a > b; sum(2, 1);",
        "var x; for x in [true] { x; let x = \"text\"; show x ++ x; } x > 0;",
        "var i; all(i > 0 for i in [i, i]);",
        "var bool; bool > 0;",
        "for _ in 1..2, _ in 1..3 { true; }",
        "param n = 3; var x in 1..f(); fn f() -> int = n;",
        "fn f() -> int = n; param n = 3; var x in 1..f();",
        "fn first(c: Color) -> bool = c == red; enum Color { red } first(red);",
        "var a[3], b[len(a)] in 0..1;",
    ]);
}

#[test]
fn unused_declarations() {
    assert_snapshot!(check(&[
        "param n = 1;\nlet t = 2;\nenum E { e }\nvar x;",
        "fn f(n: int) -> int = f(n);\nrel r(a: int) { var b; }\nvar x;",
    ]));
    assert_clean(&[
        "param _n = 1; let _t = 2; var x;",
        "var x; x == sum(1 for i in 1..3);",
        "enum E { a, b } var x; x == b;",
        "enum E { a, b } var xs[2]; regular(xs, 'a b*');",
        "% A library offers its declarations to others.\nparam n = 1; fn f() -> int = 1;",
    ]);
}

#[test]
fn one_mistake_is_reported_once() {
    assert_snapshot!(check(&[
        "let a = nope;\nlet b = [a, 1];\nvar c in a;\nb[1] + c > a[2];\nfor v in a { v and v[1] == \"s\"; }",
        "var x in 1..;\nx > 0;\nfn f(a: int) -> int = ;\nf(x) > 0;",
        "fn f(a: Nope) -> Nope = a + 1;\nf(\"s\") and f(1) > 2;",
        "if true { param n = 1; n > 0; fn f() -> int = 1; f() > 0; }",
        "show \"a\" + \"b\" + \"c\";",
    ]));
}
