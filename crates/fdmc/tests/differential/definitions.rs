//! When each global constraint holds, as the language defines it.

use std::collections::BTreeSet;

use num_traits::Signed;

use crate::term::{Int, at};

fn pairs(len: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..len).flat_map(move |i| (i + 1..len).map(move |j| (i, j)))
}

pub(crate) fn all_different(xs: &[Int]) -> bool {
    pairs(xs.len()).all(|(i, j)| xs[i] != xs[j])
}

/// Whether the `members` form one cycle, in an array whose indices begin at `first`.
fn is_one_cycle(next: &[Int], first: i64, members: &[Int]) -> bool {
    let Some(start) = members.first() else { return true };
    let path: Vec<Int> =
        std::iter::successors(Some(start.clone()), |i| at(next, first, i)).take(members.len() + 1).collect();
    path.get(members.len()) == Some(start) && members.iter().all(|member| path.contains(member))
}

fn indices(first: i64, len: usize) -> impl Iterator<Item = Int> {
    (first..).take(len).map(Int::from)
}

pub(crate) fn circuit(next: &[Int], first: i64) -> bool {
    is_one_cycle(next, first, &indices(first, next.len()).collect::<Vec<_>>())
}

pub(crate) fn subcircuit(next: &[Int], first: i64) -> bool {
    let moved = indices(first, next.len()).zip(next).filter(|(i, next)| i != *next).map(|(i, _)| i);
    is_one_cycle(next, first, &moved.collect::<Vec<_>>())
}

pub(crate) fn inverse(f: (&[Int], i64), g: (&[Int], i64)) -> bool {
    let undoes = |(f, first): (&[Int], i64), g: (&[Int], i64)| {
        indices(first, f.len()).zip(f).all(|(i, j)| at(g.0, g.1, j) == Some(i))
    };
    undoes(f, g) && undoes(g, f)
}

fn are_apart(starts: &[Int], sizes: &[Int], (i, j): (usize, usize)) -> bool {
    &starts[i] + &sizes[i] <= starts[j] || &starts[j] + &sizes[j] <= starts[i]
}

pub(crate) fn serialized(starts: &[Int], durations: &[Int]) -> bool {
    !durations.iter().any(Int::is_negative) && pairs(starts.len()).all(|pair| are_apart(starts, durations, pair))
}

pub(crate) fn disjoint2(xs: &[Int], ws: &[Int], ys: &[Int], hs: &[Int]) -> bool {
    !ws.iter().chain(hs).any(Int::is_negative)
        && pairs(xs.len()).all(|pair| are_apart(xs, ws, pair) || are_apart(ys, hs, pair))
}

/// The load can rise only when a task starts.
pub(crate) fn cumulative(starts: &[Int], durations: &[Int], demands: &[Int], limit: &Int) -> bool {
    let runs = |task: usize, time: &Int| starts[task] <= *time && *time < &starts[task] + &durations[task];
    let load = |time| (0..starts.len()).filter(|&task| runs(task, time)).map(|task| &demands[task]).sum::<Int>();
    !durations.iter().chain(demands).chain([limit]).any(Int::is_negative)
        && starts.iter().all(|time| load(time) <= *limit)
}

pub(crate) fn cardinality(xs: &[Int], keys: &[Int], counts: &[Int]) -> bool {
    let occurrences = |key| Int::from(xs.iter().filter(|&x| x == key).count());
    xs.iter().all(|x| keys.contains(x)) && keys.iter().zip(counts).all(|(key, count)| occurrences(key) == *count)
}

/// The edges hold positions from 0.
pub(crate) fn connected(nodes: &[bool], edges: &[(usize, usize)]) -> bool {
    let mut reached: BTreeSet<usize> = nodes.iter().position(|&node| node).into_iter().collect();
    for _ in nodes {
        for &(a, b) in edges.iter().filter(|&&(a, b)| nodes[a] && nodes[b]) {
            if reached.contains(&a) || reached.contains(&b) {
                reached.extend([a, b]);
            }
        }
    }
    reached.len() == nodes.iter().filter(|&&node| node).count()
}

/// The rows of arcs, from 1, along each path that spells `xs` from a state in `start` to one in `accept`.
pub(crate) fn paths(xs: &[Int], start: &[Int], accept: &[Int], arcs: &[Vec<Int>]) -> Vec<Vec<usize>> {
    let mut paths: Vec<(&Int, Vec<usize>)> = start.iter().map(|state| (state, Vec::new())).collect();
    for x in xs {
        let steps = paths.iter().flat_map(|(state, rows)| {
            let usable = (1..).zip(arcs).filter(move |(_, arc)| arc[0] == **state && arc[1] == *x);
            usable.map(move |(row, arc)| (&arc[2], [rows.as_slice(), &[row]].concat()))
        });
        paths = steps.collect();
    }
    paths.into_iter().filter(|(state, _)| accept.contains(state)).map(|(_, rows)| rows).collect()
}

pub(crate) enum Pattern {
    Any,
    Between(i64, i64),
    Sequence(Box<Pattern>, Box<Pattern>),
    Either(Box<Pattern>, Box<Pattern>),
    Repeat(Box<Pattern>, usize, usize),
}

impl Pattern {
    pub(crate) fn matches(&self, xs: &[Int]) -> bool {
        let splits = || (0..=xs.len()).map(|at| xs.split_at(at));
        match self {
            Self::Any => xs.len() == 1,
            Self::Between(low, high) => matches!(xs, [x] if Int::from(*low) <= *x && *x <= Int::from(*high)),
            Self::Sequence(a, b) => splits().any(|(head, tail)| a.matches(head) && b.matches(tail)),
            Self::Either(a, b) => a.matches(xs) || b.matches(xs),
            Self::Repeat(part, least, most) => (*least..=*most).any(|times| part.repeats(times, xs)),
        }
    }

    fn repeats(&self, times: usize, xs: &[Int]) -> bool {
        match times {
            0 => xs.is_empty(),
            _ => (0..=xs.len()).any(|at| self.matches(&xs[..at]) && self.repeats(times - 1, &xs[at..])),
        }
    }
}
