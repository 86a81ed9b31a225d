//! What is known of a search, and the last line that says so.

use std::sync::Arc;

use fdm_analysis::{GoalName, Shard};
use fdm_solver::{Int, Report, Solution, Status, Stop};
use serde_json::json;

use super::statistics;
use crate::arguments::Format;
use crate::console::Output;
use crate::wording::{NO_SOLUTION, counted, stopped_by};

/// What of the command line the wording depends on.
pub(crate) struct Asked {
    pub(crate) format: Format,
    /// Whether one solution is wanted.
    pub(crate) one: bool,
    pub(crate) unique: bool,
    pub(crate) only_optimal: bool,
    pub(crate) shard: Option<Shard>,
    pub(crate) goals: Vec<GoalName>,
}

impl Asked {
    /// A plain listing of solutions.
    pub(crate) fn several(format: Format) -> Self {
        Self { format, one: false, unique: false, only_optimal: false, shard: None, goals: Vec::new() }
    }

    /// Such as `makespan = 55, cost = 3`.
    pub(super) fn objective(&self, values: &[Int]) -> String {
        let goals: Vec<String> =
            self.goals.iter().zip(values).map(|(goal, value)| format!("{} = {value}", goal.text)).collect();
        goals.join(", ")
    }
}

#[derive(Clone)]
pub(super) struct Standing {
    pub(super) asked: Arc<Asked>,
    /// Where the two solutions that `--unique` found differ.
    pub(super) differences: Vec<String>,
    status: Status,
    solutions: u64,
    complete: bool,
    stop: Option<Stop>,
    /// The objective of the first solution.
    best: Vec<Int>,
}

impl Standing {
    pub(super) fn new(asked: Asked) -> Self {
        let asked = Arc::new(asked);
        let differences = Vec::new();
        let best = Vec::new();
        Self { asked, differences, status: Status::Unknown, solutions: 0, complete: false, stop: None, best }
    }

    pub(super) fn add(&mut self, solution: &Solution) {
        if self.solutions == 0 {
            self.best = solution.objective().to_vec();
        }
        self.solutions += 1;
        self.status = Status::Satisfiable;
    }

    pub(super) fn settle(&mut self, report: &Report) {
        self.status = report.status;
        self.solutions = report.solutions;
        self.complete = report.complete;
        self.stop.clone_from(&report.stop);
    }

    pub(super) fn stopped(self, stop: Stop) -> Self {
        Self { stop: Some(stop), ..self }
    }

    /// Arranges that abandoned work ends with this standing, after the best solution if that is not yet printed.
    pub(super) fn leave_as_last_words(&self, output: &mut Output, unprinted: impl FnOnce() -> String + Send + 'static) {
        let standing = self.clone();
        output.set_last_words(|stop| unprinted() + &standing.stopped(stop).last_line(None));
    }

    /// The last line after an error, which as text says enough if nothing was found before it.
    pub(super) fn after_fault(self, statistics: Option<&statistics::Table>) -> String {
        if self.asked.format == Format::Text && self.solutions == 0 {
            return String::new();
        }
        self.stopped(Stop::Aborted).last_line(statistics)
    }

    pub(super) fn last_line(&self, statistics: Option<&statistics::Table>) -> String {
        match (self.asked.format, self.asked.shard) {
            (Format::Text, None) => self.sentence() + "\n",
            (Format::Text, Some(shard)) => format!("Shard {shard} alone: {}\n", self.sentence()),
            (Format::Json, _) => format!("{}\n", self.json(statistics)),
        }
    }

    fn json(&self, statistics: Option<&statistics::Table>) -> serde_json::Value {
        let status = match self.status {
            Status::Satisfiable => "satisfiable",
            Status::Optimal => "optimal",
            Status::Unsatisfiable => "unsatisfiable",
            Status::Unknown => "unknown",
        };
        let mut line =
            json!({"type": "status", "status": status, "solutions": self.solutions, "complete": self.complete});
        if let Some(shard) = self.asked.shard {
            line["shard"] = json!({"index": shard.number(), "count": shard.count()});
        }
        if let Some(statistics) = statistics {
            line["statistics"] = statistics.json();
        }
        line
    }

    fn sentence(&self) -> String {
        let asked = &self.asked;
        let noun = if asked.only_optimal && self.status == Status::Optimal { "optimal solution" } else { "solution" };
        let solutions = counted(self.solutions, noun);
        let best = asked.objective(&self.best);
        let optimum = if best.is_empty() { String::new() } else { format!(" The optimum is {best}.") };
        match (&self.stop, self.status) {
            _ if !self.differences.is_empty() => {
                format!("Not unique: these two {noun}s differ in {}.", self.where_they_differ())
            }
            (_, Status::Unsatisfiable) => NO_SOLUTION.to_owned(),
            (Some(stop), Status::Unknown) => {
                format!("{} before a solution was found; there may be one.", stopped_by(stop))
            }
            (Some(stop), Status::Satisfiable) if !best.is_empty() => {
                format!("{}. The best solution found has {best}; there may be a better one.", stopped_by(stop))
            }
            (Some(stop), _) => format!("{} after {solutions}; there may be more.{optimum}", stopped_by(stop)),
            (None, _) if asked.unique && self.solutions > 1 => format!("Not unique: there is more than one {noun}."),
            (None, _) if asked.unique => format!("Unique: there is no other {noun}.{optimum}"),
            (None, Status::Optimal) if asked.one && !best.is_empty() => format!("Optimal: {best}."),
            (None, _) if self.complete => format!("{solutions}, and there are no others.{optimum}"),
            (None, _) => format!("{solutions} found; there may be more.{optimum}"),
        }
    }

    fn where_they_differ(&self) -> String {
        const MOST_NAMED: usize = 8;
        match self.differences.split_at_checked(MOST_NAMED) {
            Some((named, others)) if others.len() > 1 => format!("{} and {} others", named.join(", "), others.len()),
            _ => self.differences.join(", "),
        }
    }
}
