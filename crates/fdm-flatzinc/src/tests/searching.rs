//! The order of solutions, and variables without bounds.

use std::num::NonZeroU64;

use fdm_solver::Budget;

use super::{solve, solve_all};
use crate::Options;

const VARIABLE_CHOICES: [&str; 10] = [
    "input_order",
    "first_fail",
    "anti_first_fail",
    "smallest",
    "largest",
    "occurrence",
    "most_constrained",
    "max_regret",
    "dom_w_deg",
    "impact",
];

/// Seven pigeons in six holes unless `x` is at most 5000, which only many conflicts show.
fn pigeons(search: &str) -> String {
    let mut text = "var 1..5002: x :: output_var; var bool: crowded;".to_owned();
    text.extend((0..7).map(|pigeon| format!("var 1..6: p{pigeon};")));
    text += "array [1..7] of var int: p = [p0, p1, p2, p3, p4, p5, p6]; constraint int_lt_reif(5000, x, crowded);";
    let pairs = (0..7).flat_map(|first| (0..first).map(move |second| (first, second)));
    text.extend(pairs.map(|(first, second)| format!("constraint int_ne_imp(p{first}, p{second}, crowded);")));
    format!("{text} solve {search} satisfy;")
}

#[test]
fn a_search_that_learns_keeps_to_its_value_choice() {
    let text = pigeons(":: int_search([x], dom_w_deg, indomain_max, complete)");
    assert_eq!(solve(&text, &Options::default()).0, ["x = 5000;"]);
}

#[test]
fn restarts_follow_their_annotation_and_still_end() {
    for value in ["indomain_min", "indomain_random"] {
        let restarts = |schedule: &str| {
            let phases = format!("int_search([x], input_order, indomain_max), int_search(p, first_fail, {value})");
            let text = pigeons(&format!(":: seq_search([{phases}]) :: {schedule}"));
            let mut found = String::new();
            let problem = crate::read(&text, &Budget::default()).unwrap();
            let work = problem.solve(&Options::default(), &Budget::default(), |text| found += text).work;
            assert_eq!(found, "x = 5000;\n----------\n");
            (work.restarts, work.failures)
        };
        assert_eq!(restarts("restart_none").0, 0);
        assert_eq!(restarts("restart_linear(1000000)").0, 0);
        let (count, failures) = restarts("restart_constant(10)");
        assert!((failures / 20..=failures / 10).contains(&count) && count > 3, "{count} in {failures}");
        let (count, failures) = restarts("restart_geometric(2.0, 1)");
        assert!((2..=failures.ilog2() + 1).contains(&(count as u32)), "{count} in {failures}");
        assert!(restarts("restart_luby(2)").0 > count);
    }
}

/// The longest sequence in which every 7 in a row have a positive sum, and every 4 a negative one, has 9 items.
#[test]
fn a_big_m_model_without_bounds_is_solved_and_proved() {
    let mut text = "var 7..16: length :: output_var;".to_owned();
    text.extend((1..=16).map(|item| format!("var int: x{item};")));
    for (width, sign) in [(7, -1), (4, 1)] {
        for last in width..=16 {
            let off = format!("off_{width}_{last}");
            let items: String = (last - width + 1..=last).map(|item| format!("x{item}, ")).collect();
            let signs = format!("{sign}, ").repeat(width);
            text += &format!("var 0..1: {off}; constraint int_lin_le([{signs}-10000], [{items}{off}], -1);");
            text += &format!("constraint int_lin_le([1, 20], [length, {off}], {});", 19 + last);
        }
    }
    let (mut found, terminator) = solve(&(text + "solve maximize length;"), &Options::default());
    assert_eq!((found.pop().unwrap().as_str(), terminator), ("length = 9;", "=========="));
}

#[test]
fn each_value_choice_has_its_order() {
    let orders = [
        ("indomain", [1, 2, 3, 8, 9]),
        ("indomain_min", [1, 2, 3, 8, 9]),
        ("indomain_max", [9, 8, 3, 2, 1]),
        ("indomain_middle", [3, 2, 8, 1, 9]),
        ("indomain_median", [3, 2, 8, 1, 9]),
        ("indomain_split", [1, 2, 3, 8, 9]),
        ("indomain_reverse_split", [9, 8, 3, 2, 1]),
        ("indomain_interval", [1, 2, 3, 8, 9]),
        ("outdomain_min", [9, 8, 3, 2, 1]),
        ("outdomain_max", [1, 2, 3, 8, 9]),
        ("outdomain_median", [9, 1, 8, 2, 3]),
    ];
    let found = |domain: &str, variable: &str, value: &str, options: &Options| {
        let search = format!("int_search([x], {variable}, {value}, complete)");
        solve(&format!("var {domain}: x :: output_var; solve :: {search} satisfy;"), options).0
    };
    let all = Options { limit: None, ..Options::default() };
    for variable in VARIABLE_CHOICES {
        for (value, order) in orders {
            let order = order.map(|value| format!("x = {value};"));
            assert_eq!(found("{1, 2, 3, 8, 9}", variable, value, &all), order, "{variable}, {value}");
            for threads in [1, 2] {
                let first = found("{1, 2, 3, 8, 9}", variable, value, &Options { threads, ..Options::default() });
                assert_eq!(first, order[..1], "{variable}, {value}");
            }
        }
    }
    assert_eq!(found("{1, 2, 3, 12, 20}", "input_order", "indomain_middle", &all)[0], "x = 12;");
}

