//! Definitions, references, highlights, renaming and symbols.

use serde_json::{Value, json};

use crate::editor::{Editor, MODEL, assert_has, list};

const LIBRARY: &str = "param size = 3;\nfn scaled(a: int) -> int = a * size;\n";
const USER: &str = "import \"lib/a.fdm\";\nvar x in 1..size;\nfor size in 1..2 { scaled(a: x) > size; }\n";
const FILES: &[(&str, &str)] = &[
    ("lib/a.fdm", LIBRARY),
    ("deep/other.fdm", "import \"../lib/a.fdm\";\ndata \"d.json\";\nshow size;\n"),
    ("deep/d.json", r#"{"size": 4}"#),
    ("unrelated.fdm", "param size = 1;\nshow size;\n"),
];

fn rename(editor: &mut Editor, needle: &str, name: &str) -> Value {
    let mut params = editor.place(MODEL, needle);
    params["newName"] = name.into();
    let id = editor.connection.ask("textDocument/rename", params);
    editor.connection.response(id)
}

fn renamed(editor: &mut Editor, needle: &str, name: &str) -> Vec<(String, String)> {
    let response = rename(editor, needle, name);
    assert!(response.get("error").is_none(), "{response}");
    editor.edited(&response["result"])
}

#[test]
fn definitions_are_found_across_imports() {
    let mut editor = Editor::beside(FILES, USER);
    for (needle, place) in [
        ("..$size", "lib/a.fdm:1 size"),
        ("> size$", "model.fdm:3 size"),
        ("scaled", "lib/a.fdm:2 scaled"),
        ("a: x", "lib/a.fdm:2 a"),
        ("lib/a", "lib/a.fdm:1 "),
    ] {
        let location = editor.at("definition", needle);
        assert_eq!(editor.location(&location), place);
    }
    assert_eq!(editor.at("definition", "for"), json!(null));
}

#[test]
fn references_include_files_that_are_not_open() {
    let mut editor = Editor::beside(FILES, USER);
    let mut references = |with_declaration: bool| {
        let mut params = editor.place(MODEL, "..$size");
        params["context"] = json!({ "includeDeclaration": with_declaration });
        let found = editor.connection.request("textDocument/references", params);
        list(&found).iter().map(|location| editor.location(location)).collect::<Vec<_>>().join(", ")
    };
    assert_eq!(references(false), "deep/d.json:1 size, deep/other.fdm:3 size, lib/a.fdm:2 size, model.fdm:2 size");
    assert_has(&references(true), &["lib/a.fdm:1 size"]);
}

#[test]
fn highlights_respect_shadowing() {
    let highlights = Editor::beside(FILES, USER).at("documentHighlight", "> $size");
    let places = list(&highlights)
        .iter()
        .map(|it| json!([it["range"]["start"]["line"], it["range"]["start"]["character"], it["kind"]]));
    assert_eq!(places.collect::<Value>(), json!([[2, 4, 3], [2, 34, 2]]));
}

#[test]
fn renaming_reaches_importers_data_and_named_arguments() {
    let mut editor = Editor::beside(FILES, USER);
    let range = editor.at("prepareRename", "..si$ze");
    assert_eq!(editor.slice(MODEL, &range), "size");
    let files = renamed(&mut editor, "..$size", "width");
    let texts: Vec<&str> = files.iter().map(|(_, text)| text.as_str()).collect();
    let (other, user) = (FILES[1].1.replace("size", "width"), USER.replace("..size", "..width"));
    assert_eq!(texts, [r#"{"width": 4}"#, &other, &LIBRARY.replace("size", "width"), &user]);

    let files = renamed(&mut editor, "a: x", "value");
    assert_has(&files[0].1, &["scaled(value: int) -> int = value * size"]);
    assert_has(&files[1].1, &["scaled(value: x)"]);
}

#[test]
fn renaming_an_enum_value_reaches_patterns_and_data() {
    let text = "enum Shift { day, off }\ndata \"d.json\";\nparam first: Shift;\nparam title: string;\n\
                var s[3] in Shift;\nregular(s, 'day+ off');\ns[1] == first;\nshow \"day {day}\" ++ title;";
    let mut editor = Editor::beside(&[("d.json", r#"{"first": "day", "title": "day"}"#)], text);
    let files = renamed(&mut editor, "day,", "early");
    assert_eq!(files[0].1, r#"{"first": "early", "title": "day"}"#);
    assert_has(&files[1].1, &["{ early, off }", "'early+ off'", "\"day {early}\""]);
}

#[test]
fn a_renaming_that_would_change_the_model_is_refused() {
    let mut editor =
        Editor::on("var x, y in 1..9;\nfor i in 1..2 { abs(x) > i; }\nfn f(a: int) -> int = a;\nf(y) > 1;");
    for (needle, name, reason) in [
        ("x,", "y", "declared twice"),
        ("x,", "i", "change what `i` means at line 2"),
        ("f(a", "abs", "change what `abs` means"),
        ("x,", "for", "reserved word"),
        ("x,", "2 x", "not a name"),
        ("abs", "size", "no declared name"),
    ] {
        assert_has(&rename(&mut editor, needle, name)["error"].to_string(), &[reason]);
    }
    editor.edit(MODEL, "", "\nrule x x;");
    assert_has(&rename(&mut editor, "x,", "z")["error"].to_string(), &["with an error, at line 5"]);
}

#[test]
fn the_outline_has_declarations_and_rules() {
    let text = "enum Color { red, blue }\nvar x, y in Color;\nrel r(a: int) { var t; rule \"inner\" { t == a; } }\n\
                for i in 1..2 { rule \"row {i}\" { r(i); } }";
    let symbols = Editor::on(text).about("documentSymbol", json!({}));
    let entry = |symbol: &Value| {
        let children = symbol["children"].as_array().into_iter().flatten().map(|child| child["name"].clone());
        json!([symbol["name"], symbol["kind"], children.collect::<Value>()])
    };
    let expected = json!([
        ["Color", 10, ["red", "blue"]],
        ["x", 13, []],
        ["y", 13, []],
        ["r", 12, ["\"inner\""]],
        ["\"row {i}\"", 3, []]
    ]);
    assert_eq!(list(&symbols).iter().map(entry).collect::<Value>(), expected);
}

#[test]
fn workspace_symbols_come_from_the_disk_and_from_buffers() {
    let mut editor = Editor::beside(FILES, "var scalar_sum;");
    let found = editor.connection.request("workspace/symbol", json!({ "query": "SCL" }));
    let places: Vec<String> = list(&found).iter().map(|symbol| editor.location(&symbol["location"])).collect();
    assert_eq!(places, ["model.fdm:1 scalar_sum", "lib/a.fdm:2 scaled"]);
}
