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
