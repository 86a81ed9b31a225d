//! Hovers and inlay hints.

use std::process::Command;

use serde_json::{Value, json};

use crate::editor::{Editor, MODEL, assert_has, example};

#[test]
fn an_unknown_shows_its_type_doc_domains_and_pending_constraints() {
    let mut editor = Editor::on("% The width.\nvar x in 0..9;\nvar y, z in 0..9;\nx > 2;\nx < y;\nz != y;\n");
    let expected = "```fdm\nvar x: int\n```\n\nInferred: `3..8` (6 values)\n\nDeclared: `0..9`\n\nThe width.\n\n\
                    Pending:\n\n```fdm\nx < y;  % line 5\n```";
    assert_eq!(editor.hover("x in"), expected);
    assert_eq!(editor.hover("x > 2"), expected);
    editor.edit(MODEL, "x > 2", "x > 7");
    assert_has(&editor.hover("x in"), &["Inferred: `8`"]);
}

#[test]
fn hovers_agree_with_the_command() {
    let text = example("send_more");
    let output = Command::new(env!("CARGO_BIN_EXE_fdmc")).args(["domains", "--format", "json", "-e", &text]).output();
    let answer: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    let (domains, mut editor) = (answer["domains"].as_object().unwrap(), Editor::on(&text));
    assert_eq!(domains.len(), 8);
    for (name, domain) in domains {
        let before = "var s, e, n, d, m, o, r, y".rsplit_once(name.as_str()).unwrap().0;
        assert_has(&editor.hover(&format!("{before}${name}")), &[&format!("Inferred: `{}`", domain.as_str().unwrap())]);
    }
}

#[test]
fn a_sudoku_shows_its_candidates() {
    let hover = Editor::on(&example("sudoku")).hover("cell[9, 9]");
    assert_has(
        &hover,
        &["var cell: int[][]  % each digit is a value\n", "1: 8       1246 ", "21 of 81 cells fixed", "% row 1"],
    );
}

#[test]
fn large_arrays_and_sets_are_cut() {
    let mut editor = Editor::on("var g[40, 40] in 0..99;\ng[1, 2] > 3;\nvar x in 0..999;\nx mod 2 == 0;\n");
    let (matrix, set) = (editor.hover("g[40"), editor.hover("x in"));
    assert_has(&matrix, &["4..99", "the first 16 × 16"]);
    assert_has(&set, &["`0 | 2 | 4 |", "| … |", "| 998` (500 values)"]);
    assert!(matrix.len() < 3000 && set.len() < 500);
}

#[test]
fn a_cell_in_a_loop_shows_each_iteration() {
    let mut editor = Editor::on("var q[4] in 1..5;\nfor i in 1..3 {\n  q[i] < q[i + 1];\n}\n");
    assert_has(
        &editor.hover("q[i] <"),
        &["`1..4` (4 values) across 3 cells", "q[1] in 1..2\nq[2] in 2..3\nq[3] in 3..4\n"],
    );
    assert_has(&editor.hover("q[i + 1]"), &["for `q[i + 1]`", "q[4] in 4..5"]);
    assert_has(&editor.hover("i in"), &["Values: `1..3`"]);
    assert_has(&editor.hover("+ 1"), &["i + 1: int", "Values: `2..4`"]);
    let range = editor.at("hover", "q[i + 1]")["range"].take();
    assert_eq!(editor.slice(MODEL, &range), "q[i + 1]");
}

#[test]
fn subexpressions_lets_and_locals_show_their_range() {
    let text = "var x, y in 1..3;\nlet t = x + y;\nlet k = 7;\nx * y > 1 or t > k;\nfor i in 1..2 { var u in 0..9; u > i + 5; }";
    let mut editor = Editor::on(text);
    assert_has(&editor.hover("t ="), &["let t: int", "Inferred: `2..6`"]);
    assert_has(&editor.hover("k ="), &["Value: `7`"]);
    assert_has(&editor.hover("+ y"), &["x + y: int", "Inferred: `2..6`"]);
    assert_has(&editor.hover("> k"), &["t > k: bool", "Inferred: `false`"]);
    assert_has(&editor.hover("u in"), &["Inferred: `7..9`", "Declared: `0..9`"]);
}

#[test]
fn bools_and_enums_are_shown_by_name() {
    let text = "enum Color { red, green, blue }\nvar c in Color;\nvar bs[3] in bool;\nc != green;\nbs[1];\n\
                for i in 1..2 { bs[i] or c == red; }";
    let mut editor = Editor::on(text);
    assert_has(&editor.hover("c in"), &["var c: Color", "Inferred: `red | blue`"]);
    assert_has(&editor.hover("bs[1]"), &["Inferred for `bs[1]`: `true`"]);
    assert_has(&editor.hover("bs[i]"), &["bs[1] == true\nbs[2] in false | true"]);
}

