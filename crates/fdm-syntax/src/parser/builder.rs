//! The parser's state: the tree so far, the errors so far, and how deep it is.

use std::ops::Range;

use chumsky::input::{Checkpoint, Cursor};
use chumsky::inspector::Inspector;

use super::{Limits, docs, messages};
use crate::report::Report;
use crate::tree::{ExprId, ExprKind, Name, StmtId, StmtKind};
use crate::{Diagnostic, FileId, Span, Token, TokenKind, Tree, Watch, codes};

/// The furthest token that a statement reached, and the tokens that would have let it go on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stuck {
    pub(crate) at: usize,
    expected: u128,
}

impl Stuck {
    pub(crate) fn expects(self, kind: TokenKind) -> bool {
        self.expected & (1 << kind as u8) != 0
    }
}

/// What is known of the statement, or the head of a block, being parsed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Attempt {
    /// Its first token.
    pub(crate) start: usize,
    pub(crate) stuck: Stuck,
    /// What had been reported before it.
    mark: usize,
    /// Whether something is missing from it. Whatever else goes wrong is then likely to be a consequence.
    pub(crate) has_gap: bool,
    is_too_deep: bool,
}

pub(crate) struct Builder<'t> {
    pub(crate) text: &'t str,
    /// Never empty: the last is `End`.
    pub(crate) tokens: &'t [Token],
    pub(crate) tree: Tree,
    pub(crate) report: Report,
    pub(crate) attempt: Attempt,
    /// The statements that did not parse as written, each up to the token after it.
    pub(crate) broken: Vec<Span>,
    /// The blocks and loop variables around the statement being parsed.
    pub(crate) block_depth: usize,
    /// The expressions that have been started and not finished.
    pub(crate) open_expressions: usize,
    pub(crate) close_by_indent: bool,
    pub(crate) has_unclosed_block: bool,
    /// A block past the nesting limit ran to the end of the text, so nothing is known of the blocks around it.
    pub(crate) skipped_to_end: bool,
    /// Broken statements that may have lost a `{`, so that a spare `}` is no further error.
    pub(crate) lost_braces: usize,
    pub(crate) watch: Watch,
    nesting_limit: usize,
    /// The height of each expression in the tree.
    heights: Vec<u32>,
}

impl<'t> Builder<'t> {
    pub(crate) fn new(
        file: FileId,
        text: &'t str,
        tokens: &'t [Token],
        limits: &Limits,
        close_by_indent: bool,
        watch: Watch,
    ) -> Self {
        Self {
            text,
            tokens,
            tree: Tree::new(file),
            report: Report::default(),
            attempt: Attempt::default(),
            broken: Vec::new(),
            block_depth: 0,
            open_expressions: 0,
            close_by_indent,
            has_unclosed_block: false,
            skipped_to_end: false,
            lost_braces: 0,
            watch,
            nesting_limit: limits.nesting,
            heights: Vec::new(),
        }
    }

    /// The kind of a token; past the last, `End`.
    pub(crate) fn kind(&self, token: usize) -> TokenKind {
        self.tokens.get(token).map_or(TokenKind::End, |token| token.kind)
    }

    /// The kind of the token before; before the first, `End`.
    pub(crate) fn kind_before(&self, token: usize) -> TokenKind {
        token.checked_sub(1).map_or(TokenKind::End, |before| self.kind(before))
    }

    /// The first token that starts at or after a byte.
    pub(crate) fn token_at(&self, offset: u32) -> usize {
        self.tokens.partition_point(|token| token.span.start < offset)
    }

