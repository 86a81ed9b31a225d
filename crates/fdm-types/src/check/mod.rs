//! The checker: one walk over the top-level statements, then the bodies of functions and relations.
//!
//! An expression with an error gets the error type, which fits everywhere, so each mistake is reported once.

mod arguments;
mod arrays;
mod builtin_calls;
mod call_graph;
mod callables;
mod convert;
mod declarations;
mod expr;
mod habits;
mod implicit;
mod operators;
mod scope;
mod solve;
mod stmt;
mod top_level;
mod unknown_names;
mod unused;

use fdm_syntax::tree::Name;
use fdm_syntax::{Diagnostic, Sources, Span, Tree, Watch};

use self::call_graph::CallGraph;
use self::callables::Callables;
use self::implicit::{Guesses, Implicit};
use self::scope::Scopes;
use self::unknown_names::Leads;
use crate::load::Texts;
use crate::{Expr, ExprId, ExprKind, Program, Type};

/// Longer expressions are called "this" in messages.
const LONGEST_QUOTE: usize = 40;

struct Checker<'a> {
    sources: &'a Sources,
    texts: &'a Texts,
    /// The text being checked.
    tree: &'a Tree,
    program: Program,
    diagnostics: Vec<Diagnostic>,
    /// Grows with each error met, reported here or earlier. Whatever makes it grow is broken.
    faults: usize,
    /// Whether reflection is allowed here.
    may_reflect: bool,
    scopes: Scopes<'a>,
    callables: Callables<'a>,
    calls: CallGraph,
    implicit: Implicit<'a>,
    leads: Leads<'a>,
    watch: Watch,
}

/// Checks parsed texts, about which `earlier` has been reported, unless `watch` stops the work.
pub(crate) fn check_texts(
    sources: &Sources,
    texts: &Texts,
    earlier: &[Diagnostic],
    watch: Watch,
) -> Option<(Program, Vec<Diagnostic>)> {
    let no_text = Tree::default();
    let mut guesses = Guesses::default();
    // A use may show the type of an undeclared unknown after earlier uses took it for an `int`.
    loop {
        let known = guesses.len();
        let mut checker = Checker {
            sources,
            texts,
            tree: &no_text,
            program: Program::default(),
            diagnostics: Vec::new(),
            faults: 0,
            may_reflect: false,
            scopes: Scopes::default(),
            callables: Callables::default(),
            calls: CallGraph::default(),
            implicit: Implicit::new(guesses),
            leads: Leads::default(),
            watch: watch.clone(),
        };
        checker.check_all();
        if checker.watch.has_stopped() {
            return None;
        }
        // Broken text hides uses.
        if checker.faults == 0 && !earlier.iter().any(Diagnostic::is_error) {
            checker.warn_of_unused();
        }
        guesses = checker.implicit.guesses;
        if guesses.len() == known {
            checker.program.symbols.references.sort_by_key(|reference| reference.span);
            return Some((checker.program, checker.diagnostics));
        }
    }
}

impl<'a> Checker<'a> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.faults += usize::from(diagnostic.is_error());
        self.diagnostics.push(diagnostic);
    }

    fn add(&mut self, kind: ExprKind, ty: Type, span: Span) -> ExprId {
        self.faults += usize::from(ty.is_error());
        self.program.exprs.push(Expr { kind, ty, span });
        ExprId(self.program.exprs.len() as u32 - 1)
    }

    /// Stands for an expression whose error has been reported.
    fn broken(&mut self, span: Span) -> ExprId {
        self.add(ExprKind::Error, Type::ERROR, span)
    }

    /// Reports an error, and stands for the expression at `span`.
    fn fail(&mut self, span: Span, error: Diagnostic) -> ExprId {
        self.report(error);
        self.broken(span)
    }

    fn ty(&self, expr: ExprId) -> Type {
        self.program[expr].ty
    }

    fn span(&self, expr: ExprId) -> Span {
        self.program[expr].span
    }

    fn text(&self, name: Name) -> &'a str {
        let tree = self.tree;
        &tree[name.symbol]
    }

    /// The text at `span`, if it is short enough to repeat in a message.
    fn short_text(&self, span: Span) -> Option<&'a str> {
        Some(self.sources.slice(span)).filter(|text| text.len() <= LONGEST_QUOTE && !text.contains(['\n', '\r']))
    }

    /// An expression as the subject of a sentence.
    fn quote(&self, expr: ExprId) -> String {
        self.short_text(self.span(expr)).map_or("this".to_owned(), |text| format!("`{text}`"))
    }

    /// Runs `check` on another text.
    fn within<T>(&mut self, tree: &'a Tree, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.tree, tree);
        let result = check(self);
        self.tree = outer;
        result
    }

    /// Runs `check` with reflection allowed.
    fn reflecting<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.may_reflect, true);
        let result = check(self);
        self.may_reflect = outer;
        result
    }
}

/// Runs one level of a recursive walk, on more stack if little is left.
fn deeper<T>(walk: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, walk)
}

/// "1 index", "2 indices".
fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// "`a`, `b` or `c`".
fn listed<'n>(names: impl IntoIterator<Item = &'n str>, conjunction: &str) -> String {
    let mut quoted: Vec<String> = names.into_iter().map(|name| format!("`{name}`")).collect();
    let last = quoted.pop().unwrap_or_default();
    if quoted.is_empty() { last } else { format!("{} {conjunction} {last}", quoted.join(", ")) }
}
