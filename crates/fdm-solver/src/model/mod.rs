//! The model: variables, shared expressions over them, and the constraints that must hold.

mod arithmetic;
mod global;
mod logic;
mod node;

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

pub use global::{Automaton, CounterStep, Counters, Global, Rows};
pub use node::{BoolExpr, IntExpr, Node, Operator, Relation, Term, Var};

use crate::number::{Domain, Int};

/// Variables and constraints, stored apart from any engine.
///
/// Expressions are built by methods of the model, which folds constants, normalises sums and shares equal parts.
/// A handle belongs to the model that made it, and to that model's clones.
#[derive(Clone, Debug)]
pub struct Model {
    nodes: Vec<Node>,
    /// For each node, whether it may be undefined.
    partial: Vec<bool>,
    /// For each long sum, the number of sums that its terms were copied through.
    generations: FxHashMap<IntExpr, u8>,
    /// Each node's number with part of its hash, so that the table can grow without reading the nodes.
    interned: HashTable<(u32, u32)>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) constraints: Vec<BoolExpr>,
    pub(crate) calls: Vec<CallSite>,
    /// What holds outright, as opposed to the bodies of calls.
    pub(crate) top: Body,
    /// The body that is being unfolded, which receives what is added meanwhile.
    pub(crate) unfolding: Option<Body>,
    pub(crate) integer_bits: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) expr: IntExpr,
    pub(crate) domain: Domain,
    pub(crate) role: Role,
    pub(crate) is_bool: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Unknown,
    /// Needs a value only where the condition holds.
    Local(BoolExpr),
    Placeholder,
}

/// Variables, constraints and calls that take effect together.
#[derive(Clone, Debug, Default)]
pub(crate) struct Body {
    pub(crate) variables: Vec<Var>,
    pub(crate) constraints: Vec<ConstraintId>,
    pub(crate) calls: Vec<Call>,
}

#[derive(Clone, Debug)]
pub(crate) struct CallSite {
    pub(crate) path: Vec<Branch>,
    pub(crate) body: Option<Body>,
}

/// A posted constraint. Constraints are numbered from 0 in the order of posting, so a table can hold their origins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstraintId(pub(crate) u32);

impl ConstraintId {
    /// The constraint's number.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A call of a recursive relation, made by [`Model::defer`]. Calls are numbered from 0 in the order of their creation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Call(pub(crate) u32);

impl Call {
    /// The call's number.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One condition on the way to a [`Call`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branch {
    /// What must hold for the call to take effect.
    pub condition: BoolExpr,
    /// The truth value that search tries first, should it have to decide the condition.
    pub try_first: bool,
}

impl Default for Model {
    fn default() -> Model {
        Model::new()
    }
}

impl Model {
    /// The default for [`Model::set_integer_limit`]: a little over 600,000 decimal digits.
    pub const INTEGER_BITS: u64 = 1 << 21;

    /// A model with nothing in it.
    pub fn new() -> Model {
        let mut model = Model {
            nodes: Vec::new(),
            partial: Vec::new(),
            generations: FxHashMap::default(),
            interned: HashTable::new(),
            variables: Vec::new(),
            constraints: Vec::new(),
            calls: Vec::new(),
            top: Body::default(),
            unfolding: None,
            integer_bits: Model::INTEGER_BITS,
        };
        for node in [Node::Truth(false), Node::Truth(true), Node::Undefined] {
            model.intern(node);
        }
        model
    }

    /// Sets the most binary digits that a product or power may have.
    /// A search that needs more ends with [`Stop::IntegerLimit`](crate::Stop::IntegerLimit).
    pub fn set_integer_limit(&mut self, bits: u64) {
        self.integer_bits = bits.max(128);
    }

    /// A new integer unknown. A solution is a value for each unknown.
    pub fn int_var(&mut self, domain: impl Into<Domain>) -> IntExpr {
        self.variable(domain.into(), Role::Unknown, false)
    }

    /// A new Boolean unknown.
    pub fn bool_var(&mut self) -> BoolExpr {
        BoolExpr(self.variable(Domain::from(0..=1), Role::Unknown, true).0)
    }

