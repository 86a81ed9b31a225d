//! What to say of the name, expression or statement under the pointer.

mod constraint;
mod given;
mod solutions;
mod unknown;
mod values;

use fdm_lower::Nested;
use fdm_solver::{Budget, Stop};
use fdm_syntax::Span;
use fdm_syntax::tree::{ExprKind, StmtKind};
use fdm_types::{Base, DefinitionId, DefinitionKind, Reference, Target};

pub use self::solutions::Searched;
use super::cursor::Cursor;
use super::markdown::{Markdown, code};
use super::wording::{abridged, first_lines};
use super::{Analysis, CheckedModel, signature};
use crate::Finding;

/// The bytes of a set or a constraint on one line.
const LONGEST_LINE: usize = 160;
/// The lines of a table or a list.
const MOST_LINES: usize = 32;

/// A description of a piece of text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// What is described.
    pub span: Span,
    /// The description.
    pub markdown: String,
}

/// Writes the part of a hover that needs an analysis.
struct Writer<'a> {
    analysis: &'a Analysis,
    searched: Option<&'a Searched<'a>>,
    budget: &'a Budget,
    markdown: &'a mut Markdown,
    /// The doc comment, until it is written. Editors show little of a hover at first, so the domains come before it.
    doc: Option<&'a str>,
    /// Whether the hover depends on propagation, and so must say what that was not able to do.
    needs_domains: bool,
    /// Such as " for `q[i]`", where the heading names the array and the values are those of a part.
    for_part: String,
}

/// What a hover is about.
struct Subject {
    span: Span,
    /// The name under the pointer.
    name: Option<Reference>,
    /// The expression whose values to give.
    expr: Option<Span>,
    /// The statement whose constraints to judge.
    statement: Option<Span>,
}

impl CheckedModel {
    /// Describes the character at a place. Without an analysis there are only types and documentation.
    /// The budget covers the search for pending constraints.
    pub fn hover(
        &self,
        place: Span,
        analysis: Option<&Analysis>,
        searched: Option<&Searched<'_>>,
        budget: &Budget,
    ) -> Option<Hover> {
        let mut markdown = Markdown::default();
        let given = analysis.and_then(|analysis| self.given_at(place, analysis));
        let subject = match &given {
            Some(given) => Subject { span: given.span, name: None, expr: None, statement: None },
            None => self.subject(place)?,
        };
        self.write_heading(&mut markdown, &subject);
        let doc = match subject.name.map(|name| name.target) {
            Some(Target::Definition(id)) => self.program[id].doc.as_deref(),
            _ => None,
        };
        if let Some(analysis) = analysis {
            let mut writer = Writer {
                analysis,
                searched,
                budget,
                markdown: &mut markdown,
                doc,
                needs_domains: false,
                for_part: String::new(),
            };
            match &given {
                Some(given) => writer.write_given(given),
                None => writer.write(&subject),
            }
            writer.write_doc();
            writer.write_caveat();
        } else if let Some(doc) = doc {
            markdown.prose(doc);
        }
        if let Some(Reference { target: Target::Builtin(builtin), .. }) = subject.name {
            markdown.rule();
            signature::describe_builtin(&mut markdown, builtin);
        }
        let markdown = markdown.finish();
        (!markdown.is_empty()).then_some(Hover { span: subject.span, markdown })
    }

    fn subject(&self, place: Span) -> Option<Subject> {
        let (tree, symbols) = (self.tree(place.file)?, &self.program.symbols);
        let under = self.sources[place.file].text().get(place.start as usize..)?.chars().next();
        let character = Span { end: place.start + under.map_or(0, char::len_utf8) as u32, ..place };
        // A caret just after a name means the name, but a pointer on an operator means the operation.
        let is_gap = under.is_none_or(|c| c.is_whitespace() || ",;:".contains(c));
        let name = symbols.name_at(character).or_else(|| symbols.name_at(place.at_start()).filter(|_| is_gap));
        if name.is_none() && tree.comments.iter().any(|comment| comment.span.contains(character)) {
            return None;
        }
        let cursor = Cursor::at(tree, name.map_or(character, |name| name.span))?;
        let expr = described_expr(&cursor, name);
        let is_value = name.is_some_and(|name| match name.target {
            Target::Definition(id) => signature::parameters(&self.program, id).is_none(),
            _ => false,
        });
        let statement = match (&cursor.statement.kind, expr) {
            (StmtKind::Constraint(whole), Some(expr)) => tree[tree.without_parens(*whole)].span == expr && !is_value,
            (StmtKind::Constraint(_), None) => name.is_none(),
            (StmtKind::For(..) | StmtKind::If { .. } | StmtKind::Rule { .. }, None) => {
                name.is_none() && under.is_some_and(|c| !c.is_whitespace())
            }
            _ => false,
        };
        let statement = statement.then_some(cursor.statement.span);
        let span = expr.filter(|_| is_value).or(name.map(|name| name.span)).or(expr).or(statement)?;
        // The values of a `let` are those of what it names.
        let named = match cursor.statement.kind {
            StmtKind::Let { name, value } if name.span == span => Some(tree[tree.without_parens(value)].span),
            _ => None,
        };
        Some(Subject { span, name, expr: expr.or(named), statement })
    }

