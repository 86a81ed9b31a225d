//! Domains for people: statements of FDM where they fit, and a table for a matrix.

use std::fmt::Write;

use fdm_lower::{Dimension, Instance, Kind, Unknown};
use fdm_solver::Domain;

use crate::shape;
use crate::table::{Align, Table};

/// A wider table would wrap in most terminals, so its cells are listed instead.
const WIDEST_TABLE: usize = 132;

/// One unknown, and the domain of each of its cells in row-major order.
pub(crate) struct DomainListing<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) unknown: &'a Unknown,
    pub(crate) domains: &'a [&'a Domain],
}

impl DomainListing<'_> {
    pub(crate) fn write(&self, text: &mut String) {
        let name = &self.unknown.name;
        let Some(first) = self.domains.first() else { return text.extend([name, " == []\n"]) };
        let is_fixed = |domain: &&Domain| domain.value().is_some();
        match &self.unknown.dimensions[..] {
            [] => self.write_line(text, name, first),
            _ if !is_fixed(first) && self.domains.iter().all(|domain| domain == first) => {
                self.write_line(text, name, first);
            }
            [dimension] if shape::is_plain(dimension) && self.domains.iter().all(is_fixed) => {
                let values: Vec<String> = self.domains.iter().map(|domain| self.set(domain)).collect();
                _ = writeln!(text, "{name} == [{}]", values.join(", "));
            }
            [dimension] => self.write_row(text, Vec::new(), dimension, self.domains),
            [outer @ .., rows, columns] => {
                for (position, matrix) in self.domains.chunks(rows.len * columns.len).enumerate() {
                    self.write_matrix(text, shape::indices(self.instance, outer, position), [rows, columns], matrix);
                }
            }
        }
    }

    fn set(&self, domain: &Domain) -> String {
        self.instance.domain_text(self.unknown.kind, domain)
    }

    fn write_line(&self, text: &mut String, name: &str, domain: &Domain) {
        let relation = if domain.value().is_some() { "==" } else { "in" };
        _ = writeln!(text, "{name} {relation} {}", self.set(domain));
    }

    /// One line for each cell, or for a slice where neighbours have one domain.
    fn write_row(&self, text: &mut String, mut indices: Vec<String>, dimension: &Dimension, domains: &[&Domain]) {
        let label = |position| shape::label(self.instance, dimension, position);
        let mut position = 0;
        for run in domains.chunk_by(|a, b| a == b && matches!(dimension.kind, Kind::Int)) {
            let last = position + run.len() - 1;
            indices.push(if run.len() == 1 { label(last) } else { format!("{}..{}", label(position), label(last)) });
            let name = shape::indexed(&self.unknown.name, &indices);
            match run {
                [domain] => self.write_line(text, &name, domain),
                _ => _ = writeln!(text, "{name} in {}", self.set(run[0])),
            }
            indices.pop();
            position = last + 1;
        }
    }

    fn write_matrix(&self, text: &mut String, outer: Vec<String>, dimensions: [&Dimension; 2], domains: &[&Domain]) {
        let [rows, columns] = dimensions;
        // Digits with gaps are far easier to read as the pencil marks of a sudoku than as unions of ranges.
        let digits = Domain::from(0..=9);
        let as_marks = self.unknown.kind == Kind::Int
            && domains.iter().all(|domain| domain.is_subset(&digits))
            && domains.iter().any(|domain| domain.ranges().len() > 1);
        let marks = |domain: &Domain| domain.values().map(|digit| digit.to_string()).collect();
        let cell = |domain: &&Domain| if as_marks { marks(domain) } else { self.set(domain).replace(' ', "") };
        let table = Table {
            cells: domains.iter().map(cell).collect(),
            columns: columns.len,
            labels: Some(dimensions.map(|dimension| shape::labels(self.instance, dimension))),
            align: Align::Left,
            gap: 2,
        };
        if table.width() <= WIDEST_TABLE {
            let legend = if as_marks { "  % each digit is a value" } else { "" };
            _ = writeln!(text, "{} in{legend}", shape::indexed(&self.unknown.name, &outer));
            return table.write(text);
        }
        for (position, row) in domains.chunks(columns.len).enumerate() {
            let indices = outer.iter().cloned().chain([shape::label(self.instance, rows, position)]).collect();
            self.write_row(text, indices, columns, row);
        }
    }
}
