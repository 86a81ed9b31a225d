//! The global constraints that the MiniZinc library declares.
//!
//! A name that starts with `fzn_` has MiniZinc's own arguments. One that starts with `fdm_` also gets what FlatZinc
//! would lose, such as the first index of an array.

use std::sync::Arc;

use fdm_solver::{Automaton, BoolExpr, Domain, Global, Int, IntExpr, Relation, Rows};

use super::Kind::{Bools, FixedInt, FixedInts, FixedSet, Int as Integer, Ints};
use super::call::fixed;
use super::{Builtin, Call, Meaning, row};
use crate::program::{Strength, Value};

pub(super) static ROWS: &[Builtin] = &[
    row("fzn_all_different_int", &[Ints], all_different),
    // Files that were compiled for other solvers often hold no global but this one.
    row("all_different_int", &[Ints], all_different),
    row("fzn_global_cardinality", &[Ints, FixedInts, Ints], cardinality),
    row("fzn_lex_less_int", &[Ints, Ints], |call| lex(call, Relation::Lt)),
    row("fzn_lex_lesseq_int", &[Ints, Ints], |call| lex(call, Relation::Le)),
    row("fzn_cumulative", &[Ints, Ints, Ints, Integer], cumulative),
    row("fzn_disjunctive", &[Ints, Ints], disjunctive),
    row("fzn_disjunctive_strict", &[Ints, Ints], strictly_disjunctive),
    row("fzn_diffn", &[Ints; 4], |call| rectangles(call, false)),
    row("fzn_diffn_nonstrict", &[Ints; 4], |call| rectangles(call, true)),
    row("fdm_table", &[Ints, FixedInts], table),
    row("fdm_automaton", &[Ints, FixedInts, FixedInt, FixedSet], automaton),
    row("fdm_circuit", &[Ints, FixedInt], circuit),
    row("fdm_subcircuit", &[Ints, FixedInt], subcircuit),
    row("fdm_inverse", &[Ints, FixedInt, Ints, FixedInt], inverse),
    row("fdm_connected", &[FixedInts, FixedInts, Bools, FixedInt, Bools], connected),
];

fn all_different(call: &mut Call<'_>) -> Meaning {
    let xs = call.ints(0);
    let is_strong = call.strength == Strength::Domain;
    Ok(call.model.global(if is_strong { Global::AllDistinct(xs) } else { Global::AllDifferent(xs) }))
}

/// The solver's own needs each item to be a key. Otherwise it finds a counting constraint in the sums.
/// In MiniZinc the counts add up to no more than the items, even where a key is repeated.
fn cardinality(call: &mut Call<'_>) -> Meaning {
    call.same_lengths(&[1, 2])?;
    let xs = call.ints(0);
    let keys = call.fixed_ints(1);
    let counts = call.ints(2);
    let cover: Domain = keys.iter().collect();
    let are_distinct = cover.size() == keys.len().into();
    if are_distinct && call.items(0).iter().all(|item| call.domain(item).is_subset(&cover)) {
        let by_value = call.strength == Strength::Cheap;
        return Ok(call.model.global(Global::Cardinality { xs, keys, counts, cost: None, by_value }));
    }
    let model = &mut *call.model;
    let is_counted = |(key, count): (&Int, IntExpr)| {
        let matches: Vec<BoolExpr> = xs.iter().map(|&x| model.compare(x, Relation::Eq, key)).collect();
        let occurrences = model.sum(matches);
        model.compare(occurrences, Relation::Eq, count)
    };
    let mut conditions: Vec<BoolExpr> = keys.iter().zip(counts.iter().copied()).map(is_counted).collect();
    if !are_distinct {
        let total = model.sum(counts);
        conditions.push(model.compare(total, Relation::Le, xs.len()));
    }
    Ok(model.all(conditions))
}

/// The lengths may differ, and then decide between lists that start alike.
fn lex(call: &mut Call<'_>, relation: Relation) -> Meaning {
    let mut xs = call.ints(0);
    let mut ys = call.ints(1);
    let (may_tie, shared) = (relation.holds(&xs.len(), &ys.len()), xs.len().min(ys.len()));
    for (list, tie_break) in [(&mut xs, 1), (&mut ys, 0)] {
        list.truncate(shared);
        list.extend((!may_tie).then(|| call.model.constant(tie_break)));
    }
    Ok(call.model.global(Global::LexLessEq(xs, ys)))
}

fn cumulative(call: &mut Call<'_>) -> Meaning {
    call.same_lengths(&[0, 1, 2])?;
    let starts = call.ints(0);
    let durations = call.ints(1);
    let demands = call.ints(2);
    let limit = call.int(3);
    if starts.is_empty() {
        return Ok(BoolExpr::TRUE);
    }
    Ok(call.model.global(Global::Cumulative { starts, durations, demands, limit }))
}

/// A task that takes no time may stand anywhere, as it may on a resource of one unit.
fn disjunctive(call: &mut Call<'_>) -> Meaning {
    call.same_lengths(&[0, 1])?;
    let starts = call.ints(0);
    let durations = call.ints(1);
    let limit = call.model.constant(1);
    Ok(call.model.global(Global::Cumulative { demands: vec![limit; starts.len()], starts, durations, limit }))
}

