//! How declarations and built-ins are shown: their signatures and documentation.

use fdm_types::builtins::SearchOption;
use fdm_types::{Binding, Builtin, Definition, DefinitionId, DefinitionKind, Program};

use super::markdown::Markdown;
use super::wording::abridged;

const LONGEST_ENUM: usize = 200;

/// The parameters of a `fn` or a `rel`.
pub(super) fn parameters(program: &Program, definition: DefinitionId) -> Option<&[Binding]> {
    match program[definition].kind {
        DefinitionKind::Function(id) => Some(&program[id].params),
        DefinitionKind::Relation(id) => Some(&program[id].params),
        _ => None,
    }
}

/// `name: type`.
pub(super) fn typed_name(program: &Program, definition: &Definition) -> String {
    format!("{}: {}", definition.name, program.type_text(definition.ty))
}

/// A declaration on one line, with its type.
pub(super) fn declaration(program: &Program, id: DefinitionId) -> String {
    let (definition, name) = (&program[id], &program[id].name);
    let params = parameters(program, id).unwrap_or_default().iter();
    let params = params.map(|param| typed_name(program, &program[param.definition])).collect::<Vec<_>>().join(", ");
    let typed = typed_name(program, definition);
    match definition.kind {
        DefinitionKind::Unknown => format!("var {typed}"),
        DefinitionKind::Param => format!("param {typed}"),
        DefinitionKind::Let => format!("let {typed}"),
        DefinitionKind::Enum(id) => {
            format!("enum {name} {{ {} }}", abridged(&program[id].values.join(", "), LONGEST_ENUM))
        }
        DefinitionKind::Function(_) => format!("fn {name}({params}) -> {}", program.type_text(definition.ty)),
        DefinitionKind::Relation(_) => format!("rel {name}({params})"),
        _ => typed,
    }
}

pub(super) fn describe_builtin(markdown: &mut Markdown, builtin: Builtin) {
    describe(markdown, builtin.entry().doc, builtin.entry().example);
}

pub(super) fn describe_option(markdown: &mut Markdown, option: SearchOption) {
    describe(markdown, option.doc(), option.example());
}

fn describe(markdown: &mut Markdown, doc: &str, example: &str) {
    markdown.paragraph(doc);
    markdown.paragraph("Example:");
    markdown.block(example);
}
