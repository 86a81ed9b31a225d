//! The namespace of functions and relations: their signatures, bodies and calls.

use fdm_syntax::tree::{self, Name};
use fdm_syntax::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::arguments::Formal;
use crate::load::{Module, Role};
use crate::{
    Binding, DefinitionId, DefinitionKind, ExprId, ExprKind, Function, FunctionId, Relation, RelationId, StmtKind,
    Type, codes,
};

#[derive(Default)]
pub(super) struct Callables<'a> {
    /// Functions and relations together, in order of declaration.
    pub(super) all: Vec<Callable<'a>>,
    by_name: FxHashMap<&'a str, usize>,
    /// Names whose declaration is broken or repeated, so that their calls cannot be judged.
    pub(super) disputed: FxHashSet<&'a str>,
    function_count: u32,
    relation_count: u32,
}

pub(super) struct Callable<'a> {
    pub(super) definition: DefinitionId,
    module: &'a Module,
    params: &'a [tree::Parameter],
    types: Vec<Type>,
    body: Body<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Body<'a> {
    Function(&'a tree::Function),
    Relation(&'a tree::Relation),
}

impl<'a> Callables<'a> {
    pub(super) fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.by_name.keys().copied()
    }
}

impl<'a> Checker<'a> {
    /// Makes a `fn` or `rel` callable from anywhere.
    pub(super) fn declare_callable(&mut self, module: &'a Module, statement: tree::StmtId, body: Body<'a>) {
        let (name, params, kind, result) = match body {
            Body::Function(function) => {
                self.callables.function_count += 1;
                let kind = DefinitionKind::Function(FunctionId(self.callables.function_count - 1));
                (function.name, &function.params, kind, self.written_type(function.result))
            }
            Body::Relation(relation) => {
                self.callables.relation_count += 1;
                let kind = DefinitionKind::Relation(RelationId(self.callables.relation_count - 1));
                (relation.name, &relation.params, kind, Type::BOOL)
            }
        };
        let types = params.iter().map(|param| self.written_type(param.ty)).collect();
        let definition = self.define(name, kind, result);
        self.document(definition, statement);
        let (name, index) = (self.text(name), self.callables.all.len());
        self.callables.all.push(Callable { definition, module, params, types, body });
        let first = *self.callables.by_name.entry(name).or_insert(index);
        if first != index {
            self.callables.disputed.insert(name);
            self.declared_twice(self.callables.all[first].definition, definition);
        }
    }

    /// Checks every body, each in a frame of its own, with all top-level values in scope.
    pub(super) fn check_bodies(&mut self) {
        for index in 0..self.callables.all.len() {
            let Callable { definition, module, body, .. } = self.callables.all[index];
            self.tree = &module.tree;
            self.may_reflect = module.role == Role::Query;
            self.calls.enter(index);
            self.scopes.frame_size = 0;
            // A call from its own body is no use.
            let was_used = self.scopes.used[definition.index()];
            self.scoped(self.program[definition].declaration, |this| this.check_body(index, definition, body));
            self.scopes.used[definition.index()] = was_used;
        }
    }

    fn check_body(&mut self, index: usize, definition: DefinitionId, body: Body<'a>) {
        let faults = self.faults;
        let Callable { params, ref types, .. } = self.callables.all[index];
        let types = types.clone();
        let declare = |(param, &ty): (&tree::Parameter, _)| self.declare(param.name, DefinitionKind::Parameter, ty);
        let params: Box<[Binding]> = params.iter().zip(&types).map(declare).collect();
        match body {
            Body::Function(function) => {
                let (name, result) = (self.text(function.name), self.program[definition].ty);
                let body = self.typed(function.body, result, format_args!("the result of `{name}`"));
                let broken = self.faults > faults || result.is_error() || types.iter().any(|ty| ty.is_error());
                let frame_size = self.scopes.frame_size;
                self.program.functions.push(Function { definition, params, body, frame_size, broken });
            }
            Body::Relation(relation) => {
                let body = self.block(&relation.body);
                let frame_size = self.scopes.frame_size;
                self.program.relations.push(Relation { definition, params, body, frame_size, cycle: None });
            }
        }
    }

    fn callable(&self, name: Name) -> Option<(usize, DefinitionKind)> {
        let name = self.text(name);
        let &index = self.callables.by_name.get(name).filter(|_| !self.callables.disputed.contains(name))?;
        Some((index, self.program[self.callables.all[index].definition].kind))
    }

    /// Checks a call in an expression.
    pub(super) fn call(&mut self, call: &tree::Call, span: Span) -> ExprId {
        let name = self.text(call.callee);
        match self.callable(call.callee) {
            Some((index, DefinitionKind::Function(id))) => {
                let result = self.program[self.callables.all[index].definition].ty;
                let kind = self.arguments(index, call, span).map_or(ExprKind::Error, |all| ExprKind::Call(id, all));
                return self.add(kind, result, span);
            }
            Some((index, _)) => {
                self.arguments(index, call, span);
                let message = format!("`{name}` is a relation, so its call is a statement and has no value");
                let help = format!(
                    "to call it under a condition, write `if c {{ {name}(...); }}`; for a value, declare a `fn`"
                );
                return self.fail(span, Diagnostic::new(codes::RELATION_AS_VALUE, span, message).with_help(help));
            }
            None if self.callables.disputed.contains(name) => self.skim_arguments(call),
            None => match self.builtin_for(call) {
                Some(builtin) => return self.builtin_call(builtin, call, span),
                None => self.unknown_function(call),
            },
        }
        self.broken(span)
    }

    /// Checks a statement that is a call, if it calls a relation.
    pub(super) fn relation_call(&mut self, call: &tree::Call, span: Span) -> Option<StmtKind> {
        let (index, DefinitionKind::Relation(id)) = self.callable(call.callee)? else { return None };
        Some(self.arguments(index, call, span).map_or(StmtKind::Error, |arguments| StmtKind::Call(id, arguments)))
    }

    fn arguments(&mut self, index: usize, call: &tree::Call, span: Span) -> Option<Box<[ExprId]>> {
        let Callable { definition, module, params, .. } = self.callables.all[index];
        self.refer(call.callee.span, definition);
        self.calls.note_call(index, call.callee.span);
        let callee = self.text(call.callee);
        let formals: Vec<_> =
            params.iter().map(|param| Formal { name: &module.tree[param.name.symbol], optional: false }).collect();
        match self.pair_arguments(call, &formals, span) {
            Ok(paired) => {
                let check = |(at, id): (usize, _)| {
                    let ty = self.callables.all[index].types[at];
                    self.faults += usize::from(ty.is_error());
                    self.typed(id, ty, format_args!("the `{}` of `{callee}`", formals[at].name))
                };
                Some(paired.into_iter().flatten().enumerate().map(check).collect())
            }
            Err(error) => {
                let written = |param: &tree::Parameter| self.sources.slice(param.name.span.to(param.ty.span));
                let signature = format!("`{callee}({})`", params.iter().map(written).collect::<Vec<_>>().join(", "));
                let error = error.with_related(self.program[definition].span, "declared here");
                self.reject_arguments(call, error, &signature);
                None
            }
        }
    }
}
