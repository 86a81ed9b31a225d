//! Diagnostics and quick fixes.

use serde_json::json;

use crate::editor::{Editor, MODEL, assert_has, list};

#[test]
fn errors_come_and_go_with_the_text() {
    let mut editor = Editor::on("var x in 1..9;\nvar x;\nx > 1;");
    let error = editor.diagnostics(MODEL, &["E0105"])[0].take();
    assert_eq!((&error["severity"], &error["range"]["start"]["line"]), (&json!(1), &json!(1)));
    assert_has(error["message"].as_str().unwrap(), &["`x` is declared twice", "help: "]);
    assert_eq!(editor.location(&error["relatedInformation"][0]["location"]), "model.fdm:1 x");
    editor.edit(MODEL, "var x;\n", "");
    editor.diagnostics(MODEL, &[]);
}

#[test]
fn a_quick_fix_mends_the_text() {
    let mut editor = Editor::on("var total in 1..9;\ntotl > 3;");
    let actions = editor.about("codeAction", json!({ "context": { "diagnostics": [] } }));
    let [action] = list(&actions) else { panic!("{actions}") };
    assert_eq!((&action["title"], &action["kind"]), (&json!("Change to `total`"), &json!("quickfix")));
    assert_eq!(editor.edited(&action["edit"])[0].1, "var total in 1..9;\ntotal > 3;");
    assert_eq!(
        editor.about("codeAction", json!({ "context": { "diagnostics": [], "only": ["refactor"] } })),
        json!([])
    );
}

#[test]
fn flattening_reports_too_and_unused_names_fade() {
    let mut editor = Editor::on("let spare = 1;\nvar q[3] in 1..3;\nfor i in 1..3 { q[i] < q[i + 1]; }");
    let diagnostics = editor.diagnostics(MODEL, &["W0101", "E0201"]);
    assert_eq!(diagnostics[0]["tags"], json!([1]));
    assert_has(diagnostics[1]["message"].as_str().unwrap(), &["i = 3"]);
}

#[test]
fn a_contradiction_is_shown_at_the_constraint_that_fails() {
    let mut editor = Editor::on("var x, y in 1..9;\nx > 5;\ny > 5;\nx + y < 8;\n");
    let warning = editor.diagnostics(MODEL, &["W0301"])[0].take();
    assert_eq!(editor.slice(MODEL, &warning["range"]), "x + y < 8");
    assert_has(&editor.hover("x, y"), &["Declared: `1..9`", "no solution"]);
}

#[test]
fn positions_count_utf16_units() {
    let mut editor = Editor::on("/* 😀é */ var größe, 𝑥 in 0..9;\r\n/* 😀😀 */ 𝑥 > 3; größe > 𝑦;\r\n");
    let error = editor.diagnostics(MODEL, &["E0101"])[0].take();
    assert_eq!(
        error["range"],
        json!({ "start": { "line": 1, "character": 27 }, "end": { "line": 1, "character": 29 } })
    );
    editor.edit(MODEL, "𝑦", "𝑥");
    assert_has(&editor.with_hints(), &["größe‹in 5..9›, 𝑥‹in 4..8› in"]);
    let hover = editor.at("hover", "𝑥 > 3");
    assert_eq!(editor.slice(MODEL, &hover["range"]), "𝑥");
}

#[test]
fn one_quick_fix_mends_all_that_a_word_processor_changed() {
    let mut editor = Editor::on("var x in −3..9;\nrule “a” { x ≤ 5; x ≥ –1; x ≠ 2; }\nshow ‘b’;");
    let actions = editor.about("codeAction", json!({ "context": { "diagnostics": [] } }));
    let edited: Vec<_> = list(&actions).iter().map(|action| editor.edited(&action["edit"]).remove(0).1).collect();
    assert!(edited.iter().any(|text| text.contains("x ≤ 5; x >= –1")), "{edited:?}");
    assert_eq!(edited.last().unwrap(), "var x in -3..9;\nrule \"a\" { x <= 5; x >= -1; x != 2; }\nshow 'b';");
}
