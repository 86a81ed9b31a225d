//! One solution at a time, for a panel that steps through them.

use std::ops::ControlFlow;

use fdm_solver::Stop;

use super::solution_count::{Listing, objective};
use super::{Inquiry, SolutionCount};
use crate::Question;
use crate::editor::wording::first_lines;

/// More than these would stall the editor that shows them.
const MOST_SVG_BYTES: usize = 4 << 20;
const MOST_LINES: usize = 2_000;
const LONGEST_LINE: usize = 2_000;
/// The fewest solutions that are looked for at once, since each search starts from the first.
const BATCH: usize = 16;

/// A solution, ready to be shown.
#[non_exhaustive]
pub struct Page {
    /// Its position among the solutions, from 0. With goals, the best come first.
    pub index: usize,
    /// The number of solutions, if they have all been listed.
    pub total: Option<usize>,
    /// The values of the goals, if there are any.
    pub objective: Option<String>,
    /// The pictures of the `draw` statements, if there are any.
    pub svg: Option<String>,
    /// What the `show` statements print, or else the unknowns.
    pub text: String,
    /// Why something is missing.
    pub notes: Vec<String>,
}

impl Inquiry<'_> {
    /// The solution at a position, or else the last that can be found. It searches on if the count did not get there.
    /// A picture that can be laid out for a `width` in pixels is.
    pub fn page(&self, solution_count: &SolutionCount, wanted: usize, width: Option<f64>) -> Option<Page> {
        let mut listing = solution_count.listing()?;
        let mut notes = Vec::new();
        if wanted >= listing.solutions.len() && !listing.is_complete {
            listing.problem.budget = self.budget();
            let stop = listing.extend().filter(|_| wanted >= listing.solutions.len());
            notes.extend(stop.map(|stop| format!("No further solution was found: {stop}.")));
        }
        let index = wanted.min(listing.solutions.len() - 1);
        let found = listing.problem.found(&listing.solutions[index]);
        let mut text = String::new();
        if let Err(error) = found.write_text(&mut text, false) {
            notes.push(format!("Cannot show: {}.", error.message));
            found.write_listing(&mut text, false);
        }
        let svg = match found.instance.has_draw().then(|| found.svg_for(width)) {
            Some(Ok(svg)) if svg.len() > MOST_SVG_BYTES => Err("the picture is too large for a panel".to_owned()),
            drawn => drawn.transpose().map_err(|error| error.message),
        };
        notes.extend(svg.as_ref().err().map(|cause| format!("Cannot draw: {cause}.")));
        Some(Page {
            index,
            total: listing.is_complete.then_some(listing.solutions.len()),
            objective: objective(found.solution),
            svg: svg.unwrap_or_default(),
            text: first_lines(&text, MOST_LINES, LONGEST_LINE),
            notes,
        })
    }
}

impl Listing {
    /// Looks for twice as many solutions. Those that were there keep their places. Tells what stopped it.
    fn extend(&mut self) -> Option<Stop> {
        let (known, solutions) = (self.solutions.len(), &mut self.solutions);
        let question = Question { limit: Some((2 * known).max(BATCH) as u64), ..Question::default() };
        let outcome = self.problem.solve(&question, |found| {
            if !found.is_progress && !solutions[..known].contains(found.solution) {
                solutions.push(found.solution.clone());
            }
            ControlFlow::Continue(())
        });
        self.is_complete = outcome.report.complete;
        outcome.report.stop
    }
}
