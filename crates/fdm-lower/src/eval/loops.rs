//! The iterations of a `for` statement or a comprehension.

use std::sync::Arc;

use fdm_solver::{Bound, Domain, Int};
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{Base, ExprId, Kind, LoopHead};
use smallvec::SmallVec;

use super::{Evaluator, Step};
use crate::codes;
use crate::fault::{Outcome, abridged};
use crate::value::{Array, Value};

/// A loop that is under way. Each generator that has a value has one step on the trail.
pub(crate) struct Loop<'p> {
    pub(crate) head: &'p LoopHead,
    /// One for each generator that has begun.
    open: SmallVec<[Cursor; 2]>,
    has_begun: bool,
    /// The whole loop is run at least this many times.
    runs: usize,
}

struct Cursor {
    source: Source,
    /// The next element of an array, or the current range of a set.
    position: usize,
    /// At least this many values are taken at this level, over all runs of the loop.
    total: u64,
}

enum Source {
    Array(Arc<Array>),
    /// A finite set, and the last value taken from it.
    Set(Arc<Domain>, Option<Int>),
}

impl Cursor {
    #[inline]
    fn next(&mut self) -> Option<Value> {
        match &mut self.source {
            Source::Array(array) => {
                self.position += 1;
                array.items.get(self.position - 1).cloned()
            }
            Source::Set(set, last) => {
                let (_, end) = set.ranges().get(self.position)?;
                let next = match last.take() {
                    Some(last) if Some(&last) != end.finite() => last + 1,
                    last => {
                        self.position += usize::from(last.is_some());
                        set.ranges().get(self.position)?.0.finite()?.clone()
                    }
                };
                *last = Some(next.clone());
                Some(Value::Int(next))
            }
        }
    }
}

impl<'p> Loop<'p> {
    pub(crate) fn new(head: &'p LoopHead) -> Self {
        Self::repeated(head, 1)
    }

    /// A loop inside others that are sure to run it this many times, so that a hopeless nest is refused at once.
    pub(crate) fn repeated(head: &'p LoopHead, runs: usize) -> Self {
        Self { head, open: SmallVec::new(), has_begun: false, runs }
    }

    /// At least this many iterations are kept in all, as far as can be told now.
    pub(crate) fn least_kept(&self) -> usize {
        let total = self.open.last().filter(|_| self.head.filter.is_none()).map_or(0, |cursor| cursor.total);
        usize::try_from(total).unwrap_or(usize::MAX)
    }
}

impl Evaluator<'_> {
    /// Binds the loop variables for the next iteration that the filter may keep, and gives the filter's value.
    pub(crate) fn advance(&mut self, looping: &mut Loop<'_>) -> Outcome<Option<Value>> {
        let generators = &looping.head.generators;
        if !std::mem::replace(&mut looping.has_begun, true) {
            looping.open.push(self.begin(generators[0].source, looping.runs as u64)?);
        } else {
            self.trail.pop();
        }
        while let Some(cursor) = looping.open.last_mut() {
            let (total, next) = (cursor.total, cursor.next());
            let Some(value) = next else {
                looping.open.pop();
                if !looping.open.is_empty() {
                    self.trail.pop();
                }
                continue;
            };
            let generator = generators[looping.open.len() - 1];
            let value = match value {
                Value::Int(value) if self.program[generator.source].ty.base == Base::Set(Kind::Bool) => {
                    Value::Bool(!value.is_zero())
                }
                value => value,
            };
            self.trail.push(Step::Loop(generator.binding.definition, value.clone()));
            self.bind(generator.binding, value);
            self.spend(1, self.span(generator.source))?;
            if let Some(inner) = generators.get(looping.open.len()) {
                looping.open.push(self.begin(inner.source, total)?);
                continue;
            }
            match looping.head.filter.map_or(Ok(Value::Bool(true)), |filter| self.eval(filter))? {
                Value::Bool(false) => self.trail.pop(),
                kept => return Ok(Some(kept)),
            }
        }
        Ok(None)
    }

    /// Evaluates a source that is begun at least `times` times in this loop.
    fn begin(&mut self, id: ExprId, times: u64) -> Outcome<Cursor> {
        let (reads, span) = (self.local_reads.get(), self.span(id));
        let (source, size) = match self.eval(id)? {
            Value::Set(set) => {
                let Bound::Finite(size) = set.size() else { return Err(endless(&set, span).into()) };
                (Source::Set(set, None), size)
            }
            Value::Array(array) => {
                let len = array.items.len();
                (Source::Array(array), len.into())
            }
            // An element of `[]`, which is undefined.
            _ => (Source::Set(Arc::default(), None), Int::ZERO),
        };
        let is_the_same_each_time = self.local_reads.get() == reads;
        let total = if is_the_same_each_time { size * times } else { size };
        let limit = self.context.limits.steps;
        match total.to_usize().map(|total| total as u64).filter(|&total| total <= limit) {
            Some(total) => Ok(Cursor { source, position: 0, total }),
            None => {
                let message = format!("this loop has {} iterations, past the step limit of {limit}", abridged(total));
                Err(Diagnostic::new(codes::STEPS_LIMIT, span, message).into())
            }
        }
    }
}

fn endless(set: &Domain, span: Span) -> Diagnostic {
    Diagnostic::new(codes::ENDLESS_LOOP, span, format!("a loop over `{}` would never end", abridged(set)))
        .with_help("give the range both of its ends")
}
