//! The syntax tree of one text.
//!
//! Nodes live in arenas and refer to each other by id: `tree[id]` gives the [`Expr`], the [`Stmt`] or the text of a
//! [`Symbol`]. Walk from [`Tree::statements`] down, since the arenas may hold nodes that error recovery dropped.
//!
//! Runs of one operator are flat lists, and the parser limits every other kind of nesting, so a walk may recurse.
//! Broken text gives `Error` nodes. Each has been reported already, so later stages pass over them in silence.

mod expr;
mod operator;
mod stmt;

use std::ops::Index;

pub use expr::*;
pub use operator::*;
use rustc_hash::FxHashMap;
pub use stmt::*;

use crate::{FileId, Span};

/// An expression in a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExprId(u32);

impl ExprId {
    /// Ids count up from 0 within a tree, so this can index a side table.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A statement in a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StmtId(u32);

/// A spelling. Within one [`Tree`], equal spellings are equal symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

/// A name where it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name {
    /// `&tree[symbol]` is the text.
    pub symbol: Symbol,
    /// The name alone.
    pub span: Span,
}

/// A `%` or `/* */` comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comment {
    /// With its delimiters, without the line end.
    pub span: Span,
}

/// The nodes and comments of one text.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// The text that was parsed.
    pub file: FileId,
    /// The top-level statements, in order.
    pub statements: Vec<StmtId>,
    /// Every comment, in order.
    pub comments: Vec<Comment>,
    exprs: Vec<Expr>,
    stmts: Vec<Stmt>,
    spellings: Vec<Box<str>>,
    symbols: FxHashMap<Box<str>, Symbol>,
    docs: FxHashMap<StmtId, String>,
}

impl Tree {
    pub(crate) fn new(file: FileId) -> Self {
        Self { file, ..Self::default() }
    }

    pub(crate) fn set_doc(&mut self, declaration: StmtId, doc: String) {
        self.docs.insert(declaration, doc);
    }

    /// The comment directly above a declaration, without its comment marks.
    pub fn doc(&self, declaration: StmtId) -> Option<&str> {
        self.docs.get(&declaration).map(String::as_str)
    }

    /// The expression inside any parentheses around `expr`.
    pub fn without_parens(&self, mut expr: ExprId) -> ExprId {
        while let ExprKind::Paren(inner) = self[expr].kind {
            expr = inner;
        }
        expr
    }

    /// Adds an expression.
    pub fn add_expr(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.exprs.push(Expr { kind, span });
        ExprId(self.exprs.len() as u32 - 1)
    }

    /// Adds a statement, which belongs to no block yet.
    pub fn add_stmt(&mut self, kind: StmtKind, span: Span) -> StmtId {
        self.stmts.push(Stmt { kind, span });
        StmtId(self.stmts.len() as u32 - 1)
    }

    /// The symbol for a spelling.
    pub fn intern(&mut self, spelling: &str) -> Symbol {
        if let Some(&symbol) = self.symbols.get(spelling) {
            return symbol;
        }
        let symbol = Symbol(self.spellings.len() as u32);
        self.spellings.push(spelling.into());
        self.symbols.insert(spelling.into(), symbol);
        symbol
    }
}

impl Index<ExprId> for Tree {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize]
    }
}

impl Index<StmtId> for Tree {
    type Output = Stmt;

    fn index(&self, id: StmtId) -> &Stmt {
        &self.stmts[id.0 as usize]
    }
}

impl Index<Symbol> for Tree {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        &self.spellings[symbol.0 as usize]
    }
}
