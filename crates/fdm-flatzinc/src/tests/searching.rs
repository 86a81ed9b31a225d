//! The order of solutions, and variables without bounds.

use std::num::NonZeroU64;

use super::{solve, solve_all};
use crate::Options;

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
    let found = |domain: &str, choice: &str| {
        let search = format!("int_search([x], input_order, {choice}, complete)");
        solve_all(&format!("var {domain}: x :: output_var; solve :: {search} satisfy;")).0
    };
    for (choice, order) in orders {
        assert_eq!(found("{1, 2, 3, 8, 9}", choice), order.map(|value| format!("x = {value};")), "{choice}");
    }
    assert_eq!(found("{1, 2, 3, 12, 20}", "indomain_middle")[0], "x = 12;");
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
