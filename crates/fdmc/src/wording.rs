//! Phrases that several commands use.

use fdm_solver::Stop;

/// Such as `1 solution` or `92 solutions`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The start of a sentence.
pub(crate) fn stopped_by(stop: &Stop) -> &'static str {
    match stop {
        Stop::Deadline => "Stopped by the time limit",
        Stop::Cancelled => "Interrupted",
        Stop::Memory => "Stopped by the memory limit",
        Stop::DepthLimit(_) => "Stopped by the depth limit",
        _ => "Stopped by an error",
    }
}

pub(crate) const NO_SOLUTION: &str = "No solution exists.";

/// The `status` line of a command that lists no solutions.
pub(crate) fn bare_status(status: &str) -> String {
    let complete = status == "unsatisfiable";
    format!("{}\n", serde_json::json!({"type": "status", "status": status, "solutions": 0, "complete": complete}))
}