    /// A new local: it must have some value where `scope` holds, and never makes two solutions differ.
    /// Every constraint that mentions it must be true wherever `scope` is false.
    pub fn local_int(&mut self, domain: impl Into<Domain>, scope: BoolExpr) -> IntExpr {
        self.variable(domain.into(), Role::Local(scope), false)
    }

    /// A new Boolean local; see [`Model::local_int`].
    pub fn local_bool(&mut self, scope: BoolExpr) -> BoolExpr {
        BoolExpr(self.variable(Domain::from(0..=1), Role::Local(scope), true).0)
    }

    /// A name for a counter's value in one [`CounterStep`]. It may be used nowhere else.
    #[doc(hidden)]
    pub fn placeholder(&mut self) -> IntExpr {
        self.variable(Domain::all(), Role::Placeholder, false)
    }

    fn variable(&mut self, domain: Domain, role: Role, is_bool: bool) -> IntExpr {
        let var = Var(self.variables.len() as u32);
        let expr = self.intern(Node::Var(var));
        self.variables.push(Variable { expr, domain, role, is_bool });
        if role != Role::Placeholder {
            self.open_body().variables.push(var);
        }
        expr
    }

    fn open_body(&mut self) -> &mut Body {
        self.unfolding.as_mut().unwrap_or(&mut self.top)
    }

    /// Requires that `constraint` holds.
    pub fn post(&mut self, constraint: BoolExpr) -> ConstraintId {
        let id = ConstraintId(self.constraints.len() as u32);
        self.constraints.push(constraint);
        self.open_body().constraints.push(id);
        id
    }

    /// A call whose body the [`Unfolder`](crate::Unfolder) supplies once every condition on `path` is true.
    /// The path lists the outermost condition first.
    pub fn defer(&mut self, path: impl IntoIterator<Item = Branch>) -> Call {
        let call = Call(self.calls.len() as u32);
        self.calls.push(CallSite { path: path.into_iter().collect(), body: None });
        self.open_body().calls.push(call);
        call
    }

    /// What an expression is made of.
    #[doc(hidden)]
    pub fn node(&self, expr: impl Into<IntExpr>) -> &Node {
        &self.nodes[expr.into().index()]
    }

    /// The number of distinct expressions built so far.
    #[doc(hidden)]
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The expression as a Boolean, if it was built as one.
    pub fn as_bool(&self, expr: IntExpr) -> Option<BoolExpr> {
        let is_bool = match self.node(expr) {
            Node::Var(var) => self.variables[var.index()].is_bool,
            Node::Truth(_) | Node::Linear(..) | Node::Member(..) | Node::Global(_) => true,
            Node::Not(_) | Node::And(_) | Node::Or(_) | Node::Iff(..) => true,
            _ => false,
        };
        is_bool.then_some(BoolExpr(expr.0))
    }

    /// The value of an expression that is a constant, with true and false as 1 and 0.
    pub fn as_constant(&self, expr: impl Into<IntExpr>) -> Option<Int> {
        match self.node(expr) {
            Node::Constant(value) => Some(value.clone()),
            Node::Truth(truth) => Some((*truth).into()),
            _ => None,
        }
    }

    /// The variable that an expression is, if it is one.
    pub fn as_var(&self, expr: impl Into<IntExpr>) -> Option<Var> {
        match self.node(expr) {
            Node::Var(var) => Some(*var),
            _ => None,
        }
    }

    /// The expression that stands for a variable.
    pub fn var_expr(&self, var: Var) -> IntExpr {
        self.variables[var.index()].expr
    }

    /// The set that a variable was declared with.
    pub fn declared_domain(&self, var: Var) -> &Domain {
        &self.variables[var.index()].domain
    }

    /// The unknowns, in the order of their creation. Locals are not among them.
    pub fn unknowns(&self) -> impl Iterator<Item = Var> + '_ {
        self.top.variables.iter().copied().filter(|var| self.variables[var.index()].role == Role::Unknown)
    }

