//! Seeded tests that damage valid text.

use fastrand::Rng;
use fdm_syntax::{FileId, Limits, Parsed, parse_expression, parse_solve};

use crate::{outline, parse, random_model};

#[rustfmt::skip]
const DEBRIS: &[&str] = &[
    "(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "..", "=", "=>", "->", "+", "-", "*", "<", "!=", "|", "#=", "%",
    "//", "\"", "'", "“", "\\", "$", "é", "1", "x", "_", "var", "for", "if", "else", "then", "in", "not", "enum", "rel",
    "solve", "constraint", "forall", "where", "int",
];

/// Every span lies in the text, on character boundaries.
#[track_caller]
fn check_spans<T>(parsed: &Parsed<T>, text: &str) {
    for error in &parsed.diagnostics {
        let labels = error.primary.iter().chain(&error.related).map(|label| label.span);
        let edits = error.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span);
        assert!(labels.chain(edits).all(|span| text.get(span.range()).is_some()), "{text}");
    }
    assert!(parsed.tree.statements.iter().all(|&id| text.get(parsed.tree[id].span.range()).is_some()), "{text}");
}

fn damage(words: &mut Vec<&str>, rng: &mut Rng) {
    let at = rng.usize(..words.len());
    match rng.u32(..3) {
        0 => drop(words.remove(at)),
        1 => words[at] = DEBRIS[rng.usize(..DEBRIS.len())],
        _ => words.insert(at, DEBRIS[rng.usize(..DEBRIS.len())]),
    }
}

/// Puts a line, spoiled by `spoil`, between intact statements, and checks that those survive.
fn check_neighbours(seeds: u64, spoil: impl Fn(&mut Vec<&str>, &mut Rng)) {
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let [before, mut line, next, last] = [(); 4].map(|()| random_model::statement(rng));
        spoil(&mut line, rng);
        let [before, line, next, last] = [before, line, next, last].map(|words| words.join(" "));
        let text = format!("{before}\n{line}\n{next}\n{last}\n");
        let parsed = parse(&text);
        check_spans(&parsed, &text);
        let intact = parse(&format!("{before}\n{next}\n{last}"));
        assert_eq!(intact.diagnostics, [], "{text}");
        let (found, intact) = (outline::statements(&parsed.tree), outline::statements(&intact.tree));
        assert_eq!(found[0], intact[0], "seed {seed}:\n{text}");
        if parsed.has_errors() {
            assert!(found.ends_with(&intact[2..]), "seed {seed}:\n{text}{found:#?}");
        }
        // An unfinished line may form a statement with the next one. A keyword never continues it.
        let starts_with_keyword = fdm_syntax::tokenize(FileId(0), &next)[0].kind.starts_statement();
        assert!(
            !starts_with_keyword || !parsed.has_errors() || found.ends_with(&intact[1..]),
            "seed {seed}:\n{text}{found:#?}"
        );
    }
}

#[test]
fn a_damaged_statement_leaves_the_others_intact() {
    check_neighbours(200, damage);
}

#[test]
fn a_half_typed_statement_leaves_the_others_intact() {
    check_neighbours(200, |words, rng| words.truncate(rng.usize(1..words.len())));
}

#[test]
fn any_text_gives_a_tree_and_an_error_node_is_never_silent() {
    let limits = Limits { nesting: 6 };
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let mut words = if rng.bool() { random_model::statement(rng) } else { vec!["x"] };
        words.truncate(20);
        for _ in 0..rng.u32(..8) {
            words.push(DEBRIS[rng.usize(..DEBRIS.len())]);
            damage(&mut words, rng);
        }
        let text: String =
            words.iter().flat_map(|word| [word, ["", " ", " ", " ", "\n", "\r  "][rng.usize(..6)]]).collect();
        let parsed = fdm_syntax::parse_file(FileId(0), &text, &limits);
        check_spans(&parsed, &text);
        let has_error_node =
            outline::statements(&parsed.tree).iter().any(|line| line.contains('?') || line.contains("error("));
        assert!(parsed.has_errors() || !has_error_node, "{text}");
        let expression = parse_expression(FileId(0), &text, &limits);
        check_spans(&expression, &text);
        assert!(expression.has_errors() || !outline::expr(&expression.tree, expression.root).contains('?'), "{text}");
        let solve = parse_solve(FileId(0), &text, &limits);
        check_spans(&solve, &text);
        assert!(solve.has_errors() || solve.root.is_some(), "{text}");
    }
}
