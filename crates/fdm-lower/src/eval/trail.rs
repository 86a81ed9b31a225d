//! The loops, rules and calls that are under way, which errors and origins speak of.

use std::sync::Arc;

use fdm_syntax::{Diagnostic, Span};
use fdm_types::{Binding, DefinitionId, ExprId, ExprKind, StmtId, StmtKind};

use super::{Cell, Evaluator};
use crate::value::Value;

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Loop(DefinitionId, Value),
    Rule(Arc<String>),
    /// A part of a statement that is a constraint of its own.
    Part(ExprId),
    /// A use of a `let`.
    Let {
        span: Span,
        is_global: bool,
    },
    /// A call, with where its arguments are while it is under way.
    Function {
        call: ExprId,
        frame: usize,
    },
    Relation {
        call: StmtId,
        frame: usize,
    },
}

/// The steps from the outermost to the innermost.
#[derive(Default)]
pub(crate) struct Trail {
    steps: Vec<Step>,
    /// For each of the outer steps that has been stored for an origin, its number there.
    saved: Vec<u32>,
}

impl Trail {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.steps.len()
    }

    #[inline]
    pub(crate) fn push(&mut self, step: Step) {
        self.steps.push(step);
    }

    #[inline]
    pub(crate) fn pop(&mut self) {
        self.steps.pop();
        self.saved.truncate(self.steps.len());
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.steps.truncate(len);
        self.saved.truncate(len);
    }

    /// Has each step stored that is not yet, given the number of the step outside it. Gives the innermost's number.
    #[inline]
    pub(crate) fn save(&mut self, outermost: u32, mut store: impl FnMut(u32, &Step) -> u32) -> u32 {
        let mut outer = self.saved.last().copied().unwrap_or(outermost);
        for step in &self.steps[self.saved.len()..] {
            outer = store(outer, step);
            self.saved.push(outer);
        }
        outer
    }
}

/// A longer trace would hide the error.
const MOST_PLACES: usize = 6;

impl Evaluator<'_> {
    /// Adds the values of the loop variables and arguments, and the calls that led here.
    pub(crate) fn traced(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let mut places: Vec<(Span, String)> = Vec::new();
        let mut label = diagnostic.primary.as_ref().map(|primary| primary.message.clone()).unwrap_or_default();
        // The values in the frame that is being passed, innermost first, and the first label to be told of them.
        let mut values = Vec::new();
        let mut waiting = Some(None);
        let mut close_frame =
            |values: &mut Vec<String>, waiting: Option<Option<usize>>, places: &mut [(Span, String)]| {
                values.reverse();
                if let (Some(place), false) = (waiting, values.is_empty()) {
                    let label = place.map_or(&mut label, |place| &mut places[place].1);
                    *label = format!("{label} when {}", values.join(", ")).trim_start().to_owned();
                }
                values.clear();
            };
        for step in self.trail.steps.iter().rev() {
            let (span, message, arguments) = match *step {
                Step::Loop(definition, ref value) if waiting.is_some() => {
                    values.extend(self.named_value(definition, value));
                    continue;
                }
                Step::Loop(..) | Step::Rule(_) | Step::Part(_) => continue,
                Step::Let { span, is_global } => (span, "used here", is_global.then_some((&[][..], 0))),
                Step::Function { call, frame } => {
                    let ExprKind::Call(function, _) = self.program[call].kind else { continue };
                    (self.span(call), "in this call", Some((&*self.program[function].params, frame)))
                }
                Step::Relation { call, frame } => {
                    let StmtKind::Call(relation, _) = self.program[call].kind else { continue };
                    (self.program[call].span, "in this call", Some((&*self.program[relation].params, frame)))
                }
            };
            let is_new = Some(span) != diagnostic.span() && places.iter().all(|place| place.0 != span);
            let is_shown = is_new && places.len() < MOST_PLACES;
            if let Some((params, frame)) = arguments {
                if waiting.is_some() {
                    values.extend(self.argument_values(params, frame).rev());
                }
                close_frame(&mut values, waiting, &mut places);
                waiting = is_shown.then_some(Some(places.len()));
            }
            if is_shown {
                places.push((span, message.to_owned()));
            }
        }
        close_frame(&mut values, waiting, &mut places);
        diagnostic = diagnostic.with_label(label);
        places.into_iter().fold(diagnostic, |diagnostic, (span, message)| diagnostic.with_related(span, message))
    }

    fn named_value(&self, definition: DefinitionId, value: &Value) -> Option<String> {
        let definition = &self.program[definition];
        Some(format!("{} = {}", definition.name, self.context.brief(value, definition.ty.base)?))
    }

    fn argument_values(&self, params: &[Binding], frame: usize) -> impl DoubleEndedIterator<Item = String> {
        params.iter().zip(&self.cells[frame..]).filter_map(|(param, cell)| match cell {
            Cell::Value(value) => self.named_value(param.definition, value),
            _ => None,
        })
    }
}
