use std::sync::Arc;

use super::IntExpr;
use crate::number::Int;

/// Fixed rows of integers, cheap to share between constraints.
pub type Rows = Arc<[Vec<Int>]>;

/// A constraint over many expressions. Lists that run in parallel have one length.
///
/// Positions count from 1. For an array that starts elsewhere, shift the values that name a position.
/// Arguments may repeat, and lists may be empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text names its fields")]
pub enum Global<T = IntExpr> {
    /// The values differ pairwise. Cheap propagation.
    AllDifferent(Vec<T>),
    /// The values differ pairwise. Domain-consistent propagation.
    AllDistinct(Vec<T>),
    /// The first list is lexicographically at most the second.
    LexLessEq(Vec<T>, Vec<T>),
    /// The tuple is one of the rows.
    Table(Vec<T>, Rows),
    /// Each of `xs` is one of the distinct `keys`, and `keys[k]` occurs `counts[k]` times.
    /// With `cost`, that is the sum of `matrix[i][k]` where `xs[i]` is `keys[k]`.
    /// `by_value` asks for cheaper propagation.
    Cardinality { xs: Vec<T>, keys: Vec<Int>, counts: Vec<T>, cost: Option<(T, Rows)>, by_value: bool },
    /// Each position's successor, on one cycle through all positions.
    Circuit(Vec<T>),
    /// The positions that are not their own successor form one cycle, or there are none.
    Subcircuit(Vec<T>),
    /// `f[i] == j` exactly when `g[j] == i`, and each maps into the other's positions. The lengths may differ.
    Inverse(Vec<T>, Vec<T>),
    /// Durations are not negative, and of each two tasks one ends no later than the other starts.
    Serialized { starts: Vec<T>, durations: Vec<T> },
    /// Durations, demands and the limit are not negative, and the running tasks never demand more than the limit.
    Cumulative { starts: Vec<T>, durations: Vec<T>, demands: Vec<T>, limit: T },
    /// Sizes are not negative, and of each two rectangles one ends, in x or in y, no later than the other starts.
    Disjoint2 { xs: Vec<T>, widths: Vec<T>, ys: Vec<T>, heights: Vec<T> },
    /// A path that spells `xs` leads from a start to an accepting state, and brings the `counters` to their end.
    Automaton { xs: Vec<T>, automaton: Arc<Automaton>, counters: Option<Counters<T>> },
    /// The `nodes` that are 1 are joined by `edges`, or there are none. Each node is a Boolean expression;
    /// an edge holds two indices into `nodes`, counted from 0.
    Connected { nodes: Vec<T>, edges: Arc<[(usize, usize)]> },
}

/// A finite automaton, which may be nondeterministic.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Automaton {
    /// The states in which a path may begin.
    pub start: Vec<Int>,
    /// The states in which a path may end.
    pub accept: Vec<Int>,
    /// Each arc as `[from, symbol, to]`.
    pub arcs: Vec<[Int; 3]>,
}

/// Values that change along an automaton's path.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Counters<T = IntExpr> {
    /// The values before the first symbol.
    pub initial: Vec<T>,
    /// The values after the last symbol.
    pub last: Vec<T>,
    /// One step for each symbol.
    pub steps: Arc<[CounterStep]>,
}

/// How the counters change at one position. A path cannot take an arc whose update is undefined.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct CounterStep {
    /// For each counter, a [`Model::placeholder`](crate::Model::placeholder) for its value before the step.
    pub before: Vec<IntExpr>,
    /// For each arc, the counters after it, as expressions over `before` and any variables.
    pub after: Vec<Vec<IntExpr>>,
}

