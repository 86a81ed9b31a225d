//! Words for a statement that does not parse.

use std::ops::Range;

use super::builder::{Builder, Stuck};
use super::habits;
use super::precedence::Infix;
use super::recovery::open_brackets;
use crate::TokenKind::{self, *};
use crate::report::quote;
use crate::{Diagnostic, Span, codes};

/// The tokens that a message may say were expected, in the order that it lists them.
#[rustfmt::skip]
const LISTED: &[TokenKind] = &[
    Colon, Assign, Arrow, OpenParen, In, Then, Else, Comma, CloseParen, CloseBracket, CloseBrace, OpenBrace, Semicolon,
];

/// The error for the current statement, which is made of `tokens`.
pub(super) fn explain(builder: &Builder, tokens: Range<usize>) -> Diagnostic {
    let stuck = builder.attempt.stuck;
    // The grammar may have run on into the next statement before it got stuck.
    let at = stuck.at.min(tokens.end);
    let open = open_brackets(builder, tokens.start..at);
    let place = Place { builder, tokens, at, bracket: open.last().copied(), stuck: (at == stuck.at).then_some(stuck) };
    habits::recognise(&place)
        .or_else(|| place.reserved_word())
        .or_else(|| place.bad_interpolation())
        .or_else(|| place.unbalanced())
        .unwrap_or_else(|| place.unexpected())
}

/// The error for an operand that is missing before the token `at`.
pub(crate) fn missing_operand(builder: &Builder, at: usize) -> Diagnostic {
    let operator = quote(builder.spelling(at - 1));
    let message = format!("expected an expression after {operator}, found {}", found(builder, at));
    let span = builder.tokens[if starts_elsewhere(builder, at) { at - 1 } else { at }].span;
    let error = Diagnostic::new(codes::UNEXPECTED, span, message);
    match builder.kind(at - 1) {
        DotDot => error.with_help("a range needs both ends; the open ones are `inf` and `sup`, as in `1..sup`"),
        PlusPlus => error.with_help("`++` joins arrays or strings; an unknown never changes, so there is no increment"),
        _ => error,
    }
}

/// The error for a `;` that is missing before the token `at`.
pub(crate) fn missing_semicolon(builder: &Builder, at: usize) -> Diagnostic {
    let last = builder.tokens[at - 1].span;
    Diagnostic::new(codes::MISSING_SEMICOLON, last, format!("missing `;` after {}", quote(builder.spelling(at - 1))))
        .with_help("end each statement with `;`")
        .with_fix("Add `;`", last.at_end(), ";")
}

/// The error for a bracket at `open` that has no partner before the token `at`.
pub(crate) fn unclosed(builder: &Builder, open: usize, at: usize) -> Diagnostic {
    let opener = builder.spelling(open);
    let closer = builder.kind(open).closer().and_then(TokenKind::text).unwrap_or("}");
    let error =
        Diagnostic::new(codes::UNBALANCED, builder.tokens[open].span, format!("this `{opener}` is never closed"));
    let last = builder.tokens[at - 1].span;
    let error = if at - 1 > open { error.with_related(last, format!("expected `{closer}` after this")) } else { error };
    error.with_help(format!("add the missing `{closer}`")).with_fix(format!("Add `{closer}`"), last.at_end(), closer)
}

/// The error for a closing bracket at `at` with nothing to close.
pub(crate) fn unopened(builder: &Builder, at: usize) -> Diagnostic {
    let (span, closer) = (builder.tokens[at].span, builder.spelling(at));
    Diagnostic::new(codes::UNBALANCED, span, format!("this `{closer}` closes nothing"))
        .with_help("remove it, or add the bracket that it should close")
        .with_fix(format!("Remove `{closer}`"), span, "")
}

/// The warning for a `[` that starts a line and indexes the array literal `row`.
pub(crate) fn row_as_index(row: Span, bracket: Span) -> Diagnostic {
    Diagnostic::new(codes::ROW_AS_INDEX, bracket, "this `[` indexes the array on the line before")
        .with_help("if it starts a new row, a comma is missing; if a new statement, a `;`")
        .with_fix("Add `,`", row.at_end(), ",")
}

