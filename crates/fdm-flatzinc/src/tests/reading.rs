//! The grammar, and what is said about files that break it.

use fdm_solver::Budget;

use super::solve_all;
use crate::{Options, Unread, read};

const EVERY_FORM: &str = r#"% A comment.
predicate unused(array [int, int] of var 1..3: xs, set of {1, 2}: s, var 0.0..1.0: f);
int: seven = 0o7; bool: yes = true; float: half = 5e-1; set of int: odd = {7, 1, 3};
array [1..2] of int: factors = [0x1, -0xA];
array [1..2] of set of int: sets = [1..0, odd];
array [1..2] of float: unused = [1.5E+3, -0.25];
var int: _x :: mzn_path("a \"quoted\" % path\\");
var 2..9: alias :: output_var :: output_var = _x;
var 1..9: fixed :: output_var = seven;
var set of 1..9: fixed_set :: output_var = odd;
array [1..2] of var 0..0: implicit;
array [1..4] of var 0..6: grid :: output_array([0..1, -1..0]) = [alias, 5, implicit[2], factors[1],];
array [1..1] of var bool: flags :: output_array([1..1]) = [yes];
array [1..0] of var int: empty :: output_array([1..0, 1..3]) = [];
constraint set_in(grid[1], sets[2]);
constraint int_lin_le(factors, [_x, fixed], 100000000000000000000) :: defines_var(_x);
solve :: int_search([grid[1], 3], input_order, indomain) :: restart_geometric(1.5, 100) satisfy;
"#;

/// The code, the message and the text at fault.
pub(super) fn fault(text: &str) -> String {
    let Err(Unread::Faulty(fault)) = read(text, &Budget::default()) else { panic!("no error in: {text}") };
    format!("{} {} @ {}", fault.code.id, fault.message, &text[fault.span().unwrap().range()])
}

#[test]
fn every_form_of_the_grammar_is_read() {
    let solution = "alias = 3; fixed = 7; fixed_set = {1, 3, 7}; grid = array2d(0..1, -1..0, [3, 5, 0, 1]); \
        flags = array1d(1..1, [true]); empty = array2d(1..0, 1..3, []);";
    for line_end in ["\n", "\r\n", "\r"] {
        assert_eq!(solve_all(&EVERY_FORM.replace('\n', line_end)), (vec![solution.to_owned()], "=========="));
    }
}

#[test]
fn a_value_outside_its_declared_domain_is_no_solution() {
    for declaration in ["var 1..3: x = 4;", "var 3..1: x;", "var 5..6: y; array [1..1] of var 1..2: a = [y];"] {
        assert_eq!(solve_all(&format!("{declaration} solve satisfy;")), (vec![], "=====UNSATISFIABLE====="));
    }
}

