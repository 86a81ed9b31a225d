//! What each name in a model means, and where else it stands.

use std::path::PathBuf;

use fdm_syntax::tree::ExprKind;
use fdm_syntax::{FileId, Span, Tree};
use fdm_types::{DefinitionId, DefinitionKind, Reference, Target};

use super::checked::written_paths;
use super::{CheckedModel, cursor, signature};

/// What sort of thing a word stands for, which decides its colour and its icon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    /// A `var`.
    Unknown,
    /// A `param`.
    Param,
    /// A `let` or a loop variable.
    Value,
    /// A parameter of a `fn`, a `rel`, a lambda or a built-in.
    Parameter,
    /// An enum.
    Enum,
    /// An enum's value.
    EnumValue,
    /// A `fn` or a `rel`.
    Function,
    /// A built-in function, constraint or picture.
    Builtin,
    /// An option after `with`.
    SearchOption,
    /// `int`, `bool`, `string` or `set`.
    Type,
    /// A reserved word.
    Keyword,
    /// A `rule`.
    Rule,
}

impl From<DefinitionKind> for NameKind {
    fn from(kind: DefinitionKind) -> Self {
        match kind {
            DefinitionKind::Unknown => Self::Unknown,
            DefinitionKind::Param => Self::Param,
            DefinitionKind::Parameter => Self::Parameter,
            DefinitionKind::Enum(_) => Self::Enum,
            DefinitionKind::EnumValue(..) => Self::EnumValue,
            DefinitionKind::Function(_) | DefinitionKind::Relation(_) => Self::Function,
            _ => Self::Value,
        }
    }
}

/// A name where it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The name.
    pub span: Span,
    /// What it stands for.
    pub kind: NameKind,
    /// Whether it is declared here.
    pub is_declaration: bool,
    pub(super) target: Target,
}

/// Where "go to definition" leads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Destination {
    /// The name in its declaration.
    Name(Span),
    /// The file of an `import` or `data` statement.
    File(PathBuf),
}

impl CheckedModel {
    /// Every name in a text whose meaning is known, in order.
    pub fn names(&self, file: FileId) -> Vec<Occurrence> {
        let symbols = &self.program.symbols;
        let declared =
            symbols.definitions().map(|(id, it)| Reference { span: it.span, target: Target::Definition(id) });
        let arguments = self.tree(file).map(|tree| self.argument_names(tree)).unwrap_or_default();
        let used = symbols.references().iter().copied().chain(arguments);
        let all = declared.map(|name| (name, true)).chain(used.map(|name| (name, false)));
        let mut names: Vec<Occurrence> = all
            .filter(|(name, _)| name.span.file == file && !name.span.is_empty())
            .map(|(Reference { span, target }, is_declaration)| {
                let kind = match target {
                    Target::Definition(id) => self.program[id].kind.into(),
                    Target::SearchOption(_) => NameKind::SearchOption,
                    _ => NameKind::Builtin,
                };
                Occurrence { span, kind, is_declaration, target }
            })
            .collect();
        names.sort_by_key(|name| name.span);
        names.dedup_by_key(|name| name.span);
        names
    }

    /// The `a` of `f(a: 1)`, which is a use of the parameter of `f`.
    fn argument_names(&self, tree: &Tree) -> Vec<Reference> {
        let mut names = Vec::new();
        for expr in cursor::exprs(tree) {
            let ExprKind::Call(call) = &expr.kind else { continue };
            names.extend(call.args.iter().filter_map(|argument| {
                let name = argument.name?;
                let Target::Definition(callee) = self.program.symbols.name_at(call.callee.span)?.target else {
                    return None;
                };
                let mut params = signature::parameters(&self.program, callee)?.iter().map(|param| param.definition);
                let param = params.find(|&param| *self.program[param].name == tree[name.symbol])?;
                Some(Reference { span: name.span, target: Target::Definition(param) })
            }));
        }
        names
    }

    /// The name that a caret is in, or touches.
    pub fn name_at(&self, caret: Span) -> Option<Occurrence> {
        self.names(caret.file).into_iter().rfind(|name| name.span.contains(caret))
    }

    pub(super) fn definition_at(&self, caret: Span) -> Option<DefinitionId> {
        if let Target::Definition(id) = self.name_at(caret)?.target { Some(id) } else { None }
    }

    /// Where the name or the path at a caret leads.
    pub fn destination(&self, caret: Span) -> Option<Destination> {
        let path = written_paths(self.tree(caret.file)?).find(|path| path.span.contains(caret));
        let file = path.map(|path| Destination::File(self.resolve(path)));
        file.or_else(|| Some(Destination::Name(self.program[self.definition_at(caret)?].span)))
    }

    /// The names in the same text that mean what the one at a caret does.
    pub fn highlights(&self, caret: Span) -> Vec<Occurrence> {
        let mut names = self.names(caret.file);
        let target = names.iter().rfind(|name| name.span.contains(caret)).map(|name| name.target);
        names.retain(|name| Some(name.target) == target);
        names
    }
}
