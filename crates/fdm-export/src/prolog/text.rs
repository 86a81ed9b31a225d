//! Prolog's syntax: operators, atoms, domains and line breaks.

use std::fmt::Display;

use fdm_solver::{Domain, Int};
use rustc_hash::FxHashMap;

/// How loosely a term binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// A variable, a natural number, or a call such as `abs(X)`.
    Primary,
    Power,
    Product,
    Sum,
    Comparison,
    /// `#\`, `#/\` and the like. One within another gets parentheses, as few readers know their priorities.
    Connective,
}

/// An expression of `library(clpfd)`.
#[derive(Clone)]
pub(super) struct Text {
    pub(super) text: String,
    pub(super) level: Level,
    /// Whether it is a variable or an integer, which is all that most predicates take.
    pub(super) is_atomic: bool,
}

impl Text {
    pub(super) fn atomic(name: &str) -> Self {
        Self { text: name.to_owned(), level: Level::Primary, is_atomic: true }
    }

    pub(super) fn number(value: &Int) -> Self {
        Self {
            text: value.to_string(),
            level: if value.signum() < 0 { Level::Sum } else { Level::Primary },
            is_atomic: true,
        }
    }

    pub(super) fn new(level: Level, text: String) -> Self {
        Self { text, level, is_atomic: false }
    }

    /// As an operand that may bind no more loosely than `level`.
    pub(super) fn within(&self, level: Level) -> String {
        if self.level <= level { self.text.clone() } else { format!("({})", self.text) }
    }
}

pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", "))
}

/// An FDM name as an atom. A name has no quote, backslash or space.
pub(super) fn atom(name: &str) -> String {
    const OPERATORS: &str = "as discontiguous divmod dynamic in_set initialization ins is meta_predicate \
        module_transparent multifile public rdiv table tdiv thread_initialization thread_local tnot volatile";
    let is_plain = name.starts_with(|first: char| first.is_ascii_lowercase()) && name.is_ascii();
    if is_plain && !OPERATORS.split(' ').any(|operator| operator == name) {
        name.to_owned()
    } else {
        format!("'{name}'")
    }
}

pub(super) fn domain(domain: &Domain) -> String {
    let ranges = domain.ranges().iter().map(|(low, high)| match high.finite() {
        _ if low == high => low.to_string(),
        // `..-` would be read as one token.
        Some(value) if value.signum() < 0 => format!("{low}.. {high}"),
        _ => format!("{low}..{high}"),
    });
    if domain.is_empty() { "1..0".to_owned() } else { Vec::from_iter(ranges).join(" \\/ ") }
}

/// Breaks a term at spaces into lines of which all but the first are indented further.
pub(super) fn filled(term: &str, indent: usize) -> String {
    const WIDTH: usize = 100;
    let mut lines = Vec::new();
    for given in term.lines() {
        let words = given.trim_start();
        let margin = indent + given.len() - words.len();
        let mut line = " ".repeat(margin);
        for (count, word) in words.split(' ').enumerate() {
            if count > 0 && line.len() + word.len() >= WIDTH {
                lines.push(std::mem::replace(&mut line, " ".repeat(margin + 4)));
            } else if count > 0 {
                line.push(' ');
            }
            line += word;
        }
        lines.push(line);
    }
    lines.join("\n")
}

/// Puts `_` for each variable that occurs once in a clause, as a cell does whose array is only used whole.
pub(super) fn without_singletons(clause: &str) -> String {
    let is_in_word = |letter: char| letter.is_ascii_alphanumeric() || "_'".contains(letter) || !letter.is_ascii();
    let is_code = |line: &str| !line.trim_start().starts_with('%');
    let mut counts = FxHashMap::<&str, usize>::default();
    let words = clause.lines().filter(|line| is_code(line)).flat_map(|line| line.split(|letter| !is_in_word(letter)));
    for variable in words.filter(|word| word.starts_with(|first: char| first.is_ascii_uppercase())) {
        *counts.entry(variable).or_default() += 1;
    }
    let mut result = String::with_capacity(clause.len());
    for line in clause.split_inclusive('\n') {
        let is_code = is_code(line);
        for piece in line.split_inclusive(|letter| !is_in_word(letter)) {
            let (word, end) = piece.split_at(piece.trim_end_matches(|letter| !is_in_word(letter)).len());
            result.extend([if is_code && counts.get(word) == Some(&1) { "_" } else { word }, end]);
        }
    }
    result
}
