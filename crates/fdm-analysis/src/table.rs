//! Columns of text, aligned for a terminal.

use unicode_width::UnicodeWidthStr;

/// Which side of its column a cell keeps to.
#[derive(Clone, Copy)]
pub(crate) enum Align {
    Left,
    Right,
}

/// The cells of a matrix, and perhaps the indices of its rows and columns.
pub(crate) struct Table {
    /// Row by row.
    pub(crate) cells: Vec<String>,
    /// At least one.
    pub(crate) columns: usize,
    /// The rows', then the columns'.
    pub(crate) labels: Option<[Vec<String>; 2]>,
    pub(crate) align: Align,
    /// The spaces between columns.
    pub(crate) gap: usize,
}

impl Table {
    fn column_widths(&self) -> Vec<usize> {
        let mut widths = vec![0; self.columns];
        let header = self.labels.iter().map(|[_, columns]| &columns[..]);
        for row in header.chain(self.cells.chunks(self.columns)) {
            widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.width().max(*width));
        }
        widths
    }

    /// The width of the cells, without the row labels.
    pub(crate) fn width(&self) -> usize {
        self.column_widths().iter().map(|width| width + self.gap).sum()
    }

    /// Appends the rows, indented.
    pub(crate) fn write(&self, text: &mut String) {
        let mut widths = self.column_widths();
        // Small numbers in equal columns look like the board that they stand for.
        if let Some(&widest @ ..=3) = widths.iter().max() {
            widths.fill(widest);
        }
        let rows = self.cells.chunks(self.columns);
        let Some([row_labels, column_labels]) = &self.labels else {
            return rows.for_each(|row| self.write_row(text, "", 0, row, &widths));
        };
        let margin = row_labels.iter().map(|label| label.width() + ": ".len()).max().unwrap_or(0);
        self.write_row(text, "", margin, column_labels, &widths);
        for (label, row) in row_labels.iter().zip(rows) {
            self.write_row(text, &format!("{label}: "), margin, row, &widths);
        }
    }

    fn write_row(&self, text: &mut String, label: &str, margin: usize, row: &[String], widths: &[usize]) {
        text.push_str("  ");
        write_padded(text, label, margin, Align::Right);
        for (cell, &width) in row.iter().zip(widths) {
            write_padded(text, cell, width, self.align);
            text.extend(std::iter::repeat_n(' ', self.gap));
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
}

/// Appends `cell` with spaces up to `width` columns of a terminal.
pub(crate) fn write_padded(text: &mut String, cell: &str, width: usize, align: Align) {
    let padding = std::iter::repeat_n(' ', width.saturating_sub(cell.width()));
    match align {
        Align::Left => text.extend(cell.chars().chain(padding)),
        Align::Right => text.extend(padding.chain(cell.chars())),
    }
}
