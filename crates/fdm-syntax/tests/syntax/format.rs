//! The formatter.

use fastrand::Rng;
use fdm_syntax::{FileId, Limits, codes};

use crate::{outline, parse, random_model};

fn format(text: &str) -> String {
    fdm_syntax::format(FileId(0), text, &Limits::default()).unwrap_or_else(|errors| panic!("{text}\n{errors:#?}"))
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(format(text), expected);
    assert_eq!(format(expected), expected);
}

#[test]
fn spacing() {
    check("var q [ n ],y in-1 .. n+1|inf..-3;", "var q[n], y in -1..n + 1 | inf..-3;\n");
    check(
        "fn f ( a:int [ ] )->int=-a [ 1 ]- -2^-a[ .. , .. ] [1];",
        "fn f(a: int[]) -> int = -a[1] - -2 ^ -a[.., ..][1];\n",
    );
    check("not(x)in{ 1,2 }and g(xs,<,u:(a,b)=>[a]);", "not (x) in {1, 2} and g(xs, <, u: (a, b) => [a]);\n");
    check("enum C{a,b};show\"{ a+1 }  \";", "enum C { a, b }\nshow \"{ a+1 }  \";\n");
    check("solve[x]with by(x=>x)minimize-x;", "solve [x] with by(x => x) minimize -x;\n");
}

#[test]
fn a_block_stays_on_one_line_or_gives_each_statement_its_own() {
    check("rule'r'{a;[b]==c;}if a{}", "rule 'r' { a; [b] == c; }\nif a {}\n");
    check("for i in s\n{a;if b{\n\nc;\n\n}\nelse{\n}}", "for i in s {\n  a;\n  if b {\n    c;\n  } else {}\n}\n");
    check("if a { b; }\n   else { c; }", "if a { b; }\nelse { c; }\n");
}

#[test]
fn line_breaks_within_a_statement_are_kept_and_indented() {
    check("a\n+ f(\nb,g([\nc\n]),\n)\n;", "a\n  + f(\n    b, g([\n      c\n    ]),\n  );\n");
    check("enum C {\n      a,\n      b\n   }", "enum C {\n  a,\n  b\n}\n");
}

#[test]
fn a_matrix_keeps_its_rows_and_a_rectangle_of_numbers_is_aligned() {
    check("g==[\n[1,_,300]\n,[-10,2,3],\n];", "g == [\n  [  1, _, 300],\n  [-10, 2,   3],\n];\n");
    check("g==[\n[1],\n[10,2]];", "g == [\n  [1],\n  [10, 2]];\n");
    check("g==[[1,2],[30,4]];", "g == [[1, 2], [30, 4]];\n");
}

#[test]
fn comments_stay_where_they_are() {
    check(
        "\n\n  % a \n\n\n\n/* b\n   c */ var x;%d\nlonger > 1;   % e\n%f",
        "% a\n\n/* b\n   c */ var x; %d\nlonger > 1; % e\n%f\n",
    );
    check("a; % one\nbcd; % two", "a;   % one\nbcd; % two\n");
    check("if a { % b\n% c\n}\nf(x/*d*/,\n% e\n);", "if a { % b\n  % c\n}\nf(x /*d*/,\n  % e\n);\n");
    check("show \"{a/* b */}\";", "show \"{a/* b */}\";\n");
}

#[test]
fn the_first_line_end_and_a_byte_order_mark_are_kept() {
    check("\u{feff}a;\r\n/*\n*/\rb;", "\u{feff}a;\r\n/*\r\n*/\r\nb;\r\n");
    check(" \n", "");
}

#[test]
fn text_that_does_not_parse_is_refused() {
    let errors = fdm_syntax::format(FileId(0), "x = 1;", &Limits::default()).unwrap_err();
    assert_eq!(errors[0].code, codes::FOREIGN_SYNTAX);
}

#[test]
fn formatting_keeps_the_tree_and_the_comments_and_is_idempotent() {
    let gaps = ["\n", "\n\n\n", "\r\n", "\t", " % a \n", "\n% b c\n", " /* d */ ", "\n/* e */", " /* f\n g */ ", " ;"];
    let comments = |text: &str| -> Vec<String> {
        let words = |comment: &fdm_syntax::tree::Comment| text[comment.span.range()].split_whitespace().collect();
        parse(text).tree.comments.iter().map(words).collect()
    };
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut words = random_model::statement(rng);
        words.extend(random_model::statement(rng));
        let rarity = rng.usize(1..12);
        let mut text = String::new();
        for word in words {
            let gap = gaps.get(rng.usize(..gaps.len() * rarity)).filter(|&&gap| gap != " ;" || word == ";");
            text.extend([word, gap.unwrap_or(&" ")]);
        }
        let formatted = format(&text);
        assert_eq!(outline::statements(&parse(&formatted).tree), outline::statements(&parse(&text).tree), "{text}");
        assert_eq!(comments(&formatted), comments(&text), "{text}");
        assert_eq!(format(&formatted), formatted, "{text}");
    }
}
