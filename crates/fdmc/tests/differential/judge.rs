//! Asks `fdmc` about a model, and holds its answers against brute force.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value as Json;

use crate::generator::{Case, assignments};
use crate::term::{Int, Values};

pub(crate) type Verdict = Result<(), String>;

/// The first question is asked of every model; the others take turns.
const QUESTIONS: [&[&str]; 10] = [
    &["--all"],
    &["--count"],
    &[],
    &["--all", "--search", "free"],
    &["--all-optimal"],
    &["--count", "--search", "free"],
    &["--search", "free"],
    &["--all", "--threads", "2"],
    &["--count", "--threads", "3"],
    &["--search", "free", "--threads", "2"],
];

pub(crate) fn check(case: &Case) -> Verdict {
    let judge = Judge::new(case);
    for flags in [QUESTIONS[0], QUESTIONS[1 + case.question % (QUESTIONS.len() - 1)]] {
        judge.solve(flags).map_err(|fault| format!("solve {}: {fault}", flags.join(" ")))?;
    }
    judge.domains().map_err(|fault| format!("domains: {fault}"))
}

pub(crate) fn same<T: PartialEq + std::fmt::Debug>(what: &str, got: T, expected: T) -> Verdict {
    if got == expected { Ok(()) } else { Err(format!("{what}: got {got:?}, expected {expected:?}")) }
}

fn leaves(json: &Json) -> Vec<&Json> {
    match json {
        Json::Array(items) => items.iter().flat_map(leaves).collect(),
        Json::Object(fields) => fields.values().flat_map(leaves).collect(),
        Json::Null => Vec::new(),
        _ => vec![json],
    }
}

fn integer(text: &str) -> Int {
    match text {
        "false" => 0.into(),
        "true" => 1.into(),
        _ => text.parse().unwrap_or_else(|_| panic!("`{text}` is not an integer")),
    }
}

fn integers(json: &Json) -> Vec<Int> {
    leaves(json).into_iter().map(|leaf| integer(&leaf.to_string())).collect()
}

pub(crate) struct Judge<'c> {
    case: &'c Case,
    solutions: Vec<Values>,
}

pub(crate) fn fdmc() -> Command {
    Command::new(std::env::var_os("FDM_BINARY").unwrap_or(env!("CARGO_BIN_EXE_fdmc").into()))
}

impl<'c> Judge<'c> {
    pub(crate) fn new(case: &'c Case) -> Self {
        let mut solutions = assignments(&case.domains, case.slots);
        solutions.retain_mut(|values| {
            case.statements.iter().all(|statement| statement.holds(values)) && case.search.merit(values).is_some()
        });
        Self { case, solutions }
    }

    /// The lines of the answer, and whether that is yes.
    fn ask(&self, command: &str, flags: &[&str]) -> Result<(Vec<Json>, bool), String> {
        let mut fdmc = fdmc();
        fdmc.args([command, "-e", &self.case.text(), "--format", "json", "--time-limit", "60"]).args(flags);
        let output = fdmc.output().expect("fdmc starts");
        let (out, errors) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        if !matches!(output.status.code(), Some(0 | 1)) {
            return Err(format!("{}\n{out}{errors}", output.status));
        }
        let lines = out.lines().map(|line| serde_json::from_str(line).map_err(|error| format!("{error}: {line}")));
        Ok((lines.collect::<Result<_, _>>()?, output.status.success()))
    }

    fn key(&self, values: &Values) -> Vec<Int> {
        self.case.search.key(&mut values.clone(), self.case.domains.len()).expect("a solution's goals are defined")
    }

    /// The key of each solution, in order.
    pub(crate) fn expected(&self) -> Vec<Vec<Int>> {
        Vec::from_iter(self.solutions.iter().map(|values| self.key(values)).collect::<BTreeSet<_>>())
    }

    /// Checks the objective of the best solution alone.
    pub(crate) fn optimum(&self, line: Option<&Json>) -> Verdict {
        let best = self.solutions.iter().min_by_key(|values| self.key(values));
        let objective = best.and_then(|values| self.case.search.objective(&mut values.clone()));
        same("objective", line.map(|line| integers(&line["objective"])), objective)
    }

    fn solve(&self, flags: &[&str]) -> Verdict {
        let (lines, is_satisfiable) = self.ask("solve", flags)?;
        same("satisfiable", is_satisfiable, !self.solutions.is_empty())?;
        self.listing(&lines, flags)
    }

    /// Checks the lines that answer `solve` with these flags.
    pub(crate) fn listing(&self, lines: &[Json], flags: &[&str]) -> Verdict {
        let (search, unknowns) = (&self.case.search, self.case.domains.len());
        let goals =
            self.solutions.first().and_then(|values| search.merit(&mut values.clone())).map_or(0, |merit| merit.len());
        let mut expected = self.expected();
        if let Some(best) = expected.first().cloned().filter(|_| flags.contains(&"--all-optimal")) {
            expected.retain(|key| key[..goals] == best[..goals]);
        }
        let wants_all = flags.iter().any(|flag| flag.starts_with("--all") || *flag == "--count");
        let count = if wants_all { expected.len() } else { expected.len().min(1) };
        if flags.contains(&"--count") {
            let status = lines.last().ok_or("no output")?;
            return same("count", status["solutions"].as_u64(), Some(count as u64));
        }

        let mut got = Vec::new();
        for line in lines.iter().filter(|line| line["type"] == "solution") {
            let printed = integers(&line["values"]);
            let solution = self.solutions.iter().find(|values| values[..unknowns] == printed);
            let solution = solution.ok_or_else(|| format!("{} is no solution", line["values"]))?;
            same("objective", Some(integers(&line["objective"])), search.objective(&mut solution.clone()))?;
            got.push(self.key(solution));
        }
        let merits = |keys: &[Vec<Int>]| keys.iter().map(|key| key[..goals].to_vec()).collect::<Vec<_>>();
        same("number of solutions", got.len(), count)?;
        same("merits in order", merits(&got), merits(&expected[..count]))?;
        if !search.is_lexicographic || flags.contains(&"free") {
            if !wants_all {
                return Ok(());
            }
            got.sort();
        }
        same("solutions, as merits, listed items and unknowns", &got[..], &expected[..count])
    }

    fn domains(&self) -> Verdict {
        let (lines, is_consistent) = self.ask("domains", &[])?;
        if !is_consistent {
            return same("solutions", 0, self.solutions.len());
        }
        let line = lines.iter().find(|line| line["type"] == "domains").ok_or("no domains")?;
        let domains = leaves(&line["domains"]);
        same("unknowns", domains.len(), self.case.domains.len())?;
        for (slot, domain) in domains.into_iter().enumerate() {
            let ranges = domain.as_str().ok_or("a domain is no string")?.split(" | ");
            let ranges: Vec<_> = ranges.map(|range| range.split_once("..").unwrap_or((range, range))).collect();
            let contains =
                |value: &Int| ranges.iter().any(|(low, high)| integer(low) <= *value && *value <= integer(high));
            if let Some(lost) = self.solutions.iter().find(|values| !contains(&values[slot])) {
                return Err(format!("unknown {slot} is {domain}, but has the value {} in a solution", lost[slot]));
            }
        }
        Ok(())
    }
}
