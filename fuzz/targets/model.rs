//! The bytes of a model: decoded, parsed, checked, flattened and formatted.
#![no_main]

use fdm_fuzz::Model;
use fdm_lower::Options;
use fdm_syntax::{FileId, Limits, TokenKind, decode, format, tokenize};

/// The formatter may drop the `;` of an empty statement.
fn words(text: &str) -> Vec<&str> {
    let tokens = tokenize(FileId(0), text).into_iter().filter(|token| token.kind != TokenKind::Semicolon);
    tokens.map(|token| &text[token.span.range()]).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = decode(bytes.to_vec());
    Model::new(&text).flatten(Options::default(), "");
    let formatted = |text: &str| format(FileId(0), text, &Limits::default());
    if let Ok(once) = formatted(&text) {
        assert_eq!(words(&once), words(&text), "formatting changed the model");
        assert_eq!(formatted(&once).as_ref(), Ok(&once), "formatting again changed the text");
    }
});
