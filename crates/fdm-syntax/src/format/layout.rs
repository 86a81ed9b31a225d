//! Decides, for each piece, whether it starts a line, how far that is indented, and whether a space comes before it.

use super::lines::Line;
use super::pieces::{Piece, Role};
use crate::TokenKind::*;

pub(super) fn lay_out<'t>(pieces: &[Piece<'t>]) -> Vec<Line<'t>> {
    let mut layout = Layout::default();
    for (at, piece) in pieces.iter().enumerate() {
        layout.place(piece, at.checked_sub(1).map(|before| &pieces[before]));
    }
    layout.lines
}

#[derive(Default)]
struct Layout<'t> {
    lines: Vec<Line<'t>>,
    /// Whether each open block is on one line.
    blocks: Vec<bool>,
    /// For each open bracket, the indentation of its line.
    brackets: Vec<usize>,
    /// Whether a statement has started and has not reached its end or its block.
    in_statement: bool,
    /// Whether the last token ends an operand, so that a `-` subtracts and a `[` indexes.
    after_operand: bool,
    /// Whether the last piece takes no space after it.
    after_prefix: bool,
    after_one_line_block: bool,
    /// Whether the line holds more than comments.
    has_code: bool,
    /// A line break that stood before a comma and now goes after it.
    owes_break: bool,
}

impl<'t> Layout<'t> {
    fn place(&mut self, piece: &Piece<'t>, before: Option<&Piece>) {
        let breaks = before.map_or(1, |before| self.breaks(piece, before));
        self.owes_break = piece.kind == Some(Comma) && breaks == 0 && piece.breaks > 0;
        let is_spaced = breaks == 0 && before.is_some_and(|before| self.is_spaced(piece, before));
        if breaks > 0 {
            self.lines.extend((1..breaks).map(|_| Line::default()));
            self.lines.push(Line { indent: self.indent(piece), ..Line::default() });
            self.has_code = false;
        }
        if let Some(line) = self.lines.last_mut() {
            if is_line_comment(piece) && breaks == 0 {
                line.trailing_comment = Some(piece.text.trim_end());
            } else {
                line.text.extend(std::iter::repeat_n(' ', usize::from(is_spaced) + piece.padding));
                line.text.push_str(if is_line_comment(piece) { piece.text.trim_end() } else { piece.text });
            }
        }
        self.advance(piece);
    }

    /// The line ends before a piece: none, one, or two for a blank line.
    fn breaks(&self, piece: &Piece, before: &Piece) -> usize {
        let after_opener = before.kind.is_some_and(|kind| kind.closer().is_some());
        let is_closer = piece.kind.is_some_and(|kind| kind.is_closer());
        let written = piece.breaks.min(if after_opener || is_closer { 1 } else { 2 });
        let least = usize::from(is_line_comment(before) || self.owes_break);
        let wanted = match (piece.role, piece.kind) {
            _ if self.blocks.last() == Some(&true) => 0,
            (Role::Statement, _) => written.max(usize::from(self.has_code)),
            (Role::BlockEnd, _) => usize::from(!after_opener),
            (Role::BlockStart { .. }, _) | (_, Some(Comma | Semicolon)) => 0,
            (_, Some(Else)) if before.role == Role::BlockEnd => written.min(usize::from(self.after_one_line_block)),
            _ => written,
        };
        wanted.max(least)
    }

    fn indent(&self, piece: &Piece) -> usize {
        let is_closer = piece.kind.is_some_and(|kind| kind.is_closer());
        match (piece.role, self.brackets.last()) {
            (Role::BlockEnd, _) => self.blocks.len() - 1,
            (Role::BlockStart { .. }, _) => self.blocks.len(),
            (_, Some(outer)) => outer + usize::from(!is_closer),
            (_, None) => self.blocks.len() + usize::from(self.in_statement),
        }
    }

    fn is_spaced(&self, piece: &Piece, before: &Piece) -> bool {
        let is_roomy = |piece: &Piece| !matches!(piece.role, Role::Plain | Role::Statement);
        match (before.kind, piece.kind) {
            (_, Some(Comma | Semicolon | Colon)) | (Some(OpenBrace), Some(CloseBrace)) => false,
            (_, Some(CloseParen | CloseBracket | CloseBrace)) => is_roomy(piece),
            (Some(OpenParen | OpenBracket | OpenBrace), _) => is_roomy(before),
            (None, _) | (_, None) | (Some(Comma), _) => true,
            (_, Some(DotDot)) | (Some(Name), Some(OpenParen)) => false,
            (_, Some(OpenBracket)) if self.after_operand => false,
            _ => !self.after_prefix,
        }
    }

    /// Takes note of a piece that has been placed.
    fn advance(&mut self, piece: &Piece) {
        let Some(kind) = piece.kind else { return };
        match piece.role {
            Role::BlockStart { one_line } => self.blocks.push(one_line),
            Role::BlockEnd => self.after_one_line_block = self.blocks.pop() == Some(true),
            _ if kind.is_closer() => drop(self.brackets.pop()),
            _ if kind.closer().is_some() => self.brackets.extend(self.lines.last().map(|line| line.indent)),
            _ => {}
        }
        let ends_set = kind == CloseBrace && piece.role == Role::Plain;
        let ends_statement = kind == Semicolon || (kind == CloseBrace && !ends_set);
        self.in_statement = !ends_statement && !matches!(piece.role, Role::BlockStart { .. });
        self.after_prefix = kind == DotDot || (kind == Minus && !self.after_operand);
        self.after_operand = kind.ends_operand() || ends_set;
        self.has_code = true;
    }
}

fn is_line_comment(piece: &Piece) -> bool {
    piece.kind.is_none() && piece.text.starts_with('%')
}
