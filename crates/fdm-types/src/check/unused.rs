//! Warnings for declarations that nothing uses.

use fdm_syntax::{Diagnostic, FileId};
use rustc_hash::FxHashSet;

use super::Checker;
use crate::load::Role;
use crate::{Builtin, DefinitionKind, EnumId, ExprKind, StmtKind, StringPart, codes};

impl Checker<'_> {
    pub(super) fn warn_of_unused(&mut self) {
        // At the REPL, the next query may use anything.
        if self.texts.modules.iter().any(|module| module.role == Role::Query) {
            return;
        }
        let roots = self.texts.modules.iter().filter(|module| module.role == Role::Root);
        let roots: Vec<FileId> = roots.map(|module| module.tree.file).collect();
        let is_library = self
            .program
            .statements
            .iter()
            .all(|&id| matches!(self.program[id].kind, StmtKind::Param { .. } | StmtKind::Let(..)))
            && !self.callables.all.is_empty();
        let used_enums = self.enums_with_used_values();
        let callables = self.program.functions.iter().map(|function| &function.params);
        let callables = callables.chain(self.program.relations.iter().map(|relation| &relation.params));
        let parameters: FxHashSet<_> = callables.flatten().map(|binding| binding.definition).collect();
        for (id, definition) in self.program.symbols.definitions() {
            let name = &definition.name;
            let span = definition.span;
            let is_local = definition.scope.is_some();
            let is_offered = is_library && !is_local;
            if self.scopes.used[id.index()] || name.starts_with('_') || !roots.contains(&span.file) || is_offered {
                continue;
            }
            let what = match definition.kind {
                DefinitionKind::Unknown if is_local => "the local unknown",
                DefinitionKind::Param => "the `param`",
                DefinitionKind::Let => "the value",
                DefinitionKind::Parameter if parameters.contains(&id) => "the parameter",
                DefinitionKind::Enum(id) if !used_enums.contains(&id) => "the enum",
                DefinitionKind::Function(_) => "the function",
                DefinitionKind::Relation(_) => "the relation",
                // A top-level unknown is printed, and a loop or a lambda needs its names whether it uses them or not.
                _ => continue,
            };
            let warning = Diagnostic::new(codes::UNUSED, span, format!("{what} `{name}` is never used"))
                .with_help(format!("remove it, or call it `_{name}`"))
                .with_fix(format!("Rename to `_{name}`"), span.at_start(), "_");
            self.diagnostics.push(warning);
        }
    }

    /// The enums with a value that is named in an expression or in the pattern of a `regular`.
    fn enums_with_used_values(&self) -> FxHashSet<EnumId> {
        let has_pattern =
            self.program.exprs.iter().any(|expr| matches!(expr.kind, ExprKind::Builtin(Builtin::Regular, _)));
        let mut used = FxHashSet::default();
        for expr in &self.program.exprs {
            match &expr.kind {
                ExprKind::EnumValue(id, _) => _ = used.insert(*id),
                // A pattern may be put together from any strings.
                ExprKind::String(parts) if has_pattern => {
                    let texts = parts.iter().filter_map(|part| match part {
                        StringPart::Text(text, _) => Some(text),
                        StringPart::Value(_) => None,
                    });
                    let words = texts.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
                    used.extend(words.filter_map(|word| match self.program[self.scopes.definition(word)?].kind {
                        DefinitionKind::EnumValue(id, _) => Some(id),
                        _ => None,
                    }));
                }
                _ => {}
            }
        }
        used
    }
}
