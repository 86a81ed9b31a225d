//! Counting on two threads, beside one.

use anyhow::{Context, Result};

use crate::bench::Bench;
use crate::bench::process::quickest;
use crate::bench::table::{Table, ratio, time};

pub(super) fn run(bench: &Bench<'_>) -> Result<String> {
    let rows = bench.pick(
        [("queens", 14, 365_596), ("langford", 12, 216_288), ("costas", 12, 7852)],
        [("queens", 9, 352), ("langford", 8, 300), ("costas", 8, 444)],
    );
    let mut table = Table::new(["Model", "Solutions", "One thread", "Two threads", "Ratio"]);
    for (model, n, count) in rows {
        let seconds = |threads: u32| {
            let flags = format!("-D n={n} --count --threads {threads} --time-limit 120");
            let run = quickest(bench.repeats(), || bench.fdmc.solve(model, None, &flags)?.counting(count));
            run.map(|run| run.seconds).with_context(|| format!("{model} {flags}"))
        };
        let (one, two) = (seconds(1)?, seconds(2)?);
        table.row([&format!("{model}-{n}"), &count.to_string(), &time(one), &time(two), &ratio(one / two)]);
    }
    Ok(format!("`--count`, the least time of {}. Each count must be the known one.\n\n{table}", bench.repeats(),))
}
