//! One module for each command: its arguments, and how it words its answer.

pub(crate) mod check;
pub(crate) mod compile;
pub(crate) mod completions;
pub(crate) mod domains;
pub(crate) mod explain;
pub(crate) mod flatzinc;
pub(crate) mod fmt;
pub(crate) mod lsp;
pub(crate) mod repl;
pub(crate) mod solve;