#[test]
fn an_error_names_its_cause_and_place() {
    let cases = [
        ("var 1..3: y", "E0901 expected `;`, but found `solve` @ y"),
        ("var 1: y;", "E0901 expected `..`, but found `:` @ :"),
        ("int: n = 12ab;", "E0901 `12ab` is not a number @ 12ab"),
        ("int: n = 0x;", "E0901 `0x` is not a number @ 0x"),
        ("int: n = −1;", "E0901 FlatZinc has no use for `−` @ −"),
        ("int: n;", "E0901 expected `=` and the parameter's value, but found `;` @ ;"),
        ("var bool: b :: a(\"open);", "E0901 this string does not end on its line @ \""),
        ("solve satisfy;", "E0901 expected nothing after the `solve` item, but found `solve` @ solve"),
        ("constraint int_eq(x, y);", "E0902 `y` is not declared @ y"),
        ("var bool: x;", "E0902 `x` is declared twice @ x"),
        ("constraint gecode_circuit(1, [x]);", "E0903 unknown constraint `gecode_circuit` @ gecode_circuit"),
        ("constraint int_eq_reif(x, 1);", "E0904 `int_eq_reif` takes 3 arguments, not 2 @ int_eq_reif"),
        ("constraint bool_eq(true, x);", "E0904 argument 2 of `bool_eq` must be a Boolean @ x"),
        ("array [1..2] of int: a = [1];", "E0904 `a` is declared with length 2, but its value has 1 @ [1]"),
        (
            "array [1..1] of var int: a = [x]; var int: y = a[0];",
            "E0904 this index is outside `a`, whose indices are 1..1 @ 0",
        ),
        ("int: n = x;", "E0904 `n` is a parameter, but its value holds a variable @ x"),
        ("var bool: b = x;", "E0904 `b` has a value of another type @ x"),
        (
            "array [1..1] of var int: a :: output_array([1..2]) = [x];",
            "E0904 this does not fit the shape of `a` @ output_array([1..2])",
        ),
        ("constraint fdm_table([x, x], [1]);", "E0904 `fdm_table` cannot cut 1 values into rows of 2 @ fdm_table"),
        (
            "constraint fdm_connected([1], [2], [true], 1, [true]);",
            "E0904 `fdm_connected` has an edge at 2, which is not a node @ fdm_connected",
        ),
        (
            "constraint int_lin_eq([1, 2], [x], 0);",
            "E0904 `int_lin_eq` needs arrays of one length, but argument 1 has 2 items and argument 2 has 1 @ int_lin_eq",
        ),
        ("var 0.0..1.0: f;", "E0905 floats are not supported, and `f` is a float variable @ f"),
        (
            "constraint int2float(x, 1.0);",
            "E0905 floats are not supported, and `int2float` is a constraint on floats @ int2float",
        ),
        ("constraint int_le(x, 1.5);", "E0905 floats are not supported, and argument 2 of `int_le` holds one @ 1.5"),
        ("var set of 1..3: s;", "E0906 set variables must be compiled to Booleans, and `s` is a set variable @ s"),
        ("array [1..99999999999] of var bool: a;", "E0907 `a` is past the limit of 10000000 variables @ a"),
    ];
    for (items, expected) in cases {
        assert_eq!(fault(&format!("var 1..3: x; {items} solve satisfy;")), expected);
    }
    assert_eq!(fault(""), "E0901 expected a `solve` item, but found the end of the file @ ");
    assert_eq!(
        fault(&format!("solve :: {}", "a(".repeat(99_999))),
        "E0907 annotations nest deeper than the limit of 200 @ a"
    );
    assert!(fault(&format!("int: n = {};", "9".repeat(99_999))).starts_with("E0907 this integer is past the limit"));
}

#[test]
fn each_unknown_annotation_gets_one_warning() {
    let text = "var 1..2: x :: mine :: is_defined_var :: computed_domain; constraint int_le(x, 5) :: mine :: ctx_pos;
        solve :: int_search([x], my_order, indomain_min, lds(2)) :: restart_luby(9) satisfy;";
    let problem = read(text, &Budget::default()).unwrap();
    let places: Vec<&str> = problem.warnings().iter().map(|warning| &text[warning.span().unwrap().range()]).collect();
    assert_eq!(places, ["mine", "my_order", "lds(2)"]);
}

#[test]
fn a_damaged_file_is_solved_or_gets_an_error_inside_it() {
    assert_survives_damage(EVERY_FORM);
}

pub(super) fn assert_survives_damage(whole: &str) {
    let words: Vec<&str> = whole.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    let mut random = fastrand::Rng::with_seed(3);
    let mut solved = 0;
    for _ in 0..2000 {
        let mut damaged = words.clone();
        let replacement = [words[random.usize(..words.len())], "", "é"][random.usize(..3)];
        damaged[random.usize(..words.len())] = replacement;
        let text = damaged.concat();
        match read(&text, &Budget::default()) {
            Ok(problem) => _ = problem.solve(&Options::default(), &Budget::default(), |_| solved += 1),
            Err(Unread::Faulty(fault)) => assert!(text.get(fault.span().unwrap().range()).is_some(), "{text}"),
            Err(Unread::Stopped(stop)) => panic!("{stop}"),
        }
    }
    assert!(solved > 0);
}

#[test]
fn a_long_chain_of_definitions_is_not_nesting() {
    const LENGTH: usize = 10_000;
    let mut text = "var bool: a :: output_var; var bool: b0 :: output_var;".to_owned();
    text.extend((1..=LENGTH).rev().map(|link| format!("var bool: b{link};")));
    text.extend((1..=LENGTH).map(|link| format!("constraint bool_xor(b{}, a, b{link});", link - 1)));
    text += &format!("constraint bool_and(a, b{LENGTH}, true); solve satisfy;");
    assert_eq!(solve_all(&text).0, ["a = true; b0 = true;"]);
}
