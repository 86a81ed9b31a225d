//! An unknown's declared and inferred domains.

use fdm_lower::{Kind, Nested, Unknown};
use fdm_solver::{Domain, Var};
use fdm_types::DefinitionId;

use super::{LONGEST_LINE, MOST_LINES, Writer};
use crate::domain_listing::DomainListing;
use crate::editor::analysis::{open_parts, union};
use crate::editor::markdown::code;
use crate::editor::wording::{abridged, first_lines};

/// The rows and the columns of a table.
const WIDEST_MATRIX: usize = 16;
/// The cells of a list.
const LONGEST_LIST: usize = 30;

impl Writer<'_> {
    pub(super) fn write_unknown(&mut self, id: DefinitionId) {
        self.needs_domains = true;
        let span = self.analysis.program()[id].span;
        let Some(unknown) = self.analysis.problem.unknowns().iter().find(|unknown| unknown.span == span) else {
            return;
        };
        let cells: Vec<Var> = unknown.cells.leaves().into_iter().copied().collect();
        if cells.is_empty() {
            return self.markdown.paragraph("It has no cells.");
        }
        self.write_inferred(unknown);
        self.write_in_solutions(&cells, unknown.kind, Some(unknown));
        self.write_declared(&cells, unknown.kind);
        self.write_ruled_out(&cells, unknown.kind);
        self.write_pending_on(&cells);
    }

    /// A local has an instance for each time that its block runs.
    pub(super) fn write_local(&mut self, id: DefinitionId) {
        self.needs_domains = true;
        let (analysis, definition) = (self.analysis, &self.analysis.program()[id]);
        let values = analysis.values_of(id);
        if analysis.domains().is_some() {
            return self.write_values(definition.span, &values);
        }
        let cells: Vec<Var> = open_parts(&values).flat_map(|expr| analysis.problem.model.variables_in(expr)).collect();
        self.write_declared(&cells, definition.ty.kind().unwrap_or(Kind::Int));
    }

    pub(super) fn write_declared(&mut self, cells: &[Var], kind: Kind) {
        if !cells.is_empty() {
            let declared = union(cells.iter().map(|&cell| self.analysis.problem.model.declared_domain(cell)));
            self.markdown.paragraph(&format!("Declared: {}", self.set(kind, &declared)));
        }
    }

    pub(super) fn set(&self, kind: Kind, domain: &Domain) -> String {
        code(&abridged(&self.analysis.problem.instance.domain_text(kind, domain), LONGEST_LINE))
    }

    /// A set, with its size where that is not plain to see.
    pub(super) fn sized_set(&self, kind: Kind, domain: &Domain) -> String {
        let (set, size) = (self.set(kind, domain), domain.size().to_string());
        let is_plain = kind != Kind::Int || !domain.is_finite() || domain.value().is_some() || size.len() > 12;
        if is_plain { set } else { format!("{set} ({size} values)") }
    }

    /// Comes straight after the heading.
    pub(super) fn write_inferred(&mut self, unknown: &Unknown) {
        let problem = &self.analysis.problem;
        let Some(domains) = self.analysis.domains().map(|domains| domains.of(problem, unknown)) else { return };
        let cells = domains.leaves();
        if cells.iter().all(|domain| *domain == cells[0]) {
            let each = if unknown.dimensions.is_empty() { "" } else { " in every cell" };
            return self.markdown.paragraph(&format!("Inferred: {}{each}", self.sized_set(unknown.kind, cells[0])));
        }

        let (table, cut) = self.table(unknown, &domains);
        // The table follows the declaration directly, which makes its own title needless.
        let untitled = table
            .strip_prefix(&format!("{} in", unknown.name))
            .filter(|rest| rest.starts_with('\n') || rest.starts_with("  %"));
        let lines = untitled.map_or_else(|| format!("\n{table}"), str::to_owned);
        self.markdown.extend_block(&first_lines(&lines, MOST_LINES, LONGEST_LINE));

        let fixed = cells.iter().filter(|domain| domain.value().is_some()).count();
        let all = self.set(unknown.kind, &union(cells.iter().copied()));
        let cut = cut.map_or(String::new(), |lengths| format!(". Shown above: the first {lengths}"));
        self.markdown.paragraph(&format!("Inferred: {all} overall, {fixed} of {} cells fixed{cut}", cells.len()));
    }

    /// The domains of an unknown's first cells, and their extent, such as `16 × 16`, if there are more.
    pub(super) fn table(&self, unknown: &Unknown, domains: &Nested<Domain>) -> (String, Option<String>) {
        let mut corner = unknown.clone();
        let rank = corner.dimensions.len();
        for (axis, dimension) in corner.dimensions.iter_mut().enumerate() {
            dimension.len = dimension.len.min(match rank - axis {
                _ if rank == 1 => LONGEST_LIST,
                1 | 2 => WIDEST_MATRIX,
                _ => dimension.len,
            });
        }
        let lengths: Vec<usize> = corner.dimensions.iter().map(|dimension| dimension.len).collect();
        let shown = cropped(domains, &lengths);
        let mut table = String::new();
        DomainListing { instance: &self.analysis.problem.instance, unknown: &corner, domains: &shown }
            .write(&mut table);
        let lengths: Vec<String> = lengths.iter().map(usize::to_string).collect();
        (table, (corner.dimensions != unknown.dimensions).then(|| lengths.join(" × ")))
    }
}

/// The cells whose position in each dimension is below its length.
fn cropped<'d>(domains: &'d Nested<Domain>, lengths: &[usize]) -> Vec<&'d Domain> {
    match (domains, lengths) {
        (Nested::Many(parts), [length, inner @ ..]) => {
            parts.iter().take(*length).flat_map(|part| cropped(part, inner)).collect()
        }
        _ => domains.leaves(),
    }
}
