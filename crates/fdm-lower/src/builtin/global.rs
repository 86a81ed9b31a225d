//! The global constraints, but for automata. The solver counts positions from 1, whatever an array's indices.

use fdm_solver::{BoolExpr, Global, Int, IntExpr, Relation};
use fdm_syntax::Diagnostic;
use fdm_types::{Builtin, ExprKind};
use rustc_hash::FxHashSet;

use super::Arguments;
use crate::codes;
use crate::eval::{Evaluator, relation};
use crate::fault::{Fault, Outcome, abridged};
use crate::value::{Value, index_set};

impl Evaluator<'_> {
    fn global(&mut self, global: Global) -> Outcome<BoolExpr> {
        Ok(self.model().global(global))
    }

    pub(super) fn all_different(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        let xs = self.exprs(args, 0)?;
        self.global(if args.builtin == Builtin::AllDistinct {
            Global::AllDistinct(xs)
        } else {
            Global::AllDifferent(xs)
        })
    }

    pub(super) fn chain(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        let ExprKind::Comparison(op) = self.program[args.id(1)?].kind else { return Err(Fault::Skipped) };
        let links = args[0].items().windows(2).map(|pair| self.compare(&pair[0], relation(op), &pair[1]));
        let links = links.collect::<Outcome<Vec<_>>>()?;
        Ok(self.model().all(links))
    }

    pub(super) fn lex_chain(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        self.width(args, 0)?;
        let links = args[0].items().windows(2).map(|pair| {
            let link = Global::LexLessEq(self.operands(&pair[0])?, self.operands(&pair[1])?);
            self.global(link)
        });
        let links = links.collect::<Outcome<Vec<_>>>()?;
        Ok(self.model().all(links))
    }

    pub(super) fn tuples_in(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        let rows = self.fixed_rows(args, 1)?;
        let width = self.width(args, 1)?;
        if !rows.is_empty() {
            self.check_width(args, 0, width, "each row of the relation")?;
        }
        let tables = args[0].items().iter().map(|tuple| {
            let table = Global::Table(self.operands(tuple)?, rows.clone());
            self.global(table)
        });
        let tables = tables.collect::<Outcome<Vec<_>>>()?;
        Ok(self.model().all(tables))
    }

    pub(super) fn element(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        let element = self.int_at((&args[1], args.id(1)?), (&args[0], args.id(0)?))?;
        self.compare(&element, Relation::Eq, &args[2])
    }

    pub(super) fn global_cardinality(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        let keys = self.fixed_list(args, 1)?;
        let mut seen = FxHashSet::default();
        if let Some(key) = keys.iter().find(|&key| !seen.insert(key)) {
            return Err(self.bad_argument(
                args,
                1,
                format!("the keys must be distinct, but {} is repeated", abridged(key)),
            ));
        }
        self.check_parallel(args, &[1, 2])?;
        let by_value = match &args[3] {
            Value::Text(level) if !matches!(level.as_str(), "value" | "domain") => {
                let message = format!("`consistency` is \"value\" or \"domain\", not {:?}", abridged(level));
                return Err(self.bad_argument(args, 3, message));
            }
            level => matches!(level, Value::Text(level) if **level == "value"),
        };
        let mut cost = None;
        if args.has(4) && args.has(5) {
            self.check_parallel(args, &[0, 5])?;
            self.check_width(args, 5, keys.len(), "`keys`")?;
            cost = Some((self.operand(&args[4])?, self.fixed_rows(args, 5)?));
        }
        let (xs, counts) = (self.exprs(args, 0)?, self.exprs(args, 2)?);
        self.global(Global::Cardinality { xs, keys, counts, cost, by_value })
    }

    /// The argument at `values`, which holds indices of the one at `array`, as positions.
    fn positions(&mut self, args: &Arguments, values: usize, array: usize) -> Outcome<Vec<IntExpr>> {
        let shift = Int::ONE - self.first_index(&args[array], args.id(array)?)?;
        Ok(self.exprs(args, values)?.into_iter().map(|index| self.model().linear([(1, index)], &shift)).collect())
    }

    pub(super) fn circuit(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        let next = self.positions(args, 0, 0)?;
        self.global(if args.builtin == Builtin::Circuit { Global::Circuit(next) } else { Global::Subcircuit(next) })
    }

    pub(super) fn inverse(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        let inverse = Global::Inverse(self.positions(args, 0, 1)?, self.positions(args, 1, 0)?);
        self.global(inverse)
    }

    pub(super) fn serialized(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        self.check_parallel(args, &[0, 1])?;
        let (starts, durations) = (self.exprs(args, 0)?, self.exprs(args, 1)?);
        self.global(Global::Serialized { starts, durations })
    }

    pub(super) fn cumulative(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        self.check_parallel(args, if args.has(4) { &[0, 1, 2, 4] } else { &[0, 1, 2] })?;
        let starts = self.exprs(args, 0)?;
        let durations = self.exprs(args, 1)?;
        let demands = self.exprs(args, 2)?;
        let limit = if args.has(3) { self.operand(&args[3])? } else { self.model().constant(1) };
        let mut parts = Vec::new();
        for ((end, &start), &duration) in args[4].items().iter().zip(&starts).zip(&durations) {
            let (end, sum) = (self.operand(end)?, self.model().add(start, duration));
            parts.push(self.model().compare(end, Relation::Eq, sum));
        }
        parts.push(self.global(Global::Cumulative { starts, durations, demands, limit })?);
        Ok(self.model().all(parts))
    }

    pub(super) fn disjoint2(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        self.check_parallel(args, &[0, 1, 2, 3])?;
        let (xs, widths) = (self.exprs(args, 0)?, self.exprs(args, 1)?);
        let (ys, heights) = (self.exprs(args, 2)?, self.exprs(args, 3)?);
        self.global(Global::Disjoint2 { xs, widths, ys, heights })
    }

    fn connected(&mut self, nodes: &Value, edges: Vec<(usize, usize)>) -> Outcome<BoolExpr> {
        let nodes = nodes.leaves().into_iter().map(|node| self.truth_of(node).map(IntExpr::from));
        let nodes = nodes.collect::<Outcome<_>>()?;
        self.global(Global::Connected { nodes, edges: edges.into() })
    }

    /// Rows may differ in length; they line up at the left.
    pub(super) fn connected_cells(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        let mut edges = Vec::new();
        let mut start = 0;
        let mut above = 0;
        for len in args[0].items().iter().map(|row| row.items().len()) {
            edges.extend((start + 1..start + len).map(|cell| (cell - 1, cell)));
            edges.extend((start..start + len.min(above)).map(|cell| (cell - above, cell)));
            (start, above) = (start + len, len);
        }
        self.connected(&args[0], edges)
    }

    pub(super) fn connected_nodes(&mut self, args: &Arguments) -> Outcome<BoolExpr> {
        self.check_width(args, 1, 2, "an edge `[a, b]`")?;
        let (first, count) = (self.first_index(&args[0], args.id(0)?)?, args[0].items().len());
        let rows = self.fixed_rows(args, 1)?;
        let node = |index: &Int| {
            (index - first).to_usize().filter(|&at| at < count).ok_or_else(|| {
                let (index, indices) = (abridged(index), index_set(first, count));
                let message = format!("an edge names node {index}, but the nodes are {indices}");
                Fault::from(Diagnostic::new(codes::INDEX_OUTSIDE, self.argument_span(args, 1), message))
            })
        };
        let edges = rows.iter().map(|edge| Ok((node(&edge[0])?, node(&edge[1])?))).collect::<Outcome<_>>()?;
        self.connected(&args[0], edges)
    }
}
