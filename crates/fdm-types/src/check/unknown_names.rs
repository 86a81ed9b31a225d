//! What to say about a name that is not in scope.

use fdm_syntax::tree::{self, Name, StmtKind as Syntax};
use fdm_syntax::{Diagnostic, Span, did_you_mean};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::habits::{self, Advice};
use crate::builtins::{Group, SearchOption};
use crate::{Builtin, codes};

/// Looking for what was meant takes time in the size of the model, so only this many errors get it.
const MOST_SEARCHES: usize = 100;

/// What is known of the names that are not in scope.
#[derive(Default)]
pub(super) struct Leads<'a> {
    /// Where each top-level value is first declared.
    top_level: FxHashMap<&'a str, Span>,
    /// Names that a broken statement meant to declare.
    excused: FxHashSet<&'a str>,
    /// Whether an import is missing, which might have declared any name.
    pub(super) lacks_import: bool,
    /// The blocks around the statement being checked.
    pub(super) blocks: Vec<&'a tree::Block>,
    searches: usize,
}

impl Leads<'_> {
    /// Whether an error already reported may be why this name is unknown.
    pub(super) fn excuses(&self, name: &str) -> bool {
        self.lacks_import || self.excused.contains(name)
    }

    pub(super) fn is_declared_somewhere(&self, name: &str) -> bool {
        self.top_level.contains_key(name) || self.excused.contains(name)
    }

    fn may_search(&mut self) -> bool {
        self.searches += 1;
        self.searches <= MOST_SEARCHES
    }
}

/// The values that a statement declares.
fn declared_values(statement: &Syntax) -> Vec<Name> {
    match statement {
        Syntax::Var { items, .. } => items.iter().map(|item| item.name).collect(),
        Syntax::Param(param) => vec![param.name],
        Syntax::Let { name, .. } => vec![*name],
        Syntax::Enum { name, values } => std::iter::once(name).chain(values).copied().collect(),
        _ => Vec::new(),
    }
}

impl Checker<'_> {
    pub(super) fn note_top_level_names(&mut self, id: tree::StmtId) {
        if let Syntax::Error(_) = self.tree[id].kind {
            self.excuse_names(id);
        }
        for name in declared_values(&self.tree[id].kind) {
            self.leads.top_level.entry(self.text(name)).or_insert(name.span);
        }
    }

    /// Keeps quiet about the names that a rejected statement meant to declare.
    pub(super) fn excuse_names(&mut self, id: tree::StmtId) {
        let tree::Stmt { kind, span } = &self.tree[id];
        let names = match kind {
            Syntax::Error(names) => names.to_vec(),
            Syntax::Fn(function) => vec![function.name],
            Syntax::Rel(relation) => vec![relation.name],
            _ => declared_values(kind),
        };
        let first_word = self.sources.slice(*span).split(|c: char| !c.is_alphanumeric()).next();
        self.leads.lacks_import |= matches!(first_word, Some("import" | "include"));
        if let (Some("fn" | "rel"), Some(&name)) = (first_word, names.first()) {
            self.callables.disputed.insert(self.text(name));
        }
        for name in names {
            self.leads.excused.insert(self.text(name));
        }
    }

    pub(super) fn unknown_value(&mut self, name: Name) {
        let (text, span) = (self.text(name), name.span);
        if self.leads.excuses(text) {
            return;
        }
        let may_search = self.leads.may_search();
        let in_blocks = || {
            let statements = self.leads.blocks.iter().rev().flat_map(|block| &block.statements);
            let mut names = statements.flat_map(|&id| declared_values(&self.tree[id].kind));
            names.find(|later| self.text(*later) == text).map(|later| later.span)
        };
        let later = may_search.then(in_blocks).flatten().or_else(|| self.leads.top_level.get(text).copied());
        let error = match later {
            Some(declaration) => {
                Diagnostic::new(codes::USED_TOO_EARLY, span, format!("`{text}` is used before it is declared"))
                    .with_related(declaration, "declared here")
                    .with_help("a value can be used only after the statement that declares it")
            }
            None => {
                let error = Diagnostic::new(codes::UNKNOWN_NAME, span, format!("`{text}` is not declared"));
                if may_search { self.advise_on_value(error, text, span) } else { error }
            }
        };
        self.report(error);
    }

    fn advise_on_value(&self, error: Diagnostic, name: &str, span: Span) -> Diagnostic {
        if let Some(advice) = habits::value(name) {
            return advice.add_to(error, span);
        }
        let definitions = self.program.symbols.definitions.iter();
        let mut locals = definitions.filter(|definition| definition.scope.is_some() && *definition.name == *name);
        if let Some(local) = locals.next_back() {
            return error
                .with_related(local.span, "this one is local")
                .with_help("a name declared in a block or a loop ends with it");
        }
        if let Some(meant) = did_you_mean(name, self.scopes.names().chain(["bool", "true", "false"])) {
            return error.with_suggestion(span, meant);
        }
        error.with_help(if self.callables.has(name) || Builtin::named(name).next().is_some() {
            format!("`{name}` can only be called: `{name}(...)`")
        } else if SearchOption::named(name).is_some() {
            format!("a search option follows `with`: `solve xs with {name};`")
        } else {
            format!("declare it first, as in `var {name} in 0..9;`")
        })
    }

    pub(super) fn unknown_function(&mut self, call: &tree::Call) {
        let (name, span) = (self.text(call.callee), call.callee.span);
        if self.leads.excuses(name) {
            return self.skim_arguments(call);
        }
        let mut error =
            Diagnostic::new(codes::UNKNOWN_FUNCTION, span, format!("there is no function or relation `{name}`"));
        let habit = habits::function(name);
        if let Some(value) = self.scopes.definition(name).map(|id| &self.program[id]) {
            error = error.with_related(value.span, "this is a value");
            error.help = (value.ty.rank > 0).then(|| format!("an array is indexed with brackets: `{name}[i]`"));
        } else if let Some(advice) = habit {
            error = advice.add_to(error, span);
        } else if self.leads.may_search() {
            let builtins = Builtin::ALL.iter().filter(|builtin| builtin.entry().group != Group::Picture);
            if let Some(meant) =
                did_you_mean(name, self.callables.names().chain(builtins.map(|builtin| builtin.name())))
            {
                error = error.with_suggestion(span, meant);
            }
        }
        self.report(error);
        // Another language's arguments, like the options of `labeling`, need not make sense here.
        if !matches!(habit, Some(Advice::Say(_))) {
            self.skim_arguments(call);
        }
    }

    pub(super) fn unknown_type(&mut self, name: Name) {
        let (text, span) = (self.text(name), name.span);
        if self.leads.excuses(text) {
            return;
        }
        let error = Diagnostic::new(codes::UNKNOWN_TYPE, span, format!("there is no type `{text}`"));
        let types = self.scopes.enums.keys().copied().chain(["int", "bool", "string", "set"]);
        let meant = self.leads.may_search().then(|| did_you_mean(text, types)).flatten();
        self.report(match (habits::type_name(text), meant) {
            (Some(advice), _) => advice.add_to(error, span),
            (None, Some(meant)) => error.with_suggestion(span, meant),
            (None, None) => error.with_help("a type is `int`, `bool`, `string`, `set` or an enum"),
        });
    }
}
