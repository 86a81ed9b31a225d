//! Where each variable, constraint and deferred call came from.
//!
//! A model may have millions of constraints, so one takes eight bytes here. The loop values, rules and calls around
//! it are a chain of links that it shares with its neighbours.

use std::sync::Arc;

use fdm_solver::{BoolExpr, Call, ConstraintId, Int, Var};
use fdm_syntax::Span;
use fdm_types::{DefinitionId, Kind, Program, StmtId, StmtKind};
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::eval::{Step, Trail};
use crate::value::Value;
use crate::{Nested, Recorded};

/// The indices of one dimension of an array of unknowns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dimension {
    /// What the indices stand for.
    pub kind: Kind,
    /// The lowest index.
    pub first: Int,
    /// The number of indices.
    pub len: usize,
}

/// A variable of the model, as the user knows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// Such as `cell[1, 2]`. Each instance of a local has the same name.
    pub name: String,
    /// Its type.
    pub kind: Kind,
    /// The name in its declaration.
    pub span: Span,
    /// Whether it is declared in a block.
    pub is_local: bool,
    /// Where it needs a value.
    pub scope: BoolExpr,
}

/// The place in the source that a constraint came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The constraint without its `;`, or the part of it that this is: a cell of a literal that is compared with an
    /// array, or the element of `all(... for ...)`.
    pub span: Span,
    /// The whole statement.
    pub statement: Span,
    /// The names of the rules around it, outermost first.
    pub rules: Vec<Arc<str>>,
    /// The names and values of the fixed loop variables, outermost first.
    pub loops: Vec<(String, String)>,
    /// The relations that were called on the way, with the place of each call, outermost first.
    pub calls: Vec<(String, Span)>,
    /// Whether it follows from a `var` statement, as when its set is empty.
    pub is_declaration: bool,
}

/// A call of a recursive relation that is left to the solver to unfold.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PendingCall {
    /// The relation.
    pub name: String,
    /// The statement that calls it.
    pub span: Span,
    /// The conditions under which it takes effect, within the body that it stands in.
    pub guard: Vec<BoolExpr>,
    /// One for each parameter.
    pub arguments: Vec<Nested<Recorded>>,
    /// The first index of each array in the arguments, an array before its rows.
    pub first_indices: Vec<Int>,
}

/// The link that is outside every step.
pub(crate) const TOP_LEVEL: u32 = u32::MAX;

/// A statement, and the link of the innermost step around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub(crate) statement: StmtId,
    pub(crate) link: u32,
}

/// One run of a statement, or of a part of it. Unlike its [`Origin`], it costs nothing to copy and compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site(pub(crate) Place);

/// The consecutive variables of one item of a `var` statement.
pub(crate) struct Declaration {
    pub(crate) first: Var,
    pub(crate) definition: DefinitionId,
    pub(crate) dimensions: Vec<Dimension>,
    /// Present for a local.
    pub(crate) scope: Option<BoolExpr>,
}

#[derive(Clone)]
pub(crate) struct Deferred {
    pub(crate) place: Place,
    pub(crate) arguments: Vec<Value>,
    pub(crate) guard: Vec<BoolExpr>,
    /// The calls of relations around it.
    pub(crate) depth: usize,
    /// Whether it is part of a recursion that has not ended by itself.
    pub(crate) defers_all: bool,
}

/// Relations may be unfolded anew in each clone of the model, so a later entry replaces one with its number.
#[derive(Default)]
pub(crate) struct SourceMap {
    links: Vec<(u32, Step)>,
    constraints: Vec<Place>,
    /// The constraints after a gap in the numbers, which others leave who post to the model.
    later_constraints: FxHashMap<ConstraintId, Place>,
    declarations: Vec<Declaration>,
    pub(crate) calls: FxHashMap<Call, Deferred>,
}

impl SourceMap {
    /// Stores the steps of `trail`, which are all inside the link `outer`.
    #[inline]
    pub(crate) fn link(&mut self, trail: &mut Trail, outer: u32) -> u32 {
        trail.save(outer, |outer, step| {
            self.links.push((outer, step.clone()));
            self.links.len() as u32 - 1
        })
    }

    #[inline]
    pub(crate) fn add_constraint(&mut self, id: ConstraintId, place: Place) {
        match id.index().cmp(&self.constraints.len()) {
            std::cmp::Ordering::Less => self.constraints[id.index()] = place,
            std::cmp::Ordering::Equal => self.constraints.push(place),
            std::cmp::Ordering::Greater => _ = self.later_constraints.insert(id, place),
        }
    }

    pub(crate) fn add_declaration(&mut self, declaration: Declaration) {
        while self.declarations.pop_if(|last| last.first >= declaration.first).is_some() {}
        self.declarations.push(declaration);
    }

