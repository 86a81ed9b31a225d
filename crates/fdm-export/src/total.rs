//! Gives every expression a value everywhere, beside a Boolean that says whether that value counts.
//!
//! No target shares FDM's rule that an undefined value makes the nearest Boolean false. Afterwards no divisor is 0,
//! no exponent is negative, no position is outside its list, and there is no `Sign`, `Provided` or `Undefined`.

use fdm_solver::{BoolExpr, Domain, Int, IntExpr, Node, Operator, Relation};
use fdm_syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Outcome;
use crate::flat::Flat;
use crate::graph;

/// The kinds of division that a target has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Divisions {
    Truncated,
    Both,
}

#[derive(Clone, Copy)]
struct Total {
    value: IntExpr,
    defined: BoolExpr,
}

struct Totaliser<'f, 'p> {
    flat: &'f mut Flat<'p>,
    divisions: Divisions,
    /// What is defined in every solution. That is posted as a constraint, and the operands are left as they are.
    required: FxHashSet<IntExpr>,
    done: FxHashMap<IntExpr, Total>,
}

pub(crate) fn make_total(flat: &mut Flat<'_>, divisions: Divisions) -> Outcome<()> {
    let required = required(flat);
    let constraints = flat.take_constraints();
    let mut strategy = std::mem::take(&mut flat.strategy);
    let mut this = Totaliser { flat, divisions, required, done: FxHashMap::default() };
    for (count, constraint) in constraints.into_iter().enumerate() {
        if count % 1024 == 0 {
            this.flat.budget.check()?;
        }
        let value = this.total(constraint.truth.into(), constraint.span).value;
        let truth = graph::truth(this.flat.model, value);
        this.flat.post(truth, constraint.span);
    }
    for goal in &mut strategy.goals {
        goal.expr = this.total(goal.expr, goal.span).value;
    }
    // An undefined item counts as one value of its own: it is 0, and a second item tells it from a true 0.
    let mut phases = Vec::new();
    for mut phase in strategy.phases.clone() {
        let mut flags = Vec::new();
        for item in &mut phase.items {
            let Total { value, defined } = this.total(*item, phase.span);
            *item = this.flat.model.choice(defined, value, 0);
            flags.push(defined.into());
        }
        let flags = strategy.implied(flags, phase.span);
        phases.extend([phase, flags]);
    }
    phases.iter_mut().for_each(|phase| phase.items.retain(|&item| flat.model.as_constant(item).is_none()));
    phases.retain(|phase| !phase.items.is_empty());
    strategy.phases = phases;
    flat.strategy = strategy;
    Ok(())
}

fn required(flat: &Flat<'_>) -> FxHashSet<IntExpr> {
    let mut unread: Vec<IntExpr> = flat.strategy.goals.iter().map(|goal| goal.expr).collect();
    for constraint in &flat.constraints {
        if let node @ (Node::Linear(..) | Node::Member(..) | Node::Global(_)) = flat.model.node(constraint.truth) {
            node.for_each_operand(|operand| unread.push(operand));
        }
    }
    let mut required = FxHashSet::default();
    while let Some(expr) = unread.pop() {
        if flat.model.is_partial(expr) && required.insert(expr) {
            match flat.model.node(expr) {
                Node::Element(position, _) => unread.push(*position),
                Node::Choice(..) => {}
                node => node.for_each_operand(|operand| unread.push(operand)),
            }
        }
    }
    required
}

impl Totaliser<'_, '_> {
    fn total(&mut self, root: IntExpr, span: Span) -> Total {
        for part in graph::parts(self.flat.model, [root], |part| self.done.contains_key(&part)) {
            let is_required = self.required.contains(&part);
            let Total { mut value, mut defined } = self.one(part, is_required);
            if value == IntExpr::UNDEFINED {
                (value, defined) = (self.flat.model.constant(0), BoolExpr::FALSE);
            }
            if self.flat.model.as_bool(part).is_some() {
                let truth = graph::truth(self.flat.model, value);
                (value, defined) = (self.flat.model.all([defined, truth]).into(), BoolExpr::TRUE);
            } else if is_required {
                self.flat.post(std::mem::replace(&mut defined, BoolExpr::TRUE), span);
            }
            let value = self.folded(value);
            self.done.insert(part, Total { value, defined });
        }
        self.done[&root]
    }

    fn folded(&mut self, value: IntExpr) -> IntExpr {
        match self.flat.range(value).value() {
            Some(only) => self.flat.model.constant(only),
            None => value,
        }
    }

