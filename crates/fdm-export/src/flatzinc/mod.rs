//! FlatZinc, with the standard built-ins, and on request one solver's `all_different`.

mod booleans;
mod integers;
mod output;
mod reserved;
mod solve;

use std::fmt::{Display, Write};

use fdm_analysis::codes;
use fdm_solver::{BoolExpr, Domain, Global, Int, IntExpr, Node, Var};
use fdm_syntax::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::flat::Flat;
use crate::names::{self, Names};
use crate::narrowing::{self, Narrower};
use crate::range::Range;
use crate::total::{self, Divisions};
use crate::{Globals, Outcome, decompose, graph};

/// The largest magnitude of an integer in Gecode. Past it, Gecode would lose solutions without a word.
const LARGEST: i64 = (1 << 31) - 2;

fn fits(value: &Int) -> bool {
    value.to_i64().is_some_and(|value| (-LARGEST..=LARGEST).contains(&value))
}

fn representable() -> Domain {
    Domain::from(-LARGEST..=LARGEST)
}

/// The items of a file, in the order that FlatZinc wants them.
#[derive(Default)]
struct Sections {
    comments: String,
    predicates: String,
    parameters: String,
    variables: String,
    arrays: String,
    constraints: String,
}

struct Writer<'p> {
    flat: Flat<'p>,
    globals: Option<Globals>,
    text: Sections,
    names: Names,
    /// The expressions whose constraints have been written.
    defined: FxHashSet<IntExpr>,
    /// What stands for each expression as an integer, and as a Boolean.
    integers: FxHashMap<IntExpr, String>,
    booleans: FxHashMap<IntExpr, String>,
    /// The name of each array that positions are looked up in, by its text.
    arrays: FxHashMap<String, String>,
    narrower: Option<Narrower>,
    /// What is being written.
    span: Span,
}

pub(crate) fn write(mut flat: Flat<'_>, globals: Option<Globals>) -> Outcome<String> {
    flat.simplify_if_unsatisfiable();
    narrowing::bound_variables(&mut flat, &representable())?;
    flat.park_locals();
    match globals {
        Some(_) => {
            decompose::decompose(&mut flat, |_, it| matches!(it, Global::AllDifferent(_) | Global::AllDistinct(_)))
        }
        None => decompose::decompose(&mut flat, |_, _| false),
    }?;
    let listed = flat.strategy.items().collect();
    total::make_total(&mut flat, Divisions::Truncated)?;
    // Each is worked out again, after its operands have been narrowed.
    flat.ranges.clear();

    let (text, defined, integers, booleans, arrays, narrower, span) = Default::default();
    let names = Names::avoiding(reserved::words());
    let mut writer = Writer { flat, globals, text, names, defined, integers, booleans, arrays, narrower, span };
    writer.write_unknowns(&listed)?;
    for (count, constraint) in writer.flat.constraints.clone().into_iter().enumerate() {
        if count % 1024 == 0 {
            writer.flat.budget.check()?;
        }
        writer.span = constraint.span;
        writer.require(constraint.truth)?;
    }
    let solve = writer.solve_item()?;
    let Sections { comments, predicates, parameters, variables, arrays, constraints } = writer.text;
    Ok([comments, predicates, parameters, variables, arrays, constraints, solve].concat())
}

