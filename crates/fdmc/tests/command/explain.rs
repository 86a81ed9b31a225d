//! `fdmc explain`.

use serde_json::{Value, json};

use crate::harness::{Run, fdmc, on};

const LATIN: &str = "\
var g[3, 3] in 1..3;
for i in 1..3 {
  rule \"row {i}\" { all_different(g[i, ..]); }
  rule \"column {i}\" { all_different(g[.., i]); }
}
";
const DOUBLE: &str = "\
rel double(n: int, d: int) { if n == 0 { d == 0; } else { var e; n > 0; d == e + 2; double(n - 1, e); } }
";

fn latin(givens: &str) -> String {
    format!("{LATIN}g == {givens};\n")
}

fn texts(run: &Run, line_type: &str, key: &str) -> Vec<Value> {
    run.line(line_type)[key].as_array().unwrap().iter().map(|constraint| constraint["text"].clone()).collect()
}

#[test]
fn a_conflict_names_rules_loop_values_and_givens() {
    let model = latin("[[1, _, _], [_, 2, _], [_, _, 1]]");
    insta::assert_snapshot!(on(&model, "explain"));
    let conflict = on(&latin("[[1, _, 1], [_, _, _], [_, _, _]]"), "explain --format=json").line("conflict");
    let [row, first, second] = &conflict["constraints"].as_array().unwrap()[..] else { panic!("{conflict}") };
    assert_eq!((&row["rule"], &row["loops"]), (&json!("row 1"), &json!([{"name": "i", "value": "1"}])));
    assert_eq!((&first["line"], &first["column"], &first["rule"]), (&json!(6), &json!(8), &Value::Null));
    assert_eq!((&second["meaning"], &conflict["minimal"]), (&json!("g[1, 3] == 1"), &json!(true)));
}

#[test]
fn each_answer_says_what_is_known() {
    let pair = "var x, y in 1..3; x < y;";
    let cases = [
        (pair, "explain"),
        (pair, "explain --why-not x==3"),
        (pair, "explain --why-not x==2"),
        (pair, "explain --why-not x==4"),
        (pair, "explain --why-not x+1"),
        (pair, "explain --redundant"),
        (pair, "explain --steps"),
        (pair, "explain --time-limit 0"),
        ("var x, y in 1..3; x < y; y < x;", "explain --why-not x!=2"),
        ("var x in 1..3; x > 3;", "explain --redundant"),
        ("var x in 1..3; x > 1; x >= 2;", "explain --redundant"),
        ("var x in 1..0;", "explain"),
        ("var x in 0..3; x < 1; solve minimize 6 // x;", "explain"),
        ("var x, y; x < y; x > 0;", "explain --steps"),
    ];
    let transcripts = cases.map(|(model, words)| format!("$ {words}: {model}\n{}", on(model, words)));
    insta::assert_snapshot!(transcripts.join("\n\n"));
}

#[test]
fn a_conflict_is_minimal_where_its_subsets_have_no_bounds() {
    let run = on("var x, y, z; x in 1..5; z > x; y > x + 10^30; y < 7;", "explain --format=json");
    assert_eq!(texts(&run, "conflict", "constraints"), ["x in 1..5", "y > x + 10^30", "y < 7"]);
    assert_eq!((&run.line("conflict")["minimal"], run.status), (&json!(true), 0));
}

#[test]
fn a_constraint_that_cannot_be_judged_stays_and_the_answer_says_so() {
    let run = on("var x, y; x in 1..3; x * x == 2 * y * y; x != 0;", "explain --format=json");
    assert_eq!(texts(&run, "conflict", "constraints"), ["x in 1..3", "x * x == 2 * y * y"]);
    let model = format!("{DOUBLE}var n, d; double(n, d); n < 4; d mod 2 == 1;");
    let run = on(&model, "explain --max-unfolding-depth 20");
    assert!(run.stdout.contains("these 3 constraints") && run.stdout.contains("may not be minimal"), "{run}");
    assert_eq!(run.status, 3);
}

#[test]
fn a_recursive_call_is_one_constraint() {
    let run = on(&format!("{DOUBLE}var n, d in 0..9; n != 2; double(n, d); d == 7;"), "explain --format=json");
    assert_eq!(texts(&run, "conflict", "constraints"), ["double(n, d)", "d == 7"]);
    let run = on(&format!("{DOUBLE}var n, d in 0..9; double(n, d); n < 5;"), "explain --redundant --format=json");
    assert_eq!(texts(&run, "redundant", "constraints"), ["n < 5"]);
    assert_eq!(texts(&run, "redundant", "undecided"), ["double(n, d)"]);
}

#[test]
fn out_of_time_it_gives_a_conflict_that_may_not_be_minimal() {
    // Without the second constraint, it is a sum of three cubes that no search will settle.
    let model = "var x, y, z in -100000..100000; x^3 + y^3 + z^3 == 33; x == 0 and y == 0;";
    let run = fdmc(&["explain", "-e", model, "--time-limit=2", "--format=json"]);
    assert_eq!(texts(&run, "conflict", "constraints").len(), 2);
    assert_eq!((&run.line("conflict")["minimal"], run.status), (&json!(false), 3));
}

#[test]
fn a_path_takes_single_constraints_while_they_say_anything() {
    insta::assert_snapshot!(on(&latin("[[1, _, _], [_, 2, _], [_, _, _]]"), "explain --steps"));
    let run = on("var x, y in 1..2; var z in 1..3; x != y; y != z; x != z;", "explain --steps --format=json");
    assert_eq!(run.line("step")["deductions"], json!([{"unknown": "z", "removed": "1..2", "domain": "3"}]));
    assert_eq!(run.line("path"), json!({"type": "path", "end": "ambiguous", "steps": 1, "hardest": 3}));
}
