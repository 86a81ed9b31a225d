//! The best schedule of a job shop that is too large to finish, beside CP-SAT's.

use anyhow::Result;

use crate::bench::instances::{Instance, jobshop};
use crate::bench::table::{Table, optional};
use crate::bench::{Bench, verify};

pub(super) fn instance(is_quick: bool) -> Instance {
    if is_quick { jobshop(8, 6, 1) } else { jobshop(30, 20, 1) }
}

pub(super) fn run(bench: &Bench<'_>) -> Result<String> {
    let (instance, seconds) = (instance(bench.arguments.quick), bench.pick(10.0, 0.5));
    let data = bench.data_file(&instance)?;
    let mut table = Table::new(["Solver", "Threads", "Makespan"]);
    let makespan = |best: Option<i64>| optional(best, |best| best.to_string());

    let ours = bench.fdmc.solve(instance.model, Some(&data), &format!("--threads 2 --time-limit {seconds}"))?;
    verify::solution(&instance, &ours.solution)?;
    table.row(["fdmc", "2", &makespan(ours.objective())]);
    if let Some(peer) = &bench.peers.cp_sat {
        for &workers in bench.pick(&[2, 8][..], &[2]) {
            let theirs = peer.solve(instance.model, &data, workers, seconds)?;
            verify::agreement(&instance.name, ours.objective(), ours.optimum(), &theirs)?;
            table.row(["CP-SAT", &workers.to_string(), &makespan(theirs.best)]);
        }
    }
    Ok(format!(
        "The seeded {} after {seconds} s, one run each; less is better. fdmc's schedule is checked against the \
         rules.\n\n{table}",
        instance.name
    ))
}
