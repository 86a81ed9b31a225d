//! Headers that are numbers, such as years or the numbers of the columns, and so look like a row of values.

use fdm_syntax::Diagnostic;

use super::Reader;
use super::look::{Look, is_year};
use super::split::{Row, Separator};
use crate::codes;
use crate::fault::{Outcome, abridged};

/// How much some cells look like the names of rows or columns, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Order {
    NoNumbers,
    Unordered,
    Rising,
    /// Counting from 0 or 1, or rising years.
    Counting,
}

impl Order {
    pub(super) fn of<'t>(cells: impl Iterator<Item = &'t str> + Clone) -> Order {
        let Ok(numbers) = cells.clone().map(str::parse).collect::<Result<Vec<i64>, _>>() else {
            return Order::NoNumbers;
        };
        let counts_from = |first: i64| numbers.iter().copied().eq((first..).take(numbers.len()));
        match numbers.is_sorted_by(|a, b| a < b) {
            true if counts_from(0) || counts_from(1) || cells.into_iter().all(is_year) => Order::Counting,
            true => Order::Rising,
            false => Order::Unordered,
        }
    }
}

/// What people write above a column of labels.
const CORNER_WORDS: &str = "category city country day from id index item job key label location machine month name no \
    nurse person place product region row shift site task team to type week worker year";

impl<'t> Reader<'_, '_, 't> {
    /// Whether the first of these lines names the columns by numbers. The first column then names the rows.
    pub(super) fn has_header_of_numbers(&mut self, rows: &[Row<'t>]) -> Outcome<bool> {
        // Empty columns on the right are padding.
        let width = rows.iter().filter_map(|row| row.iter().rposition(|cell| !cell.is_empty())).max().unwrap_or(0) + 1;
        let rows = Vec::from_iter(rows.iter().map(|row| &row[..width.min(row.len())]));
        let below = Vec::from_iter(rows[1..].iter().filter(|row| row.iter().any(|cell| !cell.is_empty())));
        let (corner, names) = (rows[0][0], &rows[0][1..]);
        let across = Order::of(names.iter().copied());
        let is_table = !names.is_empty() && !below.is_empty() && below.iter().all(|row| row.len() == rows[0].len());
        let has_corner = matches!(self.look(corner), Look::Empty | Look::Word);
        if !is_table || !has_corner || across == Order::NoNumbers || self.separator == Separator::Character {
            return Ok(false);
        }
        let labels = Vec::from_iter(below.iter().map(|row| row[0]));
        let (is_header, is_doubtful) = if labels.iter().all(|label| self.look(label) == Look::Word) {
            let is_apart = corner.is_empty() || self.stands_apart(corner, &labels);
            let is_unusual = across == Order::Counting && !labels.iter().any(|label| shape(label) == shape(corner));
            let has_rival = below.iter().any(|row| counts_on(&row[1..]) || row[1..].iter().all(|cell| is_year(cell)));
            let is_striking = !has_rival && (names.len() > 2 || names.len() == 2 && is_year(names[0]));
            if is_unusual && !is_apart && !is_striking && names.len() > 1 {
                let message = "this line is read as values, but its numbers may be the names of the columns";
                let warning = Diagnostic::new(codes::NUMBERED_ROW, self.span_of_row(rows[0]), message);
                self.notes.push(warning.with_help(HELP));
            }
            let least = if names.len() > 1 { Order::Rising } else { Order::Counting };
            (corner.is_empty() || is_apart && across >= least, is_apart || is_unusual && is_striking)
        } else {
            let order = across.min(Order::of(labels.iter().copied()));
            let is_full = below.iter().all(|row| !row.iter().any(|cell| self.is_blank(cell)));
            let is_large = names.len() + labels.len() > 2;
            (
                order == Order::Counting && is_large,
                order == Order::Rising && is_full && names.len().min(labels.len()) > 1,
            )
        };
        if is_doubtful && !is_header {
            let line = abridged(self.eval.context.sources.slice(self.span_of_row(rows[0])));
            return Err(self.doubt(corner, format!("`{line}` may be a header, or a row of values"), HELP));
        }
        Ok(is_header)
    }

    /// Whether the word in the corner is plainly no label like those below it.
    fn stands_apart(&self, corner: &str, labels: &[&str]) -> bool {
        if self.enum_of(&[corner]).is_some() {
            return false;
        } else if let Some((declared, positions)) = self.enum_of(labels)
            && positions.iter().all(Option::is_some)
            && labels.len() == declared.values.len()
        {
            return true;
        }
        let is_corner_word = |word: &str| {
            let word = word.to_lowercase();
            CORNER_WORDS.split(' ').any(|known| [known, &format!("{known}s")].contains(&word.trim_end_matches('.')))
        };
        let is_lower = |word: &str| word.starts_with(char::is_lowercase);
        let is_split = |word: &str| word.contains(['/', '\\']);
        let signs: [&dyn Fn(&str) -> bool; 3] = [&is_corner_word, &is_lower, &is_split];
        signs.iter().any(|sign| sign(corner) && !labels.iter().any(|label| sign(label)))
    }
}

const HELP: &str = "if it is a header, put a word before each number, as in `day 1`; if not, put a header above it";

/// What labels of one series have in common: `Week 1` and `Week 12`, or `A` and `B`.
fn shape(label: &str) -> &str {
    let stem = label.trim_end_matches(char::is_numeric);
    if stem.chars().count() == 1 { "" } else { stem }
}

/// Whether each number is one more than the last.
fn counts_on(cells: &[&str]) -> bool {
    let number = |cell: &str| cell.parse::<i32>().ok().map(i64::from);
    cells.windows(2).all(|pair| number(pair[0]).is_some_and(|first| number(pair[1]) == Some(first + 1)))
}