impl Writer<'_> {
    /// Writes the variables and constraints that stand for these expressions.
    fn define(&mut self, roots: impl IntoIterator<Item = IntExpr>) -> Outcome<()> {
        for part in graph::parts(self.flat.model, roots, |part| self.defined.contains(&part)) {
            match self.flat.model.node(part).clone() {
                Node::Var(var) => {
                    let name = self.names.fresh(&names::identifier(&self.flat.name(var).unwrap_or_default()));
                    self.declare(var, name, " :: var_is_introduced")?;
                }
                Node::Constant(_) => {}
                node if self.flat.model.as_bool(part).is_some() => self.define_boolean(part, &node)?,
                node => self.define_integer(part, &node)?,
            }
            self.defined.insert(part);
        }
        Ok(())
    }

    fn declare(&mut self, var: Var, name: String, annotation: &str) -> Outcome<()> {
        let (expr, domain) = (self.flat.model.var_expr(var), self.checked_domain(var)?);
        self.defined.insert(expr);
        if self.flat.model.as_bool(expr).is_some() {
            _ = writeln!(self.text.variables, "var bool: {name}{annotation};");
            self.booleans.insert(expr, name);
            return Ok(());
        }
        let literal = set_literal(&domain);
        let declared = literal.clone().unwrap_or_else(|| format!("{}..{}", domain.min(), domain.max()));
        _ = writeln!(self.text.variables, "var {declared}: {name}{annotation};");
        if literal.is_none() {
            self.membership(&name, &domain, None);
        }
        self.integers.insert(expr, name);
        Ok(())
    }

    fn checked_domain(&self, var: Var) -> Outcome<Domain> {
        let domain = self.flat.domain(var);
        if domain.is_subset(&representable()) {
            return Ok(domain);
        }
        let span = self.flat.instance.variable(var).map_or(self.span, |variable| variable.span);
        let (name, range) = (self.flat.name(var).unwrap_or_default(), Range::hull(&domain));
        Err(too_wide(span, &format!("`{name}`"), &range).into())
    }

    /// The range of a value that needs a variable.
    fn checked_range(&mut self, expr: IntExpr, what: &str) -> Outcome<Range> {
        let range = self.flat.range(expr);
        if range.to_domain().is_subset(&representable()) {
            return Ok(range);
        }
        let narrower = match &mut self.narrower {
            Some(narrower) => narrower,
            none => none.insert(Narrower::new(&self.flat, representable())?),
        };
        let values = narrower.narrow(&self.flat, expr, BoolExpr::TRUE)?;
        let range = Range::hull(&values.ok_or_else(|| too_wide(self.span, what, &range))?);
        self.flat.ranges.insert(expr, range.clone());
        Ok(range)
    }

    fn number(&self, value: &Int) -> Outcome<String> {
        if fits(value) {
            return Ok(value.to_string());
        }
        Err(too_wide(self.span, "a constant", &Range::new(value, value)).into())
    }

    fn new_integer(&mut self, range: &Range) -> String {
        let name = self.names.numbered("i");
        _ = writeln!(self.text.variables, "var {}..{}: {name} :: var_is_introduced;", range.low, range.high);
        name
    }

    fn new_boolean(&mut self) -> String {
        let name = self.names.numbered("b");
        _ = writeln!(self.text.variables, "var bool: {name} :: var_is_introduced;");
        name
    }

    fn constraint(&mut self, predicate: &str, arguments: &[&str]) {
        _ = writeln!(self.text.constraints, "constraint {predicate}({});", arguments.join(", "));
    }
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", "))
}

/// A finite set as a range or a list of values; `None` if that list would be far longer than its ranges.
fn set_literal(set: &Domain) -> Option<String> {
    match set.ranges() {
        [(low, high)] => Some(format!("{low}..{high}")),
        ranges if set.size() > (256 + 8 * ranges.len()).into() => None,
        _ => Some(format!("{{{}}}", Vec::from_iter(set.values().map(|value| value.to_string())).join(", "))),
    }
}

fn too_wide(span: Span, subject: &str, range: &Range) -> Diagnostic {
    let label = match range.value() {
        Some(value) => format!("{subject} is {}", names::one_line(&value.to_string())),
        None => format!("{subject} is in {}", names::one_line(&range.to_domain().to_string())),
    };
    let fault = if range.is_finite() { "does not fit" } else { "needs bounds that fit" };
    Diagnostic::new(codes::INEXPRESSIBLE, span, format!("{subject} {fault} the 32-bit integers of FlatZinc solvers"))
        .with_label(label)
        .with_note(format!("every value, intermediate ones too, must be in {}", representable()))
        .with_help("give the unknowns tighter bounds, or use `--to prolog`, whose integers have no limit")
}
