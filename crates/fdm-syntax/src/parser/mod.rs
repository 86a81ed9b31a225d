//! Text to a tree: the entry points, and what the [grammar](crate::grammar) needs to build nodes and survive errors.

pub(crate) mod builder;
mod docs;
mod habits;
pub(crate) mod literals;
pub(crate) mod messages;
pub(crate) mod precedence;
pub(crate) mod recovery;

use chumsky::Parser;

use self::builder::Builder;
use crate::lexer::lex;
use crate::tree::{ExprId, Solve};
use crate::{Diagnostic, FileId, Span, Token, Tree, Watch, grammar};

/// What the parser refuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The greatest depth of a tree, counting blocks, loop variables and expression nodes.
    pub nesting: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { nesting: 2000 }
    }
}

/// The result of a parse. There is a tree however broken the text is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed<T> {
    /// The nodes and comments.
    pub tree: Tree,
    /// What was asked for, unless that is [`Tree::statements`].
    pub root: T,
    /// Every token, ending with [`TokenKind::End`](crate::TokenKind::End).
    pub tokens: Vec<Token>,
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl<T> Parsed<T> {
    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Parses a model.
///
/// ```
/// use fdm_syntax::{FileId, Limits, parse_file};
///
/// let parsed = parse_file(FileId(0), "var x in 1..9; x > ; x < 5;", &Limits::default());
/// assert_eq!(parsed.tree.statements.len(), 3);
/// assert_eq!(parsed.diagnostics[0].message, "expected an expression after `>`, found `;`");
/// ```
pub fn parse_file(file: FileId, text: &str, limits: &Limits) -> Parsed<()> {
    parse_file_watched(file, text, limits, &mut Watch::default())
}

/// Parses a model, unless `watch` stops the work. What comes of that is not about the whole text.
pub fn parse_file_watched(file: FileId, text: &str, limits: &Limits, watch: &mut Watch) -> Parsed<()> {
    parse(file, text, limits, watch, |builder| {
        let statements = grammar::file().parse_with_state(builder.tokens, builder).into_output();
        builder.tree.statements = statements.unwrap_or_default();
    })
}

/// Parses one expression, with or without a final `;`. Broken text gives an `Error` node.
pub fn parse_expression(file: FileId, text: &str, limits: &Limits) -> Parsed<ExprId> {
    parse(file, text, limits, &mut Watch::default(), |builder| {
        let expr = grammar::lone_expression().parse_with_state(builder.tokens, builder).into_output();
        expr.unwrap_or_else(|| {
            builder.fail(0..builder.tokens.len() - 1);
            builder.error_expr(Span::new(file, 0..text.len()))
        })
    })
}

/// Parses a `solve` statement, in which the word `solve` and the `;` are optional. Broken text gives `None`.
pub fn parse_solve(file: FileId, text: &str, limits: &Limits) -> Parsed<Option<Solve>> {
    parse(file, text, limits, &mut Watch::default(), |builder| {
        let solve = grammar::lone_solve().parse_with_state(builder.tokens, builder).into_output();
        if solve.is_none() {
            builder.fail(0..builder.tokens.len() - 1);
        }
        solve
    })
}

/// One way to read a broken text.
#[derive(Clone, Default)]
struct Guess {
    /// The offsets of the `%` signs that are meant as `mod`, and of the `//` signs that are meant as comments.
    mistaken: Vec<u32>,
    /// A `}` is missing, and the indentation shows where.
    close_by_indent: bool,
}

struct Reading<T> {
    parsed: Parsed<T>,
    /// How many statements are broken.
    faults: usize,
    /// The doubtful `%` and `//` signs in them.
    suspects: Vec<u32>,
    has_unclosed_block: bool,
}

/// Reads the text as written. Some slips show only far from their cause, so if that fails it is read once more under
/// each guess at such a slip, and the guess stands if it explains the errors. A guess is itself an error.
fn parse<T>(
    file: FileId,
    text: &str,
    limits: &Limits,
    watch: &mut Watch,
    root: impl Fn(&mut Builder) -> T,
) -> Parsed<T> {
    let mut read = |guess: &Guess| {
        let lexed = lex(file, text, &guess.mistaken, watch);
        let mut builder = Builder::new(file, text, &lexed.tokens, limits, guess.close_by_indent, std::mem::take(watch));
        builder.tree.comments = lexed.comments;
        let root = root(&mut builder);
        *watch = std::mem::take(&mut builder.watch);
        let Builder { tree, report, mut broken, has_unclosed_block, .. } = builder;
        broken.sort_unstable();
        let is_in_broken =
            |&at: &u32| broken[..broken.partition_point(|s| s.start < at)].last().is_some_and(|s| at < s.end);
        Reading {
            suspects: lexed.doubtful.into_iter().filter(is_in_broken).collect(),
            faults: broken.len(),
            has_unclosed_block,
            parsed: Parsed { tree, root, tokens: lexed.tokens, diagnostics: lexed.report.merge(report) },
        }
    };
    let mut guess = Guess::default();
    let mut best = read(&guess);
    if !best.suspects.is_empty() {
        let swapped = Guess { mistaken: best.suspects.clone(), ..Guess::default() };
        let reading = read(&swapped);
        if reading.faults < best.faults {
            (guess, best) = (swapped, reading);
        }
    }
    if best.has_unclosed_block {
        let reading = read(&Guess { close_by_indent: true, ..guess });
        if reading.faults <= best.faults {
            best = reading;
        }
    }
    best.parsed
}
