//! The binary under test.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::process::{self, Run};
use crate::root;

pub(super) struct Fdmc {
    path: PathBuf,
    pub(super) version: String,
}

/// What `fdmc solve` said.
pub(super) struct Answer {
    pub(super) run: Run,
    /// The `status` line.
    pub(super) status: Value,
    /// The last `solution` line, or null.
    pub(super) solution: Value,
}

impl Fdmc {
    pub(super) fn at(path: PathBuf) -> Result<Self> {
        let version = process::first_line(Command::new(&path).arg("--version"));
        Ok(Self { version: version.with_context(|| format!("cannot run {} --version", path.display()))?, path })
    }

    pub(super) fn build() -> Result<Self> {
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo.args(["build", "--release", "--package", "fdmc", "--message-format", "json-render-diagnostics"]);
        let output = cargo.current_dir(root()).stderr(Stdio::inherit()).output().context("cannot run cargo")?;
        ensure!(output.status.success(), "fdmc does not build");
        let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
        let built = messages.flatten().find_map(|message| message["executable"].as_str().map(PathBuf::from));
        Self::at(built.context("cargo names no executable")?)
    }

    /// A subcommand on a model, given by its path from the top of the checkout.
    pub(super) fn command(&self, subcommand: &str, model: &str) -> Command {
        let mut command = Command::new(&self.path);
        command.arg(subcommand).arg(root().join(model));
        command
    }

    /// Solves `examples/EXAMPLE.fdm`. Spaces separate the flags.
    pub(super) fn solve(&self, example: &str, data: Option<&Path>, flags: &str) -> Result<Answer> {
        let mut command = self.command("solve", &format!("examples/{example}.fdm"));
        if let Some(data) = data {
            command.arg("--data").arg(data);
        }
        Answer::of(command.args(flags.split_whitespace()))
    }
}

impl Answer {
    /// Runs a `solve` command on a model that has a solution. It may be stopped by its time limit.
    pub(super) fn of(command: &mut Command) -> Result<Self> {
        const STOPPED: i32 = 3;
        let run = process::measure_allowing(command.args(["--format", "json"]), &[0, STOPPED])?;
        let [before, status] = run.tail.each_ref().map(|line| serde_json::from_str::<Value>(line).unwrap_or_default());
        ensure!(status["type"] == "status", "`{command:?}` ends without a status line");
        Ok(Self { run, status, solution: if before["type"] == "solution" { before } else { Value::Null } })
    }

    /// The best value found.
    pub(super) fn objective(&self) -> Option<i64> {
        self.solution["objective"][0].as_i64()
    }

    /// The best value, if it is proved.
    pub(super) fn optimum(&self) -> Option<i64> {
        self.objective().filter(|_| self.status["status"] == "optimal")
    }

    /// The number of solutions, if there are no others.
    pub(super) fn count(&self) -> Option<i64> {
        self.status["solutions"].as_i64().filter(|_| self.status["complete"] == true)
    }

    /// The run, if it counted exactly this many solutions.
    pub(super) fn counting(self, expected: i64) -> Result<Run> {
        ensure!(self.count() == Some(expected), "there are {expected} solutions, but fdmc says {}", self.status);
        Ok(self.run)
    }
}