/// Whether the token is on a later line than the one before, or is the end. An error is then better shown before it.
fn starts_elsewhere(builder: &Builder, at: usize) -> bool {
    builder.tokens[at].starts_line || builder.kind(at) == End
}

fn awaits_operand(kind: TokenKind) -> bool {
    Infix::of(kind).is_some() || matches!(kind, Not | If | Then | Else | Assign | Show | Draw | Minimize | Maximize)
}

fn found(builder: &Builder, at: usize) -> String {
    match builder.kind(at) {
        End => "the end of the text".to_owned(),
        StringStart | RawString => "a string".to_owned(),
        _ => quote(builder.spelling(at)),
    }
}

/// Where a statement went wrong.
pub(super) struct Place<'b, 't> {
    pub(super) builder: &'b Builder<'t>,
    /// The whole statement.
    pub(super) tokens: Range<usize>,
    /// The token that does not fit, or the one after a statement that is cut short.
    pub(super) at: usize,
    /// The innermost bracket that is open there.
    pub(super) bracket: Option<usize>,
    /// What the grammar wanted there, if it stopped there.
    stuck: Option<Stuck>,
}

impl Place<'_, '_> {
    pub(super) fn expects(&self, kind: TokenKind) -> bool {
        self.stuck.is_some_and(|stuck| stuck.expects(kind))
    }

    fn is_cut_short(&self) -> bool {
        self.at == self.tokens.end
    }

    fn reserved_word(&self) -> Option<Diagnostic> {
        let builder = self.builder;
        let goes_on_as_name =
            |at: usize| !builder.kind(at + 1).starts_expression() || builder.kind(at + 1) == OpenBracket;
        let is_name = |at: usize| {
            let declared = self.expects(Name) && !self.expects(Int) && builder.kind(at + 1) != Name;
            builder.kind(at).is_keyword() && (declared || (builder.kind(at).starts_statement() && goes_on_as_name(at)))
        };
        let at = if self.expects(Name) && !self.is_cut_short() && is_name(self.at) {
            self.at
        } else if self.at == self.tokens.start + 1
            && builder.kind(self.at - 1).starts_statement()
            && (builder.kind(self.at).is_comparison() || builder.kind(self.at) == OpenBracket)
        {
            self.at - 1
        } else {
            return None;
        };
        let word = builder.spelling(at);
        let message = format!("`{word}` is a reserved word, so it cannot be a name");
        let error = Diagnostic::new(codes::RESERVED_WORD, builder.tokens[at].span, message);
        Some(error.with_help(format!("choose another name, such as `{word}_`")))
    }

    fn bad_interpolation(&self) -> Option<Diagnostic> {
        let builder = self.builder;
        self.bracket.filter(|&open| builder.kind(open) == InterpolationStart)?;
        let wanted = if self.expects(Int) { "an expression" } else { "`}`" };
        let message = format!("expected {wanted} in this string, found {}", found(builder, self.at));
        let help = r"in double quotes `{` starts an expression: write `\{`, or use single quotes, as patterns do";
        Some(Diagnostic::new(codes::BAD_STRING, builder.tokens[self.at].span, message).with_help(help))
    }

    fn unbalanced(&self) -> Option<Diagnostic> {
        let (builder, kind) = (self.builder, self.builder.kind(self.at));
        let Some(open) = self.bracket else {
            let is_spare =
                kind.is_closer() && !self.is_cut_short() && (self.expects(Plus) || self.at == self.tokens.start);
            return is_spare.then(|| unopened(builder, self.at));
        };
        let closer = builder.kind(open).closer()?;
        if kind == closer {
            return None;
        }
        if kind.is_closer() && !self.is_cut_short() && open_brackets(builder, self.tokens.clone()).is_empty() {
            let (span, wanted) = (builder.tokens[self.at].span, closer.text()?);
            let message = format!("expected `{wanted}`, found {}", found(builder, self.at));
            let error = Diagnostic::new(codes::UNBALANCED, span, message)
                .with_related(builder.tokens[open].span, format!("this `{}` is still open", builder.spelling(open)));
            return Some(error.with_suggestion(span, wanted));
        }
        let is_over = self.is_cut_short() || kind.is_closer() || self.at + 1 == self.tokens.end && kind == Semicolon;
        is_over.then(|| unclosed(builder, open, self.at))
    }