impl<T> Global<T> {
    /// The same constraint over other arguments. The expressions in [`Counters::steps`] are not arguments.
    pub fn map<U>(&self, mut convert: impl FnMut(&T) -> U) -> Global<U> {
        let f = &mut convert;
        fn each<T, U>(items: &[T], convert: &mut impl FnMut(&T) -> U) -> Vec<U> {
            items.iter().map(convert).collect()
        }
        match self {
            Global::AllDifferent(xs) => Global::AllDifferent(each(xs, f)),
            Global::AllDistinct(xs) => Global::AllDistinct(each(xs, f)),
            Global::LexLessEq(xs, ys) => Global::LexLessEq(each(xs, f), each(ys, f)),
            Global::Table(xs, rows) => Global::Table(each(xs, f), rows.clone()),
            Global::Cardinality { xs, keys, counts, cost, by_value } => Global::Cardinality {
                xs: each(xs, f),
                keys: keys.clone(),
                counts: each(counts, f),
                cost: cost.as_ref().map(|(total, matrix)| (f(total), matrix.clone())),
                by_value: *by_value,
            },
            Global::Circuit(next) => Global::Circuit(each(next, f)),
            Global::Subcircuit(next) => Global::Subcircuit(each(next, f)),
            Global::Inverse(xs, ys) => Global::Inverse(each(xs, f), each(ys, f)),
            Global::Serialized { starts, durations } => {
                Global::Serialized { starts: each(starts, f), durations: each(durations, f) }
            }
            Global::Cumulative { starts, durations, demands, limit } => Global::Cumulative {
                starts: each(starts, f),
                durations: each(durations, f),
                demands: each(demands, f),
                limit: f(limit),
            },
            Global::Disjoint2 { xs, widths, ys, heights } => Global::Disjoint2 {
                xs: each(xs, f),
                widths: each(widths, f),
                ys: each(ys, f),
                heights: each(heights, f),
            },
            Global::Automaton { xs, automaton, counters } => Global::Automaton {
                xs: each(xs, f),
                automaton: automaton.clone(),
                counters: counters.as_ref().map(|counters| Counters {
                    initial: each(&counters.initial, f),
                    last: each(&counters.last, f),
                    steps: counters.steps.clone(),
                }),
            },
            Global::Connected { nodes, edges } => Global::Connected { nodes: each(nodes, f), edges: edges.clone() },
        }
    }

    /// The expressions that update an automaton's counters.
    pub(crate) fn counter_updates(&self) -> impl Iterator<Item = IntExpr> + '_ {
        let steps = match self {
            Global::Automaton { counters: Some(counters), .. } => &*counters.steps,
            _ => &[],
        };
        steps.iter().flat_map(|step| step.after.iter().flatten().copied())
    }

    /// Whether the lists that run in parallel have one length, and the fixed data fits them.
    pub(crate) fn is_well_formed(&self) -> bool {
        let same = |lists: &[&Vec<T>]| lists.windows(2).all(|pair| pair[0].len() == pair[1].len());
        match self {
            Global::LexLessEq(xs, ys) => same(&[xs, ys]),
            Global::Table(xs, rows) => rows.iter().all(|row| row.len() == xs.len()),
            Global::Cardinality { xs, keys, counts, cost, .. } => {
                let fits = |matrix: &Rows| matrix.len() == xs.len() && matrix.iter().all(|row| row.len() == keys.len());
                let distinct = keys.iter().collect::<rustc_hash::FxHashSet<_>>().len();
                distinct == keys.len() && counts.len() == keys.len() && cost.as_ref().is_none_or(|cost| fits(&cost.1))
            }
            Global::Serialized { starts, durations } => same(&[starts, durations]),
            Global::Cumulative { starts, durations, demands, .. } => same(&[starts, durations, demands]),
            Global::Disjoint2 { xs, widths, ys, heights } => same(&[xs, widths, ys, heights]),
            Global::Automaton { xs, automaton, counters: Some(Counters { initial, last, steps }) } => {
                let fits = |step: &CounterStep| {
                    step.after.len() == automaton.arcs.len()
                        && step.after.iter().chain([&step.before]).all(|values| values.len() == initial.len())
                };
                same(&[initial, last]) && steps.len() == xs.len() && steps.iter().all(fits)
            }
            Global::Connected { nodes, edges } => edges.iter().all(|&(a, b)| a.max(b) < nodes.len()),
            _ => true,
        }
    }
}
