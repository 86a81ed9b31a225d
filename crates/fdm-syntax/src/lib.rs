//! From FDM source text to a syntax tree and back, and the plain data that every later stage shares: spans, sources,
//! diagnostics and file access.
//!
//! This crate is internal to `fdmc` and promises no stability.

pub mod codes;
mod diagnostic;
mod encoding;
mod files;
mod format;
mod grammar;
mod lexer;
mod parser;
mod report;
mod source;
mod span;
mod suggest;
mod token;
pub mod tree;
mod watch;

pub use diagnostic::{Code, Diagnostic, Edit, Fix, Label, Severity};
pub use encoding::{decode, encode_like};
pub use files::{DiskFiles, FileError, Files, MemoryFiles, normalize};
pub use format::format;
pub use lexer::{is_blank, tokenize};
pub use parser::{Limits, Parsed, parse_expression, parse_file, parse_file_watched, parse_solve};
pub use source::{Position, Source, Sources};
pub use span::{FileId, Span};
pub use suggest::did_you_mean;
pub use token::{KEYWORDS, Token, TokenKind};
pub use tree::Tree;
pub use watch::Watch;
