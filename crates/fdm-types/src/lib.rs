//! Names and types: from source text to a typed [`Program`], without data and without solving.
//!
//! ```
//! use fdm_syntax::{MemoryFiles, Sources};
//! use fdm_types::{Request, check};
//!
//! let mut sources = Sources::new();
//! let model = sources.add_text("model", "var total in 1..9; totl > 3;");
//! let checked = check(&mut sources, &MemoryFiles::new(), &Request::new(model));
//! assert_eq!(checked.diagnostics[0].help.as_deref(), Some("did you mean `total`?"));
//!
//! // An error costs only its own statement.
//! let program = checked.program;
//! assert_eq!(program.statements.iter().map(|&id| program[id].broken).collect::<Vec<_>>(), [false, true]);
//! ```
//!
//! This crate is internal to `fdmc` and promises no stability.

pub mod builtins;
mod check;
pub mod codes;
mod ir;
mod load;
mod request;
mod symbols;
mod types;

pub use builtins::Builtin;
pub use ir::*;
pub use request::{Checked, Define, Request, check};
pub use symbols::{Definition, DefinitionKind, Reference, Symbols, Target};
pub use types::{Base, Kind, Type};
