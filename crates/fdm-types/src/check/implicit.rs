//! Unknowns that a REPL query uses without declaring them.

use fdm_syntax::tree::Name;
use rustc_hash::FxHashMap;

use super::Checker;
use crate::{Base, DefinitionKind, ExprId, ExprKind, Kind, Slot, Stmt, StmtKind, Type, VarItem};

/// The undeclared unknowns that some use has shown not to be `int`s.
pub(super) type Guesses = FxHashMap<String, Kind>;

pub(super) struct Implicit<'a> {
    /// Whether an undeclared name here is an unknown.
    pub(super) allowed: bool,
    pub(super) guesses: Guesses,
    names: FxHashMap<Slot, &'a str>,
}

impl Implicit<'_> {
    pub(super) fn new(guesses: Guesses) -> Self {
        Self { allowed: false, guesses, names: FxHashMap::default() }
    }
}

impl Checker<'_> {
    /// Declares an undeclared name ahead of the current statement, if that is allowed.
    pub(super) fn declare_implicitly(&mut self, name: Name) -> bool {
        let text = self.text(name);
        if !self.implicit.allowed || text == "_" || self.leads.is_declared_somewhere(text) {
            return false;
        }
        let kind = self.implicit.guesses.get(text).copied().unwrap_or(Kind::Int);
        let set = match kind {
            Kind::Int => None,
            Kind::Bool => Some(ExprKind::BoolSet),
            Kind::Enum(id) => Some(ExprKind::EnumSet(id)),
        };
        let domain = set.map(|set| self.add(set, Type::of(Base::Set(kind)), name.span));
        let binding = self.declare_global(name, DefinitionKind::Unknown, Type::of(Base::Scalar(kind)));
        self.implicit.names.insert(binding.slot, text);
        let items = Box::new([VarItem { binding, dimensions: Box::new([]), span: name.span }]);
        let kind = StmtKind::Var { items, domain };
        let declaration = self.add_stmt(Stmt { kind, span: name.span, broken: false, shows: false });
        self.program.statements.push(declaration);
        true
    }

    /// Notes that `expr` is used as a `kind`. The first such use decides the type of an undeclared unknown.
    pub(super) fn used_as(&mut self, expr: ExprId, kind: Option<Kind>) {
        let Some(kind) = kind.filter(|&kind| kind != Kind::Int && !self.implicit.names.is_empty()) else { return };
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            match &self.program[expr].kind {
                ExprKind::Value(slot) => {
                    if let Some(&name) = self.implicit.names.get(slot) {
                        self.implicit.guesses.entry(name.to_owned()).or_insert(kind);
                    }
                }
                ExprKind::Array(elements) => pending.extend(elements),
                ExprKind::If(branches, otherwise) => {
                    pending.extend(branches.iter().map(|&(_, value)| value).chain([*otherwise]));
                }
                _ => {}
            }
        }
    }
}
