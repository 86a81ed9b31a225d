//! The whole process on a model that takes no search, beside MiniZinc.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::bench::table::{ABSENT, Table, memory, ratio, time};
use crate::bench::{Bench, process::Run, process::measure};
use crate::root;

/// The digits of S, E, N, D, M, O, R and Y.
const DIGITS: &str = "95671082";

pub(super) fn run(bench: &Bench<'_>) -> Result<String> {
    let runs = bench.pick(41, 3);
    let mut table = Table::new(["Command", "Time", "Memory", "Ratio"]);
    let ours = median(runs, || {
        let answer = bench.fdmc.solve("send_more", None, "")?;
        let values = &answer.solution["values"];
        let digits: String = "sendmory".chars().map(|letter| values[letter.to_string()].to_string()).collect();
        ensure!(digits == DIGITS, "fdmc answers {values}");
        Ok(answer.run)
    })?;
    table.row(["`fdmc solve`", &time(ours.seconds), &memory(ours.megabytes), ABSENT]);
    if bench.peers.has_minizinc {
        let theirs = median(runs, || {
            let run =
                measure(Command::new("minizinc").args(["--solver", "gecode"]).arg(root().join("bench/send_more.mzn")))?;
            ensure!(run.tail[0] == DIGITS, "MiniZinc answers {:?}", run.tail);
            Ok(run)
        })?;
        let lead = ratio(theirs.seconds / ours.seconds);
        table.row(["`minizinc --solver gecode`", &time(theirs.seconds), &memory(theirs.megabytes), &lead]);
    }
    Ok(format!("SEND + MORE = MONEY, the median of {runs} runs.\n\n{table}"))
}

fn median(runs: usize, run: impl FnMut() -> Result<Run>) -> Result<Run> {
    let mut all = std::iter::repeat_with(run).take(runs).collect::<Result<Vec<Run>>>()?;
    all.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(all.swap_remove(runs / 2))
}
