//! Recognises, in a statement that does not parse, the ways of other languages and the likely slips.

use super::messages::Place;
use crate::TokenKind::*;
use crate::report::quote;
use crate::{Diagnostic, Edit, Fix, codes, did_you_mean};

const STATEMENT_WORDS: [&str; 14] =
    ["var", "param", "data", "let", "enum", "for", "if", "rule", "fn", "rel", "import", "solve", "show", "draw"];

const DECLARE: &str = "write `var x in 1..9;` for an unknown, `param n = 8;` for an input, or `let t = a + b;`";
const LOOP: &str = "write `for i in 1..n { ... }`, or in an expression `all(x[i] > 0 for i in 1..n)`";
const FILTER: &str = "a filter is written with `if`, as in `for i in 1..n if i != 3`";

pub(super) fn recognise(place: &Place) -> Option<Diagnostic> {
    first_word(place).or_else(|| declaration(place)).or_else(|| loops(place)).or_else(|| expression(place))
}

fn foreign(place: &Place, token: usize, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::new(codes::FOREIGN_SYNTAX, place.builder.tokens[token].span, message).with_help(help)
}

/// An error for a token that should be `meant`.
fn replace(place: &Place, token: usize, meant: &str, help: &str) -> Diagnostic {
    let message = format!("expected `{meant}`, found {}", quote(place.builder.spelling(token)));
    foreign(place, token, message, help).with_fix(
        format!("Change to `{meant}`"),
        place.builder.tokens[token].span,
        meant,
    )
}

/// A statement that starts with a word that is no keyword of FDM.
fn first_word(place: &Place) -> Option<Diagnostic> {
    let (builder, start) = (place.builder, place.tokens.start);
    let (word, second) = (builder.spelling(start), builder.kind(start + 1));
    if builder.kind(start) == Else && place.at == start {
        let message = "this `else` does not follow the block of an `if`";
        let error = Diagnostic::new(codes::UNEXPECTED, builder.tokens[start].span, message);
        return Some(
            error.with_help("a branch is written `if c { ... } else { ... }`, with braces and no `;` between"),
        );
    }
    if matches!(builder.kind(start), Minimize | Maximize) {
        let error = foreign(place, start, "a goal belongs to `solve`", format!("write `solve {word} cost;`"));
        return Some(error.with_fix("Add `solve`", builder.tokens[start].span.at_start(), "solve "));
    }
    let is_used_as_keyword = place.at == start + 1 || matches!(second, OpenBracket | OpenParen);
    if builder.kind(start) != Name || !is_used_as_keyword || place.tokens.len() < 2 {
        return None;
    }
    let help = match word {
        "int" | "bool" | "set" | "string" | "par" | "const" if place.at == start + 1 => DECLARE,
        "float" | "double" if place.at == start + 1 => {
            "FDM has integers only: scale the quantity, as in cents for euros"
        }
        "array" if builder.spelling(place.at) == "of" => "write `var q[n] in 1..n;` for unknowns, or `param a: int[];`",
        "forall" | "foreach" | "while" if place.at == start + 1 || builder.kind(place.at) == OpenBrace => LOOP,
        "predicate" => "write `rel r(a: int) { ... }`, or `fn f(a: int) -> bool = ...;` to use it in expressions",
        "function" | "def" | "func" if second == Name => "write `fn f(a: int) -> int = a + 1;`",
        "output" | "print" if place.at == start + 1 || builder.kind(place.at) == Show => "write `show \"x is {x}\";`",
        "include" => "write `import \"lib.fdm\";`; the global constraints need no import",
        "elif" | "elseif" => "write `else if`",
        _ if place.at == start + 1 && matches!(second, Name | StringStart | Minimize | Maximize) => {
            let meant = did_you_mean(word, STATEMENT_WORDS)?;
            let span = builder.tokens[start].span;
            let error = Diagnostic::new(codes::UNEXPECTED, span, format!("{} starts no statement", quote(word)));
            return Some(error.with_suggestion(span, meant));
        }
        _ => return None,
    };
    Some(foreign(place, start, format!("FDM has no `{word}` statement"), help))
}

