//! Annotations, as small trees that each kind of item picks from.

use fdm_syntax::{Diagnostic, Span};

use super::Parser;
use crate::codes;
use crate::lexer::{Token, is_name, quoted};
use crate::problem::Unread;
use crate::program::Value;

const DEEPEST: usize = 200;

/// What MiniZinc attaches to variables and constraints for its own use, or as hints that change nothing here.
const NEEDLESS: &[&str] = &[
    "add_to_output",
    "annotated_expression",
    "bounds",
    "bounds_propagation",
    "cache_result",
    "computed_domain",
    "on_restart",
    "defines_var",
    "doc_comment",
    "domain",
    "domain_propagation",
    "empty_annotation",
    "is_defined_var",
    "is_reverse_map",
    "maybe_partial",
    "no_cse",
    "no_output",
    "output",
    "output_array",
    "output_only",
    "output_var",
    "priority",
    "value_propagation",
    "var_is_introduced",
];
const NEEDLESS_PREFIXES: &[&str] = &["mzn_", "ctx_", "promise_", "domain_change", "expression_name", "constraint_name"];

pub(super) struct Annotation<'t> {
    pub(super) term: Term<'t>,
    pub(super) span: Span,
}

pub(super) enum Term<'t> {
    /// Without arguments, this may also be the name of a declaration.
    Call(&'t str, Vec<Annotation<'t>>),
    List(Vec<Annotation<'t>>),
    Value(Value),
    Text,
}

impl<'t> Annotation<'t> {
    /// The name and the arguments. The name is empty if this is no call.
    pub(super) fn call(&self) -> (&'t str, &[Annotation<'t>]) {
        match &self.term {
            Term::Call(name, arguments) => (name, arguments),
            _ => ("", &[]),
        }
    }
}

impl<'t> Parser<'t> {
    pub(super) fn annotations(&mut self) -> Result<Vec<Annotation<'t>>, Unread> {
        let mut annotations = Vec::new();
        while self.accept("::")? {
            annotations.push(self.annotation(0)?);
        }
        Ok(annotations)
    }

    fn annotation(&mut self, depth: usize) -> Result<Annotation<'t>, Unread> {
        let start = self.span;
        self.check_depth(depth)?;
        let inner = |parser: &mut Self| parser.annotation(depth + 1);
        let term = match self.token {
            Token::Text => self.advance().map(|_| Term::Text)?,
            Token::Word("[") => {
                self.advance()?;
                Term::List(self.list("]", inner)?)
            }
            Token::Word(name) if is_name(name) && name != "true" && name != "false" => {
                self.advance()?;
                if self.token == Token::Word("[") {
                    Term::Value(self.named(name, start)?)
                } else {
                    Term::Call(name, if self.accept("(")? { self.list(")", inner)? } else { Vec::new() })
                }
            }
            _ => Term::Value(self.basic()?),
        };
        Ok(Annotation { term, span: start.to(self.previous) })
    }

    pub(super) fn check_depth(&self, depth: usize) -> Result<(), Unread> {
        if depth <= DEEPEST {
            return Ok(());
        }
        let message = format!("annotations nest deeper than the limit of {DEEPEST}");
        Err(Diagnostic::new(codes::FLATZINC_LIMIT, self.span, message).into())
    }

    /// The value that an annotation's argument stands for; `None` if it is no expression.
    pub(super) fn value_of(&self, argument: &Annotation<'_>) -> Result<Option<Value>, Unread> {
        Ok(match &argument.term {
            Term::Value(value) => Some(value.clone()),
            Term::Call(name, arguments) if arguments.is_empty() => Some(self.look_up(name, argument.span)?),
            Term::List(items) => {
                let items = items.iter().map(|item| self.value_of(item)).collect::<Result<Option<Vec<_>>, _>>()?;
                let is_flat = |items: &Vec<Value>| !items.iter().any(|item| matches!(item, Value::Array(_)));
                items.filter(is_flat).map(|items| Value::Array(items.into()))
            }
            _ => None,
        })
    }

    /// Warns once for each name, as the specification asks.
    pub(super) fn ignore(&mut self, annotation: &Annotation<'t>) {
        let name = annotation.call().0;
        let is_needless = NEEDLESS.contains(&name) || NEEDLESS_PREFIXES.iter().any(|prefix| name.starts_with(prefix));
        if !name.is_empty() && !is_needless && self.ignored.insert(name) {
            let message = format!("the annotation {} is ignored", quoted(name));
            self.program.warnings.push(Diagnostic::new(codes::IGNORED_ANNOTATION, annotation.span, message));
        }
    }
}
