//! What propagation leaves undecided, as statements of FDM.

use std::collections::BTreeSet;

use fdm_lower::{Kind, Recorded, Variable};
use fdm_solver::{BoolExpr, Domain, IntExpr, Var};
use fdm_syntax::Span;

use crate::print::Printer;
use crate::{Domains, Problem};

/// A statement in the model's own names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pending {
    /// With its closing `;` or `}`.
    pub text: String,
    /// The constraint, call or local that it comes from.
    pub span: Span,
    /// What sort of statement it is.
    pub role: Role,
}

/// What a [`Pending`] statement is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A constraint that the domains do not entail, or a call that is not yet unfolded.
    Constraint,
    /// Declares a local that constraints mention.
    Local,
    /// Names a long part of the next constraint.
    Abbreviation,
}

impl Domains {
    /// The constraints and calls that are still pending, each after the declarations that it needs.
    pub fn pending(&self, problem: &Problem) -> Vec<Pending> {
        Writer::new(self, problem).pending().statements
    }

    /// The same as a model of its own needs it. There each local is declared outright, so one with infinitely many
    /// values is given a value wherever it needed none.
    pub(crate) fn pending_as_model(&self, problem: &Problem) -> Vec<Pending> {
        let mut writer = Writer::new(self, problem).pending();
        while let Some((var, local)) = writer.unbounded.pop() {
            let domain = self.of_var(problem, var);
            let ends = domain.ranges().iter().flat_map(|(low, high)| [low, high]);
            let value = ends.filter_map(|end| end.finite()).next().cloned().unwrap_or_default();
            let (scope, name) = (writer.printer.constraint(local.scope), writer.printer.var_name(var));
            writer.add(format!("({scope}) or {name} == {value};"), local.span, [local.scope.into()]);
        }
        writer.statements
    }
}

struct Writer<'a> {
    domains: &'a Domains,
    problem: &'a Problem,
    printer: Printer<'a>,
    statements: Vec<Pending>,
    seen: BTreeSet<Var>,
    may_have_locals: bool,
    /// The locals with infinitely many values that may need none.
    unbounded: Vec<(Var, Variable)>,
}

impl<'a> Writer<'a> {
    fn new(domains: &'a Domains, problem: &'a Problem) -> Self {
        let seen: BTreeSet<Var> = problem.model.unknowns().collect();
        let may_have_locals = seen.len() < problem.model.variables().len() || !problem.model.calls().is_empty();
        let printer = Printer::new(&problem.model, &problem.instance);
        Self { domains, problem, printer, statements: Vec::new(), seen, may_have_locals, unbounded: Vec::new() }
    }

    fn pending(mut self) -> Self {
        let (instance, inferred) = (&self.problem.instance, &self.domains.inferred);
        for &(id, constraint) in inferred.residual() {
            let text = self.printer.constraint(constraint);
            self.add(text + ";", instance.span_of(id), [constraint.into()]);
        }
        for &id in inferred.pending_calls() {
            let (call, text) = (instance.call(id), self.printer.call(id));
            let arguments = call.arguments.iter().flat_map(|argument| argument.leaves());
            let exprs =
                arguments.filter_map(|leaf| if let Recorded::Expr(expr, _) = leaf { Some(*expr) } else { None });
            let exprs = exprs.chain(call.guard.iter().map(|&condition| condition.into()));
            self.add(if text.ends_with('}') { text } else { text + ";" }, call.span, exprs);
        }
        self
    }

    /// Adds a constraint that is made of `exprs`.
    fn add(&mut self, text: String, span: Span, exprs: impl IntoIterator<Item = IntExpr>) {
        let (model, may_have_locals) = (&self.problem.model, self.may_have_locals);
        for var in exprs.into_iter().filter(|_| may_have_locals).flat_map(|expr| model.variables_in(expr)) {
            if self.seen.insert(var) {
                self.declare(var);
            }
        }
        let lets = self.printer.take_lets().into_iter();
        self.statements.extend(lets.map(|text| Pending { text: text + ";", span, role: Role::Abbreviation }));
        self.statements.push(Pending { text, span, role: Role::Constraint });
    }

    fn declare(&mut self, var: Var) {
        let Some(local) = self.problem.instance.variable(var) else { return };
        let domain = self.domains.of_var(self.problem, var);
        let text = format!("var {}{};", self.printer.var_name(var), in_set(self.problem, local.kind, &domain));
        self.statements.push(Pending { text, span: local.span, role: Role::Local });
        if !domain.is_finite() && local.scope != BoolExpr::TRUE {
            self.unbounded.push((var, local));
        }
    }
}

/// What follows the name in a `var` statement, so that the unknown has this type and domain.
pub(crate) fn in_set(problem: &Problem, kind: Kind, domain: &Domain) -> String {
    let text = problem.instance.domain_text(kind, domain);
    match kind {
        Kind::Int if *domain == Domain::all() => String::new(),
        Kind::Int => format!(" in {text}"),
        _ => format!(" in {}", named_set(problem, kind, domain)),
    }
}

/// A set of `bool`s or enum values: by its name if it is all of them.
pub(crate) fn named_set(problem: &Problem, kind: Kind, domain: &Domain) -> String {
    let (name, size) = match kind {
        Kind::Enum(id) => (&*problem.instance.program()[id].name, problem.instance.program()[id].values.len()),
        _ => ("bool", 2),
    };
    let values: Vec<String> = domain.values().map(|value| problem.instance.scalar(kind, &value).to_string()).collect();
    if values.len() == size { name.to_owned() } else { format!("{{{}}}", values.join(", ")) }
}
