//! Parameters and variables.

use std::rc::Rc;

use fdm_solver::{Domain, Int};
use fdm_syntax::{Diagnostic, Span};

use super::annotations::Annotation;
use super::{Parser, floats_refused, misfit, sets_refused};
use crate::codes;
use crate::lexer::{Token, quoted};
use crate::problem::Unread;
use crate::program::{Output, Value, Variable};

/// An array without a value declares many variables in a few bytes.
const MOST_IMPLICIT_VARIABLES: usize = 10_000_000;

struct Declaration<'t> {
    name: &'t str,
    span: Span,
    /// For an array.
    length: Option<Int>,
    is_variable: bool,
    base: Base,
}

enum Base {
    Bool,
    Int(Option<Rc<Domain>>),
    Set(Option<Rc<Domain>>),
    Float,
}

impl<'t> Parser<'t> {
    pub(super) fn declaration(&mut self) -> Result<(), Unread> {
        let length = if self.accept("array")? { Some(self.array_length()?) } else { None };
        let (is_variable, base) = (self.accept("var")?, self.base()?);
        self.expect(":")?;
        let (name, span) = self.name()?;
        if is_variable && matches!(base, Base::Float) {
            return Err(floats_refused(span, &format!("{} is a float variable", quoted(name))));
        }
        let declaration = Declaration { name, span, length, is_variable, base };
        let annotations = self.annotations()?;
        let is_dependent = annotations.iter().any(is_about_dependence);
        let value = match self.accept("=")? {
            true => self.assigned(&declaration)?,
            false => self.unassigned(&declaration, is_dependent)?,
        };
        for annotation in annotations.iter().filter(|annotation| !is_about_dependence(annotation)) {
            match annotation.call().0 {
                "output_var" | "output_array" => self.output(name, &value, annotation)?,
                _ => self.ignore(annotation),
            }
        }
        self.define(name, span, value)
    }

    pub(super) fn define(&mut self, name: &'t str, span: Span, value: Value) -> Result<(), Unread> {
        let Some((_, first)) = self.names.insert(name, (value, span)) else { return Ok(()) };
        let fault = Diagnostic::new(codes::BAD_NAME, span, format!("{} is declared twice", quoted(name)));
        Err(fault.with_related(first, "first declared here").into())
    }

    fn array_length(&mut self) -> Result<Int, Unread> {
        self.expect("[")?;
        if self.token != Token::Int(Int::ONE) {
            return Err(self.expected("indices from 1, as in `1..9`").into());
        }
        self.advance()?;
        self.expect("..")?;
        let length = self.integer()?.max(Int::ZERO);
        self.expect("]")?;
        self.expect("of").map(|()| length)
    }

    fn base(&mut self) -> Result<Base, Unread> {
        if !self.accept("set")? {
            return self.scalar_type();
        }
        self.expect("of")?;
        Ok(match self.scalar_type()? {
            Base::Int(universe) => Base::Set(universe),
            Base::Float => Base::Float,
            _ => return Err(misfit(self.previous, "a set holds integers".to_owned())),
        })
    }

    fn scalar_type(&mut self) -> Result<Base, Unread> {
        let base = match self.token {
            Token::Word("bool") => Base::Bool,
            Token::Word("int") => Base::Int(None),
            Token::Word("float") => Base::Float,
            Token::Word("{") | Token::Int(_) | Token::Float => {
                return match self.basic()? {
                    Value::Set(domain) => Ok(Base::Int(Some(domain))),
                    Value::Float => Ok(Base::Float),
                    _ => Err(self.expected("`..`").into()),
                };
            }
            _ => return Err(self.expected("a type").into()),
        };
        self.advance().map(|_| base)
    }

    fn unassigned(&mut self, declaration: &Declaration<'t>, is_dependent: bool) -> Result<Value, Unread> {
        let &Declaration { name, span, .. } = declaration;
        let (domain, is_bool) = match &declaration.base {
            _ if !declaration.is_variable => return Err(self.expected("`=` and the parameter's value").into()),
            Base::Bool => (Domain::from(0..=1), true),
            Base::Int(domain) => (domain.as_deref().map_or_else(Domain::all, Domain::clone), false),
            // MiniZinc leaves such a set undecomposed, since it has no member to make a Boolean of.
            Base::Set(Some(members)) if members.is_empty() && declaration.length.is_none() => {
                return Ok(Value::Set(Rc::clone(members)));
            }
            _ => return Err(sets_refused(span, &format!("{} is a set variable", quoted(name)))),
        };
        let variables = &mut self.program.variables;
        let room = MOST_IMPLICIT_VARIABLES.saturating_sub(variables.len()) / domain.ranges().len().max(1);
        let mut declare = || {
            variables.push(Variable { name, span, domain: domain.clone(), is_bool, is_dependent });
            Value::Var(variables.len() - 1)
        };
        let Some(length) = &declaration.length else { return Ok(declare()) };
        let length = length.to_usize().filter(|&length| length <= room).ok_or_else(|| {
            let message = format!("{} is past the limit of {MOST_IMPLICIT_VARIABLES} variables", quoted(name));
            Diagnostic::new(codes::FLATZINC_LIMIT, span, message)
        })?;
        Ok(Value::Array((0..length).map(|_| declare()).collect()))
    }

