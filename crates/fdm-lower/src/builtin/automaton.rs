//! `automaton` and `regular`.

use std::sync::Arc;

use fdm_solver::{Automaton, BoolExpr, Bound, CounterStep, Counters, Domain, Global, Int, IntExpr, Model, Relation};
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{ExprKind, Lambda};

use super::Arguments;
use crate::codes;
use crate::eval::{Evaluator, Step};
use crate::fault::{Fault, Outcome, counted};
use crate::pattern::{self, PatternError, Positions};
use crate::value::Value;

/// With more values than this, a pattern reads the number of a value's run instead of the value.
const MOST_SYMBOLS: i64 = 256;

/// Building an automaton takes about this many times the memory of an array of its size.
const ARC_WEIGHT: usize = 8;

impl Evaluator<'_> {
    pub(super) fn automaton(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        let (start, accept) = (self.fixed_list(args, 1)?, self.fixed_list(args, 2)?);
        self.check_width(args, 3, 3, "an arc `[from, symbol, to]`")?;
        let arcs = self.fixed_rows(args, 3)?.iter().map(|arc| [0, 1, 2].map(|at| arc[at].clone())).collect();
        let (xs, automaton) = (self.exprs(args, 0)?, Arc::new(Automaton { start, accept, arcs }));
        let counters = if args.has(6) { Some(self.counters(args, xs.len(), automaton.arcs.len())?) } else { None };
        Ok(self.model().global(Global::Automaton { xs, automaton, counters }))
    }

    fn counters(&mut self, args: &Arguments, length: usize, arcs: usize) -> Outcome<Counters> {
        let ExprKind::Lambda(update) = &self.program[args.id(6)?].kind else { return Err(Fault::Skipped) };
        self.check_parallel(args, &[4, 5])?;
        let (initial, last) = (self.exprs(args, 4)?, self.exprs(args, 5)?);
        let size = length.saturating_mul(arcs).saturating_mul(initial.len());
        self.check_size(size, "the table of this automaton's counters", args.span)?;
        // Placeholders are made anew for each constraint, since an update may itself hold an automaton.
        let before: Vec<IntExpr> = initial.iter().map(|_| self.model().placeholder()).collect();
        let counters = Value::list(before.iter().copied().map(Value::IntExpr).collect());
        let steps = (1..=length).map(|position| {
            let after = (1..=arcs).map(|arc| self.updated(update, [arc, position], &counters));
            Ok(CounterStep { before: before.clone(), after: after.collect::<Outcome<_>>()? })
        });
        Ok(Counters { steps: steps.collect::<Outcome<_>>()?, initial, last })
    }

    /// The counters after one arc at one position.
    fn updated(&mut self, update: &Lambda, place: [usize; 2], counters: &Value) -> Outcome<Vec<IntExpr>> {
        let mark = self.mark();
        let span = self.span(update.body);
        let count = counters.items().len();
        let [arc, position] = place.map(|number| Value::Int(number.into()));
        for (param, value) in update.params.iter().zip([arc, position, counters.clone()]) {
            self.trail.push(Step::Loop(param.definition, value.clone()));
            self.bind(*param, value);
        }
        self.spend(1, span)?;
        let after = match self.apart(update.body)? {
            None => vec![IntExpr::UNDEFINED; count],
            Some(known) if known.value.items().len() == count => {
                let after = self.operands(&known.value)?;
                after.into_iter().map(|counter| self.model().provided(known.needs, counter)).collect()
            }
            Some(known) => {
                let given = counted(known.value.items().len(), "counter");
                let message = format!("`update` gives {given}, but `initial` has {count}");
                return Err(Diagnostic::new(codes::LENGTH_MISMATCH, span, message).into());
            }
        };
        self.unwind(mark);
        Ok(after)
    }

    pub(super) fn regular(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        let Value::Text(text) = &args[1] else { return Err(Fault::Undefined) };
        let values = self.program.enums.iter().flat_map(|declared| declared.values.iter().zip(1..));
        let names = values.map(|(name, position)| (&**name, position)).chain([("false", 0), ("true", 1)]);
        let names: Vec<(&str, Int)> = names.map(|(name, value)| (name, value.into())).collect();
        let span = self.argument_span(args, 1);
        let pattern = pattern::parse(text, &names).map_err(|error| self.bad_pattern(error, text, span))?;

        let mut xs = self.exprs(args, 0)?;
        let room = self.context.limits.array_size / ARC_WEIGHT;
        let too_large = |this: &Self| this.too_large("the automaton of this pattern", span);
        let positions = Positions::new(&pattern, xs.len(), room).ok_or_else(|| too_large(self))?;
        let alphabet = positions.alphabet().intersection(&declared_values(self.model(), &xs));
        let symbols: Vec<(Int, Int)> = if alphabet.size() <= Bound::from(MOST_SYMBOLS) {
            alphabet.values().map(|value| (value.clone(), value)).collect()
        } else {
            let cuts = positions.cuts();
            self.spend(cuts.len().saturating_mul(xs.len()), span)?;
            xs = xs.into_iter().map(|x| run_number(self.model(), x, &cuts)).collect();
            let below = cuts.first().map_or(Int::ZERO, |cut| cut - 1);
            (0..).map(Int::from).zip(std::iter::once(below).chain(cuts)).collect()
        };
        let automaton = Arc::new(positions.automaton(&symbols).ok_or_else(|| too_large(self))?);
        self.spend(automaton.arcs.len() + text.len(), span)?;
        Ok(self.model().global(Global::Automaton { xs, automaton, counters: None }))
    }

    fn bad_pattern(&self, error: PatternError, text: &str, span: Span) -> Diagnostic {
        let written = self.context.sources.slice(span);
        let message = format!("invalid pattern: {}", error.message);
        let mut diagnostic = if written.len() == text.len() + 2 && written.get(1..=text.len()) == Some(text) {
            let start = span.start as usize + 1;
            Diagnostic::new(
                codes::BAD_PATTERN,
                Span::new(span.file, start + error.bytes.start..start + error.bytes.end),
                message,
            )
        } else {
            let (text, column) = (crate::fault::abridged(text), text[..error.bytes.start].chars().count() + 1);
            Diagnostic::new(codes::BAD_PATTERN, span, message).with_note(format!("at character {column} of `{text}`"))
        };
        diagnostic.help = error.help;
        diagnostic
    }
}

/// A set that holds every value of `xs`, judging by declarations alone.
fn declared_values(model: &Model, xs: &[IntExpr]) -> Domain {
    let values = |&x: &IntExpr| match (model.as_constant(x), model.as_var(x)) {
        (Some(value), _) => Domain::single(value),
        (_, Some(var)) => model.declared_domain(var).clone(),
        _ if model.as_bool(x).is_some() => Domain::from(0..=1),
        _ => Domain::all(),
    };
    Domain::from_ranges(xs.iter().flat_map(|x| values(x).ranges().to_vec()))
}

/// How many of the `cuts` are at or below `x`; undefined where `x` is.
fn run_number(model: &mut Model, x: IntExpr, cuts: &[Int]) -> IntExpr {
    let passed: Vec<BoolExpr> = cuts.iter().map(|cut| model.compare(x, Relation::Ge, cut)).collect();
    let (defined, number) = (model.defined(x), model.sum(passed));
    model.provided(defined, number)
}