    pub(crate) fn variable(&self, context: &Context, var: Var) -> Option<Variable> {
        let declared =
            &self.declarations[self.declarations.partition_point(|next| next.first <= var).checked_sub(1)?];
        let mut rest = var.index() - declared.first.index();
        let mut indices = Vec::new();
        for dimension in declared.dimensions.iter().rev() {
            indices.push(context.scalar(dimension.kind, &(&dimension.first + rest % dimension.len)).to_string());
            rest /= dimension.len;
        }
        indices.reverse();
        let definition = &context.program[declared.definition];
        let subscript = if indices.is_empty() { String::new() } else { format!("[{}]", indices.join(", ")) };
        (rest == 0).then(|| Variable {
            name: format!("{}{subscript}", definition.name),
            kind: definition.ty.kind().unwrap_or(Kind::Int),
            span: definition.span,
            is_local: declared.scope.is_some(),
            scope: declared.scope.unwrap_or(BoolExpr::TRUE),
        })
    }

    pub(crate) fn place(&self, id: ConstraintId) -> Option<Place> {
        self.constraints.get(id.index()).or_else(|| self.later_constraints.get(&id)).copied()
    }

    /// The outermost call of a recursive relation around a place.
    pub(crate) fn recursion_around(&self, context: &Context, place: Place) -> Option<Place> {
        let (program, link) = (&*context.program, |number: u32| self.links.get(number as usize));
        let calls = std::iter::successors(link(place.link), |(outer, _)| link(*outer)).filter_map(|(outer, step)| {
            let Step::Relation { call, .. } = step else { return None };
            let StmtKind::Call(relation, _) = program[*call].kind else { return None };
            program[relation].cycle.map(|_| Place { statement: *call, link: *outer })
        });
        calls.last()
    }

    pub(crate) fn origin(&self, context: &Context, id: ConstraintId) -> Option<Origin> {
        Some(self.origin_at(context, self.place(id)?))
    }

    /// The steps around a place, innermost first.
    fn steps_around(&self, place: Place) -> impl Iterator<Item = &Step> {
        let link = |number: u32| self.links.get(number as usize);
        std::iter::successors(link(place.link), move |(outer, _)| link(*outer)).map(|(_, step)| step)
    }

    pub(crate) fn span_at(&self, program: &Program, place: Place) -> Span {
        let statement = &program[place.statement];
        let part =
            self.steps_around(place).find_map(|step| if let Step::Part(expr) = step { Some(*expr) } else { None });
        match (part, &statement.kind) {
            (Some(expr), _) | (None, &StmtKind::Constraint(expr)) => program[expr].span,
            _ => statement.span,
        }
    }

    pub(crate) fn origin_at(&self, context: &Context, place: Place) -> Origin {
        let program = &*context.program;
        let statement = &program[place.statement];
        let mut origin = Origin {
            span: self.span_at(program, place),
            statement: statement.span,
            is_declaration: matches!(statement.kind, StmtKind::Var { .. }),
            ..Origin::default()
        };
        for step in self.steps_around(place).collect::<Vec<_>>().into_iter().rev() {
            match step {
                Step::Loop(definition, value) => {
                    let definition = &program[*definition];
                    let value = context.brief(value, definition.ty.base);
                    origin.loops.extend(value.map(|value| (definition.name.to_string(), value)));
                }
                Step::Rule(name) => origin.rules.push(name.as_str().into()),
                Step::Relation { call, .. } => {
                    if let StmtKind::Call(relation, _) = program[*call].kind {
                        origin
                            .calls
                            .push((program[program[relation].definition].name.to_string(), program[*call].span));
                    }
                }
                Step::Part(_) | Step::Let { .. } | Step::Function { .. } => {}
            }
        }
        origin
    }

    pub(crate) fn call(&self, context: &Context, call: Call) -> Option<PendingCall> {
        let (program, deferred) = (&*context.program, self.calls.get(&call)?);
        let statement = &program[deferred.place.statement];
        let StmtKind::Call(relation, ref ids) = statement.kind else { return None };
        let arguments = deferred.arguments.iter().zip(ids);
        let mut first_indices = Vec::new();
        let mut pending: Vec<&Value> = deferred.arguments.iter().rev().collect();
        while let Some(value) = pending.pop() {
            if let Value::Array(array) = value {
                first_indices.push(array.first.clone().unwrap_or(Int::ONE));
                pending.extend(array.items.iter().rev());
            }
        }
        Some(PendingCall {
            name: program[program[relation].definition].name.to_string(),
            span: statement.span,
            guard: deferred.guard.clone(),
            arguments: arguments.map(|(value, &id)| context.describe(value, program[id].ty.base)).collect(),
            first_indices,
        })
    }
}
