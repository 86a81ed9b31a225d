//! Grids: the value of one param, as a spreadsheet saves it or a person types it.
//!
//! The param's type decides how the text is read. What is skipped gets a note, and what has two readings is refused.

mod cell;
mod layout;
mod look;
mod names;
mod numbering;
mod split;

use fdm_solver::{Domain, Int};
use fdm_syntax::{Code, Diagnostic, FileId, Span};
use fdm_types::{Base, Definition};

use self::layout::Headings;
use self::look::Vocabulary;
use self::split::{Row, Separator};
use super::mismatch;
use super::text::Text;
use crate::codes;
use crate::eval::Evaluator;
use crate::fault::{Fault, Outcome, counted};
use crate::value::Value;

/// Reads `file` as the value of `param`. Warnings go to `notes`, also if there is an error, which they may explain.
pub(super) fn value(
    eval: &mut Evaluator<'_>,
    (file, blank): (FileId, Option<&Int>),
    param: &Definition,
    notes: &mut Vec<Diagnostic>,
) -> Outcome<Value> {
    let text = Text { text: eval.context.sources[file].text(), start: Span::new(file, 0..0) };
    let is_set = matches!(param.ty.base, Base::Set(_));
    let rank = param.ty.rank + u32::from(is_set);
    if rank > 2 || matches!(param.ty.base, Base::Nothing | Base::Error) {
        let help = if rank > 2 { "a grid has two dimensions at most: use JSON" } else { "give the param a type" };
        let shapes = ("of its declared type", "a grid");
        return Err(mismatch(eval.program, param, &[], text.start, shapes).with_help(help).into());
    }
    let vocabulary = Vocabulary::new(param.ty.kind(), eval.program);
    let content = text.text.trim_start_matches('\u{feff}');
    let (separator, content) =
        split::declared(content).unwrap_or_else(|| (separator(content, &vocabulary, rank, is_set), content));
    let path = Vec::new();
    let first_blank = None;
    let first_zero = None;
    let mut reader = Reader { eval, text, param, vocabulary, separator, blank, notes, path, first_blank, first_zero };
    let rows = reader.rows(content, rank, is_set)?;
    reader.shaped(rows, rank, is_set)
}

fn separator(content: &str, vocabulary: &Vocabulary<'_>, rank: u32, is_set: bool) -> Separator {
    // The strings of a list may have spaces in them.
    let keeps_spaces = vocabulary.kind.is_none() && (rank == 0 || rank == 1 && split::lines(content).nth(1).is_some());
    match split::detected(content, vocabulary) {
        Some(Separator::Space) if keeps_spaces => Separator::Line,
        Some(separator) => separator,
        None if rank == 2 && !is_set => Separator::Character,
        None => Separator::Line,
    }
}

struct Reader<'r, 'a, 't> {
    eval: &'r mut Evaluator<'a>,
    text: Text<'t>,
    param: &'r Definition,
    vocabulary: Vocabulary<'a>,
    separator: Separator,
    /// What the user says that a blank stands for.
    blank: Option<&'r Int>,
    notes: &'r mut Vec<Diagnostic>,
    /// The indices that lead to the current cell.
    path: Vec<usize>,
    first_blank: Option<&'t str>,
    first_zero: Option<&'t str>,
}

