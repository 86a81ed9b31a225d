//! The lens and the panel beside a search that the editor has `fdmc solve` make.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::editor::{Editor, MODEL, assert_has};

impl Editor {
    fn panel(&mut self) -> Value {
        self.connection.request("fdm/solution", self.document(MODEL))
    }

    /// Gives the last line of the output, and the result for the server.
    fn solve(&self, flags: &[&str], settings: &Value, unsaved: &Value) -> (String, Value) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fdmc"));
        command.args(["solve", "--for-editor", "-"]).args(flags);
        let mut search = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let name = self.folder.path().join(MODEL);
        let message = json!({ "name": name, "text": self.text(MODEL), "settings": settings, "unsaved": unsaved });
        search.stdin.take().unwrap().write_all(message.to_string().as_bytes()).unwrap();
        let output = search.wait_with_output().unwrap();
        let [results, messages] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let reports =
            messages.lines().filter_map(|line| serde_json::from_str::<Value>(line.strip_prefix('\u{1e}')?).ok());
        let result =
            reports.filter(|report| report["kind"] == "result").map(|mut report| report["value"].take()).next();
        (results.lines().last().unwrap_or(&messages).to_owned(), result.unwrap_or_default())
    }

    fn pass_on(&mut self, result: &Value) {
        self.connection.notify("fdm/solved", json!({ "textDocument": { "uri": self.uri(MODEL) }, "result": result }));
    }

    /// Waits until the panel has this summary.
    fn await_summary(&mut self, summary: &str) -> Value {
        loop {
            let panel = self.panel();
            if panel["summary"] == summary {
                return panel;
            }
            self.connection.take(|message| message["method"] == "fdm/solutionsChanged");
        }
    }
}

fn patient(mut settings: Value) -> Value {
    (settings["analysisBudget"], settings["searchBudget"]) = (json!(600_000), json!(600_000));
    settings
}

#[test]
fn the_lens_and_the_search_take_the_same_inputs() {
    let files =
        [("own.json", r#"{"n": 2}"#), ("shared.json", r#"{"n": 3, "other": 1}"#), ("alien.json", r#"{"z": 1}"#)];
    for (settings, count) in [
        (json!({}), 2),
        (json!({ "data": ["shared.json", "absent.json"] }), 3),
        (json!({ "data": ["alien.json", "z=alien.json"] }), 2),
        (json!({ "defines": { "w": [4, 5], "other": 1 } }), 11),
    ] {
        let mut editor = Editor::with(&files, patient(settings.clone()));
        editor.open(MODEL, "data 'own.json'; param n: int; param w = [0]; var x in 1..n + sum(w); x > 0;");
        assert_eq!(editor.panel()["summary"], format!("{count} solutions"), "{settings}");
        assert_has(&editor.solve(&["--count"], &settings, &json!({})).0, &[&format!("{count} solutions")]);
    }
}

#[test]
fn the_result_of_a_search_is_taken_only_for_the_same_model_and_data() {
    let mut editor = Editor::with(&[("n.json", r#"{"n": 1500}"#)], patient(json!({})));
    editor.open(MODEL, "data 'n.json'; param n: int; var x in 1..n; x > 0;");
    editor.open("n.json", r#"{"n": 2500}"#);
    editor.pass_on(&editor.solve(&["--count"], &json!({}), &json!({})).1);
    editor.edit(MODEL, "x > 0", "x > 0");
    assert_eq!(editor.panel()["summary"], "more than 1,000 solutions");
    let unsaved = json!({ editor.folder.path().join("n.json").to_str().unwrap(): editor.text("n.json") });
    editor.pass_on(&editor.solve(&["--count"], &json!({}), &unsaved).1);
    editor.await_summary("2,500 solutions");
}

#[test]
fn an_optimum_that_the_lens_had_no_time_for_reaches_the_panel() {
    let mut editor = Editor::with(&[], json!({ "analysisBudget": 600_000, "searchBudget": 1 }));
    editor.open(MODEL, &crate::editor::example("golomb"));
    editor.pass_on(&editor.solve(&[], &json!({}), &json!({})).1);
    assert_has(editor.await_summary("optimum 34")["solution"]["text"].as_str().unwrap(), &["[0, ", ", 34]"]);
}

#[test]
fn the_panel_keeps_a_closed_model_and_names_what_is_in_its_way() {
    let model = "data 'n.json'; param n: int; var x in 1..5;\nx > n;";
    let mut editor = Editor::with(&[(MODEL, model), ("n.json", r#"{"n": 3}"#)], patient(json!({})));
    editor.open(MODEL, model);
    editor.connection.notify("fdm/follow", editor.document(MODEL));
    editor.close(MODEL);
    editor.open("n.json", r#"{"n": 9}"#);
    let panel = editor.await_summary("no solution");
    assert_eq!(
        (&panel["obstacles"][0]["uri"], &panel["obstacles"][0]["range"]["start"]["line"]),
        (&json!(editor.uri(MODEL)), &json!(1))
    );
    editor.connection.notify("fdm/follow", json!({}));
    assert_eq!(editor.panel(), Value::Null);
}

#[test]
fn a_text_with_an_error_gets_no_verdict() {
    let mut editor = Editor::with(&[], patient(json!({})));
    editor.open(MODEL, "var x in 1..5;\nx > 3\nx < 2;");
    let panel = editor.panel();
    assert_eq!(panel["summary"], "undecided: the model has an error");
    assert_eq!(crate::editor::list(&panel["obstacles"]).len(), 1, "{panel}");
}

#[test]
fn advice_names_settings() {
    let mut editor = Editor::with(&[("g.csv", "0,,1")], patient(json!({ "data": ["g=g.csv"] })));
    editor.open(MODEL, "param g: int[]; var x in 0..sum(g); x > 0;");
    assert_has(editor.diagnostics("g.csv", &["E0225"])[0]["message"].as_str().unwrap(), &["`\"fdm.blank\": 0`"]);
    editor.edit(MODEL, "param g", "param h: int; h > 0; param g");
    let messages = editor.solve(&[], &json!({}), &json!({})).0;
    assert!(messages.contains("fdm.defines") && !messages.contains("`-D"), "{messages}");
}
