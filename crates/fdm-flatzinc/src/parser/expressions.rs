//! Literals, names and arrays of them.

use std::rc::Rc;

use fdm_solver::{Domain, Int};
use fdm_syntax::{Diagnostic, Span};

use super::{Parser, misfit};
use crate::codes;
use crate::lexer::{Token, is_name, quoted};
use crate::problem::Unread;
use crate::program::Value;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<(Value, Span), Unread> {
        let start = self.span;
        let value = if self.accept("[")? { Value::Array(self.list("]", Self::item)?.into()) } else { self.basic()? };
        Ok((value, start.to(self.previous)))
    }

    fn item(&mut self) -> Result<Value, Unread> {
        match self.basic()? {
            Value::Array(_) => Err(misfit(self.previous, "an array cannot hold an array".to_owned())),
            item => Ok(item),
        }
    }

    /// Anything but an array literal.
    pub(super) fn basic(&mut self) -> Result<Value, Unread> {
        match self.token {
            Token::Word(truth @ ("true" | "false")) => self.advance().map(|_| Value::Bool(truth == "true")),
            Token::Word(name) if is_name(name) => {
                self.advance()?;
                self.named(name, self.previous)
            }
            Token::Word("{") => self.set(),
            Token::Int(_) => {
                let low = self.integer()?;
                if !self.accept("..")? {
                    return Ok(Value::Int(low));
                }
                Ok(Value::Set(Rc::new(Domain::range(low, self.integer()?))))
            }
            Token::Float => {
                self.advance()?;
                if self.accept("..")? {
                    self.number()?;
                }
                Ok(Value::Float)
            }
            _ => Err(self.expected("a value").into()),
        }
    }

    /// The value of the name that has just been taken, or of the item that an index after it picks.
    pub(super) fn named(&mut self, name: &str, span: Span) -> Result<Value, Unread> {
        let value = self.look_up(name, span)?;
        if !self.accept("[")? {
            return Ok(value);
        }
        let (index, place) = (self.integer()?, self.previous);
        self.expect("]")?;
        let Value::Array(items) = value else { return Err(misfit(span, format!("{} is not an array", quoted(name)))) };
        (&index - 1).to_usize().and_then(|at| items.get(at)).cloned().ok_or_else(|| {
            misfit(place, format!("this index is outside {}, whose indices are 1..{}", quoted(name), items.len()))
        })
    }

    pub(super) fn look_up(&self, name: &str, span: Span) -> Result<Value, Unread> {
        let undeclared = || Diagnostic::new(codes::BAD_NAME, span, format!("{} is not declared", quoted(name))).into();
        self.names.get(name).map(|(value, _)| value.clone()).ok_or_else(undeclared)
    }

    fn set(&mut self) -> Result<Value, Unread> {
        self.advance()?;
        let members: Option<Domain> = self.list("}", Self::number)?.into_iter().collect();
        Ok(members.map_or(Value::Float, |members| Value::Set(Rc::new(members))))
    }

    /// An integer, or `None` for a float.
    pub(super) fn number(&mut self) -> Result<Option<Int>, Unread> {
        if self.token == Token::Float { self.advance().map(|_| None) } else { self.integer().map(Some) }
    }

    pub(super) fn integer(&mut self) -> Result<Int, Unread> {
        let Token::Int(value) = self.token.clone() else { return Err(self.expected("an integer").into()) };
        self.advance().map(|_| value)
    }
}
