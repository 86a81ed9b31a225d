//! Tests of the parser and the formatter through the public API.

mod format;
mod grammar;
mod limits;
mod messages;
mod outline;
mod random_model;
mod recovery;

use fdm_syntax::{FileId, Limits, Parsed, parse_file};

fn parse(text: &str) -> Parsed<()> {
    parse_file(FileId(0), text, &Limits::default())
}
