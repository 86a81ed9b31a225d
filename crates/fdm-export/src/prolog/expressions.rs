//! Arithmetic and logic. A short expression with one use is written in place, and any other gets a variable.

use fdm_solver::{BoolExpr, Int, IntExpr, Node, Operator, Relation, Term};

use super::Writer;
use super::support::Support;
use super::text::{self, Level, Text, list};
use crate::flat::Flat;
use crate::graph;

/// The longest expression that is written within another. This also bounds the depth of terms.
const LONGEST_IN_PLACE: usize = 160;

/// The most operands that are joined by an operator, and not put in a list.
const MOST_JOINED: usize = 12;

/// The node that is written for a constraint.
pub(super) fn stated(flat: &Flat<'_>, truth: BoolExpr) -> Node {
    let equals = |truth: BoolExpr, value| Node::Linear([(Int::ONE, truth.into())].into(), Relation::Eq, value);
    match flat.model.node(truth) {
        Node::Var(_) => equals(truth, Int::ONE),
        Node::Not(inner) if flat.model.as_var(*inner).is_some() => equals(*inner, Int::ZERO),
        Node::Not(inner) => graph::opposite(flat.model.node(*inner)).unwrap_or(Node::Not(*inner)),
        node => node.clone(),
    }
}

impl Writer<'_> {
    pub(super) fn require(&mut self, truth: BoolExpr) {
        let node = stated(&self.flat, truth);
        self.prepare(graph::operands(&node));
        let goal = match &node {
            Node::Truth(truth) => truth.to_string(),
            Node::Global(global) => self.global(global),
            Node::Linear(terms, relation, bound) if terms.len() > MOST_JOINED => {
                self.scalar_product(terms, symbol(*relation), &bound.to_string())
            }
            node => self.boolean(node).text,
        };
        self.goal(&goal);
    }

    /// Gives these expressions a text, after the goals that define the variables in it.
    pub(super) fn prepare(&mut self, roots: Vec<IntExpr>) {
        for part in graph::parts(self.flat.model, roots, |part| self.texts.contains_key(&part)) {
            let node = self.flat.model.node(part).clone();
            let mut is_shared = self.shared.contains(&part);
            // Negating a variable is as short as a name.
            if let (Node::Not(inner), true) = (&node, is_shared) {
                self.name((*inner).into());
                is_shared = false;
            }
            let text = match self.flat.model.as_constant(part) {
                Some(value) => Text::number(&value),
                None if self.flat.model.as_bool(part).is_some() => self.boolean(&node),
                None => self.integer(part, &node),
            };
            // The library copies both sides of `#<==>`, so nesting it would take exponential time.
            let is_named = is_shared || text.text.len() > LONGEST_IN_PLACE || matches!(node, Node::Iff(..));
            self.texts.insert(part, text);
            if is_named {
                self.name(part);
            }
        }
    }

    /// A variable or an integer that equals the expression.
    pub(super) fn name(&mut self, expr: IntExpr) -> String {
        let text = self.texts[&expr].clone();
        if text.is_atomic {
            return text.text;
        }
        let (stem, equals) = if self.flat.model.as_bool(expr).is_some() { ("B", "#<==>") } else { ("T", "#=") };
        let name = self.names.numbered(stem);
        self.goal(&format!("{name} {equals} {}", text.within(Level::Comparison)));
        self.texts.insert(expr, Text::atomic(&name));
        name
    }

    pub(super) fn list(&mut self, items: &[IntExpr]) -> String {
        let text = list(items.iter().map(|&item| self.name(item)));
        self.lists.get(&text).cloned().unwrap_or(text)
    }

    /// A long list gets a variable, which its later uses share.
    pub(super) fn named_list(&mut self, stem: &str, text: String) -> String {
        if text.len() <= 40 || !text.starts_with('[') {
            return text;
        }
        if !self.lists.contains_key(&text) {
            let name = self.names.numbered(stem);
            self.goal(&format!("{name} = {text}"));
            self.lists.insert(text.clone(), name);
        }
        self.lists[&text].clone()
    }

    /// An operand of arithmetic, where a Boolean has to be a variable.
    fn operand(&mut self, expr: IntExpr, level: Level) -> String {
        if self.flat.model.as_bool(expr).is_some() { self.name(expr) } else { self.texts[&expr].within(level) }
    }

    /// A new variable, which the goal that `define` makes from its name gives a value.
    fn result(&mut self, define: impl FnOnce(&mut Self, &str) -> String) -> Text {
        let name = self.names.numbered("T");
        let goal = define(self, &name);
        self.goal(&goal);
        Text::atomic(&name)
    }

    fn integer(&mut self, expr: IntExpr, node: &Node) -> Text {
        match node {
            Node::Sum(terms, constant) if terms.len() > MOST_JOINED => {
                let sum = self.result(|this, name| this.scalar_product(terms, "#=", name));
                if constant.is_zero() { sum } else { Text::new(Level::Sum, plus(sum.text, constant)) }
            }
            Node::Sum(terms, constant) => {
                let mut terms = terms.to_vec();
                terms.sort_by_key(|term| term.0.signum() < 0);
                Text::new(Level::Sum, self.sum(terms.into_iter(), constant))
            }
            Node::Binary(Operator::Mul, a, b) => Text::new(
                Level::Product,
                format!("{}*{}", self.operand(*a, Level::Product), self.operand(*b, Level::Power)),
            ),
            Node::Binary(Operator::Pow, base, exponent) => self.power(expr, *base, *exponent),
            Node::Binary(operator, a, b) => self.division(*operator, *a, *b),
            Node::Abs(a) => Text::new(Level::Primary, format!("abs({})", self.operand(*a, Level::Sum))),
            Node::Min(items) | Node::Max(items) => self.extreme(matches!(node, Node::Min(_)), items),
            Node::Element(position, items) => self.result(|this, name| {
                let (position, items) = (this.name(*position), this.list(items));
                format!("element({position}, {}, {name})", this.named_list("List", items))
            }),
            Node::Choice(condition, then, otherwise) => self.result(|this, name| {
                this.support.insert(Support::IfThenElse);
                let operands = [(*condition).into(), *then, *otherwise].map(|operand| this.name(operand));
                format!("if_then_else({}, {name})", operands.join(", "))
            }),
            other => unreachable!("{other:?} has been rewritten"),
        }
    }

    fn extreme(&mut self, is_min: bool, items: &[IntExpr]) -> Text {
        let (function, fold) = if is_min { ("min", Support::Minimum) } else { ("max", Support::Maximum) };
        if let [a, b] = *items {
            return Text::new(
                Level::Primary,
                format!("{function}({}, {})", self.operand(a, Level::Sum), self.operand(b, Level::Sum)),
            );
        }
        self.support.insert(fold);
        self.result(|this, name| format!("{function}imum({}, {name})", this.list(items)))
    }

    /// The library's own `^` loses solutions, or does not end, for an unknown exponent of a base below 2.
    fn power(&mut self, expr: IntExpr, base: IntExpr, exponent: IntExpr) -> Text {
        if self.flat.model.as_constant(exponent).is_some() || self.flat.range(base).is_at_least(2) {
            let (base, exponent) = (self.operand(base, Level::Primary), self.operand(exponent, Level::Primary));
            return Text::new(Level::Power, format!("{base}^{exponent}"));
        }
        self.support.insert(Support::Power);
        let power = self.result(|this, name| format!("power({}, {}, {name})", this.name(base), this.name(exponent)));
        self.bound(expr, &power.text);
        power
    }

    /// The library's own divisions lose solutions, unless a natural number is divided by a positive constant.
    fn division(&mut self, operator: Operator, a: IntExpr, b: IntExpr) -> Text {
        let is_quotient = matches!(operator, Operator::Quot | Operator::Div);
        let divisor = self.flat.model.as_constant(b).filter(|divisor| divisor.signum() > 0);
        if let Some(divisor) = divisor.filter(|_| operator == Operator::Mod || self.flat.range(a).is_at_least(0)) {
            let (dividend, symbol) = (self.name(a), if is_quotient { "//" } else { "mod" });
            let dividend = if dividend.starts_with('-') { format!("({dividend})") } else { dividend };
            return Text::new(Level::Product, format!("{dividend} {symbol} {divisor}"));
        }
        let is_floored = matches!(operator, Operator::Div | Operator::Mod);
        self.support.insert(if is_floored { Support::Floored } else { Support::Truncated });
        self.result(|this, name| {
            let (quotient, remainder) = if is_quotient { (name, "_") } else { ("_", name) };
            let predicate = if is_floored { "floored" } else { "truncated" };
            format!("{predicate}({}, {}, {quotient}, {remainder})", this.name(a), this.name(b))
        })
    }

    /// States the range of an expression's variable, where the library may not work it out.
    pub(super) fn bound(&mut self, expr: IntExpr, name: &str) {
        let range = self.flat.range(expr).to_domain();
        self.goal(&format!("{name} in {}", text::domain(&range)));
    }

    fn sum(&mut self, terms: impl Iterator<Item = Term>, constant: &Int) -> String {
        let mut text = String::new();
        for (factor, expr) in terms {
            text += match (text.is_empty(), factor.signum() < 0) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            text += &match factor.abs() {
                factor if factor == 1 => self.operand(expr, if text == "-" { Level::Primary } else { Level::Product }),
                factor => format!("{factor}*{}", self.operand(expr, Level::Power)),
            };
        }
        if text.is_empty() { constant.to_string() } else { plus(text, constant) }
    }

    fn scalar_product(&mut self, terms: &[Term], symbol: &str, result: &str) -> String {
        let items = self.list(&Vec::from_iter(terms.iter().map(|term| term.1)));
        if terms.iter().all(|term| term.0 == 1) {
            return format!("sum({items}, {symbol}, {result})");
        }
        format!("scalar_product({}, {items}, {symbol}, {result})", list(terms.iter().map(|term| &term.0)))
    }

    /// Puts each term on the side where it is positive.
    fn comparison(&mut self, terms: &[Term], relation: Relation, bound: &Int) -> String {
        if terms.len() > MOST_JOINED {
            let sum = self.result(|this, name| this.scalar_product(terms, "#=", name));
            return format!("{} {} {bound}", sum.text, symbol(relation));
        }
        let (right, left): (Vec<Term>, Vec<Term>) = terms.iter().cloned().partition(|term| term.0.signum() < 0);
        let right = right.into_iter().map(|(factor, expr)| (-factor, expr));
        if left.is_empty() {
            let symbol = if relation == Relation::Le { "#>=" } else { symbol(relation) };
            return format!("{} {symbol} {}", self.sum(right, &Int::ZERO), -bound);
        }
        let is_strict = relation == Relation::Le && *bound == -1;
        let (symbol, bound) = if is_strict { ("#<", &Int::ZERO) } else { (symbol(relation), bound) };
        let on_left = if right.len() > 0 && bound.signum() < 0 { -bound } else { Int::ZERO };
        format!("{} {symbol} {}", self.sum(left.into_iter(), &on_left), self.sum(right, &(bound + &on_left)))
    }

    fn joined(&self, items: &[BoolExpr], symbol: &str) -> Text {
        let [only] = *items else {
            let operands = items.iter().map(|&item| self.texts[&item.into()].within(Level::Comparison));
            return Text::new(Level::Connective, Vec::from_iter(operands).join(&format!(" {symbol} ")));
        };
        self.texts[&only.into()].clone()
    }

    /// With negated alternatives, it is an implication.
    fn disjunction(&self, items: &[BoolExpr]) -> Text {
        let mut conditions = Vec::new();
        let mut consequences = Vec::new();
        for &item in items {
            match *self.flat.model.node(item) {
                Node::Not(inner) if !self.texts[&item.into()].is_atomic => conditions.push(inner),
                _ => consequences.push(item),
            }
        }
        if conditions.is_empty() || consequences.is_empty() {
            return self.joined(items, "#\\/");
        }
        let sides = [self.joined(&conditions, "#/\\"), self.joined(&consequences, "#\\/")];
        Text::new(Level::Connective, sides.map(|side| side.within(Level::Comparison)).join(" #==> "))
    }

    fn boolean(&mut self, node: &Node) -> Text {
        match node {
            Node::Linear(terms, relation, bound) => {
                Text::new(Level::Comparison, self.comparison(terms, *relation, bound))
            }
            Node::Member(item, set) => {
                Text::new(Level::Comparison, format!("{} in {}", self.name(*item), text::domain(set)))
            }
            Node::Not(inner) => {
                let opposite = graph::opposite(self.flat.model.node(*inner));
                let inner = &self.texts[&(*inner).into()];
                match opposite.filter(|opposite| !inner.is_atomic && graph::operands(opposite).len() <= MOST_JOINED) {
                    Some(opposite) => self.boolean(&opposite),
                    None => Text::new(Level::Comparison, format!("#\\ {}", inner.within(Level::Primary))),
                }
            }
            Node::And(items) | Node::Or(items) if items.len() > MOST_JOINED => {
                let terms: Vec<Term> = items.iter().map(|&item| (Int::ONE, item.into())).collect();
                let count = self.result(|this, name| this.scalar_product(&terms, "#=", name));
                let least = if matches!(node, Node::And(_)) { items.len() } else { 1 };
                Text::new(Level::Comparison, format!("{} #>= {least}", count.text))
            }
            Node::And(items) => self.joined(items, "#/\\"),
            Node::Or(items) => self.disjunction(items),
            Node::Iff(a, b) => self.joined(&[*a, *b], "#<==>"),
            other => unreachable!("{other:?} has been decomposed"),
        }
    }
}

fn symbol(relation: Relation) -> &'static str {
    match relation {
        Relation::Eq => "#=",
        Relation::Ne => "#\\=",
        _ => "#=<",
    }
}

fn plus(text: String, constant: &Int) -> String {
    match constant.signum() {
        0 => text,
        1 => format!("{text} + {constant}"),
        _ => format!("{text} - {}", constant.abs()),
    }
}
