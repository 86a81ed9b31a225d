//! Replaces the global constraints that a target lacks, and all that are not at top level, with plain ones.
//!
//! A *definition* is a Boolean expression over the arguments. It adds no variable, so it is right under negation too.
//! At top level a smaller or stronger form may add helpers, whose values follow from the arguments.

mod automaton;
mod graphs;

use fdm_analysis::codes;
use fdm_solver::{BoolExpr, Domain, Global, Int, IntExpr, Model, Node, Relation, Rows};
use fdm_syntax::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use crate::Outcome;
use crate::flat::Flat;
use crate::graph::{self, Images};

/// The most conditions in the definition of one constraint.
const LARGEST_DEFINITION: usize = 2_000_000;

/// Whether the target has a constraint that means exactly this at top level.
pub(crate) type IsNative = fn(&mut Flat<'_>, &Global) -> bool;

struct Decomposer<'f, 'p> {
    flat: &'f mut Flat<'p>,
    is_native: IsNative,
    images: Images,
    /// What is being rewritten.
    span: Span,
}

pub(crate) fn decompose(flat: &mut Flat<'_>, is_native: IsNative) -> Outcome<()> {
    let constraints = flat.take_constraints();
    let mut strategy = std::mem::take(&mut flat.strategy);
    let mut this = Decomposer { flat, is_native, images: Images::default(), span: Span::default() };
    for constraint in constraints {
        this.span = constraint.span;
        let node = this.flat.model.node(constraint.truth).clone();
        if let Node::Global(global) = &node {
            this.rewrite_parts(graph::operands(&node))?;
            this.post(graph::rebuild_global(global, |argument| this.images[&argument]))?;
        } else {
            let image = this.rewrite(constraint.truth.into(), constraint.span)?;
            let truth = graph::truth(this.flat.model, image);
            this.flat.post(truth, constraint.span);
        }
    }
    for phase in &mut strategy.phases {
        for item in &mut phase.items {
            *item = this.rewrite(*item, phase.span)?;
        }
    }
    for goal in &mut strategy.goals {
        goal.expr = this.rewrite(goal.expr, goal.span)?;
    }
    flat.strategy = strategy;
    Ok(())
}

impl Decomposer<'_, '_> {
    fn rewrite(&mut self, expr: IntExpr, span: Span) -> Outcome<IntExpr> {
        self.span = span;
        self.rewrite_parts(vec![expr])?;
        Ok(self.images[&expr])
    }

    fn rewrite_parts(&mut self, roots: Vec<IntExpr>) -> Outcome<()> {
        for part in graph::parts(self.flat.model, roots, |part| self.images.contains_key(&part)) {
            let node = self.flat.model.node(part).clone();
            let image_of = |operand| self.images[&operand];
            let image = match &node {
                Node::Global(global) => self.definition(&graph::rebuild_global(global, image_of))?.into(),
                _ if graph::operands(&node).into_iter().all(|operand| image_of(operand) == operand) => part,
                _ => graph::rebuild(self.flat.model, &node, image_of),
            };
            self.images.insert(part, image);
        }
        Ok(())
    }

    fn require(&mut self, conditions: impl IntoIterator<Item = BoolExpr>) {
        conditions.into_iter().for_each(|condition| self.flat.post(condition, self.span));
    }

    fn post(&mut self, global: Global) -> Outcome<()> {
        self.flat.budget.check()?;
        if (self.is_native)(self.flat, &global) {
            let native = self.flat.model.global(global);
            self.require([native]);
            return Ok(());
        }
        let defined = arguments_defined(self.flat.model, &global);
        self.require(defined);
        match &global {
            Global::Table(xs, rows) if xs.len() > 1 && rows.len() > 1 => self.post_table(xs, rows),
            Global::Circuit(next) if next.len() > 1 => self.post_circuit(next)?,
            Global::Connected { nodes, edges } => self.post_connected(nodes, edges),
            Global::Automaton { xs, automaton, counters } if automaton::suits_a_path(automaton, counters.as_ref()) => {
                self.post_path(xs, automaton, counters.as_ref())?;
            }
            _ => {
                if let Global::Subcircuit(xs) | Global::Inverse(xs, _) = &global {
                    self.post(Global::AllDifferent(xs.clone()))?;
                }
                let definition = self.definition(&global)?;
                self.require([definition]);
            }
        }
        Ok(())
    }

    fn post_table(&mut self, xs: &[IntExpr], rows: &Rows) {
        let mut seen = FxHashSet::default();
        let rows: Vec<&Vec<Int>> = rows.iter().filter(|&row| seen.insert(row)).collect();
        let chosen = self.flat.helper("row", 1..=rows.len());
        for (column, &x) in xs.iter().enumerate() {
            let cell = look_up(self.flat.model, chosen, rows.iter().map(|row| &row[column]));
            let matches = self.flat.model.compare(cell, Relation::Eq, x);
            self.require([matches]);
        }
    }

    /// Refuses a definition that would take minutes and gigabytes, and that no solver could load.
    fn check_size(&self, global: &Global) -> Outcome<()> {
        let square = |items: &[IntExpr]| items.len().saturating_mul(items.len());
        let (name, size) = match global {
            Global::AllDifferent(xs) => ("all_different", square(xs) / 2),
            Global::AllDistinct(xs) => ("all_distinct", square(xs) / 2),
            Global::Cardinality { xs, keys, .. } => ("global_cardinality", xs.len().saturating_mul(keys.len())),
            Global::Serialized { starts, .. } => ("serialized", square(starts)),
            Global::Cumulative { starts, .. } => ("cumulative", square(starts).saturating_mul(2)),
            Global::Disjoint2 { xs, .. } => ("disjoint2", square(xs).saturating_mul(2)),
            Global::Connected { nodes, .. } => ("connected", square(nodes).saturating_mul(2)),
            _ => return Ok(()),
        };
        if size <= LARGEST_DEFINITION {
            return Ok(());
        }
        let error = Diagnostic::new(
            codes::INEXPRESSIBLE,
            self.span,
            format!("this `{name}` is too large to decompose"),
        )
        .with_label(format!("it needs about {size} conditions, past the limit of {LARGEST_DEFINITION}"))
        .with_help(if name.starts_with("all_") {
            "`--to json` and `--to fdm` keep it as one constraint, and so does `--globals` if it stands by itself"
        } else {
            "`--to json` and `--to fdm` keep it as one constraint"
        });
        Err(error.into())
    }

    fn definition(&mut self, global: &Global) -> Outcome<BoolExpr> {
        self.flat.budget.check()?;
        self.check_size(global)?;
        let mut all = arguments_defined(self.flat.model, global);
        let model = &mut *self.flat.model;
        match global {
            Global::AllDifferent(xs) | Global::AllDistinct(xs) => {
                all.extend(pairs(xs.len()).map(|(i, j)| model.compare(xs[i], Relation::Ne, xs[j])));
            }
            Global::LexLessEq(xs, ys) => all.push(lex_less_eq(model, xs, ys)),
            Global::Table(xs, rows) => all.push(table(model, xs, rows)),
            Global::Cardinality { xs, keys, counts, cost, .. } => {
                all.extend(cardinality(model, xs, keys, counts, cost.as_ref()));
            }
            Global::Circuit(next) => all.extend(graphs::circuit(model, next)),
            Global::Subcircuit(next) => all.extend(graphs::subcircuit(model, next)),
            Global::Inverse(f, g) => all.extend([undoes(model, f, g), undoes(model, g, f)].concat()),
            Global::Serialized { starts, durations } => all.extend(disjoint(model, &[(starts, durations)])),
            Global::Disjoint2 { xs, widths, ys, heights } => {
                all.extend(disjoint(model, &[(xs, widths), (ys, heights)]))
            }
            Global::Cumulative { starts, durations, demands, limit } => {
                all.extend(cumulative(model, starts, durations, demands, *limit));
            }
            Global::Connected { nodes, edges } => all.extend(graphs::connected(model, nodes, edges)),
            Global::Automaton { xs, automaton, counters } => {
                all.push(self.accepts(xs, automaton, counters.as_ref())?)
            }
            other => unreachable!("{other:?} has no definition"),
        }
        Ok(self.flat.model.all(all))
    }
}

fn arguments_defined(model: &mut Model, global: &Global) -> Vec<BoolExpr> {
    let mut defined = Vec::new();
    global.map(|&argument| defined.push(model.defined(argument)));
    defined
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |i| (i + 1..count).map(move |j| (i, j)))
}

