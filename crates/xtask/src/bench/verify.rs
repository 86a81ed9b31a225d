//! Checks of answers that owe nothing to the solver under test.

use std::collections::HashSet;

use anyhow::{Result, ensure};
use serde_json::Value;

use super::instances::{Instance, runs, transpose};
use super::peers::CpSatAnswer;

/// The integers in a value, at any depth. `true` is 1.
pub(super) fn numbers(value: &Value) -> Vec<i64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        Value::Bool(truth) => vec![i64::from(*truth)],
        _ => value.as_i64().into_iter().collect(),
    }
}

pub(super) fn rows(value: &Value) -> Vec<Vec<i64>> {
    value.as_array().into_iter().flatten().map(numbers).collect()
}

/// Checks a `solution` line against the rules, for the models in which agreement on an optimum cannot do so.
pub(super) fn solution(instance: &Instance, line: &Value) -> Result<()> {
    let (data, values) = (&instance.data, &line["values"]);
    let is_right = match instance.model {
        _ if line.is_null() => true,
        "golomb" => is_ruler(&numbers(&values["mark"]), data),
        "jobshop" => {
            makespan(&rows(&values["start"]), data).is_some_and(|end| Some(end) <= line["objective"][0].as_i64())
        }
        "latin" => completes(&rows(&values["cell"]), &rows(&data["given"])),
        "nonogram" => fits_clues(&rows(&values["filled"]), data),
        _ => true,
    };
    ensure!(is_right, "fdmc's solution of {} breaks the rules: {values}", instance.name);
    Ok(())
}

/// Checks that neither solver has a solution below the other's lower bound.
pub(super) fn agreement(name: &str, best: Option<i64>, optimum: Option<i64>, peer: &CpSatAnswer) -> Result<()> {
    if let Some((best, bound)) = best.zip(peer.bound) {
        ensure!(best >= bound, "{name}: fdmc found {best}, but CP-SAT proved that nothing is below {bound}");
    }
    if let Some((optimum, theirs)) = optimum.zip(peer.best) {
        ensure!(theirs >= optimum, "{name}: fdmc's optimum is {optimum}, but CP-SAT found {theirs}");
    }
    Ok(())
}

fn is_ruler(marks: &[i64], data: &Value) -> bool {
    let mut seen = HashSet::new();
    data["n"] == marks.len()
        && (0..marks.len()).all(|j| (0..j).all(|i| marks[i] < marks[j] && seen.insert(marks[j] - marks[i])))
}

/// When the last job ends, if this is a schedule.
fn makespan(start: &[Vec<i64>], data: &Value) -> Option<i64> {
    let (machine, duration) = (rows(&data["machine"]), rows(&data["duration"]));
    let mut tasks = Vec::new();
    for (job, durations) in duration.iter().enumerate() {
        let mut end = 0;
        for (step, length) in durations.iter().enumerate() {
            let begin = *start.get(job)?.get(step).filter(|&&begin| begin >= end)?;
            end = begin + length;
            tasks.push((machine[job][step], begin, end));
        }
    }
    tasks.sort_unstable();
    let is_serial = tasks.windows(2).all(|pair| pair[0].0 != pair[1].0 || pair[0].2 <= pair[1].1);
    tasks.iter().map(|task| task.2).max().filter(|_| is_serial)
}

fn completes(square: &[Vec<i64>], given: &[Vec<i64>]) -> bool {
    let order = given.len();
    let is_full = |line: &Vec<i64>| line.len() == order && (1..=order as i64).all(|symbol| line.contains(&symbol));
    square.len() == order
        && square.iter().all(is_full)
        && transpose(square).iter().all(is_full)
        && square.concat().iter().zip(given.concat()).all(|(&cell, clue)| clue == 0 || clue == cell)
}

fn fits_clues(picture: &[Vec<i64>], data: &Value) -> bool {
    let fits = |lines: &[Vec<i64>], clues| lines.iter().map(|line| runs(line)).eq(rows(clues));
    fits(picture, &data["rows"]) && fits(&transpose(picture), &data["columns"])
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::bench::instances;

    fn accepts(model: &'static str, data: &Value, values: Value, objective: i64) -> bool {
        let instance = Instance { model, name: String::new(), data: data.clone() };
        solution(&instance, &json!({"values": values, "objective": [objective]})).is_ok()
    }

    #[test]
    fn a_schedule_keeps_its_order_its_machines_and_its_makespan() {
        let shop = json!({"machine": [[0, 1], [0, 1]], "duration": [[2, 3], [1, 1]]});
        assert!(accepts("jobshop", &shop, json!({"start": [[0, 2], [2, 5]]}), 6));
        assert!(!accepts("jobshop", &shop, json!({"start": [[0, 2], [2, 5]]}), 5));
        assert!(!accepts("jobshop", &shop, json!({"start": [[0, 1], [2, 5]]}), 6));
        assert!(!accepts("jobshop", &shop, json!({"start": [[0, 2], [2, 4]]}), 6));
    }

    #[test]
    fn a_puzzle_keeps_its_clues() {
        let given = json!({"given": [[1, 0], [0, 0]]});
        assert!(accepts("latin", &given, json!({"cell": [[1, 2], [2, 1]]}), 0));
        assert!(!accepts("latin", &given, json!({"cell": [[2, 1], [1, 2]]}), 0));
        assert!(!accepts("latin", &given, json!({"cell": [[1, 2], [1, 2]]}), 0));

        let clues = json!({"rows": [[2], [1]], "columns": [[2], [1]]});
        assert!(accepts("nonogram", &clues, json!({"filled": [[true, true], [true, false]]}), 0));
        assert!(!accepts("nonogram", &clues, json!({"filled": [[true, true], [false, true]]}), 0));

        assert!(accepts("golomb", &json!({"n": 3}), json!({"mark": [0, 1, 3]}), 3));
        assert!(!accepts("golomb", &json!({"n": 3}), json!({"mark": [0, 1, 2]}), 2));
    }

    #[test]
    fn an_optimum_lies_between_the_peers_bound_and_its_best() {
        let peer = CpSatAnswer { workers: 1, is_proved: false, best: Some(9), bound: Some(7), seconds: 1.0 };
        let agrees = |optimum| agreement("", Some(optimum), Some(optimum), &peer).is_ok();
        assert_eq!([6, 7, 9, 10].map(agrees), [false, true, true, false]);
        assert!(agreement("", Some(10), None, &peer).is_ok());
    }

    #[test]
    fn a_generated_latin_square_is_one_and_its_holes_are_balanced() {
        let full = rows(&instances::latin(12, 0, 1).data["given"]);
        let given = rows(&instances::latin(12, 5, 1).data["given"]);
        assert!(completes(&full, &given));
        let holes = |line: &Vec<i64>| line.iter().filter(|&&cell| cell == 0).count();
        assert!(given.iter().chain(&transpose(&given)).all(|line| holes(line) == 5));
    }
}
