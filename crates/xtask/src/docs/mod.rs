//! `cargo xtask docs`: the pages of the manual that follow from tables in the code.

mod builtins;
mod errors;

use anyhow::Context;

const NOTICE: &str = "<!-- Written by `cargo xtask docs`. Edit the tables in the code, not this page. -->\n\n";

pub(crate) fn run() -> anyhow::Result<()> {
    for (name, text) in pages() {
        std::fs::write(crate::root().join(name), text).with_context(|| format!("cannot write {name}"))?;
        println!("Wrote {name}");
    }
    Ok(())
}

/// Each page's path in the checkout, and its text.
fn pages() -> [(&'static str, String); 2] {
    [("docs/builtins.md", builtins::page()), ("docs/errors.md", errors::page())]
        .map(|(name, text)| (name, format!("{NOTICE}{text}")))
}

/// A Markdown table, after an empty line.
fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let lines = [header.map(str::to_owned), ["---"; N].map(str::to_owned)].into_iter().chain(rows);
    let lines = lines.map(|cells| format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | ")));
    format!("\n{}", lines.collect::<String>())
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_generated_pages_are_fresh() {
        for (name, text) in super::pages() {
            let saved = std::fs::read_to_string(crate::root().join(name)).unwrap();
            assert!(saved.lines().eq(text.lines()), "{name} is stale: run `cargo xtask docs`");
        }
    }
}
