//! The declarations that flattening cannot do away with: the relations of pending calls, and whatever those and the
//! `solve` statement use. They are copied as written, and each param becomes a `let` of its value.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;

use fdm_solver::Call;
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{Builtin, DefinitionId, DefinitionKind, Program, StmtKind, Target};

use crate::print::Printer;
use crate::{Problem, codes};

/// The declarations that go with `calls` and the `solve` statement, and must not change what `constraints` mean.
pub(super) fn declarations(problem: &Problem, calls: &[Call], constraints: &str) -> Result<String, Box<Diagnostic>> {
    let program = problem.instance.program();
    let calls = calls.iter().map(|&call| problem.instance.call(call).name).collect();
    let needed = needed(program, &calls);

    let params: HashMap<_, _> = problem.instance.params().into_iter().collect();
    let mut printer = Printer::new(&problem.model, &problem.instance);
    let mut text = String::new();
    for &statement in &program.statements {
        match program[statement].kind {
            StmtKind::Param { binding, .. } if needed.contains(&binding.definition) => {
                let param = &program[binding.definition];
                _ = writeln!(text, "let {} = {};", param.name, printer.value(&params[&*param.name], param.ty));
            }
            StmtKind::Let(binding, _) if needed.contains(&binding.definition) => {
                _ = writeln!(text, "{}", problem.sources.slice(program[statement].span));
            }
            _ => {}
        }
    }

    let callables = needed.iter().map(|&id| &program[id]);
    for callable in callables.filter(|it| matches!(it.kind, DefinitionKind::Function(_) | DefinitionKind::Relation(_)))
    {
        let name = &*callable.name;
        if Builtin::named(name).next().is_some() && !calls.contains(name) && constraints.contains(&format!("{name}(")) {
            let message = format!("`{name}` hides a built-in that the flattened model needs");
            return Err(Box::new(Diagnostic::new(codes::INEXPRESSIBLE, callable.span, message).with_help("rename it")));
        }
        _ = writeln!(text, "{}", problem.sources.slice(callable.declaration));
    }
    Ok(text)
}

/// The called relations, and each top-level declaration that they or the `solve` statement use, however indirectly.
fn needed(program: &Program, called: &BTreeSet<String>) -> BTreeSet<DefinitionId> {
    let relations = program.relations.iter().map(|relation| relation.definition);
    let mut needed: BTreeSet<_> = relations.filter(|&id| called.contains(&*program[id].name)).collect();
    let mut unread: Vec<Span> = needed.iter().map(|&id| program[id].declaration).collect();
    unread.extend(program.solve.as_ref().map(|solve| solve.span));

    let references = program.symbols.references();
    while let Some(text) = unread.pop() {
        let from = references.partition_point(|reference| reference.span < text.at_start());
        for reference in references[from..].iter().take_while(|reference| text.contains(reference.span)) {
            let Target::Definition(id) = reference.target else { continue };
            let is_copied = matches!(
                program[id].kind,
                DefinitionKind::Let | DefinitionKind::Function(_) | DefinitionKind::Relation(_)
            );
            if program[id].scope.is_none() && needed.insert(id) && is_copied {
                unread.push(program[id].declaration);
            }
        }
    }
    needed
}
