//! The steps of a solve path, for people and for scripts.

use std::fmt::Write;

use fdm_analysis::Problem;
use fdm_analysis::explain::{Description, Narrowing, Path, PathEnd, Step};
use fdm_lower::Kind;
use fdm_solver::{Domain, Var};
use serde_json::{Value, json};

use super::{clues, exit_with, hindrance};
use crate::arguments::Format;
use crate::diagnostics::tidy;
use crate::exit::Exit;
use crate::wording::counted;

/// The characters of a line of deductions.
const LINE: usize = 100;
const INDENT: &str = "       ";

pub(super) struct Writer<'a> {
    problem: &'a Problem,
    format: Format,
    number: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn new(problem: &'a Problem, format: Format) -> Self {
        Self { problem, format, number: 0 }
    }

    pub(super) fn step(&mut self, step: &Step) -> String {
        self.number += usize::from(!step.is_given);
        if self.format == Format::Json {
            return format!("{}\n", self.json(step));
        }
        let mut text = if step.is_given { "Given: ".to_owned() } else { format!("{:>5}. ", self.number) };
        let (settled, narrowed): (Vec<_>, Vec<_>) = step.narrowings.iter().partition(|one| one.left.value().is_some());
        let mut width = 0;
        for deduction in settled.into_iter().chain(narrowed).map(|narrowing| self.deduction(narrowing)) {
            let length = deduction.chars().count();
            if width > 0 && width + length > LINE {
                _ = write!(text, ";\n{INDENT}");
                width = 0;
            } else if width > 0 {
                text += "; ";
            }
            text += &deduction;
            width += length + "; ".len();
        }
        text.push('\n');
        if !step.is_given {
            for (position, description) in self.problem.describe(&step.clues).iter().enumerate() {
                _ = writeln!(
                    text,
                    "{INDENT}  {} {}",
                    if position == 0 { "by" } else { " &" },
                    self.reason(description)
                );
            }
        }
        if !step.is_fewest {
            _ = writeln!(text, "{INDENT}  (a deduction with fewer constraints may exist)");
        }
        text
    }

    fn name_and_kind(&self, var: Var) -> (String, Kind) {
        self.problem.instance().variable(var).map_or((String::new(), Kind::Int), |cell| (cell.name, cell.kind))
    }

    /// The value if one is left, and otherwise what is removed or what is left, whichever is less.
    fn deduction(&self, Narrowing { var, removed, left, .. }: &Narrowing) -> String {
        let (name, kind) = self.name_and_kind(*var);
        let (relation, set) = match (left.value(), removed.value()) {
            (Some(_), _) => ("==", left),
            (_, Some(_)) => ("!=", removed),
            _ if removed.size() < left.size() => ("not in", removed),
            _ => ("in", left),
        };
        format!("{name} {relation} {}", self.problem.instance().domain_text(kind, set))
    }

    fn reason(&self, description: &Description) -> String {
        let (sources, span) = (self.problem.sources(), description.origin.span);
        let place = format!("{}:{}", sources[span.file].name(), sources.position(span).line);
        tidy(&format!("{}, at {place}", self.problem.title(description)))
    }

    fn json(&self, step: &Step) -> Value {
        let deduction = |narrowing: &Narrowing| {
            let (name, kind) = self.name_and_kind(narrowing.var);
            let text = |set: &Domain| self.problem.instance().domain_text(kind, set);
            json!({"unknown": name, "removed": text(&narrowing.removed), "domain": text(&narrowing.left)})
        };
        json!({
            "type": "step",
            "number": self.number,
            "deductions": step.narrowings.iter().map(deduction).collect::<Value>(),
            "constraints": clues::json(self.problem, &step.clues),
            "fewest": step.is_fewest,
        })
    }

    pub(super) fn end(&self, path: &Path) -> (String, Exit) {
        let steps = counted(path.steps as u64, "step");
        let (end, sentence, exit) = match &path.end {
            PathEnd::Solved => ("solved", format!("Solved in {steps}."), Exit::Done),
            PathEnd::Ambiguous => {
                let sentence =
                    format!("Nothing more follows after {steps}: each value that is left occurs in a solution.");
                ("ambiguous", sentence, Exit::Done)
            }
            PathEnd::TooWide(var) => {
                let name = self.name_and_kind(*var).0;
                let sentence = format!("`{name}` has too many values to try each, so more may follow after {steps}.");
                ("unfinished", sentence, Exit::Done)
            }
            PathEnd::Stopped(stop) => {
                let sentence = format!("{}, so more may follow after {steps}.", hindrance(stop, self.problem));
                ("unfinished", sentence, exit_with(Some(stop)))
            }
        };
        let text = match (self.format, path.hardest) {
            (Format::Json, _) => {
                json!({"type": "path", "end": end, "steps": path.steps, "hardest": path.hardest}).to_string()
            }
            (Format::Text, 0) => sentence,
            (Format::Text, most) => format!("{sentence} The hardest uses {}.", counted(most as u64, "constraint")),
        };
        (text + "\n", exit)
    }
}
