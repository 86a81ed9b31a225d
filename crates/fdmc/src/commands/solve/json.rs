//! `solution` and `progress` lines. A listing may have millions, so they are not built as JSON values.

use std::fmt::Write;

use fdm_analysis::Found;
use fdm_lower::{Instance, Kind, Nested};
use fdm_solver::{Int, Var};

/// The text of `values`, with a gap for each cell.
pub(super) struct SolutionWriter {
    gaps: Vec<Gap>,
    /// What follows the last gap.
    rest: String,
}

struct Gap {
    before: Box<str>,
    var: Var,
    kind: Kind,
}

impl SolutionWriter {
    pub(super) fn new(instance: &Instance) -> Self {
        let mut writer = Self { gaps: Vec::new(), rest: String::new() };
        for (position, unknown) in instance.unknowns().iter().enumerate() {
            let separator = if position == 0 { "" } else { "," };
            _ = write!(writer.rest, "{separator}{}:", serde_json::json!(unknown.name));
            writer.add_gaps(&unknown.cells, unknown.kind);
        }
        writer
    }

    fn add_gaps(&mut self, cells: &Nested<Var>, kind: Kind) {
        match cells {
            Nested::One(var) => self.gaps.push(Gap { before: std::mem::take(&mut self.rest).into(), var: *var, kind }),
            Nested::Many(items) => {
                self.rest.push('[');
                for (position, item) in items.iter().enumerate() {
                    self.rest.extend((position > 0).then_some(','));
                    self.add_gaps(item, kind);
                }
                self.rest.push(']');
            }
        }
    }

    pub(super) fn write(&self, line: &mut String, line_type: &str, found: &Found<'_>) {
        line.extend([r#"{"type":""#, line_type, r#"","values":{"#]);
        for gap in &self.gaps {
            line.push_str(&gap.before);
            let value = found.solution.get(gap.var);
            match gap.kind {
                Kind::Int => write_integer(line, value),
                Kind::Bool => line.push_str(if value.is_zero() { "false" } else { "true" }),
                // An identifier has nothing to escape.
                Kind::Enum(_) => _ = write!(line, "\"{}\"", found.instance.scalar(gap.kind, value)),
            }
        }
        line.extend([&self.rest, "}"]);
        let objective = found.solution.objective();
        for (position, value) in objective.iter().enumerate() {
            line.push_str(if position == 0 { r#","objective":["# } else { "," });
            write_integer(line, value);
        }
        line.push_str(if objective.is_empty() { "}\n" } else { "]}\n" });
    }
}

fn write_integer(line: &mut String, value: &Int) {
    match value.to_i64() {
        Some(small) => line.push_str(itoa::Buffer::new().format(small)),
        None => _ = write!(line, "{value}"),
    }
}
