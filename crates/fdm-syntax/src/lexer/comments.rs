//! Comments, and the two signs that other languages use the other way round: `%` and `//`.

use unicode_ident::is_xid_continue;

use super::{Lexer, is_line_end, signs};
use crate::tree::Comment;
use crate::{Diagnostic, Span, TokenKind, codes};

/// How far along a line the guesses below look, so that a very long line costs no more than a short one.
const LOOKAHEAD: usize = 200;

impl<'t> Lexer<'t> {
    /// Reads a comment, if one starts with `c` here.
    pub(super) fn comment(&mut self, c: char) -> bool {
        let start = self.at;
        let in_code = self.strings.is_empty();
        match c {
            '%' if !in_code || self.is_mistaken() => {
                self.at += 1;
                self.foreign_sign(start, TokenKind::Mod);
            }
            '%' => {
                self.doubt_percent();
                self.line_comment();
            }
            '/' if self.rest().starts_with("/*") => self.block_comment(),
            '/' if in_code && self.rest().starts_with("//") => {
                if self.is_mistaken() || !self.follows_operand() {
                    self.foreign_comment("//", "`//` divides; a comment starts with `%`");
                } else {
                    self.doubt_slashes();
                }
            }
            '#' if in_code && signs::foreign(self.rest(), 0).is_none() => {
                self.foreign_comment("#", "a comment starts with `%`, not `#`");
            }
            _ => {}
        }
        self.at > start
    }

    fn is_mistaken(&self) -> bool {
        self.mistaken.binary_search(&(self.at as u32)).is_ok()
    }

    fn line_comment(&mut self) {
        let start = self.at;
        self.take_while(|c| !is_line_end(c));
        self.out.comments.push(Comment { span: self.span(start) });
    }

    fn foreign_comment(&mut self, mark: &str, message: &str) {
        let span = self.span_ahead(mark.len());
        let error = Diagnostic::new(codes::FOREIGN_SYNTAX, span, message);
        self.out.report.add(error.with_help("write `% text` or `/* text */`").with_fix("Change to `%`", span, "%"));
        self.line_comment();
    }

    fn block_comment(&mut self) {
        let (start, opening) = (self.at, self.span_ahead(2));
        let mut depth = 0;
        loop {
            let (change, length) = match self.rest().as_bytes() {
                [b'/', b'*', ..] => (1, 2),
                [b'*', b'/', ..] => (-1, 2),
                // A string ends with its line, and so does a comment inside it.
                [b'\n' | b'\r', ..] if !self.strings.is_empty() => return,
                [] => {
                    let error = Diagnostic::new(codes::UNCLOSED_TEXT, opening, "this comment is never closed");
                    self.out.report.add(error.with_help("end it with `*/`; each `/*` inside it needs its own"));
                    break;
                }
                _ => (0, self.peek().map_or(1, char::len_utf8)),
            };
            self.at += length;
            depth += change;
            if depth == 0 {
                break;
            }
        }
        self.starts_line |= self.text[start..self.at].contains(is_line_end);
        self.out.comments.push(Comment { span: self.span(start) });
    }

    /// Warns of a `%` that follows an operand and is followed by code, as in `x % 2`.
    fn doubt_percent(&mut self) {
        if self.starts_line || !self.follows_operand() {
            return;
        }
        let after = self.line_ahead(1);
        let next_line = self.rest()[1 + after.len()..].trim_start();
        // The last item of a list has no comma after it, and often a label of one word.
        let is_label = next_line.starts_with([']', '}']) && after.trim().chars().all(is_xid_continue);
        if is_label || !reads_as_operand(after) {
            return;
        }
        self.out.doubtful.push(self.at as u32);
        let (start, span) = (self.at, self.span_ahead(1));
        self.at += 1;
        let warning = Diagnostic::new(codes::PERCENT_IS_COMMENT, span, "this `%` starts a comment")
            .with_label("the rest of the line is ignored")
            .with_help("the remainder is `mod`; if this is a comment, `/* text */` leaves no doubt")
            .with_fix("Change to `mod`", span, self.set_apart(start, "mod"));
        self.at = start;
        self.out.report.add(warning);
    }

    /// Notes a `//` that is followed by words, and warns if it is also set off from its operand as a comment is.
    fn doubt_slashes(&mut self) {
        let after = self.line_ahead(2).trim();
        if !after.starts_with(char::is_alphabetic) || after.contains(';') {
            return;
        }
        self.out.doubtful.push(self.at as u32);
        let set_off =
            !self.starts_line && (self.text[..self.at].ends_with("  ") || self.text[..self.at].ends_with('\t'));
        if set_off && after.chars().all(|c| is_xid_continue(c) || c == ' ') {
            let span = self.span_ahead(2);
            let warning = Diagnostic::new(codes::SLASHES_DIVIDE, span, "this `//` divides")
                .with_help("a comment starts with `%`; if this is a division, put one space before it")
                .with_fix("Change to `%`", span, "%");
            self.out.report.add(warning);
        }
    }

    fn span_ahead(&self, length: usize) -> Span {
        Span::new(self.file, self.at..self.at + length)
    }

    /// The start of what is left of the line after `skip` bytes.
    fn line_ahead(&self, skip: usize) -> &'t str {
        let rest = &self.rest()[skip..];
        let near = &rest[..rest.floor_char_boundary(LOOKAHEAD)];
        near.split(is_line_end).next().unwrap_or(near)
    }
}

/// Whether the text after a `%` reads as code and not as prose: it starts with an operand, and no two words touch.
fn reads_as_operand(text: &str) -> bool {
    let code = text.split([';', '%', '{', '"']).next().unwrap_or(text).trim();
    let is_plain_word = |c: char, word: &str| is_xid_continue(c) && !TokenKind::of_word(word).is_keyword();
    let words: Vec<&str> = code.split_whitespace().collect();
    let touch = |pair: &[&str]| {
        pair[0].ends_with(|c| is_plain_word(c, pair[0])) && pair[1].starts_with(|c| is_plain_word(c, pair[1]))
    };
    code.starts_with(|c| c == '(' || is_xid_continue(c)) && !code.ends_with(['.', ':']) && !words.windows(2).any(touch)
}
