//! The values that occur in solutions, and the constraints that rule out the others.

use fdm_lower::{Kind, Unknown};
use fdm_solver::{Bound, Domain, Var};
use fdm_syntax::Span;

use super::{LONGEST_LINE, Writer};
use crate::Problem;
use crate::editor::analysis::union;
use crate::editor::markdown::{code, link};
use crate::editor::wording::{abridged, counted};
use crate::editor::{Candidates, Inquiry};
use crate::explain::{Description, Exclusion};

/// Reasons are given for at most this many cells. They fill at most this many lines, each with this many links.
const MOST_EXPLAINED_CELLS: usize = 16;
const MOST_REASONS: usize = 10;
const MOST_LINKS: usize = 24;
/// A cell's lost values are explained one by one up to this many, and else range by range.
const MOST_PIECES: usize = 32;

/// What search has found, for a hover to add.
pub struct Searched<'a> {
    /// The values that occur in solutions.
    pub candidates: &'a Candidates,
    /// Finds the reasons for the others.
    pub inquiry: Inquiry<'a>,
    /// The address that leads an editor to a place, if it has one.
    pub address: &'a dyn Fn(Span) -> Option<String>,
}

/// The values of one cell.
struct Cell {
    var: Var,
    inferred: Domain,
    proved: Domain,
    undecided: Domain,
}

impl Cell {
    fn is_hopeless(&self) -> bool {
        self.proved.is_empty() && self.undecided.is_empty()
    }
}

