//! Building integer expressions. No simplification may change where an expression is undefined.

use super::{BoolExpr, IntExpr, Model, Node, Operand, Operator, Term};
use crate::number::Int;

/// A long sum that has been copied into ever longer ones is packed into blocks, which stay nested. Adding item by item
/// then takes linear time, and gives a shallow tree.
const LONG_SUM: usize = 64;
const MOST_GENERATIONS: u8 = 16;
/// This many terms, or blocks of one level, make a block of the next. A block's generation is the most plus its level.
const BLOCK: usize = 16;

/// Terms in their normal form.
pub(super) struct Collected {
    pub(super) terms: Vec<Term>,
    pub(super) constant: Int,
    generation: u8,
}

impl Operator {
    /// Whether the operation has a value for these operands.
    pub fn is_defined(self, left: &Int, right: &Int) -> bool {
        match self {
            Operator::Mul => true,
            Operator::Pow => left.has_power(right),
            _ => !right.is_zero(),
        }
    }

    /// The result; `None` if it is undefined, or a product or power of more than about `max_bits` binary digits.
    pub fn apply(self, left: &Int, right: &Int, max_bits: u64) -> Option<Int> {
        match self {
            Operator::Mul => {
                (left.bits().min(right.bits()) <= 1 || left.bits() + right.bits() <= max_bits + 1).then(|| left * right)
            }
            Operator::Quot => left.div_trunc(right),
            Operator::Rem => left.rem_trunc(right),
            Operator::Div => left.div_floor(right),
            Operator::Mod => left.mod_floor(right),
            Operator::Pow => left.pow(right, max_bits),
        }
    }
}

impl Model {
    /// An integer as an expression.
    pub fn constant(&mut self, value: impl Into<Int>) -> IntExpr {
        self.intern(Node::Constant(value.into()))
    }

    /// The sum of each coefficient times its expression, plus `constant`.
    pub fn linear<C: Into<Int>>(
        &mut self,
        terms: impl IntoIterator<Item = (C, IntExpr)>,
        constant: impl Into<Int>,
    ) -> IntExpr {
        let Some(Collected { terms, constant, generation }) = self.collect_terms(terms, constant.into()) else {
            return IntExpr::UNDEFINED;
        };
        let (terms, generation) =
            if generation < MOST_GENERATIONS { (terms, generation) } else { (self.packed(terms), 0) };
        match terms.as_slice() {
            [] => self.constant(constant),
            [(coefficient, only)] if *coefficient == 1 && constant.is_zero() => *only,
            _ => {
                let (is_long, sum) = (terms.len() >= LONG_SUM, self.intern(Node::Sum(terms.into(), constant)));
                if is_long {
                    self.generations.entry(sum).or_insert(generation);
                }
                sum
            }
        }
    }

    fn packed(&mut self, mut terms: Vec<Term>) -> Vec<Term> {
        for level in 0.. {
            let level_of = |expr| self.generations.get(&expr).map_or(0, |older| older.saturating_sub(MOST_GENERATIONS));
            let (mut members, others): (Vec<Term>, Vec<Term>) =
                terms.iter().cloned().partition(|term| level_of(term.1) == level);
            if members.len() < BLOCK {
                break;
            }
            members.sort_unstable_by_key(|term| term.1);
            let block = self.intern(Node::Sum(members.into(), Int::ZERO));
            self.generations.insert(block, MOST_GENERATIONS + level + 1);
            terms = others;
            terms.push((Int::ONE, block));
        }
        // A block may have been there already.
        self.collect_terms(terms, Int::ZERO).expect("a block has values").terms
    }