    fn write_heading(&self, markdown: &mut Markdown, subject: &Subject) {
        let program = &self.program;
        match subject.name.map(|name| name.target) {
            Some(Target::Definition(id)) => markdown.block(&signature::declaration(program, id)),
            Some(Target::Builtin(builtin)) => markdown.block(&builtin.entry().signature()),
            Some(Target::SearchOption(option)) => {
                markdown.block(&format!("with {}", option.name()));
                signature::describe_option(markdown, option);
            }
            _ => {
                let expr = subject.expr.and_then(|span| program.expr_at(span)).map(|id| &program[id]);
                if let Some(expr) = expr.filter(|expr| expr.ty.base != Base::Error) {
                    let ty = program.type_text(expr.ty);
                    let text = self.sources.slice(subject.span).split_whitespace().collect::<Vec<_>>().join(" ");
                    markdown.block(&if text.len() <= LONGEST_LINE / 2 { format!("{text}: {ty}") } else { ty });
                }
            }
        }
    }
}

/// The innermost expression at the cursor that has something to tell. The `q` of `q[i]` stands for `q[i]`.
fn described_expr(cursor: &Cursor<'_>, name: Option<Reference>) -> Option<Span> {
    let tree = cursor.tree;
    let is_literal = |kind: &ExprKind| {
        use ExprKind::*;
        matches!(kind, Int(_) | BigInt(_) | Bool(_) | Inf | Sup | Wildcard | WholeRange | Relation(_))
    };
    let mut outward = cursor.exprs.iter().rev().copied().skip_while(|&expr| is_literal(&tree[expr].kind));
    let mut expr = tree.without_parens(outward.next()?);
    match (&tree[expr].kind, name) {
        (ExprKind::Name(_), _) => {}
        (ExprKind::Call(call), Some(name)) if call.callee.span == name.span => return Some(tree[expr].span),
        // A loop variable or a lambda's parameter, where it is declared.
        (_, Some(_)) | (ExprKind::Error, _) => return None,
        _ => {}
    }
    for outer in outward {
        match tree[outer].kind {
            ExprKind::Index { base, .. } if base == expr && name.is_some() => expr = outer,
            _ => break,
        }
    }
    Some(tree[expr].span)
}

impl Writer<'_> {
    fn write(&mut self, subject: &Subject) {
        if let Some(statement) = subject.statement {
            self.write_doc();
            return self.write_standing(statement);
        }
        match subject.name {
            Some(Reference { target: Target::Definition(id), span }) if span == subject.span => {
                self.write_name(id, subject.expr);
            }
            Some(Reference { target: Target::Definition(id), .. }) => {
                let values = self.analysis.values_at(subject.span);
                if values.is_empty() {
                    return self.write_name(id, None);
                }
                let written = abridged(self.analysis.sources().slice(subject.span), LONGEST_LINE / 2);
                self.for_part = format!(" for {}", code(&written));
                self.write_values(subject.span, &values);
            }
            _ => subject.expr.into_iter().for_each(|span| self.write_values(span, &self.analysis.values_at(span))),
        }
    }

    /// `expr` is this use of the name, or what a `let` names.
    fn write_name(&mut self, id: DefinitionId, expr: Option<Span>) {
        let (analysis, definition) = (self.analysis, &self.analysis.program()[id]);
        let values_at = |span| analysis.literal_at(span).map_or_else(|| analysis.values_at(span), |value| vec![value]);
        let values_here = || expr.map(values_at).filter(|values| !values.is_empty());
        match definition.kind {
            DefinitionKind::Unknown if definition.scope.is_none() => self.write_unknown(id),
            DefinitionKind::Unknown => self.write_local(id),
            DefinitionKind::Param => match analysis
                .problem
                .instance
                .params()
                .iter()
                .find(|it| *it.0 == *definition.name)
            {
                Some((_, value)) => self.write_values(definition.span, std::slice::from_ref::<Nested<_>>(value)),
                None if analysis.is_flattened => self.markdown.paragraph(
                    "It has no value, so the statements that need it are left out. A default, a `data` statement or \
                     the setting `fdm.defines` can give it one.",
                ),
                None => self.needs_domains = true,
            },
            DefinitionKind::EnumValue(_, position) => {
                self.markdown.paragraph(&format!("As an integer it is {position}."))
            }
            DefinitionKind::Enum(_) => {}
            DefinitionKind::Function(_) | DefinitionKind::Relation(_) => {
                expr.into_iter().zip(values_here()).for_each(|(span, values)| self.write_values(span, &values));
            }
            _ => self.write_values(definition.span, &values_here().unwrap_or_else(|| analysis.values_of(id))),
        }
    }

    fn write_doc(&mut self) {
        if let Some(doc) = self.doc.take() {
            self.markdown.prose(doc);
        }
    }

    fn write_lines(&mut self, text: &str) {
        self.markdown.block(&first_lines(text, MOST_LINES, LONGEST_LINE));
    }

    fn write_caveat(&mut self) {
        let caveat = match self.analysis.finding {
            _ if !self.needs_domains => return,
            Finding::Unsatisfiable => "The model has no solution, so there are no inferred domains.",
            Finding::Stopped(Stop::Deadline) => {
                "The analysis ran out of time, so there are no inferred domains. The setting `fdm.analysisBudget` \
                 gives it more."
            }
            Finding::Stopped(Stop::Memory) => {
                "The analysis reached the memory limit, so there are no inferred domains. The setting \
                 `fdm.memoryLimit` raises it."
            }
            Finding::Stopped(Stop::Aborted) => "The model has an error, so there are no inferred domains.",
            Finding::Stopped(_) => "The analysis stopped at an error or a limit, so there are no inferred domains.",
            Finding::Domains(_) if self.analysis.is_whole => return,
            Finding::Domains(_) => "Statements with an error or without data are left out.",
        };
        self.markdown.paragraph(&format!("*{caveat}*"));
    }
}
