//! `fdmc lsp`.

use fdm_lsp::Ending;

use crate::console::tell_at_once;
use crate::exit::Exit;

pub(crate) const EXAMPLES: &str = "\
Examples:
  fdmc lsp    # as the server's command for *.fdm, in an editor's settings";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Accepted because editors pass it: standard input and output are the only transport
    #[arg(long)]
    stdio: bool,
}

pub(crate) fn run() -> Exit {
    match fdm_lsp::serve() {
        Ok(Ending::Orderly) => Exit::Done,
        Ok(Ending::Abrupt) => Exit::No,
        Err(error) => {
            tell_at_once(&format!("Error: the language server cannot go on: {error}\n"));
            Exit::Fault
        }
    }
}
