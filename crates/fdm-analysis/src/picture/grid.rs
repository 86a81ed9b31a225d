//! `draw grid`: a table with numbered rows and columns. True cells are filled, and enum values are tinted.

use fdm_lower::Scalar;
use rustc_hash::FxHashMap;

use super::canvas::{Anchor, Canvas, INK, MUTED, PAPER, SMALL, text_width, tint, tint_called};

const CELL: f64 = 36.0;
const FONT: f64 = 18.0;
const HEADER: f64 = 20.0;
const RULE: &str = "#9aa5b1";

pub(super) fn paint(rows: &[Vec<Scalar>]) -> Canvas {
    let text = |cell: &Scalar| match cell {
        Scalar::Bool(_) | Scalar::Undefined => String::new(),
        _ => cell.to_string(),
    };
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = rows.iter().flatten().map(|cell| text_width(&text(cell), FONT)).fold(0.0, f64::max);
    let width = (widest + 10.0).ceil().max(CELL);
    let left = (text_width(&rows.len().to_string(), SMALL) + 8.0).ceil();
    let corner = |row: usize, column: usize| (left + width * column as f64, HEADER + CELL * row as f64);

    let mut canvas = Canvas::new(corner(rows.len(), columns));
    let mut tints = FxHashMap::default();
    for column in 0..columns {
        let place = (corner(0, column).0 + width / 2.0, HEADER / 2.0 - 2.0);
        canvas.text(place, Anchor::Middle, (SMALL, MUTED), &(column + 1).to_string());
    }
    for (row, cells) in rows.iter().enumerate() {
        let middle = corner(row, 0).1 + CELL / 2.0;
        canvas.text((left - 8.0, middle), Anchor::End, (SMALL, MUTED), &(row + 1).to_string());
        for (column, cell) in cells.iter().enumerate() {
            let next = tints.len();
            let fill = match cell {
                Scalar::Bool(true) => INK,
                Scalar::Name(name) => *tints.entry(name).or_insert_with(|| tint_called(name).unwrap_or(tint(next))),
                _ => PAPER,
            };
            canvas.rectangle(corner(row, column), corner(row + 1, column + 1), (fill, RULE), "");
            if let Some(text) = Some(text(cell)).filter(|text| !text.is_empty()) {
                canvas.text((corner(row, column).0 + width / 2.0, middle), Anchor::Middle, (FONT, INK), &text);
            }
        }
    }
    if let Some(side) = sudoku_box(rows) {
        for at in (0..=columns).step_by(side) {
            canvas.line(corner(at, 0), corner(at, columns), INK, 2.0);
            canvas.line(corner(0, at), corner(columns, at), INK, 2.0);
        }
    }
    canvas
}

/// The side of the boxes, if the grid is a filled sudoku: square, with 1 to n in each row, column and box.
pub(crate) fn sudoku_box(rows: &[Vec<Scalar>]) -> Option<usize> {
    let (size, side) = (rows.len(), rows.len().isqrt());
    if side < 2 || side * side != size || rows.iter().any(|row| row.len() != size) {
        return None;
    }
    let mut seen = vec![[false; 3]; size * size];
    for (row, column) in (0..size).flat_map(|row| (0..size).map(move |column| (row, column))) {
        let Scalar::Int(value) = &rows[row][column] else { return None };
        let digit = value.to_usize().filter(|digit| (1..=size).contains(digit))? - 1;
        for (kind, unit) in [row, column, row / side * side + column / side].into_iter().enumerate() {
            if std::mem::replace(&mut seen[unit * size + digit][kind], true) {
                return None;
            }
        }
    }
    Some(side)
}
