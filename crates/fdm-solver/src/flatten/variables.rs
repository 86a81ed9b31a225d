//! Making, narrowing and merging variables.

use super::Flattener;
use crate::engine::{Lit, View};
use crate::flat::{Constraint, Linear};
use crate::{Domain, Int};

/// A node of the forest of merged variables.
#[derive(Clone, Copy)]
pub(super) struct Alias {
    /// What the variable equals: itself, for a root.
    parent: View,
    /// For a root, the height of its tree and the largest offset within it.
    height: u8,
    reach: u32,
}

impl Alias {
    pub(super) fn of(var: usize) -> Alias {
        Alias { parent: View::of(var), height: 0, reach: 0 }
    }
}

impl Flattener {
    pub(super) fn fresh(&mut self, domain: Domain) -> View {
        if domain.is_empty() {
            self.fail();
            return View::ZERO;
        }
        if let Some(constant) = domain.value().and_then(Int::to_i64).and_then(|value| View::ZERO.shifted(value)) {
            return constant;
        }
        self.aliases.push(Alias::of(self.aliases.len()));
        self.flat.domains.push(domain);
        View::of(self.aliases.len() - 1)
    }

    /// A helper with a finite domain that matters only where the guard holds. Elsewhere it takes its least value.
    pub(super) fn witness(&mut self, domain: Domain, guard: Lit) -> View {
        let least = Domain::range(domain.min(), domain.min());
        let x = self.fresh(domain);
        self.post(Constraint::Member(x, Box::new(least)), !guard);
        x
    }

    pub(super) fn fresh_lit(&mut self) -> Lit {
        self.fresh(Domain::from(0..=1)).at_least(1)
    }

    pub(super) fn constant(&mut self, value: impl Into<Int>) -> View {
        self.fresh(Domain::single(value))
    }

    /// The same value, as a view of a variable that has not been merged away.
    pub(crate) fn resolve(&self, mut x: View) -> View {
        while self.aliases[x.var()].parent.var() != x.var() {
            x = x.over(self.aliases[x.var()].parent);
        }
        x
    }

    pub(crate) fn resolve_lit(&self, lit: Lit) -> Lit {
        self.resolve(lit.view()).at_least(lit.value())
    }

    pub(super) fn resolved(&self, mut linear: Linear) -> Linear {
        linear.terms.iter_mut().for_each(|term| term.1 = self.resolve(term.1));
        linear
    }

    pub(super) fn domain(&self, x: View) -> Domain {
        self.flat.domain(self.resolve(x))
    }

    pub(super) fn fixed(&self, x: View) -> Option<Int> {
        self.flat.value(self.resolve(x))
    }

    /// The literal, or `TRUE` or `FALSE` if the domains decide it.
    pub(super) fn decide(&self, lit: Lit) -> Lit {
        let lit = self.resolve_lit(lit);
        self.flat.truth(lit).map_or(lit, |truth| Lit::TRUE.is(truth))
    }

    pub(super) fn restrict(&mut self, x: View, set: &Domain) {
        let x = self.resolve(x);
        let narrowed = self.flat.domains[x.var()].intersection(&set.behind(x));
        if narrowed.is_empty() {
            self.fail();
        } else if x.var() >= self.settled.0 {
            self.flat.domains[x.var()] = narrowed;
        } else if narrowed != self.flat.domains[x.var()] {
            self.push(Constraint::Member(View::of(x.var()), Box::new(narrowed)), Lit::TRUE);
        }
    }

    /// Makes two views one, unless an engine has both already or an offset would grow too large.
    pub(super) fn merge(&mut self, x: View, y: View) -> bool {
        let (x, y) = (self.resolve(x), self.resolve(y));
        let rank =
            |x: View| (x.var() < self.settled.0.max(1), self.aliases[x.var()].height, std::cmp::Reverse(x.var()));
        let (root, child) = if rank(x) > rank(y) { (x, y) } else { (y, x) };
        let reach = (root.offset() - child.offset()).abs() + i64::from(self.aliases[child.var()].reach);
        if x.var() == y.var() || rank(child).0 || reach > View::REACH {
            return false;
        }
        self.restrict(root, &self.domain(child));
        let Alias { height, .. } = self.aliases[child.var()];
        let parent = root.plus(-child.offset);
        self.aliases[child.var()].parent = if child.is_negated() { -parent } else { parent };
        self.flat.domains[child.var()] = Domain::single(0);
        let root = &mut self.aliases[root.var()];
        (root.height, root.reach) = (root.height.max(height.saturating_add(1)), root.reach.max(reach as u32));
        true
    }
}
