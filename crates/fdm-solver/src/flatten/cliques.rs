//! Disequalities that form a clique with no value to spare, which become one `all_different`: each value is then known
//! to be taken.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Flattener;
use crate::Global;
use crate::engine::{Lit, View};
use crate::flat::{Constraint, Posted};

const SMALLEST: usize = 4;
const MOST_STEPS: usize = 1_000_000;

/// The two variables of `x != y`, in order.
fn as_edge(posted: &Posted) -> Option<(usize, usize)> {
    let Constraint::Differ(x, y) = posted.constraint else { return None };
    let is_plain = posted.guard == Lit::TRUE && x.offset == y.offset && x.is_negated() == y.is_negated();
    is_plain.then_some((x.var().min(y.var()), x.var().max(y.var())))
}

impl Flattener {
    pub(super) fn merge_cliques(&mut self) {
        let (mut later, mut origin) = (BTreeMap::<usize, Vec<usize>>::new(), BTreeMap::new());
        for (posted, (first, second)) in
            self.flat.constraints.iter().filter_map(|posted| Some((posted, as_edge(posted)?)))
        {
            later.entry(first).or_default().push(second);
            origin.entry(first).or_insert(posted.origin);
        }
        later.values_mut().for_each(|others| others.sort_unstable());
        let mut covered = FxHashSet::default();
        let mut steps = 0;
        for (&first, others) in &later {
            for &second in others {
                if steps > MOST_STEPS || covered.contains(&(first, second)) {
                    continue;
                }
                let mut clique = vec![first];
                let mut candidates = others.clone();
                let mut next = Some(second);
                while let Some(member) = next {
                    steps += candidates.len();
                    clique.push(member);
                    candidates
                        .retain(|other| later.get(&member).is_some_and(|others| others.binary_search(other).is_ok()));
                    next = candidates.first().copied();
                }
                let xs: Vec<View> = clique.iter().map(|&var| View::of(var)).collect();
                if xs.len() >= SMALLEST && self.union(&xs).count() <= xs.len() {
                    covered.extend(
                        clique.iter().enumerate().flat_map(|(at, &b)| clique[..at].iter().map(move |&a| (a, b))),
                    );
                    let constraint = Constraint::Global(Box::new(Global::AllDifferent(xs)));
                    self.flat.constraints.push(Posted { constraint, guard: Lit::TRUE, origin: origin[&first] });
                }
            }
        }
        if !covered.is_empty() {
            self.flat.constraints.retain(|posted| as_edge(posted).is_none_or(|edge| !covered.contains(&edge)));
        }
    }
}
