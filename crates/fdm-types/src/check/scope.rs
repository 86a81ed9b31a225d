//! The namespace of values: what each name means at the point being checked.

use fdm_syntax::tree::{self, Name};
use fdm_syntax::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::Checker;
use crate::{
    Base, Binding, Definition, DefinitionId, DefinitionKind, ExprId, ExprKind, Kind, Reference, Slot, Target, Type,
    codes,
};

#[derive(Default)]
pub(super) struct Scopes<'a> {
    values: FxHashMap<&'a str, Meaning>,
    /// Each local name with what it hides, to restore when its scope ends.
    hidden: Vec<(&'a str, Option<Meaning>)>,
    /// The text of each open local scope, outermost first.
    open: Vec<Span>,
    /// The types that enums declare. These may be named before their declaration.
    pub(super) enums: FxHashMap<&'a str, DefinitionId>,
    /// The number of local slots taken in the current frame.
    pub(super) frame_size: u32,
    /// Whether each definition has been used.
    pub(super) used: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Meaning {
    definition: DefinitionId,
    /// An enum and its values have none.
    slot: Option<Slot>,
    /// The number of local scopes around the declaration.
    depth: usize,
    /// Whether the name is declared twice with different types, so that its uses cannot be judged.
    disputed: bool,
}

impl<'a> Scopes<'a> {
    pub(super) fn has(&self, name: &str) -> bool {
        self.values.contains_key(name)
    }

    pub(super) fn definition(&self, name: &str) -> Option<DefinitionId> {
        self.values.get(name).map(|meaning| meaning.definition)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.values.keys().copied()
    }
}

impl<'a> Checker<'a> {
    /// Runs `check` in a new local scope, which covers `span`.
    pub(super) fn scoped<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scopes.hidden.len();
        self.scopes.open.push(span);
        let result = check(self);
        self.scopes.open.pop();
        for (name, hidden) in self.scopes.hidden.drain(outer..).rev() {
            match hidden {
                Some(meaning) => self.scopes.values.insert(name, meaning),
                None => self.scopes.values.remove(name),
            };
        }
        result
    }

    /// Records a top-level declaration, without bringing its name into scope.
    pub(super) fn define(&mut self, name: Name, kind: DefinitionKind, ty: Type) -> DefinitionId {
        let (name, span) = (self.text(name).into(), name.span);
        let definitions = &mut self.program.symbols.definitions;
        definitions.push(Definition { name, span, declaration: span, kind, ty, scope: None, doc: None });
        self.scopes.used.push(false);
        DefinitionId(definitions.len() as u32 - 1)
    }

    /// Ties a definition to the statement that makes it.
    pub(super) fn document(&mut self, id: DefinitionId, statement: tree::StmtId) {
        let definition = &mut self.program.symbols.definitions[id.index()];
        definition.declaration = self.tree[statement].span;
        definition.doc = self.tree.doc(statement).map(Box::from);
        // A local that a statement declares is in scope from there on.
        if let Some(scope) = &mut definition.scope {
            scope.start = definition.declaration.end.min(scope.end);
        }
    }

    /// Declares a value in the current scope.
    pub(super) fn declare(&mut self, name: Name, kind: DefinitionKind, ty: Type) -> Binding {
        let Some(&scope) = self.scopes.open.last() else { return self.declare_global(name, kind, ty) };
        let definition = self.define(name, kind, ty);
        self.program.symbols.definitions[definition.index()].scope = Some(scope);
        let slot = Slot::Local(self.scopes.frame_size);
        self.scopes.frame_size += 1;
        self.bind(
            self.text(name),
            Meaning { definition, slot: Some(slot), depth: self.scopes.open.len(), disputed: false },
        );
        Binding { definition, slot }
    }

    /// Declares a top-level value.
    pub(super) fn declare_global(&mut self, name: Name, kind: DefinitionKind, ty: Type) -> Binding {
        let definition = self.define(name, kind, ty);
        let slot = Slot::Global(self.program.globals);
        self.program.globals += 1;
        self.bind(self.text(name), Meaning { definition, slot: Some(slot), depth: 0, disputed: false });
        Binding { definition, slot }
    }

    /// Brings an enum, or a value of one, into the top-level scope.
    pub(super) fn declare_constant(&mut self, name: Name, definition: DefinitionId) {
        self.bind(self.text(name), Meaning { definition, slot: None, depth: 0, disputed: false });
    }

    fn bind(&mut self, name: &'a str, meaning: Meaning) {
        if name == "_" {
            return;
        }
        if let Some(first) = self.scopes.values.get_mut(name).filter(|first| first.depth == meaning.depth) {
            first.disputed |= self.program[first.definition].ty != self.program[meaning.definition].ty;
            let first = first.definition;
            return self.declared_twice(first, meaning.definition);
        }
        let hidden = self.scopes.values.insert(name, meaning);
        if meaning.depth > 0 {
            self.scopes.hidden.push((name, hidden));
        }
    }

    pub(super) fn declared_twice(&mut self, first: DefinitionId, second: DefinitionId) {
        let (first, second) = (&self.program[first], &self.program[second]);
        let name = &second.name;
        let help = match (first.kind, second.kind) {
            (DefinitionKind::Unknown, DefinitionKind::Unknown) => {
                format!("rename one of them, or narrow the first with a constraint: `{name} in ...;`")
            }
            (DefinitionKind::EnumValue(..), _) | (_, DefinitionKind::EnumValue(..)) => {
                "rename one of them: an enum's values share the top-level scope with all other values".to_owned()
            }
            _ => "rename one of them".to_owned(),
        };
        let error = Diagnostic::new(codes::DECLARED_TWICE, second.span, format!("`{name}` is declared twice"))
            .with_label("declared again here")
            .with_related(first.span, "first declared here")
            .with_help(help);
        self.report(error);
    }

    /// Records a use of a declared name.
    pub(super) fn refer(&mut self, span: Span, definition: DefinitionId) {
        self.scopes.used[definition.index()] = true;
        self.note_reference(span, Target::Definition(definition));
    }

    pub(super) fn note_reference(&mut self, span: Span, target: Target) {
        self.program.symbols.references.push(Reference { span, target });
    }

    /// Checks a name that stands for a value.
    pub(super) fn value(&mut self, name: Name) -> ExprId {
        let text = self.text(name);
        let Some(&Meaning { definition, slot, disputed, .. }) = self.scopes.values.get(text) else {
            if text == "bool" {
                return self.add(ExprKind::BoolSet, Type::of(Base::Set(Kind::Bool)), name.span);
            }
            if self.declare_implicitly(name) {
                return self.value(name);
            }
            self.unknown_value(name);
            return self.broken(name.span);
        };
        self.refer(name.span, definition);
        let kind = match (slot, self.program[definition].kind) {
            _ if disputed => return self.broken(name.span),
            (Some(slot), _) => {
                self.calls.note_read(slot, definition, name.span);
                ExprKind::Value(slot)
            }
            (None, DefinitionKind::Enum(id)) => ExprKind::EnumSet(id),
            (None, DefinitionKind::EnumValue(id, position)) => ExprKind::EnumValue(id, position),
            (None, _) => unreachable!("only enums and their values have no slot"),
        };
        self.add(kind, self.program[definition].ty, name.span)
    }

    /// Resolves a written type.
    pub(super) fn written_type(&mut self, written: tree::TypeExpr) -> Type {
        let name = self.text(written.base);
        let base = match (self.scopes.enums.get(name), name) {
            (Some(&definition), _) => {
                self.refer(written.base.span, definition);
                self.program[definition].ty.kind().map_or(Base::Error, Base::Scalar)
            }
            (None, "int") => Type::INT.base,
            (None, "bool") => Type::BOOL.base,
            (None, "string") => Type::STRING.base,
            (None, "set") => Type::SET.base,
            (None, _) => {
                self.unknown_type(written.base);
                self.faults += 1;
                return Type::ERROR;
            }
        };
        self.within_rank_limit(Type::array(base, written.rank), written.span)
    }
}
