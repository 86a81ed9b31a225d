//! `fdmc compile` for FlatZinc, Prolog and JSON. Random models are in the differential tests.

use insta::assert_snapshot;
use serde_json::Value;

use crate::harness::{Folder, example, fdmc, is_installed, on};
use crate::targets::{Printed, Target};

const TARGETS: [Target; 4] = [Target::Chuffed, Target::Gecode, Target::Fdmc, Target::Prolog];

fn compiled(model: &[&str], target: &str) -> String {
    let run = fdmc(&[&["compile", "--to", target], model].concat());
    assert_eq!(run.status, 0, "{run}");
    run.stdout
}

/// A solution of `fdmc solve`, as the target prints it: in FlatZinc an enum value is its position.
fn as_printed(line: &Value, target: Target, enums: &Value) -> Printed {
    let position = |name: &Value| {
        let mut lists = enums.as_array().unwrap().iter().map(|declared| declared["values"].as_array().unwrap());
        lists.find_map(|values| values.iter().position(|value| value == name)).unwrap() + 1
    };
    let cells = |value: &Value| {
        let (mut cells, mut unread) = (Vec::new(), vec![value]);
        while let Some(value) = unread.pop() {
            match value {
                Value::Array(items) => unread.extend(items.iter().rev()),
                Value::String(_) if target != Target::Prolog => cells.push(position(value).to_string()),
                Value::String(name) => cells.push(name.clone()),
                _ => cells.push(value.to_string()),
            }
        }
        cells
    };
    line["values"].as_object().unwrap().iter().map(|(name, value)| (name.clone(), cells(value))).collect()
}

/// The target finds exactly the solutions of `fdmc solve`, each once, or with goals one with the same optimum.
fn assert_agrees(model: &[&str], target: Target) {
    if !is_installed(target.program()) {
        return;
    }
    let description: Value = serde_json::from_str(&compiled(model, "json")).unwrap();
    let has_goals = description["search"]["goals"].get(0).is_some();
    let mut found = target.solve(&compiled(model, target.name()), !has_goals).unwrap_or_else(|fault| panic!("{fault}"));
    let run = fdmc(&[&["solve", "--format=json", if has_goals { "-n1" } else { "--all" }], model].concat());
    let solutions = run.lines("solution");
    if let ([best], true) = (&solutions[..], has_goals) {
        let (objective, values): (Printed, Printed) =
            found.remove(0).into_iter().partition(|it| it.0.starts_with("objective"));
        assert_eq!(
            format!("[{}]", Vec::from_iter(objective.into_values().flatten()).join(",")),
            best["objective"].to_string()
        );
        assert_is_solution(model, &values, &description);
    } else {
        let mut expected: Vec<Printed> =
            solutions.iter().map(|line| as_printed(line, target, &description["enums"])).collect();
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "{model:?} on {target:?}");
    }
}

/// Adds the values to the flattened model, where an enum value may be given by its name or by its position.
fn assert_is_solution(model: &[&str], values: &Printed, description: &Value) {
    let mut text = compiled(model, "fdm");
    for unknown in description["unknowns"].as_array().unwrap() {
        let cells = unknown["cells"].as_array().unwrap().iter().zip(&values[unknown["name"].as_str().unwrap()]);
        for (cell, value) in cells {
            text += &format!(
                "{} == {value};\n",
                description["expressions"][cell.as_u64().unwrap() as usize]["name"].as_str().unwrap()
            );
        }
    }
    let run = on(&text, "solve");
    assert_eq!(run.status, 0, "{model:?}: {values:?}\n{run}");
}

/// The examples, made smaller where Prolog would take long. `sudoku_rules` and `knights_tour` have too many solutions.
const EXAMPLES: &[&str] = &[
    "all_interval n=5",
    "colouring",
    "costas n=5",
    "cover",
    "factorial product=479001600",
    "golomb n=5",
    "hitori",
    "jobshop",
    "kakuro",
    "killer_sudoku",
    "knapsack",
    "langford n=4",
    "latin",
    "magic_series",
    "magic_square n=3",
    "nonogram",
    "project",
    "queens n=6",
    "roster",
    "send_more",
    "skyscrapers",
    "slitherlink",
    "squares n=5",
    "sudoku",
    "thermo_sudoku",
    "tour",
    "turns",
    "zebra",
];

