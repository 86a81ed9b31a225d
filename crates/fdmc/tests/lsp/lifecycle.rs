//! The server never stalls or dies, answers from no stale text, and leaves when it is told to.

use serde_json::{Value, json};

use crate::connection::Connection;
use crate::editor::{Editor, MODEL, assert_has};

const REQUEST_CANCELLED: i64 = -32800;
const CONTENT_MODIFIED: i64 = -32801;

/// Flattening this takes seconds even with optimisation, and little memory.
const SLOW: &str = "var x in 0..9;\nx > 2;\nfor i in 1..9000, j in 1..9000 if 2 ^ 9000 mod 7 < 0 { x > 1; }\n";

#[test]
fn a_slow_analysis_holds_up_nothing_and_the_next_edit_cancels_it() {
    let mut editor = Editor::on(SLOW);
    let waiting: Vec<u64> =
        (0..20).map(|_| editor.connection.ask("textDocument/hover", editor.place(MODEL, "x in"))).collect();
    assert_eq!(editor.at("definition", "x > 2")["range"]["start"], json!({ "line": 0, "character": 4 }));
    editor.diagnostics(MODEL, &[]);

    editor.connection.notify("$/cancelRequest", json!({ "id": waiting[0] }));
    assert_eq!(editor.connection.response(waiting[0])["error"]["code"], REQUEST_CANCELLED);
    editor.edit(MODEL, "9000, j in 1..9000", "9");
    for &id in &waiting[1..] {
        assert_eq!(editor.connection.response(id)["error"]["code"], CONTENT_MODIFIED);
    }
    assert_has(&editor.hover("x in"), &["Inferred: `3..9`"]);
}

#[test]
fn an_analysis_ends_with_its_budget() {
    let mut editor = Editor::with(&[], json!({ "analysisBudget": 50 }));
    editor.open(MODEL, SLOW);
    let hover = editor.hover("x in");
    assert_has(&hover, &["var x: int", "fdm.analysisBudget"]);
    assert!(!hover.contains("Inferred"));
}

#[test]
fn each_answer_is_of_the_text_at_its_request_or_is_an_error() {
    let mut editor = Editor::on("var x in 0..999;\nx >= 0;");
    let mut requests = Vec::new();
    for low in 1..=200 {
        editor.edit(MODEL, &format!(">= {};", low - 1), &format!(">= {low};"));
        requests.push((low, editor.connection.ask("textDocument/hover", editor.place(MODEL, "x in"))));
    }
    for (low, id) in requests {
        let response = editor.connection.response(id);
        if response["error"]["code"] != CONTENT_MODIFIED || low == 200 {
            assert_has(&response.to_string(), &[&format!("Inferred: `{low}..999`")]);
        }
    }
}

/// Only a build with debug assertions can be made to panic.
#[cfg(debug_assertions)]
#[test]
fn a_panic_costs_one_request() {
    let mut editor = Editor::on("var x in 0..9;\nx > 2;");
    let id = editor.connection.ask("fdm/panic", json!({ "uri": editor.uri(MODEL) }));
    assert_eq!(editor.connection.response(id)["error"]["code"], -32603);
    assert_has(&editor.hover("x in"), &["Inferred: `3..9`"]);
}

#[test]
fn faulty_messages_cost_only_themselves() {
    let mut editor = Editor::on("var x in 0..9;\nx > 2; % HALF\n");
    editor.connection.send("{ not JSON");
    editor.connection.send("[1]");
    let id = editor.connection.ask("textDocument/hover", json!({ "position": "nowhere" }));
    assert_eq!(editor.connection.response(id)["error"]["code"], -32602);
    let beyond = json!({ "textDocument": { "uri": editor.uri(MODEL) }, "position": { "line": 99, "character": 99 } });
    assert_eq!(editor.connection.request("textDocument/hover", beyond), Value::Null);

    let changes = json!([{ "text": editor.text(MODEL).replace("> 2", "> 5") }]);
    let params = json!({ "textDocument": { "uri": editor.uri(MODEL), "version": 2 }, "contentChanges": changes });
    let change = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params });
    editor.connection.send(&change.to_string().replace("HALF", r"\ud83d \ud83d\ude00 \\ud83d"));
    assert_has(&editor.hover("x in"), &["Inferred: `6..9`"]);
}

#[test]
fn the_deepest_nesting_does_not_overflow_a_stack() {
    let mut editor = Editor::on(&format!("var x in 0..9;\n{}x{} > 2;", "abs(-".repeat(900), ")".repeat(900)));
    assert_has(&editor.hover("x in"), &["Inferred: `3..9`"]);
    editor.edit(MODEL, "", &"[".repeat(100_000));
    assert_has(&editor.hover("x in"), &["Inferred: `3..9`"]);
}

#[test]
fn exit_ends_the_process_while_its_input_is_open_and_an_analysis_runs() {
    for (is_orderly, status) in [(true, 0), (false, 1)] {
        let mut editor = Editor::on(SLOW);
        editor.connection.ask("textDocument/hover", editor.place(MODEL, "x in"));
        let shutdown = is_orderly.then(|| editor.connection.ask("shutdown", Value::Null));
        editor.connection.notify("exit", Value::Null);
        if let Some(id) = shutdown {
            assert_eq!(editor.connection.response(id).get("result"), Some(&Value::Null));
        }
        let _still_open = editor.connection.server.stdin.take();
        assert_eq!(editor.connection.server.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn the_end_of_the_input_ends_the_process() {
    let mut connection = Connection::start(std::process::Command::new(env!("CARGO_BIN_EXE_fdmc")));
    assert_eq!(connection.server.wait().unwrap().code(), Some(1));
}