    fn assigned(&mut self, declaration: &Declaration<'t>) -> Result<Value, Unread> {
        let (value, span) = self.expression()?;
        let refusal = |reason: &str| Err(misfit(span, format!("{} {reason}", quoted(declaration.name))));
        match (&declaration.length, &value) {
            (Some(length), Value::Array(items)) if *length != Int::from(items.len()) => {
                return refusal(&format!("is declared with length {length}, but its value has {}", items.len()));
            }
            (None, Value::Array(_)) => return refusal("is not an array, but its value is"),
            (Some(_), Value::Array(_)) | (None, _) => {}
            (Some(_), _) => return refusal("is an array, but its value is not"),
        }
        if !declaration.is_variable && value.variables().next().is_some() {
            return refusal("is a parameter, but its value holds a variable");
        }
        match value.items().iter().all(|item| self.confine(item, &declaration.base)) {
            true => Ok(value),
            false => refusal("has a value of another type"),
        }
    }

    /// Keeps an item within a declared domain. False if it has another type.
    fn confine(&mut self, item: &Value, base: &Base) -> bool {
        let is_inside = match (item, base) {
            (Value::Var(variable), Base::Bool) => return self.program.variables[*variable].is_bool,
            (Value::Var(variable), Base::Int(domain)) => {
                let variable = &mut self.program.variables[*variable];
                if let Some(domain) = domain {
                    variable.domain = variable.domain.intersection(domain);
                }
                return !variable.is_bool;
            }
            (Value::Int(value), Base::Int(domain)) => domain.as_ref().is_none_or(|domain| domain.contains(value)),
            (Value::Set(set), Base::Set(universe)) => universe.as_ref().is_none_or(|universe| set.is_subset(universe)),
            (Value::Bool(_), Base::Bool) | (Value::Float | Value::Int(_) | Value::Set(_), Base::Float) => true,
            _ => return false,
        };
        self.program.is_contradictory |= !is_inside;
        true
    }

    fn output(&mut self, name: &'t str, value: &Value, annotation: &Annotation<'_>) -> Result<(), Unread> {
        if value.items().iter().any(|item| matches!(item, Value::Float)) {
            return Err(floats_refused(annotation.span, &format!("{} is a float to print", quoted(name))));
        }
        let index_sets = match (annotation.call(), value) {
            (("output_array", [ranges]), Value::Array(items)) => {
                self.value_of(ranges)?.and_then(|ranges| index_sets(&ranges, items.len()))
            }
            (_, Value::Array(_)) | (("output_array", _), _) => None,
            _ => Some(Vec::new()),
        };
        let index_sets = index_sets
            .ok_or_else(|| misfit(annotation.span, format!("this does not fit the shape of {}", quoted(name))))?;
        // Annotations are idempotent.
        if self.program.outputs.last().is_none_or(|last| last.name != name) {
            self.program.outputs.push(Output { name, value: value.clone(), index_sets });
        }
        Ok(())
    }
}

fn is_about_dependence(annotation: &Annotation<'_>) -> bool {
    matches!(annotation.call().0, "var_is_introduced" | "is_defined_var")
}

/// The ranges, if they are the dimensions of an array of this length.
fn index_sets(ranges: &Value, length: usize) -> Option<Vec<Rc<Domain>>> {
    let range = |item: &Value| match item {
        Value::Set(set) if set.ranges().len() <= 1 => Some(Rc::clone(set)),
        _ => None,
    };
    let ranges: Vec<_> = ranges.items().iter().map(range).collect::<Option<_>>()?;
    let size = |range: &Rc<Domain>| range.size().finite().and_then(Int::to_usize).unwrap_or(usize::MAX);
    (ranges.iter().map(size).reduce(usize::saturating_mul) == Some(length)).then_some(ranges)
}
