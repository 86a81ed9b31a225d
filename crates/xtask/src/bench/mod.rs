//! `cargo xtask bench`. Markdown goes to standard output, and each row to standard error as it is measured.

mod fdmc;
mod instances;
mod peers;
mod process;
mod setting;
mod suites;
mod table;
mod verify;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use self::fdmc::Fdmc;
use self::instances::Instance;
use self::peers::Peers;
use self::suites::Suite;

pub(crate) const PEERS: &str = "\
Peers, each left out if it is missing:
  Gecode      Debian's g++ and libgecode-dev
  GNU Prolog  Debian's gprolog
  CP-SAT      PyPI's ortools, in the python3 on the path
  MiniZinc    Debian's minizinc

The exit status is 1 if an answer is wrong or a program fails.";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The suites to run [default: all]
    #[arg(value_name = "SUITE")]
    suites: Vec<Suite>,
    /// Time this binary instead of building a release
    #[arg(long, value_name = "PATH")]
    fdmc: Option<PathBuf>,
    /// Use tiny sizes, to check the tooling
    #[arg(long)]
    quick: bool,
    /// How long the memory suite learns from conflicts [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    learning_seconds: Option<u32>,
    /// Write the generated instances to this folder as MODEL-SIZE.json, and run nothing
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["suites", "fdmc", "learning_seconds"])]
    write_instances: Option<PathBuf>,
}

/// What every suite works with.
struct Bench<'a> {
    arguments: &'a Arguments,
    fdmc: Fdmc,
    peers: Peers,
    /// Holds generated files until the run ends.
    scratch: tempfile::TempDir,
}

impl Bench<'_> {
    fn pick<T>(&self, full: T, quick: T) -> T {
        if self.arguments.quick { quick } else { full }
    }

    fn data_file(&self, instance: &Instance) -> Result<PathBuf> {
        instance.write_in(self.scratch.path())
    }

    /// How often a deterministic run is repeated, for its least time.
    fn repeats(&self) -> usize {
        self.pick(3, 1)
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    if let Some(folder) = &arguments.write_instances {
        fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
        for instance in suites::instances(arguments.quick) {
            println!("{}", instance.write_in(folder)?.display());
        }
        return Ok(());
    }

    let suites = if arguments.suites.is_empty() { Suite::value_variants() } else { &arguments.suites };
    let fdmc = arguments.fdmc.clone().map_or_else(Fdmc::build, Fdmc::at)?;
    let scratch = tempfile::tempdir().context("cannot create a temporary folder")?;
    let peers = Peers::find(suites, scratch.path())?;
    let bench = Bench { arguments, fdmc, peers, scratch };
    println!("{}", setting::describe(&bench));
    let mut failures = 0;
    for suite in suites {
        let body = suite.run(&bench).unwrap_or_else(|error| {
            failures += 1;
            format!("**Failed:** {error:#}\n")
        });
        println!("## {}\n\n{body}", suite.title());
    }
    ensure!(failures == 0, "{failures} of {} suites failed", suites.len());
    Ok(())
}
