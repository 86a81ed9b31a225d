//! The solve item: the goal, and the search annotations.

use fdm_solver::{Int, Restarts};
use fdm_syntax::Span;

use super::annotations::{Annotation, Term};
use super::{Parser, misfit};
use crate::builtins::Kind;
use crate::lexer::Token;
use crate::problem::Unread;
use crate::program::{Goal, Value};
use crate::search::{Strategy, ValueChoice, VariableChoice};

impl<'t> Parser<'t> {
    pub(super) fn solve(&mut self) -> Result<(), Unread> {
        self.advance()?;
        self.annotations()?.iter().try_for_each(|annotation| self.search(annotation))?;
        let Token::Word(sense @ ("satisfy" | "minimize" | "maximize")) = self.token else {
            return Err(self.expected("`satisfy`, `minimize` or `maximize`").into());
        };
        self.advance()?;
        if sense != "satisfy" {
            let (objective, span) = self.expression()?;
            self.set_goal(objective, span, sense == "maximize")?;
        }
        Ok(())
    }

    pub(super) fn set_goal(&mut self, objective: Value, span: Span, is_maximum: bool) -> Result<(), Unread> {
        if !Kind::Bool.admits(&objective, &self.program.variables) {
            self.check(&objective, span, Kind::Int, || "the objective".to_owned())?;
        }
        self.program.goal = Some(Goal { objective, is_maximum });
        Ok(())
    }

    pub(super) fn search(&mut self, annotation: &Annotation<'t>) -> Result<(), Unread> {
        match annotation.call() {
            ("seq_search", [Annotation { term: Term::List(steps), .. }]) => {
                return steps.iter().try_for_each(|step| self.search(step));
            }
            (name @ ("int_search" | "bool_search"), [items, variable, value, exploration @ ..]) => {
                let is_item = |item: &Value| matches!(item, Value::Var(_) | Value::Int(_) | Value::Bool(_));
                let items = match self.value_of(items)? {
                    Some(Value::Array(values)) if values.iter().all(is_item) => values,
                    _ => return Err(misfit(items.span, format!("`{name}` needs an array of variables"))),
                };
                let strategy = Strategy {
                    variable: self.choice(variable, VariableChoice::named),
                    value: self.choice(value, ValueChoice::named),
                };
                self.program.phases.push((items, strategy));
                exploration.iter().filter(|way| way.call().0 != "complete").for_each(|way| self.ignore(way));
            }
            ("restart_none", []) => self.program.restarts = Some(Restarts::Never),
            ("restart_constant", [scale]) => self.program.restarts = Some(Restarts::Constant(self.scale(scale)?)),
            ("restart_linear", [scale]) => self.program.restarts = Some(Restarts::Linear(self.scale(scale)?)),
            ("restart_luby", [scale]) => self.program.restarts = Some(Restarts::Luby(self.scale(scale)?)),
            ("restart_geometric", [base, scale]) => {
                let base = self.lexer.text[base.span.range()]
                    .parse()
                    .map_err(|_| misfit(base.span, "the base of a restart schedule must be a number".to_owned()))?;
                self.program.restarts = Some(Restarts::Geometric { base, scale: self.scale(scale)? });
            }
            _ => self.ignore(annotation),
        }
        Ok(())
    }

    fn scale(&self, argument: &Annotation<'t>) -> Result<u64, Unread> {
        let Some(Value::Int(scale)) = self.value_of(argument)? else {
            return Err(misfit(argument.span, "the scale of a restart schedule must be an integer".to_owned()));
        };
        Ok(scale.max(Int::ONE).to_i64().map_or(u64::MAX, i64::unsigned_abs))
    }

    fn choice<T: Default>(&mut self, annotation: &Annotation<'t>, named: fn(&str) -> Option<T>) -> T {
        named(annotation.call().0).unwrap_or_else(|| {
            self.ignore(annotation);
            T::default()
        })
    }
}
