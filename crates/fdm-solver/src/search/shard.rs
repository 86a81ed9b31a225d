//! Cutting a search into disjoint parts that separate runs can take.
//!
//! Every run builds the same top of the tree, always splitting the leaf that looks largest, and deals the leaves out in
//! turn. It then forbids the leaves of the other parts by clauses, so any strategy and any goal work as they do without.

use std::collections::{BTreeSet, BinaryHeap};

use rustc_hash::FxHashSet;

use super::Plan;
use super::choice::{Branch, split};
use super::plan::Rule;
use crate::engine::{Engine, Exact, Mode, Plain, View};
use crate::flat::Width;
use crate::flatten::Flattener;
use crate::number::Num;
use crate::{Bound, Branching, Budget, Domain, Stop};

/// So many leaves to a part even out their sizes.
const LEAVES_PER_PART: usize = 128;
const MOST_LEAVES: usize = 1 << 15;

struct Leaf<N> {
    path: Vec<Branch<N>>,
    /// How to split it, unless it has no finite item left.
    choice: Option<Branch<N>>,
}

/// Restricts the flat model to part `index` of `count`.
pub(crate) fn keep_shard(
    flattener: &mut Flattener,
    plan: &Plan,
    (index, count): (usize, usize),
    budget: &Budget,
) -> Result<(), Stop> {
    let wanted = count.saturating_mul(LEAVES_PER_PART).min(MOST_LEAVES).max(count.saturating_mul(2));
    let leaves = match flattener.flat.width() {
        Width::Exact => leaves::<Exact>(flattener, plan, wanted, budget)?,
        _ => leaves::<Plain>(flattener, plan, wanted, budget)?,
    };
    // Dealing back and forth keeps the first part from getting the largest leaf of every round.
    let owner = |turn: usize| if (turn / count).is_multiple_of(2) { turn % count } else { count - 1 - turn % count };
    let own = leaves.iter().enumerate().filter(|leaf| owner(leaf.0) == index);
    let shared: FxHashSet<&[_]> = own.flat_map(|(_, path)| (0..=path.len()).map(|length| &path[..length])).collect();
    // One clause forbids a whole subtree in which this part has no leaf.
    let foreign = leaves
        .iter()
        .filter_map(|path| (0..=path.len()).map(|length| &path[..length]).find(|top| !shared.contains(top)));
    for path in foreign.collect::<BTreeSet<_>>() {
        let outside = |(x, least): &(View, Bound)| !flattener.membership(*x, &Domain::range(least.clone(), Bound::Sup));
        let lits: Vec<_> = path.iter().map(outside).collect();
        flattener.clause(lits);
    }
    Ok(())
}

/// The largest come first. A leaf that propagation refutes is left out.
fn leaves<M: Mode>(
    flattener: &Flattener,
    plan: &Plan,
    wanted: usize,
    budget: &Budget,
) -> Result<Vec<Vec<(View, Bound)>>, Stop> {
    let Some(mut engine) = Engine::<M>::load(&flattener.flat, budget)? else { return Ok(Vec::new()) };
    let mut all = Vec::<Leaf<M::N>>::new();
    let mut open = BinaryHeap::new();
    let mut closed = Vec::new();
    let mut fresh = if engine.reach_fixpoint()? { vec![Vec::new()] } else { Vec::new() };
    for _ in 0..16 * wanted {
        for path in fresh.drain(..) {
            budget.check()?;
            engine.backtrack(0);
            engine.push_level();
            let taken = path.iter().try_for_each(|branch: &Branch<M::N>| branch.take(&mut engine.store));
            if engine.store.is_consistent(taken)? && engine.reach_fixpoint()? {
                let s = &engine.store;
                // The logarithm of the number of combinations, in whole numbers so that every machine agrees.
                let size: u64 =
                    plan.projected_items().map(|x| u64::from((s.size(x).min(1 << 15) as u64).pow(4).ilog2())).sum();
                let item = plan.stages[..plan.projected].iter().find_map(|stage| stage.select(s, 0, &plan.degrees));
                open.push((size, std::cmp::Reverse(all.len())));
                all.push(Leaf { path, choice: item.map(|x| split(s, x, Rule::Leftmost, Branching::Bisect)) });
            }
        }
        let Some(largest) = (open.len() + closed.len() < wanted).then(|| open.pop()).flatten() else { break };
        match &all[largest.1.0] {
            Leaf { path, choice: Some(choice) } => {
                fresh.extend([choice.clone(), choice.clone().opposite()].map(|side| [&path[..], &[side]].concat()))
            }
            _ => closed.push(largest),
        }
    }
    open.extend(closed);
    let paths = open.into_sorted_vec().into_iter().rev().map(|leaf| &all[leaf.1.0].path).chain(&fresh);
    Ok(paths.map(|path| path.iter().map(|branch| (branch.x, branch.value.to_bound())).collect()).collect())
}
