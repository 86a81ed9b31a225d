//! `--stats`.

use std::time::Duration;

use fdm_solver::Statistics;
use serde_json::{Value, json};

/// Each figure, by its key in JSON.
pub(crate) struct Table(Vec<(&'static str, Value)>);

impl Table {
    pub(super) fn new(statistics: &Statistics, compile_time: Duration) -> Self {
        let seconds = |time: Duration| json!(time.as_micros() as f64 / 1e6);
        Self(vec![
            ("engine", json!(if statistics.engine.is_empty() { "none" } else { statistics.engine })),
            ("variables", json!(statistics.variables)),
            ("constraints", json!(statistics.constraints)),
            ("nodes", json!(statistics.nodes)),
            ("failures", json!(statistics.failures)),
            ("propagations", json!(statistics.propagations)),
            ("nogoods", json!(statistics.nogoods)),
            ("restarts", json!(statistics.restarts)),
            ("compile_seconds", seconds(compile_time)),
            ("presolve_seconds", seconds(statistics.presolve_time)),
            ("search_seconds", seconds(statistics.search_time)),
        ])
    }

    pub(super) fn json(&self) -> Value {
        self.0.iter().cloned().collect()
    }

    pub(super) fn text(&self) -> String {
        let line = |(key, value): &(&str, Value)| match (key.strip_suffix("_seconds"), value) {
            (Some(phase), _) => format!("{phase:<13} {:.3} s\n", value.as_f64().unwrap_or_default()),
            (_, Value::String(name)) => format!("{key:<13} {name}\n"),
            _ => format!("{key:<13} {value}\n"),
        };
        self.0.iter().map(line).collect()
    }
}
