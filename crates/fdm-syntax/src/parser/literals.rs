//! The values of integer and string tokens.

use num_bigint::BigInt;

use super::builder::Builder;
use crate::Span;
use crate::lexer::unescape;
use crate::tree::{ExprKind, StringLiteral, StringPart};

pub(crate) fn integer(written: &str) -> ExprKind {
    let digits = || written.bytes().filter(u8::is_ascii_digit);
    let small = digits().try_fold(0i64, |value, digit| value.checked_mul(10)?.checked_add(i64::from(digit - b'0')));
    small.map_or_else(|| ExprKind::BigInt(Box::new(big_integer(&digits().collect::<Vec<_>>()))), ExprKind::Int)
}

/// Converts by halves, since going digit by digit takes quadratic time.
fn big_integer(digits: &[u8]) -> BigInt {
    if digits.len() <= 1000 {
        return BigInt::parse_bytes(digits, 10).expect("a run of decimal digits is an integer");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    big_integer(high) * BigInt::from(10).pow(low.len() as u32) + big_integer(low)
}

pub(crate) fn string_text(builder: &Builder, token: usize) -> StringPart {
    StringPart::Text(unescape(builder.spelling(token)).into(), builder.tokens[token].span)
}

pub(crate) fn raw_string(builder: &Builder, token: usize) -> StringLiteral {
    let written = builder.spelling(token);
    let mut inside = written.chars();
    let opening = inside.next().map_or(0, char::len_utf8);
    inside.next_back();
    let (inside, whole) = (inside.as_str(), builder.tokens[token].span);
    let start = whole.start as usize + opening;
    let part = StringPart::Text(inside.into(), Span::new(whole.file, start..start + inside.len()));
    StringLiteral { raw: true, parts: if inside.is_empty() { Box::new([]) } else { Box::new([part]) } }
}
