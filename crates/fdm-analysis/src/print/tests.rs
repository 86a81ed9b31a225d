use std::sync::Arc;

use fdm_lower::{Lowered, Options};
use fdm_solver::{Propagation, Search, Solver};
use fdm_syntax::{MemoryFiles, Sources};
use fdm_types::Request;

use super::Printer;

const DECLARATIONS: &str = "enum Color { red, green, blue } enum Pet { dog, cat }
    var x, y, z, xs[4], zs[0..2], g[3, 3], size[Color] in -9..9; var a, b, bs[4] in bool;
    var c, d in Color; var pet in Pet;";

fn lower(text: &str) -> Lowered {
    let mut sources = Sources::new();
    let files = MemoryFiles::new();
    let request = Request::new(sources.add_text("test", text));
    let checked = fdm_types::check(&mut sources, &files, &request);
    let lowered = fdm_lower::lower(Arc::new(checked.program), &mut sources, &files, &Options::default());
    let error = checked.diagnostics.iter().chain(&lowered.diagnostics).find(|diagnostic| diagnostic.is_error());
    assert!(error.is_none(), "{text}\n{error:?}");
    lowered
}

/// The constraints of a model, as the printer writes them.
fn print(declarations: &str, statements: &str) -> String {
    let Lowered { model, instance, .. } = lower(&format!("{declarations}\n{statements}"));
    let mut printer = Printer::new(&model, &instance);
    let mut lines = Vec::new();
    for (_, constraint) in model.constraints() {
        let text = printer.constraint(constraint);
        lines.extend(printer.take_lets());
        lines.push(text);
    }
    lines.iter().map(|line| format!("{line};")).collect::<Vec<_>>().join(" ")
}

#[test]
fn what_a_person_writes_comes_back_the_same() {
    for statement in [
        "x < y;",
        "x <= 4;",
        "x >= 4;",
        "x + 2 * y == z + 3;",
        "x + 10 != y;",
        "x * x == 144;",
        "z == 2 * x * y;",
        "x * (y // z) == 1;",
        "(x + 1) mod (y * z) == 1;",
        "(-x) ^ y ^ z == 2 ^ -y;",
        "abs(9 - x) == min(y, 3);",
        "z == zcompare(x, y + 1);",
        "(if a then x else if b then y else 0) == 1;",
        "x in 1..3 | 7;",
        "x not in 1..3;",
        "not (x // y == 1);",
        "x == 1 ==> y == 5;",
        "a and b ==> x == 1 or y == 1;",
        "a or b and x == 1;",
        "a <==> x < y;",
        "a xor b;",
        "c != red;",
        "c in red | blue;",
        "c == d;",
        "c + 0 == pet;",
        "size[c] == 1;",
        "xs[x] == 1;",
        "zs[x] == 1;",
        "g[x, y] == 1;",
        "[x, 3, y][z] == 1;",
        "bs[x];",
        "[a, true][x];",
        "[a + 0, b][x] == 0;",
        "sum(xs) == 10;",
        "count(bs) >= 2;",
        "all_different(g);",
        "all_different(g[2, ..]);",
        "all_distinct(g[1..2, 2..3]);",
        "all_different([x, y + 1]);",
        "all_different([c, d, red]);",
        "lex_chain([g[.., 1], zs]);",
        "tuples_in([[c, x]], [[red, 1], [blue, 2]]);",
        "circuit(xs);",
        "inverse(xs, flatten(g[1..2, 1..2]));",
        "cumulative(xs, [1, 2, 3, 4], [1, 1, x, 1], limit: 2);",
        "global_cardinality([c, d], [red, blue], [x, 1], consistency: \"value\");",
        "connected(bs, edges: [[1, 2], [2, 4]]);",
    ] {
        assert_eq!(print(DECLARATIONS, statement), statement);
    }
}

#[test]
fn other_forms_are_tidied() {
    for (statement, expected) in [
        ("x - y <= -1;", "x < y;"),
        ("not (x <= y);", "y < x;"),
        ("2 * x - 4 * y == -6;", "x + 3 == 2 * y;"),
        ("fn sum(v: int) -> int = v; xs[1] + xs[2] + xs[3] + xs[4] == sum(1);", "xs[1] + xs[2] + xs[3] + xs[4] == 1;"),
        ("not (x == y);", "x != y;"),
        ("x // y - x // y == z;", "z + 0 * (x // y) == 0;"),
        ("if a { var t[2]; t[1] < x; } if b { var t[2]; t[1] < y; }", "a ==> t_1 < x; b ==> t_1_2 < y;"),
    ] {
        assert_eq!(print(DECLARATIONS, statement), expected);
    }
}

#[test]
fn shared_and_deep_parts_get_names() {
    let squares = "fn f(v: int, n: int) -> int = if n == 0 then v else f(v * v, n - 1); f(x, 200) == y;";
    let nested = "fn f(v: int, n: int) -> int = if n == 0 then v else f(abs(v - 1), n - 1); f(x, 5000) == y;";
    let counted = "fn f(v: int, n: int) -> int = if n == 0 then v else f(v * v, n - 1);
        automaton([x, y], start: [1], accept: [1], arcs: [[1, 0, 1]],
            initial: [0], final: [z], update: (arc, i, cs) => [f(cs[1], 12)]);";
    for (statements, most_bytes) in [(squares, 10_000), (nested, 100_000), (counted, 2_000)] {
        let printed = print(DECLARATIONS, statements);
        assert!(printed.len() < most_bytes, "{} bytes", printed.len());
        lower(&format!("{DECLARATIONS} {printed}"));
    }
}

