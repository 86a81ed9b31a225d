//! One thread and the model's own strategy, beside Gecode and GNU Prolog.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::bench::instances::{Instance, colouring, knapsack};
use crate::bench::table::{Table, optional, ratio, summary, time};
use crate::bench::{Bench, process, verify};

const OPTIMISED: [&str; 2] = ["golomb", "knapsack"];
const IN_PROLOG: [&str; 2] = ["queens", "langford"];

/// Each instance, with its count or optimum where that is known beforehand.
pub(super) fn rows(is_quick: bool) -> Vec<(Instance, Option<i64>)> {
    let known = [
        ("queens", (13, 73_712), (8, 92)),
        ("langford", (11, 35_584), (7, 52)),
        ("golomb", (10, 55), (6, 17)),
        ("costas", (11, 4368), (7, 200)),
        ("magic_square", (4, 7040), (3, 8)),
        ("magic_series", (70, 1), (10, 1)),
        ("all_interval", (11, 648), (8, 40)),
    ];
    let known = known.map(|(model, full, quick)| {
        let (n, answer) = if is_quick { quick } else { full };
        (Instance::sized(model, n), Some(answer))
    });
    let generated = match is_quick {
        true => [knapsack(12, 1), colouring(15, 45, 4, 1)],
        false => [knapsack(26, 1), colouring(75, 325, 4, 1)],
    };
    known.into_iter().chain(generated.map(|instance| (instance, None))).collect()
}

pub(super) fn run(bench: &Bench<'_>) -> Result<String> {
    let mut table = Table::new(["Model", "Answer", "fdmc", "Gecode", "GNU Prolog", "Ratio"]);
    let mut ratios = Vec::new();
    for (instance, known) in rows(bench.arguments.quick) {
        let data = bench.data_file(&instance)?;
        let prolog = bench.peers.gnu_prolog.as_deref().filter(|_| IN_PROLOG.contains(&instance.model));
        let peers = [("Gecode", bench.peers.gecode.as_deref()), ("GNU Prolog", prolog)];
        let mut answer = known;
        let mut ours = f64::INFINITY;
        let mut theirs = [None::<f64>; 2];
        let mut check = |solver: &str, given: i64| {
            let expected = *answer.get_or_insert(given);
            ensure!(given == expected, "{}: {solver} answers {given}, not {expected}", instance.name);
            Ok(())
        };
        // The solvers take turns, so that a slow spell of the machine falls on them all.
        for _ in 0..bench.repeats() {
            for ((solver, binary), least) in peers.iter().zip(&mut theirs) {
                let Some(binary) = binary else { continue };
                let (given, seconds) = ask_peer(binary, &instance)?;
                check(solver, given)?;
                *least = Some(least.map_or(seconds, |least| least.min(seconds)));
            }
            let (given, seconds) = ask_fdmc(bench, &instance, &data)?;
            check("fdmc", given)?;
            ours = ours.min(seconds);
        }
        let lead = theirs.into_iter().flatten().reduce(f64::min).map(|best| best / ours);
        ratios.extend(lead);
        let caveat = if known.is_none() && lead.is_none() { " (unchecked)" } else { "" };
        let answer = optional(answer, |answer| format!("{answer}{caveat}"));
        let [gecode, prolog] = theirs.map(|seconds| optional(seconds, time));
        table.row([&instance.name, &answer, &time(ours), &gecode, &prolog, &optional(lead, ratio)]);
    }

    Ok(format!(
        "One thread, the same strategy in each solver, and the least time of {}. Golomb and knapsack are optimised; \
         the others are counted.\nEach answer must be the known one, or for a generated instance the same in each \
         solver. The ratio is to the faster peer.\n\n{table}\n{}",
        bench.repeats(),
        summary(&ratios),
    ))
}

fn ask_fdmc(bench: &Bench<'_>, instance: &Instance, data: &Path) -> Result<(i64, f64)> {
    let is_optimised = OPTIMISED.contains(&instance.model);
    let flags = if is_optimised { "--time-limit 120" } else { "--time-limit 120 --count" };
    let answer = bench.fdmc.solve(instance.model, Some(data), flags)?;
    let given = if is_optimised { answer.optimum() } else { answer.count() };
    Ok((
        given.with_context(|| format!("{}: fdmc did not finish: {}", instance.name, answer.status))?,
        answer.run.seconds,
    ))
}

fn ask_peer(binary: &Path, instance: &Instance) -> Result<(i64, f64)> {
    let numbers = |key: &str| verify::numbers(&instance.data[key]);
    let arguments = match instance.model {
        "colouring" => ["vertices", "colours", "edges"].map(numbers).concat(),
        "knapsack" => {
            let measures = verify::rows(&instance.data["size"]).into_iter().zip(numbers("capacity"));
            let measures = measures.flat_map(|(sizes, capacity)| sizes.into_iter().chain([capacity]));
            [vec![numbers("value").len() as i64], numbers("value"), measures.collect()].concat()
        }
        _ => numbers("n"),
    };
    let run = process::measure(Command::new(binary).arg(instance.model).args(arguments.iter().map(i64::to_string)))?;
    let given = run.last_line().parse().with_context(|| format!("{} printed no number", binary.display()))?;
    Ok((given, run.seconds))
}
