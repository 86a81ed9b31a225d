//! Identifiers for a target, none given twice, and users' text for its comments.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(crate) struct Names {
    taken: FxHashSet<String>,
    /// The last number put after each stem.
    numbers: FxHashMap<String, usize>,
}

impl Names {
    pub(crate) fn avoiding<'w>(words: impl IntoIterator<Item = &'w str>) -> Self {
        Self { taken: words.into_iter().map(str::to_owned).collect(), ..Self::default() }
    }

    /// Takes exactly this name, if it is free.
    pub(crate) fn claim(&mut self, name: &str) -> bool {
        self.taken.insert(name.to_owned())
    }

    /// `stem`, or failing that `stem_1`, `stem_2` and so on.
    pub(crate) fn fresh(&mut self, stem: &str) -> String {
        if self.claim(stem) { stem.to_owned() } else { self.numbered(&format!("{stem}_")) }
    }

    /// `stem1`, `stem2` and so on.
    pub(crate) fn numbered(&mut self, stem: &str) -> String {
        let number = self.numbers.entry(stem.to_owned()).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}{number}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// A name as ASCII letters, digits and `_`, with a letter first: `t[1, -2]` is `t_1_m2`, and `π` is `u03c0`.
pub(crate) fn identifier(name: &str) -> String {
    let mut identifier = String::from(if name.starts_with('_') { "v" } else { "" });
    for letter in name.chars() {
        match letter {
            '[' | ',' => identifier.push('_'),
            ']' | ' ' => {}
            '-' => identifier.push('m'),
            _ if letter.is_ascii_alphanumeric() || letter == '_' => identifier.push(letter),
            _ => _ = write!(identifier, "u{:04x}", u32::from(letter)),
        }
    }
    identifier
}

/// The start of a text, on one line, so that it cannot end the comment that it stands in.
pub(crate) fn one_line(text: &str) -> String {
    const LONGEST: usize = 80;
    let words =
        text.split(|letter: char| letter.is_whitespace() || letter.is_control()).filter(|word| !word.is_empty());
    let mut letters = words.flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1);
    let line: String = letters.by_ref().take(LONGEST).collect();
    if letters.next().is_some() { line + "..." } else { line }
}