fn declaration(place: &Place) -> Option<Diagnostic> {
    let builder = place.builder;
    let start = place.tokens.start;
    let at = place.at;
    let outermost = place.bracket.is_none();
    Some(match (builder.kind(start), builder.kind(at)) {
        (Var, _) if outermost && let Some(error) = domain_before_name(place) => error,
        (Var, Colon) if outermost => foreign(
            place,
            at,
            "an unknown has a set, not a type",
            "write `var x in 1..9;`, `var b in bool;` or `var x;`",
        ),
        (Var, Assign) => foreign(place, at, "an unknown is not assigned a value", DECLARE),
        (Var, OpenBracket) if builder.kind_before(at) == CloseBracket => {
            foreign(place, at, "the dimensions of an array share one pair of brackets", "write `var g[3, 4] in 1..9;`")
        }
        (Var, Comma) if outermost && place.expects(Plus) => {
            foreign(place, at, "a `var` statement has one set", "write `var x in 1..9; var y in {1, 3, 5};`")
        }
        (Param | Let, Comma) if outermost => {
            let word = builder.spelling(start);
            foreign(place, at, format!("a `{word}` statement declares one name"), format!("give each its own `{word}`"))
        }
        (Param | Fn | Rel, Name | Int) if place.expects(CloseBracket) && !place.expects(Plus) => foreign(
            place,
            at,
            "the type of an array has no size or indices",
            "write `int[]`, or `int[][]` for a matrix; an enum value indexes such an array by its position",
        ),
        (Param | Let | Fn, Eq) if place.expects(Assign) => replace(place, at, "=", "`=` defines, and `==` compares"),
        (Fn, Colon | FatArrow) if place.expects(Arrow) => replace(place, at, "->", "the result's type follows `->`"),
        (Solve, Comma) if place.expects(With) => {
            foreign(place, at, "a phase labels one list", "write `solve [x, y];`, or `solve x then y;` for two phases")
        }
        (If, Then) if outermost => {
            let help =
                "write `if c { ... } else { ... }`, or put the expression in parentheses: `(if c then a else b);`";
            foreign(place, at, "an `if` statement takes a block, not `then`", help)
        }
        _ => return None,
    })
}

/// MiniZinc's `var 1..9: x`.
fn domain_before_name(place: &Place) -> Option<Diagnostic> {
    let (builder, start) = (place.builder, place.tokens.start);
    let colon = (start + 2..place.tokens.end).find(|&at| builder.kind(at) == Colon)?;
    let is_type = |at| matches!(builder.spelling(at), "int" | "bool");
    let is_last = colon + 2 == place.tokens.end || matches!(builder.kind(colon + 2), Semicolon | Assign);
    if builder.kind(colon + 1) != Name || is_type(colon + 1) || !is_last {
        return None;
    }
    let (domain, name) = (&builder.text[builder.span(start + 1..colon).range()], builder.spelling(colon + 1));
    let meant = if domain == "int" { format!("var {name}") } else { format!("var {name} in {domain}") };
    let help = format!("write {}", quote(&format!("{meant};")));
    let error = foreign(place, start + 1, "the name of an unknown comes before its set", help);
    Some(error.with_fix("Put the name first", builder.span(start..colon + 2), meant))
}

fn loops(place: &Place) -> Option<Diagnostic> {
    let builder = place.builder;
    let start = place.tokens.start;
    let at = place.at;
    let level = place.bracket.map_or(start, |open| open + 1);
    let in_head = (level..at).any(|at| builder.kind(at) == For);
    let bracket = place.bracket.map(|open| builder.kind(open));
    if let Some(error) = generator_call(place) {
        return Some(error);
    }
    Some(match builder.kind(at) {
        Name if builder.spelling(at) == "where" && in_head => replace(place, at, "if", FILTER),
        Name if builder.spelling(at) == "where" => foreign(
            place,
            at,
            "FDM has no `where`",
            "write `sum(x[i] for i in 1..n if i != 3)`, or `all(...)` likewise",
        ),
        OpenParen | OpenBracket if builder.kind_before(at) == For && builder.kind(at + 2) == Comma => foreign(
            place,
            at,
            "a loop variable is one name",
            "write `for pair in pairs`, and use `pair[1]` and `pair[2]`",
        ),
        OpenParen if builder.kind_before(at) == For => {
            foreign(place, at, "the head of a loop has no parentheses", "write `for i in 1..n { ... }`")
        }
        Assign | Colon if in_head && place.expects(In) && builder.kind_before(at - 1) == For => {
            replace(place, at, "in", "a loop is written `for i in 1..n`")
        }
        Comma if in_head && place.expects(In) && builder.kind_before(at - 1) == For => {
            foreign(place, at, "each loop variable has its own set", "write `for i in 1..n, j in 1..n`")
        }
        For if in_head && at < place.tokens.end && !place.expects(Name) => {
            let span = builder.tokens[at - 1].span.at_end().to(builder.tokens[at].span);
            let error = foreign(place, at, "one `for` takes all the loop variables", "write `for i in S, j in T if c`");
            if place.expects(Comma) { error.with_fix("Change to `,`", span, ",") } else { error }
        }
        For if bracket == Some(OpenBrace) && at < place.tokens.end => {
            foreign(place, at, "a comprehension makes an array, not a set", "write `[e for i in S]`")
        }
        _ if in_head && bracket == Some(OpenParen) && (builder.kind_before(at) == Comma || place.expects(In)) => {
            let has_comma = builder.kind_before(at) == Comma || builder.kind_before(at - 1) == Comma;
            let message = "a comprehension needs brackets unless it is the only argument";
            let error = Diagnostic::new(codes::BAD_ARGUMENTS, builder.tokens[at].span, message);
            has_comma.then(|| error.with_help("write `f([e for i in S], other)`"))?
        }
        _ => return None,
    })
}