    fn unexpected(&self) -> Diagnostic {
        let (builder, at) = (self.builder, self.at);
        let wants_operand = self.stuck.is_none() && awaits_operand(builder.kind_before(at));
        let wanted = if wants_operand { "an expression".to_owned() } else { self.wanted() };
        let is_first = at == self.tokens.start;
        let (span, message) = if wanted.is_empty() {
            (builder.span(at.saturating_sub(1)..at), "this statement is not finished".to_owned())
        } else if !is_first && self.is_cut_short() && (wants_operand || starts_elsewhere(builder, at)) {
            (builder.tokens[at - 1].span, format!("expected {wanted} after {}", quote(builder.spelling(at - 1))))
        } else {
            (builder.tokens[at].span, format!("expected {wanted}, found {}", found(builder, at)))
        };
        let error = Diagnostic::new(codes::UNEXPECTED, span, message);
        match self.form() {
            Some(form) => error.with_help(form),
            None if self.expects(Comma) && self.expects(Plus) && builder.kind(at).starts_expression() => {
                let gap = builder.tokens[at - 1].span.at_end();
                error.with_help("put a comma between the items").with_fix("Add `,`", gap, ",")
            }
            None if self.expects(Plus)
                && builder.kind_before(at) == Int
                && matches!(builder.kind(at), Name | OpenParen) =>
            {
                error.with_help("a product needs its `*`, as in `2 * x`, and a statement ends with `;`")
            }
            None => error,
        }
    }

    /// What could have stood here, as a list in words.
    fn wanted(&self) -> String {
        let expression = self.expects(Int);
        let kinds = [
            (self.expects(Var), "a statement"),
            (expression && !self.expects(Var), "an expression"),
            (self.expects(Name) && !expression, if self.wants_type() { "a type" } else { "a name" }),
            (self.expects(StringStart) && !expression, "a string"),
            (self.expects(Plus), "an operator"),
        ];
        let mut items: Vec<String> =
            kinds.iter().filter(|(wanted, _)| *wanted).map(|&(_, words)| words.into()).collect();
        let is_implied =
            |kind: TokenKind| kind.starts_expression() && (expression || kind == OpenParen && self.expects(Plus));
        let signs = LISTED.iter().filter(|&&kind| self.expects(kind) && !is_implied(kind));
        items.extend(signs.filter_map(|kind| kind.text()).map(quote));
        if self.expects(End) {
            items.retain(|item| item != "`;`");
            items.push("the end of the text".into());
        }
        match items.split_last() {
            Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
            _ => items.concat(),
        }
    }

    fn wants_type(&self) -> bool {
        matches!(self.builder.kind_before(self.at), Colon | Arrow)
    }

    /// How the statement should look, unless the fault is inside one of its expressions.
    fn form(&self) -> Option<&'static str> {
        if self.expects(Else) || (self.expects(Then) && !self.expects(Minimize)) {
            return Some("a choice is written `if c then a else b`, and always has its `else`");
        }
        if self.bracket.is_some() && (self.expects(Int) || self.expects(Plus)) {
            return None;
        }
        Some(match self.builder.kind(self.tokens.start) {
            Var => "unknowns are declared as `var x, y in 0..9;` or `var q[n] in 1..n;`",
            Param => "an input has a type, a default or both: `param g: int[][];` or `param n = 8;`",
            Let => "an expression is named as `let total = a + b;`",
            Enum => "an enum is declared as `enum Color { red, green }`",
            Fn => "a function is declared as `fn f(a: int, xs: int[]) -> int = a + sum(xs);`",
            Rel => "a relation is declared as `rel r(a: int, b: int) { a < b; }`",
            For => "a loop is written `for i in 1..n, j in 1..n if i < j { ... }`",
            If | Else => "a branch is written `if c { ... } else if d { ... } else { ... }`",
            Rule => "a rule is written `rule \"name\" { ... }`",
            Import => "a file is imported as `import \"lib.fdm\";`",
            Data => "a data file is named as `data \"easy.json\";`",
            Solve => "a search is written `solve xs with ff, down minimize cost;`, where each part is optional",
            _ => return None,
        })
    }
}
