//! The order of checking, and the statements that stand at top level only.

use fdm_syntax::tree::{self, StmtKind as Syntax};
use fdm_syntax::{Diagnostic, Span};

use super::Checker;
use super::call_graph::CallGraph;
use super::callables::Body;
use crate::load::{Module, Role};
use crate::{DataFile, DefinitionId, Solve, StmtId, Type, codes};

/// What the top-level statements of one file leave for the end, when an importer's beats an import's.
#[derive(Default)]
struct Settings {
    solve: Option<Solve>,
    data: Vec<DataFile>,
}

impl<'a> Checker<'a> {
    pub(super) fn check_all(&mut self) {
        let texts = self.texts;
        self.leads.lacks_import = texts.lacks_import;
        let mut enums = self.declare_types_and_callables().into_iter();
        self.calls = CallGraph::new(self.callables.all.len());
        let mut settings: Vec<Settings> = texts.modules.iter().map(|_| Settings::default()).collect();
        for &(index, id) in &texts.statements {
            if self.watch.tick() {
                return;
            }
            self.enter(&texts.modules[index]);
            self.top_level_statement(id, &mut enums, &mut settings[index]);
        }
        (self.may_reflect, self.implicit.allowed) = (false, false);
        for &index in &texts.by_precedence {
            let Settings { solve, data } = std::mem::take(&mut settings[index]);
            self.program.solve = solve.or(self.program.solve.take());
            self.program.data.extend(data);
        }
        self.check_extra_texts();
        self.program.frame_size = self.scopes.frame_size;
        self.check_bodies();
        self.check_calls();
    }

    fn enter(&mut self, module: &'a Module) {
        self.tree = &module.tree;
        self.may_reflect = module.role == Role::Query;
        self.implicit.allowed = module.role == Role::Query;
    }

    /// Declares what may be named before its statement, and gives the enums in order.
    fn declare_types_and_callables(&mut self) -> Vec<DefinitionId> {
        let texts = self.texts;
        let statements = || texts.statements.iter().map(|&(index, id)| (&texts.modules[index], id));
        let mut enums = Vec::new();
        for (module, id) in statements() {
            self.tree = &module.tree;
            self.note_top_level_names(id);
            if let Syntax::Enum { name, values } = &module.tree[id].kind {
                enums.push(self.declare_enum_type(id, *name, values));
            }
        }
        for (module, id) in statements() {
            self.tree = &module.tree;
            match &module.tree[id].kind {
                Syntax::Fn(function) => self.declare_callable(module, id, Body::Function(function)),
                Syntax::Rel(relation) => self.declare_callable(module, id, Body::Relation(relation)),
                _ => {}
            }
        }
        enums
    }

    fn top_level_statement(
        &mut self,
        id: tree::StmtId,
        enums: &mut impl Iterator<Item = DefinitionId>,
        settings: &mut Settings,
    ) {
        let tree = self.tree;
        let span = tree[id].span;
        let faults = self.faults;
        let declared = self.program.globals;
        let mut made: Vec<StmtId> = Vec::new();
        match &tree[id].kind {
            Syntax::Fn(_) | Syntax::Rel(_) | Syntax::Import(_) => {}
            Syntax::Enum { name, values } => {
                let definition = enums.next().expect("each enum has been declared as a type");
                self.declare_enum_values(definition, *name, values);
            }
            Syntax::Data(file) => {
                settings.data.push(DataFile { path: self.sources[tree.file].resolve(&file.text), span: file.span });
            }
            Syntax::Solve(written) => {
                let solve = self.solve(written);
                match &settings.solve {
                    Some(first) => self.report(second_solve(first.span, span)),
                    None => settings.solve = Some(solve),
                }
            }
            Syntax::Param(param) => {
                let kind = self.param(id, param);
                made.push(self.finish(kind, span, faults));
            }
            Syntax::Draw(picture) => {
                let kind = self.picture(*picture);
                made.push(self.finish(kind, span, faults));
            }
            _ => self.statement(id, &mut made),
        }
        self.calls.end_statement(made.first().copied(), declared);
        self.program.statements.extend(made);
    }

    /// Checks the texts from the command line that see the whole model.
    fn check_extra_texts(&mut self) {
        let texts = self.texts;
        self.check_defines();
        if let Some(text) = &texts.solve {
            self.tree = &text.tree;
            self.program.solve = text.root.as_ref().map(|solve| self.solve(solve));
        }
        for text in &texts.facts {
            self.tree = &text.tree;
            let fact = self.typed(text.root, Type::BOOL, "a fact");
            self.program.facts.push(fact);
        }
    }
}

fn second_solve(first: Span, second: Span) -> Diagnostic {
    Diagnostic::new(codes::SECOND_SOLVE, second, "this file already has a `solve` statement")
        .with_related(first, "the first")
        .with_help("join them into one, with `then` between phases and commas between goals")
}
