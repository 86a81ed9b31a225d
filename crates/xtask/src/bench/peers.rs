//! The other solvers. Their programs are in `bench/`.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use super::process::{first_line, measure};
use super::suites::Suite;
use crate::root;

/// Each peer that is both needed and installed.
#[derive(Default)]
pub(super) struct Peers {
    pub(super) gecode: Option<PathBuf>,
    pub(super) gnu_prolog: Option<PathBuf>,
    pub(super) cp_sat: Option<CpSat>,
    pub(super) has_minizinc: bool,
    /// The name of each that is needed, with its version if it is installed.
    pub(super) versions: Vec<(&'static str, Option<String>)>,
}

impl Peers {
    /// Looks for the peers of these suites, and compiles their programs into `folder`.
    pub(super) fn find(suites: &[Suite], folder: &Path) -> Result<Self> {
        let mut peers = Self::default();
        let any_of = |wanted: &[Suite]| wanted.iter().any(|suite| suites.contains(suite));
        if any_of(&[Suite::Fixed]) {
            peers.build_gecode(folder.join("gecode"))?;
            peers.build_gnu_prolog(folder.join("gnu"))?;
        }
        if any_of(&[Suite::Free, Suite::Anytime]) {
            let version =
                first_line(Command::new("python3").args(["-c", "import ortools; print(ortools.__version__)"]));
            peers.cp_sat = version.is_some().then_some(CpSat);
            peers.versions.push(("OR-Tools CP-SAT", version));
        }
        if any_of(&[Suite::Start, Suite::Flatten]) {
            let version = version_of("minizinc");
            peers.has_minizinc = version.is_some();
            peers.versions.push(("MiniZinc", version));
        }
        Ok(peers)
    }

    fn build_gecode(&mut self, binary: PathBuf) -> Result<()> {
        let mut preprocess = Command::new("g++");
        preprocess.args(["-E", "-x", "c++", "-include", "gecode/support/config.hpp", "-"]);
        let mut version = None;
        if first_line(&mut preprocess).is_some() {
            eprintln!("Compiling the models for Gecode");
            let libraries = ["search", "minimodel", "int", "set", "float", "kernel", "support"];
            let mut compile = Command::new("g++");
            compile.args(["-O3", "-DNDEBUG", "-o"]).arg(&binary).arg(root().join("bench/gecode.cpp"));
            measure(compile.args(libraries.map(|library| format!("-lgecode{library}"))))?;
            version = first_line(Command::new(&binary).arg("--version")).map(|number| number + ", with `g++ -O3`");
            self.gecode = Some(binary);
        }
        self.versions.push(("Gecode", version));
        Ok(())
    }

    fn build_gnu_prolog(&mut self, binary: PathBuf) -> Result<()> {
        let version = version_of("gplc");
        if version.is_some() {
            measure(Command::new("gplc").args(["--no-top-level", "-o"]).arg(&binary).arg(root().join("bench/gnu.pl")))?;
            self.gnu_prolog = Some(binary);
        }
        self.versions.push(("GNU Prolog", version.map(|number| number + ", compiled with `gplc`")));
        Ok(())
    }
}

/// The last word of the first line of `--version`.
fn version_of(program: &str) -> Option<String> {
    first_line(Command::new(program).arg("--version"))?.rsplit(' ').next().map(str::to_owned)
}

pub(super) struct CpSat;

/// What CP-SAT knew when it ended. Every goal is to minimise.
pub(super) struct CpSatAnswer {
    pub(super) workers: u32,
    pub(super) is_proved: bool,
    pub(super) best: Option<i64>,
    pub(super) bound: Option<i64>,
    pub(super) seconds: f64,
}

impl CpSat {
    pub(super) fn solve(&self, model: &str, data: &Path, workers: u32, time_limit: f64) -> Result<CpSatAnswer> {
        let mut python = Command::new("python3");
        python.arg(root().join("bench/cpsat.py")).arg(model).arg(data);
        let run = measure(python.arg(workers.to_string()).arg(time_limit.to_string()))?;
        let answer: Value = serde_json::from_str(run.last_line()).context("cpsat.py printed no JSON")?;
        Ok(CpSatAnswer {
            workers,
            is_proved: answer["proved"] == true,
            best: answer["best"].as_i64(),
            bound: answer["bound"].as_i64(),
            seconds: answer["seconds"].as_f64().context("cpsat.py printed no time")?,
        })
    }
}
