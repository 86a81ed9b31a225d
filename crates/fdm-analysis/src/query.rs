//! What is typed at the REPL, which is looser than a model: the last `;` is optional, and an expression that is no
//! constraint is shown.

use fdm_solver::Budget;
use fdm_syntax::tree::StmtKind;
use fdm_syntax::{Diagnostic, FileId, Files, Span, Token, TokenKind, parse_file, tokenize};
use fdm_types::{Builtin, Target};

use crate::{Input, Loaded, Text, load};

/// What messages call a query.
const NAME: &str = "<query>";

/// A query, loaded after a model and the statements kept so far.
#[non_exhaustive]
pub struct Query {
    /// All of them together.
    pub loaded: Loaded,
    /// The query's own text in `loaded.sources`.
    pub file: FileId,
    /// Its declarations and constraints: all that can be kept.
    pub statements: String,
    /// Whether it has anything but declarations.
    pub asks: bool,
    /// Whether it has a `solve`.
    pub solves: bool,
    /// Whether it has a `show`.
    pub shows: bool,
}

impl Query {
    /// Whether more lines must follow, because a bracket is open or an operand is due.
    pub fn is_unfinished(entry: &str) -> bool {
        use TokenKind::*;
        let tokens = significant_tokens(entry);
        let count = |kinds: [TokenKind; 3]| tokens.iter().filter(|token| kinds.contains(&token.kind)).count();
        let Some(last) = tokens.last().filter(|_| tokens.iter().all(|token| token.kind != Invalid)) else {
            return false;
        };
        count([OpenParen, OpenBracket, OpenBrace]) > count([CloseParen, CloseBracket, CloseBrace])
            || matches!(last.kind, Comma | Assign | And | Or | Xor | Implies | ImpliedBy | Iff | Plus | Then | Else)
    }

    /// Whether an entry is a `solve` statement and nothing else.
    pub fn is_only_solve(entry: &str) -> bool {
        let tokens = significant_tokens(entry);
        let [first, rest @ ..] = &tokens[..] else { return false };
        first.kind == TokenKind::Solve && rest.iter().rev().skip(1).all(|token| token.kind != TokenKind::Semicolon)
    }

    /// Loads `entry` after `context`.
    pub fn load(context: &Input, entry: &str, files: &dyn Files, budget: &Budget) -> Result<Self, Box<Diagnostic>> {
        let attempt = |text: &str| {
            let mut input = context.clone();
            input.queries.push(Text::Given { name: NAME.to_owned(), text: text.into() });
            load(&input, files, budget).map(|loaded| Self::new(loaded, context))
        };
        let mut text = terminated(entry, context);
        let query = attempt(&text)?;
        let values = query.values(context);
        if values.is_empty() {
            return Ok(query);
        }
        values.iter().rev().for_each(|span| text.insert_str(span.start as usize, "show "));
        let shown = attempt(&text)?;
        // If showing them does not help, the errors in what was typed are the ones to report.
        Ok(if shown.loaded.program.has_errors { query } else { shown })
    }

    fn new(loaded: Loaded, context: &Input) -> Self {
        let own = loaded.sources.iter().filter(|(_, source)| source.name() == NAME && source.path().is_none());
        let (file, source) = own.last().expect("the query was added");
        let text = if loaded.stop.is_some() { "" } else { source.text() };
        let tree = parse_file(file, text, &context.limits.syntax).tree;
        let mut statements = Vec::new();
        let mut asks = false;
        let mut solves = false;
        for statement in tree.statements.iter().map(|&id| &tree[id]) {
            use StmtKind::*;
            asks |= !matches!(
                statement.kind,
                Var { .. } | Param(_) | Data(_) | Import(_) | Let { .. } | Enum { .. } | Fn(_) | Rel(_)
            );
            solves |= matches!(statement.kind, Solve(_));
            if !matches!(statement.kind, Solve(_) | Show(_) | Draw(_)) {
                statements.push(loaded.sources.slice(statement.span));
            }
        }
        let program = &loaded.program;
        let shows = program.statements.iter().any(|&id| program[id].shows && program[id].span.file == file);
        Self { file, statements: statements.join(" "), asks, solves, shows, loaded }
    }

    /// The expression statements that may be meant as values: those that are no `bool`, and those that reflect.
    fn values(&self, context: &Input) -> Vec<Span> {
        let Loaded { sources, program, diagnostics, .. } = &self.loaded;
        let mismatches = diagnostics.iter().filter(|error| error.code == fdm_types::codes::TYPE_MISMATCH);
        let reflections = program
            .symbols
            .references()
            .iter()
            .filter(|reference| matches!(reference.target, Target::Builtin(builtin) if is_reflection(builtin)));
        let marks: Vec<Span> = mismatches.filter_map(Diagnostic::span).chain(reflections.map(|it| it.span)).collect();

        let tree = parse_file(self.file, sources[self.file].text(), &context.limits.syntax).tree;
        let expressions =
            tree.statements.iter().map(|&id| &tree[id]).filter(|it| matches!(it.kind, StmtKind::Constraint(_)));
        expressions.map(|it| it.span).filter(|span| marks.iter().any(|&mark| span.contains(mark))).collect()
    }

    /// Whether the query's own text names the value that is declared at `declaration`.
    pub fn mentions(&self, declaration: Span) -> bool {
        let program = &self.loaded.program;
        let mut references = program.symbols.references().iter().filter(|reference| reference.span.file == self.file);
        declaration.file == self.file
            || references.any(|it| matches!(it.target, Target::Definition(id) if program[id].span == declaration))
    }
}

fn is_reflection(builtin: Builtin) -> bool {
    builtin.name().starts_with("fd_")
}

fn significant_tokens(text: &str) -> Vec<Token> {
    let mut tokens = tokenize(FileId::default(), text);
    tokens.retain(|token| token.kind != TokenKind::End);
    tokens
}

/// The entry with its last `;`, which also takes the place of the full stop that ends a query in Prolog.
fn terminated(entry: &str, context: &Input) -> String {
    let mut text = entry.to_owned();
    let parses = || !parse_file(FileId::default(), entry, &context.limits.syntax).has_errors();
    match significant_tokens(entry).last() {
        None | Some(Token { kind: TokenKind::Semicolon, .. }) => {}
        Some(Token { kind: TokenKind::CloseBrace, .. }) if parses() => {}
        Some(Token { kind: TokenKind::Dot, span, .. }) => text.replace_range(span.range(), ";"),
        Some(last) => text.insert(last.span.end as usize, ';'),
    }
    text
}
