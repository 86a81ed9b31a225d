//! What is declared where, and where it is used: the facts behind an editor's navigation.

use std::collections::BTreeMap;

use fdm_syntax::Span;

use crate::builtins::SearchOption;
use crate::{Builtin, DefinitionId, EnumId, FunctionId, RelationId, Type};

/// A declared name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// The name.
    pub name: Box<str>,
    /// The name in its declaration.
    pub span: Span,
    /// The whole declaration.
    pub declaration: Span,
    /// What it names.
    pub kind: DefinitionKind,
    /// A value's type, or a function's result. It is `bool` for a relation.
    pub ty: Type,
    /// The text in which a local name can be used. Absent at top level.
    pub scope: Option<Span>,
    /// The comment above the declaration.
    pub doc: Option<Box<str>>,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DefinitionKind {
    /// A `var`.
    Unknown,
    /// A `param`.
    Param,
    /// A `let`.
    Let,
    /// A variable of a `for` statement or a comprehension.
    LoopVariable,
    /// A parameter of a `fn`, a `rel` or a lambda.
    Parameter,
    /// An enum.
    Enum(EnumId),
    /// An enum's value, with its position from 1.
    EnumValue(EnumId, u32),
    /// A `fn`.
    Function(FunctionId),
    /// A `rel`.
    Relation(RelationId),
}

/// A use of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    /// The name where it is used.
    pub span: Span,
    /// What it means there.
    pub target: Target,
}

/// What a name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Something that the model declares.
    Definition(DefinitionId),
    /// A built-in function, constraint or picture.
    Builtin(Builtin),
    /// An option after `with`.
    SearchOption(SearchOption),
}

/// The declarations and uses of all names in a program.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    pub(crate) definitions: Vec<Definition>,
    /// In order of their spans.
    pub(crate) references: Vec<Reference>,
}

impl Symbols {
    /// Every declared name.
    pub fn definitions(&self) -> impl Iterator<Item = (DefinitionId, &Definition)> {
        (0..).map(DefinitionId).zip(&self.definitions)
    }

    /// Every use of a name, in order of their spans.
    pub fn references(&self) -> &[Reference] {
        &self.references
    }

    /// Each place where a declared name is used.
    pub fn uses(&self, definition: DefinitionId) -> impl Iterator<Item = Span> {
        let target = Target::Definition(definition);
        self.references.iter().filter(move |reference| reference.target == target).map(|reference| reference.span)
    }

    /// The name that is used or declared at `place`, which may be the empty span of a cursor.
    pub fn name_at(&self, place: Span) -> Option<Reference> {
        let after = self.references.partition_point(|r| (r.span.file, r.span.start) <= (place.file, place.start));
        let used = self.references[..after].last().filter(|reference| reference.span.contains(place));
        used.copied().or_else(|| {
            let (id, definition) = self.definitions().find(|(_, definition)| definition.span.contains(place))?;
            Some(Reference { span: definition.span, target: Target::Definition(id) })
        })
    }

    /// The declarations whose scope covers `place`, less the shadowed ones and the values declared further down
    /// in that file.
    pub fn visible_at(&self, place: Span) -> Vec<DefinitionId> {
        let mut innermost = BTreeMap::new();
        for (id, definition) in self.definitions() {
            let callable = matches!(definition.kind, DefinitionKind::Function(_) | DefinitionKind::Relation(_));
            let in_scope = match definition.scope {
                Some(scope) => scope.contains(place),
                None => callable || definition.span.file != place.file || definition.span.end <= place.start,
            };
            // Locals are numbered from the outside in.
            let nearness = (definition.scope.is_some(), id);
            if in_scope {
                let nearest = innermost.entry((&definition.name, callable)).or_insert(nearness);
                *nearest = nearness.max(*nearest);
            }
        }
        innermost.into_values().map(|(_, id)| id).collect()
    }
}