impl Writer<'_> {
    /// `None` unless search has something to say of each.
    fn searched_cells(&self, cells: &[Var]) -> Option<Vec<Cell>> {
        let cell = |&var: &Var| {
            let inferred = self.analysis.domains()?.of_var(&self.analysis.problem, var);
            let (proved, undecided) = self.searched?.candidates.within(var, &inferred)?;
            Some(Cell { var, inferred, proved, undecided })
        };
        cells.iter().map(cell).collect::<Option<Vec<Cell>>>().filter(|cells| !cells.is_empty())
    }

    /// Follows the inferred domains. `whole` is the unknown, if these are all of its cells.
    pub(super) fn write_in_solutions(&mut self, vars: &[Var], kind: Kind, whole: Option<&Unknown>) {
        let Some(cells) = self.searched_cells(vars) else { return };
        let proved = union(cells.iter().map(|it| &it.proved));
        let undecided = union(cells.iter().map(|it| &it.undecided));
        if cells.iter().any(Cell::is_hopeless) {
            return self.markdown.paragraph("**In solutions:** nothing, since the model has no solution");
        } else if let [cell] = &cells[..] {
            let seen = if proved.is_empty() { "none found".to_owned() } else { self.sized_set(kind, &cell.proved) };
            let rest = match undecided.is_empty() {
                true => String::new(),
                false => format!(". Undecided: {}", self.set(kind, &undecided)),
            };
            return self.markdown.paragraph(&format!("**In solutions:** {seen}{rest}"));
        } else if cells.iter().all(|cell| cell.proved == cell.inferred) {
            return self.markdown.paragraph("**In solutions:** every inferred value");
        }
        let open = cells.iter().filter(|cell| !cell.undecided.is_empty()).count();
        self.markdown.paragraph(&match open {
            0 => "**In solutions:**".to_owned(),
            _ => format!("**In solutions**, at least these; others are undecided in {}:", counted(open, "cell")),
        });
        let mut sets = cells.iter().map(|cell| cell.proved.clone());
        match whole {
            Some(unknown) => {
                let table = self.table(unknown, &unknown.cells.map(|_| sets.next().unwrap_or_default())).0;
                self.write_lines(&table);
            }
            None => self.write_cells(&vars.iter().copied().zip(sets).collect::<Vec<_>>(), kind),
        }
    }

    /// Says why the cells lose the declared values that are in no solution.
    pub(super) fn write_ruled_out(&mut self, vars: &[Var], kind: Kind) {
        let (Some(searched), Some(cells)) = (self.searched, self.searched_cells(vars)) else { return };
        let model = &self.analysis.problem.model;
        let lost = |cell: &Cell| model.declared_domain(cell.var).difference(&cell.proved.union(&cell.undecided));
        if cells.iter().all(|cell| lost(cell).is_empty() || cell.is_hopeless()) {
            return;
        } else if cells.len() > MOST_EXPLAINED_CELLS {
            return self
                .markdown
                .paragraph("*A hover on one cell, or on its `_`, says what rules out its other values.*");
        }
        // What propagation removes is quick to explain, so it comes first.
        let propagated = cells.iter().map(|cell| (cell.var, lost(cell).difference(&cell.inferred)));
        let refuted = cells.iter().map(|cell| (cell.var, lost(cell).intersection(&cell.inferred)));
        let doomed: Vec<(Var, Domain)> = propagated
            .chain(refuted)
            .flat_map(|(var, set)| pieces(&set).into_iter().map(move |it| (var, it)))
            .collect();

        // A data file may have changed on disk unseen, and the model with it.
        let problem = searched.inquiry.problem().filter(|problem| problem.model.unknowns().eq(model.unknowns()));
        let mut exclusions = problem.as_ref().map_or(Vec::new(), |problem| problem.exclusions(&doomed, MOST_REASONS));
        // An editor shows only the top of a hover at first, so the short reasons lead.
        exclusions.sort_by_key(|exclusion| (exclusion.var, exclusion.clues.len(), exclusion.values.min()));
        let mut lines = Vec::new();
        for (problem, Exclusion { var, values, clues }) in
            problem.iter().flat_map(|it| exclusions.iter().map(move |one| (it, one)))
        {
            let subject = self.values_of_cell(*var, kind, values, cells.len() > 1);
            lines.push(format!("- {subject} by {}", links(problem, &problem.describe(clues), searched)));
        }
        let unexplained = cells.iter().filter_map(|cell| {
            let explained = union(exclusions.iter().filter(|it| it.var == cell.var).map(|it| &it.values));
            let rest = Some(lost(cell).difference(&explained)).filter(|rest| !rest.is_empty())?;
            Some(self.values_of_cell(cell.var, kind, &rest, cells.len() > 1))
        });
        let unexplained: Vec<String> = unexplained.collect();
        if !unexplained.is_empty() {
            lines.push(format!("- {}: `fdmc explain --why-not` gives the reasons", unexplained.join(", ")));
        }
        self.markdown.paragraph("Ruled out:");
        self.markdown.paragraph(&lines.join("\n"));
    }

    fn values_of_cell(&self, var: Var, kind: Kind, values: &Domain, is_named: bool) -> String {
        match self.analysis.problem.instance.variable(var).filter(|_| is_named) {
            Some(cell) => format!("{} for {}", self.set(kind, values), code(&cell.name)),
            None => self.set(kind, values),
        }
    }
}

/// Parts of a set that are likely to have one reason each.
fn pieces(set: &Domain) -> Vec<Domain> {
    if set.size() <= Bound::from(MOST_PIECES as i64) {
        return set.values().map(Domain::single).collect();
    }
    let ranges = set.ranges();
    ranges.chunks(ranges.len().div_ceil(MOST_PIECES)).map(|some| Domain::from_ranges(some.iter().cloned())).collect()
}

fn links(problem: &Problem, clues: &[Description], searched: &Searched<'_>) -> String {
    let named = |clue: &Description| {
        let name = code(&abridged(&problem.title(clue), LONGEST_LINE / 2));
        (searched.address)(clue.origin.span).map_or_else(|| name.clone(), |address| link(&name, &address))
    };
    let shown: Vec<String> = clues.iter().take(MOST_LINKS).map(named).collect();
    match clues.len() - shown.len() {
        0 if shown.is_empty() => "the declarations".to_owned(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
