//! Imports and data files, saved and unsaved.

use serde_json::json;

use crate::editor::{Editor, MODEL, assert_has};

#[test]
fn an_import_comes_from_its_buffer_while_it_is_open() {
    let mut editor =
        Editor::beside(&[("my lib/a.fdm", "let top = 3;")], "import \"my lib/a.fdm\";\nvar x in 0..9;\nx < top;");
    assert_has(&editor.with_hints(), &["x‹in 0..2›"]);
    editor.open("my lib/a.fdm", "let top = 5;");
    assert_has(&editor.with_hints(), &["x‹in 0..4›"]);
    editor.edit("my lib/a.fdm", "5", "7");
    assert_has(&editor.with_hints(), &["x‹in 0..6›"]);
    editor.connection.take(|message| message["method"] == "workspace/inlayHint/refresh");
    editor.close("my lib/a.fdm");
    assert_has(&editor.with_hints(), &["x‹in 0..2›"]);
}

#[test]
fn data_comes_from_its_buffer_and_its_errors_are_shown_in_both_files() {
    let mut editor =
        Editor::beside(&[("d.json", r#"{"n": 3}"#)], "data \"d.json\";\nparam n: int;\nvar x in 0..9;\nx < n;");
    assert_has(&editor.hover("n:"), &["Value: `3`"]);
    editor.open("d.json", r#"{"n": 6}"#);
    assert_has(&editor.with_hints(), &["x‹in 0..5›"]);

    editor.edit("d.json", "6", "\"six\"");
    let (error, echo) = (editor.diagnostics("d.json", &["E0223"]), editor.diagnostics(MODEL, &["E0223"]));
    assert_eq!(editor.slice("d.json", &error[0]["range"]), "\"six\"");
    assert_eq!(editor.slice(MODEL, &echo[0]["range"]), "\"d.json\"");
    editor.edit("d.json", "\"six\"", "2");
    editor.diagnostics("d.json", &[]);
}

#[test]
fn an_error_in_an_import_is_shown_once_and_goes_with_its_last_user() {
    let files = [("a.fdm", "import \"b.fdm\";"), ("b.fdm", "oops > 1;")];
    let mut editor = Editor::beside(&files, "import \"a.fdm\";");
    let echo = editor.diagnostics(MODEL, &["E0101"])[0].take();
    assert_eq!(editor.slice(MODEL, &echo["range"]), "\"a.fdm\"");
    assert_eq!(editor.location(&echo["relatedInformation"][0]["location"]), "b.fdm:1 oops");
    editor.open("b.fdm", "oops > 1;");
    editor.diagnostics("b.fdm", &["E0101"]);
    editor.close("b.fdm");
    editor.close(MODEL);
    editor.diagnostics("b.fdm", &[]);
}

#[test]
fn a_file_that_appears_on_disk_updates_the_models_that_wanted_it() {
    let mut editor = Editor::on("import \"late.fdm\";");
    let registration = editor.connection.take(|message| message["method"] == "client/registerCapability");
    assert_eq!(registration["params"]["registrations"][0]["method"], "workspace/didChangeWatchedFiles");
    editor.diagnostics(MODEL, &["E0118"]);
    editor.save("late.fdm", "let n = 1;");
    let changes = json!({ "changes": [{ "uri": editor.uri("late.fdm"), "type": 1 }] });
    editor.connection.notify("workspace/didChangeWatchedFiles", changes);
    editor.diagnostics(MODEL, &[]);
}

#[test]
fn a_text_that_was_never_saved_is_analysed() {
    let mut editor = Editor::on("");
    editor.open("untitled:Untitled-1", "var x;\nx * x == 144;");
    let place = editor.place("untitled:Untitled-1", "x;");
    assert_has(&editor.connection.request("textDocument/hover", place).to_string(), &["`-12 | 12`"]);
    assert_eq!(editor.connection.request("textDocument/hover", editor.place(MODEL, "")), json!(null));
}

#[test]
fn a_grid_in_the_data_setting_goes_to_the_models_with_its_param() {
    let settings = json!({ "analysisBudget": 600_000, "data": ["w=w.csv", "other=w.csv"] });
    let mut editor = Editor::with(&[("w.csv", "2;3")], settings);
    editor.open(MODEL, "param w: int[];\nvar x in 0..9;\nx < sum(w);");
    assert_has(&editor.with_hints(), &["x‹in 0..4›"]);
    editor.open("w.csv", "2;x7;1");
    let error = editor.diagnostics("w.csv", &["E0223"])[0].take();
    assert_eq!(editor.slice("w.csv", &error["range"]), "x7");
    editor.edit("w.csv", "x7", "4");
    assert_has(&editor.with_hints(), &["x‹in 0..6›"]);
}
