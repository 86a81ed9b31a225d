//! `fdmc check`, and the reports that every command gives.

use insta::assert_snapshot;
use serde_json::json;

use crate::harness::{Folder, on};

#[test]
fn each_model_gets_a_verdict_and_the_worst_decides_the_status() {
    let folder = Folder::with(&[
        ("clean.fdm", "var x in 1..2; x > 1;"),
        ("open.fdm", "param n: int; var q[n] in 1..n; all_different(q);"),
        ("wrong.fdm", "var q[3] in 1..3;\nfor i in 1..3 { q[i - 1] < q[i]; }\n"),
    ]);
    assert_snapshot!(folder.run("check wrong.fdm clean.fdm open.fdm clean"));
    assert_eq!(folder.run("check clean.fdm open.fdm").status, 0);
}

#[test]
fn a_json_diagnostic_counts_columns_in_characters() {
    let run = on("var größe in 1..9;\ngröße > 1 and gröse < 5;", "check --format json");
    let line = run.line("diagnostic");
    let fields = ["severity", "file", "line", "column", "help"].map(|key| &line[key]);
    assert_eq!(json!(fields), json!(["error", "<-e>", 2, 15, "did you mean `größe`?"]));
    assert_eq!((run.status, run.stderr.as_str()), (2, ""));
}

#[test]
fn a_flood_of_errors_is_cut_short_and_counted() {
    let model: String = (0..500).map(|number| format!("missing{number} > 1;\n")).collect();
    let run = on(&model, "check");
    assert_eq!(run.stderr.matches("Error [").count(), 20);
    assert!(run.stderr.contains("480 errors not shown"), "{run}");
    assert_eq!(on(&model, "check --format json").lines("diagnostic").len(), 500);
}

#[test]
fn each_limit_names_the_flag_that_raises_it() {
    let nested = format!("var x in 1..2; x == {}1{};", "(".repeat(30), ")".repeat(30));
    for (flag, low, model) in [
        ("--max-nesting", 10, nested.as_str()),
        ("--max-call-depth", 10, "fn f(n: int) -> int = if n == 0 then 0 else f(n - 1); f(20) == 0;"),
        ("--max-unknowns", 10, "var x[20] in 0..1; sum(x) == 0;"),
        ("--max-statements", 10, "var x in 0..99; for i in 1..20 { x != i; }"),
        ("--max-steps", 10, "sum(i for i in 1..20) > 0;"),
        ("--max-integer-bits", 200, "2 ^ 300 > 0;"),
        ("--max-array-size", 10, "len([i for i in 1..20]) > 0;"),
        ("--max-file-bytes", 10, "var x in 1..2; x > 1;"),
        ("--max-unfolding-depth", 3, "rel r(n: int) { if n > 0 { r(n - 1); } } var n in 0..9; n > 8; r(n);"),
    ] {
        let folder = Folder::with(&[("m.fdm", model)]);
        let refused = folder.run(&format!("solve m.fdm {flag} {low}"));
        assert!(refused.status >= 2 && refused.stderr.contains("limit") && refused.stderr.contains(flag), "{refused}");
        assert_eq!(folder.run(&format!("solve m.fdm {flag} 1_000")).status, 0, "{flag}");
    }
}

#[test]
fn an_xor_after_an_or_keeps_its_meaning_and_asks_for_parentheses() {
    let count = |rule: &str| on(&format!("var a, b, c in bool; a; {rule};"), "solve --count");
    let (bare, bracketed) = (count("a or b xor c"), count("(a or b) xor c"));
    assert!(bare.stderr.contains("W0104") && bare.stdout.starts_with("2 solutions"), "{bare}");
    assert_eq!((bracketed.stdout, bracketed.stderr), (bare.stdout, String::new()));
    assert_eq!([count("a or (b xor c)").stderr, count("a xor b or c").stderr], ["", ""]);
}
