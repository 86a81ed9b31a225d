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

/// A sentence on whether a target holds; `None` if a peer is missing.
pub(super) fn verdict(target: &str, is_met: Option<bool>) -> String {
    let word = is_met.map_or("not measured", |is_met| if is_met { "met" } else { "**missed**" });
    format!("Target: {target}: {word}.\n")
}

/// The geometric mean and the least of some ratios, if there are any.
pub(super) fn mean_and_worst(ratios: &[f64]) -> Option<(f64, f64)> {
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    Some((mean, ratios.iter().copied().reduce(f64::min)?))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_mean_is_geometric() {
        let (mean, worst) = super::mean_and_worst(&[8.0, 0.5]).unwrap();
        assert!((mean - 2.0).abs() < 1e-9 && worst == 0.5);
        assert_eq!(super::mean_and_worst(&[]), None);
    }
}
