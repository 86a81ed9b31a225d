//! Strings, and values as people read them.

use fdm_syntax::Span;
use fdm_types::{ExprId, StringPart};

use super::{Evaluator, Mode};
use crate::fault::Outcome;
use crate::value::Value;
use crate::{Nested, Recorded, Scalar};

impl Evaluator<'_> {
    pub(super) fn string(&mut self, parts: &[StringPart], span: Span) -> Outcome<Value> {
        let mut text = String::new();
        let mut postponed = None;
        for part in parts {
            let mark = self.mark();
            match part {
                StringPart::Text(piece, _) => text.push_str(piece),
                StringPart::Value(id) => match self.shown(*id) {
                    Ok(value) => text.push_str(&value.to_string()),
                    // A later part may have an error that needs no solution to be found.
                    Err(fault) if self.mode == Mode::Preview && fault.is_not_fixed() => {
                        self.unwind(mark);
                        postponed = Some(fault);
                    }
                    Err(fault) => return Err(fault),
                },
            }
            self.check_size(text.len(), "this string", span)?;
        }
        postponed.map_or_else(|| self.finish_string(text, span), Err)
    }

    pub(super) fn join_strings(&mut self, parts: &[ExprId], span: Span) -> Outcome<Value> {
        let mut text = String::new();
        for &part in parts {
            if let Value::Text(piece) = self.eval(part)? {
                text.push_str(&piece);
            }
            self.check_size(text.len(), "this string", span)?;
        }
        self.finish_string(text, span)
    }

    fn finish_string(&mut self, text: String, span: Span) -> Outcome<Value> {
        self.spend(text.len() / 16, span).map(|()| Value::text(text))
    }

    /// A value to print. In an answer, what has no value is `undefined`, and what still has many is its domain.
    pub(crate) fn shown(&mut self, id: ExprId) -> Outcome<Nested<Scalar>> {
        let value = match self.mode {
            Mode::Answer => self.apart(id)?.map(|known| known.value),
            _ => Some(self.eval(id)?),
        };
        let Some(value) = value else { return Ok(Nested::One(Scalar::Undefined)) };
        if !value.is_fixed() && self.mode != Mode::Answer {
            let help = "only `show` and `draw` can print the value of an unknown";
            return Err(self.not_fixed(self.span(id), "a value in this string").with_help(help).into());
        }
        self.spend(value.size(), self.span(id))?;
        Ok(self.context.describe(&value, self.program[id].ty.base).map(|item| match item {
            Recorded::Fixed(scalar) => scalar.clone(),
            Recorded::Expr(expr, kind) => match self.world.domain(*expr).filter(|domain| !domain.is_empty()) {
                Some(domain) => Scalar::Text(self.context.domain_text(*kind, &domain).into()),
                None => Scalar::Undefined,
            },
        }))
    }
}
