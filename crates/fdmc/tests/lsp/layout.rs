//! Semantic tokens, folding and formatting.

use serde_json::{Value, json};

use crate::editor::{Editor, MODEL, applied, list};

#[test]
fn semantic_tokens_say_what_each_name_is() {
    let mut editor =
        Editor::on("param n = 1; /* 😀 */ var größe;\nfn f(a: int) -> int = abs(a) + n;\nsolve größe with ff;");
    let data = editor.about("semanticTokens/full", json!({}))["data"].take();
    let legend = &editor.capabilities["semanticTokensProvider"]["legend"];
    let (mut line, mut start, mut tokens) = (0, 0, Vec::new());
    for token in list(&data).chunks(5) {
        let [down, right, length, kind, modifiers] = [0, 1, 2, 3, 4].map(|at| token[at].as_u64().unwrap());
        (line, start) = (line + down, if down == 0 { start + right } else { right });
        let range = json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": start + length } });
        let modifiers = list(&legend["tokenModifiers"]).iter().enumerate().filter(|(bit, _)| modifiers >> bit & 1 == 1);
        let words = [&legend["tokenTypes"][kind as usize]].into_iter().chain(modifiers.map(|(_, name)| name));
        tokens.push(words.fold(editor.slice(MODEL, &range), |text, word| text + " " + word.as_str().unwrap()));
    }
    let expected = [
        "n variable declaration readonly",
        "größe variable declaration unknown",
        "f function declaration",
        "a parameter declaration",
        "abs function defaultLibrary",
        "a parameter",
        "n variable readonly",
        "größe variable unknown",
        "ff enumMember defaultLibrary",
    ];
    assert_eq!(tokens, expected);
}

#[test]
fn blocks_literals_and_comments_fold() {
    let text = "% one\n% two\nlet m = [\n  [1],\n  [2],\n];\nif true {\n  true;\n} else {\n  false;\n}\n/* a\nb */";
    let folds = Editor::on(text).about("foldingRange", json!({}));
    let lines = list(&folds).iter().map(|fold| json!([fold["startLine"], fold["endLine"], fold["kind"]]));
    assert_eq!(
        lines.collect::<Value>(),
        json!([[0, 1, "comment"], [2, 4, null], [6, 7, null], [8, 9, null], [11, 12, "comment"]])
    );
}

#[test]
fn formatting_changes_only_a_text_that_parses() {
    let format =
        |editor: &mut Editor| editor.about("formatting", json!({ "options": { "tabSize": 4, "insertSpaces": true } }));
    let mut editor = Editor::on("% é\r\nvar x in 1 .. 9;x>3;\r\nx < 7;\r\n");
    assert_eq!(applied(&editor.text(MODEL), &format(&mut editor)), "% é\r\nvar x in 1..9;\r\nx > 3;\r\nx < 7;\r\n");
    editor.edit(MODEL, "1 .. 9;x>3", "1..9");
    assert_eq!(format(&mut editor), json!([]));
    editor.edit(MODEL, "x < 7", "x<");
    assert_eq!(format(&mut editor), json!(null));
}
