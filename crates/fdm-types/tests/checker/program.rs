//! The promises that the typed program makes to lowering.

use fdm_types::{Builtin, ExprKind, Program, Slot, StmtId, StmtKind, Type};

use crate::run_model;

fn last_constraint(program: &Program) -> &ExprKind {
    let StmtKind::Constraint(expr) = program[*program.statements.last().unwrap()].kind else { panic!("no constraint") };
    &program[expr].kind
}

#[test]
fn an_error_breaks_only_its_own_statement() {
    let model = "var x; nope; for i in 1..2 { x > i; x > nope; } if nope { x > 0; } else if x > 1 { } x > ; x > 2;";
    let program = run_model(model).1.program;
    let broken = |block: &[StmtId]| block.iter().map(|&id| program[id].broken).collect::<Vec<_>>();
    assert_eq!(broken(&program.statements), [false, true, false, true, true, false]);
    let StmtKind::For(_, body) = &program[program.statements[2]].kind else { panic!("no loop") };
    assert_eq!(broken(body), [false, true]);
    assert!(program.has_errors);
}

#[test]
fn named_arguments_are_put_in_order() {
    let (sources, checked) = run_model("cumulative([1], demands: [3], ends: [5], durations: [2]);");
    let ExprKind::Builtin(Builtin::Cumulative, arguments) = last_constraint(&checked.program) else { panic!() };
    let texts: Vec<_> = arguments.iter().map(|given| given.map(|id| sources.slice(checked.program[id].span))).collect();
    assert_eq!(texts, [Some("[1]"), Some("[2]"), Some("[3]"), None, Some("[5]")]);
}

#[test]
fn a_converted_comprehension_stays_directly_inside_its_call() {
    let program = run_model("var xs[2]; sum(x > 1 for x in xs if x < 5) > 0;").1.program;
    let ExprKind::Compare(sum, _) = last_constraint(&program) else { panic!() };
    let ExprKind::Builtin(Builtin::Sum, arguments) = &program[*sum].kind else { panic!() };
    let ExprKind::Comprehension(element, _) = program[arguments[0].unwrap()].kind else { panic!() };
    let ExprKind::Convert(written) = program[element].kind else { panic!() };
    assert_eq!((program[element].ty, program[written].ty), (Type::INT, Type::BOOL));
}

#[test]
fn each_frame_numbers_its_own_slots() {
    let model =
        "var x; for i in 1..2 { } for j in 1..2 { let k = j; } fn f(a: int, b: int) -> int = sum(a for i in 1..b);";
    let program = run_model(model).1.program;
    let function = &program.functions[0];
    assert_eq!((program.globals, program.frame_size, function.frame_size), (1, 3, 3));
    assert_eq!(function.params.iter().map(|param| param.slot).collect::<Vec<_>>(), [Slot::Local(0), Slot::Local(1)]);
}

#[test]
fn relations_that_call_each_other_share_a_cycle() {
    let model =
        "rel a() { b(); leaf(); } rel b() { if true { a(); } } rel c() { c(); a(); } rel d() { c(); } rel leaf() { }";
    let cycles: Vec<_> = run_model(model).1.program.relations.iter().map(|relation| relation.cycle).collect();
    assert!(matches!(cycles[..], [Some(a), Some(b), Some(c), None, None] if a == b && b != c), "{cycles:?}");
}

#[test]
fn a_block_knows_whether_it_shows() {
    let program = run_model("for i in 1..2 { if i > 1 { } else { show i; } } for i in 1..2 { i > 0; }").1.program;
    assert_eq!(program.statements.iter().map(|&id| program[id].shows).collect::<Vec<_>>(), [true, false]);
}
