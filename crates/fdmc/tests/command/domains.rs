//! `fdmc domains`.

use insta::assert_snapshot;
use serde_json::json;

use crate::harness::{example, fdmc, on};

#[test]
fn pending_constraints_are_in_the_models_own_words() {
    assert_snapshot!(fdmc(&["domains", &example("send_more")]));
}

#[test]
fn arrays_are_summed_up_or_tabulated() {
    let model = "enum Color { red, green, blue }
        var same[3], runs[0..4], fixed[2], grid[2, 3] in 1..5; var paint[Color] in Color; var b in bool;
        var wide[1, 2] in 8..12; wide[1, 1] != 10;
        same != [9, 9, 9]; runs[2] != 3; fixed == [4, 2]; grid[1] == [1, _, _]; grid[2, 2] != 2;
        paint[red] != red; paint[blue] == green; b or same[1] > 1;";
    assert_snapshot!(on(model, "domains"));
}

#[test]
fn json_has_one_line_of_domains() {
    let run = on("var x, y, q[2] in -20..20; x * x == 144; q[1] == 2; y < q[2];", "domains --format json");
    let domains = json!({"x": "-12 | 12", "y": "-20..19", "q": ["2", "-19..20"]});
    assert_eq!(run.line("domains"), json!({"type": "domains", "domains": domains, "residual": ["y < q[2]"]}));
}

#[test]
fn a_contradiction_is_shown_where_propagation_met_it() {
    let model = "var x[3] in 1..2;\nfor i in 1..2 { rule \"rise {i}\" { x[i] < x[i + 1]; } }";
    assert_snapshot!(on(model, "domains"));
    assert_eq!(on(model, "domains --format json").line("status")["status"], "unsatisfiable");
}

#[test]
fn exact_domains_keep_only_values_of_solutions() {
    let run = fdmc(&["domains", &example("send_more"), "--exact"]);
    assert!(run.stdout.contains("e == 5\n") && run.stdout.ends_with("this is the only solution.\n"), "{run}");
    let with_goal = on("var x in -1..1; solve minimize 6 // x;", "domains --exact --format json");
    assert_eq!(with_goal.line("domains")["domains"]["x"], "-1 | 1");
    let pigeons = "var x[4] in 1..3; for i in 1..4, j in 1..i - 1 { x[i] * x[i] != x[j] * x[j]; }";
    assert_eq!((on(pigeons, "domains").status, on(pigeons, "domains --exact").status), (0, 1));
}

#[test]
fn exact_domains_that_are_stopped_say_which_values_are_unproved() {
    let model = "rel down(n: int) { if n > 0 { down(n - 1); } } var n in 0..9; down(n);";
    let run = on(model, "domains --exact --max-unfolding-depth 4 --format json");
    let line = run.line("domains");
    assert_eq!((run.status, line["domains"]["n"].as_str()), (3, Some("0..9")));
    let unproved = line["unproved"]["n"].as_str().unwrap();
    assert!(unproved.ends_with("..9") && !unproved.starts_with('0'), "{run}");
    assert!(
        on(model, "domains --exact --max-unfolding-depth 4")
            .stdout
            .contains(&format!("Unproved:\n  n in {unproved}\n"))
    );
}