fn assert_examples_agree(target: Target) {
    for entry in EXAMPLES {
        let mut words = entry.split(' ');
        let path = example(words.next().unwrap());
        assert_agrees(&Vec::from_iter([&*path].into_iter().chain(words.flat_map(|define| ["-D", define]))), target);
    }
}

#[test]
fn a_solver_s_own_globals_are_used_only_on_request() {
    let model = ["-e", "var q[3] in 1..3; all_different(q);"];
    assert!(!compiled(&model, "flatzinc").contains("all_different"));
    for (name, target) in [("chuffed", Target::Chuffed), ("fdmc", Target::Fdmc), ("gecode", Target::Gecode)] {
        let text = compiled(&[&model[..], &["--globals", name]].concat(), "flatzinc");
        assert!(text.contains("all_different_int(["), "{text}");
        if is_installed(target.program()) {
            assert_eq!(target.solve(&text, true).unwrap().len(), 6);
        }
    }
}

#[test]
fn the_examples_agree_on_chuffed() {
    assert_examples_agree(Target::Chuffed);
}

#[test]
fn the_examples_agree_on_gecode() {
    assert_examples_agree(Target::Gecode);
}

#[test]
fn the_examples_agree_on_fdmc_flatzinc() {
    assert_examples_agree(Target::Fdmc);
}

#[test]
fn the_examples_agree_on_swi_prolog() {
    assert_examples_agree(Target::Prolog);
}

#[test]
fn awkward_models_keep_their_solutions() {
    let factorial = "rel factorial(n: int, f: int) { \
        if n == 0 { f == 1; } else { var g; n > 0; f == n * g; factorial(n - 1, g); } }";
    let fibonacci =
        "rel fib(n: int, f: int) { if n < 2 { f == n; } else { var a, b; f == a + b; fib(n - 1, a); fib(n - 2, b); } }";
    let guess = "automaton(x, start: [1], accept: [1, 2], arcs: [[1, 0, 1], [1, 1, 1], [1, 1, 2], [2, 0, 2]], \
        initial: [0], final: [n], update: (arc, i, c) => [c[1] + (arc == 3) * i])";
    for model in [
        "",
        "var x in 1..3; x > 3;",
        "var x in 1..0; var b in bool; var y; solve minimize y;",
        "var q[0] in 1..2; var g[2, 0] in bool; var x in 1..2; all_different(q); circuit(q);",
        "enum Color { red, is, größe } var c[Color] in Color; var b[-1..0, 2] in bool; all_different(c); count(b) == 3;",
        "var x in 1..1000 | 2000..3000 | 5000; var b in bool; b <==> x in 3..900 | 2500..2999; x mod 500 == 0;",
        "var x, y in -2..2; var b in bool; b <==> not (x ^ y == 1 or x div y == x mod y or [1, 2][x] == y);",
        "var x, y in 1..100000; x * y == 1000003 * 2 - 6; x < 50;",
        "var x in 1..3; if x > 1 { var a, b in 1..3; a != b; a < x; }",
        "var x in 1..3; var y; if x == 1 { y == 7; } else { var t; t == 2 * x; y == t * t; }",
        "var x, y, z in 0..99; y == x + 1; tuples_in([[z, x, y]], [[2, 0, 0], [2, 0, 2], [2, 50, 51], [3, 1, 3], [3, 1, 1]]);",
        "var x, y in 1..4; x + y <= 6; solve maximize x + y, minimize x * x - y;",
        &format!("{factorial} var n in 0..6; var f; factorial(n, f);"),
        &format!("{fibonacci} var n in 0..5; var f; fib(n, f);"),
        &format!("var x[3] in 0..1; var n in 0..3; {guess};"),
        &format!("var x[3] in 0..1; var n in 0..3; not {guess};"),
    ] {
        TARGETS.into_iter().for_each(|target| assert_agrees(&["-e", model], target));
    }
}

