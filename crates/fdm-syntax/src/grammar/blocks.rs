//! Sequences of statements, and going on after a broken one. Nothing here fails once it has started, so a block is
//! never parsed twice.

use std::ops::Range;

use chumsky::prelude::*;

use super::{Reader, Rule, Syntax, position, token};
use crate::TokenKind as T;
use crate::parser::builder::Builder;
use crate::parser::{messages, recovery};
use crate::tree::{Block, StmtId, StmtKind};

/// The statements of a file.
pub(super) fn top_level<'t>(statement: Rule<'t, StmtId>) -> impl Syntax<'t, Vec<StmtId>> {
    custom(move |reader: &mut Reader<'t, '_>| {
        let mut statements = Vec::new();
        loop {
            let at = position(reader);
            let builder = reader.state();
            match builder.kind(at) {
                T::End => return Ok(statements),
                _ if builder.watch.tick() => return Ok(statements),
                T::Semicolon => {}
                T::CloseBrace if builder.lost_braces > 0 => builder.lost_braces -= 1,
                T::CloseBrace => builder.add_fault(at..at + 1, |builder| messages::unopened(builder, at)),
                _ => {
                    statements.push(reader.parse(&statement)?);
                    continue;
                }
            }
            reader.skip();
        }
    })
}

/// A statement or, if it does not parse, an error node for its text.
pub(super) fn recovering<'t>(statement: Rule<'t, StmtKind>, constraint: Rule<'t, StmtKind>) -> impl Syntax<'t, StmtId> {
    custom(move |reader: &mut Reader<'t, '_>| {
        let (start, checkpoint) = (position(reader), reader.save());
        reader.state().begin(start);
        let kind = reader.parse(&statement).unwrap_or_else(|_| {
            reader.rewind(checkpoint);
            let (tokens, _) = pass_over_broken(reader, &constraint, false);
            StmtKind::Error(recovery::declared_names(reader.state(), tokens))
        });
        let end = position(reader);
        Ok(reader.state().stmt(kind, start..end))
    })
}

/// Reports the broken statement or head that starts here, and moves past it. Gives its tokens, and whether a block
/// follows.
fn pass_over_broken<'t>(
    reader: &mut Reader<'t, '_>,
    constraint: &Rule<'t, StmtKind>,
    is_head: bool,
) -> (Range<usize>, bool) {
    let start = position(reader);
    let extent = recovery::extent(reader.state(), is_head);
    let intact = extent.last_line.filter(|&line| is_intact(reader, constraint, line));
    let tokens = start..intact.unwrap_or(extent.end);
    skip_to(reader, tokens.end);
    let builder = reader.state();
    let ends_in_brace = builder.spelling(tokens.end - 1).trim_end().ends_with('{');
    builder.lost_braces += usize::from(!extent.has_block && (is_head || ends_in_brace));
    builder.fail(tokens.clone());
    (tokens, extent.has_block)
}

/// Whether a whole constraint starts at a later token. Leaves everything as it was.
fn is_intact<'t>(reader: &mut Reader<'t, '_>, constraint: &Rule<'t, StmtKind>, at: usize) -> bool {
    let checkpoint = reader.save();
    let builder = reader.state();
    let attempt = builder.attempt;
    let mark = builder.report.mark();
    let broken = builder.broken.len();
    builder.begin(at);
    skip_to(reader, at);
    let parses = reader.parse(constraint).is_ok();
    reader.rewind(checkpoint);
    let builder = reader.state();
    builder.report.retract(mark);
    builder.broken.truncate(broken);
    parses & !std::mem::replace(&mut builder.attempt, attempt).has_gap
}

fn skip_to(reader: &mut Reader, token: usize) {
    for _ in position(reader)..token {
        reader.skip();
    }
}

/// Makes the parsers of statements that hold a block.
#[derive(Clone)]
pub(super) struct Blocks<'t> {
    pub(super) statement: Rule<'t, StmtId>,
    pub(super) constraint: Rule<'t, StmtKind>,
}

impl<'t> Blocks<'t> {
    /// A `head`, which starts with `keyword`, and its block. The head nests the block `loops` levels deeper than its
    /// braces do. If it is broken, `guess` makes one from its tokens, and the block is parsed all the same.
    pub(super) fn after<H: 't>(
        &self,
        keyword: T,
        head: Rule<'t, H>,
        loops: fn(&H) -> usize,
        guess: fn(&mut Builder, Range<usize>) -> H,
    ) -> Rule<'t, (H, Block)> {
        let (blocks, head) = (self.clone(), head.then_ignore(token(T::OpenBrace).rewind()));
        custom(move |reader: &mut Reader<'t, '_>| {
            let (start, checkpoint) = (position(reader), reader.save());
            if reader.state().kind(start) != keyword {
                return Err(EmptyErr::default());
            }
            reader.state().begin(start);
            let (head, has_block) = reader.parse(&head).map(|head| (head, true)).unwrap_or_else(|_| {
                reader.rewind(checkpoint);
                let (tokens, has_block) = pass_over_broken(reader, &blocks.constraint, true);
                (guess(reader.state(), tokens), has_block)
            });
            let open = position(reader);
            let builder = reader.state();
            let depth = loops(&head).max(1);
            if has_block && builder.allows_depth(depth + 1, builder.tokens[start].span) {
                return Ok((head, blocks.block(reader, start, depth)?));
            }
            if has_block {
                let last = builder.tokens.len() - 1;
                let close = recovery::partner(builder, open..last);
                builder.skipped_to_end = close.is_none();
                skip_to(reader, close.map_or(last, |close| close + 1));
            }
            let end = position(reader);
            let builder = reader.state();
            let head = if has_block { guess(builder, start..start + 1) } else { head };
            Ok((head, Block { statements: Box::default(), span: builder.span(open..end) }))
        })
        .boxed()
    }

    /// The block whose `{` is next, which belongs to the head that starts at the token `head`.
    fn block(&self, reader: &mut Reader<'t, '_>, head: usize, depth: usize) -> Result<Block, EmptyErr> {
        let open = position(reader);
        reader.skip();
        reader.state().block_depth += depth;
        let mut statements = Vec::new();
        loop {
            let at = position(reader);
            let builder = reader.state();
            if builder.skipped_to_end || builder.watch.tick() {
                break;
            }
            if is_past_block(builder, head, at) {
                builder.has_unclosed_block = true;
                builder.add_fault(at..at, |builder| messages::unclosed(builder, open, at));
                break;
            }
            match builder.kind(at) {
                T::Semicolon => reader.skip(),
                T::CloseBrace => break reader.skip(),
                _ => statements.push(reader.parse(&self.statement)?),
            }
        }
        let end = position(reader);
        let builder = reader.state();
        builder.block_depth -= depth;
        Ok(Block { statements: statements.into(), span: builder.span(open..end) })
    }
}

/// Whether a block that has had no `}` must have ended before the token `at`.
fn is_past_block(builder: &Builder, head: usize, at: usize) -> bool {
    let (next, outer) = (builder.tokens[at], builder.tokens[head].indent);
    let is_outside = if next.kind == T::CloseBrace { next.indent < outer } else { next.indent <= outer };
    next.kind == T::End || (builder.close_by_indent && next.starts_line && is_outside)
}
