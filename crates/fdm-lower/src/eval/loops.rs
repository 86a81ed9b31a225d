//! The iterations of a `for` statement or a comprehension.

use std::sync::Arc;

use fdm_solver::{Bound, Domain, Int};
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{Base, ExprId, Kind, LoopHead};
use smallvec::SmallVec;

use super::{Body, Evaluator, Step};
use crate::codes;
use crate::fault::{Outcome, abridged};
use crate::value::{Array, Value};

/// A loop that has taken this many steps gets a [count](super::iteration_count).
const STEPS_BEFORE_CENSUS: u64 = 100_000;

/// A loop inside more loops and calls than this gets none, or a deep recursion would pay for one at each level.
const DEEPEST_CENSUS: usize = 16;

/// A loop that is under way. Each generator that has a value has one step on the trail.
pub(crate) struct Loop<'p> {
    pub(crate) head: &'p LoopHead,
    body: Body<'p>,
    /// One for each generator that has begun.
    open: SmallVec<[Cursor; 2]>,
    has_begun: bool,
    /// The whole loop is run at least this many times.
    runs: usize,
    /// The meter's steps and statements when the loop began.
    start: (u64, usize),
    /// The meter's steps at which the next count is due.
    next_census: u64,
    /// The iterations kept so far, and at least how many a count has found that there are in all.
    kept: usize,
    counted: u64,
}

