//! `minizinc --solver fdmc` agrees with Gecode.
//!
//! Gecode gets MiniZinc's own decompositions, which define the global constraints.

mod library;

use std::process::Command;

use crate::harness::{Folder, Run, command, is_installed};

/// The file to include, the predicate that the FlatZinc must use, the declarations and a constraint.
type Case = (&'static str, &'static str, &'static str, &'static str);

/// These are reified by our own library.
const REIFIABLE: &[Case] = &[
    ("circuit", "fdm_circuit", "array[-1..2] of var -1..3: x", "circuit(x)"),
    ("subcircuit", "fdm_subcircuit", "array[3..6] of var 2..6: x", "subcircuit(x)"),
    (
        "cumulative",
        "fzn_cumulative",
        "array[1..3] of var 0..2: s; var 0..2: d; var 0..2: r; var 1..3: b",
        "cumulative(s, [d, 2, 0], [2, r, 4], b)",
    ),
    (
        "table",
        "fdm_table",
        "array[1..2] of var -1..2: x; array[1..2] of var bool: p",
        "table([x[1], x[2], x[1]], [|-1, 2, -1|0, 0, 1|2, 1, 2|]) /\\ table(p, [|true, false|false, false|])",
    ),
    (
        "regular",
        "fdm_automaton",
        "array[0..3] of var 0..2: x",
        "regular(x, 3, 2, [|1, 2|3, 0|1, 2|], 1, {1, 3})
         /\\ regular([x[0] + 4, x[1] + 4], 2, 5..6, array2d(1..2, 5..6, [2, 1, 2, 1]), 1, {2})",
    ),
    (
        "regular_nfa",
        "fdm_automaton",
        "array[1..4] of var 1..3: x",
        "regular_nfa(x, 3, 2, [|{1}, {1, 2}|{3}, {3}|{}, {}|], 1, {3})
         /\\ regular_nfa([x[1] - 1], 2, 0..1, array2d(1..2, 0..1, [{1, 2}, {1}, {}, {}]), 1, {2})",
    ),
    (
        "connected",
        "fdm_connected",
        "array[1..4] of var bool: n; array[1..4] of var bool: e",
        "connected([1, 2, 3, 3], [2, 3, 1, 4], n, e)",
    ),
];

const OTHERS: &[Case] = &[
    (
        "all_different",
        "fzn_all_different_int",
        "array[0..3] of var 1..4: x",
        "all_different(x) :: domain /\\ all_different(i in 0..3)(x[i] + i) /\\ all_different([x[i] | i in 1..0])",
    ),
    ("inverse", "fdm_inverse", "array[0..2] of var 4..8: f; array[5..7] of var -1..2: g", "inverse(f, g)"),
    (
        "global_cardinality",
        "fzn_global_cardinality",
        "array[1..4] of var 1..3: x; array[1..3] of var 0..2: c; var 0..4: ones",
        "global_cardinality(x, [3, 1, 2], c) /\\ global_cardinality(x, [1, 7], [ones, 0])
         /\\ global_cardinality(x, [2, 3], [1, -1], [9, 1])",
    ),
    (
        "global_cardinality_closed",
        "fzn_global_cardinality",
        "array[1..4] of var 0..4: x; var 0..4: c",
        "global_cardinality_closed(x, [1, 3, 4], [c, 1, c + 1]) /\\ global_cardinality_closed(x, [1, 3, 4], [0, 1, 1], [2, 2, 4])",
    ),
    (
        "lex_less",
        "fzn_lex_less_int",
        "array[0..2] of var 0..1: x; array[1..2] of var 0..2: y; array[1..3] of var bool: p",
        "lex_less(y, x) /\\ lex_lesseq(x, [1, y[2]]) /\\ lex_less(p, reverse(p)) /\\ lex_lesseq([p[2], p[1]], p)",
    ),
    ("disjunctive", "fzn_disjunctive", "array[1..3] of var 0..3: s; var -1..2: d", "disjunctive(s, [2, d, 0])"),
    (
        "disjunctive_strict",
        "fzn_disjunctive_strict",
        "array[1..3] of var 0..3: s; var -1..2: d",
        "disjunctive_strict(s, [2, d, 0])",
    ),
    (
        "diffn",
        "fzn_diffn",
        "array[1..3] of var 0..1: x; array[1..3] of var 0..2: y; var 0..2: w",
        "diffn(x, y, [2, w, 1], [2, 1, 0])",
    ),
    (
        "diffn_nonstrict",
        "fzn_diffn_nonstrict",
        "array[1..3] of var 0..1: x; array[1..3] of var 0..2: y; var 0..2: w",
        "diffn_nonstrict(x, y, [2, w, 1], [2, 1, 0])",
    ),
    (
        "cost_regular",
        "fdm_table",
        "array[2..5] of var 1..3: x; var -9..9: c",
        "cost_regular(x, 2, 2, [|1, 2|1, 0|], 1, {1}, [|1, -2|3, 9|], c)",
    ),
    (
        "count",
        "array_int_maximum",
        "array[1..3] of var -2..2: x; var 1..2: i; var 0..2: j; var int: v",
        "v = array2d(1..2, 0..2, [3, -1, 4, 1, -5, 9])[i, j] + x[1] div x[2] + x[3] mod 2 + pow(x[1], 3)
         /\\ (max(x) = abs(min(x)) xor count(x, 1) >= 2 -> x[j] > 0)",
    ),
    (
        "partition_set",
        "bool_clause",
        "array[1..2] of var set of {1, 2, 4}: s; var set of 0..3: t; var 0..5: x",
        "partition_set(s, {1, 2, 4}) /\\ x in s[1] union t /\\ card(t diff s[2]) = 1 /\\ (s[1] = {1, 4} \\/ t subset s[1])",
    ),
];

