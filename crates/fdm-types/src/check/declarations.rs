//! Declarations of unknowns, parameters and enums.

use fdm_syntax::tree::{self, ExprKind as Syntax, Name};
use fdm_syntax::{Diagnostic, did_you_mean};

use super::{Checker, listed};
use crate::{Base, DefinitionId, DefinitionKind, Enum, EnumId, ExprId, Kind, StmtId, StmtKind, Type, VarItem, codes};

impl Checker<'_> {
    /// Checks a `var` statement. Where an item's size uses an earlier item, it is split into two statements.
    pub(super) fn unknowns(
        &mut self,
        id: tree::StmtId,
        items: &[tree::VarItem],
        domain: Option<tree::ExprId>,
        out: &mut Vec<StmtId>,
    ) {
        let (span, faults) = (self.tree[id].span, self.faults);
        let domain = domain.map(|domain| {
            let domain = self.expr(domain);
            self.expect_set(domain, "the domain of an unknown")
        });
        let element = domain.map_or(Type::INT, |set| Type::of(self.ty(set).kind().map_or(Base::Error, Base::Scalar)));
        let mut group: Vec<VarItem> = Vec::new();
        for item in items {
            let references = self.program.symbols.references.len();
            let dimensions: Box<[_]> = item.dimensions.iter().map(|&dimension| self.dimension(dimension)).collect();
            if group.first().is_some_and(|first| self.refers_since(references, first.binding.definition)) {
                out.push(self.finish(StmtKind::Var { items: std::mem::take(&mut group).into(), domain }, span, faults));
            }
            let mut ty = element;
            for &dimension in dimensions.iter().rev() {
                ty = self.program.axes.array_of(ty, self.enum_of(dimension));
            }
            let ty = self.within_rank_limit(ty, item.span);
            let binding = self.declare(item.name, DefinitionKind::Unknown, ty);
            self.document(binding.definition, id);
            group.push(VarItem { binding, dimensions, span: item.span });
        }
        out.push(self.finish(StmtKind::Var { items: group.into(), domain }, span, faults));
    }

    /// Whether a reference after the first `count` is to an unknown no older than `oldest`.
    fn refers_since(&self, count: usize, oldest: DefinitionId) -> bool {
        self.program.symbols.references[count..].iter().any(|reference| {
            matches!(reference.target, crate::Target::Definition(id)
                if id >= oldest && self.program[id].kind == DefinitionKind::Unknown)
        })
    }

    fn dimension(&mut self, id: tree::ExprId) -> ExprId {
        let dimension = self.expr(id);
        match self.ty(dimension) {
            ty if ty.is_set() => dimension,
            ty if ty.converts_to(Type::INT) => self.convert(dimension, Type::INT),
            ty => {
                let wrong = self.mismatch(dimension, Type::ERROR, "a size, a range or an enum", &"a dimension");
                let array = self.short_text(self.span(dimension)).filter(|_| ty.rank > 0);
                if let (Some(array), Some(error)) = (array, self.diagnostics.last_mut()) {
                    error.help = Some(format!("for one unknown to each of its elements, write `indices({array})`"));
                }
                wrong
            }
        }
    }

    pub(super) fn param(&mut self, id: tree::StmtId, param: &tree::Param) -> StmtKind {
        let name = self.text(param.name);
        let written = param.ty.map(|ty| self.written_type(ty));
        let default = param.default.map(|default| self.expr(default));
        // Data may replace the default, so the default's indices are no part of the type.
        let mut ty =
            written.or(default.map(|default| self.ty(default))).map_or(Type::ERROR, |ty| Type::array(ty.base, ty.rank));
        if ty.base == Base::Nothing {
            let message = format!("the default of `{name}` does not show its type");
            let help = format!("write the type, as in `param {name}: int{} = ...;`", "[]".repeat(ty.rank as usize));
            self.report(Diagnostic::new(codes::TYPE_NEEDED, param.name.span, message).with_help(help));
            ty = Type::ERROR;
        }
        self.faults += usize::from(ty.is_error());
        let default = default.map(|default| self.expect(default, ty, format_args!("the default of `{name}`")));
        let given = self.given_value(param.name, ty);
        let binding = self.declare(param.name, DefinitionKind::Param, ty);
        self.document(binding.definition, id);
        StmtKind::Param { binding, given, default }
    }

    /// Checks the value that `-D` gives to a parameter.
    fn given_value(&mut self, param: Name, ty: Type) -> Option<ExprId> {
        let name = self.text(param);
        let (_, value) = self.texts.defines.iter().rfind(|(defined, _)| defined == name)?;
        let tree::Expr { kind, span } = &value.tree[value.root];
        if let Syntax::Name(word) = *kind
            && let word = &value.tree[word]
            && ty == Type::STRING
            && !self.scopes.has(word)
        {
            let error = Diagnostic::new(codes::UNKNOWN_NAME, *span, format!("`{word}` is not declared"))
                .with_help(format!("a string needs quotes that the shell leaves in: `-D '{name}=\"{word}\"'`"));
            return Some(self.fail(*span, error));
        }
        Some(self.within(&value.tree, |this| this.typed(value.root, ty, format_args!("the value of `{name}`"))))
    }

    /// Reports each `-D` that names no parameter.
    pub(super) fn check_defines(&mut self) {
        let definitions = self.program.symbols.definitions.iter();
        let params: Vec<&str> = definitions.filter(|d| d.kind == DefinitionKind::Param).map(|d| &*d.name).collect();
        let mut errors = Vec::new();
        for (name, _) in &self.texts.defines {
            if params.contains(&name.as_str()) || self.leads.excuses(name) {
                continue;
            }
            let mut error = Diagnostic::unplaced(
                codes::UNKNOWN_PARAM,
                format!("`-D` sets `{name}`, but the model has no such `param`"),
            );
            if let Some(other) = self.scopes.definition(name) {
                error = error.with_related(self.program[other].span, "this is not a `param`");
            }
            errors.push(error.with_help(match did_you_mean(name, params.iter().copied()) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None if params.is_empty() => format!("declare it with `param {name}: int;`"),
                None => format!("it has {}", listed(params.iter().copied(), "and")),
            }));
        }
        errors.into_iter().for_each(|error| self.report(error));
    }

    /// Makes an enum known as a type. Its names come into scope as values at its statement.
    pub(super) fn declare_enum_type(&mut self, id: tree::StmtId, name: Name, values: &[Name]) -> DefinitionId {
        let declared = EnumId(self.program.enums.len() as u32);
        let values = values.iter().map(|&value| self.text(value).into()).collect();
        self.program.enums.push(Enum { name: self.text(name).into(), values });
        let definition = self.define(name, DefinitionKind::Enum(declared), Type::of(Base::Set(Kind::Enum(declared))));
        self.document(definition, id);
        self.scopes.enums.entry(self.text(name)).or_insert(definition);
        definition
    }

    pub(super) fn declare_enum_values(&mut self, definition: DefinitionId, name: Name, values: &[Name]) {
        let DefinitionKind::Enum(id) = self.program[definition].kind else { unreachable!("it was defined as an enum") };
        self.declare_constant(name, definition);
        for (position, &value) in (1..).zip(values) {
            let ty = Type::of(Base::Scalar(Kind::Enum(id)));
            let definition = self.define(value, DefinitionKind::EnumValue(id, position), ty);
            self.declare_constant(value, definition);
        }
    }
}
