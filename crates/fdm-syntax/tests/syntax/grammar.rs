//! Valid text gives the right tree.

use fdm_syntax::tree::ExprKind;
use fdm_syntax::{FileId, Limits, parse_expression, parse_solve};

use crate::{outline, parse};

#[track_caller]
fn expression(text: &str, expected: &str) {
    let parsed = parse_expression(FileId(0), text, &Limits::default());
    assert_eq!(parsed.diagnostics, [], "{text}");
    assert_eq!(outline::expr(&parsed.tree, parsed.root), expected);
    assert_eq!(&text[parsed.tree[parsed.root].span.range()], text.trim_end_matches(';'));
}

#[track_caller]
fn model(text: &str, expected: &str) {
    let parsed = parse(text);
    assert_eq!(parsed.diagnostics, [], "{text}");
    assert_eq!(outline::statements(&parsed.tree).join("; "), expected);
}

#[test]
fn each_level_binds_tighter_than_the_one_before() {
    let levels = ["<==>", "==>", "or", "and", "<", "|", "..", "+", "*", "^"];
    for (rank, loose) in levels.iter().enumerate() {
        for tight in &levels[rank + 1..] {
            expression(&format!("a {loose} b {tight} c"), &format!("(a {loose} (b {tight} c))"));
            expression(&format!("a {tight} b {loose} c"), &format!("((a {tight} b) {loose} c)"));
        }
    }
}

#[test]
fn operators_of_one_level_group_as_the_manual_says() {
    expression("a - b + c ++ d", "(a - b + c ++ d)");
    expression("a * b // c div d mod e rem f", "(a * b // c div d mod e rem f)");
    expression("a or b xor c", "(a or b xor c)");
    expression("a < b <= c == d", "(a < b <= c == d)");
    expression("a ==> b ==> c", "(a ==> (b ==> c))");
    expression("a <== b <== c", "((a <== b) <== c)");
    expression("a ^ b ^ c", "(a ^ (b ^ c))");
    expression("a != b and b != c", "((a != b) and (b != c))");
    expression("a ==> b <==> c <== d", "((a ==> b) <==> (c <== d))");
}

#[test]
fn prefix_operators() {
    expression("-2 ^ 2", "(- (2 ^ 2))");
    expression("-a * b", "((- a) * b)");
    expression("2 ^ -a * b", "((2 ^ (- a)) * b)");
    expression("2 ^ -a ^ b", "(2 ^ (- (a ^ b)))");
    expression("a--b", "(a - (- b))");
    expression("-a[1]", "(- a@[1])");
    expression("not a == b and c", "((not (a == b)) and c)");
    expression("not not a not in b", "(not (not (a not in b)))");
    expression("a == not b or c", "((a == (not b)) or c)");
    expression("x in inf..-1|1..sup", "(x in ((inf .. (- 1)) | (1 .. sup)))");
    expression("x<-1", "(x < (- 1))");
}

#[test]
fn a_choice_reaches_as_far_right_as_it_can() {
    expression("1 + if c then a else b + 2 == d", "(1 + (if c:a else ((b + 2) == d)))");
    expression("if a then 1 else if b then 2 else 3", "(if a:1 b:2 else 3)");
    expression("if a then if b then 1 else 2 else 3", "(if a:(if b:1 else 2) else 3)");
    expression("[if a then 1 else 2 for i in s if c]", "[(if a:1 else 2) for i:s if c]");
}

#[test]
fn lists_calls_and_indices() {
    expression("[[1, _,], [], {}, {a, b,},];", "[[1 _] [] {} {a b}]");
    expression("g[.., j][1..3, ..]", "g@[.. j]@[(1 .. 3) ..]");
    expression("sum(x[i] for i in 1..n, _ in i + 1..n if c)", "sum([x@[i] for i:(1 .. n) _:((i + 1) .. n) if c])");
    expression("chain(xs, <=)", "chain(xs <=)");
    expression("f((a), update: (arc, _, cs) => [a], by: x => x,)", "f(<a> update:(arc _ cs => [a]) by:(x => x))");
    expression("f()[1]", "f()@[1]");
}

#[test]
fn integers_of_any_length() {
    expression("1_000 + 007", "(1000 + 7)");
    expression("9223372036854775807", "9223372036854775807");
    expression("9_223_372_036_854_775_808", "big:9223372036854775808");
    let digits = format!("1{}{}", "0".repeat(1500), "1234567".repeat(400));
    expression(&digits, &format!("big:{digits}"));
}

