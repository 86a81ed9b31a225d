//! Growth below the limits, and how soon a model past them is refused.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::bench::Bench;
use crate::bench::process::{Run, measure, measure_allowing, quickest};
use crate::bench::table::{Table, memory, ratio, time};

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

/// A name, a command, a size, and the model of a size.
type Work = (&'static str, &'static str, usize, fn(usize) -> String);

const WORKS: [Work; 10] = [
    ("A long `max`", "solve", 20_000, |n| format!("var x[{n}] in 0..9; max(x) == 9;")),
    ("A long `any`", "solve", 40_000, |n| format!("var x[{n}] in bool; any(x); solve x;")),
    ("`all_different` under `ff`", "solve", 10_000, |n| {
        format!("var x[{n}] in 1..{n}; all_different(x); solve x with ff;")
    }),
    ("Chained `let`s", "solve", 12_500, |n| {
        let links = repeated(n, |i| format!("let a{i} = a{} + x[{i}];", i - 1));
        format!("var x[{n}] in 0..9; let a0 = 0; {links} a{n} > {n};")
    }),
    ("`else if` in a value", "domains", 3_125, |n| {
        format!("var x in 0..{n}; var y; y == {} 0;", repeated(n, |i| format!("if x == {i} then {} else", 2 * i)))
    }),
    ("`else if` in statements", "domains", 3_125, |n| {
        let branches = repeated(n, |i| format!("if x == {i} {{ y == {}; }} else", 2 * i));
        format!("var x in 0..{n}; var y in 0..2 * {n}; {branches} {{ y == 0; }}")
    }),
    ("A chain of `<`", "explain", 750, |n| format!("var x[{n}] in 2..{n}; for i in 2..{n} {{ x[i - 1] < x[i]; }}")),
    ("A ring of `<` with no value to spare", "explain", 250, |n| {
        format!("var x[{n}] in 1..{n}; for i in 1..{n} {{ x[i] < x[i mod {n} + 1]; }}")
    }),
    ("A chain of `!=`", "explain --redundant", 750, |n| {
        format!("var x[{n}] in 1..3; for i in 2..{n} {{ x[i - 1] != x[i]; }}")
    }),
    ("A factorial, backwards", "solve", 50, |n| {
        let body = "if n == 0 { f == 1; } else { var g; n > 0; f == n * g; factorial(n - 1, g); }";
        format!(
            "rel factorial(n: int, f: int) {{ {body} }} var n; factorial(n, {} 1);",
            repeated(n, |i| format!("{i} *"))
        )
    }),
];

fn repeated(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|number| line(number) + "\n").collect()
}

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
    for shape in &SHAPES {
        let (small, large) = (check(bench, shape, usual)?, check(bench, shape, 10 * usual)?);
        let (slower, larger) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
        growth.row([shape.name, &time(small.seconds), &memory(small.megabytes), &ratio(slower), &ratio(larger)]);
    }
    let mut work = Table::new(["Work", "Command", "n", "Time", "Time, fourfold", "Memory, fourfold"]);
    for &(name, command, size, model) in &WORKS {
        let size = bench.pick(size, 20);
        let (small, large) = (perform(bench, command, &model(size))?, perform(bench, command, &model(4 * size))?);
        let growth = [large.seconds / small.seconds, large.megabytes / small.megabytes].map(ratio);
        work.row([name, &format!("`{command}`"), &size.to_string(), &time(small.seconds), &growth[0], &growth[1]]);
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
         {growth}\nOther commands, and the factor for four times the size.\n\n{work}\nThe refusal of a model that is past a limit, one run each.\n\n{refusals}",
        bench.repeats(),
    ))
}

fn checking(bench: &Bench<'_>, model: &str) -> Result<Command> {
    let path = bench.scratch.path().join("limits.fdm");
    std::fs::write(&path, model)?;
    Ok(bench.fdmc.command("check", &path.to_string_lossy()))
}

fn perform(bench: &Bench<'_>, words: &str, model: &str) -> Result<Run> {
    let (path, (name, flag)) = (bench.scratch.path().join("work.fdm"), words.split_once(' ').unwrap_or((words, "")));
    std::fs::write(&path, model)?;
    let mut command = bench.fdmc.command(name, &path.to_string_lossy());
    command.args(flag.split_terminator(' '));
    quickest(bench.repeats(), || measure(&mut command))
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
