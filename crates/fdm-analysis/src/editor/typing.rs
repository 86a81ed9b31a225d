//! What is being typed at a caret. Such a statement seldom parses, so this reads tokens and not the tree.

use fdm_syntax::{Span, Token, TokenKind, tokenize};

use super::CheckedModel;

/// The statement up to a caret.
pub(super) struct Typing<'a> {
    /// The word at the caret, or else the caret.
    pub(super) word: Span,
    /// Whether that word is the first of its line.
    pub(super) starts_line: bool,
    /// The statement's tokens before that word.
    pub(super) before: Vec<Token>,
    /// Its tokens from that word on.
    after: Vec<Token>,
    /// The place whose scope applies. A block that is not closed yet ends with its last token, before the caret.
    pub(super) scope: Span,
    /// Outermost first.
    pub(super) open: Vec<Bracket<'a>>,
    /// Whether the caret is in a comment, a string or a number, where no name can stand.
    pub(super) is_in_literal: bool,
}

/// A bracket that is not yet closed.
pub(super) struct Bracket<'a> {
    pub(super) kind: TokenKind,
    /// The name before a `(`.
    pub(super) callee: Option<&'a str>,
    /// For each argument so far, the one at the caret included, its name if it has one.
    pub(super) arguments: Vec<Option<&'a str>>,
    /// Whether a `for` has come, after which commas part loop variables.
    pub(super) is_comprehension: bool,
}

impl CheckedModel {
    pub(super) fn typing(&self, caret: Span) -> Typing<'_> {
        use TokenKind::*;
        let text = self.sources[caret.file].text();
        let mut tokens = tokenize(caret.file, text);
        let is_word = |token: &&Token| token.kind.is_keyword() || matches!(token.kind, Name | Underscore);
        let is_spelled =
            |token: &&Token| text[token.span.range()].starts_with(|c: char| c.is_alphanumeric() || c == '_');
        let word = tokens.iter().filter(|token| token.span.contains(caret)).filter(is_word).find(is_spelled);
        let word = word.map_or(caret, |token| token.span);
        let mut after = tokens.split_off(tokens.partition_point(|token| token.span.start < word.start));
        after.truncate(after.iter().take_while(|it| it.kind != Semicolon && !it.kind.starts_statement()).count());
        let scope =
            tokens.last().filter(|last| last.kind != CloseBrace).map_or(word.at_start(), |last| last.span.at_end());

        let is_in_token = tokens.last().is_some_and(|last| match last.kind {
            StringStart | StringText | InterpolationEnd => true,
            Int | Invalid => word.start <= last.span.end,
            _ => word.start < last.span.end,
        });
        let mut comments =
            self.tree(caret.file).into_iter().flat_map(|tree| &tree.comments).map(|comment| comment.span);
        let is_in_comment = comments.any(|comment| {
            let written = &text[comment.range()];
            let is_closed = written.starts_with("/*") && written.matches("/*").count() <= written.matches("*/").count();
            comment.start < caret.start && caret.start < comment.end + u32::from(!is_closed)
        });
        let gap = tokens.last().and_then(|last| text.get(last.span.end as usize..word.start as usize));
        let mut typing = Typing {
            word,
            starts_line: gap.is_none_or(|gap| gap.contains(['\n', '\r'])),
            before: Vec::new(),
            after,
            scope,
            open: Vec::new(),
            is_in_literal: is_in_token || is_in_comment,
        };
        let start = tokens.iter().rposition(|token| token.kind == Semicolon).map_or(0, |at| at + 1);
        tokens[start..].iter().for_each(|&token| typing.read(token, text));
        typing
    }
}

impl<'a> Typing<'a> {
    pub(super) fn first(&self) -> Option<TokenKind> {
        self.before.first().map(|token| token.kind)
    }

    pub(super) fn last(&self) -> Option<TokenKind> {
        self.before.last().map(|token| token.kind)
    }

    pub(super) fn has(&self, kind: TokenKind) -> bool {
        self.before.iter().any(|token| token.kind == kind)
    }

    /// Whether the caret is among the parameters of a `fn` or `rel` that is being declared.
    pub(super) fn is_in_header(&self) -> bool {
        matches!(self.first(), Some(TokenKind::Fn | TokenKind::Rel)) && !self.has(TokenKind::Assign)
    }

    /// The loop variables and parameters that the statement seems to declare, on either side of the caret.
    pub(super) fn locals(&self) -> Vec<Span> {
        use TokenKind::*;
        let mut locals = Vec::new();
        let mut has_loop = false;
        let mut is_in_header = self.first() == Some(Fn);
        for tokens in [&self.before[..], &self.after[..]].concat().windows(3) {
            has_loop |= tokens[0].kind == For;
            is_in_header &= tokens[0].kind != Assign;
            let is_declared = match [tokens[0].kind, tokens[1].kind, tokens[2].kind] {
                [For | Comma, Name, In] => has_loop,
                [_, Name, Colon] => is_in_header,
                [_, Name, FatArrow] => true,
                _ => false,
            };
            locals.extend(is_declared.then_some(tokens[1].span));
        }
        locals
    }

    fn read(&mut self, token: Token, text: &'a str) {
        use TokenKind::*;
        let last = self.before.last().copied();
        let name = last.filter(|last| last.kind == Name).map(|last| &text[last.span.range()]);
        let follows_head = last.is_some_and(|last| last.kind.ends_operand() || matches!(last.kind, Else | CloseBrace));
        let (is_enum, has_options) = (self.first() == Some(Enum), token.kind == Enum && self.has(With));
        match (token.kind, self.open.last_mut()) {
            (OpenBrace, _) if follows_head && !is_enum => return self.restart(),
            (CloseBrace, innermost) if innermost.as_ref().is_none_or(|it| it.kind != OpenBrace) => {
                return self.restart();
            }
            (CloseBrace, _) if is_enum => return self.restart(),
            // As a search option, `enum` starts nothing.
            (Enum, _) if has_options => {}
            (kind, _) if kind.starts_statement() => self.restart(),
            (kind, _) if kind.closer().is_some() => {
                let callee = name.filter(|_| kind == OpenParen);
                self.open.push(Bracket { kind, callee, arguments: vec![None], is_comprehension: false });
            }
            (kind, _) if kind.is_closer() => _ = self.open.pop(),
            (For, Some(bracket)) => bracket.is_comprehension = true,
            (Comma, Some(bracket)) if !bracket.is_comprehension => bracket.arguments.push(None),
            (Colon, Some(bracket)) => bracket.arguments.last_mut().into_iter().for_each(|argument| *argument = name),
            _ => {}
        }
        self.before.push(token);
    }

    fn restart(&mut self) {
        self.before.clear();
        self.open.clear();
    }
}
