//! Building Boolean expressions.

use super::arithmetic::Collected;
use super::{BoolExpr, Global, IntExpr, Model, Node, Operand, Relation, Term};
use crate::number::{Domain, Int};

impl Model {
    /// Both sides have a value, and stand in this relation.
    pub fn compare(&mut self, left: impl Operand, relation: Relation, right: impl Operand) -> BoolExpr {
        let (left, right) = (left.into_expr(self), right.into_expr(self));
        let (smaller, larger, relation, gap) = match relation {
            Relation::Lt => (left, right, Relation::Le, 1),
            Relation::Gt => (right, left, Relation::Le, 1),
            Relation::Ge => (right, left, Relation::Le, 0),
            _ => (left, right, relation, 0),
        };
        match self.collect_terms([(1, smaller), (-1, larger)], gap.into()) {
            Some(Collected { terms, constant, .. }) => self.linear_relation(terms, relation, -constant),
            None => BoolExpr::FALSE,
        }
    }

    /// Divides by the common factor, and gives an equation a positive first coefficient.
    fn linear_relation(&mut self, mut terms: Vec<Term>, relation: Relation, bound: Int) -> BoolExpr {
        let Some(first) = terms.iter().find(|term| !term.0.is_zero()) else {
            return self.settled_if_defined(&terms, relation.holds(&Int::ZERO, &bound));
        };
        let sign = if relation == Relation::Le { 1 } else { first.0.signum() };
        let factor = terms.iter().fold(Int::ZERO, |common, term| common.gcd(&term.0)) * sign;
        let reduce = |value: &Int| match factor.to_i64() {
            Some(unit @ (1 | -1)) => value * unit,
            _ => value.div_floor(&factor).expect("a coefficient is not 0"),
        };
        let reduced = reduce(&bound);
        if relation != Relation::Le && &reduced * &factor != bound {
            return self.settled_if_defined(&terms, relation == Relation::Ne);
        }
        terms.iter_mut().for_each(|term| term.0 = reduce(&term.0));
        if let [(coefficient, only)] = terms.as_slice()
            && let Some(only) = self.as_bool(*only)
        {
            let holds_at = |value: Int| relation.holds(&value, &reduced);
            return self.of_truth(only, holds_at(Int::ZERO), holds_at(coefficient.clone()));
        }
        self.intern_bool(Node::Linear(terms.into(), relation, reduced))
    }

    fn settled_if_defined(&mut self, terms: &[Term], holds: bool) -> BoolExpr {
        let conditions: Vec<_> = terms.iter().map(|term| self.defined(term.1)).chain([holds.into()]).collect();
        self.all(conditions)
    }

    /// The function of one Boolean that has these two results.
    fn of_truth(&mut self, operand: BoolExpr, if_false: bool, if_true: bool) -> BoolExpr {
        match (if_false, if_true) {
            (false, true) => operand,
            (true, false) => self.not(operand),
            (both, _) => both.into(),
        }
    }

    /// `a` has a value, and it is in the set.
    pub fn member(&mut self, a: impl Operand, set: impl Into<Domain>) -> BoolExpr {
        let (a, set) = (a.into_expr(self), set.into());
        if let Some(value) = self.as_constant(a) {
            set.contains(&value).into()
        } else if let Some(truth) = self.as_bool(a) {
            self.of_truth(truth, set.contains(&Int::ZERO), set.contains(&Int::ONE))
        } else if set.is_empty() || a == IntExpr::UNDEFINED {
            BoolExpr::FALSE
        } else if !self.is_partial(a) && set == Domain::all() {
            BoolExpr::TRUE
        } else {
            self.intern_bool(Node::Member(a, Box::new(set)))
        }
    }

    /// `a` has a value.
    pub fn defined(&mut self, a: IntExpr) -> BoolExpr {
        if self.is_partial(a) { self.member(a, Domain::all()) } else { BoolExpr::TRUE }
    }

    /// Negation.
    pub fn not(&mut self, a: BoolExpr) -> BoolExpr {
        match self.node(a) {
            Node::Truth(truth) => (!truth).into(),
            Node::Not(inner) => *inner,
            _ => self.intern_bool(Node::Not(a)),
        }
    }

    /// Every item holds; true if there are none.
    pub fn all(&mut self, items: impl IntoIterator<Item = BoolExpr>) -> BoolExpr {
        self.junction(items, true)
    }

    /// Some item holds; false if there are none.
    pub fn any(&mut self, items: impl IntoIterator<Item = BoolExpr>) -> BoolExpr {
        self.junction(items, false)
    }

    /// A conjunction if the `neutral` value is true, else a disjunction.
    fn junction(&mut self, given: impl IntoIterator<Item = BoolExpr>, neutral: bool) -> BoolExpr {
        /// Longer junctions stay nested, so that building one item by item takes linear time.
        const LONGEST_OPENED: usize = 16;
        let mut items = Vec::new();
        for item in given {
            match (self.node(item), neutral) {
                (Node::Truth(truth), _) if *truth == neutral => {}
                (Node::Truth(_), _) => return item,
                (Node::And(inner), true) | (Node::Or(inner), false) if inner.len() <= LONGEST_OPENED => {
                    items.extend_from_slice(inner);
                }
                _ => items.push(item),
            }
        }
        items.sort_unstable();
        items.dedup();
        let is_opposed = |item: &BoolExpr| matches!(self.node(*item), Node::Not(a) if items.binary_search(a).is_ok());
        match items.as_slice() {
            [] => neutral.into(),
            [only] => *only,
            _ if items.iter().any(is_opposed) => (!neutral).into(),
            _ => self.intern_bool(if neutral { Node::And(items.into()) } else { Node::Or(items.into()) }),
        }
    }

    /// `consequence` holds wherever `condition` does.
    pub fn implies(&mut self, condition: BoolExpr, consequence: BoolExpr) -> BoolExpr {
        if condition == BoolExpr::TRUE {
            return consequence;
        }
        let unless = self.not(condition);
        self.any([unless, consequence])
    }

    /// Both hold, or neither.
    pub fn iff(&mut self, a: BoolExpr, b: BoolExpr) -> BoolExpr {
        match (a.min(b), a.max(b)) {
            (BoolExpr::TRUE, other) => other,
            (BoolExpr::FALSE, other) => self.not(other),
            _ if a == b => BoolExpr::TRUE,
            (first, second) if *self.node(second) == Node::Not(first) => BoolExpr::FALSE,
            (first, second) => self.intern_bool(Node::Iff(first, second)),
        }
    }

    /// Exactly one of the two holds.
    pub fn xor(&mut self, a: BoolExpr, b: BoolExpr) -> BoolExpr {
        let same = self.iff(a, b);
        self.not(same)
    }

    /// Every argument has a value, and the constraint holds.
    ///
    /// # Panics
    /// If lists that run in parallel differ in length, keys repeat, or an edge names no node.
    pub fn global(&mut self, global: Global) -> BoolExpr {
        assert!(global.is_well_formed(), "the arguments of a global constraint do not fit each other");
        self.intern_bool(Node::Global(Box::new(global)))
    }

    /// The values differ pairwise: short for [`Global::AllDifferent`].
    pub fn all_different(&mut self, items: impl IntoIterator<Item = IntExpr>) -> BoolExpr {
        self.global(Global::AllDifferent(items.into_iter().collect()))
    }
}
