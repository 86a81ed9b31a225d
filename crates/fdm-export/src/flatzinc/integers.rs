//! Integer expressions, each as a variable and the constraint that computes it.

use std::fmt::Write;

use fdm_solver::{Bound, Int, IntExpr, Node, Operator, Relation};

use super::{Writer, list};
use crate::Outcome;
use crate::range::Range;

impl Writer<'_> {
    /// A defined expression of either kind, as an integer.
    pub(super) fn integer(&mut self, expr: IntExpr) -> Outcome<String> {
        if let Some(value) = self.flat.model.as_constant(expr) {
            return self.number(&value);
        }
        if !self.integers.contains_key(&expr) {
            let (truth, name) = (self.boolean(expr), self.new_integer(&Range::new(0, 1)));
            self.constraint("bool2int", &[&truth, &name]);
            self.integers.insert(expr, name);
        }
        Ok(self.integers[&expr].clone())
    }

    pub(super) fn integer_list(&mut self, items: &[IntExpr]) -> Outcome<String> {
        Ok(list(items.iter().map(|&item| self.integer(item)).collect::<Outcome<Vec<_>>>()?))
    }

    pub(super) fn define_integer(&mut self, expr: IntExpr, node: &Node) -> Outcome<()> {
        let what = match node {
            Node::Sum(..) => "a sum",
            Node::Binary(Operator::Mul, ..) => "a product",
            Node::Binary(Operator::Pow, ..) => "a power",
            _ => "an intermediate value",
        };
        let range = self.checked_range(expr, what)?;
        let result = self.new_integer(&range);
        self.integers.insert(expr, result.clone());
        match node {
            Node::Sum(terms, constant) => {
                let terms: Vec<_> = terms.iter().cloned().chain([(Int::from(-1), expr)]).collect();
                self.linear(&terms, Relation::Eq, &-constant, None)?;
            }
            Node::Binary(Operator::Pow, base, exponent) => {
                let power = self.power(*base, *exponent, &range)?;
                self.constraint("int_eq", &[&power, &result]);
            }
            Node::Binary(Operator::Mul, a, b) => {
                let (a, b) = (self.integer(*a)?, self.integer(*b)?);
                self.constraint("int_times", &[&a, &b, &result]);
            }
            Node::Binary(operator @ (Operator::Quot | Operator::Rem), a, b) => {
                let ranges = [*a, *b].map(|operand| self.flat.range(operand));
                let (a, b) = (self.integer(*a)?, self.integer(*b)?);
                let quotient = self.quotient([&a, &b], &ranges);
                if *operator == Operator::Quot {
                    self.constraint("int_eq", &[&quotient, &result]);
                } else {
                    let whole = self.computed("int_times", &quotient, &b, &Range::around_zero(magnitude(&ranges[0])));
                    self.constraint("int_plus", &[&whole, &result, &a]);
                }
            }
            Node::Abs(a) => {
                let a = self.integer(*a)?;
                self.constraint("int_abs", &[&a, &result]);
            }
            Node::Min(items) | Node::Max(items) => {
                let predicate = if matches!(node, Node::Min(_)) { "array_int_minimum" } else { "array_int_maximum" };
                let items = self.integer_list(items)?;
                self.constraint(predicate, &[&result, &items]);
            }
            Node::Element(position, items) => {
                let is_fixed = items.iter().all(|&item| self.flat.model.as_constant(item).is_some());
                let (position, array) = (self.integer(*position)?, self.named_array(items, is_fixed)?);
                let predicate = if is_fixed { "array_int_element" } else { "array_var_int_element" };
                self.constraint(predicate, &[&position, &array, &result]);
            }
            Node::Choice(condition, then, otherwise) => {
                let bit = self.integer((*condition).into())?;
                let (then, otherwise) = (self.integer(*then)?, self.integer(*otherwise)?);
                self.choose(&bit, &then, &otherwise, &result);
            }
            other => unreachable!("{other:?} has been rewritten"),
        }
        Ok(())
    }

    /// Divides the magnitudes, since Chuffed divides only what has one sign, and has no `int_mod`.
    fn quotient(&mut self, operands: [&str; 2], ranges: &[Range; 2]) -> String {
        let mut sizes = Vec::new();
        let mut signs = Vec::new();
        for ((operand, range), least) in operands.into_iter().zip(ranges).zip([0, 1]) {
            let size = self.new_integer(&Range::new(least, magnitude(range)));
            self.constraint("int_abs", &[operand, &size]);
            sizes.push(size);
            if range.low < Bound::from(0) {
                let at_most_one = self.computed("int_min", operand, "1", &Range::new(-magnitude(range), 1));
                signs.push(self.computed("int_max", &at_most_one, "-1", &Range::new(-1, 1)));
            }
        }
        let size = self.computed("int_div", &sizes[0], &sizes[1], &Range::new(0, magnitude(&ranges[0])));
        let within = Range::around_zero(magnitude(&ranges[0]));
        signs.iter().fold(size, |quotient, sign| self.computed("int_times", &quotient, sign, &within))
    }

    fn named_array(&mut self, items: &[IntExpr], is_fixed: bool) -> Outcome<String> {
        let text = self.integer_list(items)?;
        if let Some(name) = self.arrays.get(&text) {
            return Ok(name.clone());
        }
        let name = self.names.numbered("a");
        let (section, kind) =
            if is_fixed { (&mut self.text.parameters, "int") } else { (&mut self.text.arrays, "var int") };
        _ = writeln!(section, "array [1..{}] of {kind}: {name} = {text};", items.len());
        self.arrays.insert(text, name.clone());
        Ok(name)
    }

    fn choose(&mut self, bit: &str, then: &str, otherwise: &str, result: &str) {
        let position = self.computed("int_plus", bit, "1", &Range::new(1, 2));
        self.constraint("array_var_int_element", &[&position, &list([otherwise, then]), result]);
    }

    fn computed(&mut self, predicate: &str, a: &str, b: &str, range: &Range) -> String {
        let result = self.new_integer(range);
        self.constraint(predicate, &[a, b, &result]);
        result
    }

    /// Squares and multiplies, since Gecode has no `int_pow`. No factor is larger than the power, or than 1.
    fn power(&mut self, base: IntExpr, exponent: IntExpr, range: &Range) -> Outcome<String> {
        let within = Range::around_zero(range.magnitude().max(Bound::from(1)));
        let mut square = self.integer(base)?;
        let mut product = None::<String>;
        let fixed = self.flat.model.as_constant(exponent);
        let mut rest = if fixed.is_some() { String::new() } else { self.integer(exponent)? };
        let highest = fixed.clone().or_else(|| self.flat.range(exponent).high.finite().cloned());
        let mut highest = highest.expect("the exponent has a variable").max(Int::ZERO);
        let or_one = |this: &mut Self, bit: &str, value: &str| {
            let result = this.new_integer(&within);
            this.choose(bit, value, "1", &result);
            result
        };
        while !highest.is_zero() {
            let factor = if fixed.is_some() {
                highest.is_odd().then(|| square.clone())
            } else {
                let (bit, half) = (self.new_integer(&Range::new(0, 1)), self.new_integer(&Range::new(0, &highest)));
                self.constraint("int_lin_eq", &["[2, 1, -1]", &list([&half, &bit, &rest]), "0"]);
                rest = half;
                Some(or_one(self, &bit, &square))
            };
            product = match (product, factor) {
                (Some(product), Some(factor)) => Some(self.computed("int_times", &product, &factor, &within)),
                (product, factor) => product.or(factor),
            };
            highest = highest.div_floor(&Int::from(2)).unwrap_or_default();
            if highest.is_zero() {
                break;
            }
            if fixed.is_none() {
                let goes_on = self.computed("int_min", &rest, "1", &Range::new(0, 1));
                square = or_one(self, &goes_on, &square);
            }
            square = self.computed("int_times", &square, &square, &within);
        }
        Ok(product.unwrap_or_else(|| "1".to_owned()))
    }
}

/// The largest size of an operand, which has been shown to fit, and at least 1.
fn magnitude(range: &Range) -> Bound {
    range.magnitude().clamp(1.into(), super::LARGEST.into())
}