#[test]
fn a_constraint_is_entailed_or_pending() {
    let text = "var x, y in 1..9;\nx > 2;\nx != y;\nrule \"steps\" { for i in 1..2 { x + y > 3 * i; } }\n\
                rel apart(a: int, b: int) { a != b + 1; }\napart(x, y);\nx > nothing;";
    let mut editor = Editor::on(text);
    assert_has(&editor.hover("> 2"), &["**Entailed.**"]);
    assert_has(&editor.hover("!= y"), &["**Pending.**", "x != y;"]);
    assert_has(&editor.hover("rule"), &["1 of its 2 constraints entailed", "% steps"]);
    assert_has(&editor.hover("apart(x"), &["rel apart(a: int, b: int)", "**Pending.**"]);
    assert!(!editor.hover("> nothing").contains("Entailed"));
}

#[test]
fn params_show_their_value_and_built_ins_their_manual() {
    let mut editor =
        Editor::on("param g = [[1, 2], [30, 4]];\nvar xs[2] in 1..9;\nall_different(xs);\nsolve xs with ff;");
    assert_has(&editor.hover("g ="), &["param g: int[][]", " 1  2\n30  4"]);
    assert_has(&editor.hover("all_different"), &["all_different(xs: int[]...) -> bool", "differ", "Example:"]);
    assert_has(&editor.hover("ff;"), &["smallest domain"]);
}

#[test]
fn a_users_text_stays_text() {
    let text = "% ![a](http://example.com) <b>*c*</b>\nparam s = \"` [x](y)\\n\";\nvar x, y in 1..2;\nrule \"a\\n```\" { x != y; }";
    let mut editor = Editor::on(text);
    assert_has(
        &editor.hover("s ="),
        &["!\\[a\\](http\\://example.com) \\<b\\>\\*c\\*\\</b\\>", "`` \"` [x](y)\\n\" ``"],
    );
    assert_has(&editor.hover("x, y"), &["````fdm\nx != y;  % a ```\n````"]);
    assert_eq!(editor.hover("example"), "");
}

#[test]
fn hints_follow_the_unknowns_that_have_narrowed() {
    let constraints = "\nx == 9; y > 4; a == [1, 2]; b[1] == 0; b[2] > 5; c in 2..3;";
    let mut editor = Editor::on(&format!("var x, y, z, a[2], b[3], c[2] in 0..9;{constraints}"));
    let hinted = "var x‹= 9›, y‹in 5..9›, z, a[2]‹= [1, 2]›, b[3]‹(1 fixed, 1 narrowed)›, c[2]‹in 2..3› in 0..9;";
    assert_eq!(editor.with_hints(), format!("{hinted}{constraints}"));
    editor.edit(MODEL, "y > 4", "y < 4");
    assert_has(&editor.with_hints(), &["y‹in 0..3›"]);
}

#[test]
fn a_broken_statement_costs_only_itself() {
    let mut editor = Editor::on("var x, y in 0..9;\nx > 3;\ny > ;\nx < typo;\n[1][2] == x;\ny < 2;\n");
    assert_has(&editor.with_hints(), &["x‹in 4..9›, y‹in 0..1›"]);
    assert_has(&editor.hover("x, y"), &["Inferred: `4..9`", "are left out"]);
}

#[test]
fn a_model_without_its_data_gets_all_that_needs_none() {
    let mut editor = Editor::on("param n: int;\nvar q[n], x in 0..9;\nx > 6;\nsum(q) == x;\n");
    editor.diagnostics(MODEL, &[]);
    assert_has(&editor.with_hints(), &["q[n], x‹in 7..9›"]);
    assert_has(&editor.hover("n:"), &["It has no value"]);
    assert_has(&editor.hover("q[n]"), &["var q: int[]"]);
}

#[test]
fn settings_give_values_and_turn_hints_off() {
    let settings = json!({ "data": ["low.json", "absent.json"], "defines": { "high": "2 * 4", "other": 1 } });
    let mut editor = Editor::with(&[("low.json", r#"{"low": 3, "other": 1}"#)], settings);
    editor.open(MODEL, "param low: int;\nparam high = 5;\nvar x;\nlow < x < high;");
    assert_has(&editor.with_hints(), &["x‹in 4..7›"]);
    editor.diagnostics(MODEL, &[]);

    let settings = json!({ "fdm": { "inlayHints": false, "defines": { "low": 1 }, "analysisBudget": "long" } });
    editor.connection.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    assert_eq!(editor.with_hints(), editor.text(MODEL));
    assert_has(&editor.hover("x;"), &["Inferred: `2..4`"]);
    editor.connection.take(|message| message["method"] == "workspace/inlayHint/refresh");
    let complaint = editor.connection.take(|message| message["method"] == "window/showMessage");
    assert_has(&complaint.to_string(), &["fdm.analysisBudget"]);

    editor.connection.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    let pull = editor.connection.take(|message| message["method"] == "workspace/configuration");
    editor
        .connection
        .send(&json!({ "jsonrpc": "2.0", "id": pull["id"], "result": [{ "defines": { "low": "no" } }] }).to_string());
    assert_has(&editor.diagnostics(MODEL, &["E0101"]).to_string(), &["in the setting for `low`"]);
}