fn look_up<'v>(model: &mut Model, position: IntExpr, values: impl Iterator<Item = &'v Int>) -> IntExpr {
    let values: Vec<IntExpr> = values.map(|value| model.constant(value)).collect();
    model.element(position, values)
}

fn lex_less_eq(model: &mut Model, xs: &[IntExpr], ys: &[IntExpr]) -> BoolExpr {
    xs.iter().zip(ys).rev().fold(BoolExpr::TRUE, |rest, (&x, &y)| {
        let (below, at_most) = (model.compare(x, Relation::Lt, y), model.compare(x, Relation::Le, y));
        let settled = model.any([below, rest]);
        model.all([at_most, settled])
    })
}

fn table(model: &mut Model, xs: &[IntExpr], rows: &Rows) -> BoolExpr {
    if let [x] = xs {
        return model.member(*x, Domain::from_iter(rows.iter().map(|row| &row[0])));
    }
    let is_row = |row: &Vec<Int>| {
        let cells: Vec<_> = xs.iter().zip(row).map(|(&x, value)| model.compare(x, Relation::Eq, value)).collect();
        model.all(cells)
    };
    let rows: Vec<BoolExpr> = rows.iter().map(is_row).collect();
    model.any(rows)
}

fn cardinality(
    model: &mut Model,
    xs: &[IntExpr],
    keys: &[Int],
    counts: &[IntExpr],
    cost: Option<&(IntExpr, Rows)>,
) -> Vec<BoolExpr> {
    let set = Domain::from_iter(keys);
    let mut all: Vec<BoolExpr> = xs.iter().map(|&x| model.member(x, set.clone())).collect();
    let mut costs = Vec::new();
    for (column, (key, &count)) in keys.iter().zip(counts).enumerate() {
        let hits: Vec<IntExpr> = xs.iter().map(|&x| model.compare(x, Relation::Eq, key).into()).collect();
        costs.extend(cost.iter().flat_map(|cost| cost.1.iter().map(|row| &row[column]).zip(hits.iter().copied())));
        let occurrences = model.sum(hits);
        all.push(model.compare(occurrences, Relation::Eq, count));
    }
    let sum = model.linear(costs, 0);
    all.extend(cost.map(|cost| model.compare(sum, Relation::Eq, cost.0)));
    all
}

