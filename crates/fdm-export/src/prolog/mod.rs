//! A program for SWI-Prolog and its `library(clpfd)`.

mod expressions;
mod globals;
mod rank;
mod search;
mod support;
mod text;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use fdm_lower::{Kind, Nested, Unknown};
use fdm_solver::{Domain, IntExpr, Var};
use fdm_syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::flat::Flat;
use crate::names::{self, Names};
use crate::total::{self, Divisions};
use crate::{Outcome, decompose, graph};
use support::Support;
use text::{Text, atom, list};

struct Writer<'p> {
    flat: Flat<'p>,
    /// The goals of `solution/1` so far, each with its comma.
    body: String,
    /// The comment that goes before the next goal.
    heading: Option<String>,
    names: Names,
    texts: FxHashMap<IntExpr, Text>,
    /// The expressions that occur more than once, and so get a name.
    shared: FxHashSet<IntExpr>,
    /// The variable that holds each named list, by the list's text.
    lists: FxHashMap<String, String>,
    support: BTreeSet<Support>,
    /// The clauses that compute the ranks of `by`.
    ranks: Vec<String>,
}

pub(crate) fn write(mut flat: Flat<'_>) -> Outcome<String> {
    flat.simplify_if_unsatisfiable();
    flat.park_locals();
    decompose::decompose(&mut flat, globals::is_native)?;
    total::make_total(&mut flat, Divisions::Both)?;

    let shared = shared_parts(&flat);
    let (body, heading, names, texts, lists, support, ranks) = Default::default();
    let mut writer = Writer { flat, body, heading, names, texts, shared, lists, support, ranks };
    let unknowns = writer.flat.instance.unknowns();
    let names: Vec<String> = unknowns.iter().map(|unknown| writer.variable_name(&unknown.name)).collect();
    unknowns.iter().zip(&names).for_each(|(unknown, name)| writer.declare_unknown(unknown, name));
    let variables = writer.declare_others();
    writer.write_constraints()?;
    let goals = writer.write_search(&variables)?;
    let answers = unknowns.iter().zip(names).map(|(unknown, name)| writer.answer(unknown, name));
    let answers = list(Vec::from_iter(answers).into_iter().chain(goals));

    let body = writer.body.strip_suffix(",\n").unwrap_or("    true");
    let clause = format!("{}\n{body}.\n", text::filled(&format!("solution({answers}) :-"), 0));
    let clause = text::without_singletons(&clause);
    let support = writer.support.iter().map(|support| support.text().to_owned());
    let sections = [support::PREAMBLE.to_owned(), clause].into_iter().chain(writer.ranks).chain(support);
    Ok(Vec::from_iter(sections.chain([support::MAIN.to_owned()])).join("\n"))
}

/// A constraint is written from its operands, so being one is no use of an expression.
fn shared_parts(flat: &Flat<'_>) -> FxHashSet<IntExpr> {
    let tops =
        flat.constraints.iter().flat_map(|constraint| graph::operands(&expressions::stated(flat, constraint.truth)));
    let tops: Vec<IntExpr> = tops.chain(flat.strategy.exprs()).collect();
    let parts = graph::parts(flat.model, tops.iter().copied(), |_| false);
    let uses = parts.into_iter().flat_map(|part| graph::operands(flat.model.node(part))).chain(tops);
    let mut seen = FxHashSet::default();
    uses.filter(|&used| !seen.insert(used)).collect()
}

impl Writer<'_> {
    fn goal(&mut self, goal: &str) {
        if let Some(heading) = self.heading.take() {
            _ = writeln!(self.body, "{}    % {heading}", if self.body.is_empty() { "" } else { "\n" });
        }
        _ = writeln!(self.body, "{},", text::filled(goal, 4));
    }

    fn variable_name(&mut self, name: &str) -> String {
        let mut name = names::identifier(name);
        name[..1].make_ascii_uppercase();
        self.names.fresh(&name)
    }

    fn declare_unknown(&mut self, unknown: &Unknown, name: &str) {
        let cells = unknown.cells.map(|&var| match (self.flat.domain(var).value(), &unknown.cells) {
            (Some(value), _) => value.to_string(),
            (None, Nested::One(_)) => self.bind(var, name.to_owned()),
            (None, Nested::Many(_)) => self.bind_new(var),
        });
        let cells = cells.to_string();
        if cells != name {
            self.goal(&format!("{name} = {cells}"));
        }
        if unknown.dimensions.len() == 1 {
            self.lists.insert(cells, name.to_owned());
        }
        let open = unknown.cells.leaves().into_iter().copied().filter(|&var| self.flat.domain(var).value().is_none());
        self.write_domains(Vec::from_iter(open));
    }

    /// Declares the locals and helpers, and gives every variable that is not fixed.
    fn declare_others(&mut self) -> Vec<IntExpr> {
        let mut others = self.flat.variables();
        others.retain(|&var| !self.texts.contains_key(&self.flat.model.var_expr(var)));
        others.iter().for_each(|&var| _ = self.bind_new(var));
        self.write_domains(others);
        let mut variables: Vec<IntExpr> = self.texts.keys().copied().collect();
        variables.sort_unstable();
        variables
    }

    fn bind_new(&mut self, var: Var) -> String {
        let name = self.variable_name(&self.flat.name(var).expect("no placeholder is left"));
        self.bind(var, name)
    }

    fn bind(&mut self, var: Var, name: String) -> String {
        self.texts.insert(self.flat.model.var_expr(var), Text::atomic(&name));
        name
    }

    fn write_domains(&mut self, variables: Vec<Var>) {
        let mut groups = BTreeMap::<String, Vec<IntExpr>>::new();
        for var in variables {
            groups.entry(text::domain(&self.flat.domain(var))).or_default().push(self.flat.model.var_expr(var));
        }
        let mut groups = Vec::from_iter(groups);
        groups.sort_by_key(|group| group.1[0]);
        for (domain, members) in groups {
            let goal = match members[..] {
                [only] => format!("{} in {domain}", self.name(only)),
                _ => format!("{} ins {domain}", self.list(&members)),
            };
            self.goal(&goal);
        }
    }

    fn write_constraints(&mut self) -> Outcome<()> {
        let mut last = Span::default();
        for (count, constraint) in self.flat.constraints.clone().into_iter().enumerate() {
            if count % 1024 == 0 {
                self.flat.budget.check()?;
            }
            if std::mem::replace(&mut last, constraint.span) != constraint.span {
                self.heading = Some(names::one_line(self.flat.sources.slice(constraint.span)));
            }
            self.require(constraint.truth);
        }
        Ok(())
    }

    /// The `name=Value` of an unknown, with `bool`s and enum values as atoms.
    fn answer(&mut self, unknown: &Unknown, variable: String) -> String {
        let instance = self.flat.instance;
        let codes = match unknown.kind {
            Kind::Int => return format!("{} = {variable}", atom(&unknown.name)),
            Kind::Bool => Domain::from(0..=1),
            Kind::Enum(id) => Domain::from(1..=instance.program()[id].values.len()),
        };
        let words =
            codes.values().map(|code| format!("{code}-{}", atom(&instance.scalar(unknown.kind, &code).to_string())));
        let (words, named) = (self.named_list("Words", list(words)), self.names.fresh(&format!("{variable}_named")));
        self.support.insert(Support::Named);
        self.goal(&format!("named({words}, {variable}, {named})"));
        format!("{} = {named}", atom(&unknown.name))
    }
}
