use fdm_syntax::Sources;
use fdm_types::{Checked, Define, DefinitionKind, StmtKind, Type};
use insta::assert_snapshot;

use crate::{report, run};

const MODEL: &str = "enum C { red, green }\nparam size = 2; param c = red; param title = \"t\";\n\
                     var q[size] in C; q[1] == c; show title; solve q;";

fn with_defines(defines: &[(&str, &str)]) -> (Sources, Checked) {
    run(&[("m.fdm", MODEL)], |sources, request| {
        let define = |&(name, value): &(&str, &str)| Define {
            name: name.into(),
            value: sources.add_text(format!("-D {name}"), value),
        };
        request.defines = defines.iter().map(define).collect();
    })
}

#[test]
fn the_last_define_gives_the_value() {
    let (sources, checked) = with_defines(&[("size", "1"), ("c", "[red, green][size]"), ("size", "green")]);
    assert_eq!(checked.diagnostics, []);
    let program = &checked.program;
    let given = program.statements.iter().filter_map(|&id| match program[id].kind {
        StmtKind::Param { given, .. } => given.map(|value| &program[value]),
        _ => None,
    });
    let given: Vec<_> = given.map(|value| (sources.slice(value.span), program.type_text(value.ty))).collect();
    assert_eq!(given, [("green", "int".to_owned()), ("[red, green][size]", "C".to_owned())]);
}

#[test]
fn wrong_defines() {
    let defines = [("sise", "3"), ("q", "1"), ("size", "[1]"), ("c", "1"), ("title", "hello")];
    assert_snapshot!(report(&with_defines(&defines)));
}

#[test]
fn a_solve_text_replaces_the_statement_and_facts_see_the_model() {
    let (sources, checked) = run(&[("m.fdm", MODEL)], |sources, request| {
        request.solve = Some(sources.add_text("--solve", "q with down"));
        request.facts = vec![sources.add_text("--why-not", "all(v == red for v in q)")];
    });
    assert_eq!(checked.diagnostics, []);
    let (program, solve) = (&checked.program, checked.program.solve.as_ref().unwrap());
    assert_eq!((sources.slice(solve.span), solve.phases[0].down), ("q with down", true));
    assert_eq!((program[program.facts[0]].ty, program.frame_size), (Type::BOOL, 1));
}

#[test]
fn wrong_solve_text_and_fact() {
    assert_snapshot!(report(&run(&[("m.fdm", MODEL)], |sources, request| {
        request.solve = Some(sources.add_text("--solve", "r with down"));
        request.facts = vec![sources.add_text("--why-not", "q[1]")];
    })));
}

#[test]
fn a_query_declares_its_unknowns_by_using_them() {
    for (query, expected) in [
        ("x * x == 144;", "x: int"),
        ("b + 1 == x; b or x > 1;", "b: bool, x: int"),
        ("d == e; e != red; q[i] == d;", "d: C, e: C, i: int"),
        ("count([a, b]) == n; d in {green};", "a: bool, b: bool, n: int, d: C"),
        ("for i in 1..2 { x > i; } fd_size(x) > 1;", "x: int"),
    ] {
        let run = run(&[("m.fdm", MODEL)], |sources, request| request.queries = vec![sources.add_text("query", query)]);
        assert!(run.1.diagnostics.is_empty(), "{}", report(&run));
        let program = &run.1.program;
        let declared = program.statements.iter().flat_map(|&id| match &program[id].kind {
            StmtKind::Var { items, .. } => &items[..],
            _ => &[],
        });
        let implicit = declared.skip(1).map(|item| &program[item.binding.definition]).map(|definition| {
            assert_eq!((definition.kind, definition.scope), (DefinitionKind::Unknown, None));
            format!("{}: {}", definition.name, program.type_text(definition.ty))
        });
        assert_eq!(implicit.collect::<Vec<_>>().join(", "), expected);
    }
}
