//! A solution for people, where the model has no `show`.

use std::fmt::Write;

use fdm_lower::{Dimension, Instance, Kind, Unknown};
use fdm_solver::{Solution, Var};

use crate::shape;
use crate::table::{Align, Table};

/// The most single unknowns that a compact listing puts on one line.
const MOST_ON_A_LINE: usize = 10;

/// Appends each unknown's value.
pub(crate) fn solution(text: &mut String, instance: &Instance, solution: &Solution, compact: bool) {
    let unknowns = instance.unknowns();
    let one_line = compact && unknowns.len() <= MOST_ON_A_LINE && unknowns.iter().all(|u| u.dimensions.is_empty());
    for (position, unknown) in unknowns.iter().enumerate() {
        Value { instance, solution, unknown }.write(text);
        if one_line && position + 1 < unknowns.len() {
            text.pop();
            text.push_str(", ");
        }
    }
}

struct Value<'a> {
    instance: &'a Instance,
    solution: &'a Solution,
    unknown: &'a Unknown,
}

impl Value<'_> {
    fn write(&self, text: &mut String) {
        let name = &self.unknown.name;
        let cells = self.unknown.cells.leaves();
        match &self.unknown.dimensions[..] {
            _ if cells.is_empty() => _ = writeln!(text, "{name} = []"),
            [] => _ = writeln!(text, "{name} = {}", self.scalar(*cells[0])),
            [dimension] => self.write_list(text, dimension, &cells),
            [outer @ .., rows, columns] => {
                for (position, matrix) in cells.chunks(rows.len * columns.len).enumerate() {
                    _ = writeln!(text, "{} =", shape::indexed(name, &shape::indices(self.instance, outer, position)));
                    self.grid(rows, columns, matrix).write(text);
                }
            }
        }
    }

    fn scalar(&self, var: Var) -> fdm_lower::Scalar {
        self.instance.scalar(self.unknown.kind, self.solution.get(var))
    }

    fn write_list(&self, text: &mut String, dimension: &Dimension, cells: &[&Var]) {
        let label = |position| shape::label(self.instance, dimension, position);
        let is_named = !matches!(dimension.kind, Kind::Int);
        text.push_str(&self.unknown.name);
        if !is_named && !shape::is_plain(dimension) {
            _ = write!(text, "[{}..{}]", label(0), label(dimension.len - 1));
        }
        for (position, &&var) in cells.iter().enumerate() {
            text.push_str(if position == 0 { " = [" } else { ", " });
            if is_named {
                _ = write!(text, "{}: ", label(position));
            }
            _ = write!(text, "{}", self.scalar(var));
        }
        text.push_str("]\n");
    }

    fn grid(&self, rows: &Dimension, columns: &Dimension, cells: &[&Var]) -> Table {
        let cell = |&&var: &&Var| match self.unknown.kind {
            Kind::Bool => (if self.solution.get(var).is_zero() { "." } else { "#" }).to_owned(),
            _ => self.scalar(var).to_string(),
        };
        let is_plain = shape::is_plain(rows) && shape::is_plain(columns);
        Table {
            cells: cells.iter().map(cell).collect(),
            columns: columns.len,
            labels: (!is_plain).then(|| [rows, columns].map(|dimension| shape::labels(self.instance, dimension))),
            align: if matches!(self.unknown.kind, Kind::Int) { Align::Right } else { Align::Left },
            gap: 1,
        }
    }
}