impl<'t> Reader<'_, '_, 't> {
    /// The rows of values, of which there is at least one.
    fn rows(&mut self, content: &'t str, rank: u32, is_set: bool) -> Outcome<Vec<Row<'t>>> {
        let mut rows = Vec::new();
        let mut cells = 0;
        for row in split::rows(content, self.separator) {
            let span = self.span_of_row(&row);
            cells += row.len();
            self.eval.check_size(cells, "this grid", span)?;
            self.eval.spend(1, span)?;
            rows.push(row);
        }
        if rows.is_empty() {
            return Err(self.misshapen(self.text.start, "a grid with at least one cell", "none").into());
        }
        // Any heading could be a string.
        let headings =
            if self.vocabulary.kind.is_some() { self.remove_headings(&mut rows)? } else { Headings::default() };
        rows.iter().try_for_each(|row| self.check_thousands(row))?;
        if rank > 0 && !is_set && headings.of_rows.is_empty() && rows.iter().all(|row| row.len() == 1) {
            rows = self.with_gaps(&rows.concat())?;
        }
        if rank == 2 || (rank == 1 && !is_set && rows.len() > 1) {
            self.order_by_name(&headings.of_rows, "row", &mut [&mut rows])?;
        }
        if !is_set && (rank == 2 || rows.len() == 1) && headings.of_columns.len() > 1 {
            self.order_by_name(&headings.of_columns, "column", &mut Vec::from_iter(&mut rows))?;
        }
        Ok(rows)
    }

    /// A spreadsheet saves an empty cell of a single column as an empty line, which a person types as mere spacing.
    fn with_gaps(&self, column: &[&'t str]) -> Outcome<Vec<Row<'t>>> {
        let mut rows = vec![vec![column[0]]];
        for pair in column.windows(2) {
            let [above, below] = [pair[0], pair[1]].map(|cell| self.text.span_of(cell));
            let between = &self.text.text[above.end as usize..below.start as usize];
            let line_end = if between.contains('\n') { '\n' } else { '\r' };
            for (at, _) in between.match_indices(line_end).skip(1) {
                let gap = &between[at..at];
                if self.blank.is_none() || self.vocabulary.kind.is_none() {
                    let help = match self.vocabulary.kind {
                        Some(_) => "remove the line, or write `.` on it, or give the value of a blank with `--blank N`",
                        None => "remove the line, or write `\"\"` on it for an empty string",
                    };
                    return Err(self.doubt(
                        gap,
                        "this empty line may be a blank cell, or only spacing".to_owned(),
                        help,
                    ));
                }
                self.eval.check_size(rows.len(), "this grid", below)?;
                rows.push(vec![gap]);
            }
            rows.push(vec![pair[1]]);
        }
        Ok(rows)
    }

    fn shaped(&mut self, mut rows: Vec<Row<'t>>, rank: u32, is_set: bool) -> Outcome<Value> {
        if rank < 2 {
            self.narrow(&mut rows, rank)?;
        }
        let value = match rank {
            0 => self.cell(rows[0][0])?,
            1 if is_set => self.set(&rows.concat())?,
            1 => self.list(&rows.concat(), |reader, cell| reader.cell(cell))?,
            _ if is_set => self.list(&rows, |reader, row| reader.set(row))?,
            _ => self.list(&rows, |reader, row| reader.list(row, |reader, cell| reader.cell(cell)))?,
        };
        self.check_blanks(&rows)?;
        if !is_set {
            self.note_odd_shape(&rows);
        }
        Ok(value)
    }

    /// Leaves one row or one column for a list, and one cell for a single value. Empty cells beside it are padding.
    fn narrow(&self, rows: &mut Vec<Row<'t>>, rank: u32) -> Outcome<()> {
        let is_used = |row: &Row<'t>| row.iter().any(|cell| !cell.is_empty());
        let width = |rows: &[Row<'t>]| rows.iter().map(Vec::len).max().unwrap_or(0);
        if width(rows) > 1 && rows.iter().filter(|row| is_used(row)).count() == 1 {
            rows.retain(is_used);
        }
        let column = rows.iter().find_map(|row| row.iter().position(|cell| !cell.is_empty())).unwrap_or(0);
        let is_within = |row: &Row<'t>| {
            row.len() > column && row.iter().enumerate().all(|(at, cell)| at == column || cell.is_empty())
        };
        if (rank == 0 || rows.len() > 1) && rows.iter().all(is_within) {
            rows.iter_mut().for_each(|row| *row = vec![row[column]]);
        }
        let (height, width) = (rows.len(), width(rows));
        if (if rank == 0 { height.max(width) } else { height.min(width) }) == 1 {
            return Ok(());
        }
        let widest = rows.iter().find(|row| row.len() == width).unwrap_or(&rows[0]);
        let found = format!("{} and {}", counted(height, "row"), counted(width, "column"));
        let wanted = if rank == 0 { "one cell" } else { "one row or one column" };
        let mut error = self.misshapen(self.span_of_row(widest), wanted, &found);
        if width > 1 && widest[1..].iter().all(|cell| cell.len() == 3) && self.vocabulary.kind.is_some() {
            error = error.with_help("if this is one number, write it without thousands separators");
        }
        Err(error.into())
    }

    fn list<T>(&mut self, parts: &[T], read: impl Fn(&mut Self, &T) -> Outcome<Value>) -> Outcome<Value> {
        let mut items = Vec::with_capacity(parts.len());
        for part in parts {
            self.path.push(items.len() + 1);
            items.push(read(self, part)?);
            self.path.pop();
        }
        self.eval.list(items, self.text.start)
    }

    /// A blank is no member, so that the sets of a list can differ in size.
    fn set(&mut self, cells: &[&'t str]) -> Outcome<Value> {
        let written: Row<'t> = cells.iter().copied().filter(|cell| !self.is_blank(cell)).collect();
        let members = written.into_iter().map(|cell| self.cell(cell)?.as_int().ok_or(Fault::Skipped));
        Ok(Value::set(members.collect::<Outcome<Domain>>()?))
    }

    fn misshapen(&self, span: Span, wanted: &str, found: &str) -> Diagnostic {
        mismatch(self.eval.program, self.param, &[], span, (wanted, found))
    }

    fn doubt(&self, cell: &str, message: String, help: &str) -> Fault {
        Diagnostic::new(codes::AMBIGUOUS_DATA, self.text.span_of(cell), message).with_help(help).into()
    }

    fn span_of_row(&self, row: &[&str]) -> Span {
        self.text.span_of(row[0]).to(self.text.span_of(row[row.len() - 1]))
    }

    fn note(&mut self, code: &'static Code, span: Span, message: String) {
        self.notes.push(Diagnostic::new(code, span, message));
    }
}