    pub(crate) fn spelling(&self, token: usize) -> &'t str {
        self.tokens.get(token).map_or("", |token| &self.text[token.span.range()])
    }

    /// The text of some tokens. Of none, the empty span after the token before.
    pub(crate) fn span(&self, tokens: Range<usize>) -> Span {
        match tokens.end.checked_sub(1) {
            Some(last) if tokens.start <= last => self.tokens[tokens.start].span.to(self.tokens[last].span),
            Some(last) => self.tokens[last].span.at_end(),
            None => self.tokens[0].span.at_start(),
        }
    }

    pub(crate) fn name(&mut self, token: usize) -> Name {
        Name { symbol: self.tree.intern(self.spelling(token)), span: self.tokens[token].span }
    }

    /// Adds an expression, or an error in its place if that would make the tree too deep.
    pub(crate) fn expr(&mut self, kind: ExprKind, span: Span) -> ExprId {
        let mut below = 0;
        kind.for_each_child(|child| below = below.max(self.heights[child.index()] as usize));
        let loops = if let ExprKind::Comprehension(inner) = &kind { inner.head.generators.len() } else { 0 };
        let height = below + loops + 1;
        if !self.allows_depth(height, span) {
            return self.error_expr(span);
        }
        self.heights.push(height as u32);
        self.tree.add_expr(kind, span)
    }

    pub(crate) fn error_expr(&mut self, span: Span) -> ExprId {
        self.heights.push(1);
        self.tree.add_expr(ExprKind::Error, span)
    }

    pub(crate) fn stmt(&mut self, kind: StmtKind, tokens: Range<usize>) -> StmtId {
        use StmtKind::{Enum, Fn, Let, Param, Rel, Var};
        let declares = matches!(kind, Var { .. } | Param(_) | Let { .. } | Enum { .. } | Fn(_) | Rel(_));
        let id = self.tree.add_stmt(kind, self.span(tokens.clone()));
        if declares && let Some(doc) = docs::above(self, tokens.start) {
            self.tree.set_doc(id, doc);
        }
        id
    }

    /// Whether `depth` more levels fit in the current block. If not, says so, once for each statement.
    pub(crate) fn allows_depth(&mut self, depth: usize, span: Span) -> bool {
        let fits = self.block_depth + depth <= self.nesting_limit;
        if !fits && !std::mem::replace(&mut self.attempt.is_too_deep, true) {
            let first = self.tokens[self.token_at(span.start)].span;
            let message = format!("this is nested deeper than the limit of {} levels", self.nesting_limit);
            let help = "name the inner parts with `let`; a flat sum or list of any length is not nesting";
            self.report.add(Diagnostic::new(codes::NESTING_LIMIT, first, message).with_help(help));
        }
        fits
    }

    /// Starts on the statement or head at a token.
    pub(crate) fn begin(&mut self, start: usize) {
        let stuck = Stuck { at: start, expected: 0 };
        self.attempt = Attempt { start, stuck, mark: self.report.mark(), has_gap: false, is_too_deep: false };
    }

    /// Notes that `kind` could have stood at a token.
    pub(crate) fn expect(&mut self, at: usize, kind: TokenKind) {
        let stuck = &mut self.attempt.stuck;
        if at > stuck.at {
            *stuck = Stuck { at, expected: 0 };
        }
        if at == stuck.at {
            stuck.expected |= 1 << kind as u8;
        }
    }

    /// Reports that something is missing just before a token, and lets the statement go on.
    pub(crate) fn gap(&mut self, at: usize, error: impl FnOnce(&Self) -> Diagnostic) {
        if !std::mem::replace(&mut self.attempt.has_gap, true) {
            self.add_fault(self.attempt.start..at, error);
        }
    }

    /// Reports why the current statement, made of `tokens`, does not parse, unless that has been said.
    pub(crate) fn fail(&mut self, tokens: Range<usize>) {
        let Attempt { stuck, mark, has_gap, is_too_deep, .. } = self.attempt;
        if is_too_deep || has_gap {
            return;
        }
        if self.kind(stuck.at) == TokenKind::Invalid && stuck.at < tokens.end {
            return self.note_broken(tokens);
        }
        self.report.retract(mark);
        self.add_fault(tokens.clone(), |builder| messages::explain(builder, tokens));
    }

    /// Reports an error that leaves `tokens` broken.
    pub(crate) fn add_fault(&mut self, tokens: Range<usize>, error: impl FnOnce(&Self) -> Diagnostic) {
        if !self.report.is_full() {
            self.report.add(error(self));
        }
        self.note_broken(tokens);
    }

    fn note_broken(&mut self, tokens: Range<usize>) {
        self.broken.push(self.tokens[tokens.start].span.to(self.tokens[tokens.end].span.at_start()));
    }
}

/// Backtracking undoes nothing: the grammar backtracks over a node only on its way to failing the statement.
impl<'t> Inspector<'t, &'t [Token]> for Builder<'t> {
    type Checkpoint = ();

    fn on_token(&mut self, _: &Token) {}

    fn on_save<'parse>(&self, _: &Cursor<'t, 'parse, &'t [Token]>) {}

    fn on_rewind<'parse>(&mut self, _: &Checkpoint<'t, 'parse, &'t [Token], ()>) {}
}
