//! What the protocol asks of any server: error codes, the editor's capabilities, URIs, settings and watched files.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::connection::Connection;
use crate::editor::{Editor, MODEL, assert_has, list};

fn quiet() -> Value {
    json!({ "analysisBudget": 600_000, "searchBudget": 0 })
}

#[test]
fn a_message_at_fault_gets_its_error_code() {
    let mut editor = Editor::on("var x in 1..2;");
    for (message, id, code) in [
        ("{\"jsonrpc\": ", Value::Null, -32700),
        ("[1, 2]", Value::Null, -32600),
        (r#"{"jsonrpc": "2.0", "id": "a", "method": 7}"#, json!("a"), -32600),
        (r#"{"jsonrpc": "2.0", "id": 900}"#, json!(900), -32600),
        (r#"{"jsonrpc": "2.0", "id": 901, "method": "$/unheard"}"#, json!(901), -32601),
    ] {
        editor.connection.send(message);
        let answer = editor.connection.take(|message| message.get("error").is_some());
        assert_eq!((&answer["id"], &answer["error"]["code"]), (&id, &json!(code)), "{message}");
    }
    assert_has(&editor.hover("x in"), &["1..2"]);
}

#[test]
fn the_server_ends_with_its_editor() {
    let fdmc = || Command::new(env!("CARGO_BIN_EXE_fdmc"));
    for is_named_by_flag in [true, false] {
        let mut parent = fdmc().args(["check", "-"]).stdin(Stdio::piped()).spawn().unwrap();
        let mut server = fdmc();
        server.arg("lsp").args(is_named_by_flag.then(|| format!("--clientProcessId={}", parent.id())));
        let mut connection = Connection::to(server);
        let process = (!is_named_by_flag).then(|| parent.id());
        connection.request("initialize", json!({ "processId": process, "capabilities": {} }));
        _ = (parent.kill(), parent.wait());
        let _held_open = connection.server.stdin.take();
        assert_eq!(connection.server.wait().unwrap().code(), Some(1));
    }
}

#[test]
fn a_simple_editor_gets_only_what_it_can_take() {
    let abilities = json!({
        "hover": { "contentFormat": ["plaintext"] },
        "codeAction": {},
        "completion": { "completionItem": { "documentationFormat": ["plaintext"] } },
    });
    let mut editor = Editor::able_to(&abilities, &[], quiet());
    editor.open(MODEL, "enum E { one } param n = 2;\nvar x in 0..9; x < n + one;\nfor i in n { x != i + 5; }");
    let hover = editor.at("hover", "x in")["contents"].take();
    assert!(hover["kind"] == "plaintext" && !hover["value"].as_str().unwrap().contains(['`', '*']), "{hover}");
    assert_has(hover["value"].as_str().unwrap(), &["0..2"]);

    let items = editor.at("completion", "x < $n");
    assert!(
        list(&items)
            .iter()
            .all(|item| item["kind"].as_u64() <= Some(18) && item["documentation"]["kind"] != "markdown")
    );
    let symbols = editor.about("documentSymbol", json!({}));
    assert_eq!(symbols[0]["children"][0]["kind"], 14);

    let place = editor.place(MODEL, "n {")["position"].take();
    let params = json!({ "range": { "start": place, "end": place }, "context": { "diagnostics": [] } });
    let fix = editor.about("codeAction", params)[0].take();
    editor
        .connection
        .ask("workspace/executeCommand", json!({ "command": fix["command"], "arguments": fix["arguments"] }));
    let asked = editor.connection.take(|message| message["method"] == "workspace/applyEdit");
    assert_has(&editor.edited(&asked["params"]["edit"])[0].1, &["for i in 1..n"]);
}

#[test]
fn settings_are_asked_for_and_outlast_those_of_other_tools() {
    let mut editor = Editor::on("param n = 2; var x in 1..n;");
    let asked = editor.connection.take(|message| message["method"] == "workspace/configuration");
    let section = json!({ "analysisBudget": 600_000, "defines": { "n": 7 } });
    editor.connection.send(&json!({ "jsonrpc": "2.0", "id": asked["id"], "result": [section] }).to_string());
    editor.connection.take(|message| message["method"] == "workspace/inlayHint/refresh");
    editor.connection.notify("workspace/didChangeConfiguration", json!({ "settings": { "python": { "lint": true } } }));
    assert_has(&editor.hover("x in"), &["1..7"]);
}

#[test]
fn a_file_keeps_its_diagnostics_under_any_spelling_of_its_uri() {
    let mut editor = Editor::with(&[("c++/rules.fdm", "var x; x > y;")], quiet());
    editor.open("c%2B%2B/main.fdm", "import 'rules.fdm';");
    let code = editor.diagnostics("c++/rules.fdm", &["E0101"])[0]["code"].take();
    editor.open("c%2B%2B/rules.fdm", "var x; x > y;");
    editor.diagnostics("c%2B%2B/rules.fdm", &[code.as_str().unwrap()]);
    editor.connection.inbox.clear();
    editor.close("c%2B%2B/main.fdm");
    editor.diagnostics("c%2B%2B/rules.fdm", &[code.as_str().unwrap()]);
    editor.diagnostics("c%2B%2B/main.fdm", &[]);
    assert!(editor.connection.inbox.iter().all(|message| message["params"]["uri"] != editor.uri("c++/rules.fdm")));
}

#[test]
fn a_renamed_folder_and_any_data_file_are_noticed() {
    let mut editor = Editor::beside(&[("old/n.dat", r#"{"n": 3}"#)], "data 'new/n.dat'; param n: int; var x in 1..n;");
    let watchers = editor.connection.take(|message| message["method"] == "client/registerCapability");
    assert_eq!(watchers["params"]["registrations"][0]["registerOptions"]["watchers"][0]["globPattern"], "**/*");
    assert!(!editor.hover("x in").contains("1..3"));
    std::fs::rename(editor.folder.path().join("old"), editor.folder.path().join("new")).unwrap();
    editor
        .connection
        .notify("workspace/didChangeWatchedFiles", json!({ "changes": [{ "uri": editor.uri("new"), "type": 1 }] }));
    assert_has(&editor.hover("x in"), &["1..3"]);
}

#[test]
fn a_hover_on_a_sum_knows_what_is_said_of_it() {
    let mut editor = Editor::on("var p, q in 0..9; let t = p + q; let u = 1 - 2 * t; t <= 4; 3 * t > 2; u != -5;");
    assert_has(&editor.hover("t = "), &["1..2 | 4"]);
    assert_has(&editor.hover("u = "), &["-7", "-1"]);
}

#[test]
fn the_memory_limit_is_met_with_a_message() {
    let mut editor = Editor::with(&[], json!({ "analysisBudget": 600_000, "searchBudget": 0, "memoryLimit": 5 }));
    editor.open(MODEL, "var x[3000] in 1..9; for i in 1..3000, j in 1..i { x[i] + x[j] != i; }");
    assert_has(editor.diagnostics(MODEL, &["W0313"])[0]["message"].as_str().unwrap(), &["fdm.memoryLimit"]);
    assert_has(&editor.hover("x[3000]"), &["memory limit"]);
}
