//! The ground checks: each global constraint's definition, against which its propagators are tested.

use rustc_hash::FxHashSet;

use crate::{Automaton, Global, Int, Rows};

/// Whether the constraint holds for these values. An automaton's counters are the evaluator's job.
pub(crate) fn holds(global: &Global<Int>) -> bool {
    match global {
        Global::AllDifferent(xs) | Global::AllDistinct(xs) => xs.iter().collect::<FxHashSet<_>>().len() == xs.len(),
        Global::LexLessEq(xs, ys) => xs <= ys,
        Global::Table(xs, rows) => rows.contains(xs),
        Global::Cardinality { xs, keys, counts, cost, .. } => cardinality(xs, keys, counts, cost.as_ref()),
        Global::Circuit(next) => positions(next, next.len()).is_some_and(|next| is_cycle(&next, |_| true)),
        Global::Subcircuit(next) => positions(next, next.len()).is_some_and(|next| is_cycle(&next, |i| next[i] != i)),
        Global::Inverse(f, g) => undoes(f, g) && undoes(g, f),
        Global::Serialized { starts, durations } => {
            not_negative(durations) && all_pairs(starts.len(), |i, j| apart(starts, durations, i, j))
        }
        Global::Cumulative { starts, durations, demands, limit } => cumulative(starts, durations, demands, limit),
        Global::Disjoint2 { xs, widths, ys, heights } => {
            not_negative(widths)
                && not_negative(heights)
                && all_pairs(xs.len(), |i, j| apart(xs, widths, i, j) || apart(ys, heights, i, j))
        }
        Global::Automaton { xs, automaton, .. } => accepts(automaton, xs),
        Global::Connected { nodes, edges } => connected(nodes, edges),
    }
}

fn not_negative(values: &[Int]) -> bool {
    values.iter().all(|value| value.signum() >= 0)
}

fn all_pairs(count: usize, holds: impl Fn(usize, usize) -> bool) -> bool {
    (0..count).all(|i| (0..i).all(|j| holds(i, j)))
}

fn apart(starts: &[Int], sizes: &[Int], i: usize, j: usize) -> bool {
    &starts[i] + &sizes[i] <= starts[j] || &starts[j] + &sizes[j] <= starts[i]
}

/// The values as indices from 0, if all are positions in a list of this length.
fn positions(values: &[Int], length: usize) -> Option<Vec<usize>> {
    values.iter().map(|value| (value - 1).to_usize().filter(|&index| index < length)).collect()
}

fn cardinality(xs: &[Int], keys: &[Int], counts: &[Int], cost: Option<&(Int, Rows)>) -> bool {
    let chosen: Option<Vec<usize>> = xs.iter().map(|x| keys.iter().position(|key| key == x)).collect();
    let Some(chosen) = chosen else { return false };
    let occurrences = |key: usize| Int::from(chosen.iter().filter(|&&k| k == key).count());
    counts.iter().enumerate().all(|(key, count)| occurrences(key) == *count)
        && cost.is_none_or(|(total, matrix)| matrix.iter().zip(&chosen).map(|(row, &k)| &row[k]).sum::<Int>() == *total)
}

/// Whether the nodes that take part form one cycle, or there are none.
fn is_cycle(next: &[usize], takes_part: impl Fn(usize) -> bool) -> bool {
    let members: Vec<usize> = (0..next.len()).filter(|&node| takes_part(node)).collect();
    let Some(&first) = members.first() else { return true };
    let walk = std::iter::successors(Some(next[first]), |&node| Some(next[node]));
    walk.take(members.len()).position(|node| node == first) == Some(members.len() - 1)
}

fn undoes(f: &[Int], g: &[Int]) -> bool {
    positions(f, g.len()).is_some_and(|f| f.iter().enumerate().all(|(i, &j)| g[j] == Int::from(i + 1)))
}

/// The load rises only where a task starts, so those are the times to look at.
fn cumulative(starts: &[Int], durations: &[Int], demands: &[Int], limit: &Int) -> bool {
    let load = |time: &Int| -> Int {
        let running = |&i: &usize| starts[i] <= *time && *time < &starts[i] + &durations[i];
        (0..starts.len()).filter(running).map(|i| &demands[i]).sum()
    };
    not_negative(durations) && not_negative(demands) && limit.signum() >= 0 && starts.iter().all(|t| load(t) <= *limit)
}

fn accepts(automaton: &Automaton, xs: &[Int]) -> bool {
    let reached = xs.iter().fold(automaton.start.iter().collect(), |states: FxHashSet<&Int>, symbol| {
        automaton.arcs.iter().filter(|[from, on, _]| on == symbol && states.contains(from)).map(|arc| &arc[2]).collect()
    });
    automaton.accept.iter().any(|state| reached.contains(state))
}

fn connected(nodes: &[Int], edges: &[(usize, usize)]) -> bool {
    let mut neighbours = vec![Vec::new(); nodes.len()];
    for &(a, b) in edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let mut unreached: Vec<bool> = nodes.iter().map(|node| !node.is_zero()).collect();
    let mut frontier: Vec<usize> = unreached.iter().position(|&is_in| is_in).into_iter().collect();
    while let Some(node) = frontier.pop() {
        if std::mem::take(&mut unreached[node]) {
            frontier.extend(&neighbours[node]);
        }
    }
    !unreached.contains(&true)
}
