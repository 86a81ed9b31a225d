//! Markdown tables, and the figures in them.

use std::fmt;

/// Stands for a figure that was not measured.
pub(super) const ABSENT: &str = "-";

/// A column of names, then columns of figures.
pub(super) struct Table<const COLUMNS: usize>(String);

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub(super) fn new(headings: [&str; COLUMNS]) -> Self {
        eprintln!("\n{}", headings.join(" | "));
        Self(format!("| {} |\n| --- |{}\n", headings.join(" | "), " ---: |".repeat(COLUMNS - 1)))
    }

    pub(super) fn row(&mut self, cells: [&str; COLUMNS]) {
        eprintln!("{}", cells.join(" | "));
        self.0 += &format!("| {} |\n", cells.join(" | "));
    }
}

impl<const COLUMNS: usize> fmt::Display for Table<COLUMNS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub(super) fn time(seconds: f64) -> String {
    if seconds < 0.1 { format!("{:.1} ms", seconds * 1e3) } else { format!("{seconds:.2} s") }
}

pub(super) fn memory(megabytes: f64) -> String {
    format!("{megabytes:.1} MB")
}

pub(super) fn ratio(ratio: f64) -> String {
    format!("{ratio:.2}x")
}

pub(super) fn optional<T>(figure: Option<T>, show: impl FnOnce(T) -> String) -> String {
    figure.map_or(ABSENT.to_owned(), show)
}

/// A sentence on some ratios, if there are any.
pub(super) fn summary(ratios: &[f64]) -> String {
    let mut sorted = ratios.to_vec();
    sorted.sort_by(f64::total_cmp);
    let Some(&worst) = sorted.first() else { return String::new() };
    let median = f64::midpoint(sorted[(sorted.len() - 1) / 2], sorted[sorted.len() / 2]);
    let losses = sorted.partition_point(|&ratio| ratio < 1.0);
    format!("Median {}, worst row {}; behind in {losses} of {}.\n", ratio(median), ratio(worst), sorted.len())
}

#[cfg(test)]
mod tests {
    #[test]
    fn one_great_lead_does_not_lift_the_summary() {
        assert_eq!(super::summary(&[100.0, 0.5, 2.0, 4.0]), "Median 3.00x, worst row 0.50x; behind in 1 of 4.\n");
        assert_eq!(super::summary(&[]), "");
    }
}