    /// The constraints that hold outright, which leaves out those in the bodies of calls.
    pub fn constraints(&self) -> impl Iterator<Item = (ConstraintId, BoolExpr)> + '_ {
        self.top.constraints.iter().map(|&id| (id, self.constraints[id.index()]))
    }

    /// The calls that stand outside the bodies of calls.
    pub fn calls(&self) -> &[Call] {
        &self.top.calls
    }

    /// The unknowns and the locals outside the bodies of calls, in the order of their creation.
    pub fn variables(&self) -> &[Var] {
        &self.top.variables
    }

    /// Withdraws every constraint, and leaves only these variables and calls in force, so that a part of the model can
    /// be posted and solved alone. Expressions stay valid, and a later call may bring back what this one leaves out.
    ///
    /// The variables must be in the order of their creation, and include all that the calls, the locals' scopes and
    /// the constraints posted afterwards mention.
    #[doc(hidden)]
    pub fn start_over(&mut self, variables: Vec<Var>, calls: Vec<Call>) {
        self.top = Body { variables, constraints: Vec::new(), calls };
    }

    /// Whether the expression may be undefined, judging by its form alone.
    pub fn is_partial(&self, expr: IntExpr) -> bool {
        self.partial[expr.index()]
    }

    /// The variables that an expression mentions, in the order of their creation. Placeholders are left out.
    pub fn variables_in(&self, expr: impl Into<IntExpr>) -> Vec<Var> {
        self.variables_among(&self.parts_of(expr.into()))
    }

    pub(crate) fn variables_among(&self, parts: &[IntExpr]) -> Vec<Var> {
        let vars = parts.iter().filter_map(|&part| self.as_var(part));
        let mut vars: Vec<Var> = vars.filter(|var| self.variables[var.index()].role != Role::Placeholder).collect();
        vars.sort_unstable();
        vars
    }

    /// The expression and everything in it, each once.
    pub(crate) fn parts_of(&self, expr: IntExpr) -> Vec<IntExpr> {
        self.parts_up_to(expr, usize::MAX)
    }

    /// The same, but it stops once it has more than `most`.
    pub(crate) fn parts_up_to(&self, expr: IntExpr, most: usize) -> Vec<IntExpr> {
        let mut parts = vec![expr];
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some(&part) = parts.get(next).filter(|_| parts.len() <= most) {
            self.node(part).for_each_operand(|operand| parts.extend(seen.insert(operand).then_some(operand)));
            next += 1;
        }
        parts
    }

    fn intern(&mut self, node: Node) -> IntExpr {
        let spread = |short: u32| u64::from(short) << 32 | u64::from(short);
        let short = FxBuildHasher.hash_one(&node) as u32;
        let is_same = |&(id, hash): &(u32, u32)| hash == short && self.nodes[id as usize] == node;
        if let Some(&(id, _)) = self.interned.find(spread(short), is_same) {
            return IntExpr(id);
        }
        let id = u32::try_from(self.nodes.len()).expect("a model has fewer than 2^32 expressions");
        self.partial.push(self.may_be_undefined(&node));
        self.nodes.push(node);
        self.interned.insert_unique(spread(short), (id, short), |entry| spread(entry.1));
        IntExpr(id)
    }

    fn intern_bool(&mut self, node: Node) -> BoolExpr {
        BoolExpr(self.intern(node).0)
    }

    fn may_be_undefined(&self, node: &Node) -> bool {
        let sign = |expr: &IntExpr| self.as_constant(*expr).map(|value| value.signum());
        let mut partial = match node {
            Node::Linear(..) | Node::Member(..) | Node::Global(_) => return false,
            Node::Undefined | Node::Element(..) | Node::Provided(..) => true,
            Node::Binary(Operator::Mul, ..) => false,
            Node::Binary(Operator::Pow, _, exponent) => sign(exponent).is_none_or(|sign| sign < 0),
            Node::Binary(_, _, divisor) => sign(divisor).is_none_or(|sign| sign == 0),
            _ => false,
        };
        node.for_each_operand(|operand| partial |= self.is_partial(operand));
        partial
    }
}

/// What a method of [`Model`] takes as an integer: an expression of either kind, or a number.
pub trait Operand {
    /// The operand as an expression of `model`.
    fn into_expr(self, model: &mut Model) -> IntExpr;
}

impl Operand for IntExpr {
    fn into_expr(self, _: &mut Model) -> IntExpr {
        self
    }
}

impl Operand for BoolExpr {
    fn into_expr(self, _: &mut Model) -> IntExpr {
        self.into()
    }
}

impl<T: Into<Int>> Operand for T {
    fn into_expr(self, model: &mut Model) -> IntExpr {
        model.constant(self)
    }
}
