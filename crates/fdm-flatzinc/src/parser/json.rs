//! FlatZinc in JSON. Its tokens are among those of the text form, so both have one lexer and one kind of message.

use std::rc::Rc;

use fdm_solver::{Budget, Domain};
use fdm_syntax::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::annotations::{Annotation, Term};
use super::{Parser, floats_refused, misfit, sets_refused};
use crate::codes;
use crate::lexer::{Token, quoted};
use crate::problem::Unread;
use crate::program::{Output, Value, Variable};

/// A string's contents, and its place.
type Name<'t> = (&'t str, Span);

impl<'t> Parser<'t> {
    /// The keys may come in any order, so the first pass only finds them.
    pub(super) fn json(&mut self, budget: &Budget) -> Result<(), Unread> {
        let start = self.span;
        let mut sections = FxHashMap::default();
        self.object(|parser, (key, span)| {
            if let Some(first) = sections.insert(key, parser.span) {
                let fault = Diagnostic::new(codes::NOT_FLATZINC, span, format!("{} is given twice", quoted(key)));
                return Err(fault.with_related(first, "first given here").into());
            }
            parser.skip_value(budget)
        })?;
        if self.token != Token::End {
            return Err(self.expected("nothing after the object").into());
        }
        required(sections.get("solve"), "solve", start)?;
        let mut assigned = Vec::new();
        for key in ["variables", "arrays", "constraints", "output", "solve"] {
            let Some(&section) = sections.get(key) else { continue };
            self.return_to(section)?;
            match key {
                "variables" => self.object(|parser, name| {
                    assigned.extend(parser.json_variable(name, budget)?.map(|value| (name, value)));
                    Ok(())
                })?,
                "arrays" => self.object(|parser, name| parser.json_array(name, budget))?,
                "constraints" => _ = self.array(|parser| parser.json_constraint(budget))?,
                "output" => _ = self.array(Self::json_output)?,
                _ => self.json_solve(budget)?,
            }
        }
        assigned.into_iter().try_for_each(|(name, value)| self.json_assignment(name, value))
    }

    /// Returns the place of its value, if it has one. That may name a later variable.
    fn json_variable(&mut self, (name, span): Name<'t>, budget: &Budget) -> Result<Option<Span>, Unread> {
        let mut kind = None;
        let mut domain = Value::Set(Domain::all().into());
        let mut value = None;
        let mut is_dependent = false;
        self.object(|parser, (key, _)| {
            match key {
                "type" => kind = Some(parser.string()?),
                "domain" => domain = parser.json_ranges()?,
                "introduced" | "defined" => is_dependent |= parser.json_truth()?,
                "ann" => parser.json_annotations()?.iter().for_each(|annotation| parser.ignore(annotation)),
                _ => {
                    value = value.or((key == "rhs").then_some(parser.span));
                    parser.skip_value(budget)?;
                }
            }
            Ok(())
        })?;
        let (is_bool, domain) = match (required(kind, "type", span)?, domain) {
            (("bool", _), Value::Set(domain)) => (true, domain.intersection(&Domain::from(0..=1))),
            (("int", _), Value::Set(domain)) => (false, Domain::clone(&domain)),
            (("set of int", _), _) => return Err(sets_refused(span, &format!("{} is a set variable", quoted(name)))),
            (("float" | "int" | "bool", _), _) => {
                return Err(floats_refused(span, &format!("{} is a float variable", quoted(name))));
            }
            ((other, place), _) => return Err(misfit(place, format!("{} is not a type", quoted(other)))),
        };
        self.program.variables.push(Variable { name, span, domain, is_bool, is_dependent });
        self.define(name, span, Value::Var(self.program.variables.len() - 1)).map(|()| value)
    }

    fn json_assignment(&mut self, (name, span): Name<'t>, value: Span) -> Result<(), Unread> {
        self.return_to(value)?;
        let (variable, value) = (self.look_up(name, span)?, self.json_argument()?);
        let is_bool = variable.variables().any(|variable| self.program.variables[variable].is_bool);
        self.add_constraint((if is_bool { "bool_eq" } else { "int_eq" }, span), vec![(variable, span), value], &[])
    }

