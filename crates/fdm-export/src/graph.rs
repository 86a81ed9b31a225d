//! Walking and rebuilding the expression graph. Nothing here recurses, since a graph may be of any depth.

use fdm_solver::{BoolExpr, CounterStep, Domain, Global, Int, IntExpr, Model, Node, Relation};
use rustc_hash::{FxHashMap, FxHashSet};

/// What expressions have been rewritten to.
pub(crate) type Images = FxHashMap<IntExpr, IntExpr>;

/// The direct operands, and an automaton's placeholders even where no update reads them.
pub(crate) fn operands(node: &Node) -> Vec<IntExpr> {
    let mut operands = Vec::new();
    node.for_each_operand(|operand| operands.push(operand));
    if let Node::Global(global) = node
        && let Global::Automaton { counters: Some(counters), .. } = &**global
    {
        operands.extend(counters.steps.iter().flat_map(|step| &step.before));
    }
    operands
}

/// The roots and all that they are made of, operands first, but nothing in or below what `is_done`.
pub(crate) fn parts(
    model: &Model,
    roots: impl IntoIterator<Item = IntExpr>,
    is_done: impl Fn(IntExpr) -> bool,
) -> Vec<IntExpr> {
    let mut parts = Vec::new();
    let mut seen = FxHashSet::default();
    let mut unread = Vec::from_iter(roots);
    while let Some(part) = unread.pop() {
        if !is_done(part) && seen.insert(part) {
            parts.push(part);
            unread.extend(operands(model.node(part)));
        }
    }
    parts.sort_unstable();
    parts
}

/// An expression whose values are 0 and 1, as a Boolean.
pub(crate) fn truth(model: &mut Model, expr: IntExpr) -> BoolExpr {
    model.as_bool(expr).unwrap_or_else(|| model.compare(expr, Relation::Eq, 1))
}

/// Builds a node that is no variable over the images of its operands.
pub(crate) fn rebuild(model: &mut Model, node: &Node, image: impl Fn(IntExpr) -> IntExpr) -> IntExpr {
    let truth_of = |model: &mut Model, operand: BoolExpr| truth(model, image(operand.into()));
    let terms_of = |terms: &[(Int, IntExpr)]| Vec::from_iter(terms.iter().map(|term| (term.0.clone(), image(term.1))));
    match node {
        Node::Constant(value) => model.constant(value),
        Node::Undefined => IntExpr::UNDEFINED,
        Node::Sum(terms, constant) => model.linear(terms_of(terms), constant),
        Node::Binary(operator, a, b) => model.binary(*operator, image(*a), image(*b)),
        Node::Abs(a) => model.abs(image(*a)),
        Node::Sign(a) => model.sign(image(*a)),
        Node::Min(items) => model.min(items.iter().map(|&item| image(item))),
        Node::Max(items) => model.max(items.iter().map(|&item| image(item))),
        Node::Element(position, items) => model.element(image(*position), items.iter().map(|&item| image(item))),
        Node::Choice(condition, then, otherwise) => {
            let condition = truth_of(model, *condition);
            model.choice(condition, image(*then), image(*otherwise))
        }
        Node::Provided(condition, value) => {
            let condition = truth_of(model, *condition);
            model.provided(condition, image(*value))
        }
        Node::Truth(truth) => BoolExpr::from(*truth).into(),
        Node::Linear(terms, relation, bound) => {
            let sum = model.linear(terms_of(terms), 0);
            model.compare(sum, *relation, bound).into()
        }
        Node::Member(a, set) => model.member(image(*a), (**set).clone()).into(),
        Node::Not(a) => {
            let a = truth_of(model, *a);
            model.not(a).into()
        }
        Node::And(items) | Node::Or(items) => {
            let items: Vec<BoolExpr> = items.iter().map(|&item| truth_of(model, item)).collect();
            (if matches!(node, Node::And(_)) { model.all(items) } else { model.any(items) }).into()
        }
        Node::Iff(a, b) => {
            let (a, b) = (truth_of(model, *a), truth_of(model, *b));
            model.iff(a, b).into()
        }
        Node::Global(global) => model.global(rebuild_global(global, &image)).into(),
        other => unreachable!("{other:?} is not built from operands"),
    }
}

/// The constraint over the images of its arguments and of its counters' updates.
pub(crate) fn rebuild_global(global: &Global, image: impl Fn(IntExpr) -> IntExpr) -> Global {
    let mut global = global.map(|&argument| image(argument));
    if let Global::Automaton { counters: Some(counters), .. } = &mut global {
        let each = |items: &Vec<IntExpr>| items.iter().map(|&item| image(item)).collect();
        let step = |step: &CounterStep| CounterStep {
            before: each(&step.before),
            after: step.after.iter().map(each).collect(),
        };
        counters.steps = counters.steps.iter().map(step).collect();
    }
    global
}

/// The expressions with `values` in place of the variables `names`.
pub(crate) fn substitute(model: &mut Model, exprs: &[IntExpr], names: &[IntExpr], values: &[IntExpr]) -> Vec<IntExpr> {
    let mut images: Images = names.iter().copied().zip(values.iter().copied()).collect();
    // What was built before the first name cannot mention any.
    let first = names.iter().min();
    for part in parts(model, exprs.iter().copied(), |part| first.is_none_or(|&first| part < first)) {
        let node = model.node(part).clone();
        if operands(&node).iter().any(|operand| images.contains_key(operand)) {
            let image = rebuild(model, &node, |operand| *images.get(&operand).unwrap_or(&operand));
            images.insert(part, image);
        }
    }
    exprs.iter().map(|expr| *images.get(expr).unwrap_or(expr)).collect()
}

/// The opposite of a comparison or a membership whose operands are always defined.
pub(crate) fn opposite(node: &Node) -> Option<Node> {
    Some(match node {
        Node::Linear(terms, Relation::Eq, bound) => Node::Linear(terms.clone(), Relation::Ne, bound.clone()),
        Node::Linear(terms, Relation::Ne, bound) => Node::Linear(terms.clone(), Relation::Eq, bound.clone()),
        Node::Linear(terms, _, bound) => {
            Node::Linear(terms.iter().map(|term| (-&term.0, term.1)).collect(), Relation::Le, -bound - 1)
        }
        Node::Member(a, set) => Node::Member(*a, Box::new(Domain::complement(set))),
        _ => return None,
    })
}