fn undoes(model: &mut Model, f: &[IntExpr], g: &[IntExpr]) -> Vec<BoolExpr> {
    let returns = |(position, &image): (usize, &IntExpr)| {
        let back = model.element(image, g.iter().copied());
        model.compare(back, Relation::Eq, position)
    };
    (1..).zip(f).map(returns).collect()
}

fn not_negative<'x>(model: &mut Model, values: impl Iterator<Item = &'x IntExpr>) -> Vec<BoolExpr> {
    values.map(|&value| model.compare(value, Relation::Ge, 0)).collect()
}

/// Each two boxes are apart along some axis. An axis is the starts and the sizes.
fn disjoint(model: &mut Model, axes: &[(&Vec<IntExpr>, &Vec<IntExpr>)]) -> Vec<BoolExpr> {
    let mut all = not_negative(model, axes.iter().flat_map(|axis| axis.1));
    for (i, j) in pairs(axes[0].0.len()) {
        let mut orders = Vec::new();
        for (starts, sizes) in axes {
            for (first, second) in [(i, j), (j, i)] {
                let end = model.add(starts[first], sizes[first]);
                orders.push(model.compare(end, Relation::Le, starts[second]));
            }
        }
        all.push(model.any(orders));
    }
    all
}

/// The load rises only where a task starts, so those are the times to look at.
fn cumulative(
    model: &mut Model,
    starts: &[IntExpr],
    durations: &[IntExpr],
    demands: &[IntExpr],
    limit: IntExpr,
) -> Vec<BoolExpr> {
    let mut all = not_negative(model, durations.iter().chain(demands).chain([&limit]));
    for &time in starts {
        let mut load = Vec::new();
        for ((&start, &duration), &demand) in starts.iter().zip(durations).zip(demands) {
            let end = model.add(start, duration);
            let runs = [model.compare(start, Relation::Le, time), model.compare(time, Relation::Lt, end)];
            let runs = model.all(runs);
            load.push(model.mul(runs, demand));
        }
        let load = model.sum(load);
        all.push(model.compare(load, Relation::Le, limit));
    }
    all
}
