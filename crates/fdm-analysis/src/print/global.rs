//! Global constraints.

use fdm_lower::Kind;
use fdm_solver::{Automaton, CounterStep, Counters, Domain, Global, Int, IntExpr};

use super::Printer;
use super::arithmetic::conditional;
use super::text::{Level, Text, quoted};

fn integers(values: &[Int]) -> Text {
    Text::list(&values.iter().map(Text::integer).collect::<Vec<_>>())
}

fn matrix<Row: AsRef<[Int]>>(rows: &[Row]) -> Text {
    Text::list(&rows.iter().map(|row| integers(row.as_ref())).collect::<Vec<_>>())
}

/// The one of `values` at the fixed position called `index`. Equal values share a branch.
fn by_position(index: &str, values: Vec<Text>) -> Text {
    let mut groups: Vec<(Vec<usize>, Text)> = Vec::new();
    let mut group_of = rustc_hash::FxHashMap::default();
    for (position, value) in (1..).zip(values) {
        let group = *group_of.entry(value.to_string()).or_insert_with(|| {
            groups.push((Vec::new(), value));
            groups.len() - 1
        });
        groups[group].0.push(position);
    }
    let otherwise = groups.pop().map_or(Text::list(&[]), |(_, value)| value);
    let branch = |(positions, value): (Vec<usize>, Text)| {
        let operator = if positions.len() == 1 { "==" } else { "in" };
        (Text::atom(format!("{index} {operator} {}", Domain::from_iter(positions))), value)
    };
    conditional(&groups.into_iter().map(branch).collect::<Vec<_>>(), &otherwise)
}

impl Printer<'_> {
    pub(super) fn global(&mut self, global: &Global) -> Text {
        let (name, arguments) = match global {
            Global::AllDifferent(xs) => ("all_different", vec![self.any_depth(xs)]),
            Global::AllDistinct(xs) => ("all_distinct", vec![self.any_depth(xs)]),
            Global::LexLessEq(xs, ys) => ("lex_chain", vec![Text::list(&self.sequences([xs, ys]))]),
            Global::Table(xs, rows) => ("tuples_in", self.table(xs, rows)),
            Global::Cardinality { xs, keys, counts, cost, by_value } => {
                let xs = self.sequence(xs);
                let keys = Text::list(&keys.iter().map(|key| self.constant(key, xs.kind)).collect::<Vec<_>>());
                let mut arguments = vec![xs, keys, self.sequence(counts)];
                arguments.extend(by_value.then(|| Text::atom(quoted("value")).named("consistency")));
                if let Some((cost, costs)) = cost {
                    arguments.extend([self.text(*cost).named("cost"), matrix(costs).named("matrix")]);
                }
                ("global_cardinality", arguments)
            }
            Global::Circuit(next) => ("circuit", vec![self.positional(next)]),
            Global::Subcircuit(next) => ("subcircuit", vec![self.positional(next)]),
            Global::Inverse(f, g) => ("inverse", vec![self.positional(f), self.positional(g)]),
            Global::Serialized { starts, durations } => ("serialized", self.sequences([starts, durations])),
            Global::Cumulative { starts, durations, demands, limit } => {
                let mut arguments = self.sequences([starts, durations, demands]);
                arguments.push(self.text(*limit).named("limit"));
                ("cumulative", arguments)
            }
            Global::Disjoint2 { xs, widths, ys, heights } => ("disjoint2", self.sequences([xs, widths, ys, heights])),
            Global::Automaton { xs, automaton, counters } => {
                ("automaton", self.automaton(xs, automaton, counters.as_ref()))
            }
            Global::Connected { nodes, edges } => {
                let nodes = match self.block(nodes.iter().copied()) {
                    Some(_) => self.positional(nodes),
                    None => {
                        Text::list(&nodes.iter().map(|&node| self.text_of_kind(node, Kind::Bool)).collect::<Vec<_>>())
                    }
                };
                let edges: Vec<_> = edges.iter().map(|&(a, b)| [Int::from(a + 1), Int::from(b + 1)]).collect();
                ("connected", vec![nodes, matrix(&edges).named("edges")])
            }
            other => unreachable!("{other:?} has no FDM text"),
        };
        Text::call(name, &arguments)
    }

    fn sequences<const N: usize>(&mut self, lists: [&[IntExpr]; N]) -> Vec<Text> {
        lists.map(|list| self.sequence(list)).into()
    }

    fn table(&mut self, xs: &[IntExpr], rows: &[Vec<Int>]) -> Vec<Text> {
        let kind = |&x| self.model.as_var(x).map_or(Kind::Int, |var| self.names.variable(var).kind);
        let kinds: Vec<Kind> = xs.iter().map(kind).collect();
        let row = |row: &Vec<Int>| {
            Text::list(&row.iter().zip(&kinds).map(|(value, &kind)| self.constant(value, kind)).collect::<Vec<_>>())
        };
        let rows = Text::list(&rows.iter().map(row).collect::<Vec<_>>());
        vec![Text::list(&[self.sequence(xs)]), rows]
    }

    fn automaton(&mut self, xs: &[IntExpr], automaton: &Automaton, counters: Option<&Counters>) -> Vec<Text> {
        let Automaton { start, accept, arcs } = automaton;
        let mut arguments = vec![self.sequence(xs), integers(start).named("start"), integers(accept).named("accept")];
        arguments.push(matrix(arcs).named("arcs"));
        if let Some(Counters { initial, last, steps }) = counters {
            arguments.extend([self.sequence(initial).named("initial"), self.sequence(last).named("final")]);
            arguments.push(self.update(steps).named("update"));
        }
        arguments
    }

    fn update(&mut self, steps: &[CounterStep]) -> Text {
        let placeholders =
            |step: &CounterStep| step.before.iter().filter_map(|&name| self.model.as_var(name)).collect();
        let counters = self.names.counters(&steps.iter().map(placeholders).collect::<Vec<_>>());
        let (arc, position) = (self.names.fresh("arc"), self.names.fresh("position"));
        self.statement.counters.push(counters.clone());
        let mut by_arc =
            |step: &CounterStep| by_position(&arc, step.after.iter().map(|after| self.sequence(after)).collect());
        let body = by_position(&position, steps.iter().map(&mut by_arc).collect());
        self.statement.counters.pop();
        let mut lambda = Text::new(format!("({arc}, {position}, {counters}) => {body}"), Level::If, [&body]);
        lambda.reads_counters &= !self.statement.counters.is_empty();
        lambda
    }
}