/// A home folder in which `fdmc` is registered.
struct Home(Folder);

impl Home {
    fn new() -> Option<Self> {
        if !is_installed("minizinc") {
            return None;
        }
        let folder = Folder::with(&[]);
        let mut register = command(&["flatzinc", "--register"]);
        let run = Run::from(register.env("HOME", folder.path()).env("APPDATA", folder.path()).output().unwrap());
        assert_eq!(run.status, 0, "{run}");
        Some(Home(folder))
    }

    fn minizinc(&self, words: &str, model: &str) -> Run {
        std::fs::write(self.0.path().join("m.mzn"), model).unwrap();
        let mut minizinc = Command::new("minizinc");
        minizinc.args(words.split(' ')).arg("m.mzn").current_dir(self.0.path()).env("HOME", self.0.path());
        let output = minizinc.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Run { status: output.status.code().unwrap_or(-1), stdout, stderr }
    }

    /// The major and minor version of `minizinc`.
    fn version(&self) -> (u32, u32) {
        let text = self.minizinc("--version", "").stdout;
        let mut numbers = text.split(|letter: char| !letter.is_ascii_digit()).filter_map(|digits| digits.parse().ok());
        (numbers.next().unwrap(), numbers.next().unwrap())
    }

    /// Every solution, sorted. MiniZinc is told to keep any that the solver repeats.
    fn solutions(&self, solver: &str, model: &str) -> Vec<String> {
        let run = self.minizinc(&format!("--solver {solver} -a --non-unique"), model);
        let listed = run.stdout.strip_suffix("==========\n").unwrap_or_else(|| panic!("{solver}: {run}\n{model}"));
        assert!(!run.stderr.contains("W090"), "{run}");
        let mut solutions: Vec<String> = listed.split_terminator("----------\n").map(str::to_owned).collect();
        solutions.sort();
        solutions
    }

    /// Returns the solutions.
    fn agree(&self, (file, predicate, declarations, constraint): Case) -> Vec<String> {
        let model = format!("include \"{file}.mzn\"; {declarations}; constraint {constraint};");
        let mut expected = self.solutions("gecode -G std", &model);
        expected.dedup();
        assert_eq!(self.solutions("fdmc --fzn m.fzn", &model), expected, "{model}");
        let compiled = std::fs::read_to_string(self.0.path().join("m.fzn")).unwrap();
        assert!(compiled.contains(&format!("constraint {predicate}(")), "{compiled}");
        expected
    }
}

#[test]
fn globals_sets_and_arithmetic_have_the_same_solutions() {
    let Some(home) = Home::new() else { return };
    OTHERS.iter().for_each(|&case| _ = home.agree(case));
}

