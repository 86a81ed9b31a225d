//! Peak memory in a short run and in a long one.

use anyhow::{Result, ensure};

use crate::bench::fdmc::Answer;
use crate::bench::instances::Instance;
use crate::bench::table::{Table, memory, ratio, time};
use crate::bench::{Bench, verify};

pub(super) fn run(bench: &Bench<'_>) -> Result<String> {
    let mut table = Table::new(["Run", "Work", "Time", "Memory"]);

    let mut count = |length: i64| -> Result<f64> {
        let solutions = (13 - length..=12).product();
        let mut command = bench.fdmc.command("solve", "bench/arrangements.fdm");
        let run = Answer::of(command.arg(format!("-Dn={length}")).arg("--count"))?.counting(solutions)?;
        table.row(["Counting", &format!("{solutions} solutions"), &time(run.seconds), &memory(run.megabytes)]);
        Ok(run.megabytes)
    };
    let (few, many) = (count(bench.pick(5, 2))?, count(bench.pick(8, 4))?);

    let ruler = Instance::sized("golomb", 14);
    let data = bench.data_file(&ruler)?;
    let mut learn = |seconds: f64| -> Result<f64> {
        let flags = format!("--search free --stats --time-limit {seconds}");
        let Answer { run, status, solution } = bench.fdmc.solve(ruler.model, Some(&data), &flags)?;
        verify::solution(&ruler, &solution)?;
        let nogoods = status["statistics"]["nogoods"].as_u64().unwrap_or_default();
        ensure!(nogoods > 0 && run.seconds >= seconds, "fdmc did not learn for {seconds} s: {status}");
        table.row(["Learning", &format!("{nogoods} nogoods"), &time(run.seconds), &memory(run.megabytes)]);
        Ok(run.megabytes)
    };
    let seconds = f64::from(bench.arguments.learning_seconds.unwrap_or(bench.pick(60, 1)));
    let (early, late) = (learn(seconds / 4.0)?, learn(seconds)?);

    let (counting, learning) = (many / few, late / early);
    Ok(format!(
        "Counting is of arrangements of 12 things. Learning is free search for a Golomb ruler of 14 marks, on one \
         thread.\n\n{table}\nThe longer count takes {} the memory, and the longer learning {}.\n",
        ratio(counting),
        ratio(learning),
    ))
}
