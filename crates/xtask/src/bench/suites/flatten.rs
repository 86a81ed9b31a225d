//! Flattening many small constraints, beside MiniZinc.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::bench::Bench;
use crate::bench::fdmc::Answer;
use crate::bench::process::{Run, measure, quickest};
use crate::bench::table::{Table, memory, optional, ratio, time};
use crate::root;

const MODEL: &str = "bench/pairwise_queens.fdm";

fn constraints(queens: usize) -> usize {
    3 * queens * (queens - 1) / 2
}

pub(super) fn run(bench: &Bench<'_>) -> Result<String> {
    Answer::of(bench.fdmc.command("solve", MODEL).args(["-D", "n=8", "--count"]))?.counting(92)?;
    let (usual, tenfold) = bench.pick((400, 1265), (20, 62));
    let mut table = Table::new(["Command", "Queens", "Constraints", "Time", "Memory", "Ratio"]);
    let theirs = bench.peers.has_minizinc.then(|| minizinc(bench, usual)).transpose()?;
    let lead = |run: &Run| theirs.as_ref().map(|theirs| theirs.seconds / run.seconds);
    let mut row = |command: &str, queens: usize, run: &Run, lead: Option<f64>| {
        let sizes = [queens, constraints(queens)].map(|size| size.to_string());
        table.row([command, &sizes[0], &sizes[1], &time(run.seconds), &memory(run.megabytes), &optional(lead, ratio)]);
    };
    if let Some(theirs) = &theirs {
        row("`minizinc -c`", usual, theirs, None);
    }
    let checked =
        quickest(bench.repeats(), || measure(bench.fdmc.command("check", MODEL).arg(format!("-Dn={usual}"))))?;
    row("`fdmc check`", usual, &checked, lead(&checked));
    let small = quickest(bench.repeats(), || domains(bench, usual))?;
    row("`fdmc domains`", usual, &small, lead(&small));
    let large = domains(bench, tenfold)?;
    row("`fdmc domains`", tenfold, &large, None);

    let (slower, larger) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
    Ok(format!(
        "The queens as pairwise `!=`. `check` flattens; `domains` also propagates, and prints what is pending.\n\
         For {usual} queens, fdmc's time is the least of {}; the other rows are one run.\n\n{table}\n\
         Ten times the constraints take {} the time and {} the memory.\n",
        bench.repeats(),
        ratio(slower),
        ratio(larger),
    ))
}

/// Propagation can settle none of the constraints, though it may merge them.
fn domains(bench: &Bench<'_>, queens: usize) -> Result<Run> {
    let run = measure(bench.fdmc.command("domains", MODEL).arg(format!("-Dn={queens}")))?;
    ensure!(run.last_line().contains("constraints pending"), "fdmc domains ends with `{}`", run.last_line());
    Ok(run)
}

fn minizinc(bench: &Bench<'_>, queens: usize) -> Result<Run> {
    let output = bench.scratch.path().join("queens.fzn");
    let mut command = Command::new("minizinc");
    command.args(["-c", "--solver", "gecode", "--no-output-ozn", "-D", &format!("n={queens}"), "--fzn"]).arg(&output);
    let run = measure(command.arg(root().join("bench/pairwise_queens.mzn")))?;
    let lines = BufReader::new(File::open(output)?).lines().map_while(Result::ok);
    let written = lines.filter(|line| line.starts_with("constraint")).count();
    ensure!(written == constraints(queens), "MiniZinc wrote {written} constraints, not {}", constraints(queens));
    Ok(run)
}