    fn json_array(&mut self, (name, span): Name<'t>, budget: &Budget) -> Result<(), Unread> {
        let mut items = None;
        self.object(|parser, (key, _)| {
            match key {
                "a" => items = Some(parser.json_items()?),
                _ => parser.skip_value(budget)?,
            }
            Ok(())
        })?;
        self.define(name, span, required(items, "a", span)?)
    }

    fn json_constraint(&mut self, budget: &Budget) -> Result<(), Unread> {
        let start = self.span;
        let mut name = None;
        let mut arguments = None;
        let mut annotations = Vec::new();
        budget.check()?;
        self.object(|parser, (key, _)| {
            match key {
                "id" => name = Some(parser.string()?),
                "args" => arguments = Some(parser.array(Self::json_argument)?),
                "ann" => annotations = parser.json_annotations()?,
                _ => parser.skip_value(budget)?,
            }
            Ok(())
        })?;
        self.add_constraint(required(name, "id", start)?, required(arguments, "args", start)?, &annotations)
    }

    fn json_output(&mut self) -> Result<(), Unread> {
        let (name, span) = self.string()?;
        let value = self.look_up(name, span)?;
        if value.items().iter().any(|item| matches!(item, Value::Float)) {
            return Err(floats_refused(span, &format!("{} is a float to print", quoted(name))));
        }
        self.program.outputs.push(Output { name, value, index_sets: Vec::new() });
        Ok(())
    }

    fn json_solve(&mut self, budget: &Budget) -> Result<(), Unread> {
        let start = self.span;
        let mut method = None;
        let mut objective = None;
        self.object(|parser, (key, _)| {
            match key {
                "method" => method = Some(parser.string()?),
                "objective" => objective = Some(parser.json_argument()?),
                "ann" => parser.json_annotations()?.iter().try_for_each(|annotation| parser.search(annotation))?,
                _ => parser.skip_value(budget)?,
            }
            Ok(())
        })?;
        match required(method, "method", start)? {
            ("satisfy", _) => Ok(()),
            (sense @ ("minimize" | "maximize"), _) => {
                let (objective, span) = required(objective, "objective", start)?;
                self.set_goal(objective, span, sense == "maximize")
            }
            (_, span) => Err(misfit(span, "the method must be `satisfy`, `minimize` or `maximize`".to_owned())),
        }
    }

    fn json_argument(&mut self) -> Result<(Value, Span), Unread> {
        let start = self.span;
        let value = if self.token == Token::Word("[") { self.json_items()? } else { self.json_literal()? };
        Ok((value, start.to(self.previous)))
    }

    fn json_items(&mut self) -> Result<Value, Unread> {
        let items = self.array(|parser| match parser.json_literal()? {
            Value::Array(_) => Err(misfit(parser.previous, "an array cannot hold an array".to_owned())),
            item => Ok(item),
        })?;
        Ok(Value::Array(items.into()))
    }

    fn json_literal(&mut self) -> Result<Value, Unread> {
        match self.token {
            Token::Text => self.string().and_then(|(name, span)| self.look_up(name, span)),
            Token::Word("true" | "false") => self.json_truth().map(Value::Bool),
            Token::Int(_) | Token::Float => Ok(self.number()?.map_or(Value::Float, Value::Int)),
            Token::Word("{") => {
                let start = self.span;
                let mut set = None;
                self.object(|parser, (key, span)| match key {
                    "set" => parser.json_ranges().map(|ranges| set = Some(ranges)),
                    _ => Err(misfit(span, format!("expected `set`, but found {}", quoted(key)))),
                })?;
                required(set, "set", start)
            }
            _ => Err(self.expected("a value").into()),
        }
    }

