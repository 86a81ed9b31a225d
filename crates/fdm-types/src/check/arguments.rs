//! Pairs the arguments of a call with its parameters.

use fdm_syntax::tree::{self, ExprKind as Syntax};
use fdm_syntax::{Diagnostic, Span, did_you_mean};

use super::{Checker, counted, listed};
use crate::codes;

/// A parameter, as far as pairing cares.
pub(super) struct Formal<'n> {
    pub(super) name: &'n str,
    pub(super) optional: bool,
}

impl Checker<'_> {
    /// The argument for each parameter, or an error, which the caller completes with the signature.
    pub(super) fn pair_arguments(
        &self,
        call: &tree::Call,
        formals: &[Formal],
        span: Span,
    ) -> Result<Vec<Option<tree::ExprId>>, Box<Diagnostic>> {
        let callee = self.text(call.callee);
        let error = |span, message| Box::new(Diagnostic::new(codes::BAD_ARGUMENTS, span, message));
        let mut paired = vec![None; formals.len()];
        for (position, argument) in call.args.iter().enumerate() {
            let place = argument.name.map_or(self.tree[argument.value].span, |name| name.span);
            let at = match argument.name.map(|name| self.text(name)) {
                None if position < formals.len() => position,
                None => {
                    let most = if formals.iter().any(|formal| formal.optional) { "at most " } else { "" };
                    let takes = counted(formals.len(), "argument", "arguments");
                    return Err(error(
                        place,
                        format!("`{callee}` takes {most}{takes}, but is given {}", call.args.len()),
                    ));
                }
                Some(name) => formals.iter().position(|formal| formal.name == name).ok_or_else(|| {
                    let error = error(place, format!("`{callee}` has no parameter `{name}`"));
                    match did_you_mean(name, formals.iter().map(|formal| formal.name)) {
                        Some(meant) => Box::new(error.with_suggestion(place, meant)),
                        None => error,
                    }
                })?,
            };
            if let Some(first) = paired[at].replace(argument.value) {
                let error = error(place, format!("`{callee}` is given its `{}` twice", formals[at].name));
                return Err(Box::new(error.with_related(self.tree[first].span, "first given here")));
            }
        }
        let missing = formals.iter().zip(&paired).filter(|(formal, given)| !formal.optional && given.is_none());
        let missing: Vec<_> = missing.map(|(formal, _)| formal.name).collect();
        match missing.len() {
            0 => Ok(paired),
            1 => Err(error(span, format!("`{callee}` needs the argument `{}`", missing[0]))),
            _ => Err(error(span, format!("`{callee}` needs the arguments {}", listed(missing, "and")))),
        }
    }

    /// Reports a failed pairing, unless broken text among the arguments may be its cause.
    pub(super) fn reject_arguments(&mut self, call: &tree::Call, error: Diagnostic, signature: &str) {
        if call.args.iter().all(|argument| self.tree[argument.value].kind != Syntax::Error) {
            self.report(match error.help {
                Some(_) => error.with_note(format!("it is called as {signature}")),
                None => error.with_help(format!("it is called as {signature}")),
            });
        }
        self.skim_arguments(call);
    }

    /// Checks the arguments of a call that has an error, as far as that needs no parameters.
    pub(super) fn skim_arguments(&mut self, call: &tree::Call) {
        self.faults += 1;
        for argument in &call.args {
            let value = self.tree.without_parens(argument.value);
            if !matches!(self.tree[value].kind, Syntax::Lambda { .. } | Syntax::Relation(_)) {
                self.expr_as(value, super::expr::Literal::Ragged);
            }
        }
    }
}