#[test]
fn globals_that_we_reify_are_true_exactly_in_their_solutions() {
    let Some(home) = Home::new() else { return };
    for &case @ (file, _, declarations, constraint) in REIFIABLE {
        let solutions = home.agree(case);
        let model = format!("include \"{file}.mzn\"; {declarations}; var bool: z; constraint z <-> {constraint};");
        let reified = home.solutions("fdmc", &model);
        let with = |truth: &str| Vec::from_iter(reified.iter().filter_map(|solution| solution.strip_suffix(truth)));
        let (holding, failing) = (with("z = true;\n"), with("z = false;\n"));
        assert_eq!(holding, solutions, "{model}");
        assert!(!failing.is_empty() && !failing.iter().any(|solution| holding.contains(solution)), "{model}");
    }
}

#[test]
fn optima_agree_with_and_without_the_annotation() {
    let Some(home) = Home::new() else { return };
    let model = "include \"globals.mzn\";
        array[0..5] of var 0..5: next; var set of 0..5: tolled;
        array[0..5, 0..5] of int: d = array2d(0..5, 0..5, [(7 * i + 3 * j * j) mod 11 | i, j in 0..5]);
        var int: cost = sum(i in 0..5)(d[i, next[i]] * (1 + (i in tolled)));
        constraint circuit(next) /\\ card(tolled) = 2;
        solve :: seq_search([int_search(next, first_fail, indomain_median), set_search([tolled], input_order, indomain_min)])
            minimize cost;
        output [\"\\(cost)\"];";
    let expected = home.minizinc("--solver gecode -G std", model).stdout;
    assert!(expected.ends_with("==========\n"), "{expected}");
    for flags in ["", " -f -p 2 -r 7 -t 60000"] {
        assert_eq!(home.minizinc(&format!("--solver fdmc{flags}"), model).to_string(), format!("{expected}[exit 0]"));
    }
}

#[test]
fn no_solution_is_an_answer_and_floats_are_an_error() {
    let Some(home) = Home::new() else { return };
    let run = home.minizinc(
        "--solver fdmc",
        "include \"all_different.mzn\"; array[1..4] of var 1..3: x; constraint all_different(x);",
    );
    assert_eq!(run.to_string(), "=====UNSATISFIABLE=====\n[exit 0]");
    let run = home.minizinc("--solver fdmc", "var 0.0..1.0: x; solve maximize x;");
    assert!(run.status != 0 && run.stderr.contains("floats are not supported"), "{run}");
}

#[test]
fn json_flatzinc_gives_the_same_solutions() {
    let Some(home) = Home::new().filter(|home| home.version() >= (2, 9)) else { return };
    let model = "include \"globals.mzn\"; array[0..1, 1..2] of var {1, 2, 4}: x; var set of 1..2: s; var bool: p;
        constraint all_different(x[0, ..]) /\\ (p <-> x[1, 1] in s) /\\ sum(x) = 7;
        solve :: int_search(x, dom_w_deg, indomain_max) :: restart_luby(5) satisfy;";
    let expected = home.solutions("fdmc", model);
    let path = home.0.path().join(".minizinc/solvers/fdmc.msc");
    let mut configuration: serde_json::Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
    configuration["inputType"] = "JSON".into();
    std::fs::write(path, configuration.to_string()).unwrap();
    assert_eq!(home.solutions("fdmc --fzn m.json", model), expected);
    assert!(std::fs::read_to_string(home.0.path().join("m.json")).unwrap().starts_with('{'));
}

#[test]
fn a_model_steers_its_own_restarts() {
    let Some(home) = Home::new().filter(|home| home.version() >= (2, 9)) else { return };
    let run = |rule: &str| {
        let model = format!(
            "include \"experimental/on_restart.mzn\"; array[1..2] of var 0..3: x; predicate steer() = {rule};
            solve :: on_restart(\"steer\") :: int_search(x, input_order, indomain_min) maximize sum(x);
            output [\"\\(x[1])\\(x[2])\"];"
        );
        home.minizinc("--solver fdmc -a --restart luby", &model).stdout.replace("\n----------\n", " ")
    };
    let in_turn = "round_robin([x[2] = sol(x[2]), x[1] = sol(x[1])])";
    assert!(run(in_turn).ends_with(" 33 ==========\n"));
    // The neighbourhood never changes, so nothing is proved.
    assert_eq!(run("basic_lns(x[1] = sol(x[1]))"), "00 01 02 03 ");
    assert_eq!(run("sum(x) > 1 -> complete()"), "00 01 02 ==========\n");
    assert!(run("basic_lns(x[1] = uniform_on_restart(0, 3))").ends_with(" 33 ==========\n"));
}
