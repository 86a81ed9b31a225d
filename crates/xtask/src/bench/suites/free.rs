//! Free search on two threads, beside CP-SAT.

use std::path::Path;

use anyhow::Result;

use crate::bench::instances::{Instance, cover, jobshop, latin, nonogram, project, tour};
use crate::bench::peers::{CpSat, CpSatAnswer};
use crate::bench::table::{Table, optional, ratio, summary, time};
use crate::bench::{Bench, verify};

const TIME_LIMIT: f64 = 30.0;

/// Sizes and seeds are chosen by CP-SAT's time alone.
pub(super) fn rows(is_quick: bool) -> Vec<Instance> {
    let squares = |n| Instance::sized("squares", n);
    if is_quick {
        return vec![
            jobshop(4, 4, 1),
            project(8, 2, 1),
            nonogram(6, 1),
            latin(7, 3, 1),
            squares(5),
            tour(7, 1),
            cover(40, 9, 1),
        ];
    }
    vec![
        jobshop(10, 10, 1),
        jobshop(15, 10, 3),
        project(20, 4, 1),
        project(40, 2, 1),
        nonogram(23, 1),
        latin(31, 12, 1),
        squares(17),
        tour(50, 1),
        cover(1000, 300, 1),
    ]
}

pub(super) fn run(bench: &Bench<'_>) -> Result<String> {
    let mut table = Table::new(["Instance", "Answer", "fdmc", "CP-SAT", "Its workers", "Ratio"]);
    let mut ratios = Vec::new();
    for instance in rows(bench.arguments.quick) {
        let data = bench.data_file(&instance)?;
        let ours = bench.fdmc.solve(instance.model, Some(&data), &format!("--threads 2 --time-limit {TIME_LIMIT}"))?;
        verify::solution(&instance, &ours.solution)?;
        let theirs = bench.peers.cp_sat.as_ref().map(|peer| at_its_best(bench, peer, &instance, &data)).transpose()?;
        if let Some(theirs) = &theirs {
            verify::agreement(&instance.name, ours.objective(), ours.optimum(), theirs)?;
        }

        let is_proved = ours.optimum().is_some() || !ours.solution.is_null() && ours.objective().is_none();
        let answer = match (ours.objective(), is_proved) {
            (Some(best), true) if theirs.as_ref().is_some_and(|theirs| theirs.is_proved) => best.to_string(),
            (Some(best), true) => format!("{best} (unconfirmed)"),
            (Some(best), false) => format!("{best} (unproved)"),
            (None, true) => "solved".to_owned(),
            (None, false) => "none".to_owned(),
        };
        let lead = theirs.as_ref().map(|theirs| theirs.seconds / ours.run.seconds);
        ratios.extend(lead);
        let timing = |is_proved, seconds| if is_proved { time(seconds) } else { format!("over {TIME_LIMIT} s") };
        table.row([
            &instance.name,
            &answer,
            &timing(is_proved, ours.run.seconds),
            &optional(theirs.as_ref(), |theirs| timing(theirs.is_proved, theirs.seconds)),
            &optional(theirs.as_ref(), |theirs| theirs.workers.to_string()),
            &optional(lead, ratio),
        ]);
    }

    Ok(format!(
        "Seeded instances, one run each. fdmc has two threads. CP-SAT has whichever of 1, 2 and 8 workers is \
         quickest, and its time\nleaves out Python's start and the building of the model. The optima must agree; \
         fdmc's job shop schedules and puzzle solutions are\nalso checked against the rules. A run that is stopped \
         counts as {TIME_LIMIT} s in the ratio.\n\n{table}\n{}",
        summary(&ratios),
    ))
}

/// Each further number of workers gets only the time that it has to beat.
fn at_its_best(bench: &Bench<'_>, peer: &CpSat, instance: &Instance, data: &Path) -> Result<CpSatAnswer> {
    let mut best = peer.solve(instance.model, data, 2, TIME_LIMIT)?;
    for &workers in bench.pick(&[8, 1][..], &[]) {
        let next = peer.solve(instance.model, data, workers, best.seconds)?;
        if next.is_proved && (!best.is_proved || next.seconds < best.seconds) {
            best = next;
        }
    }
    Ok(best)
}
