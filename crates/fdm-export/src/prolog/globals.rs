//! The global constraints of `library(clpfd)`, where they mean what FDM's do.

use fdm_solver::{Bound, Global, IntExpr, Rows};

use super::Writer;
use super::support::Support;
use super::text::list;
use crate::flat::Flat;

/// The library's `cumulative` has a variable for each task and each point in time.
const LONGEST_HORIZON: i64 = 1000;

pub(super) fn is_native(flat: &mut Flat<'_>, global: &Global) -> bool {
    let at_least =
        |flat: &mut Flat<'_>, items: &[IntExpr], least| items.iter().all(|&it| flat.range(it).is_at_least(least));
    let are_fixed = |flat: &Flat<'_>, items: &[IntExpr]| items.iter().all(|&it| flat.model.as_constant(it).is_some());
    match global {
        Global::AllDifferent(_) | Global::AllDistinct(_) | Global::LexLessEq(..) => true,
        Global::Table(xs, rows) => xs.len() > 1 && !rows.is_empty(),
        Global::Cardinality { xs, keys, .. } => !xs.is_empty() && !keys.is_empty(),
        Global::Circuit(next) => !next.is_empty(),
        Global::Serialized { durations, .. } => are_fixed(flat, durations) && at_least(flat, durations, 1),
        Global::Disjoint2 { widths, heights, .. } => at_least(flat, widths, 1) && at_least(flat, heights, 1),
        Global::Cumulative { starts, durations, demands, limit } => {
            let is_near = |&item: &IntExpr| flat.range(item).magnitude() <= Bound::from(LONGEST_HORIZON);
            starts.iter().chain(durations).all(is_near)
                && are_fixed(flat, &[*limit])
                && at_least(flat, &[*limit], 1)
                && at_least(flat, durations, 1)
                && at_least(flat, demands, 1)
        }
        _ => false,
    }
}

impl Writer<'_> {
    pub(super) fn global(&mut self, global: &Global) -> String {
        match global {
            Global::AllDifferent(xs) => format!("all_different({})", self.list(xs)),
            Global::AllDistinct(xs) => format!("all_distinct({})", self.list(xs)),
            Global::LexLessEq(xs, ys) => format!("lex_chain([{}, {}])", self.list(xs), self.list(ys)),
            Global::Table(xs, rows) => {
                self.support.insert(Support::TupleIn);
                format!("tuple_in({}, {})", self.list(xs), self.rows(rows))
            }
            Global::Cardinality { xs, keys, counts, cost, by_value } => {
                let pairs = list(keys.iter().zip(counts).map(|(key, &count)| format!("{key} - {}", self.name(count))));
                let cost =
                    cost.as_ref().map(|(total, matrix)| format!("cost({}, {})", self.name(*total), self.rows(matrix)));
                let options: Vec<String> =
                    by_value.then(|| "consistency(value)".to_owned()).into_iter().chain(cost).collect();
                let options = if options.is_empty() { String::new() } else { format!(", {}", list(options)) };
                format!("global_cardinality({}, {pairs}{options})", self.list(xs))
            }
            Global::Circuit(next) => format!("circuit({})", self.list(next)),
            Global::Serialized { starts, durations } => {
                format!("serialized({}, {})", self.list(starts), self.list(durations))
            }
            Global::Disjoint2 { xs, widths, ys, heights } => {
                let rectangle = |at: usize| {
                    format!("rectangle({})", [xs, widths, ys, heights].map(|it| self.name(it[at])).join(", "))
                };
                format!("disjoint2({})", list((0..xs.len()).map(rectangle)))
            }
            Global::Cumulative { starts, durations, demands, limit } => {
                let task = |at: usize| {
                    let [start, duration, demand] = [starts, durations, demands].map(|items| self.name(items[at]));
                    format!("task({start}, {duration}, _, {demand}, _)")
                };
                let tasks = list((0..starts.len()).map(task));
                format!("cumulative({tasks}, [limit({})])", self.name(*limit))
            }
            other => unreachable!("{other:?} has been decomposed"),
        }
    }

    fn rows(&mut self, rows: &Rows) -> String {
        self.named_list("Rows", list(rows.iter().map(list)))
    }
}
