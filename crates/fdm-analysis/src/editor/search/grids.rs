//! The candidates that remain in each matrix of unknowns, like the pencil marks of a sudoku.

use fdm_lower::{Scalar, Unknown};
use fdm_solver::{Bound, Domain, Var};

use super::{Candidates, SolutionCount};
use crate::editor::Analysis;
use crate::editor::wording::abridged;
use crate::picture::sudoku_box;
use crate::shape;

/// The cells of all the grids together.
const MOST_CELLS: usize = 2_500;
/// A cell with more candidates than this has them as sets.
const MOST_MARKS: i64 = 25;
const LONGEST_SET: usize = 40;

/// A matrix of unknowns.
#[non_exhaustive]
pub struct CandidateGrid {
    /// The unknown's name.
    pub name: String,
    /// The indices of the rows.
    pub rows: Vec<String>,
    /// Those of the columns.
    pub columns: Vec<String>,
    /// The side of its boxes, if it is solved by a sudoku.
    pub box_side: Option<usize>,
    /// What propagation leaves in each cell, row by row.
    pub cells: Vec<Vec<PencilMark>>,
}

/// A value, or a set of them.
#[non_exhaustive]
pub struct PencilMark {
    /// In FDM's syntax.
    pub text: String,
    /// What search says of it.
    pub standing: Standing,
}

/// What search says of a value that propagation leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It occurs in a solution.
    Proved,
    /// That is not known.
    Undecided,
    /// It occurs in none.
    Refuted,
}

impl Analysis {
    /// Each matrix of unknowns that is small enough to show.
    pub fn grids(&self, solution_count: Option<&SolutionCount>, candidates: Option<&Candidates>) -> Vec<CandidateGrid> {
        let listing = solution_count.and_then(SolutionCount::listing);
        let listing = listing.filter(|listing| listing.problem.model.unknowns().eq(self.problem.model.unknowns()));
        let instance = &self.problem.instance;
        let mut room = MOST_CELLS;
        let mut grids = Vec::new();
        for unknown in self.problem.unknowns().iter().filter(|_| self.domains().is_some()) {
            let [rows, columns] = &unknown.dimensions[..] else { continue };
            if !(1..=room).contains(&(rows.len * columns.len)) {
                continue;
            }
            room -= rows.len * columns.len;
            let cells = unknown.cells.leaves();
            grids.push(CandidateGrid {
                name: unknown.name.clone(),
                rows: shape::labels(instance, rows),
                columns: shape::labels(instance, columns),
                box_side: listing.as_ref().map(|listing| &listing.solutions[0]).and_then(|solution| {
                    let row = |row: &[&Var]| row.iter().map(|&&var| Scalar::Int(solution.get(var).clone())).collect();
                    sudoku_box(&cells.chunks(columns.len).map(row).collect::<Vec<_>>())
                }),
                cells: cells.iter().map(|&&var| self.pencil_marks(unknown, var, candidates)).collect(),
            });
        }
        grids
    }

    fn pencil_marks(&self, unknown: &Unknown, var: Var, candidates: Option<&Candidates>) -> Vec<PencilMark> {
        let inferred = self.domain(self.problem.model.var_expr(var)).unwrap_or_default();
        let known = candidates.and_then(|candidates| candidates.within(var, &inferred));
        let (proved, undecided) = known.unwrap_or_else(|| (Domain::empty(), inferred.clone()));
        let refuted = inferred.difference(&proved.union(&undecided));
        let mut sets = vec![(proved, Standing::Proved), (undecided, Standing::Undecided), (refuted, Standing::Refuted)];
        if inferred.size() <= Bound::from(MOST_MARKS) {
            let singles =
                sets.iter().flat_map(|(set, standing)| set.values().map(|it| (Domain::single(it), *standing)));
            sets = singles.collect();
            sets.sort_by_key(|(set, _)| set.min());
        }
        let mark = |(set, standing): (Domain, Standing)| PencilMark {
            text: abridged(&self.problem.instance.domain_text(unknown.kind, &set), LONGEST_SET),
            standing,
        };
        sets.into_iter().filter(|(set, _)| !set.is_empty()).map(mark).collect()
    }
}
