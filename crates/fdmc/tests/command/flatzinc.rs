//! `fdmc flatzinc`: its flags, its output and its exit statuses.

use std::io::{BufRead, BufReader, Read, Write};

use crate::harness::{Folder, Run, command, with_input};

const PAIRS: &str = "array [1..2] of var 1..3: xs :: output_array([1..2]);
constraint int_lt(xs[1], xs[2]);
solve :: int_search(xs, input_order, indomain_min, complete) satisfy;";
const CLIMB: &str =
    "var 1..3: x :: output_var; solve :: int_search([x], input_order, indomain_min, complete) maximize x;";

fn run(text: &str, flags: &str) -> Run {
    with_input(command(&["flatzinc", "-"].into_iter().chain(flags.split_whitespace()).collect::<Vec<_>>()), text)
}

/// Thirty pigeons in `holes`, which is minimised: 30 is found at once, and 29 is never refuted.
fn pigeons(most_holes: usize) -> String {
    let mut text = format!("var 1..{most_holes}: holes :: output_var; array [1..30] of var 1..30: p;");
    text.extend((1..=30).map(|i| format!("constraint int_le(p[{i}], holes);")));
    text + "constraint all_different_int(p); solve :: int_search(p, input_order, indomain_min, complete) minimize holes;"
}

#[test]
fn the_flags_say_which_solutions_are_printed() {
    let pairs = ["1, 2", "1, 3", "2, 3"].map(|pair| format!("xs = array1d(1..2, [{pair}]);\n----------\n"));
    let climb = [1, 2, 3].map(|x| format!("x = {x};\n----------\n"));
    let cases = [
        (PAIRS, "", &pairs[..1], ""),
        (PAIRS, "-i", &pairs[..1], ""),
        (PAIRS, "-n 2", &pairs[..2], ""),
        (PAIRS, "-a -n 3", &pairs[..], ""),
        (PAIRS, "-n 4", &pairs[..], "==========\n"),
        (PAIRS, "-n 0", &pairs[..], "==========\n"),
        (PAIRS, "-a -p 2 -r -5 -t 0", &pairs[..], "==========\n"),
        (CLIMB, "", &climb[2..], "==========\n"),
        (CLIMB, "-f -p 2 -n 1", &climb[2..], "==========\n"),
        (CLIMB, "-a", &climb[..], "==========\n"),
        (CLIMB, "-i", &climb[..], "==========\n"),
        ("var 1..3: x; constraint int_lt(x, 1); solve satisfy;", "", &[], "=====UNSATISFIABLE=====\n"),
        ("var int: x :: output_var; solve maximize x;", "", &[], "=====UNBOUNDED=====\n"),
    ];
    for (text, flags, solutions, terminator) in cases {
        assert_eq!(run(text, flags).to_string(), format!("{}{terminator}[exit 0]", solutions.concat()), "{flags}");
    }
}

#[test]
fn statistics_follow_the_terminator_and_the_log_goes_to_standard_error() {
    let run = run(CLIMB, "-s -v");
    let block = run.stdout.strip_prefix("x = 3;\n----------\n==========\n").unwrap();
    let figures = block.strip_suffix("%%%mzn-stat-end\n").unwrap().lines();
    let figures: Vec<_> = figures.map(|line| line.strip_prefix("%%%mzn-stat: ").unwrap()).collect();
    assert!(figures.contains(&"solutions=3") && figures.contains(&"objective=3"), "{run}");
    assert!(figures.iter().all(|figure| figure.split_once('=').unwrap().1.parse::<f64>().is_ok()), "{run}");
    assert!(run.stderr.contains("on the word/plain engine"), "{run}");
}

#[test]
fn search_learns_unless_it_has_to_follow_an_annotation() {
    let unannotated = CLIMB.replace(":: int_search([x], input_order, indomain_min, complete)", "");
    for (text, flags) in [(CLIMB, "-v -f"), (&unannotated, "-v")] {
        assert!(run(text, flags).stderr.contains("on the word/learning engine"), "{flags}");
    }
}

#[test]
fn the_time_limit_prints_the_best_found_or_that_nothing_is_known() {
    assert_eq!(run(&pigeons(30), "-t 1000").to_string(), "holes = 30;\n----------\n[exit 0]");
    assert_eq!(run(&pigeons(29), "-t 50").to_string(), "=====UNKNOWN=====\n[exit 0]");

    let mut child = command(&["flatzinc", "-", "-t", "10"]).spawn().unwrap();
    let _held_open = child.stdin.take();
    assert_eq!(Run::from(child.wait_with_output().unwrap()).to_string(), "=====UNKNOWN=====\n[exit 0]");
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_the_best_found() {
    let mut child = command(&["flatzinc", "-", "-v"]).spawn().unwrap();
    child.stdin.take().unwrap().write_all(pigeons(30).as_bytes()).unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap());
    assert!(log.by_ref().lines().any(|line| line.unwrap().contains("found a solution")));
    crate::harness::interrupt(&child);
    assert_eq!(Run::from(child.wait_with_output().unwrap()).to_string(), "holes = 30;\n----------\n[exit 0]");
}

#[test]
fn a_file_may_be_saved_in_any_usual_way() {
    let (folder, text) = (Folder::with(&[]), format!("\u{feff}% é\r\n{CLIMB}\r\n"));
    for bytes in [text.encode_utf16().flat_map(u16::to_le_bytes).collect(), text.into_bytes()] {
        std::fs::write(folder.path().join("m.fzn"), bytes).unwrap();
        assert_eq!(folder.run("flatzinc m.fzn").to_string(), "x = 3;\n----------\n==========\n[exit 0]");
    }
}

#[test]
fn errors_go_to_standard_error_with_their_place() {
    let folder = Folder::with(&[("f.fzn", "var bool: b;\nvar float: f;"), ("m.mzn", "var 1..3: x; constraint x > 1;")]);
    let cases = [
        ("f.fzn", ["floats are not supported", "f.fzn:2:12"]),
        ("m.mzn", ["E0901", "minizinc --solver fdmc"]),
        ("none.fzn", ["cannot read `none.fzn`", "no such file"]),
        ("f.fzn --max-file-bytes 5", ["limit", "--max-file-bytes"]),
        ("--register f.fzn", ["E0306", "cannot register in `f.fzn`"]),
    ];
    for (words, expected) in cases {
        let run = folder.run(&format!("flatzinc {words}"));
        assert!(
            run.status == 2 && run.stdout.is_empty() && expected.iter().all(|part| run.stderr.contains(part)),
            "{run}"
        );
    }
}

#[test]
fn registering_again_removes_only_what_another_version_left() {
    let stale = ("solvers/fdmc/fzn_gone.mzn", fdm_flatzinc::registration::REDIRECTION);
    let folder = Folder::with(&[stale, ("solvers/fdmc/mine.mzn", "% mine")]);
    assert_eq!(folder.run("flatzinc --register solvers").status, 0);
    let exists = |name: &str| folder.path().join("solvers").join(name).exists();
    assert_eq!(
        ["fdmc.msc", "fdmc/fzn_circuit.mzn", "fdmc/mine.mzn", "fdmc/fzn_gone.mzn"].map(exists),
        [true, true, true, false]
    );
}
