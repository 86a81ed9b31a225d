//! Strings, their escapes and the expressions inside them.

use super::{Lexer, is_line_end};
use crate::report::quote;
use crate::{Diagnostic, Edit, Fix, Span, TokenKind, codes};

/// A double-quoted string whose end has not been reached.
pub(super) struct OpenString {
    /// The index of its first token.
    first_token: usize,
    /// What had been reported before it.
    mark: usize,
    /// Whether it opens with a curly quote.
    curly: bool,
    /// The `{` of the expression being read, if any.
    interpolation: Option<Span>,
    /// The braces of sets that are open in that expression.
    braces: usize,
}

fn escaped(c: char) -> Option<char> {
    match c {
        'n' => Some('\n'),
        't' => Some('\t'),
        '"' | '\\' | '{' | '}' => Some(c),
        _ => None,
    }
}

/// The text that a [`TokenKind::StringText`] stands for. An unknown escape, already reported, stays as written.
pub(crate) fn unescape(written: &str) -> String {
    let mut text = String::with_capacity(written.len());
    let mut chars = written.chars().peekable();
    while let Some(c) = chars.next() {
        match chars.peek().copied().filter(|_| c == '\\').and_then(escaped) {
            Some(meant) => {
                text.push(meant);
                chars.next();
            }
            None => text.push(c),
        }
    }
    text
}

impl Lexer<'_> {
    pub(super) fn open_string(&mut self, opening: char) {
        let start = self.at;
        self.strings.push(OpenString {
            first_token: self.out.tokens.len(),
            mark: self.out.report.mark(),
            curly: opening != '"',
            interpolation: None,
            braces: 0,
        });
        self.at += opening.len_utf8();
        self.push(TokenKind::StringStart, start);
        self.string_text();
    }

    /// Reads a brace in the expression of a string.
    pub(super) fn brace_in_string(&mut self, brace: char) {
        let start = self.at;
        self.at += 1;
        let Some(string) = self.strings.last_mut() else { return };
        if brace == '{' {
            string.braces += 1;
            self.push(TokenKind::OpenBrace, start);
        } else if string.braces > 0 {
            string.braces -= 1;
            self.push(TokenKind::CloseBrace, start);
        } else {
            string.interpolation = None;
            self.push(TokenKind::InterpolationEnd, start);
            self.string_text();
        }
    }

    /// Reads on in the innermost string, up to its end, an expression or the end of the line.
    fn string_text(&mut self) {
        let curly = self.strings.last().is_some_and(|string| string.curly);
        let stops = |c| matches!(c, '"' | '{' | '\\') || is_line_end(c) || (curly && matches!(c, '“' | '”'));
        let start = self.at;
        self.take_while(|c| !stops(c));
        while self.peek() == Some('\\') {
            self.escape();
            self.take_while(|c| !stops(c));
        }
        if self.at > start {
            self.push(TokenKind::StringText, start);
        }
        let start = self.at;
        let Some(stop) = self.peek().filter(|&c| !is_line_end(c)) else { return };
        self.at += stop.len_utf8();
        let span = self.span(start);
        if stop == '{' {
            self.push(TokenKind::InterpolationStart, start);
            if let Some(string) = self.strings.last_mut() {
                string.interpolation = Some(span);
            }
        } else if let Some(string) = self.strings.pop() {
            self.push(TokenKind::StringEnd, start);
            if curly {
                self.curly_quotes(self.out.tokens[string.first_token].span, span, "\"");
            }
        }
    }

    fn escape(&mut self) {
        let start = self.at;
        self.at += 1;
        let Some(c) = self.peek().filter(|&c| !is_line_end(c)) else { return };
        self.at += c.len_utf8();
        if escaped(c).is_none() && !self.out.report.is_full() {
            let (span, written) = (self.span(start), &self.text[start..self.at]);
            let error = Diagnostic::new(codes::BAD_STRING, span, format!("unknown escape {}", quote(written)))
                .with_help(r"a backslash is written `\\`; in single quotes, as in 'C:\data', it needs no escape")
                .with_fix("Escape the backslash", span.at_start(), "\\");
            self.out.report.add(error);
        }
    }

    pub(super) fn raw_string(&mut self, opening: char) {
        let start = self.at;
        self.at += opening.len_utf8();
        let (opening_span, curly) = (self.span(start), opening != '\'');
        self.take_while(|c| !(c == '\'' || is_line_end(c) || (curly && matches!(c, '‘' | '’'))));
        let end = self.at;
        match self.peek().filter(|&c| !is_line_end(c)) {
            Some(closing) => {
                self.at += closing.len_utf8();
                self.push(TokenKind::RawString, start);
                if curly {
                    self.curly_quotes(opening_span, self.span(end), "'");
                }
            }
            None => {
                self.out.report.add(unclosed_string(opening_span, '\''));
                self.push(TokenKind::Invalid, start);
            }
        }
    }

    /// At the end of a line, turns a string that is still open into one invalid token.
    pub(super) fn abandon_strings(&mut self) {
        let Some(string) = self.strings.drain(..).next() else { return };
        let first = self.out.tokens[string.first_token];
        let (start, end) = (first.span.start, self.at as u32);
        self.out.tokens.truncate(string.first_token);
        self.out.comments.truncate(self.out.comments.partition_point(|comment| comment.span.start < start));
        self.out.report.retract(string.mark);
        let written = &self.text[start as usize..self.at];
        self.out.report.add(match string.interpolation.filter(|_| written.matches('"').count() > 1) {
            Some(brace) => Diagnostic::new(codes::BAD_STRING, brace, "this `{` in a string is never closed")
                .with_help(r"end the expression with `}`, or write `\{` for the character itself"),
            None => unclosed_string(first.span, '"'),
        });
        self.out.tokens.push(crate::Token { kind: TokenKind::Invalid, span: Span { end, ..first.span }, ..first });
    }

    fn curly_quotes(&mut self, opening: Span, closing: Span, straight: &str) {
        let message = format!("`{}` is a typographic quote: write `{straight}`", &self.text[opening.range()]);
        let mut error =
            Diagnostic::new(codes::TYPOGRAPHIC, opening, message).with_help("make both quotes of the string straight");
        let edits = [opening, closing].map(|span| Edit { span, text: straight.to_owned() }).into();
        error.fixes.push(Fix { title: "Straighten the quotes".to_owned(), edits });
        self.out.report.add(error);
    }
}

fn unclosed_string(opening: Span, mark: char) -> Diagnostic {
    Diagnostic::new(codes::UNCLOSED_TEXT, opening, "this string is never closed")
        .with_help(format!("end it with `{mark}` on the same line; `++` joins strings"))
}
