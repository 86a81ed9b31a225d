//! Tests from FlatZinc text to printed text.

mod brute_force;
mod json;
mod reading;
mod searching;
mod specification;

use fdm_solver::Budget;

use crate::Options;

/// The text of each solution, without its separator, and the terminator.
fn solve(text: &str, options: &Options) -> (Vec<String>, &'static str) {
    let problem = crate::read(text, &Budget::default()).unwrap_or_else(|unread| panic!("{unread:?} in:\n{text}"));
    let mut solutions = Vec::new();
    let outcome = problem.solve(options, &Budget::default(), |solution| {
        solutions.push(solution.strip_suffix("----------\n").unwrap().trim_end().replace('\n', " "));
    });
    (solutions, outcome.terminator().trim_end())
}

fn solve_all(text: &str) -> (Vec<String>, &'static str) {
    solve(text, &Options { limit: None, ..Options::default() })
}
