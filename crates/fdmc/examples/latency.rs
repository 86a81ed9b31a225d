//! Measures the language server: the time from an edit to a fresh hover, and its memory over many edits.
//!
//! ```sh
//! cargo build --release && cargo run --example latency -- target/release/fdmc
//! ```
//!
//! It exits with 1 if a target is missed.

#[path = "../tests/lsp/connection.rs"]
mod connection;
mod readings;

use std::fmt::Write;
use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};

use connection::Connection;
use serde_json::json;

const URI: &str = "untitled:benchmark";
const MEMORY_EDITS: usize = 20_000;

struct Case {
    name: &'static str,
    /// Its last line is a constraint that ends with one digit and `;`. Each edit changes that digit.
    text: String,
    /// The line and column of the name to hover on.
    hovered: (usize, usize),
    /// Each digit, with what a hover shows only if it is of the text with that digit.
    variants: [(char, &'static str); 2],
    edits: usize,
    target: Duration,
}

fn sudoku() -> Case {
    Case {
        name: "sudoku",
        text: format!("{}cell[1, 2] != 4;", include_str!("../../../examples/sudoku.fdm")),
        hovered: (1, 4),
        variants: [('6', " 8       124 "), ('4', " 8       126 ")],
        edits: 1000,
        target: Duration::from_millis(20),
    }
}

/// 10,000 constraints on 1,000 unknowns, from a loop or each on a line of its own.
fn large(is_written_out: bool) -> Case {
    let mut text = "var x[1000] in 0..99;\n".to_owned();
    if is_written_out {
        for (i, step) in (1..=1000).flat_map(|i| (1..=5).map(move |step| (i, step))) {
            let (j, k) = ((i + step * 7) % 1000 + 1, (i + step * 31) % 1000 + 1);
            _ = writeln!(text, "x[{i}] != x[{j}] + {step};\nx[{i}] + x[{j}] <= x[{k}] + 150;");
        }
    } else {
        text += "for i in 1..1000, step in 1..5 {\n  let j = (i + step * 7) mod 1000 + 1;\n  \
                 let k = (i + step * 31) mod 1000 + 1;\n  x[i] != x[j] + step;\n  x[i] + x[j] <= x[k] + 150;\n}\n";
    }
    Case {
        name: if is_written_out { "10,000 constraints, written out" } else { "10,000 constraints, from a loop" },
        text: text + "x[1] > 4;",
        hovered: (0, 4),
        variants: [('6', "x[1] in 7..99"), ('4', "x[1] in 5..99")],
        edits: 100,
        target: Duration::from_millis(200),
    }
}

impl Case {
    fn open(&self, server: Command) -> Connection {
        let mut connection = Connection::start(server);
        connection.request(
            "initialize",
            json!({ "capabilities": {}, "initializationOptions": { "analysisBudget": 60_000 } }),
        );
        connection.notify("initialized", json!({}));
        let document = json!({ "uri": URI, "languageId": "fdm", "version": 0, "text": self.text });
        connection.notify("textDocument/didOpen", json!({ "textDocument": document }));
        connection
    }

    /// Makes an edit, and times it up to a hover that shows its effect.
    fn edit(&self, connection: &mut Connection, number: usize) -> Duration {
        let (line, last) = self.text.lines().enumerate().last().unwrap();
        let (digit, effect) = self.variants[number % 2];
        let [start, end] = [2, 1].map(|back| json!({ "line": line, "character": last.len() - back }));
        let changes = json!([{ "range": { "start": start, "end": end }, "text": digit }]);
        let (document, position) = (
            json!({ "uri": URI, "version": number + 1 }),
            json!({ "line": self.hovered.0, "character": self.hovered.1 }),
        );

        let clock = Instant::now();
        connection.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
        let hover = connection.request("textDocument/hover", json!({ "textDocument": document, "position": position }));
        let time = clock.elapsed();
        assert!(hover.to_string().contains(effect), "no `{effect}` in {hover}");
        connection.inbox.clear();
        time
    }
}

fn main() -> ExitCode {
    let Some(binary) = std::env::args().nth(1) else {
        eprintln!("usage: latency PATH_OF_FDMC");
        return ExitCode::from(2);
    };
    let mut is_met = true;
    println!("| Model | Edits | Median | 95th percentile | Target |\n| --- | --- | --- | --- | --- |");
    for case in [sudoku(), large(false), large(true)] {
        let mut connection = case.open(Command::new(&binary));
        let mut times: Vec<Duration> = (0..case.edits).map(|number| case.edit(&mut connection, number)).collect();
        let [median, tail] = readings::percentiles(&mut times, [50, 95]);
        println!("| {} | {} | {median:.1?} | {tail:.1?} | {:?} |", case.name, case.edits, case.target);
        is_met &= tail <= case.target;
    }

    let case = sudoku();
    let mut connection = case.open(readings::with_one_heap(&binary));
    is_met &=
        readings::is_memory_flat(connection.server.id(), MEMORY_EDITS, |number| _ = case.edit(&mut connection, number));
    if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
