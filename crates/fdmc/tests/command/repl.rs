//! `fdmc repl`, with its entries from a pipe.

use std::io::{BufRead, BufReader, Write};

use insta::assert_snapshot;

use crate::harness::{Folder, Run, command, with_input};

fn session(entries: &str) -> Run {
    with_input(command(&["repl"]), entries)
}

#[test]
fn a_query_is_answered_with_domains_and_what_is_pending() {
    assert_snapshot!(session(
        "x * x == 144
         x < y; [x, y] in 1..3.
         b <==> x in {1, 2}; x > 5
         2 ^ 100
         1 < 2
         2 < 1
         x in 1..3; x > 3
         x in 1..5 | 9; fd_size(x); fd_dom(x + 1)
         % a comment"
    ));
}

#[test]
fn solve_steps_through_the_last_query_until_another_entry() {
    assert_snapshot!(session("x in 1..9; x mod 2 == 0\nsolve x\n;\n\nsolve x with down\na\n1 + 1\n"));
}

#[test]
fn declarations_and_kept_constraints_last_until_undone() {
    assert_snapshot!(session(
        "enum Color { red, green }
         rel factorial(n: int, f: int) {
           if n == 0 { f == 1; } else { var g; n > 0; f == n * g; factorial(n - 1, g); }
         }
         factorial(5, f); c != red
         x in 1..3; y == x + 1
         :keep
         x > 2
         :keep y > 9
         :undo
         :list
         :reset
         x > 2"
    ));
}

#[test]
fn a_model_is_loaded_and_errors_cost_only_their_entry() {
    let folder = Folder::with(&[("m.fdm", r#"param n = 3; var q[n] in 1..n; all_different(q); show "never";"#)]);
    let mut repl = command(&["repl"]);
    repl.current_dir(folder.path());
    assert_snapshot!(with_input(
        repl,
        ":load m.fdm\n:load absent.fdm\nq[4] == 1\n:lod\nq[1] == 2\nfd_size(q[1])\nz > 1\n"
    ));
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_only_the_query() {
    let mut child = command(&["repl"]).spawn().unwrap();
    let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    stdin.write_all(b"var x[40] in 0..9; solve x\na\n6 * 7\n").unwrap();
    drop(stdin);
    let mut lines = BufReader::new(stdout).lines().map(Result::unwrap);
    lines.nth(5);
    crate::harness::interrupt(&child);
    let ending: Vec<String> = lines.filter(|line| !line.starts_with("x = ")).collect();
    assert!(ending[0].starts_with("Interrupted after") && ending[1] == "42", "{ending:?}");
    assert!(child.wait().unwrap().success());
}