pub(super) struct Cursor {
    source: Source,
    /// The number of its values.
    pub(super) size: u64,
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
    fn restarted(&self) -> Self {
        let source = match &self.source {
            Source::Array(array) => Source::Array(array.clone()),
            Source::Set(set, _) => Source::Set(set.clone(), None),
        };
        Self { source, position: 0, ..*self }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Option<Value> {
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
    /// The loop of a comprehension.
    pub(crate) fn new(head: &'p LoopHead, element: ExprId) -> Self {
        Self::repeated(head, Body::Element(element), 1)
    }

    /// A loop inside others that are sure to run it this many times, so that a hopeless nest is refused at once.
    pub(crate) fn repeated(head: &'p LoopHead, body: Body<'p>, runs: usize) -> Self {
        let open = SmallVec::new();
        Self { head, body, open, has_begun: false, runs, start: (0, 0), next_census: u64::MAX, kept: 0, counted: 0 }
    }

    /// At least this many iterations are kept in all, as far as can be told now.
    pub(crate) fn least_kept(&self) -> usize {
        let total = self.open.last().filter(|_| self.head.filter.is_none()).map_or(0, |cursor| cursor.total);
        usize::try_from(total.max(self.counted)).unwrap_or(usize::MAX)
    }
}

impl Evaluator<'_> {
    /// Binds the loop variables for the next iteration that the filter may keep, and gives the filter's value.
    pub(crate) fn advance(&mut self, looping: &mut Loop<'_>) -> Outcome<Option<Value>> {
        let generators = &looping.head.generators;
        if !std::mem::replace(&mut looping.has_begun, true) {
            looping.open.push(self.begin(generators[0].source, looping.runs as u64)?);
            looping.start = (self.meter.steps, self.meter.statements);
            if self.mode.is_compile_time() && self.trail.len() <= DEEPEST_CENSUS {
                looping.next_census = self.meter.steps.saturating_add(STEPS_BEFORE_CENSUS);
            }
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
            if self.meter.steps >= looping.next_census {
                self.look_ahead(looping)?;
            }
            let value = self.loop_value(generator.source, value);
            self.trail.push(Step::Loop(generator.binding.definition, value.clone()));
            self.bind(generator.binding, value);
            self.spend(1, self.span(generator.source))?;
            if let Some(inner) = generators.get(looping.open.len()) {
                looping.open.push(self.begin(inner.source, total)?);
                continue;
            }
            match looping.head.filter.map_or(Ok(Value::Bool(true)), |filter| self.eval(filter))? {
                Value::Bool(false) => self.trail.pop(),
                kept => {
                    looping.kept += 1;
                    return Ok(Some(kept));
                }
            }
        }
        Ok(None)
    }

    #[inline]
    pub(super) fn loop_value(&self, source: ExprId, value: Value) -> Value {
        match value {
            Value::Int(value) if self.program[source].ty.base == Base::Set(Kind::Bool) => Value::Bool(!value.is_zero()),
            value => value,
        }
    }

    /// Refuses a loop that is sure to pass a limit.
    #[cold]
    fn look_ahead(&mut self, looping: &mut Loop<'_>) -> Outcome<()> {
        let (Loop { head, body, start, .. }, limits) = (&*looping, self.context.limits);
        let (spent, made) = (self.meter.steps - start.0, looping.kept.max(self.meter.statements - start.1));
        // A loop that keeps few of its iterations reaches the step limit first, and that needs no filter read.
        let is_dense = made as u128 * u128::from(limits.steps) >= u128::from(spent) * limits.statements as u128;
        let mut iteration_count = self.iteration_count(head, *body, looping.open[0].restarted(), false);
        let may_be_too_large =
            iteration_count.statements.saturating_add(iteration_count.doubtful) > limits.statements as u64;
        let is_open = may_be_too_large && iteration_count.doubtful > 0 && iteration_count.steps <= limits.steps;
        if is_open && is_dense {
            iteration_count = self.iteration_count(head, *body, looping.open[0].restarted(), true);
        }
        let sources = head.generators.iter().map(|generator| self.span(generator.source));
        let span = sources.reduce(Span::to).unwrap_or_default();
        if iteration_count.steps > limits.steps {
            let message = format!("this loop takes more steps than the step limit of {}", limits.steps);
            return Err(Diagnostic::new(codes::STEPS_LIMIT, span, message).into());
        }
        if iteration_count.statements > limits.statements as u64 {
            return Err(self.too_many_statements(span));
        }
        looping.counted = iteration_count.kept;
        looping.next_census = if is_open && !is_dense { self.meter.steps.saturating_add(spent) } else { u64::MAX };
        Ok(())
    }

    /// Evaluates a source that is begun at least `times` times in this loop.
    fn begin(&mut self, id: ExprId, times: u64) -> Outcome<Cursor> {
        let reads = self.local_reads.get();
        let cursor = self.cursor(id)?;
        let is_the_same_each_time = self.local_reads.get() == reads;
        let total = if is_the_same_each_time { Int::from(cursor.size) * times } else { cursor.size.into() };
        Ok(Cursor { total: self.iterations(total, id)?, ..cursor })
    }

    pub(super) fn cursor(&mut self, id: ExprId) -> Outcome<Cursor> {
        let (source, size) = match self.eval(id)? {
            Value::Set(set) => {
                let Bound::Finite(size) = set.size() else { return Err(endless(&set, self.span(id)).into()) };
                (Source::Set(set, None), size)
            }
            Value::Array(array) => {
                let len = array.items.len();
                (Source::Array(array), len.into())
            }
            // An element of `[]`, which is undefined.
            _ => (Source::Set(Arc::default(), None), Int::ZERO),
        };
        self.iterations(size, id).map(|size| Cursor { source, size, position: 0, total: size })
    }

    /// Passes a number of values of a source that is within the step limit.
    fn iterations(&self, count: Int, source: ExprId) -> Outcome<u64> {
        let limit = self.context.limits.steps;
        count.to_usize().map(|count| count as u64).filter(|&count| count <= limit).ok_or_else(|| {
            let message = format!("this loop has {} iterations, past the step limit of {limit}", abridged(count));
            Diagnostic::new(codes::STEPS_LIMIT, self.span(source), message).into()
        })
    }
}

fn endless(set: &Domain, span: Span) -> Diagnostic {
    Diagnostic::new(codes::ENDLESS_LOOP, span, format!("a loop over `{}` would never end", abridged(set)))
        .with_help("give the range both of its ends")
}
