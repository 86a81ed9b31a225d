use fdm_syntax::{FileId, Span};
use fdm_types::{Builtin, Program, Target};

use crate::run_model;

const MODEL: &str = "% The board.
var x[3] in 1..3;
for i in 1..3 { /*a*/ let x = i; /*b*/ x > 0; }
/*c*/ all_different(x);
let later = twice(x[1] + 1);
fn twice(n: int) -> int = /*d*/ 2 * n;";

fn cursor(before: &str) -> Span {
    let at = MODEL.find(before).unwrap();
    Span::new(FileId(0), at..at)
}

fn program() -> Program {
    run_model(MODEL).1.program
}

#[test]
fn a_use_leads_to_its_declaration_and_back() {
    let program = program();
    let target = |before| program.symbols.name_at(cursor(before)).map(|name| name.target);
    let Some(Target::Definition(board)) = target("x);") else { panic!("no definition") };
    assert_eq!(program[board].doc.as_deref(), Some("The board."));
    assert_eq!(target("x[3]"), Some(Target::Definition(board)));
    assert_eq!(program.symbols.uses(board).map(Span::at_start).collect::<Vec<_>>(), [cursor("x);"), cursor("x[1]")]);
    assert_eq!(target("x > 0"), target("x = i"));
    assert_ne!(target("x > 0"), target("x[3]"));
    assert_eq!(target("different"), Some(Target::Builtin(Builtin::AllDifferent)));
    assert_eq!(target("/*c*/"), None);
}

#[test]
fn what_is_visible_follows_scopes() {
    let program = program();
    let visible = |before| {
        let names = program.symbols.visible_at(cursor(before)).into_iter().map(|id| &program[id]);
        names.map(|name| format!("{}: {}", name.name, program.type_text(name.ty))).collect::<Vec<_>>().join(", ")
    };
    assert_eq!(visible("/*a*/"), "i: int, twice: int, x: int[]");
    assert_eq!(visible("/*b*/"), "i: int, twice: int, x: int");
    assert_eq!(visible("/*c*/"), "twice: int, x: int[]");
    assert_eq!(visible("/*d*/"), "later: int, n: int, twice: int, x: int[]");
}

#[test]
fn each_place_has_its_innermost_expression() {
    let program = program();
    let ty = |before| program.type_text(program[program.expr_at(cursor(before)).unwrap()].ty);
    assert_eq!([ty("x[1]"), ty("+ 1"), ty("> 0")], ["int[]", "int", "bool"]);
}
