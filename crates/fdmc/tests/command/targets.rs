//! Runs what `fdmc compile` writes on Chuffed, Gecode, `fdmc flatzinc` and SWI-Prolog. The differential tests use this file too.

use std::collections::BTreeMap;
use std::fs::File;
use std::process::Command;
use std::time::{Duration, Instant};

/// The cells of each printed name, in row-major order.
pub(crate) type Printed = BTreeMap<String, Vec<String>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Chuffed,
    Gecode,
    /// `fdmc flatzinc`
    Fdmc,
    Prolog,
}

impl Target {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Chuffed | Self::Gecode | Self::Fdmc => "flatzinc",
            Self::Prolog => "prolog",
        }
    }

    pub(crate) fn program(self) -> &'static str {
        match self {
            Self::Chuffed => "fzn-chuffed",
            Self::Gecode => "fzn-gecode",
            Self::Fdmc => env!("CARGO_BIN_EXE_fdmc"),
            Self::Prolog => "swipl",
        }
    }

    /// All solutions, or else the first or best. A warning is an error.
    pub(crate) fn solve(self, text: &str, all: bool) -> Result<Vec<Printed>, String> {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join(if self == Self::Prolog { "model.pl" } else { "model.fzn" });
        std::fs::write(&file, text).unwrap();
        let mut command = Command::new(self.program());
        match self {
            Self::Fdmc => command.arg("flatzinc").args(all.then_some("-a")).arg(&file),
            Self::Chuffed | Self::Gecode => command.args(all.then_some("-a")).arg(&file),
            Self::Prolog => command.arg(&file).args(all.then_some("all")),
        };
        let streams = ["out", "errors"].map(|name| folder.path().join(name));
        command.stdout(File::create(&streams[0]).unwrap()).stderr(File::create(&streams[1]).unwrap());
        let (mut child, start) = (command.spawn().unwrap(), Instant::now());
        while child.try_wait().unwrap().is_none() {
            if start.elapsed() > Duration::from_secs(60) {
                _ = (child.kill(), child.wait());
                return Err(format!("{} does not end on:\n{text}", self.program()));
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        let [out, errors] = streams.map(|path| std::fs::read_to_string(path).unwrap());
        let out: String = out.split_inclusive('\n').filter(|line| !line.starts_with('%')).collect();
        let mut solutions: Vec<&str> = out.split("----------\n").collect();
        let last = solutions.pop().unwrap();
        let endings: &[&str] =
            if solutions.is_empty() { &["=====UNSATISFIABLE=====\n", "No solution.\n"] } else { &["", "==========\n"] };
        if errors.lines().any(|line| !line.starts_with('%')) || !endings.contains(&last) {
            return Err(format!("{errors}{out}\nfrom:\n{text}"));
        }
        if self == Self::Chuffed {
            // It repeats a solution for each value of a local, and prints each step to the optimum.
            let mut seen = std::collections::BTreeSet::new();
            solutions.retain(|&solution| seen.insert(solution));
            solutions.drain(..if all { 0 } else { solutions.len().saturating_sub(1) });
        }
        let assignments = |solution: &str| solution.lines().filter(|line| !line.is_empty()).map(assignment).collect();
        Ok(solutions.into_iter().map(assignments).collect())
    }
}

/// Reads `x = 3;`, `q = array1d(1..2, [1, 2]);` or `g = [[1,2],[3,4]]`.
fn assignment(line: &str) -> (String, Vec<String>) {
    let (name, value) = line.split_once(" = ").unwrap_or_else(|| panic!("`{line}` is no assignment"));
    let cells = value[value.find('[').unwrap_or(0)..].split(['[', ']', ',', ' ', ')', ';']);
    (name.to_owned(), cells.filter(|cell| !cell.is_empty()).map(str::to_owned).collect())
}
