//! Calls of built-ins, checked against their table.

use fdm_syntax::tree::{self, ExprKind as Syntax};
use fdm_syntax::{Diagnostic, Span, did_you_mean};

use super::arguments::Formal;
use super::expr::Literal;
use super::{Checker, listed};
use crate::builtins::{Group, Param, Returns, Takes};
use crate::{Base, Builtin, CompareOp, ExprId, ExprKind, Kind, StmtKind, StringPart, Target, Type, codes};

type Arguments = Box<[Option<ExprId>]>;

impl Checker<'_> {
    /// The built-in that a call means: of those with its name, the one with as many parameters as it has arguments.
    pub(super) fn builtin_for(&self, call: &tree::Call) -> Option<Builtin> {
        let distance = |builtin: &Builtin| builtin.entry().params.len().abs_diff(call.args.len());
        Builtin::named(self.text(call.callee)).min_by_key(distance)
    }

    pub(super) fn builtin_call(&mut self, builtin: Builtin, call: &tree::Call, span: Span) -> ExprId {
        let (entry, place) = (builtin.entry(), call.callee.span);
        let name = entry.name;
        match entry.group {
            Group::Picture => {
                let error = Diagnostic::new(codes::BAD_PICTURE, place, format!("`{name}` is a picture, not a value"));
                self.skim_arguments(call);
                return self.fail(span, error.with_help(format!("draw it with `draw {name}(...);`")));
            }
            Group::Reflection if !self.may_reflect => {
                let message = format!("`{name}` is allowed only in `by(...)`, in `show` and at the REPL");
                let error = Diagnostic::new(codes::MISPLACED_REFLECTION, place, message)
                    .with_note("it reads a domain at one moment, so the model's meaning would depend on the search");
                self.report(error);
            }
            _ => {}
        }
        let Some(arguments) = self.builtin_arguments(builtin, call, span) else { return self.broken(span) };
        let ty = self.result_type(entry.returns, arguments[0]);
        self.add(ExprKind::Builtin(builtin, arguments), ty, span)
    }

    /// Checks what follows `draw`.
    pub(super) fn picture(&mut self, id: tree::ExprId) -> StmtKind {
        let tree = self.tree;
        let tree::Expr { kind, span } = &tree[tree.without_parens(id)];
        let is_picture = |builtin: &Builtin| builtin.entry().group == Group::Picture;
        let pictures = || Builtin::ALL.iter().copied().filter(is_picture).map(Builtin::name);
        let mut error =
            Diagnostic::new(codes::BAD_PICTURE, *span, format!("`draw` takes {}", listed(pictures(), "or")));
        match kind {
            Syntax::Call(call) => {
                if let Some(picture) = self.builtin_for(call).filter(is_picture) {
                    let arguments = self.builtin_arguments(picture, call, *span);
                    return arguments
                        .map_or(StmtKind::Error, |all| StmtKind::Draw(picture, all.into_iter().flatten().collect()));
                }
                error.message += &format!(", not `{}`", self.text(call.callee));
                if let Some(meant) = did_you_mean(self.text(call.callee), pictures()) {
                    error = error.with_suggestion(call.callee.span, meant);
                }
                self.skim_arguments(call);
            }
            Syntax::Error => return StmtKind::Error,
            _ => error = error.with_help("for a matrix `m`, write `draw grid(m);`"),
        }
        self.report(error);
        StmtKind::Error
    }

    fn builtin_arguments(&mut self, builtin: Builtin, call: &tree::Call, span: Span) -> Option<Arguments> {
        self.note_reference(call.callee.span, Target::Builtin(builtin));
        let params = builtin.entry().params;
        let formals: Vec<_> =
            params.iter().map(|param| Formal { name: param.name, optional: param.optional }).collect();
        let paired = match self.pair_arguments(call, &formals, span) {
            Ok(paired) => paired,
            Err(error) => {
                self.reject_builtin_arguments(builtin, call, *error);
                return None;
            }
        };
        let check = |(param, given): (_, Option<_>)| Some(self.builtin_argument(builtin, param, given?));
        let arguments: Arguments = params.iter().zip(paired).map(check).collect();
        self.check_together(builtin, &arguments, span);
        Some(arguments)
    }

    fn reject_builtin_arguments(&mut self, builtin: Builtin, call: &tree::Call, mut error: Diagnostic) {
        let name = builtin.name();
        if call.args.len() > 1 && call.args.iter().all(|argument| argument.name.is_none()) {
            let takes_list = |other: Builtin| {
                matches!(other.entry().params, [Param { takes: Takes::NestedInts | Takes::NestedBools, .. }])
            };
            error.help = match (builtin, call.args.len()) {
                (Builtin::Sum, 3) if matches!(self.tree[call.args[1].value].kind, Syntax::Relation(_)) => {
                    Some("`sum` is a value: write `sum(xs) == e`".to_owned())
                }
                (Builtin::ScalarProduct, 4) => Some("it is a value: write `scalar_product(cs, xs) == e`".to_owned()),
                (Builtin::Count, 2) => Some("to count a value `v`, write `count(x == v for x in xs)`".to_owned()),
                _ if Builtin::named(name).any(takes_list) => {
                    Some(format!("put the values in an array: `{name}([a, b, c])`"))
                }
                _ => None,
            };
        }
        let signatures: Vec<_> = Builtin::named(name).map(|other| other.entry().signature()).collect();
        self.reject_arguments(call, error, &listed(signatures.iter().map(String::as_str), "or"));
    }

    fn builtin_argument(&mut self, builtin: Builtin, param: &Param, id: tree::ExprId) -> ExprId {
        let name = builtin.name();
        let role = std::fmt::from_fn(|f| match builtin.entry().params.len() {
            1 => write!(f, "the argument of `{name}`"),
            _ => write!(f, "the `{}` of `{name}`", param.name),
        });
        let literal = match param.takes {
            Takes::Comparison => return self.bare_comparison(id),
            Takes::Update => return self.counter_update(id),
            Takes::NestedInts | Takes::NestedBools | Takes::Nested => Literal::Ragged,
            _ => Literal::Plain,
        };
        let value = self.expr_as(id, literal);
        match param.takes {
            Takes::Ints(rank) => self.expect(value, Type::array(Type::INT.base, rank), role),
            Takes::Bools(rank) => self.expect(value, Type::array(Type::BOOL.base, rank), role),
            Takes::NestedInts => self.expect_nested(value, Type::INT, 1, role),
            Takes::NestedBools => self.expect_nested(value, Type::BOOL, 1, role),
            Takes::Array(rank) => self.expect_array(value, rank, role),
            Takes::Nested => self.expect_array(value, 1, role),
            Takes::Labels(rank) => {
                let base = Some(self.ty(value).base).filter(|base| matches!(base, Base::Scalar(_) | Base::String));
                self.expect(value, Type::array(base.unwrap_or(Type::INT.base), rank), role)
            }
            Takes::Pattern => {
                self.check_pattern(value);
                self.expect(value, Type::STRING, role)
            }
            Takes::String | Takes::Comparison | Takes::Update => self.expect(value, Type::STRING, role),
        }
    }

    fn bare_comparison(&mut self, id: tree::ExprId) -> ExprId {
        let span = self.tree[id].span;
        let error = Diagnostic::new(codes::TYPE_MISMATCH, span, "`chain` takes one of `==`, `<`, `<=`, `>` and `>=`");
        match self.tree[id].kind {
            Syntax::Relation(CompareOp::Ne) => self.fail(
                span,
                error.with_help(
                    "use `all_different(xs)`, or for neighbours only `all(xs[i] != xs[i + 1] for i in 1..len(xs) - 1)`",
                ),
            ),
            Syntax::Relation(op) => self.add(ExprKind::Comparison(op), Type::BOOL, span),
            Syntax::Error => self.broken(span),
            _ => self.fail(span, error.with_help("write the operator alone: `chain(xs, <)`")),
        }
    }

    fn counter_update(&mut self, id: tree::ExprId) -> ExprId {
        let (span, counters) = (self.tree[id].span, Type::array(Type::INT.base, 1));
        let signature = (&[Type::INT, Type::INT, counters][..], counters);
        match self.lambda(id, signature, "update", "update: (arc, i, counters) => [...]") {
            Some(lambda) => self.add(ExprKind::Lambda(Box::new(lambda)), counters, span),
            None => self.broken(span),
        }
    }

    /// Warns of a repeat count that double quotes turn into a plain number.
    fn check_pattern(&mut self, pattern: ExprId) {
        let ExprKind::String(parts) = &self.program[pattern].kind else { return };
        let is_count = |value: ExprId| matches!(self.program[value].kind, ExprKind::Int(_));
        let Some(count) = parts.iter().find_map(|part| match *part {
            StringPart::Value(value) if is_count(value) => Some(self.span(value)),
            _ => None,
        }) else {
            return;
        };
        let (span, digits) = (self.span(pattern), self.sources.slice(count));
        let message =
            format!("in double quotes, `{{{digits}}}` puts the text `{digits}` in the pattern and repeats nothing");
        let mut warning = Diagnostic::new(codes::INTERPOLATED_PATTERN, count, message)
            .with_help(format!("put the pattern in single quotes, or write `\\{{{digits}\\}}`"));
        let inside = self.sources.slice(span).trim_matches('"');
        if !inside.contains(['\\', '\''])
            && parts.iter().all(|part| !matches!(*part, StringPart::Value(v) if !is_count(v)))
        {
            warning = warning.with_fix("Use single quotes", span, format!("'{inside}'"));
        }
        self.report(warning);
    }

    /// Checks the rules that tie one argument to another.
    fn check_together(&mut self, builtin: Builtin, arguments: &[Option<ExprId>], span: Span) {
        match (builtin, arguments) {
            (Builtin::GlobalCardinality, _) => self.all_or_none(builtin, &["cost", "matrix"], arguments, span),
            (Builtin::Automaton, _) => self.all_or_none(builtin, &["initial", "final", "update"], arguments, span),
            (Builtin::Zcompare, &[Some(a), Some(b)]) => {
                self.comparable(self.as_written(a), self.as_written(b));
            }
            (Builtin::Element, &[Some(index), Some(array), Some(value)]) => {
                let axis = self.program.axes.split(self.ty(array)).0;
                self.check_axis(self.as_written(index), array, axis);
                self.comparable(self.as_written(array), self.as_written(value));
            }
            _ => {}
        }
    }

    fn all_or_none(&mut self, builtin: Builtin, together: &[&str], arguments: &[Option<ExprId>], span: Span) {
        let params = builtin.entry().params.iter().zip(arguments).filter(|(param, _)| together.contains(&param.name));
        let (given, missing): (Vec<_>, Vec<_>) = params.partition(|(_, argument)| argument.is_some());
        if !given.is_empty() && !missing.is_empty() {
            let [given, missing] =
                [given, missing].map(|params| listed(params.iter().map(|(param, _)| param.name), "and"));
            let message = format!("`{}` is given {given}, so it needs {missing} too", builtin.name());
            self.report(Diagnostic::new(codes::BAD_ARGUMENTS, span, message));
        }
    }

    /// An argument without the conversion to its parameter's type.
    fn as_written(&self, argument: ExprId) -> ExprId {
        match self.program[argument].kind {
            ExprKind::Convert(original) => original,
            _ => argument,
        }
    }

    fn result_type(&mut self, returns: Returns, first: Option<ExprId>) -> Type {
        let first = first.map_or(Type::ERROR, |first| self.ty(self.as_written(first)));
        match returns {
            Returns::Int => Type::INT,
            Returns::Bool | Returns::Picture => Type::BOOL,
            _ if first.is_error() => Type::ERROR,
            Returns::Indices => Type::of(Base::Set(self.program.axes.split(first).0.map_or(Kind::Int, Kind::Enum))),
            Returns::Domain => Type::of(Base::Set(first.kind().unwrap_or(Kind::Int))),
            Returns::Rearranged(count) => self.indexed_from_one(first, count),
            Returns::Flat => Type::array(first.base, 1),
        }
    }
}
