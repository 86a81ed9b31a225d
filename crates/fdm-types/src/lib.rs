//! Names and types: from syntax trees to a typed [`Program`], without data and without solving.
//!
//! This crate is internal to `fdmc` and promises no stability.

pub mod builtins;
mod ir;
mod symbols;
mod types;

pub use builtins::Builtin;
pub use ir::*;
pub use symbols::{Definition, DefinitionKind, Reference, Symbols, Target};
pub use types::{Base, Kind, Type};