#[test]
fn prolog_has_integers_of_any_size() {
    assert_agrees(&["-e", "var x in 1..3; var y; y == 10 ^ 30 * x ^ 40 // (x + 1);"], Target::Prolog);
}

#[test]
fn names_and_strings_stay_text() {
    let model = "var int, domain, π, u03c0, _x, X, x, dynamic, i1, T1 in 1..2; \
        rule \"a\\n\\\"b */ . halt.\" { int /* it's\n halt. */ + domain * π == 2; } all([u03c0, _x, X, x, dynamic, i1, T1] == [1, 2, 1, 2, 1, 2, 1] for i in 1..1);";
    assert_agrees(&["-e", model], Target::Prolog);
    let text = compiled(&["-e", model], "flatzinc");
    assert!(
        text.contains("% u03c0_1 is the model's `π`.") && text.contains("% domain_1 is the model's `domain`."),
        "{text}"
    );
    if is_installed("minizinc") {
        let folder = Folder::with(&[("m.fzn", &text)]);
        let mut minizinc = std::process::Command::new("minizinc");
        let output = minizinc.args(["--solver", "gecode", "m.fzn"]).current_dir(folder.path()).output().unwrap();
        let out = String::from_utf8(output.stdout).unwrap();
        assert!(["int_1 = 1;", "u03c0 = 1;", "v_x = 2;", "i1 = 2;"].iter().all(|line| out.contains(line)), "{out}");
    }
}

#[test]
fn by_keeps_its_order() {
    let start = "param k = 2; var x in 1..2; var y in 1..3; solve [x, y] with down, ";
    for (rule, target) in [
        ("-fd_size(v)", Target::Gecode),
        ("k * (fd_inf(v) - fd_sup(v)) // 1", Target::Prolog),
        ("1 + (if not (fd_size(v) <= k or 1 > 2) then 0 else 1 // (fd_inf(v) - 1))", Target::Prolog),
    ] {
        if is_installed(target.program()) {
            let model = format!("{start} by(v => {rule});");
            let expected = on(&model, "solve --all --format=json").lines("solution");
            let expected: Vec<Printed> = expected.iter().map(|line| as_printed(line, target, &Value::Null)).collect();
            assert_eq!(target.solve(&compiled(&["-e", &model], target.name()), true).unwrap(), expected);
        }
    }
}

#[test]
fn what_a_target_cannot_express_is_an_error_at_its_place() {
    let by = "var x, y in 1..3; x != y; solve with by(v => [3, 1, 2][fd_size(v)]);";
    let refusals = [
        ("flatzinc", "var x in 0..sup; x != 3;"),
        ("flatzinc", "var x, y in 1..100000; x * y mod 7 == 3;"),
        ("flatzinc", "var x, y in 1..9; 10 ^ 12 * x + y <= 5 * 10 ^ 12 + 4;"),
        ("flatzinc", "var x, y in 1..100000; x != y; solve minimize x, maximize y;"),
        ("flatzinc", by),
        ("prolog", by),
        ("prolog", "var q[3000] in 1..3000; not all_different(q);"),
        ("json", "rel down(n: int) { if n != 0 { down(n - 1); } } var n; down(n);"),
    ];
    let transcripts = refusals.map(|(target, model)| on(model, &format!("compile --to {target}")).to_string());
    assert_snapshot!(transcripts.join("\n\n"));
    assert!(compiled(&["-e", by, "--solve", "with ff"], "flatzinc").contains("first_fail"));
}

#[test]
fn a_deep_shared_expression_is_written_once() {
    let model = "param n = 1; var x, y in 0..9; \
        fn step(t: int, k: int) -> int = if k == 0 then t else step(max(t, y) * min(t, x) mod 7, k - 1); step(x, n) == y;";
    for target in ["flatzinc", "prolog", "json"] {
        let [small, large] = ["n=100", "n=1000"].map(|n| compiled(&["-e", model, "-D", n], target).len());
        assert!(small > 5000 && large < 13 * small, "{target}: {small} and {large} bytes");
    }
}
