//! Linear constraints, and their normal form.

use super::{Constraint, Flat};
use crate::engine::View;
use crate::{Int, Relation};

/// The sum of the terms compared with a bound, by `Eq`, `Ne` or `Le`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Linear {
    pub(crate) terms: Vec<(Int, View)>,
    pub(crate) relation: Relation,
    pub(crate) bound: Int,
}

impl Linear {
    pub(crate) fn negated(mut self) -> Linear {
        match self.relation {
            Relation::Eq => self.relation = Relation::Ne,
            Relation::Ne => self.relation = Relation::Eq,
            _ => {
                self.terms.iter_mut().for_each(|term| term.1 = -term.1);
                self.bound = -self.bound - 1;
            }
        }
        self
    }

    /// Leaves each open variable once, in order, with a positive coefficient and no offset.
    pub(crate) fn collected(mut self, flat: &Flat) -> Linear {
        self.terms.retain_mut(|(coefficient, x)| {
            let value = flat.value(*x);
            self.bound = &self.bound - &*coefficient * value.as_ref().unwrap_or(&x.offset.into());
            if x.is_negated() {
                *coefficient = -&*coefficient;
            }
            *x = View::of(x.var());
            value.is_none()
        });
        self.terms.sort_unstable_by_key(|term| term.1);
        self.terms.dedup_by(|later, kept| {
            if later.1 == kept.1 {
                kept.0 = &kept.0 + &later.0;
            }
            later.1 == kept.1
        });
        self.terms.retain(|term| !term.0.is_zero());
        self.terms.iter_mut().filter(|term| term.0.signum() < 0).for_each(|term| *term = (-&term.0, -term.1));
        self
    }

    /// The simplest constraint that says the same. If it is linear, it is collected and has no common factor.
    pub(crate) fn simplified(self, flat: &Flat) -> Constraint {
        let Linear { mut terms, relation, bound: total } = self.collected(flat);
        let factor = terms.iter().fold(Int::ZERO, |common, term| common.gcd(&term.0));
        let Some(bound) = total.div_floor(&factor) else {
            return Constraint::constant(relation.holds(&Int::ZERO, &total));
        };
        if relation != Relation::Le && &bound * &factor != total {
            return Constraint::constant(relation == Relation::Ne);
        }
        terms.iter_mut().for_each(|term| term.0 = term.0.div_floor(&factor).unwrap_or_default());
        match terms.as_slice() {
            [(_, x)] => return Constraint::Member(*x, Box::new(relation.set(&bound))),
            [(a, x), (b, y)] if *a == 1 && *b == 1 => {
                if let Some(y) = bound.to_i64().and_then(|bound| (-*y).shifted(bound)) {
                    return match relation {
                        Relation::Eq => Constraint::Equal(*x, y),
                        Relation::Ne => Constraint::Differ(*x, y),
                        _ => Constraint::AtMost(*x, y),
                    };
                }
            }
            _ => {}
        }
        Constraint::Linear(Box::new(Linear { terms, relation, bound }))
    }
}

impl Constraint {
    pub(crate) fn as_linear(&self) -> Option<Linear> {
        let (x, relation, y) = match self {
            Constraint::Linear(linear) => return Some((**linear).clone()),
            Constraint::AtMost(x, y) => (x, Relation::Le, y),
            Constraint::Differ(x, y) => (x, Relation::Ne, y),
            Constraint::Equal(x, y) => (x, Relation::Eq, y),
            _ => return None,
        };
        Some(Linear { terms: vec![(Int::ONE, *x), (Int::ONE, -*y)], relation, bound: Int::ZERO })
    }
}
