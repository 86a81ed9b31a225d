//! Shards and threads give the answers of one plain run.

use std::io::{BufRead, BufReader};
use std::process::Command;

use serde_json::{Value, json};

use crate::harness::{Run, command, example, on};

const QUEENS: &str = "var q[7] in 1..7; all_different(q); all_different(q[i] + i for i in 1..7);
    all_different(q[i] - i for i in 1..7); solve q with ff;";
const KNAPSACK: &str = "var take[6] in 0..2; sum([3, 4, 5, 7, 8, 11][i] * take[i] for i in 1..6) <= 23;
    solve take maximize sum([4, 5, 7, 9, 11, 14][i] * take[i] for i in 1..6);";
const ENDLESS: &str = "var x[40] in 1..40; all_different(x); solve x;";

/// Models whose solutions differ in all that is printed.
const LISTINGS: &[&str] = &[
    QUEENS,
    "var x[4] in 0..4; sum(x) == 7; x[1] != x[4];",
    "var x, y in 0..9; var z in -9..9; z == x - y; x * y < 20; solve [z, x] with bisect, down;",
    "var x[3] in 0..4; rule \"local\" { var t in 0..9; t + x[1] > x[2] + 7; } solve x;",
    "var x in 2 ^ 80..2 ^ 80 + 9; var y in 1..4; x mod y == 0; solve [x, y];",
    "rel steps(n: int, s: int) { if n == 0 { s == 0; } else { var t; n > 0; s == t + n; steps(n - 1, t); } }
     var n in 0..9; var s in 0..30; steps(n, s); solve [n, s];",
    "rel even(n: int) { if n != 0 { n >= 2; even(n - 2); } } var n; var b in bool; n < 9; even(n);",
    // Fewer solutions than parts.
    "var x in 1..2;",
    "var x in 1..3; x > 2;",
];

fn solve(model: &str, flags: &str) -> Run {
    let run = on(model, format!("solve --format json {flags}").trim_end());
    assert!(run.status <= 1, "{model} {flags}\n{run}");
    run
}

fn shards(model: &str, flags: &str, count: usize) -> Vec<Run> {
    (1..=count).map(|number| solve(model, &format!("{flags} --shard {number}/{count}"))).collect()
}

fn sorted_solutions(runs: &[Run], printed: impl Fn(&Value) -> &Value) -> Vec<String> {
    let lines = runs.iter().flat_map(|run| run.lines("solution"));
    let mut solutions: Vec<String> = lines.map(|line| printed(&line["values"]).to_string()).collect();
    solutions.sort();
    solutions
}

fn total(runs: &[Run]) -> usize {
    runs.iter().map(|run| run.line("status")["solutions"].as_u64().unwrap() as usize).sum()
}

#[test]
fn each_solution_is_in_exactly_one_shard() {
    for model in LISTINGS {
        let whole = sorted_solutions(&[solve(model, "--all")], |values| values);
        assert!(!whole.is_empty());
        assert_eq!(sorted_solutions(&shards(model, "--all", 3), |values| values), whole, "{model}");
        assert_eq!(total(&shards(model, "--count", 4)), whole.len(), "{model}");
    }
}

#[test]
fn shards_do_not_repeat_a_solution_that_differs_only_in_what_is_not_listed() {
    let model = "var x[2] in 0..3; var y[3] in 0..5; sum(y) == x[1] * x[2] + 9; solve only x;";
    let whole = sorted_solutions(&[solve(model, "--all")], |values| &values["x"]);
    assert_eq!(whole.len(), 15);
    assert_eq!(sorted_solutions(&shards(model, "--all", 3), |values| &values["x"]), whole);
    assert_eq!(total(&shards(model, "--count", 20)), 15);
}

#[test]
fn a_shard_does_not_depend_on_the_seed_or_the_threads() {
    let part = |flags| sorted_solutions(&[solve(LISTINGS[1], flags)], |values| values);
    assert_eq!(part("--all --shard 2/3"), part("--all --shard 2/3 --seed 9 --threads 2"));
}

#[test]
fn the_best_of_the_shards_is_the_optimum() {
    let best = |runs: &[Run]| {
        runs.iter().flat_map(|run| run.lines("solution")).map(|line| line["objective"][0].as_i64().unwrap()).max()
    };
    for flags in ["--search model", "--search free", "--search free --threads 2"] {
        assert_eq!(best(&[solve(KNAPSACK, flags)]), Some(31), "{flags}");
        assert_eq!(best(&shards(KNAPSACK, flags, 3)), Some(31), "{flags}");
    }
}

#[test]
fn a_shard_speaks_only_of_itself() {
    let model = "var x in 1..3; x > 2; solve maximize x;";
    let mut transcripts = ["1/2", "2/2"].map(|shard| on(model, &format!("solve --shard {shard}")).to_string());
    transcripts.sort_by_key(|transcript| transcript.ends_with("[exit 1]"));
    let [found, empty] = transcripts.map(|transcript| transcript.replace("1/2", "I/2").replace("2/2", "I/2"));
    assert_eq!(found, "x = 3\nShard I/2 alone: Optimal: x = 3.\n[exit 0]");
    assert_eq!(empty, "Shard I/2 alone: No solution exists.\n[exit 1]");
    assert_eq!(solve(model, "--shard 2/5").line("status")["shard"], json!({"index": 2, "count": 5}));
}

