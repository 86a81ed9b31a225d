//! Operators and punctuation, ours and those that people bring from elsewhere.

use super::Lexer;
use crate::TokenKind::{self, *};
use crate::{Diagnostic, codes};

/// Signs that FDM lacks, with what they mean. Where one starts another, the longer comes first.
#[rustfmt::skip]
const FOREIGN: &[(&str, TokenKind)] = &[
    ("#<==>", Iff), ("#<=>", Iff), ("#==>", Implies), ("#<==", ImpliedBy), ("#=>", Implies), ("#=<", Le), ("#<=", Le),
    ("#>=", Ge), ("#==", Eq), ("#=", Eq), ("#\\=", Ne), ("#!=", Ne), ("#<", Lt), ("#>", Gt),
    ("#/\\", And), ("#\\/", Or), ("#\\", Not),
    ("=:=", Eq), ("=\\=", Ne), ("=<", Le), ("\\==", Ne), ("\\=", Ne), ("\\+", Not), ("/\\", And), ("\\/", Or),
    ("<->", Iff), ("<=>", Iff), ("<>", Ne), ("===", Eq), ("!==", Ne), ("~=", Ne), ("/=", Ne), (":=", Assign),
    ("&&", And), ("&", And), ("||", Or), ("!", Not), ("~", Not), ("**", Caret), ("...", DotDot), ("/", SlashSlash),
    ("−", Minus), ("–", Minus), ("—", Minus), ("‐", Minus), ("‑", Minus), ("‒", Minus), ("－", Minus),
    ("≤", Le), ("⩽", Le), ("≦", Le), ("≥", Ge), ("⩾", Ge), ("≧", Ge), ("≠", Ne),
    ("×", Star), ("·", Star), ("⋅", Star), ("∗", Star), ("÷", SlashSlash), ("…", DotDot), ("‥", DotDot),
    ("∧", And), ("∨", Or), ("¬", Not), ("⊕", Xor), ("∈", In), ("∪", Bar), ("∞", Sup), ("→", Arrow),
    ("⇒", Implies), ("⟹", Implies), ("⇐", ImpliedBy), ("←", ImpliedBy), ("⇔", Iff), ("⟺", Iff), ("↔", Iff),
    ("，", Comma), ("；", Semicolon), ("\u{37e}", Semicolon), ("：", Colon), ("（", OpenParen), ("）", CloseParen),
];

/// The longest sign of FDM that `text` starts with, and its length.
fn native(text: &str) -> Option<(TokenKind, usize)> {
    let kind = match text.as_bytes() {
        [b'(', ..] => OpenParen,
        [b')', ..] => CloseParen,
        [b'[', ..] => OpenBracket,
        [b']', ..] => CloseBracket,
        [b'{', ..] => OpenBrace,
        [b'}', ..] => CloseBrace,
        [b',', ..] => Comma,
        [b';', ..] => Semicolon,
        [b':', ..] => Colon,
        [b'.', b'.', ..] => DotDot,
        [b'.', ..] => Dot,
        [b'=', b'=', b'>', ..] => Implies,
        [b'=', b'=', ..] => Eq,
        [b'=', b'>', ..] => FatArrow,
        [b'=', ..] => Assign,
        [b'<', b'=', b'=', b'>', ..] => Iff,
        [b'<', b'=', b'=', ..] => ImpliedBy,
        [b'<', b'=', ..] => Le,
        [b'<', ..] => Lt,
        [b'>', b'=', ..] => Ge,
        [b'>', ..] => Gt,
        [b'!', b'=', ..] => Ne,
        [b'-', b'>', ..] => Arrow,
        [b'-', ..] => Minus,
        [b'+', b'+', ..] => PlusPlus,
        [b'+', ..] => Plus,
        [b'/', b'/', ..] => SlashSlash,
        [b'*', ..] => Star,
        [b'|', ..] => Bar,
        [b'^', ..] => Caret,
        _ => return None,
    };
    Some((kind, kind.text()?.len()))
}

