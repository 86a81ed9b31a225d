//! `fdmc solve`.

use insta::assert_snapshot;
use serde_json::json;

use crate::harness::{Folder, command, fdmc, on, with_input};

#[test]
fn every_shape_of_unknown_is_listed_for_people() {
    let model = "enum Color { red, green } enum Größe { klein, groß }
        var n, list[3], from_zero[0..1], by_color[Color], none[0], grid[2, 3], table[Color, 0..1], cube[2, 1, 2];
        var pick[2, 2] in Größe; var lit[2, 2], flag in bool;
        n == 2 ^ 70; list == [3, -1, 20]; from_zero == [5, 6]; by_color == [7, 8]; flag;
        grid == [[1, 20, 3], [-4, 5, 6]]; table == [[1, 2], [3, 4000]]; cube == [[[1, 2]], [[3, 4]]];
        pick == [[groß, klein], [klein, groß]]; lit == [[true, false], [false, true]];";
    assert_snapshot!(on(model, "solve"));
    assert_snapshot!(on(model, "solve --format json"));
}

#[test]
fn the_last_line_says_what_is_known() {
    let pairs = "var x, y in 1..3; x < y; solve [x, y]";
    let cases = [
        (format!("{pairs};"), "solve"),
        (format!("{pairs};"), "solve -n 2"),
        (format!("{pairs};"), "solve --all"),
        (format!("{pairs};"), "solve --count"),
        (format!("{pairs};"), "solve --unique"),
        (format!("{pairs}; x > 1;"), "solve --unique"),
        (format!("{pairs}; x > y;"), "solve"),
        (format!("{pairs}; x > y;"), "solve --count"),
        (format!("{pairs} maximize x + y;"), "solve"),
        (format!("{pairs} maximize y, minimize 2 * x;"), "solve --all"),
        (format!("{pairs} maximize y;"), "solve --all-optimal"),
        (format!("{pairs} maximize y;"), "solve --all-optimal --count"),
        (format!("{pairs} maximize x;"), "solve --all-optimal --unique"),
    ];
    let transcripts = cases.map(|(model, words)| format!("$ {words}: {model}\n{}\n", on(&model, words)));
    assert_snapshot!(transcripts.join("\n"));
}

#[test]
fn json_has_progress_then_the_optimum_then_the_status() {
    let run = on("var x, y in 0..9; x * y == 12; solve [x, y] maximize x;", "solve --format json --stats");
    assert_eq!(run.line("solution"), json!({"type": "solution", "values": {"x": 6, "y": 2}, "objective": [6]}));
    let steps: Vec<_> = run.lines("progress").iter().map(|line| line["objective"][0].as_i64().unwrap()).collect();
    assert!(!steps.is_empty() && steps.is_sorted_by(|a, b| a < b), "{run}");
    let status = run.line("status");
    assert_eq!((&status["status"], &status["solutions"]), (&json!("optimal"), &json!(1)));
    assert!(status["statistics"]["nodes"].is_u64() && run.stdout.ends_with(&format!("{status}\n")), "{run}");
}

#[test]
fn text_statistics_stay_out_of_the_results() {
    let (plain, with_stats) = (on("var x in 1..2; x > 1;", "solve"), on("var x in 1..2; x > 1;", "solve --stats"));
    assert_eq!(plain.stdout, with_stats.stdout);
    assert!(with_stats.stderr.contains("nodes"), "{with_stats}");
}

#[test]
fn show_replaces_the_listing_and_a_fault_in_it_does_not_lose_the_solution() {
    assert_snapshot!(on(r#"var x in 1..3; x != 2; solve x; show "x is {x}";"#, "solve --all"));
    assert_snapshot!(on("var x in 1..99; x > 98; show x ^ x;", "solve --max-integer-bits 200"));
}

#[test]
fn a_definition_beats_data_which_beats_the_default() {
    let folder = Folder::with(&[
        ("in/m.fdm", r#"data "own.json"; param a = 1; param b = 1; var x; x == 10 * a + b; show x;"#),
        ("in/own.json", r#"{"a": 2}"#),
        ("other.json", r#"{"b": 3}"#),
    ]);
    let value = |words| folder.run(words).stdout.lines().next().unwrap().to_owned();
    assert_eq!(value("solve in/m.fdm"), "21");
    assert_eq!(value("solve in/m.fdm --data other.json"), "13");
    assert_eq!(value("solve in/m.fdm --data other.json -D b=2^3"), "18");
}

#[test]
fn the_model_may_come_from_standard_input_and_its_search_from_the_command_line() {
    let run = with_input(command(&["solve", "-", "--solve", "x with down"]), "var x in 1..3; x != 2; solve x;");
    assert!(run.stdout.starts_with("x = 3\n"), "{run}");
}

#[test]
fn an_unbounded_unknown_is_named_at_its_declaration() {
    assert_snapshot!(on("var speed[2];\nspeed[1] == 1; speed[2] > 3;", "solve"));
}

#[test]
fn a_faulty_command_line_is_explained() {
    for (words, expected) in [
        ("solve -n 0", "from 1 up"),
        ("solve -D n", "-D n=8"),
        ("solve --time-limit -1", "number of seconds"),
        ("solve --time-limit nan", "number of seconds"),
        ("solve --unique --count", "cannot be used with"),
        ("solve m.fdm", "cannot be used with"),
    ] {
        let run = on("var x in 1..2;", words);
        assert!(run.status == 2 && run.stderr.contains(expected), "{words}: {run}");
    }
    assert!(fdmc(&["m.fdm"]).stderr.contains("fdmc solve m.fdm"));
    assert_eq!(fdmc(&["--version"]).stdout, concat!("fdmc ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn an_unknown_may_end_a_recursion_in_show() {
    for (function, shown) in [
        ("fn f(n: int) -> int = if n == 0 then 1 else n * f(n - 1);", "6\n"),
        ("fn f(n: int) -> int = if n < 2 then n else f(n - 1) + f(n - 2);", "2\n"),
        ("fn f(n: int) -> bool = n == 0 or f(n - 1);", "true\n"),
    ] {
        let run = on(&format!("var x in 3..3; {function} show f(x);"), "solve");
        assert!(run.status == 0 && run.stdout.starts_with(shown), "{run}");
    }
}
