//! The JSON format of `docs/compile.md`. It keeps FDM's meaning, so nothing is decomposed.

use fdm_lower::{Kind, Unknown};
use fdm_solver::{Bound, Counters, Domain, Global, Int, IntExpr, Node, Operator, Relation, Rows, Term, Var};
use fdm_syntax::Span;
use fdm_types::{Branching, Selection};
use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};

use crate::flat::{Constraint, Flat};
use crate::strategy::Phase;
use crate::{Outcome, graph};

/// Rises only for a change that a reader of the last version would misread.
const VERSION: u32 = 1;

struct Writer<'f, 'p> {
    flat: &'f Flat<'p>,
    /// Positions in the lists of the output.
    expressions: FxHashMap<IntExpr, usize>,
    tables: FxHashMap<Rows, usize>,
}

pub(crate) fn write(flat: &Flat<'_>) -> Outcome<String> {
    let unknowns = flat.instance.unknowns().iter().flat_map(|unknown| unknown.cells.leaves()).copied();
    let parts = graph::parts(flat.model, flat.roots().chain(unknowns.map(|var| flat.model.var_expr(var))), |_| false);
    let expressions = parts.iter().copied().zip(0..).collect();
    let mut writer = Writer { flat, expressions, tables: FxHashMap::default() };

    let mut text = format!("{{\n\"format\": \"fdm-model\",\n\"version\": {VERSION},\n");
    let enums = flat.instance.program().enums.iter();
    write_list(&mut text, "enums", enums.map(|declared| json!({"name": declared.name, "values": declared.values})));
    write_list(&mut text, "unknowns", flat.instance.unknowns().iter().map(|unknown| writer.unknown(unknown)));
    write_list(&mut text, "expressions", parts.iter().map(|&part| writer.expression(part)));
    flat.budget.check()?;
    let mut tables = Vec::from_iter(&writer.tables);
    tables.sort_by_key(|table| table.1);
    write_list(&mut text, "tables", tables.iter().map(|table| table.0.iter().map(|row| numbers(row)).collect()));
    write_list(&mut text, "constraints", flat.constraints.iter().map(|constraint| writer.constraint(constraint)));
    Ok(format!("{text}\"search\": {}\n}}\n", writer.search()))
}

/// One item to a line, which suits `grep` and `diff`.
fn write_list(text: &mut String, key: &str, items: impl Iterator<Item = Value>) {
    let items: Vec<String> = items.map(|item| format!("\n  {item}")).collect();
    *text += &format!("\"{key}\": [{}{}],\n", items.join(","), if items.is_empty() { "" } else { "\n" });
}

fn number(value: &Int) -> Value {
    value.to_i64().map_or_else(|| Value::Number(value.to_string().parse().expect("digits are a number")), Value::from)
}

fn numbers(values: &[Int]) -> Value {
    values.iter().map(number).collect()
}

fn set(domain: &Domain) -> Value {
    let end = |end: &Bound| end.finite().map_or(Value::Null, number);
    domain.ranges().iter().map(|(low, high)| json!([end(low), end(high)])).collect()
}

fn merged(objects: [Value; 2]) -> Value {
    let fields =
        objects.into_iter().flat_map(|object| if let Value::Object(fields) = object { fields } else { Map::new() });
    Value::Object(fields.collect())
}

impl Writer<'_, '_> {
    fn id(&self, expr: impl Into<IntExpr>) -> usize {
        self.expressions[&expr.into()]
    }

    fn ids(&self, exprs: &[impl Into<IntExpr> + Copy]) -> Vec<usize> {
        exprs.iter().map(|&expr| self.id(expr)).collect()
    }

    fn table(&mut self, rows: Rows) -> usize {
        let next = self.tables.len();
        *self.tables.entry(rows).or_insert(next)
    }

    fn kind(&self, kind: Kind) -> Value {
        match kind {
            Kind::Int => json!({"type": "int"}),
            Kind::Bool => json!({"type": "bool"}),
            Kind::Enum(id) => json!({"type": "enum", "enum": self.flat.instance.program()[id].name}),
        }
    }

