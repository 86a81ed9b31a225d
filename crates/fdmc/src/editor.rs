//! What `solve --for-editor` tells the editor beside its usual output.

use serde_json::{Value, json};

use crate::console::tell_at_once;

/// Writes a line to standard error that begins with a record separator, which no message has.
pub(crate) fn report(kind: &str, value: impl Into<Value>) {
    tell_at_once(&format!("\u{1e}{}\n", json!({ "kind": kind, "value": value.into() })));
}
