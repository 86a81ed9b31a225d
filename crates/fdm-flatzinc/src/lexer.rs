//! The tokens of FlatZinc, one at a time, so that a large file needs no list of them.

use fdm_solver::Int;
use fdm_syntax::{Diagnostic, FileId, Span};

use crate::codes;
use crate::problem::Unread;

/// Reading an integer takes quadratic time. MiniZinc's own have 19 digits.
const MOST_DIGITS: usize = 10_000;

#[derive(Clone, PartialEq)]
pub(crate) enum Token<'t> {
    /// A name, a keyword or a punctuation mark.
    Word(&'t str),
    Int(Int),
    Float,
    Text,
    End,
}

pub(crate) fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
}

/// A piece of the file as a message shows it: short, and safe for a terminal.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown: String = text.chars().take(LONGEST).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "..." } else { "" })
}

pub(crate) struct Lexer<'t> {
    pub(crate) text: &'t str,
    pub(crate) at: usize,
}

impl<'t> Lexer<'t> {
    pub(crate) fn new(text: &'t str) -> Self {
        Lexer { text, at: 0 }
    }

    pub(crate) fn next(&mut self) -> Result<(Token<'t>, Span), Unread> {
        self.skip_blanks();
        let start = self.at;
        let token = match &self.text.as_bytes()[start..] {
            [] => Token::End,
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => Token::Word(self.take_while(is_in_word)),
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => self.number()?,
            [b'"', ..] => self.string()?,
            [b':', b':', ..] | [b'.', b'.', ..] => Token::Word(self.take(2)),
            [b':' | b';' | b',' | b'=' | b'(' | b')' | b'[' | b']' | b'{' | b'}', ..] => Token::Word(self.take(1)),
            _ => {
                let character = self.text[start..].chars().next().unwrap_or_default();
                self.at += character.len_utf8();
                return Err(self.fault(start, format!("FlatZinc has no use for `{}`", character.escape_debug())));
            }
        };
        Ok((token, self.span_from(start)))
    }

    fn span_from(&self, start: usize) -> Span {
        Span::new(FileId::default(), start..self.at)
    }

    fn fault(&self, start: usize, message: String) -> Unread {
        Diagnostic::new(codes::NOT_FLATZINC, self.span_from(start), message).into()
    }

    fn take(&mut self, bytes: usize) -> &'t str {
        self.at += bytes;
        &self.text[self.at - bytes..self.at]
    }

    /// `is_wanted` must treat all bytes outside ASCII alike.
    fn take_while(&mut self, is_wanted: impl Fn(u8) -> bool) -> &'t str {
        let rest = &self.text.as_bytes()[self.at..];
        self.take(rest.iter().position(|&byte| !is_wanted(byte)).unwrap_or(rest.len()))
    }

    fn skip_blanks(&mut self) {
        loop {
            self.take_while(|byte| byte.is_ascii_whitespace());
            match self.text[self.at..].chars().next() {
                Some('%') => self.take_while(|byte| byte != b'\n' && byte != b'\r'),
                Some(blank) if blank.is_whitespace() || blank == '\u{feff}' => self.take(blank.len_utf8()),
                _ => return,
            };
        }
    }

    fn number(&mut self) -> Result<Token<'t>, Unread> {
        let start = self.at;
        let is_negative = self.text.as_bytes()[start] == b'-';
        self.at += usize::from(is_negative);
        let word = self.take_while(is_in_word);
        let (digits, radix) = match word.split_at_checked(2) {
            Some(("0x", digits)) => (digits, 16),
            Some(("0o", digits)) => (digits, 8),
            _ => (word, 10),
        };
        if radix == 10 && self.finish_float(start) {
            return Ok(Token::Float);
        }
        if digits.len() > MOST_DIGITS {
            let message = format!("this integer is past the limit of {MOST_DIGITS} digits");
            return Err(Diagnostic::new(codes::FLATZINC_LIMIT, self.span_from(start), message).into());
        }
        let append = |value: Int, digit: char| Some(value * radix + digit.to_digit(radix)?);
        let small = i64::from_str_radix(digits, radix).ok().map(Int::from);
        match small.or_else(|| digits.chars().try_fold(Int::ZERO, append)).filter(|_| !digits.is_empty()) {
            Some(value) => Ok(Token::Int(if is_negative { -value } else { value })),
            None => Err(self.fault(start, format!("{} is not a number", quoted(&self.text[start..self.at])))),
        }
    }

    /// Takes any fraction and signed exponent after a number's first word, and says whether the whole is a float.
    fn finish_float(&mut self, start: usize) -> bool {
        if let [b'.', b'0'..=b'9', ..] = self.text.as_bytes()[self.at..] {
            self.at += 1;
            self.take_while(is_in_word);
        }
        if let [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = self.text.as_bytes()[self.at - 1..] {
            self.at += 1;
            self.take_while(is_in_word);
        }
        let number = &self.text[start..self.at];
        number.bytes().any(|byte| matches!(byte, b'.' | b'e' | b'E')) && number.parse::<f64>().is_ok()
    }

    fn string(&mut self) -> Result<Token<'t>, Unread> {
        let start = self.at;
        let mut is_escaped = false;
        for (offset, byte) in self.text.bytes().enumerate().skip(start + 1) {
            match byte {
                b'\n' | b'\r' => break,
                b'"' if !is_escaped => {
                    self.at = offset + 1;
                    return Ok(Token::Text);
                }
                _ => is_escaped = byte == b'\\' && !is_escaped,
            }
        }
        self.at += 1;
        Err(self.fault(start, "this string does not end on its line".to_owned()))
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