    fn unknown(&self, unknown: &Unknown) -> Value {
        let dimensions = unknown.dimensions.iter();
        let dimensions =
            dimensions.map(|it| merged([self.kind(it.kind), json!({"first": number(&it.first), "length": it.len})]));
        let cells = unknown.cells.leaves().into_iter().map(|&var| self.id(self.flat.model.var_expr(var)));
        let head = merged([json!({"name": unknown.name}), self.kind(unknown.kind)]);
        merged([head, json!({"dimensions": Vec::from_iter(dimensions), "cells": Vec::from_iter(cells)})])
    }

    fn variable(&self, var: Var) -> Value {
        match self.flat.instance.variable(var) {
            Some(variable) => {
                let op = if variable.is_local { "local" } else { "unknown" };
                json!({"op": op, "name": variable.name, "domain": set(&self.flat.domain(var))})
            }
            None => json!({"op": "counter"}),
        }
    }

    fn terms(&self, terms: &[Term]) -> Value {
        terms.iter().map(|(factor, expr)| json!([number(factor), self.id(*expr)])).collect()
    }

    fn expression(&mut self, expr: IntExpr) -> Value {
        let node = self.flat.model.node(expr);
        let op = match node {
            Node::Var(var) => return self.variable(*var),
            Node::Constant(value) => return json!({"op": "constant", "value": number(value)}),
            Node::Truth(truth) => return json!({"op": "constant", "value": u8::from(*truth)}),
            Node::Undefined => return json!({"op": "undefined"}),
            Node::Sum(terms, constant) => {
                return json!({"op": "sum", "terms": self.terms(terms), "constant": number(constant)});
            }
            Node::Linear(terms, relation, bound) => {
                let op = match relation {
                    Relation::Eq => "eq",
                    Relation::Ne => "ne",
                    _ => "le",
                };
                return json!({"op": op, "terms": self.terms(terms), "constant": number(bound)});
            }
            Node::Member(item, domain) => return json!({"op": "in", "args": [self.id(*item)], "set": set(domain)}),
            Node::Element(position, items) => {
                return json!({"op": "element", "index": self.id(*position), "args": self.ids(items)});
            }
            Node::Global(global) => return self.global(&global.map(|&argument| self.id(argument))),
            Node::Binary(Operator::Mul, ..) => "mul",
            Node::Binary(Operator::Quot, ..) => "quot",
            Node::Binary(Operator::Rem, ..) => "rem",
            Node::Binary(Operator::Div, ..) => "div",
            Node::Binary(Operator::Mod, ..) => "mod",
            Node::Binary(Operator::Pow, ..) => "pow",
            Node::Abs(_) => "abs",
            Node::Sign(_) => "sign",
            Node::Min(_) => "min",
            Node::Max(_) => "max",
            Node::Choice(..) => "if",
            Node::Provided(..) => "provided",
            Node::Not(_) => "not",
            Node::And(_) => "and",
            Node::Or(_) => "or",
            Node::Iff(..) => "iff",
            other => unreachable!("{other:?} has no name in JSON"),
        };
        json!({"op": op, "args": self.ids(&graph::operands(node))})
    }