#[test]
fn strings_nest() {
    expression(r#""a\n\t\"\\\{\} % /* “ }""#, r#"str<"a\n\t\"\\{} % /* “ }">"#);
    expression(r#""x{f("{y}", '}')}{{1}}""#, r#"str<"x" f(str<y> raw<"}">) {1}>"#);
    expression(r#"'0* 1{3} \n"' ++ '' ++ """#, r#"(raw<"0* 1{3} \\n\""> ++ raw<> ++ str<>)"#);
}

#[test]
fn the_text_of_a_raw_string_is_placed_inside_its_quotes() {
    let parsed = parse_expression(FileId(0), " 'ab'", &Limits::default());
    let ExprKind::String(string) = &parsed.tree[parsed.root].kind else { panic!("not a string") };
    assert!(matches!(&*string.parts, [fdm_syntax::tree::StringPart::Text(_, span)] if span.range() == (2..4)));
}

#[test]
fn declarations() {
    model("var x, g[0..2, Color] in 1..n; var y;", "var x[] g[(0 .. 2) Color] in (1 .. n); var y[]");
    model("param n = 8; param g: int[][]; param s: set = {};", "param n: = 8; param g:int[][]; param s:set = {}");
    model("data 'a\\b.json'; import \"lib.fdm\";", r#"data "a\\b.json"; import "lib.fdm""#);
    model("enum C { r, g, }; let größe = 1;", "enum C {r g}; let größe = 1");
    model("fn f(a: int, xs: C[],) -> int[] = [a]; rel r() {}", "fn f(a:int xs:C[]) int[] = [a]; rel r() {}");
    model("var constraint; constraint in 1..2;", "var constraint[]; (constraint in (1 .. 2))");
}

#[test]
fn blocks() {
    model("for i in {1, 2}, j in s if i < j { show i; }", "for i:{1 2} j:s if (i < j) {show i;}");
    model("if a { b; } else if x in {1} {} else { draw f(c); }", "if a {b;} if (x in {1}) {} else {draw f(c);}");
    model("rule \"r {i}\" { (if a then b else c); } {1} == s;", "rule str<\"r \" i> {<(if a:b else c)>;}; ({1} == s)");
}

#[test]
fn searches() {
    model("solve;", "solve");
    model("solve [x, y] maximize x, minimize y;", "solve ([x y]/) max x min y");
    model(
        "solve only a with ff, enum then with by(x => -x) then b;",
        "solve only (a/ff enum) (/by of (x => (- x))) (b/)",
    );
    for text in ["q with ff minimize c", "solve q with ff minimize c;"] {
        let parsed = parse_solve(FileId(0), text, &Limits::default());
        assert_eq!(outline::solve(&parsed.tree, &parsed.root.unwrap()), "solve (q/ff) min c");
    }
}

#[test]
fn broken_fragments_say_so() {
    for text in ["", "1 2", "(", "1 +", "a; b", "\"a", "}", "$"] {
        assert!(parse_expression(FileId(0), text, &Limits::default()).has_errors(), "{text}");
    }
    for text in ["with", "q then", "minimize", "q; r"] {
        let parsed = parse_solve(FileId(0), text, &Limits::default());
        assert!(parsed.has_errors() && parsed.root.is_none(), "{text}");
    }
}

#[test]
fn text_is_read_however_it_was_saved() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = "\u{feff}% one\nvar\u{a0}x\u{202f}in\u{200b} 1..3; /* a /* b */\n */ x > 2; % two\n\u{1a}";
        model(&text.replace('\n', line_end), "var x[] in (1 .. 3); (x > 2)");
    }
}

#[test]
fn ordinary_comments_draw_no_warning() {
    model(
        "a == [\n  1, % one\n  2 % two\n] % row 2 of it\n  and b % the second part\n  and c // d\n;",
        "((a == [1 2]) and b and (c // d))",
    );
}

#[test]
fn the_comment_directly_above_a_declaration_is_its_documentation() {
    let text = "% Title.\n\n% One,\n%   two.\nvar a; % Trails.\nvar b;\n/**\n * Block.\n */\nfn f() -> int = 1; let c = 1;\n\
                % Apart.\n\nparam d = 1;\n% Not a declaration.\na > 1;";
    for line_end in ["\n", "\r\n", "\r"] {
        let tree = parse(&text.replace('\n', line_end)).tree;
        let docs: Vec<_> = tree.statements.iter().map(|&id| tree.doc(id)).collect();
        assert_eq!(docs, [Some("One,\n  two."), None, Some("Block."), None, None, None]);
        assert_eq!(tree.comments.len(), 7);
    }
}
