//! Which of a grid's cells hold values: not the title, the header or the labels of the rows.

use fdm_syntax::Diagnostic;

use super::Reader;
use super::look::{Look, is_hedged, is_quantity};
use super::numbering::Order;
use super::split::{Row, Separator};
use crate::codes;
use crate::fault::{Outcome, abridged, counted};

/// The names that stand beside and above the values. Each list is empty, or has one for each row or column.
#[derive(Default)]
pub(super) struct Headings<'t> {
    pub(super) of_rows: Vec<&'t str>,
    pub(super) of_columns: Vec<&'t str>,
}

impl<'t> Reader<'_, '_, 't> {
    /// Removes what stands around the values, with a note on each part. At least one row is left.
    pub(super) fn remove_headings(&mut self, rows: &mut Vec<Row<'t>>) -> Outcome<Headings<'t>> {
        let mut start = self.first_row(rows)?;
        let has_header = start > 0 && rows[start - 1].len() == rows[start].len() && !self.is_title(&rows[start - 1]);
        let is_padding = |row: &&Row<'t>| self.is_title(row) || row.iter().all(|cell| cell.is_empty());
        let top = start + rows[start..rows.len() - 1].iter().take_while(is_padding).count();
        let is_numbered = !has_header && self.has_header_of_numbers(&rows[top..])?;
        if is_numbered {
            start = top + 1;
        }
        let headings: Vec<Row<'t>> = rows.drain(..start).collect();
        let mut header = headings.last().map_or(&[][..], Vec::as_slice);
        if let Some(first) = headings.first() {
            let what = if start == 1 { "this line is" } else { &format!("these {start} lines are") };
            let span = self.span_of_row(first).to(self.span_of_row(header));
            self.note(codes::SKIPPED_HEADING, span, format!("{what} skipped as a title or header"));
        }
        if self.is_title(header) {
            header = &[];
        }
        let mut of_rows = Vec::new();
        // Among rows with labels, one that is empty throughout is a gap.
        let used: Vec<&Row<'t>> = rows.iter().filter(|row| row.iter().any(|cell| !cell.is_empty())).collect();
        if is_numbered || self.has_labels(header, &used) {
            rows.retain(|row| row.iter().any(|cell| !cell.is_empty()));
            self.check_labels(header, rows)?;
            let message = "the first column is skipped as the labels of the rows".to_owned();
            self.note(codes::SKIPPED_HEADING, self.text.span_of(rows[0][0]), message);
            // A header may lack its corner.
            header = &header[usize::from(header.len() >= rows[0].len())..];
            of_rows.extend(rows.iter_mut().map(|row| row.remove(0)));
        }
        Ok(Headings { of_rows, of_columns: remove_margin(header, rows).to_vec() })
    }

    /// Whether a line is one phrase, which a spreadsheet has padded with empty cells.
    fn is_title(&self, row: &[&str]) -> bool {
        let mut written = row.iter().filter(|cell| !cell.is_empty());
        let is_phrase = |cell: &&str| self.look(cell) == Look::Word && cell.matches(char::is_alphabetic).count() > 2;
        row.len() > 2 && written.next().is_some_and(is_phrase) && written.next().is_none()
    }

    /// The first line that is kept. Above a title or header, a line of empty cells is only a spreadsheet's padding.
    fn first_row(&self, rows: &[Row<'t>]) -> Outcome<usize> {
        let has_value = |row: &&Row<'t>| row.iter().any(|cell| !matches!(self.look(cell), Look::Empty | Look::Word));
        let last = rows.iter().rfind(has_value).unwrap_or(&rows[rows.len() - 1]);
        let mut start = 0;
        let mut has_header = false;
        for (index, row) in rows.iter().enumerate() {
            let is_full = row.len() == last.len() && row.len() > 1 && matches!(self.separator, Separator::Sign(_));
            let may_be_label = self.look(row[0]) == Look::Word && self.look(last[0]) == Look::Word;
            let is_title = self.is_title(row) && !has_header && !may_be_label;
            let is_remark = matches!((&row[..], last.len()), ([cell], 1) if index > 0 && is_hedged(cell));
            if is_remark || self.is_row_of_quantities(row, last) {
                break;
            } else if is_title || !(self.is_row(row, last) || has_header && is_full && has_value(&row)) {
                start = index + 1;
                has_header |= is_full && !row[1..].contains(&"");
            } else if has_value(&row) {
                break;
            }
        }
        if start < rows.len() {
            return Ok(start);
        }
        let word = last.iter().find(|cell| self.look(cell) == Look::Word).unwrap_or(&last[0]);
        Err(self.wrong_cell(word).with_note("no line of the file is a row of values").into())
    }

    /// Whether a line as wide as the grid has only such cells as `12 kg`, after any label.
    fn is_row_of_quantities(&self, row: &[&str], last: &[&str]) -> bool {
        let cells = &row[usize::from(last.len() > 1 && self.look(last[0]) == Look::Word)..];
        row.len() == last.len()
            && self.separator != Separator::Character
            && cells.iter().all(|cell| self.look(cell) == Look::Word && is_quantity(cell))
    }

    /// Whether a line is a row of values, perhaps with a fault, in a grid that ends with the row `last`.
    fn is_row(&self, row: &[&str], last: &[&str]) -> bool {
        let looks: Vec<Look> = row.iter().map(|cell| self.look(cell)).collect();
        let words = looks.iter().filter(|&&look| look == Look::Word).count();
        if 2 * words < row.len() {
            return true;
        }
        if row.len() != last.len() || words == row.len() {
            return false;
        }
        // A line as wide as the grid gets the benefit of the doubt, unless it reads as a title such as `Puzzle 7`.
        let is_labelled = looks[0] == Look::Word && self.look(last[0]) == Look::Word;
        let is_half = 2 * words == row.len() && !looks.contains(&Look::Empty);
        let begins_with_value = !matches!(looks[0], Look::Word | Look::Empty);
        let mut marks = row.iter().zip(&looks).filter(|(_, look)| **look == Look::Word).map(|(cell, _)| cell);
        let first_mark = marks.next();
        match self.separator {
            _ if words > 1 && marks.all(|mark| Some(mark) == first_mark) => true,
            _ if is_labelled => 2 * (words - 1) < row.len(),
            Separator::Sign(_) => is_half || begins_with_value,
            _ => is_half && begins_with_value,
        }
    }

    fn has_labels(&self, header: &[&str], rows: &[&Row<'t>]) -> bool {
        if self.separator == Separator::Character || rows.is_empty() || rows.iter().any(|row| row.len() < 2) {
            return false;
        }
        let firsts = || rows.iter().map(|row| row[0]);
        if let ["", names @ ..] = header {
            // A data frame numbers its rows in a column without a name.
            let least = if rows.len() > 1 { Order::Rising } else { Order::Counting };
            if header.len() == rows[0].len() && !names.contains(&"") && Order::of(firsts()) >= least {
                return true;
            }
        }
        // Without a header, one `x` or a column of them is more likely a slip, or meant as a blank.
        let is_plain = match rows {
            _ if header.len() == rows[0].len() => true,
            [only] => only[0].chars().filter(|c| c.is_alphabetic()).count() > 2,
            _ => firsts().any(|cell| cell != rows[0][0]),
        };
        is_plain
            && firsts().all(|cell| matches!(self.look(cell), Look::Word | Look::Garbled))
            && 2 * firsts().filter(|cell| self.look(cell) == Look::Word).count() > rows.len()
    }

    /// Refuses a first or last row whose label may make it a title or a total.
    fn check_labels(&self, header: &[&str], rows: &[Row<'t>]) -> Outcome<()> {
        let (first, last) = (&rows[0], rows[rows.len() - 1][0]);
        let is_total = |word: &str| ["total", "totals", "sum"].iter().any(|total| total.eq_ignore_ascii_case(word));
        let (label, doubt, help) = if header.len() != first.len() && first[1..].iter().all(|cell| cell.is_empty()) {
            (first[0], "may be a title, or the label of a row of blanks", "remove the line, or write its blanks as `.`")
        } else if rows.len() > 2 && last.split([' ', ':']).any(is_total) {
            (last, "may be the sum of the rows above", "remove the line, or give it another label")
        } else {
            return Ok(());
        };
        Err(self.doubt(label, format!("`{}` {doubt}", abridged(label)), help))
    }

    /// Notes what is read as it stands, but is often a slip.
    pub(super) fn note_odd_shape(&mut self, rows: &[Row<'t>]) {
        if let Some(odd) = rows.iter().find(|row| row.len() != rows[0].len()) {
            let message = format!("this row has {}, but the first has {}", counted(odd.len(), "cell"), rows[0].len());
            let warning = Diagnostic::new(codes::RAGGED_GRID, self.span_of_row(odd), message);
            self.notes.push(warning.with_help("the rows keep their lengths; if cells are blank, write them as `.`"));
        }
        if let Some((cell, edge)) = empty_edge(rows) {
            let message = format!("the {edge} is empty, and is read as blanks");
            let warning = Diagnostic::new(codes::EMPTY_EDGE, self.text.span_of(cell), message);
            self.notes.push(warning.with_help("remove the spare separators, or write a blank there as `.`"));
        }
    }
}

/// Removes the empty columns on either side of those that the header names. Returns the names, if it fits the rows.
fn remove_margin<'h, 't>(header: &'h [&'t str], rows: &mut [Row<'t>]) -> &'h [&'t str] {
    let is_used = |&column: &usize| !header[column].is_empty() || rows.iter().any(|row| !row[column].is_empty());
    if rows.iter().all(|row| row.len() == header.len())
        && let (Some(first), Some(last)) = ((0..header.len()).find(is_used), (0..header.len()).rfind(is_used))
    {
        for row in rows {
            row.truncate(last + 1);
            row.drain(..first);
        }
        return &header[first..=last];
    }
    &[]
}

/// A cell of an outer row or column that has nothing but separators, and what to call that edge.
pub(super) fn empty_edge<'t>(rows: &[Row<'t>]) -> Option<(&'t str, &'static str)> {
    let edges: [(Row<'t>, _); 4] = [
        (rows.iter().map(|row| row[row.len() - 1]).collect(), "last column"),
        (rows[rows.len() - 1].clone(), "last row"),
        (rows.iter().map(|row| row[0]).collect(), "first column"),
        (rows[0].clone(), "first row"),
    ];
    edges.into_iter().find(|(cells, _)| cells.iter().all(|cell| cell.is_empty())).map(|(cells, edge)| (cells[0], edge))
}