    fn global(&mut self, global: &Global<usize>) -> Value {
        match global {
            Global::AllDifferent(xs) => json!({"op": "all_different", "xs": xs}),
            Global::AllDistinct(xs) => json!({"op": "all_distinct", "xs": xs}),
            Global::LexLessEq(xs, ys) => json!({"op": "lex_le", "xs": xs, "ys": ys}),
            Global::Table(xs, rows) => json!({"op": "table", "xs": xs, "rows": self.table(rows.clone())}),
            Global::Cardinality { xs, keys, counts, cost, by_value } => {
                let cost =
                    cost.as_ref().map(|(total, matrix)| json!({"total": total, "matrix": self.table(matrix.clone())}));
                let consistency = if *by_value { "value" } else { "domain" };
                json!({
                    "op": "global_cardinality", "xs": xs, "keys": numbers(keys), "counts": counts, "cost": cost,
                    "consistency": consistency,
                })
            }
            Global::Circuit(next) => json!({"op": "circuit", "xs": next}),
            Global::Subcircuit(next) => json!({"op": "subcircuit", "xs": next}),
            Global::Inverse(xs, ys) => json!({"op": "inverse", "xs": xs, "ys": ys}),
            Global::Serialized { starts, durations } => {
                json!({"op": "serialized", "starts": starts, "durations": durations})
            }
            Global::Cumulative { starts, durations, demands, limit } => {
                json!({"op": "cumulative", "starts": starts, "durations": durations, "demands": demands, "limit": limit})
            }
            Global::Disjoint2 { xs, widths, ys, heights } => {
                json!({"op": "disjoint2", "xs": xs, "widths": widths, "ys": ys, "heights": heights})
            }
            Global::Automaton { xs, automaton, counters } => json!({
                "op": "automaton", "xs": xs, "start": numbers(&automaton.start), "accept": numbers(&automaton.accept),
                "arcs": self.table(automaton.arcs.iter().map(|arc| arc.to_vec()).collect()),
                "counters": counters.as_ref().map(|counters| self.counters(counters)),
            }),
            Global::Connected { nodes, edges } => {
                let edges = edges.iter().map(|&(a, b)| vec![Int::from(a + 1), Int::from(b + 1)]).collect();
                json!({"op": "connected", "xs": nodes, "edges": self.table(edges)})
            }
            other => unreachable!("{other:?} has no name in JSON"),
        }
    }

    fn counters(&self, counters: &Counters<usize>) -> Value {
        let steps = counters.steps.iter().map(|step| {
            json!({"before": self.ids(&step.before), "after": Vec::from_iter(step.after.iter().map(|it| self.ids(it)))})
        });
        json!({"initial": counters.initial, "final": counters.last, "steps": Vec::from_iter(steps)})
    }

    fn place(&self, span: Span) -> Value {
        if span == Span::default() {
            return json!({"file": null, "line": null, "column": null});
        }
        let position = self.flat.sources.position(span);
        json!({"file": self.flat.sources[span.file].name(), "line": position.line, "column": position.column})
    }

    fn constraint(&self, constraint: &Constraint) -> Value {
        let rules = constraint.id.map(|id| self.flat.instance.origin(id).rules).unwrap_or_default();
        let rules: Vec<&str> = rules.iter().map(|rule| &**rule).collect();
        merged([json!({"expression": self.id(constraint.truth), "rules": rules}), self.place(constraint.span)])
    }

    fn search(&self) -> Value {
        let strategy = &self.flat.strategy;
        let goals = strategy.goals.iter().map(|goal| {
            json!({"sense": if goal.maximize { "maximize" } else { "minimize" }, "expression": self.id(goal.expr)})
        });
        let phases = strategy.phases.iter().map(|phase| self.phase(phase));
        json!({"only": strategy.only, "phases": Vec::from_iter(phases), "goals": Vec::from_iter(goals)})
    }

    fn phase(&self, phase: &Phase<'_>) -> Value {
        let program = self.flat.instance.program();
        let (select, by) = match phase.selection {
            None => ("free", None),
            Some(Selection::Leftmost) => ("leftmost", None),
            Some(Selection::FirstFail) => ("ff", None),
            Some(Selection::FirstFailConstrained) => ("ffc", None),
            Some(Selection::Min) => ("min", None),
            Some(Selection::Max) => ("max", None),
            Some(Selection::By(rule)) => {
                let name = &program[rule.params[0].definition].name;
                let rank = self.flat.sources.slice(program[rule.body].span);
                ("by", Some(format!("{name} => {rank}")))
            }
        };
        let branching = match phase.branching {
            Branching::Step => "step",
            Branching::Enum => "enum",
            Branching::Bisect => "bisect",
        };
        let order = if phase.down { "down" } else { "up" };
        json!({"items": self.ids(&phase.items), "select": select, "by": by, "order": order, "branching": branching})
    }
}