fn strictly_disjunctive(call: &mut Call<'_>) -> Meaning {
    call.same_lengths(&[0, 1])?;
    let (starts, durations) = (call.ints(0), call.ints(1));
    Ok(call.model.global(Global::Serialized { starts, durations }))
}

/// Unlike the solver's own, this allows negative sizes. With `excuses_flat`, a size of 0 may stand anywhere.
fn rectangles(call: &mut Call<'_>, excuses_flat: bool) -> Meaning {
    call.same_lengths(&[0, 1, 2, 3])?;
    let [xs, ys, widths, heights] = [0, 1, 2, 3].map(|position| call.ints(position));
    if [2, 3].iter().all(|&sizes| call.is_at_least(sizes, excuses_flat.into())) {
        return Ok(call.model.global(Global::Disjoint2 { xs, widths, ys, heights }));
    }
    let model = &mut *call.model;
    let mut pairs = Vec::new();
    for (i, j) in (0..xs.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let mut ways = Vec::new();
        for (starts, sizes) in [(&xs, &widths), (&ys, &heights)] {
            for (first, second) in [(i, j), (j, i)] {
                let end = model.add(starts[first], sizes[first]);
                ways.push(model.compare(end, Relation::Le, starts[second]));
                ways.extend(excuses_flat.then(|| model.compare(sizes[first], Relation::Eq, 0)));
            }
        }
        pairs.push(model.any(ways));
    }
    Ok(model.all(pairs))
}

/// The rows come one after another.
fn table(call: &mut Call<'_>) -> Meaning {
    let (tuple, cells) = (call.ints(0), call.items(1));
    let width = tuple.len();
    if width == 0 || cells.len() % width != 0 {
        return Err(format!("cannot cut {} values into rows of {width}", cells.len()));
    }
    let cut = || -> Rows { cells.chunks(width).map(|row| row.iter().map(fixed).collect()).collect() };
    let rows = Arc::clone(call.tables.given.entry((cells.as_ptr(), width)).or_insert_with(cut));
    Ok(call.model.global(Global::Table(tuple, rows)))
}

/// The arguments are the symbols, the arcs as `from, symbol, to`, the first state and the accepting ones.
fn automaton(call: &mut Call<'_>) -> Meaning {
    let (arcs, []) = call.items(1).as_chunks::<3>() else { return Err("needs three values for each arc".to_owned()) };
    let arcs: Vec<[Int; 3]> = arcs.iter().map(|arc: &[Value; 3]| arc.each_ref().map(fixed)).collect();
    let (start, accepting) = (call.fixed_int(2), call.fixed_set(3));
    let states: Domain = arcs.iter().map(|arc| &arc[2]).chain([&start]).collect();
    let accept = states.intersection(&accepting).values().collect();
    let (xs, automaton) = (call.ints(0), Arc::new(Automaton { start: vec![start], accept, arcs }));
    Ok(call.model.global(Global::Automaton { xs, automaton, counters: None }))
}

/// The items of one argument, which are indices from the value of another, as positions from 1.
fn positions(call: &mut Call<'_>, indices: usize, first: usize) -> Vec<IntExpr> {
    let shift = call.fixed_int(first) - 1;
    call.ints(indices).into_iter().map(|index| call.model.sub(index, &shift)).collect()
}

/// In MiniZinc no node is its own successor, not even a lone one.
fn circuit(call: &mut Call<'_>) -> Meaning {
    let next = positions(call, 0, 1);
    Ok(if next.len() == 1 { BoolExpr::FALSE } else { call.model.global(Global::Circuit(next)) })
}

fn subcircuit(call: &mut Call<'_>) -> Meaning {
    let next = positions(call, 0, 1);
    Ok(call.model.global(Global::Subcircuit(next)))
}

/// Each array is followed by its first index, and holds indices of the other.
fn inverse(call: &mut Call<'_>) -> Meaning {
    let (f, g) = (positions(call, 0, 3), positions(call, 2, 1));
    Ok(call.model.global(Global::Inverse(f, g)))
}

/// The arguments are each edge's two ends, the chosen nodes with their first index, and the chosen edges.
/// The solver chooses only nodes, so each edge becomes a node between its ends.
fn connected(call: &mut Call<'_>) -> Meaning {
    call.same_lengths(&[0, 1, 4])?;
    let nodes = call.bools(2);
    let first = call.fixed_int(3);
    let edges = call.bools(4);
    let mut conditions = vec![call.model.any(nodes.clone())];
    let mut links = Vec::new();
    for (edge, end) in [0, 1].map(|ends| call.fixed_ints(ends).into_iter().enumerate()).into_iter().flatten() {
        let node = (&end - &first).to_usize().filter(|&node| node < nodes.len());
        let node = node.ok_or_else(|| format!("has an edge at {end}, which is not a node"))?;
        conditions.push(call.model.implies(edges[edge], nodes[node]));
        links.push((node, nodes.len() + edge));
    }
    let nodes = nodes.into_iter().chain(edges).map(IntExpr::from).collect();
    conditions.push(call.model.global(Global::Connected { nodes, edges: links.into() }));
    Ok(call.model.all(conditions))
}