    /// Opens nested sums and merges repeated expressions. `None` if a term is never defined.
    pub(super) fn collect_terms<C: Into<Int>>(
        &self,
        given: impl IntoIterator<Item = (C, IntExpr)>,
        mut constant: Int,
    ) -> Option<Collected> {
        let given = given.into_iter();
        let mut generation = 0;
        let mut terms: Vec<Term> = Vec::with_capacity(given.size_hint().0);
        for (coefficient, expr) in given {
            let coefficient = coefficient.into();
            match self.node(expr) {
                Node::Undefined => return None,
                Node::Constant(value) => constant = constant + coefficient * value,
                Node::Truth(truth) => constant = constant + coefficient * *truth,
                Node::Sum(..) if self.generations.get(&expr) > Some(&MOST_GENERATIONS) => {
                    terms.push((coefficient, expr));
                }
                Node::Sum(inner, offset) => {
                    generation = generation.max(self.generations.get(&expr).map_or(0, |older| older + 1));
                    terms.extend(inner.iter().map(|(factor, expr)| (&coefficient * factor, *expr)));
                    constant = constant + coefficient * offset;
                }
                _ => terms.push((coefficient, expr)),
            }
        }
        terms.sort_unstable_by_key(|term| term.1);
        terms.dedup_by(|later, kept| {
            let same = later.1 == kept.1;
            if same {
                kept.0 = &kept.0 + &later.0;
            }
            same
        });
        terms.retain(|(coefficient, expr)| !coefficient.is_zero() || self.is_partial(*expr));
        Some(Collected { terms, constant, generation })
    }

    /// The sum; 0 if there are no items.
    pub fn sum(&mut self, items: impl IntoIterator<Item = impl Into<IntExpr>>) -> IntExpr {
        self.linear(items.into_iter().map(|item| (1, item.into())), 0)
    }

    /// `a + b`
    pub fn add(&mut self, a: impl Operand, b: impl Operand) -> IntExpr {
        let terms = [(1, a.into_expr(self)), (1, b.into_expr(self))];
        self.linear(terms, 0)
    }

    /// `a - b`
    pub fn sub(&mut self, a: impl Operand, b: impl Operand) -> IntExpr {
        let terms = [(1, a.into_expr(self)), (-1, b.into_expr(self))];
        self.linear(terms, 0)
    }

    /// `a * b`
    pub fn mul(&mut self, a: impl Operand, b: impl Operand) -> IntExpr {
        self.binary(Operator::Mul, a, b)
    }

    /// `a` and `b` under any [`Operator`].
    pub fn binary(&mut self, operator: Operator, a: impl Operand, b: impl Operand) -> IntExpr {
        let (a, b) = (a.into_expr(self), b.into_expr(self));
        if a == IntExpr::UNDEFINED || b == IntExpr::UNDEFINED {
            return IntExpr::UNDEFINED;
        }
        match (operator, self.as_constant(a), self.as_constant(b)) {
            (_, Some(left), Some(right)) if !operator.is_defined(&left, &right) => IntExpr::UNDEFINED,
            (_, Some(left), Some(right)) => match operator.apply(&left, &right, self.integer_bits) {
                Some(value) => self.constant(value),
                None => self.intern(Node::Binary(operator, a, b)),
            },
            (Operator::Mul, Some(factor), _) => self.linear([(factor, b)], 0),
            (Operator::Mul, _, Some(factor)) => self.linear([(factor, a)], 0),
            (Operator::Mul, ..) => self.intern(Node::Binary(operator, a.min(b), a.max(b))),
            (Operator::Pow, _, Some(exponent)) if exponent.is_zero() => self.linear([(0, a)], 1),
            (Operator::Pow, _, Some(exponent)) if exponent == 1 => a,
            (Operator::Pow, ..) => self.intern(Node::Binary(operator, a, b)),
            (_, _, Some(divisor)) if divisor.is_zero() => IntExpr::UNDEFINED,
            (Operator::Quot | Operator::Div, _, Some(unit)) if unit.bits() == 1 => self.linear([(unit, a)], 0),
            (_, _, Some(unit)) if unit.bits() == 1 => self.linear([(0, a)], 0),
            _ => self.intern(Node::Binary(operator, a, b)),
        }
    }