/// The variable that is chosen first is the one that gets the value 5.
#[test]
fn each_variable_choice_has_its_favourite() {
    let favourites = [
        ("input_order", "a"),
        ("first_fail", "b"),
        ("most_constrained", "c"),
        ("anti_first_fail", "d"),
        ("smallest", "e"),
        ("max_regret", "f"),
        ("occurrence", "g"),
    ];
    let model = "var 2..5: a :: output_var; var 3..5: b :: output_var; var 3..5: c :: output_var;
        var -5..5: d :: output_var; var {-9, -8, -7, 5}: e :: output_var; var {-6, 0, 1, 5}: f :: output_var;
        var 1..5: g :: output_var; var 0..9: h; constraint all_different_int([a, b, c, d, e, f, g]);
        constraint int_ne(c, h); constraint int_ne(g, h); constraint int_lin_ne([2, 1], [g, h], 7);";
    for (choice, favourite) in favourites {
        for highest_first in ["indomain_max", "outdomain_min"] {
            // The second takes one value at a time, after which the other choices turn to another variable.
            if highest_first == "outdomain_min" && !["input_order", "first_fail", "most_constrained"].contains(&choice)
            {
                continue;
            }
            let text =
                format!("{model} solve :: int_search([a, b, c, d, e, f, g], {choice}, {highest_first}) satisfy;");
            let (found, _) = solve(&text, &Options::default());
            assert!(found[0].contains(&format!("{favourite} = 5;")), "{choice}, {highest_first}: {found:?}");
        }
    }
    let text = "var 1..2: x :: output_var; var 1..3: y :: output_var; constraint int_lin_le([1, 1], [x, y], 4);
        solve :: int_search([x, y], largest, indomain_max, complete) satisfy;";
    assert_eq!(solve(text, &Options::default()).0, ["x = 1; y = 3;"]);
}

#[test]
fn the_limit_counts_only_solutions_that_are_printed() {
    let text = "var 1..3: x :: output_var; var 1..9: hidden;
        solve :: int_search([x, hidden], input_order, indomain_min, complete) satisfy;";
    let (found, terminator) = solve(text, &Options { limit: NonZeroU64::new(2), ..Options::default() });
    assert_eq!((found.join(" ").as_str(), terminator), ("x = 1; x = 2;", ""));
}

#[test]
fn variables_without_bounds_never_give_an_unproved_answer() {
    let last = |constraints: &str, goal: &str| {
        let text = format!("var int: x :: output_var; var int: y; {constraints} solve {goal};");
        let (mut found, terminator) = solve(&text, &Options::default());
        (found.pop().unwrap_or_default(), terminator)
    };
    let far = "constraint int_lt(5000000000, x);";
    assert_eq!(last(far, "satisfy"), ("x = 5000000001;".to_owned(), ""));
    assert_eq!(last(far, "minimize x"), ("x = 5000000001;".to_owned(), "=========="));
    assert_eq!(last(far, "maximize x").1, "=====UNBOUNDED=====");
    assert_eq!(last("constraint int_lin_eq([2, -3], [x, y], 1);", "minimize x").1, "=====UNBOUNDED=====");
    assert_eq!(last("constraint int_abs(y, x);", "minimize x"), ("x = 0;".to_owned(), "=========="));
    assert_eq!(last("constraint int_abs(y, x);", "maximize x"), (format!("x = {};", i64::MAX), ""));
    assert_eq!(last("constraint int_lt(x, y); constraint int_lt(y, x);", "satisfy").1, "=====UNSATISFIABLE=====");
    assert_eq!(last("constraint int_lt(99999999999999999999, x);", "satisfy").1, "=====UNKNOWN=====");
}

#[test]
fn an_endless_listing_repeats_nothing() {
    let text = "var int: x :: output_var; solve satisfy;";
    let (found, terminator) = solve(text, &Options { limit: NonZeroU64::new(600), ..Options::default() });
    assert_eq!((found.iter().collect::<std::collections::HashSet<_>>().len(), terminator), (600, ""));
}

#[test]
fn a_listing_ends_although_a_hidden_variable_has_no_bounds() {
    let (mut found, terminator) =
        solve_all("var {1, 2, 900}: x :: output_var; var int: y; constraint int_lt(x, y); solve satisfy;");
    found.sort();
    assert_eq!((found.join(" ").as_str(), terminator), ("x = 1; x = 2; x = 900;", "=========="));
}