/// MiniZinc's `forall(i in S)(e)`.
fn generator_call(place: &Place) -> Option<Diagnostic> {
    let (builder, at) = (place.builder, place.at);
    if builder.kind(at) != OpenParen || builder.kind_before(at) != CloseParen || at == place.tokens.end {
        return None;
    }
    let open = *super::recovery::open_brackets(builder, place.tokens.start..at - 1).last()?;
    if builder.kind_before(open) != Name || !(open..at).any(|at| builder.kind(at) == In) {
        return None;
    }
    let (help, meant) = match builder.spelling(open - 1) {
        "forall" => (LOOP.to_owned(), "all"),
        "exists" => ("write `any(x[i] > 0 for i in 1..n)`".to_owned(), "any"),
        name => (format!("write {}", quote(&format!("{name}(x[i] for i in 1..n)"))), name),
    };
    let message = format!(
        "FDM has no {}: the loop follows the element",
        quote(&format!("{}(...)(...)", builder.spelling(open - 1)))
    );
    let mut error = foreign(place, open - 1, message, help);
    if let Some(close) = super::recovery::partner(builder, at..place.tokens.end) {
        let text = |tokens| &builder.text[builder.span(tokens).range()];
        let text = format!("{meant}({} for {})", text(at + 1..close), text(open + 1..at - 1));
        let edits = vec![Edit { span: builder.span(open - 1..close + 1), text }];
        error.fixes.push(Fix { title: format!("Change to `{meant}(... for ...)`"), edits });
    }
    Some(error)
}

fn expression(place: &Place) -> Option<Diagnostic> {
    let (builder, at) = (place.builder, place.at);
    let bracket = place.bracket.map(|open| builder.kind(open));
    let before = builder.kind_before(at);
    if at == place.tokens.end {
        return None;
    }
    Some(match (builder.kind(at), builder.spelling(at)) {
        (Name, "ins") => replace(place, at, "in", "`in` takes an array on its left too, as in `xs in 0..9`"),
        (Name, "is") if place.expects(Plus) => replace(place, at, "==", "`==` holds in every direction"),
        (Name, "union") if place.expects(Plus) => replace(place, at, "|", "sets are joined with `|`"),
        (Name, "endif") => foreign(place, at, "FDM has no `endif`", "`if c then a else b` ends where `b` does"),
        (Name, "elseif" | "elif") => replace(place, at, "else if", "write `if c then a else if d then b else e`"),
        (Name, word)
            if place.expects(Plus)
                && let Some(meant) = keyword_in_other_case(word) =>
        {
            replace(place, at, meant, "keywords are in lower case")
        }
        (Bar, _) if before == OpenBracket => {
            foreign(place, at, "a matrix is an array of rows", "write `[[1, 2], [3, 4]]`")
        }
        (Semicolon, _) if bracket == Some(OpenBracket) && at + 1 < place.tokens.end => {
            foreign(place, at, "a matrix is an array of rows", "write `[[1, 2], [3, 4]]`")
        }
        (Bar, _) if place.expects(Int) || at == place.tokens.start => {
            foreign(place, at, "`|` joins two sets", "the absolute value is `abs(x)`")
        }
        (Colon, _) if builder.kind(at + 1) == Minus && bracket.is_none() => {
            foreign(place, at, "FDM has no clauses", "write constraints as statements, or `rel r(a: int) { ... }`")
        }
        (Colon, _) if bracket == Some(OpenBracket) => {
            foreign(place, at, "a slice is written with `..`", "write `a[2..4]`, or `g[.., j]` for a column")
        }
        (Comma, _) if bracket.is_none() && place.expects(Plus) && place.expects(Semicolon) && !place.expects(End) => {
            foreign(place, at, "a comma does not join constraints", "end each with `;`, or join them with `and`")
        }
        (Comma, _) if bracket == Some(OpenParen) && place.expects(CloseParen) && !place.expects(Comma) => {
            foreign(place, at, "FDM has no tuples", "an array is written `[a, b]`")
        }
        (Dot, _) if before.ends_operand() && builder.kind(at + 1) == Name => {
            foreign(place, at, "FDM has no fields or methods", "call a function, as in `len(xs)`")
        }
        (Assign, _) if matches!(before, Plus | Minus | Star) => {
            foreign(place, at, "an unknown never changes", "state what holds, as in `y == x + 1` or `t == sum(xs)`")
        }
        (DotDot, _) if place.expects(Int) => {
            let error = Diagnostic::new(codes::UNEXPECTED, builder.tokens[at].span, "this range has no start");
            error.with_help("a range needs both ends; the open ones are `inf` and `sup`, as in `inf..9`")
        }
        _ => return None,
    })
}

fn keyword_in_other_case(word: &str) -> Option<&'static str> {
    ["and", "or", "xor", "mod", "div", "rem", "in"].into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word))
}
