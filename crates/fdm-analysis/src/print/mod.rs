//! Writes the solver's expressions as FDM, in the model's own names.
//!
//! The text means exactly what the expression does, where that is undefined too. A long part that occurs twice in
//! a constraint, or lies very deep, is declared apart under a new name, so the text grows only with the model.

mod arithmetic;
mod arrays;
mod call;
mod global;
mod linear;
mod logic;
mod names;
#[cfg(test)]
mod tests;
mod text;

use fdm_lower::{Instance, Kind};
use fdm_solver::{BoolExpr, IntExpr, Model, Node, Var};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::arrays::Arrays;
use self::names::Names;
use self::text::{Level, Text};

/// A part that occurs twice is written out twice up to this many bytes.
const LONGEST_REPEATED: usize = 60;
/// Parts are nested at most this deep, which is far within what the parser reads.
const DEEPEST: usize = 40;

/// Writes expressions of one model. The names that it makes up stay the same from one call to the next.
pub struct Printer<'a> {
    model: &'a Model,
    instance: &'a Instance,
    names: Names<'a>,
    arrays: Arrays<'a>,
    /// The parts that have been declared apart.
    declared: FxHashMap<IntExpr, Text>,
    declarations: Vec<String>,
    statement: Statement,
}

/// What is known of the statement being written.
#[derive(Default)]
struct Statement {
    /// How often each part occurs, other than variables.
    uses: FxHashMap<IntExpr, usize>,
    written: FxHashMap<IntExpr, Text>,
    /// One of its variables.
    any_var: Option<Var>,
    /// The parameters that hold counters, of the `update` lambdas being written.
    counters: Vec<String>,
}

impl<'a> Printer<'a> {
    /// A printer for the expressions of `model`, which `instance` has the names of.
    pub fn new(model: &'a Model, instance: &'a Instance) -> Self {
        Self {
            model,
            instance,
            names: Names::new(instance),
            arrays: Arrays::new(instance),
            declared: FxHashMap::default(),
            declarations: Vec::new(),
            statement: Statement::default(),
        }
    }

    /// A constraint, without its `;`.
    pub fn constraint(&mut self, constraint: BoolExpr) -> String {
        self.expression(constraint.into())
    }

    /// An expression, such as a goal.
    pub fn expression(&mut self, expr: IntExpr) -> String {
        self.begin([expr]);
        let text = self.text(expr);
        // One byte more is room for a `;`.
        let mut statement = String::with_capacity(text.len() + 1);
        text.write_at(Level::If, &mut statement);
        statement
    }

    /// A variable's name. A local gets one that nothing else has.
    pub fn var_name(&mut self, var: Var) -> String {
        self.names.variable(var).to_string()
    }

    /// The declarations, without their `;`, that the texts since the last call rely on.
    pub fn take_lets(&mut self) -> Vec<String> {
        std::mem::take(&mut self.declarations)
    }

    /// Starts a statement that is made of these expressions.
    fn begin(&mut self, exprs: impl IntoIterator<Item = IntExpr>) {
        let mut statement = Statement::default();
        let mut pending: SmallVec<[IntExpr; 8]> = exprs.into_iter().collect();
        while let Some(expr) = pending.pop() {
            if let Some(var) = self.model.as_var(expr) {
                statement.any_var = statement.any_var.or_else(|| self.names.is_declared(var).then_some(var));
                continue;
            }
            let uses = statement.uses.entry(expr).or_default();
            *uses += 1;
            match self.model.node(expr) {
                _ if *uses > 1 => {}
                // One variable is needed, so a declared part is opened only in search of that.
                _ if statement.any_var.is_some() && self.declared.contains_key(&expr) => {}
                node => node.for_each_operand(|operand| pending.push(operand)),
            }
        }
        self.statement = statement;
    }

    fn text(&mut self, expr: IntExpr) -> Text {
        if let Some(var) = self.model.as_var(expr) {
            return self.names.variable(var);
        }
        if let Some(known) = self.declared.get(&expr).or_else(|| self.statement.written.get(&expr)) {
            return known.clone();
        }
        let text = stacker::maybe_grow(128 << 10, 4 << 20, || self.write(expr));
        let is_repeated = self.is_shared(expr) && text.len() > LONGEST_REPEATED;
        if text.depth > 0 && (is_repeated || text.depth >= DEEPEST) {
            return self.declare(expr, &text);
        }
        if self.is_shared(expr) {
            self.statement.written.insert(expr, text.clone());
        }
        text
    }

    fn is_shared(&self, expr: IntExpr) -> bool {
        self.statement.uses.get(&expr).is_some_and(|&uses| uses > 1)
    }

    /// What an expression is made of, unless it goes by a name of its own.
    fn opened(&mut self, expr: impl Into<IntExpr>) -> Option<&'a Node> {
        let expr = expr.into();
        if self.is_shared(expr) {
            self.text(expr);
        }
        (!self.declared.contains_key(&expr)).then(|| self.model.node(expr))
    }

    /// Gives a part a name. One that reads an automaton's counters becomes a function of them.
    fn declare(&mut self, expr: IntExpr, text: &Text) -> Text {
        let name = self.names.fresh("part");
        let (declaration, mut named) = if text.reads_counters {
            let counters = &self.statement.counters;
            let params: Vec<_> = counters.iter().map(|counters| format!("{counters}: int[]")).collect();
            let result = match text.kind {
                Kind::Int => "int",
                Kind::Bool => "bool",
                Kind::Enum(id) => &self.instance.program()[id].name,
            };
            let declaration = format!("fn {name}({}) -> {result} = {text}", params.join(", "));
            (declaration, Text::atom(format!("{name}({})", counters.join(", "))))
        } else {
            (format!("let {name} = {text}"), Text::atom(name))
        };
        (named.kind, named.reads_counters) = (text.kind, text.reads_counters);
        self.declarations.push(declaration);
        self.declared.insert(expr, named.clone());
        named
    }

    fn write(&mut self, expr: IntExpr) -> Text {
        match self.model.node(expr) {
            Node::Var(var) => self.names.variable(*var),
            Node::Constant(value) => Text::integer(value),
            Node::Undefined => self.undefined(),
            Node::Sum(terms, constant) => self.sum(terms, constant),
            Node::Binary(operator, a, b) => self.binary(*operator, *a, *b),
            Node::Abs(a) => Text::call("abs", &[self.text(*a)]),
            Node::Sign(a) => self.sign(*a),
            Node::Min(items) => self.extreme("min", items),
            Node::Max(items) => self.extreme("max", items),
            Node::Element(position, items) => self.element(*position, items),
            Node::Choice(condition, then, otherwise) => self.choice(*condition, *then, *otherwise),
            Node::Provided(condition, value) => self.choice(*condition, *value, IntExpr::UNDEFINED),
            Node::Truth(truth) => Text::atom(truth.to_string()).of_kind(Kind::Bool),
            Node::Linear(terms, relation, bound) => self.comparison(terms, *relation, bound),
            Node::Member(value, set) => self.membership(*value, false, set),
            Node::Not(operand) => self.negation(*operand),
            Node::And(items) => self.conjunction(items),
            Node::Or(items) => self.disjunction(items),
            Node::Iff(a, b) => self.connective(*a, "<==>", *b, (Level::Equivalence, Level::Implication)),
            Node::Global(global) => self.global(global).of_kind(Kind::Bool),
            other => unreachable!("{other:?} has no FDM text"),
        }
    }
}