    /// `is_required` says that the value is used only where it is defined.
    fn one(&mut self, expr: IntExpr, is_required: bool) -> Total {
        let node = self.flat.model.node(expr).clone();
        let operands: Vec<Total> = graph::operands(&node).iter().map(|operand| self.done[operand]).collect();
        let mut needs: Vec<BoolExpr> = operands.iter().map(|operand| operand.defined).collect();
        let value = match &node {
            Node::Var(_) => expr,
            Node::Binary(Operator::Pow, ..) => self.power(operands[0].value, operands[1].value, &mut needs),
            Node::Binary(operator, ..) if *operator != Operator::Mul => {
                let is_divisor = self.within(operands[1].value, Domain::single(0).complement());
                let divisor = self.usable(operands[1].value, is_divisor, is_required);
                needs.push(is_divisor);
                self.division(*operator, operands[0].value, divisor)
            }
            Node::Sign(_) => {
                let [above, below] = [Relation::Gt, Relation::Lt].map(|side| self.compare(operands[0].value, side, 0));
                self.flat.model.sub(above, below)
            }
            Node::Element(_, items) => {
                let is_inside = self.within(operands[0].value, Domain::from(1..=items.len()));
                let position = self.usable(operands[0].value, is_inside, is_required);
                let items_need = needs.split_off(1);
                needs.push(is_inside);
                if items_need.iter().any(|&need| need != BoolExpr::TRUE) {
                    let need = self.flat.model.element(position, items_need.into_iter().map(IntExpr::from));
                    needs.push(graph::truth(self.flat.model, need));
                }
                self.flat.model.element(position, operands[1..].iter().map(|item| item.value))
            }
            Node::Choice(..) => {
                let model = &mut *self.flat.model;
                let condition = graph::truth(model, operands[0].value);
                needs = vec![model.implies(condition, needs[1]), model.any([condition, needs[2]])];
                model.choice(condition, operands[1].value, operands[2].value)
            }
            Node::Provided(..) => {
                needs.push(graph::truth(self.flat.model, operands[0].value));
                operands[1].value
            }
            Node::Linear(terms, relation, bound) => {
                let terms = terms.iter().zip(&operands).map(|(term, operand)| (term.0.clone(), operand.value));
                let sum = self.flat.model.linear(terms, 0);
                self.compare(sum, *relation, bound).into()
            }
            Node::Member(_, set) => self.within(operands[0].value, (**set).clone()).into(),
            _ => graph::rebuild(self.flat.model, &node, |operand| self.done[&operand].value),
        };
        Total { value, defined: self.flat.model.all(needs) }
    }

    /// A divisor or a position, with 1 in place of the values that will not do.
    fn usable(&mut self, value: IntExpr, is_usable: BoolExpr, is_required: bool) -> IntExpr {
        if is_required { value } else { self.flat.model.choice(is_usable, value, 1) }
    }

    fn power(&mut self, base: IntExpr, exponent: IntExpr, needs: &mut Vec<BoolExpr>) -> IntExpr {
        let is_natural = self.compare(exponent, Relation::Ge, 0);
        let is_unit = self.within(base, Domain::from_iter([-1, 1]));
        let model = &mut *self.flat.model;
        needs.push(model.any([is_natural, is_unit]));
        let exponent = if is_natural == BoolExpr::TRUE {
            exponent
        } else {
            // A negative power of 1 or -1 depends on the exponent's parity alone.
            let (magnitude, zero) = (model.abs(exponent), model.constant(0));
            let parity = if is_unit == BoolExpr::FALSE { zero } else { model.binary(Operator::Rem, magnitude, 2) };
            model.max([exponent, parity])
        };
        let exponent = self.folded(exponent);
        self.flat.model.binary(Operator::Pow, base, exponent)
    }

    fn division(&mut self, operator: Operator, a: IntExpr, b: IntExpr) -> IntExpr {
        let truncated = match operator {
            Operator::Div if self.divisions == Divisions::Truncated => Operator::Quot,
            Operator::Mod if self.divisions == Divisions::Truncated => Operator::Rem,
            _ => return self.flat.model.binary(operator, a, b),
        };
        let result = self.flat.model.binary(truncated, a, b);
        let remainder = self.flat.model.binary(Operator::Rem, a, b);
        if result == IntExpr::UNDEFINED {
            return result;
        }
        // Flooring differs where the remainder and the divisor have opposite signs.
        let opposed = [(Relation::Lt, Relation::Gt), (Relation::Gt, Relation::Lt)].map(|(first, second)| {
            let signs = [self.compare(remainder, first, 0), self.compare(b, second, 0)];
            self.flat.model.all(signs)
        });
        let model = &mut *self.flat.model;
        let differs = model.any(opposed);
        let correction =
            if operator == Operator::Div { model.choice(differs, -1, 0) } else { model.choice(differs, b, 0) };
        model.add(result, correction)
    }

    fn compare(&mut self, value: IntExpr, relation: Relation, bound: impl Into<Int>) -> BoolExpr {
        let bound = bound.into();
        let set = match relation {
            Relation::Eq => Domain::single(&bound),
            Relation::Ne => Domain::single(&bound).complement(),
            Relation::Lt => Domain::from(..=&bound - 1),
            Relation::Le => Domain::from(..=&bound),
            Relation::Gt => Domain::from(&bound + 1..),
            Relation::Ge => Domain::from(&bound..),
        };
        self.decided(value, &set).unwrap_or_else(|| self.flat.model.compare(value, relation, bound))
    }

    fn within(&mut self, value: IntExpr, set: Domain) -> BoolExpr {
        match set.complement().value() {
            Some(excluded) => self.compare(value, Relation::Ne, excluded),
            None => self.decided(value, &set).unwrap_or_else(|| self.flat.model.member(value, set)),
        }
    }

    fn decided(&mut self, value: IntExpr, set: &Domain) -> Option<BoolExpr> {
        let values = self.flat.values(value);
        let inside = values.intersection(set);
        (inside.is_empty() || inside == values).then(|| BoolExpr::from(!inside.is_empty()))
    }
}
