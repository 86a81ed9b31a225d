//! `draw gantt`: numbered tasks along a time axis. Tasks of one row that overlap get lanes of their own.

use fdm_lower::Scalar;
use fdm_solver::Int;
use rustc_hash::FxHashMap;

use super::axis::{Axis, label};
use super::canvas::{Anchor, Canvas, FAINT, INK, MUTED, SMALL, text_width, tint};

const LENGTH: f64 = 880.0;
const SHORTEST: f64 = 240.0;
/// The usual room for the margins and the labels of the rows.
const BESIDE: f64 = 70.0;
const LANE: f64 = 28.0;
const GAP: f64 = 4.0;
const FONT: f64 = 14.0;

struct Row<'a> {
    name: &'a Scalar,
    tasks: Vec<usize>,
    /// When each lane is free again.
    lanes: Vec<&'a Int>,
}

/// Numbered rows are in order, and others as they first occur.
fn rows_of(names: &[Scalar]) -> Vec<Row<'_>> {
    let mut rows = Vec::<Row<'_>>::new();
    let mut positions = FxHashMap::default();
    for (task, name) in names.iter().enumerate() {
        let position = *positions.entry(name.to_string()).or_insert(rows.len());
        rows.extend((position == rows.len()).then(|| Row { name, tasks: Vec::new(), lanes: Vec::new() }));
        rows[position].tasks.push(task);
    }
    rows.sort_by_key(|row| if let Scalar::Int(number) = row.name { Some(number) } else { None });
    rows
}

pub(super) fn paint(starts: &[Int], durations: &[Int], names: &[Scalar], width: Option<f64>) -> Canvas {
    let length = width.map_or(LENGTH, |width| (width - BESIDE).clamp(SHORTEST, LENGTH));
    let ends: Vec<Int> = starts.iter().zip(durations).map(|(start, duration)| start + duration).collect();
    let mut rows = rows_of(names);
    let mut lanes = vec![0; starts.len()];
    for row in &mut rows {
        row.tasks.sort_by_key(|&task| (&starts[task], &ends[task]));
        for &task in &row.tasks {
            lanes[task] = row.lanes.iter().position(|&free| *free <= starts[task]).unwrap_or(row.lanes.len());
            row.lanes.resize(row.lanes.len().max(lanes[task] + 1), &ends[task]);
            row.lanes[lanes[task]] = &ends[task];
        }
    }

    let time = Axis::over(starts.iter().chain(&ends), length);
    let overhang = time.label_width() / 2.0;
    let left = rows.iter().map(|row| text_width(&row.name.to_string(), FONT) + 10.0).fold(overhang, f64::max).ceil();
    let height_of = |row: &Row<'_>| LANE * row.lanes.len() as f64 + GAP;
    let bottom: f64 = rows.iter().map(height_of).sum();
    let mut canvas = Canvas::new((left + length + overhang, bottom + 22.0));
    for (place, text) in time.ticks(time.label_width() + 24.0) {
        canvas.line((left + place, 0.0), (left + place, bottom + 4.0), FAINT, 1.0);
        canvas.text((left + place, bottom + 14.0), Anchor::Middle, (SMALL, MUTED), &text);
    }
    let mut top = 0.0;
    for row in &rows {
        canvas.text((left - 10.0, top + height_of(row) / 2.0), Anchor::End, (FONT, INK), &row.name.to_string());
        for &task in &row.tasks {
            let y = top + GAP + LANE * lanes[task] as f64;
            let (from, to) = ((left + time.place(&starts[task]), y), (left + time.place(&ends[task]), y + LANE - GAP));
            let title = format!("task {}: from {} to {}", task + 1, label(&starts[task]), label(&ends[task]));
            canvas.rectangle(from, to, (tint(task), INK), &title);
            canvas.label_within(from, to, &(task + 1).to_string());
        }
        top += height_of(row);
        canvas.line((left, top), (left + length, top), FAINT, 1.0);
    }
    canvas
}
