use insta::assert_snapshot;

use crate::{assert_clean, check};

#[test]
fn top_level_only() {
    assert_snapshot!(check(&[
        "for i in 1..2 {\ndata \"d.json\";\nenum E { e }\nrel r() { }\nimport \"lib.fdm\";\nsolve;\ndraw grid([[i]]);\n}",
        "rel r(a: int) { if a > 0 { show a; } }",
    ]));
    assert_clean(&["var x; for i in 1..2 { if x > i { show i; } else { rule \"r\" { show x; } } }"]);
}

#[test]
fn search() {
    assert_snapshot!(check(&[
        "var x;\nsolve x;\nsolve minimize x;",
        "var x;\nsolve x with ff, min, up, down, step, step;",
        "var x;\nsolve x with free, down then with first_fail, bisekt, random;",
        "var x;\nsolve x with by then with by(1) then with by(v => \"s\") then with max(x);",
        "var xs[2];\nsolve \"s\" minimize xs;",
    ]));
    assert_clean(&[
        "solve;",
        "var x; var b in bool; solve only [x, b] with ffc, down, enum then with free maximize b, minimize x;",
    ]);
}

#[test]
fn pictures() {
    assert_snapshot!(check(&["var g[2, 2];\ndraw g;\ndraw gird(g);\ndraw grid(g[1]);\ngrid(g);"]));
    assert_clean(&[
        "enum M { lathe } draw grid([[\"a\"]]); draw gantt([0], [1], [lathe]);",
        "fn grid() -> int[][] = [[1]]; draw grid(grid());",
    ]);
}
