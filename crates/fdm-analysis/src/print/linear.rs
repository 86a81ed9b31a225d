//! Sums and comparisons, arranged as a person would write them: `x < y`, not `x - y <= -1`.

use fdm_lower::Kind;
use fdm_solver::{Int, IntExpr, Node, Relation, Term};
use smallvec::{SmallVec, smallvec};

use super::Printer;
use super::text::{Level, Text};

/// Fewer terms than this are clearer written out than as a `sum(...)`.
const SHORTEST_SUM_CALL: usize = 4;

/// A model may leave millions of short comparisons to print, so short lists stay off the heap.
type Few<T> = SmallVec<[T; 3]>;

/// Two operands that may be compared: values of different enums may not, but their positions may.
fn comparable(left: &Text, right: &Text) -> [Text; 2] {
    match (left.kind, right.kind) {
        (Kind::Enum(a), Kind::Enum(b)) if a != b => [left.as_int(), right.clone()],
        _ => [left.clone(), right.clone()],
    }
}

pub(super) fn compared(left: &Text, operator: &str, right: &Text) -> Text {
    let [left, right] = comparable(left, right);
    let mut text = String::with_capacity(left.len() + operator.len() + right.len() + 2);
    left.write_at(Level::Sum, &mut text);
    text.extend([" ", operator, " "]);
    right.write_at(Level::Sum, &mut text);
    Text::new(text, Level::Comparison, [&left, &right]).of_kind(Kind::Bool)
}

/// The terms that are added, and those that are subtracted with their signs turned.
fn sides(terms: &[Term]) -> (Few<Term>, Few<Term>) {
    let mut added = Few::new();
    let mut subtracted = Few::new();
    for (coefficient, expr) in terms {
        if coefficient.signum() >= 0 { &mut added } else { &mut subtracted }.push((coefficient.abs(), *expr));
    }
    (added, subtracted)
}

pub(super) fn negated(terms: &[Term]) -> Vec<Term> {
    terms.iter().map(|(coefficient, expr)| (-coefficient, *expr)).collect()
}

fn operator(relation: Relation) -> &'static str {
    match relation {
        Relation::Eq => "==",
        Relation::Ne => "!=",
        Relation::Lt => "<",
        Relation::Le => "<=",
        Relation::Gt => ">",
        Relation::Ge => ">=",
    }
}

impl Printer<'_> {
    pub(super) fn sum(&mut self, terms: &[Term], constant: &Int) -> Text {
        if let [(coefficient, only)] = terms
            && (*coefficient == 1 && constant.is_zero())
        {
            return self.text(*only);
        }
        let (added, subtracted) = sides(terms);
        let signed = |sign: bool| move |text| (sign, text);
        let mut parts: Few<(bool, Text)> = self.terms(&added).into_iter().map(signed(true)).collect();
        let constant =
            (!constant.is_zero() || terms.is_empty()).then(|| (constant.signum() >= 0, Text::integer(&constant.abs())));
        // `9 - x`, not `-x + 9`.
        let leading = constant.clone().filter(|(is_added, _)| *is_added && parts.is_empty());
        let trailing = constant.filter(|_| leading.is_none());
        parts.extend(leading);
        parts.extend(self.terms(&subtracted).into_iter().map(signed(false)));
        parts.extend(trailing);
        let (sign, tightness, level) = match &parts[0] {
            (true, only) if parts.len() == 1 => return only.clone(),
            (true, _) => ("", Level::Sum, Level::Sum),
            (false, first) if first.level == Level::Factors && !first.to_string().starts_with('-') => {
                ("-", Level::Factors, Level::Factors)
            }
            (false, _) => ("-", Level::Power, Level::Negation),
        };
        let mut text = String::with_capacity(parts.iter().map(|(_, part)| part.len() + 3).sum());
        text.push_str(sign);
        parts[0].1.write_at(tightness, &mut text);
        for (is_added, part) in &parts[1..] {
            text.push_str(if *is_added { " + " } else { " - " });
            part.write_at(Level::Product, &mut text);
        }
        Text::new(text, if parts.len() == 1 { level } else { Level::Sum }, parts.iter().map(|(_, part)| part))
    }

    /// Terms whose coefficients are not negative.
    fn terms(&mut self, terms: &[Term]) -> Few<Text> {
        if terms.len() >= SHORTEST_SUM_CALL
            && terms.iter().all(|term| term.0 == 1)
            && let Some(block) = self.block(terms.iter().map(|term| term.1))
            && let name = if block.array.kind == Kind::Bool { "count" } else { "sum" }
            && !self.names.shadows(name)
        {
            return smallvec![Text::call(name, &[block.nested().0])];
        }
        let term = |(coefficient, expr): &Term| match self.text(*expr) {
            text if *coefficient == 1 => text,
            text => Text::joined(&[Text::integer(coefficient), text], " * ", Level::Factors, Level::Factors),
        };
        terms.iter().map(term).collect()
    }

    /// The sum of `terms` compared with `bound` by `==`, `!=` or `<=`.
    pub(super) fn comparison(&mut self, terms: &[Term], relation: Relation, bound: &Int) -> Text {
        if let ([(coefficient, only)], Relation::Eq) = (terms, relation)
            && (*coefficient == 1 && *bound == 1)
            && let Some(element) = self.bool_element(*only)
        {
            return element;
        }
        let (left, right) = sides(terms);
        let zero = &Int::ZERO;
        let (left, relation, right) = if right.is_empty() {
            let left = self.sum(&left, zero);
            let right = self.constant(bound, left.kind);
            (left, relation, right)
        } else if left.is_empty() {
            let left = self.sum(&right, zero);
            let right = self.constant(&-bound, left.kind);
            (left, if relation == Relation::Le { Relation::Ge } else { relation }, right)
        } else if relation == Relation::Le && *bound == -1 {
            (self.sum(&left, zero), Relation::Lt, self.sum(&right, zero))
        } else if bound.signum() < 0 {
            (self.sum(&left, &-bound), relation, self.sum(&right, zero))
        } else {
            (self.sum(&left, zero), relation, self.sum(&right, bound))
        };
        compared(&left, operator(relation), &right)
    }

    pub(super) fn sign(&mut self, operand: IntExpr) -> Text {
        let [left, right] = match self.opened(operand) {
            Some(Node::Sum(terms, constant)) => {
                let (left, right) = sides(terms);
                let (more, less) = (constant.clone().max(Int::ZERO), (-constant).max(Int::ZERO));
                [self.sum(&left, &more), self.sum(&right, &less)]
            }
            _ => [self.text(operand), Text::integer(&Int::ZERO)],
        };
        Text::call("zcompare", &comparable(&left, &right))
    }
}
