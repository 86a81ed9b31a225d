//! Deep text is refused, and long text is not.

use fdm_syntax::tree::{ExprId, StmtKind};
use fdm_syntax::{FileId, Limits, Tree, codes, parse_file};

use crate::{outline, parse};

/// What repeats before the middle, the middle, and what repeats after it.
const NESTINGS: [(&str, &str, &str); 13] = [
    ("(", "x", ")"),
    ("[", "x", "]"),
    ("{", "x", "}"),
    ("f(", "x", ")"),
    ("f(y => ", "x", ")"),
    ("a[", "x", "]"),
    ("\"{", "x", "}\""),
    ("if c then ", "x", " else y"),
    ("not -", "x", ""),
    ("x ^ ", "x", ""),
    ("x ==> ", "x", ""),
    ("x <== ", "x", ""),
    ("", "x", "[1]"),
];

#[track_caller]
fn refused(text: &str, nesting: usize) {
    let parsed = parse_file(FileId(0), &format!("{text}\nafter;"), &Limits { nesting });
    let found: Vec<_> = parsed.diagnostics.iter().map(|diagnostic| diagnostic.code).collect();
    assert_eq!(found, [codes::NESTING_LIMIT], "{}", &text[..20]);
    assert!(parsed.diagnostics[0].message.contains("limit"));
    assert_eq!(parsed.tree.statements.len(), 2);
}

fn height(tree: &Tree, expr: ExprId) -> usize {
    let mut below = 0;
    tree[expr].kind.for_each_child(|child| below = below.max(height(tree, child)));
    below + 1
}

#[test]
fn every_kind_of_nesting_has_the_limit() {
    for (before, middle, after) in NESTINGS {
        let nested = |depth| format!("let t = {}{middle}{};", before.repeat(depth), after.repeat(depth));
        refused(&nested(3000), Limits::default().nesting);
        let tree = parse(&nested(20)).tree;
        let StmtKind::Let { value, .. } = tree[tree.statements[0]].kind else { panic!("{before} does not parse") };
        let nesting = height(&tree, value);
        assert_eq!(parse_file(FileId(0), &nested(20), &Limits { nesting }).diagnostics, []);
        refused(&nested(20), nesting - 1);
    }
}

#[test]
fn blocks_loop_variables_and_types_count_as_nesting() {
    for head in ["if c {", "rule 'r' {", "for i in s {"] {
        refused(&format!("{}x;{}", head.repeat(3000), "}".repeat(3000)), 2000);
    }
    refused(&format!("for {} {{ x; }}", "i in s,".repeat(60)), 50);
    refused(&format!("all(x for {});", "i in s,".repeat(60)), 50);
    refused(&format!("param p: int{};", "[]".repeat(60)), 50);
}

#[test]
fn deep_text_that_is_never_closed_has_only_the_limit_reported() {
    for opening in ["if c {\n", "(", "[{"] {
        let parsed = parse_file(FileId(0), &opening.repeat(300), &Limits { nesting: 200 });
        assert_eq!(parsed.diagnostics.iter().map(|error| error.code).collect::<Vec<_>>(), [codes::NESTING_LIMIT]);
    }
}

#[test]
fn a_fault_at_the_end_of_a_long_statement_is_one_error() {
    for line in ["a +\n", "{a +\nb} +\n", "(if a then {1} else {\n1}) +\n"] {
        assert_eq!(parse(&format!("{} * 2;", line.repeat(300))).diagnostics.len(), 1, "{line}");
    }
}

#[test]
fn long_flat_text_is_not_nesting() {
    let long = |start: &str, item: &str, end: &str| format!("{start}{}{end}", item.repeat(3000));
    for text in [
        long("x", " + 2 * -x", " > 0;"),
        long("x", " < x", ";"),
        long("a == [", "1, ", "];"),
        long("let t = ", "if c then 1 else ", "0;"),
        long("", "if c {} else ", "{}"),
        long("show \"", "{x}", "\";"),
    ] {
        assert_eq!(parse_file(FileId(0), &text, &Limits { nesting: 5 }).diagnostics, []);
    }
}

#[test]
fn a_flood_of_errors_is_cut_short_and_the_rest_is_still_parsed() {
    let parsed = parse(&format!("{}last;", "a && * b;\n".repeat(500)));
    assert_eq!(parsed.diagnostics.len(), 101);
    assert_eq!(parsed.diagnostics[100].code, codes::TOO_MANY_ERRORS);
    assert_eq!(outline::statements(&parsed.tree)[500], "last");
}
