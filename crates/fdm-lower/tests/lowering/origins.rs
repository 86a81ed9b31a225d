//! Where variables and constraints came from.

use fdm_lower::{Nested, Options, Recorded};
use fdm_syntax::{FileId, Span};

use crate::{Input, flatten};

/// Expects each constraint as its text, its rules, its loop values and its calls.
#[track_caller]
fn origins(model: &str, expected: &[&str]) {
    let (lowered, sources) = flatten(model);
    let origins = lowered.model.constraints().map(|(id, _)| {
        let origin = lowered.instance.origin(id);
        let rules = origin.rules.iter().map(|rule| format!(" \"{rule}\""));
        let loops = origin.loops.iter().map(|(name, value)| format!(" {name}={value}"));
        let calls = origin.calls.iter().map(|(name, span)| format!(" {name}@{}", sources.slice(*span)));
        sources.slice(origin.span).to_owned() + &rules.chain(loops).chain(calls).collect::<String>()
    });
    assert_eq!(origins.collect::<Vec<_>>(), expected);
}

#[test]
fn each_iteration_is_a_constraint() {
    origins(
        "var x; for i in 1..2 { rule \"row {i}\" { for j in i..2 { x != i + j; } } } x > 0;",
        &["x != i + j \"row 1\" i=1 j=1", "x != i + j \"row 1\" i=1 j=2", "x != i + j \"row 2\" i=2 j=2", "x > 0"],
    );
    origins("var x; all(x != i for i in 4..5);", &["x != i i=4", "x != i i=5"]);
    origins("var x; rel r(a: int) { a > 0; } rule \"outer\" { r(x); }", &["a > 0 \"outer\" r@r(x);"]);
}

#[test]
fn each_given_is_a_constraint() {
    origins("var g[3, 2]; g == [[8, _], _, [_, 1 + 2]];", &["8", "1 + 2"]);
}

#[test]
fn variables_have_the_users_names() {
    let (lowered, _) =
        flatten("enum C { red, blue } var g[0..1, C], none[0], x; if x > 0 { var t[2]; sum(g) < sum(t); }");
    let (_, constraint) = lowered.model.constraints().next().unwrap();
    let variables =
        lowered.model.variables_in(constraint).into_iter().map(|var| lowered.instance.variable(var).unwrap());
    let names: Vec<_> =
        variables.map(|variable| variable.name + if variable.is_local { " local" } else { "" }).collect();
    assert_eq!(names, ["g[0, red]", "g[0, blue]", "g[1, red]", "g[1, blue]", "x", "t[1] local", "t[2] local"]);
}

#[test]
fn values_are_recorded_on_request() {
    let model = "var q[3]; let unused = 6 * 7; for i in 1..2 { q[i + 1] > 0; }";
    let mut options = Options::default();
    options.record_values = true;
    let (lowered, _) = flatten(Input { model, options, ..Input::default() });
    let recorded = |text: &str| {
        let start = model.find(text).unwrap();
        let values = Nested::Many(lowered.instance.recorded(Span::new(FileId(0), start..start + text.len())));
        let values = values.map(|value| match value {
            Recorded::Fixed(scalar) => scalar.to_string(),
            Recorded::Expr(expr, _) => lowered.instance.variable(lowered.model.as_var(*expr).unwrap()).unwrap().name,
        });
        values.to_string()
    };
    assert_eq!(["i + 1", "q[i + 1]", "6 * 7"].map(recorded), ["[2, 3]", "[q[2], q[3]]", "[42]"]);
}
