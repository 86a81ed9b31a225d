//! Constraints, checked against the table of built-ins.

use fdm_solver::Domain;
use fdm_syntax::{Diagnostic, Span, did_you_mean};

use super::annotations::Annotation;
use super::{COMPILE_FOR_US, Parser, floats_refused, misfit, sets_refused};
use crate::builtins::{self, Builtin, Kind, Suffix};
use crate::codes;
use crate::lexer::quoted;
use crate::problem::Unread;
use crate::program::{Constraint, Form, Strength, Value};
use crate::search::Hook;

impl<'t> Parser<'t> {
    pub(super) fn constraint(&mut self) -> Result<(), Unread> {
        self.advance()?;
        let (name, span) = self.name()?;
        self.expect("(")?;
        let arguments = self.list(")", Self::expression)?;
        let annotations = self.annotations()?;
        self.add_constraint((name, span), arguments, &annotations)
    }

    pub(super) fn add_constraint(
        &mut self,
        (name, span): (&'t str, Span),
        arguments: Vec<(Value, Span)>,
        annotations: &[Annotation<'t>],
    ) -> Result<(), Unread> {
        if let Some(kind) = name.strip_prefix("fzn_on_restart_") {
            return self.add_hook((name, span), kind, arguments);
        }
        let (builtin, suffix) = self.builtin(name, span, arguments.len())?;
        let kinds = builtin.parameters.iter().copied().chain(suffix.parameter());
        for (position, ((value, place), kind)) in arguments.iter().zip(kinds).enumerate() {
            self.check(value, *place, kind, || format!("argument {} of `{name}`", position + 1))?;
        }
        let mut arguments: Vec<Value> = arguments.into_iter().map(|argument| argument.0).collect();
        let form = match (suffix, arguments.pop_if(|_| suffix != Suffix::None)) {
            (_, None) => Form::Holds,
            (Suffix::Imp, Some(condition)) => Form::Implied(condition),
            (_, Some(truth)) => Form::Reified(self.as_bit(truth)),
        };
        let mut strength = Strength::Usual;
        for annotation in annotations {
            match annotation.call().0 {
                "domain" | "domain_propagation" => strength = Strength::Domain,
                "bounds" | "boundsZ" | "boundsR" | "boundsD" | "bounds_propagation" | "value_propagation" => {
                    strength = Strength::Cheap;
                }
                _ => self.ignore(annotation),
            }
        }
        self.program.constraints.push(Constraint { builtin, arguments: arguments.into(), form, strength, span });
        Ok(())
    }

    fn add_hook(
        &mut self,
        (name, span): (&str, Span),
        kind: &str,
        arguments: Vec<(Value, Span)>,
    ) -> Result<(), Unread> {
        for (position, (value, place)) in arguments.iter().enumerate() {
            let is_bool = kind == "complete" || kind.ends_with("bool");
            let wanted = if is_bool { Kind::Bool } else { Kind::Int };
            self.check(value, *place, wanted, || format!("argument {} of `{name}`", position + 1))?;
        }
        let values = Vec::from_iter(arguments.iter().map(|argument| &argument.0));
        let hook = match (kind, &values[..]) {
            ("status", &[result]) => Hook::Status(result),
            ("complete", &[marker]) => Hook::Complete(marker),
            ("uniform_int", &[low, high, result]) => Hook::Uniform { low, high, result },
            ("sol_int" | "sol_bool", &[x, result]) => Hook::Solution { x, result },
            ("last_val_int" | "last_val_bool", &[x, result]) => Hook::LastValue { x, result },
            _ => return Err(unknown(name, span)),
        };
        self.program.hooks.push(hook.map(|&value| value.clone()));
        Ok(())
    }

    /// Keeps what stands for a truth value within `0..1`.
    fn as_bit(&mut self, truth: Value) -> Value {
        if let Value::Var(variable) = truth {
            let domain = &mut self.program.variables[variable].domain;
            *domain = domain.intersection(&Domain::from(0..=1));
        }
        truth
    }

    fn builtin(&mut self, name: &'t str, span: Span, arity: usize) -> Result<(&'static Builtin, Suffix), Unread> {
        if let Some(&known) = self.builtins.get(&(name, arity)) {
            return Ok(known);
        }
        let arity_of =
            |(builtin, suffix): &(&Builtin, Suffix)| builtin.parameters.len() + suffix.parameter().iter().len();
        let Some(found) = builtins::named(name).find(|candidate| arity_of(candidate) == arity) else {
            return Err(match builtins::named(name).map(|candidate| arity_of(&candidate)).max() {
                Some(1) => misfit(span, format!("`{name}` takes 1 argument, not {arity}")),
                Some(wanted) => misfit(span, format!("`{name}` takes {wanted} arguments, not {arity}")),
                None => unknown(name, span),
            });
        };
        self.builtins.insert((name, arity), found);
        Ok(found)
    }

    /// `role` says what the value is for, as the subject of a message.
    pub(super) fn check(&self, value: &Value, span: Span, kind: Kind, role: impl Fn() -> String) -> Result<(), Unread> {
        if kind.admits(value, &self.program.variables) {
            Ok(())
        } else if value.items().iter().any(|item| matches!(item, Value::Float)) {
            Err(floats_refused(span, &format!("{} holds one", role())))
        } else {
            Err(misfit(span, format!("{} must be {}", role(), kind.description())))
        }
    }
}

fn unknown(name: &str, span: Span) -> Unread {
    if name.contains("float") {
        return floats_refused(span, &format!("{} is a constraint on floats", quoted(name)));
    }
    if name.starts_with("set_") || name.ends_with("_set_element") {
        return sets_refused(span, &format!("{} is a constraint on sets", quoted(name)));
    }
    let fault = Diagnostic::new(codes::UNKNOWN_CONSTRAINT, span, format!("unknown constraint {}", quoted(name)));
    match did_you_mean(name, builtins::all().map(|builtin| builtin.name)) {
        Some(similar) => fault.with_help(format!("did you mean `{similar}`?\nif not, {COMPILE_FOR_US}")).into(),
        None => fault.with_help(COMPILE_FOR_US).into(),
    }
}