#[test]
fn a_shard_that_makes_no_sense_is_refused() {
    for (flags, advice) in [
        ("0/4", "from 1/4 to 4/4"),
        ("5/4", "from 1/4 to 4/4"),
        ("1/0", "as in 2/8"),
        ("3", "as in 2/8"),
        ("1/9999999", "limit"),
        ("1/2 --unique", "cannot be used with '--unique'"),
    ] {
        let run = on(QUEENS, &format!("solve --shard {flags}"));
        assert!(run.status == 2 && run.stderr.contains(advice), "{run}");
    }
}

#[cfg(unix)]
#[test]
fn gnu_parallel_runs_the_shards() {
    if !crate::harness::is_installed("parallel") {
        return;
    }
    let through_parallel = |name: &str, flags: &[&str]| -> Run {
        let home = tempfile::tempdir().unwrap();
        let mut parallel = Command::new("parallel");
        parallel.env("PARALLEL_HOME", home.path()).args(["--quote", env!("CARGO_BIN_EXE_fdmc"), "solve"]);
        parallel.arg(example(name)).args(flags).args(["--format", "json", "--shard", "{}/3", ":::", "1", "2", "3"]);
        parallel.output().unwrap().into()
    };
    let statuses = through_parallel("queens", &["--count"]).lines("status");
    let counts: Vec<u64> = statuses.iter().map(|status| status["solutions"].as_u64().unwrap()).collect();
    assert!(counts.len() == 3 && counts.iter().sum::<u64>() == 92 && !counts.contains(&0), "{counts:?}");

    let solutions = through_parallel("golomb", &["-D", "n=5"]).lines("solution");
    assert_eq!(solutions.iter().map(|line| line["objective"][0].as_i64().unwrap()).min(), Some(11));
}

#[test]
fn threads_give_the_same_solutions() {
    for model in LISTINGS {
        let whole = sorted_solutions(&[solve(model, "--all")], |values| values);
        assert_eq!(sorted_solutions(&[solve(model, "--all --threads 2")], |values| values), whole, "{model}");
        assert_eq!(total(&[solve(model, "--count --threads 2")]), whole.len(), "{model}");
    }
}

#[test]
fn threads_keep_the_order_of_a_strategy() {
    let many = "var x[7] in 1..7; all_different(x); solve x with ff, down;";
    for (model, flags) in [(many, "--all"), (many, "-n 3000"), (QUEENS, "-n 1"), (KNAPSACK, "--all")] {
        let [one, two] = ["1", "2"].map(|threads| solve(model, &format!("{flags} --threads {threads}")).stdout);
        assert!(one == two, "{model} {flags}");
    }
}

#[test]
fn threads_stop_at_the_number_asked_for() {
    assert_eq!(solve(ENDLESS, "-n 700 --threads 2").lines("solution").len(), 700);
    let status = solve(ENDLESS, "-n 5000 --count --threads 2").line("status");
    assert_eq!((&status["solutions"], &status["complete"]), (&json!(5000), &json!(false)));
}

#[test]
fn threads_stop_at_the_time_limit() {
    let golomb = std::fs::read_to_string(example("golomb")).unwrap();
    for (model, flags) in [(ENDLESS, "--count"), (&golomb, "-D n=14 --search free")] {
        let run = on(model, &format!("solve {flags} --threads 2 --time-limit 0.3 --format json"));
        let status = run.line("status");
        assert_eq!((run.status, &status["complete"]), (3, &json!(false)), "{run}");
    }
}

#[test]
fn threads_stop_when_the_pipe_is_closed() {
    let mut child = command(&["solve", "--all", "--threads", "2", "-e", ENDLESS]).spawn().unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    assert!(line.starts_with("x = [1, 2, 3"), "{line}");
    assert_eq!(Run::from(child.wait_with_output().unwrap()).to_string(), "[exit 0]");
}

#[test]
fn statistics_count_the_work_of_every_thread() {
    let model = "var x[7] in 1..7; all_different(x); sum(i * x[i] for i in 1..7) == 112; solve x;";
    let status = solve(model, "--count --threads 2 --stats").line("status");
    let figure = |name: &str| status["statistics"][name].as_f64().unwrap_or_else(|| panic!("no {name} in {status}"));
    assert!(figure("nodes") >= status["solutions"].as_f64().unwrap() && figure("failures") > 0.0, "{status}");
    assert!(figure("propagations") > 0.0 && figure("nogoods") == 0.0, "{status}");
    assert!(["compile_seconds", "presolve_seconds", "search_seconds"].iter().all(|phase| figure(phase) > 0.0));
}
