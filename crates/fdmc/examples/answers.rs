//! Measures the language server's search: the time from an edit of a sudoku to its uniqueness and exact candidates,
//! and to the conflict behind a wrong given. It also measures the server's memory over many such edits.
//!
//! ```sh
//! cargo build --release && cargo run --example answers -- target/release/fdmc
//! ```
//!
//! It exits with 1 if a target is missed.

#[path = "../tests/lsp/connection.rs"]
mod connection;
mod readings;

use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};

use connection::Connection;
use serde_json::{Value, json};

const URI: &str = "untitled:benchmark";
const RULES: &str = include_str!("../../../examples/sudoku_rules.fdm");
const UNIQUENESS_TARGET: Duration = Duration::from_millis(50);
const CONFLICT_TARGET: Duration = Duration::from_secs(1);
const UNIQUENESS_EDITS: usize = 100;
const MEMORY_EDITS: usize = 1000;

/// Well-known puzzles, row by row.
const PUZZLES: [(&str, &str); 4] = [
    ("easy, 32 givens", "..3.2.6..9..3.5..1..18.64....81.29..7.......8..67.82....26.95..8..2.3..9..5.1.3.."),
    ("17 givens", ".......1.4.........2...........5.4.7..8...3....1.9....3..4..2...5.1........8.6..."),
    ("AI Escargot", "1....7.9..3..2...8..96..5....53..9...1..8...26....4...3......1..4......7..7...3.."),
    ("Inkala 2012", "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4.."),
];

struct Sitting {
    connection: Connection,
    version: usize,
}

impl Sitting {
    fn open(server: Command) -> Self {
        let mut connection = Connection::start(server);
        let settings = json!({ "analysisBudget": 60_000, "searchBudget": 60_000 });
        connection.request("initialize", json!({ "capabilities": {}, "initializationOptions": settings }));
        connection.notify("initialized", json!({}));
        let document = json!({ "uri": URI, "languageId": "fdm", "version": 0, "text": "" });
        connection.notify("textDocument/didOpen", json!({ "textDocument": document }));
        Self { connection, version: 0 }
    }

    /// Replaces the text by this puzzle, and starts a clock.
    fn edit(&mut self, puzzle: &str) -> Instant {
        let cells: Vec<String> = puzzle.replace('.', "_").chars().map(String::from).collect();
        let rows: Vec<String> = cells.chunks(9).map(|row| format!("  [{}],\n", row.join(", "))).collect();
        let changes = json!([{ "text": format!("{RULES}cell == [\n{}];\n", rows.concat()) }]);
        self.version += 1;
        self.connection.inbox.clear();
        let (document, clock) = (json!({ "uri": URI, "version": self.version }), Instant::now());
        self.connection
            .notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
        clock
    }

    fn ask(&mut self, method: &str) -> Value {
        let params = json!({ "textDocument": { "uri": URI }, "position": { "line": 1, "character": 4 } });
        self.connection.request(method, params)
    }

    /// Up to the lens, and a hover on `cell` with the values in solutions.
    fn uniqueness(&mut self, puzzle: &str) -> Duration {
        let clock = self.edit(puzzle);
        let (lenses, hover) = (self.ask("textDocument/codeLens"), self.ask("textDocument/hover").to_string());
        let time = clock.elapsed();
        assert_eq!(lenses[0]["command"]["title"], "unique solution");
        assert!(hover.contains("**In solutions:**"), "{hover}");
        time
    }

    /// Up to the diagnostics of a minimal conflict.
    fn conflict(&mut self, puzzle: &str) -> Duration {
        let (clock, version) = (self.edit(puzzle), self.version);
        let published = self.connection.take(|message| {
            message["params"]["version"] == version && message["params"]["diagnostics"][0]["code"] == "W0310"
        });
        let time = clock.elapsed();
        assert!(published["params"]["diagnostics"][1].is_object() && !published.to_string().contains("not be minimal"));
        time
    }

    /// The puzzle with one more given that is wrong, for each blank. Where it can be, it is a digit that no given in
    /// the same row, column or box has, since those conflicts are the hard ones.
    fn spoilt(&mut self, puzzle: &str) -> Vec<String> {
        self.edit(puzzle);
        let shown = self.ask("fdm/solution")["solution"]["text"].take();
        let solution: Vec<char> = shown.as_str().unwrap().chars().filter(char::is_ascii_digit).collect();
        let units = |cell: usize| [cell / 9, cell % 9, cell / 27 * 3 + cell % 9 / 3];
        let sees = |a: usize, b: usize| units(a).iter().zip(units(b)).any(|(&a, b)| a == b);
        let spoil = |(blank, _): (usize, &str)| {
            let is_seen = |&digit: &char| puzzle.match_indices(digit).any(|(given, _)| sees(blank, given));
            let wrong = ('1'..='9').filter(|&digit| digit != solution[blank]).min_by_key(is_seen).unwrap();
            format!("{}{wrong}{}", &puzzle[..blank], &puzzle[blank + 1..])
        };
        puzzle.match_indices('.').map(spoil).collect()
    }
}

/// Prints a row of the table, and tells whether its target is met.
fn report(puzzle: &str, question: &str, mut times: Vec<Duration>, target: Duration) -> bool {
    let [median, tail, most] = readings::percentiles(&mut times, [50, 95, 100]);
    println!("| {puzzle} | {question} | {} | {median:.1?} | {tail:.1?} | {most:.1?} | {target:?} |", times.len());
    tail <= target
}

fn main() -> ExitCode {
    let Some(binary) = std::env::args().nth(1) else {
        eprintln!("usage: answers PATH_OF_FDMC");
        return ExitCode::from(2);
    };
    let (mut sitting, mut is_met) = (Sitting::open(Command::new(&binary)), true);
    println!("| Sudoku | Answer | Edits | Median | 95th percentile | Slowest | Target |\n|{}", " --- |".repeat(7));
    for (name, puzzle) in PUZZLES {
        let times = (0..UNIQUENESS_EDITS).map(|_| sitting.uniqueness(puzzle)).collect();
        is_met &= report(name, "unique, with candidates", times, UNIQUENESS_TARGET);
        let times = sitting.spoilt(puzzle).iter().map(|spoilt| sitting.conflict(spoilt)).collect();
        is_met &= report(name, "conflict", times, CONFLICT_TARGET);
    }

    let (mut sitting, easy) = (Sitting::open(readings::with_one_heap(&binary)), PUZZLES[0].1);
    let (spoilt, server) = (sitting.spoilt(easy), sitting.connection.server.id());
    is_met &= readings::is_memory_flat(server, MEMORY_EDITS, |number| match number % 2 {
        0 => _ = sitting.uniqueness(easy),
        _ => _ = sitting.conflict(&spoilt[number / 2 % spoilt.len()]),
    });
    if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