/// The foreign sign that `text` starts with, if it is longer than the `native` bytes that FDM reads there.
pub(super) fn foreign(text: &str, native: usize) -> Option<(&'static str, TokenKind)> {
    // Most signs are followed by a space, a name or a digit, which spares the search.
    if native > 0 && !text.as_bytes().get(native).is_some_and(|next| b"=<>:\\|*.-".contains(next)) {
        return None;
    }
    FOREIGN.iter().copied().find(|(sign, _)| sign.len() > native && text.starts_with(sign))
}

impl Lexer<'_> {
    /// Reads a sign, if one stands here.
    pub(super) fn sign(&mut self) -> bool {
        let start = self.at;
        let native = native(self.rest());
        if let Some((sign, kind)) = foreign(self.rest(), native.map_or(0, |(_, length)| length)) {
            self.at += sign.len();
            self.foreign_sign(start, kind);
        } else if let Some((kind, length)) = native {
            self.at += length;
            self.push(kind, start);
        }
        self.at > start
    }

    /// Reports the sign from `start` to here, and reads it as `kind`.
    pub(super) fn foreign_sign(&mut self, start: usize, kind: TokenKind) {
        let written = &self.text[start..self.at];
        let kind = match written {
            "#\\" if self.follows_operand() => Xor,
            "\\/" if self.continues_domain() => Bar,
            _ => kind,
        };
        if !self.out.report.is_full() {
            self.out.report.add(self.correction(start, kind));
        }
        self.push(kind, start);
    }

    fn correction(&self, start: usize, kind: TokenKind) -> Diagnostic {
        let span = self.span(start);
        let written = &self.text[start..self.at];
        let meant = kind.text().unwrap_or_default();
        let (code, message) = match written {
            "%" => (codes::FOREIGN_SYNTAX, "`%` starts a comment; the remainder is `mod`".to_owned()),
            _ if written.is_ascii() => (codes::FOREIGN_SYNTAX, format!("FDM has no `{written}`: write `{meant}`")),
            _ => (codes::TYPOGRAPHIC, format!("`{written}` is a typographic character: write `{meant}`")),
        };
        let (help, other) = match kind {
            SlashSlash => ("integer division is `//`, which rounds towards zero, or `div`, which rounds down", "div"),
            Mod => ("`mod` goes with `div`, which rounds down, and `rem` with `//`, which rounds towards zero", "rem"),
            Or if written == "\\/" => ("write `or` between conditions, and `|` between sets", "|"),
            Bar if written == "\\/" => ("write `|` between sets, and `or` between conditions", "or"),
            Sup => ("the open ends of a range are `inf` and `sup`", "inf"),
            _ => ("", ""),
        };
        let help = if help.is_empty() { format!("change it to `{meant}`") } else { help.to_owned() };
        let mut error = Diagnostic::new(code, span, message).with_help(help);
        for sign in [meant, other].into_iter().filter(|sign| !sign.is_empty()) {
            error = error.with_fix(format!("Change to `{sign}`"), span, self.set_apart(start, sign));
        }
        error
    }

    /// `sign` with the spaces that keep a word from running into the text around `start..self.at`.
    pub(super) fn set_apart(&self, start: usize, sign: &str) -> String {
        let is_word = sign.starts_with(char::is_alphabetic);
        let before = is_word && self.text[..start].ends_with(|c: char| !c.is_whitespace() && !"([{".contains(c));
        let after = is_word && self.rest().starts_with(|c: char| !c.is_whitespace());
        format!("{}{sign}{}", if before { " " } else { "" }, if after { " " } else { "" })
    }

    /// Whether a number or a range follows, as in Prolog's `1..5 \/ 8`, and not a condition.
    fn continues_domain(&self) -> bool {
        let operand = self.rest().trim_start().trim_start_matches('-');
        let after = operand.trim_start_matches(|c: char| c.is_ascii_digit());
        after.len() < operand.len() && after.trim_start().starts_with(['.', ';', ',', ')', '\\'])
    }
}