fn pending_call(model: &str) -> String {
    let Lowered { mut model, instance, .. } = lower(model);
    let mut unfolder = instance.unfolder();
    let propagation = Solver::new(&mut model).unfolder(&mut unfolder).propagate().unwrap();
    let Propagation::Consistent(inferred) = propagation else { panic!("it has solutions") };
    Printer::new(&model, &instance).call(inferred.pending_calls()[0])
}

#[test]
fn a_pending_call_keeps_its_conditions() {
    let model = r#"enum Color { red, green } var x; var c in Color;
        rel r(n: int, k: Color, s: set, title: string, ns: int[]) { if n > 0 { r(n - 1, k, s, title, ns); } }
        r(x, c, 5, "a \"b\"", [x, 2]);"#;
    assert_eq!(pending_call(model), r#"if x >= 1 { r(x - 1, c, {5}, "a \"b\"", [x, 2]); }"#);
}

#[test]
fn a_pending_call_keeps_the_indices_of_its_arrays() {
    let relation = "var x, g[2, 0..1], h[5..5, 0..1]; rel r(n: int, m: int[][]) { if n > 0 { r(n - 1, m); } }";
    for (argument, expected) in [
        ("g", "r(x - 1, g);"),
        ("h", "r(x - 1, h);"),
        ("[g[1, ..], g[2, ..]]", "r(x - 1, [[g[1, 0], g[1, 1]], [g[2, 0], g[2, 1]]]);"),
        ("[g[2], [7]]", "var array[0..1]; array == [g[2, 0], g[2, 1]]; r(x - 1, [array, [7]]);"),
    ] {
        assert_eq!(pending_call(&format!("{relation} r(x, {argument});")), format!("if x >= 1 {{ {expected} }}"));
    }
}

/// Random text in which each capital letter of a form is replaced in turn.
fn random_text(random: &mut fastrand::Rng, form: &str, depth: u32) -> String {
    const INT_LEAVES: &[&str] = &["x", "y", "x", "y", "c", "pet", "a", "zs[0]", "zs[1]", "(x - 1)", "(-y)"];
    const INTS: &[&str] = &[
        "(I + I)",
        "(I - I)",
        "(I * I)",
        "(I * I)",
        "(N * I)",
        "(I + N)",
        "(N - I)",
        "(-I)",
        "(I // I)",
        "(I div I)",
        "(I mod I)",
        "(I rem N)",
        "(I ^ x)",
        "(N ^ y)",
        "(I ^ 2)",
        "abs(I)",
        "min(I, I)",
        "max([I, I, N])",
        "zcompare(I + 0, I)",
        "[I, N, I][I]",
        "[B, B][I]",
        "[B + 0, B][I]",
        "zs[I]",
        "[[I, N], [N, I]][I, I]",
        "(if B then I else I)",
        "(if B then N else N)",
        "count([B, B])",
        "sum(v for v in [I, I] if B)",
        "first(I, I)",
    ];
    const BOOL_LEAVES: &[&str] = &["a", "(c == green)", "(x < y)", "(pet in {cat})"];
    const BOOLS: &[&str] = &[
        "(I + 0 == I)",
        "(I + 0 != I)",
        "(I + 0 < I)",
        "(I >= N)",
        "(I in -1 | 1..2)",
        "(I not in 0..sup)",
        "(I not in 0..1)",
        "(not B)",
        "(not B)",
        "(B and B)",
        "(B or B)",
        "(B xor B)",
        "(B ==> B)",
        "(B <==> B)",
        "[B, B][I]",
        "(if B then B else B)",
        "all_different([I, I, N])",
    ];
    let expand = |letter: char| {
        let forms = match (letter, depth > 0 && random.u32(0..5) > 0) {
            ('N', _) => return format!("({})", random.i32(-2..=3)),
            ('I', true) => INTS,
            ('I', false) => INT_LEAVES,
            ('B', true) => BOOLS,
            ('B', false) => BOOL_LEAVES,
            _ => return letter.to_string(),
        };
        let form = forms[random.usize(..forms.len())];
        random_text(random, form, depth.saturating_sub(1))
    };
    form.chars().map(expand).collect()
}

fn solutions(text: &str) -> Vec<String> {
    let Lowered { mut model, instance, .. } = lower(text);
    let found = Solver::new(&mut model).solutions(Search::default().all()).unwrap();
    let values = |solution| {
        instance.unknowns().iter().map(|unknown| format!("{} ", instance.value(unknown, solution))).collect()
    };
    let mut solutions: Vec<String> = found.iter().map(values).collect();
    solutions.sort();
    solutions
}

#[test]
fn the_text_has_the_same_solutions() {
    let declarations = "enum Color { red, green } enum Pet { dog, cat } fn first(v: int, _w: int) -> int = v;
        var x, y in -1..2; var zs[0..1] in 0..1; var a in bool; var c in Color; var pet in Pet;";
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let statement = random_text(&mut random, "B;", 3);
        let printed = print(declarations, &statement);
        let [before, after] = [&statement, &printed].map(|text| solutions(&format!("{declarations} {text}")));
        assert!(before == after, "{statement}\nis printed as\n{printed}");
    }
}
