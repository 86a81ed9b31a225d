//! A diagnostic for scripts.

use fdm_syntax::{Diagnostic, Sources, Span};
use serde_json::{Value, json};

/// The object of one `diagnostic` line.
pub(super) fn render(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let mut line = json!({
        "type": "diagnostic",
        "severity": diagnostic.severity.to_string(),
        "code": diagnostic.code.id,
        "message": diagnostic.message,
    });
    if let Some(help) = &diagnostic.help {
        line["help"] = json!(help);
    }
    match &diagnostic.primary {
        Some(primary) => {
            line = placed(line, primary.span, sources);
            if !primary.message.is_empty() {
                line["label"] = json!(primary.message);
            }
        }
        None => ["file", "line", "column"].into_iter().for_each(|key| line[key] = Value::Null),
    }
    if !diagnostic.notes.is_empty() {
        line["notes"] = json!(diagnostic.notes);
    }
    if !diagnostic.related.is_empty() {
        let related = diagnostic.related.iter();
        line["related"] = related.map(|label| placed(json!({"message": label.message}), label.span, sources)).collect();
    }
    line
}

pub(crate) fn placed(mut object: Value, span: Span, sources: &Sources) -> Value {
    let (start, end) = (sources.position(span), sources.position(span.at_end()));
    object["file"] = json!(sources[span.file].name());
    object["line"] = json!(start.line);
    object["column"] = json!(start.column);
    object["end_line"] = json!(end.line);
    object["end_column"] = json!(end.column);
    object
}
