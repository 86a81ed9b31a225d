//! How a search ended, in FlatZinc's words.

use std::time::Duration;

use fdm_solver::{Int, Statistics};
use fdm_syntax::Diagnostic;

/// The last line of a run that was stopped before it found a solution.
pub const UNKNOWN: &str = "=====UNKNOWN=====\n";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Ending {
    #[default]
    Early,
    /// There is no other solution, or no better one.
    Exhausted,
    /// Each solution has a better one.
    Unbounded,
}

/// What is known when a search ends.
#[derive(Default)]
pub struct Outcome {
    pub(crate) ending: Ending,
    pub(crate) solutions: u64,
    pub(crate) objective: Option<Int>,
    pub(crate) work: Statistics,
    /// Why the search gave up, unless its budget ran out.
    pub obstacle: Option<Diagnostic>,
}

impl Outcome {
    /// The line that follows the solutions. It is empty if there may be more, or better ones.
    pub fn terminator(&self) -> &'static str {
        match (self.ending, self.solutions) {
            (Ending::Unbounded, _) => "=====UNBOUNDED=====\n",
            (Ending::Exhausted, 0) => "=====UNSATISFIABLE=====\n",
            (Ending::Exhausted, _) => "==========\n",
            (Ending::Early, 0) => UNKNOWN,
            (Ending::Early, _) => "",
        }
    }

    /// Whether it is proved that no solution is the best.
    pub fn is_unbounded(&self) -> bool {
        self.ending == Ending::Unbounded
    }

    /// The engine instance that searched, if one had to.
    pub fn engine(&self) -> Option<&'static str> {
        Some(self.work.engine).filter(|engine| !engine.is_empty())
    }

    /// A block of statistics, given the time that it took to read the file.
    pub fn statistics(&self, reading: Duration) -> String {
        let work = &self.work;
        let times = [("initTime", reading + work.presolve_time), ("solveTime", work.search_time)];
        let counts = [
            ("solutions", self.solutions),
            ("variables", work.variables),
            ("propagators", work.constraints),
            ("propagations", work.propagations),
            ("nodes", work.nodes),
            ("failures", work.failures),
            ("restarts", work.restarts),
            ("nogoods", work.nogoods),
        ];
        let figures = (times.iter().map(|(name, time)| format!("{name}={:.6}", time.as_secs_f64())))
            .chain(counts.iter().map(|(name, count)| format!("{name}={count}")))
            .chain(self.objective.iter().map(|value| format!("objective={value}")));
        figures.map(|figure| format!("%%%mzn-stat: {figure}\n")).collect::<String>() + "%%%mzn-stat-end\n"
    }

    /// Adds the work of one search.
    pub(crate) fn absorb(&mut self, mut latest: Statistics) {
        latest.propagations += self.work.propagations;
        latest.nodes += self.work.nodes;
        latest.failures += self.work.failures;
        latest.restarts += self.work.restarts;
        latest.nogoods += self.work.nogoods;
        latest.presolve_time += self.work.presolve_time;
        latest.search_time += self.work.search_time;
        self.work = latest;
    }
}
