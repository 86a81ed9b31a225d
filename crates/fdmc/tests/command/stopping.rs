//! Time limits, Ctrl-C and readers that go away. Each run here would otherwise never end.

use std::io::{BufRead, BufReader, Read};

use crate::harness::{Run, command, example, on};

const ENDLESS_LISTING: &str = "var x[40] in 0..9; sum(x) > 0;";

#[test]
fn the_time_limit_covers_flattening() {
    let model = "var x in 1..2; for a in 1..9999, b in 1..9999, c in 1..9999 if a + b + c < 0 { x > 1; }";
    let run = on(model, "solve --time-limit 0.05 --max-steps 9_000_000_000_000 --format json");
    assert_eq!((run.status, run.line("status")["status"].as_str()), (3, Some("unknown")));
}

#[test]
fn the_time_limit_covers_waiting_for_input() {
    let mut child = command(&["solve", "-", "--time-limit", "0.01"]).spawn().unwrap();
    let _held_open = child.stdin.take();
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!(run.to_string(), "Stopped by the time limit before a solution was found; there may be one.\n[exit 3]");
}

const ENDLESS_SHOW: &str = "show sum(a + b for a in 1..9999 + x, b in 1..9999, c in 1..9999 if c < a - b - 9999);";

#[test]
fn a_solution_outlasts_a_show_that_is_stopped() {
    for (goal, listed) in [("maximize x mod 101", "x = 100\n"), ("", "x = 1\n")] {
        let model = format!("var x in 1..100; solve x {goal}; {ENDLESS_SHOW}");
        let run = on(&model, "solve --time-limit 1 --max-steps 9_000_000_000_000");
        assert!(run.status == 3 && run.stdout.starts_with(listed) && run.stderr.contains("`show`"), "{run}");
    }
}

#[test]
fn a_stop_says_which_picture_is_missing() {
    let model = format!("var x in 1..2; draw grid([[x]]); {ENDLESS_SHOW}");
    let folder = crate::harness::Folder::with(&[("m.fdm", &model)]);
    let run = folder.run("solve m.fdm --svg m.svg --time-limit 1 --max-steps 9_000_000_000_000");
    assert!(run.status == 3 && run.stderr.contains("`m.svg` is not written"), "{run}");
}

#[test]
fn a_count_that_is_cut_short_says_so() {
    let run = on("var x[40] in 1..40; all_different(x);", "solve --count --time-limit 0.1 --format json");
    assert_eq!((run.status, run.line("status")["complete"].as_bool()), (3, Some(false)));
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_the_best_solution_so_far() {
    let mut child = command(&["solve", &example("golomb"), "-D", "n=16", "--format", "json"]).spawn().unwrap();
    let mut reader = BufReader::new(child.stdout.take().unwrap());
    let mut stdout = String::new();
    reader.read_line(&mut stdout).unwrap();
    crate::harness::interrupt(&child);
    reader.read_to_string(&mut stdout).unwrap();

    let run = Run { stdout, ..child.wait_with_output().unwrap().into() };
    assert_eq!(run.line("solution")["values"], run.lines("progress").last().unwrap()["values"]);
    assert_eq!((run.status, run.line("status")["status"].as_str()), (3, Some("satisfiable")));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = command(&["solve", "--all", "-e", ENDLESS_LISTING]).spawn().unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    assert!(line.starts_with("x = ["), "{line}");
    assert_eq!(Run::from(child.wait_with_output().unwrap()).to_string(), "[exit 0]");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let run = Run::from(command(&["solve", "-e", ENDLESS_LISTING]).stdout(full).output().unwrap());
    assert!(run.status == 2 && run.stderr.contains("cannot write"), "{run}");
}

#[cfg(unix)]
#[test]
fn a_solution_is_not_held_back_by_the_search_for_the_next() {
    let model = "var hard in 0..1; var p[30] in 1..29; hard == 0 ==> p in 1;
        for i in 1..30, j in 1..i - 1 { hard == 1 ==> p[i] * p[i] != p[j] * p[j]; } solve hard then p;";
    let mut child = command(&["solve", "--all", "-e", model]).spawn().unwrap();
    let (mut reader, mut stdout) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    reader.read_line(&mut stdout).unwrap();
    crate::harness::interrupt(&child);
    reader.read_to_string(&mut stdout).unwrap();
    assert!(stdout.starts_with("hard = 0\n") && stdout.ends_with("Interrupted after 1 solution; there may be more.\n"));
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[cfg(unix)]
#[test]
fn ctrl_c_works_while_the_reader_takes_nothing() {
    let mut child = command(&["solve", "--all", "-e", "var x[50_000] in 0..1; sum(x) >= 0;"]).spawn().unwrap();
    let mut stdout = child.stdout.take().unwrap();
    // One solution is more than a pipe holds.
    stdout.read_exact(&mut [0]).unwrap();
    crate::harness::interrupt(&child);
    assert_eq!(child.wait().unwrap().code(), Some(3));
}