    /// The absolute value.
    pub fn abs(&mut self, a: impl Operand) -> IntExpr {
        let a = a.into_expr(self);
        match self.node(a) {
            Node::Constant(value) => self.constant(value.abs()),
            Node::Abs(_) | Node::Undefined => a,
            _ if self.as_bool(a).is_some() => a,
            _ => self.intern(Node::Abs(a)),
        }
    }

    /// -1, 0 or 1, as `a` is negative, zero or positive.
    pub fn sign(&mut self, a: impl Operand) -> IntExpr {
        let a = a.into_expr(self);
        match self.as_constant(a) {
            Some(value) => self.constant(value.signum()),
            None if a == IntExpr::UNDEFINED => a,
            None => self.intern(Node::Sign(a)),
        }
    }

    /// The least item; undefined if there is none.
    pub fn min(&mut self, items: impl IntoIterator<Item = IntExpr>) -> IntExpr {
        self.extreme(items, Ord::min, Node::Min)
    }

    /// The greatest item; undefined if there is none.
    pub fn max(&mut self, items: impl IntoIterator<Item = IntExpr>) -> IntExpr {
        self.extreme(items, Ord::max, Node::Max)
    }

    fn extreme(
        &mut self,
        items: impl IntoIterator<Item = IntExpr>,
        better: fn(Int, Int) -> Int,
        node: fn(Box<[IntExpr]>) -> Node,
    ) -> IntExpr {
        let mut items: Vec<IntExpr> = items.into_iter().collect();
        let best = items.iter().filter_map(|&item| self.as_constant(item)).reduce(better);
        items.retain(|&item| self.as_constant(item).is_none());
        items.sort_unstable();
        items.dedup();
        items.extend(best.map(|best| self.constant(best)));
        match items.as_slice() {
            [] | [IntExpr::UNDEFINED, ..] => IntExpr::UNDEFINED,
            [only] => *only,
            _ => self.intern(node(items.into())),
        }
    }

    /// The item at `position`, counted from 1; undefined outside the list. Only that item has to be defined.
    pub fn element(&mut self, position: impl Operand, items: impl IntoIterator<Item = IntExpr>) -> IntExpr {
        let position = position.into_expr(self);
        let mut items = items.into_iter().peekable();
        match self.as_constant(position) {
            Some(at) => (at - 1).to_usize().and_then(|at| items.nth(at)).unwrap_or(IntExpr::UNDEFINED),
            None if position == IntExpr::UNDEFINED || items.peek().is_none() => IntExpr::UNDEFINED,
            None => self.intern(Node::Element(position, items.collect())),
        }
    }

    /// `then` where the condition holds, else `otherwise`. Only the chosen one has to be defined.
    pub fn choice(&mut self, condition: BoolExpr, then: impl Operand, otherwise: impl Operand) -> IntExpr {
        let (then, otherwise) = (then.into_expr(self), otherwise.into_expr(self));
        match (condition, self.as_constant(then), self.as_constant(otherwise)) {
            (BoolExpr::TRUE, ..) => then,
            (BoolExpr::FALSE, ..) => otherwise,
            _ if then == otherwise => then,
            (_, Some(then), Some(otherwise)) => self.linear([(then - &otherwise, condition.into())], otherwise),
            _ => self.intern(Node::Choice(condition, then, otherwise)),
        }
    }

    /// `value` where the condition holds; undefined elsewhere.
    pub fn provided(&mut self, condition: BoolExpr, value: impl Operand) -> IntExpr {
        match (condition, value.into_expr(self)) {
            (BoolExpr::TRUE, value) => value,
            (BoolExpr::FALSE, _) | (_, IntExpr::UNDEFINED) => IntExpr::UNDEFINED,
            (_, value) => self.intern(Node::Provided(condition, value)),
        }
    }
}