    /// A set, or a float if it is one of floats.
    fn json_ranges(&mut self) -> Result<Value, Unread> {
        let end = |parser: &mut Self| match parser.token {
            Token::Word("true" | "false") => parser.json_truth().map(|truth| Some(truth.into())),
            _ => parser.number(),
        };
        let ranges = self.array(|parser| {
            parser.expect("[")?;
            let low = end(parser)?;
            parser.expect(",")?;
            let high = end(parser)?;
            parser.expect("]").map(|()| low.zip(high))
        })?;
        let ranges: Option<Vec<_>> = ranges.into_iter().collect();
        Ok(ranges.map_or(Value::Float, |ranges| {
            Value::Set(Rc::new(Domain::from_ranges(ranges.into_iter().map(|(low, high)| (low.into(), high.into())))))
        }))
    }

    fn json_truth(&mut self) -> Result<bool, Unread> {
        let Token::Word(truth @ ("true" | "false")) = self.token else {
            return Err(self.expected("`true` or `false`").into());
        };
        self.advance().map(|_| truth == "true")
    }

    fn json_annotations(&mut self) -> Result<Vec<Annotation<'t>>, Unread> {
        self.array(|parser| parser.json_annotation(0))
    }

    fn json_annotation(&mut self, depth: usize) -> Result<Annotation<'t>, Unread> {
        self.check_depth(depth)?;
        let (start, inner) = (self.span, |parser: &mut Self| parser.json_annotation(depth + 1));
        let term = match self.token {
            Token::Text => Term::Call(self.string()?.0, Vec::new()),
            Token::Word("[") => Term::List(self.array(inner)?),
            Token::Word("{") => {
                let mut name = None;
                let mut arguments = Vec::new();
                let mut set = None;
                self.object(|parser, (key, _)| {
                    match key {
                        "id" => name = Some(parser.string()?.0),
                        "args" => arguments = parser.array(inner)?,
                        "set" => set = Some(parser.json_ranges()?),
                        _ => _ = inner(parser)?,
                    }
                    Ok(())
                })?;
                name.map(|name| Term::Call(name, arguments)).or(set.map(Term::Value)).unwrap_or(Term::Text)
            }
            _ => Term::Value(self.json_literal()?),
        };
        Ok(Annotation { term, span: start.to(self.previous) })
    }

    fn string(&mut self) -> Result<Name<'t>, Unread> {
        if self.token != Token::Text {
            return Err(self.expected("a string").into());
        }
        let (text, span) = (&self.lexer.text[self.span.range()], self.span);
        self.advance().map(|_| (&text[1..text.len() - 1], span))
    }

    fn array<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T, Unread>) -> Result<Vec<T>, Unread> {
        self.expect("[")?;
        self.list("]", item)
    }

    /// `field` is given each key, and takes its value.
    fn object(&mut self, mut field: impl FnMut(&mut Self, Name<'t>) -> Result<(), Unread>) -> Result<(), Unread> {
        self.expect("{")?;
        let entry = |parser: &mut Self| {
            let key = parser.string()?;
            parser.expect(":")?;
            field(parser, key)
        };
        self.list("}", entry).map(drop)
    }

    fn skip_value(&mut self, budget: &Budget) -> Result<(), Unread> {
        let mut closers = Vec::new();
        for count in 1u64.. {
            match (&self.token, closers.last()) {
                (Token::Word("["), _) => closers.push("]"),
                (Token::Word("{"), _) => closers.push("}"),
                (Token::Word(word), Some(closer)) if word == closer => _ = closers.pop(),
                (Token::Word("]" | "}") | Token::End, Some(closer)) => {
                    return Err(self.expected(&format!("`{closer}`")).into());
                }
                (Token::Word("]" | "}" | "," | ":") | Token::End, None) => return Err(self.expected("a value").into()),
                _ => {}
            }
            self.advance()?;
            if closers.is_empty() {
                break;
            } else if count % 4096 == 0 {
                budget.check()?;
            }
        }
        Ok(())
    }
}

fn required<T>(value: Option<T>, key: &str, span: Span) -> Result<T, Unread> {
    value.ok_or_else(|| Diagnostic::new(codes::NOT_FLATZINC, span, format!("this object lacks the key `{key}`")).into())
}
