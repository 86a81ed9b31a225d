//! The signature of the call that is being typed.

use std::ops::Range;

use fdm_syntax::Span;
use fdm_types::{Builtin, DefinitionId};

use super::markdown::Markdown;
use super::{CheckedModel, signature};

/// The ways to read a call.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallHelp {
    /// At least one. Some built-ins, such as `min`, have two.
    pub signatures: Vec<Signature>,
    /// The one that fits the arguments so far.
    pub fitting: usize,
}

/// What can be called, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// Such as `abs(x: int) -> int`.
    pub label: String,
    /// In Markdown.
    pub documentation: String,
    /// The bytes of each parameter in the label.
    pub parameters: Vec<Range<usize>>,
    /// The parameter that the argument at the caret is for.
    pub active: Option<usize>,
    pub(super) formals: Vec<Formal>,
}

/// A parameter, as far as a caller cares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Formal {
    pub(super) name: String,
    /// With its type.
    pub(super) text: String,
    /// Whether it is usually given by name.
    pub(super) is_named: bool,
    pub(super) is_optional: bool,
}

impl CheckedModel {
    /// Help with the innermost call that is open at a caret.
    pub fn call_help(&self, caret: Span) -> Option<CallHelp> {
        let typing = self.typing(caret);
        let call = typing.open.iter().rfind(|bracket| bracket.callee.is_some()).filter(|_| !typing.is_in_header())?;
        let mut signatures = self.signatures(call.callee?);
        for signature in &mut signatures {
            let (position, formals) = (call.arguments.len() - 1, &signature.formals);
            let is_given = |formal: &Formal| call.arguments.contains(&Some(&formal.name));
            let positional = call.arguments[..position].iter().take_while(|name| name.is_none()).count();
            signature.active = match call.arguments[position] {
                Some(name) => formals.iter().position(|formal| formal.name == name),
                None => (positional..formals.len()).find(|&at| !is_given(&formals[at])),
            };
        }
        let fitting = signatures.iter().position(|signature| signature.active.is_some()).unwrap_or(0);
        (!signatures.is_empty()).then_some(CallHelp { signatures, fitting })
    }

    /// What a name means in a call. A declaration shadows the built-ins.
    pub(super) fn signatures(&self, name: &str) -> Vec<Signature> {
        let mut declared = self.program.symbols.definitions().filter(|(_, definition)| *definition.name == *name);
        match declared.find_map(|(id, _)| self.declared_signature(id)) {
            Some(signature) => vec![signature],
            None => Builtin::named(name).map(builtin_signature).collect(),
        }
    }

    pub(super) fn declared_signature(&self, id: DefinitionId) -> Option<Signature> {
        let program = &*self.program;
        let params = signature::parameters(program, id)?.iter().map(|param| &program[param.definition]);
        let formals = params.map(|param| Formal {
            name: param.name.to_string(),
            text: signature::typed_name(program, param),
            is_named: false,
            is_optional: false,
        });
        Some(Signature::new(
            signature::declaration(program, id),
            documentation(program[id].doc.as_deref()),
            formals.collect(),
        ))
    }
}

/// A doc comment as Markdown.
pub(super) fn documentation(doc: Option<&str>) -> String {
    let mut markdown = Markdown::default();
    doc.into_iter().for_each(|doc| markdown.prose(doc));
    markdown.finish()
}

pub(super) fn builtin_signature(builtin: Builtin) -> Signature {
    let entry = builtin.entry();
    let formals = entry.params.iter().map(|param| Formal {
        name: param.name.to_owned(),
        text: param.signature(),
        is_named: param.named,
        is_optional: param.optional,
    });
    Signature::new(entry.signature(), entry.doc.to_owned(), formals.collect())
}

impl Signature {
    fn new(label: String, documentation: String, formals: Vec<Formal>) -> Self {
        let mut start = label.find('(').map_or(0, |at| at + 1);
        let parameters = formals.iter().map(|formal| {
            let bytes = start..start + formal.text.len();
            start = bytes.end + ", ".len();
            bytes
        });
        Self { parameters: parameters.collect(), label, documentation, active: None, formals }
    }
}
