//! What a cell looks like, which tells the values of a grid from its headings.

use fdm_syntax::did_you_mean;
use fdm_types::{Kind, Program};
use rustc_hash::FxHashMap;

use crate::data::number::{MINUS_SIGNS, Number};
use crate::data::positions;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Look {
    Empty,
    /// `.`, `_` or a dash.
    Blank,
    /// A number, a truth value, or one of the param's names.
    Value,
    /// Meant as a value, so never to be skipped as a heading: `12%`, `#N/A` or a misspelt name.
    Garbled,
    Word,
}

/// What people, spreadsheets and statistics programs write where a number is missing.
const MISSING: &[&str] = &[
    "?", "*", "NA", "N/A", "n.a.", "none", "missing", "unknown", "TBD", "NaN", "inf", "-inf", "null", "#N/A",
    "#DIV/0!", "#VALUE!", "#REF!", "#NUM!",
];

/// Among more names than this, looking for a misspelling is slow and finds too much.
const MOST_COMPARED: usize = 100;

/// What the cells of one param may say.
pub(super) struct Vocabulary<'p> {
    /// Absent for strings.
    pub(super) kind: Option<Kind>,
    pub(super) positions: FxHashMap<&'p str, usize>,
}

impl<'p> Vocabulary<'p> {
    pub(super) fn new(kind: Option<Kind>, program: &'p Program) -> Self {
        Self { kind, positions: positions(kind, program) }
    }

    pub(super) fn look(&self, cell: &str) -> Look {
        match cell {
            "" => Look::Empty,
            _ if self.kind.is_none() || self.positions.contains_key(cell) => Look::Value,
            "." | "_" | "-" | "–" | "—" | "−" => Look::Blank,
            _ if cell.parse::<i64>().is_ok() || self.truth(cell).is_some() => Look::Value,
            _ if Number::written(cell).is_some() => Look::Value,
            _ if is_mostly_number(cell) || MISSING.iter().any(|it| it.eq_ignore_ascii_case(cell)) => Look::Garbled,
            _ if self.is_misspelt_name(cell) => Look::Garbled,
            _ => Look::Word,
        }
    }

    /// `#` is how a solution prints a true cell.
    pub(super) fn truth(&self, cell: &str) -> Option<bool> {
        let is_true = cell.eq_ignore_ascii_case("true") || (cell == "#" && self.kind == Some(Kind::Bool));
        (is_true || cell.eq_ignore_ascii_case("false")).then_some(is_true)
    }

    fn is_misspelt_name(&self, cell: &str) -> bool {
        (1..=MOST_COMPARED).contains(&self.positions.len())
            && did_you_mean(cell, self.positions.keys().copied()).is_some()
    }
}

/// Dates and times are not: they make good titles and labels.
fn is_mostly_number(cell: &str) -> bool {
    let is_date = cell.split(['-', '/', '.', ':']).filter(|part| !part.is_empty()).count() == 3;
    let is_part = |c: char| c.is_numeric() || c.is_whitespace() || ".,;_'’%$€£¥()[]".contains(c);
    let unsigned = cell.trim_start_matches(MINUS_SIGNS);
    !is_date && !unsigned.is_empty() && unsigned.chars().all(is_part)
}

/// Whether a word is a number with a unit or a slip, as `12 kg` and `12O0` are. These are names: `Q1`, `1st`, `9am`,
/// `08:00`, `0-5` and `2024 budget`.
pub(super) fn is_quantity(word: &str) -> bool {
    let unsigned = word.trim_start_matches(|c: char| !c.is_alphanumeric());
    let (number, unit) = unsigned.split_at(unsigned.find(|c: char| !c.is_ascii_digit()).unwrap_or(unsigned.len()));
    let is_name = unsigned.split([':', '-', '–', '/']).skip(1).any(|part| part.starts_with(char::is_numeric))
        || ["st", "nd", "rd", "th", "am", "pm"].iter().any(|suffix| unit.trim().eq_ignore_ascii_case(suffix))
        || is_year(number) && unit.starts_with(' ') && (unit.len() > 4 || unit.contains(char::is_numeric));
    let is_mostly_digits = unsigned.matches(char::is_numeric).count() > unsigned.matches(char::is_alphabetic).count();
    let has_year = unsigned.split(|c: char| !c.is_ascii_digit()).any(is_year);
    !is_name && (!number.is_empty() || is_mostly_digits && !has_year && !unsigned.contains(' '))
}

/// Whether it is a number after a small word, as `about 12` is. `Week 12` is a name.
pub(super) fn is_hedged(cell: &str) -> bool {
    cell.starts_with(char::is_lowercase) && cell.rsplit_once(' ').is_some_and(|(_, last)| last.parse::<i64>().is_ok())
}

pub(super) fn is_year(cell: &str) -> bool {
    cell.parse().is_ok_and(|year: u16| (1900..=2100).contains(&year))
}
