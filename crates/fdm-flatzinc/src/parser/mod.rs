//! From FlatZinc text to a [`Program`], in one pass that ends at the first error.
//!
//! The files come from a compiler and may be huge, so there is no tree and no recovery. Only annotations recurse.

mod annotations;
mod constraints;
mod declarations;
mod expressions;
mod json;
mod solve;

use fdm_solver::Budget;
use fdm_syntax::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins::{Builtin, Suffix};
use crate::codes;
use crate::lexer::{Lexer, Token, is_name, quoted};
use crate::problem::Unread;
use crate::program::{Program, Value};

/// Said wherever a file may have been compiled for another solver, or not at all.
const COMPILE_FOR_US: &str = "run the MiniZinc model with `minizinc --solver fdmc`, after `fdmc flatzinc --register`";

pub(crate) fn parse<'t>(text: &'t str, budget: &Budget) -> Result<Program<'t>, Unread> {
    let mut lexer = Lexer::new(text);
    let (token, span) = lexer.next()?;
    let mut parser = Parser {
        lexer,
        token,
        span,
        previous: Span::default(),
        names: FxHashMap::default(),
        builtins: FxHashMap::default(),
        ignored: FxHashSet::default(),
        program: Program::default(),
    };
    match parser.token {
        Token::Word("{") => parser.json(budget)?,
        _ => parser.items(budget)?,
    }
    Ok(parser.program)
}

struct Parser<'t> {
    lexer: Lexer<'t>,
    /// The next token and its place, then the place of the one before it.
    token: Token<'t>,
    span: Span,
    previous: Span,
    names: FxHashMap<&'t str, (Value, Span)>,
    /// What each name has meant with each number of arguments.
    builtins: FxHashMap<(&'t str, usize), (&'static Builtin, Suffix)>,
    /// The annotations that have had their warning.
    ignored: FxHashSet<&'t str>,
    program: Program<'t>,
}

impl<'t> Parser<'t> {
    fn items(&mut self, budget: &Budget) -> Result<(), Unread> {
        for count in 0u64.. {
            if count % 1024 == 0 {
                budget.check()?;
            }
            match self.token {
                Token::Word("solve") => break,
                Token::Word("predicate") => self.predicate()?,
                Token::Word("constraint") => self.constraint()?,
                Token::Word("array" | "var" | "bool" | "int" | "float" | "set") => self.declaration()?,
                Token::End => return Err(self.expected("a `solve` item").into()),
                _ => {
                    let fault = self.expected("a declaration, `constraint` or `solve`");
                    return Err(fault.with_help(COMPILE_FOR_US).into());
                }
            }
            self.expect(";")?;
        }
        self.solve()?;
        self.expect(";")?;
        if self.token == Token::End { Ok(()) } else { Err(self.expected("nothing after the `solve` item").into()) }
    }

    /// A predicate's parameters say nothing new: each call is checked against the table of built-ins.
    fn predicate(&mut self) -> Result<(), Unread> {
        self.advance()?;
        self.name()?;
        self.expect("(")?;
        while !matches!(self.token, Token::Word(")" | ";") | Token::End) {
            self.advance()?;
        }
        self.expect(")")
    }

    fn advance(&mut self) -> Result<Token<'t>, Unread> {
        let (token, span) = self.lexer.next()?;
        self.previous = std::mem::replace(&mut self.span, span);
        Ok(std::mem::replace(&mut self.token, token))
    }

    /// Goes on from a token that has been seen before.
    fn return_to(&mut self, token: Span) -> Result<(), Unread> {
        self.lexer.at = token.range().start;
        self.advance().map(drop)
    }

    /// Takes this word if it is next.
    fn accept(&mut self, word: &str) -> Result<bool, Unread> {
        let is_next = self.token == Token::Word(word);
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    fn expect(&mut self, word: &str) -> Result<(), Unread> {
        if self.accept(word)? {
            return Ok(());
        }
        let mut fault = self.expected(&format!("`{word}`"));
        if let (";", Some(primary)) = (word, &mut fault.primary) {
            primary.span = self.previous;
            primary.message = "it belongs after this".to_owned();
        }
        Err(fault.into())
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let (found, span) = match self.token {
            Token::End => ("the end of the file".to_owned(), self.previous),
            _ => (self.quote(self.span), self.span),
        };
        Diagnostic::new(codes::NOT_FLATZINC, span, format!("expected {what}, but found {found}"))
    }

    fn quote(&self, span: Span) -> String {
        quoted(&self.lexer.text[span.range()])
    }

    fn name(&mut self) -> Result<(&'t str, Span), Unread> {
        match self.token {
            Token::Word(name) if is_name(name) => self.advance().map(|_| (name, self.previous)),
            _ => Err(self.expected("a name").into()),
        }
    }

    /// What follows an opening bracket: items between commas, then `close`.
    fn list<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Result<T, Unread>) -> Result<Vec<T>, Unread> {
        let mut items = Vec::new();
        while !self.accept(close)? {
            items.push(item(self)?);
            if !self.accept(",")? && self.token != Token::Word(close) {
                return Err(self.expected(&format!("`,` or `{close}`")).into());
            }
        }
        Ok(items)
    }
}

fn misfit(span: Span, message: String) -> Unread {
    Diagnostic::new(codes::MISFIT, span, message).into()
}

fn floats_refused(span: Span, what: &str) -> Unread {
    let fault = Diagnostic::new(codes::FLOATS, span, format!("floats are not supported, and {what}"));
    fault.with_help("scale the model to integers, or use a solver that has floats, such as Gecode").into()
}

fn sets_refused(span: Span, what: &str) -> Unread {
    let message = format!("set variables must be compiled to Booleans, and {what}");
    Diagnostic::new(codes::SET_VARIABLES, span, message).with_help(COMPILE_FOR_US).into()
}
