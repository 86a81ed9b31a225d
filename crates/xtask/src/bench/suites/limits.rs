//! Growth below the limits, and how soon a model past them is refused.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::bench::Bench;
use crate::bench::process::{Run, measure, measure_allowing, quickest};
use crate::bench::table::{Table, memory, ratio, time, verdict};

/// A model whose size is the param `n`, and a file of `n` lines that it ends with or reads.
struct Shape {
    name: &'static str,
    model: &'static str,
    file: &'static str,
    /// What comes before the lines, each line with `#` for its number, and what comes after them.
    text: [&'static str; 3],
}

const fn written(name: &'static str, model: &'static str, line: &'static str, end: &'static str) -> Shape {
    Shape { name, model, file: "lines.fdm", text: ["", line, end] }
}

const READS_MATRIX: &str = "param g: int[][]; sum(g) > n;";

const SHAPES: [Shape; 7] = [
    written("One flat sum of unknowns", "var x[n] in 0..1;", "x[#] +", "0 > 1;"),
    written("Declarations and constraints", "", "var v# in 0..9; v# != n - #;", ""),
    Shape { name: "An array literal", model: "var x[n] in 0..n;", file: "lines.fdm", text: ["x == [", "#,", "];"] },
    written(
        "Calls of a relation with a local",
        "var x[0..n] in 0..9; rel r(a: int, b: int) { var t in 0..9; a + t == b; }",
        "r(x[# - 1], x[#]);",
        "",
    ),
    written("Functions", "var x in 0..9;", "fn f#(a: int) -> int = a + #; f#(x) > 1;", ""),
    Shape {
        name: "JSON, rows of 10",
        model: READS_MATRIX,
        file: "g.json",
        text: ["{\"g\": [", "[#, #, #, #, #, #, #, #, #, #],", "[]]}"],
    },
    Shape { name: "A grid, rows of 10", model: READS_MATRIX, file: "g.csv", text: ["", "#;#;#;#;#;#;#;#;#;#", ""] },
];

const RUNAWAYS: [&str; 9] = [
    "var q[10 ^ 12];",
    "9 ^ 9 ^ 9 ^ 9 > 0;",
    "fn f(n: int) -> int = f(n + 1); f(0) > 0;",
    "var x[9000]; for i in 1..9000, j in i + 1..9000 { x[i] != x[j]; }",
    "var x[9000]; for i in 1..9000, j in 1..9000 if i < j { x[i] != x[j]; }",
    "var x[9000]; sum(x[i] * x[j] for i in 1..9000, j in i..9000) > 0;",
    "for a in 1..3000, b in a..3000, c in b..3000 if a * a + b * b == c * c { c > 0; }",
    "var x[50_000]; for i in 1..50_000 { sum(x[1..i]) >= 0; }",
    "fn f(a: int[]) -> bool = len(a) > 60 or f(a ++ [0]) and f(a ++ [1]); f([]);",
];

pub(super) fn run(bench: &Bench<'_>) -> Result<String> {
    let usual = bench.pick(20_000, 20);
    let mut growth = Table::new(["Shape", "Time", "Memory", "Time, tenfold", "Memory, tenfold"]);
    let mut worst: f64 = 0.0;
    for shape in &SHAPES {
        let (small, large) = (check(bench, shape, usual)?, check(bench, shape, 10 * usual)?);
        let (slower, larger) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
        growth.row([shape.name, &time(small.seconds), &memory(small.megabytes), &ratio(slower), &ratio(larger)]);
        worst = worst.max(slower).max(larger);
    }
    let mut refusals = Table::new(["Model", "Limit", "Time", "Memory"]);
    for model in bench.pick(&RUNAWAYS[..], &RUNAWAYS[..2]) {
        let run = measure_allowing(checking(bench, model)?.args(["--format", "json"]), &[2])?;
        let flag = run.last_line().split('`').find(|word| word.starts_with("--max-")).unwrap_or_default();
        ensure!(!flag.is_empty(), "`{model}` is not refused for a limit: {}", run.last_line());
        refusals.row([&format!("`{model}`"), &format!("`{flag}`"), &time(run.seconds), &memory(run.megabytes)]);
    }
    Ok(format!(
        "`fdmc check` on {usual} terms, lines or rows, and the factor for ten times as many; the least time of {}.\n\n\
         {growth}\n{}\nThe refusal of a model that is past a limit, one run each.\n\n{refusals}",
        bench.repeats(),
        verdict("linear growth, taken as at most 15x", Some(worst <= 15.0)),
    ))
}

fn checking(bench: &Bench<'_>, model: &str) -> Result<Command> {
    let path = bench.scratch.path().join("limits.fdm");
    std::fs::write(&path, model)?;
    Ok(bench.fdmc.command("check", &path.to_string_lossy()))
}

fn check(bench: &Bench<'_>, shape: &Shape, size: usize) -> Result<Run> {
    let ([before, line, after], path) = (shape.text, bench.scratch.path().join(shape.file));
    let mut file = BufWriter::new(File::create(&path)?);
    writeln!(file, "{before}")?;
    (1..=size).try_for_each(|number| writeln!(file, "{}", line.replace('#', &number.to_string())))?;
    writeln!(file, "{after}")?;
    file.flush()?;

    let (import, data) = match shape.file {
        "lines.fdm" => ("import 'lines.fdm';", None),
        "g.csv" => ("", Some(format!("--data=g={}", path.display()))),
        _ => ("", Some(format!("--data={}", path.display()))),
    };
    let mut command = checking(bench, &format!("param n = {size}; {} {import}", shape.model))?;
    command.args(data);
    quickest(bench.repeats(), || measure(&mut command))
}
