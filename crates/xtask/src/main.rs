//! The project's own tools, run as `cargo xtask`.

mod bench;
mod docs;

use std::path::Path;

use clap::Parser;

/// The project's own tools
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Time fdmc beside the peers that are installed, check every answer, and print Markdown
    #[command(after_help = bench::PEERS)]
    Bench(bench::Arguments),
    /// Rewrite the pages of the manual that follow from tables in the code
    Docs,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Docs => docs::run(),
    }
}

/// The top of the checkout.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate is in crates/")
}
