//! Completion and signature help, and a model typed from nothing.

use serde_json::json;

use crate::editor::{Editor, MODEL, assert_has, example, list};

const HEAD: &str = "enum Color { red }\nparam n = 3;\nvar q[n] in 1..n;\n% Twice `a`.\nfn double(a: int) -> int = 2 * a;\n\
                    rel near(größe: int, b: int) { größe < b; }\n";

/// The words offered at the `$` of a text that follows [`HEAD`], each between spaces.
fn offered(editor: &mut Editor, text: &str) -> String {
    editor.open(MODEL, &format!("{HEAD}{}", text.replace('$', "")));
    let items = editor.at("completion", &format!("{HEAD}{text}"));
    list(&items).iter().fold(" ".to_owned(), |words, item| words + item["label"].as_str().unwrap() + " ")
}

#[test]
fn completion_offers_what_can_stand_at_the_caret() {
    let mut editor = Editor::on("");
    for (text, wanted, unwanted) in [
        ("$\nvar later;", "q n red double near all_different var solve", "a later grid fd_size ff"),
        ("q[1] < d$", "q double sum", "near var"),
        ("for row in 1..n { q[r$] > 1; }", "row q", "near"),
        ("for row in 1..n {\n  q[1] > $\n}", "row", "var"),
        ("for row in 1..n {\n  q[$", "row", "var"),
        ("for row in 1..n { }\n$", "q for", "row"),
        ("sum(q[$] for k in 1..n) > 1;", "k", "near"),
        ("fn f(arg: int) -> int = $;", "arg", "a"),
        ("rel r(arg: int) {\n  var t;\n  t > $", "arg t", "a"),
        ("for i in 1..n, j in i..n if $", "i j", "var"),
        ("q[1] > 1 $", "and or", "q"),
        ("solve q with $", "ff down bisect by", "q"),
        ("solve q with enum, d$", "down", "double"),
        ("solve q $", "with minimize", "ff"),
        ("solve q with by(x => $", "x fd_size", "ff"),
        ("draw $", "grid gantt", "sum q"),
        ("param p: $", "int bool Color", "q"),
        ("show \"{$}\";", "q fd_dom", "near"),
        ("cumulative(q, q, q, $", "limit: ends: q", "starts:"),
        ("cumulative(q, q, q, limit: 1, $);", "ends:", "limit:"),
        ("near(1, $", "b:", "größe:"),
    ] {
        let words = offered(&mut editor, text);
        wanted.split(' ').for_each(|word| assert!(words.contains(&format!(" {word} ")), "{text}: no {word} in{words}"));
        unwanted.split(' ').for_each(|word| assert!(!words.contains(&format!(" {word} ")), "{text}: {word} in{words}"));
    }
}

#[test]
fn nothing_is_offered_in_comments_strings_numbers_and_new_names() {
    let mut editor = Editor::on("");
    for text in [
        "% q$",
        "% $q\n",
        "/* $ */",
        "/* open $",
        "show \"q$\";",
        "show 'q$';",
        "show \"q$",
        "q[1$",
        "var x$",
        "var x, $",
        "for $",
        "enum E { a, $",
    ] {
        assert_eq!(offered(&mut editor, text), " ", "{text}");
    }
    assert_ne!(offered(&mut editor, "/* closed */$"), " ");
}

#[test]
fn calls_complete_as_snippets_with_their_documentation() {
    let mut editor = Editor::on(&format!("{HEAD}auto"));
    let items = editor.at("completion", "auto$");
    let item = |label: &str| list(&items).iter().find(|item| item["label"] == label).unwrap();
    let (automaton, double) = (item("automaton"), item("double"));
    assert_eq!(
        automaton["textEdit"]["newText"],
        "automaton(${1:xs}, start: ${2:start}, accept: ${3:accept}, arcs: ${4:arcs})"
    );
    assert_eq!(automaton["insertTextFormat"], 2);
    assert_eq!(editor.slice(MODEL, &automaton["textEdit"]["range"]), "auto");
    assert_eq!(double["detail"], "fn double(a: int) -> int");
    assert_eq!(double["documentation"]["value"], "Twice \\`a\\`.");
}

#[test]
fn signature_help_marks_the_parameter_at_the_caret() {
    let mut editor = Editor::on("");
    for (text, parameter) in [
        ("near($", Some("größe: int")),
        ("near(double(1), $", Some("b: int")),
        ("near(double(q[$", Some("a: int")),
        ("near(b: 1, $);", Some("größe: int")),
        ("cumulative([1, 2], $", Some("durations: int[]")),
        ("cumulative(q, q, q, ends: $", Some("ends?: int[]")),
        ("sum(i for i in 1..2, j in $", Some("xs: int[]...")),
        ("min(1, $", Some("b: int")),
        ("near(1, 2)$", None),
        ("fn abs($", None),
    ] {
        editor.open(MODEL, &format!("{HEAD}{}", text.replace('$', "")));
        let help = editor.at("signatureHelp", &format!("{HEAD}{text}"));
        let marked = help["activeSignature"].as_u64().map(|active| {
            let signature = &help["signatures"][active as usize];
            let label: Vec<u16> = signature["label"].as_str().unwrap().encode_utf16().collect();
            let ends = &signature["parameters"][help["activeParameter"].as_u64().unwrap() as usize]["label"];
            String::from_utf16_lossy(&label[ends[0].as_u64().unwrap() as usize..ends[1].as_u64().unwrap() as usize])
        });
        assert_eq!(marked.as_deref(), parameter, "{text}");
    }
}

#[test]
fn an_example_is_typed_character_by_character() {
    let (mut editor, text) = (Editor::on(""), example("send_more"));
    for (at, character) in text.char_indices() {
        editor.edit(MODEL, "", &character.to_string());
        let (before, after) = (format!("{}$", &text[..at]), format!("{}{character}$", &text[..at]));
        editor.at("hover", &before);
        for method in ["completion", "signatureHelp", "documentHighlight", "definition"] {
            editor.at(method, &after);
        }
        for method in ["documentSymbol", "semanticTokens/full", "foldingRange"] {
            editor.about(method, json!({}));
        }
        let hinted = editor.with_hints();
        // On the way, the last line is the false `... == n`, which still lacks its `;`.
        if text[..at].contains("s != 0;") && !hinted.contains("var s‹") {
            assert_has(&editor.hover("s, e"), &["has an error"]);
        }
    }
    assert_has(&editor.with_hints(), &["var s‹= 9›, e‹in 4..7›"]);
    editor.diagnostics(MODEL, &[]);
    assert!(editor.connection.inbox.iter().all(|message| message["method"] != "window/logMessage"));
}
