//! Text to tokens.
//!
//! A sign from another language or a word processor is reported here and then read as the token that was meant, so
//! the grammar never sees it. Strings nest on an explicit stack: the lexer does not recurse.

mod comments;
mod signs;
mod strings;

use unicode_ident::{is_xid_continue, is_xid_start};

pub(crate) use self::strings::unescape;
use crate::report::{Report, quote};
use crate::tree::Comment;
use crate::{Diagnostic, FileId, Span, Token, TokenKind, Watch, codes};

/// The tokens of a text, ending with [`TokenKind::End`]. [`Parsed`](crate::Parsed) holds them too.
pub fn tokenize(file: FileId, text: &str) -> Vec<Token> {
    lex(file, text, &[], &mut Watch::default()).tokens
}

/// What the lexer finds in a text.
#[derive(Default)]
pub(crate) struct Lexed {
    pub(crate) tokens: Vec<Token>,
    pub(crate) comments: Vec<Comment>,
    pub(crate) report: Report,
    /// The offset of each `%` that may be meant as `mod`, and of each `//` that may be meant as a comment.
    pub(crate) doubtful: Vec<u32>,
}

/// Splits a text. The doubtful signs at the sorted offsets `mistaken` are reported, and read as they were meant.
pub(crate) fn lex(file: FileId, text: &str, mistaken: &[u32], watch: &mut Watch) -> Lexed {
    let mut lexer =
        Lexer { file, text, mistaken, at: 0, starts_line: true, indent: 0, strings: Vec::new(), out: Lexed::default() };
    lexer.start_line();
    while let Some(c) = lexer.peek().filter(|_| !watch.tick()) {
        lexer.step(c);
    }
    lexer.at = text.len();
    lexer.abandon_strings();
    lexer.push(TokenKind::End, text.len());
    lexer.out
}

struct Lexer<'t> {
    file: FileId,
    text: &'t str,
    mistaken: &'t [u32],
    at: usize,
    starts_line: bool,
    indent: u16,
    /// The strings whose `{expr}` the lexer is in, outermost first.
    strings: Vec<strings::OpenString>,
    out: Lexed,
}

impl<'t> Lexer<'t> {
    /// Reads whatever starts with `c`.
    fn step(&mut self, c: char) {
        let start = self.at;
        match c {
            '\n' | '\r' => {
                self.abandon_strings();
                self.at += 1;
                self.start_line();
            }
            '0'..='9' => self.number(),
            '"' | '“' | '”' | '„' => self.open_string(c),
            '\'' | '‘' | '’' => self.raw_string(c),
            '{' | '}' if !self.strings.is_empty() => self.brace_in_string(c),
            _ if is_blank(c) => self.at += c.len_utf8(),
            _ if c == '_' || is_xid_start(c) => {
                let word = self.take_while(is_xid_continue);
                self.push(TokenKind::of_word(word), start);
            }
            _ if self.comment(c) || self.sign() => {}
            _ => self.invalid_character(c),
        }
    }

    fn start_line(&mut self) {
        let blanks = self.take_while(is_blank);
        let width: usize = blanks.chars().map(|c| if c == '\t' { 4 } else { usize::from(c.is_whitespace()) }).sum();
        self.indent = width.try_into().unwrap_or(u16::MAX);
        self.starts_line = true;
    }

    fn number(&mut self) {
        let start = self.at;
        self.take_while(|c| c.is_ascii_digit() || c == '_');
        let digits = self.at;
        let fraction = matches!(self.rest().as_bytes(), [b'.', b'0'..=b'9', ..]);
        self.at += usize::from(fraction);
        let suffix = self.take_while(is_xid_continue);
        // A keyword may touch a number, as in `1..3if`.
        if !fraction && TokenKind::of_word(suffix).is_keyword() {
            self.at = digits;
        }
        let (digits, whole) = (&self.text[start..digits], &self.text[start..self.at]);
        if digits.len() == whole.len() && !digits.ends_with('_') && !digits.contains("__") {
            return self.push(TokenKind::Int, start);
        }
        let span = self.span(start);
        let error = Diagnostic::new(codes::BAD_NUMBER, span, format!("{} is not an integer", quote(whole)));
        self.out.report.add(if fraction {
            error.with_help("FDM has integers only: scale the quantity, as in cents for euros. A range is `1..5`")
        } else if suffix.is_empty() {
            error.with_help("a `_` stands alone between two digits, as in `1_000`")
        } else if suffix.contains(|c: char| c.is_ascii_digit()) || digits == "0" {
            error.with_help("integers are decimal, as in `1_000_000` or `10 ^ 6`, and a name starts with a letter")
        } else {
            let product = format!("{digits} * {suffix}");
            error
                .with_help(format!("a product is written {}, and a name starts with a letter", quote(&product)))
                .with_fix("Insert `*`", span, product)
        });
        self.push(TokenKind::Invalid, start);
    }

    fn invalid_character(&mut self, c: char) {
        let start = self.at;
        self.at += c.len_utf8();
        if let Some(last) = self.out.tokens.last_mut()
            && last.kind == TokenKind::Invalid
            && last.span.end as usize == start
        {
            last.span.end = self.at as u32;
            return;
        }
        if !self.out.report.is_full() {
            let shown = quote(&self.text[start..self.at]);
            let code_point = if c.is_ascii_graphic() { String::new() } else { format!(" (U+{:04X})", u32::from(c)) };
            let message = format!("unexpected character {shown}{code_point}");
            let mut error = Diagnostic::new(codes::BAD_CHARACTER, self.span(start), message);
            error.help = match c {
                '?' => Some("a choice is written `if c then a else b`".to_owned()),
                '²' | '³' => Some("a power is written `x ^ 2`".to_owned()),
                '`' => Some("a string is written `\"text\"` or `'text'`".to_owned()),
                '\0' => Some("is this a text file?".to_owned()),
                _ => None,
            };
            self.out.report.add(error);
        }
        self.push(TokenKind::Invalid, start);
    }

    /// Adds the token that runs from `start` to here.
    fn push(&mut self, kind: TokenKind, start: usize) {
        let starts_line = std::mem::take(&mut self.starts_line);
        self.out.tokens.push(Token { kind, span: self.span(start), starts_line, indent: self.indent });
    }

    fn follows_operand(&self) -> bool {
        self.out.tokens.last().is_some_and(|token| token.kind.ends_operand() || token.kind == TokenKind::Invalid)
    }

    fn span(&self, start: usize) -> Span {
        Span::new(self.file, start..self.at)
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.find(|c| !accept(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }
}

pub(crate) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// The text before, between and after the line ends, of whichever kind.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(is_line_end))
}

/// Any space within a line, and the invisible marks that editors and web pages leave: a byte-order mark, a zero-width
/// space, a word joiner, direction marks and the end-of-file mark of DOS.
pub fn is_blank(c: char) -> bool {
    (c.is_whitespace() && !is_line_end(c))
        || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{200e}' | '\u{200f}' | '\u{1a}')
}
