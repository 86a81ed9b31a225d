//! FlatZinc in JSON.

use fdm_solver::Budget;

use super::reading::fault;
use super::solve_all;
use crate::read;

/// The keys are in no helpful order.
const EVERY_FORM: &str = r#"{
  "solve": {"ann": [{"args": [[{"id": "int_search", "args": ["xs", "dom_w_deg", "indomain_max", "complete"]}]],
    "id": "seq_search"}, {"id": "restart_geometric", "args": [1.5, 100]}], "method": "satisfy"},
  "output": ["alias", "xs", "yes"],
  "constraints": [
    {"args": [[1, -1], ["x", "y"], -2], "id": "int_lin_le", "ann": ["domain"], "defines": "x"},
    {"id": "set_in_reif", "args": ["y", {"set": [[3, 3], [7, 9]]}, "yes"]}
  ],
  "arrays": {"xs": {"a": ["x", "y", 5], "ann": []}, "unused": {"a": [0.5, true, {"set": []}]}},
  "variables": {
    "alias": {"type": "int", "rhs": "y"},
    "x": {"type": "int", "domain": [[1, 2]], "ann": [{"id": "mzn_path", "args": [{"string": "a \"b\" %"}]}]},
    "y": {"domain": [[1, 4], [6, 7]], "type": "int", "introduced": false},
    "yes": {"type": "bool", "domain": [[true, true]], "defined": true}
  },
  "version": "1.0"
}"#;

#[test]
fn every_form_is_read() {
    let solution = |x: i32, y: i32| format!("alias = {y}; xs = [{x}, {y}, 5]; yes = true;");
    assert_eq!(solve_all(EVERY_FORM), (vec![solution(2, 7), solution(1, 7), solution(1, 3)], "=========="));
    assert!(read(EVERY_FORM, &Budget::default()).unwrap().warnings().is_empty());
    let best = EVERY_FORM.replace(r#""method": "satisfy""#, r#""method": "minimize", "objective": "y""#);
    assert_eq!(solve_all(&best).0.pop(), Some(solution(1, 3)));
}

#[test]
fn an_error_names_its_cause_and_place() {
    let cases = [
        (r#""solve": {"#, r#""solved": {"#, "E0901 this object lacks the key `solve` @ {"),
        (r#""version""#, r#""output""#, r#"E0901 `output` is given twice @ "output""#),
        (r#"["x", "y"], -2]"#, r#"["x", "y", -2]"#, "E0901 expected `]`, but found `}` @ }"),
        (r#"["x", "y"]"#, r#"["x", "z"]"#, r#"E0902 `z` is not declared @ "z""#),
        ("int_lin_le", "int_lin_lt_", r#"E0903 unknown constraint `int_lin_lt_` @ "int_lin_lt_""#),
        (r#""bool""#, r#""float""#, r#"E0905 floats are not supported, and `yes` is a float variable @ "yes""#),
        (r#""satisfy""#, r#""minimize""#, "E0901 this object lacks the key `objective` @ {"),
    ];
    for (right, wrong, expected) in cases {
        assert_eq!(fault(&EVERY_FORM.replace(right, wrong)), expected);
    }
    let deep = format!(r#"{{"solve": {{"ann": {}{}}}}}"#, "[".repeat(99_999), "]".repeat(99_999));
    assert_eq!(fault(&deep), "E0907 annotations nest deeper than the limit of 200 @ [");
}

#[test]
fn a_damaged_file_is_solved_or_gets_an_error_inside_it() {
    super::reading::assert_survives_damage(EVERY_FORM);
}
