//! Connectives and membership.

use fdm_lower::Kind;
use fdm_solver::{BoolExpr, Domain, IntExpr, Node, Relation};

use super::Printer;
use super::linear::negated;
use super::text::{Level, Text};

fn junction(mut parts: Vec<Text>, word: &str, level: Level, tightness: Level) -> Text {
    if parts.len() == 1 {
        parts.swap_remove(0)
    } else {
        Text::joined(&parts, word, level, tightness).of_kind(Kind::Bool)
    }
}

impl Printer<'_> {
    pub(super) fn membership(&mut self, value: IntExpr, negated: bool, set: &Domain) -> Text {
        // `x not in 1..3`, not `x in inf..0 | 4..sup`.
        let complement = set.complement();
        if complement.is_finite() && !complement.is_empty() && !self.model.is_partial(value) {
            return self.membership(value, !negated, &complement);
        }
        let operator = if negated { "not in" } else { "in" };
        let value = self.text(value);
        let named = match value.kind {
            Kind::Enum(id) => Some(set.intersection(&Domain::from(1..=self.instance.program()[id].values.len()))),
            _ => None,
        };
        let set = match named.filter(|named| !named.is_empty()) {
            Some(named) => self.instance.domain_text(value.kind, &named),
            None => set.to_string(),
        };
        Text::new(format!("{} {operator} {set}", value.at(Level::Sum)), Level::Comparison, [&value]).of_kind(Kind::Bool)
    }

    /// A comparison turns into its opposite only if its operands always have values: otherwise both may be false.
    pub(super) fn negation(&mut self, operand: BoolExpr) -> Text {
        match self.opened(operand) {
            Some(Node::Linear(terms, relation, bound)) if !terms.iter().any(|term| self.model.is_partial(term.1)) => {
                match relation {
                    Relation::Eq => self.comparison(terms, Relation::Ne, bound),
                    Relation::Ne => self.comparison(terms, Relation::Eq, bound),
                    _ => self.comparison(&negated(terms), Relation::Le, &(-bound - 1)),
                }
            }
            Some(Node::Member(value, set)) if !self.model.is_partial(*value) => self.membership(*value, true, set),
            Some(Node::Iff(a, b)) => self.connective(*a, "xor", *b, (Level::Or, Level::And)),
            _ => {
                let operand = self.text(operand.into());
                Text::new(format!("not {}", operand.at(Level::Atom)), Level::Not, [&operand]).of_kind(Kind::Bool)
            }
        }
    }

    pub(super) fn connective(
        &mut self,
        a: BoolExpr,
        word: &str,
        b: BoolExpr,
        (level, tightness): (Level, Level),
    ) -> Text {
        junction(self.truths(&[a, b]), &format!(" {word} "), level, tightness)
    }

    pub(super) fn conjunction(&mut self, items: &[BoolExpr]) -> Text {
        junction(self.truths(items), " and ", Level::And, Level::And)
    }

    /// A disjunction of which some items, but not all, are negations reads as an implication.
    pub(super) fn disjunction(&mut self, items: &[BoolExpr]) -> Text {
        let mut premises = Vec::new();
        let mut conclusions = Vec::new();
        for &item in items {
            let is_negation = matches!(self.model.node(item), Node::Not(_));
            match is_negation.then(|| self.opened(item)).flatten() {
                Some(Node::Not(premise)) => premises.push(*premise),
                _ => conclusions.push(item),
            }
        }
        if premises.is_empty() || conclusions.is_empty() {
            return junction(self.truths(items), " or ", Level::Or, Level::And);
        }
        let sides =
            vec![self.conjunction(&premises), junction(self.truths(&conclusions), " or ", Level::Or, Level::And)];
        junction(sides, " ==> ", Level::Implication, Level::Or)
    }

    fn truths(&mut self, items: &[BoolExpr]) -> Vec<Text> {
        items.iter().map(|&item| self.text(item.into())).collect()
    }
}
