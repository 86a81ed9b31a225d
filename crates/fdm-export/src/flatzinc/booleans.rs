//! Boolean expressions: required outright, or reified into a variable.

use fdm_solver::{BoolExpr, Bound, Domain, Global, Int, IntExpr, Node, Relation, Term};

use super::{Writer, fits, list, set_literal, too_wide};
use crate::range::Range;
use crate::{Globals, Outcome, graph};

impl Writer<'_> {
    pub(super) fn require(&mut self, truth: BoolExpr) -> Outcome<()> {
        let model = &*self.flat.model;
        let node = match model.node(truth) {
            Node::Not(inner) => graph::opposite(model.node(*inner)).unwrap_or(Node::Not(*inner)),
            // Chuffed takes no clause that is plainly false.
            Node::Truth(false) => {
                self.constraint("bool_eq", &["false", "true"]);
                return Ok(());
            }
            Node::Var(_) | Node::Truth(_) => Node::Or([truth].into()),
            node => node.clone(),
        };
        self.define(graph::operands(&node))?;
        self.state(&node, None)
    }

    /// A defined Boolean expression. A negation gets its variable only here, since clauses need none.
    pub(super) fn boolean(&mut self, expr: IntExpr) -> String {
        match *self.flat.model.node(expr) {
            Node::Truth(truth) => truth.to_string(),
            Node::Not(inner) if !self.booleans.contains_key(&expr) => {
                let (inner, name) = (self.boolean(inner.into()), self.new_boolean());
                self.constraint("bool_not", &[&inner, &name]);
                self.booleans.insert(expr, name.clone());
                name
            }
            _ => self.booleans[&expr].clone(),
        }
    }

    pub(super) fn define_boolean(&mut self, expr: IntExpr, node: &Node) -> Outcome<()> {
        if matches!(node, Node::Truth(_) | Node::Not(_)) {
            return Ok(());
        }
        let name = self.new_boolean();
        self.state(node, Some(&name))?;
        self.booleans.insert(expr, name);
        Ok(())
    }

    /// Says that the node holds, or else that `result` is whether it does.
    fn state(&mut self, node: &Node, result: Option<&str>) -> Outcome<()> {
        match node {
            Node::Linear(terms, relation, bound) => self.linear(terms, *relation, bound, result)?,
            Node::Member(item, set) => {
                let set = set.intersection(&self.flat.range(*item).to_domain());
                let item = self.integer(*item)?;
                self.membership(&item, &set, result);
            }
            Node::Not(inner) => {
                let inner = self.boolean((*inner).into());
                self.reified("bool_eq", &[&inner, "false"], result);
            }
            Node::And(items) => {
                let items = list(items.iter().map(|&item| self.boolean(item.into())));
                self.constraint("array_bool_and", &[&items, result.unwrap_or("true")]);
            }
            Node::Or(items) => {
                let mut positive = Vec::new();
                let mut negative = Vec::new();
                for &item in items {
                    match *self.flat.model.node(item) {
                        Node::Not(inner) => negative.push(self.boolean(inner.into())),
                        _ => positive.push(self.boolean(item.into())),
                    }
                }
                self.reified("bool_clause", &[&list(positive), &list(negative)], result);
            }
            Node::Iff(a, b) => {
                let (a, b) = (self.boolean((*a).into()), self.boolean((*b).into()));
                self.reified("bool_eq", &[&a, &b], result);
            }
            Node::Global(global) => self.all_different(global)?,
            other => unreachable!("{other:?} is no Boolean"),
        }
        Ok(())
    }

    fn all_different(&mut self, global: &Global) -> Outcome<()> {
        let (Global::AllDifferent(xs) | Global::AllDistinct(xs)) = global else {
            unreachable!("{global:?} has been decomposed")
        };
        let xs = self.integer_list(xs)?;
        let strength = if matches!(global, Global::AllDistinct(_)) { " :: domain" } else { "" };
        let name = if self.globals == Some(Globals::Gecode) { "all_different_int" } else { "fzn_all_different_int" };
        self.text.predicates = format!("predicate {name}(array [int] of var int: x);\n");
        self.text.constraints += &format!("constraint {name}({xs}){strength};\n");
        Ok(())
    }

    fn reified(&mut self, predicate: &str, arguments: &[&str], result: Option<&str>) {
        match result {
            None => self.constraint(predicate, arguments),
            Some(result) => self.constraint(&format!("{predicate}_reif"), &[arguments, &[result]].concat()),
        }
    }

    pub(super) fn membership(&mut self, item: &str, set: &Domain, result: Option<&str>) {
        if let Some(set) = set_literal(set) {
            return self.reified("set_in", &[item, &set], result);
        }
        let mut is_in_range = |(low, high): &(Bound, Bound)| {
            let name = self.new_boolean();
            self.reified("set_in", &[item, &format!("{low}..{high}")], Some(&name));
            name
        };
        let ranges = list(set.ranges().iter().map(&mut is_in_range));
        self.reified("bool_clause", &[&ranges, "[]"], result);
    }

    pub(super) fn linear(
        &mut self,
        terms: &[Term],
        relation: Relation,
        bound: &Int,
        result: Option<&str>,
    ) -> Outcome<()> {
        let name = match relation {
            Relation::Eq => "eq",
            Relation::Ne => "ne",
            _ => "le",
        };
        let sides = match terms {
            [(one, x)] if *one == 1 => Some([self.integer(*x)?, self.number(bound)?]),
            [(minus, x)] if *minus == -1 => Some([self.number(&-bound)?, self.integer(*x)?]),
            [(one, x), (minus, y)] if bound.is_zero() && *one == 1 && *minus == -1 => {
                Some([self.integer(*x)?, self.integer(*y)?])
            }
            _ => None,
        };
        if let Some([left, right]) = sides {
            self.reified(&format!("int_{name}"), &[&left, &right], result);
            return Ok(());
        }
        let factors = list(terms.iter().map(|term| self.number(&term.0)).collect::<Outcome<Vec<_>>>()?);
        let items = self.integer_list(&Vec::from_iter(terms.iter().map(|term| term.1)))?;
        let limit = self.number(bound)?;
        self.check_size(terms, bound)?;
        self.reified(&format!("int_lin_{name}"), &[&factors, &items, &limit], result);
        Ok(())
    }

    /// Gecode adds in 64 bits, but in 32 if all terms but one are Booleans.
    fn check_size(&mut self, terms: &[Term], bound: &Int) -> Outcome<()> {
        let mut of_all = Bound::from(bound.abs());
        let mut of_booleans = bound.abs();
        let mut others = 0;
        for (factor, item) in terms {
            of_all = of_all + self.flat.range(*item).magnitude() * factor.abs().into();
            match self.flat.model.as_bool(*item) {
                Some(_) => of_booleans = of_booleans + factor.abs(),
                None => others += 1,
            }
        }
        if of_all > Bound::from(1_i64 << 62) || (others <= 1 && !fits(&of_booleans)) {
            return Err(too_wide(self.span, "a sum", &Range::around_zero(of_all)).into());
        }
        Ok(())
    }
}
