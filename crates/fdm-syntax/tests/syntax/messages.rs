//! Snapshots of broken text, each with its diagnostics and the tree that is left.

use std::fmt::Write;

use fdm_syntax::{Diagnostic, Fix, Label, Sources};

use crate::{outline, parse};

fn render(text: &str) -> String {
    let mut sources = Sources::new();
    let file = sources.add_text("test", text);
    let parsed = parse(text);
    let place = |label: &Label| {
        let at = sources[file].position(label.span.start);
        format!("{}:{} «{}»", at.line, at.column, sources.slice(label.span))
    };
    let mut out: String = text.lines().map(|line| format!("| {line}\n")).collect();
    for Diagnostic { code, message, primary, related, help, fixes, .. } in &parsed.diagnostics {
        writeln!(out, "{} {} {message}", code.id, place(primary.as_ref().unwrap())).unwrap();
        related.iter().for_each(|label| writeln!(out, "  at {} {}", place(label), label.message).unwrap());
        help.iter().for_each(|help| writeln!(out, "  help: {help}").unwrap());
        fixes.iter().for_each(|fix| writeln!(out, "  fix: {}", apply(text, fix).replace('\n', "⏎")).unwrap());
    }
    out + "tree: " + &outline::statements(&parsed.tree).join("; ") + "\n"
}

fn apply(text: &str, fix: &Fix) -> String {
    let mut text = text.to_owned();
    fix.edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
    text
}

/// Each file in `broken/` holds cases with a line of `---` between them.
fn check(name: &str, cases: &str) {
    let cases = cases.replace("\r\n", "\n");
    let rendered: Vec<_> = cases.trim_end().split("\n---\n").map(render).collect();
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, rendered.join("\n"));
    });
}

#[test]
fn habits() {
    check("habits", include_str!("broken/habits.txt"));
}

#[test]
fn slips() {
    check("slips", include_str!("broken/slips.txt"));
}

#[test]
fn recovery() {
    check("recovery", include_str!("broken/recovery.txt"));
}

#[test]
fn quick_fixes_lead_to_the_text_that_was_meant() {
    for (written, meant) in [
        ("a #= b #/\\ c #\\= d #==> #\\ e #\\ f #=< g.", "a == b and c != d ==> not e xor f <= g;"),
        ("x ins 1..5 \\/ 8;", "x in 1..5 | 8;"),
        ("constraint a/\\b\\/c -> d <-> e = f;", "a and b or c ==> d <==> e == f;"),
        ("!a&&b||x%2 == y/2;", "not a and b or x mod 2 == y//2;"),
        ("show “a” ++ ‘b’; x ≤ −1 ∧ y ≠ 2 × z;", "show \"a\" ++ 'b'; x <= -1 and y != 2 * z;"),
        ("var 1..9: x\n", "var x in 1..9;\n"),
        ("forall(i in s)(x[i] > 0); // it's so", "all(x[i] > 0 for i in s); % it's so"),
    ] {
        let mut text = written.to_owned();
        for _ in 0..20 {
            let Some(fix) = parse(&text).diagnostics.into_iter().flat_map(|error| error.fixes).next() else { break };
            text = apply(&text, &fix);
        }
        assert_eq!(text, meant);
    }
}
