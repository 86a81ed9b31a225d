//! The inferred domain after each declared unknown that has narrowed.

use fdm_lower::{Kind, Unknown};
use fdm_solver::{Domain, Var};
use fdm_syntax::Span;
use fdm_syntax::tree::{StmtKind, VarItem};
use fdm_types::Target;
use rustc_hash::FxHashMap;

use super::analysis::{open_parts, union};
use super::wording::abridged;
use super::{Analysis, CheckedModel, cursor};

const LONGEST_LABEL: usize = 40;

/// A few words to show within a line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// The unknown with its dimensions, which the hint follows.
    pub after: Span,
    /// Such as `= 9`, `in 2..8` or `(21 fixed, 60 narrowed)`.
    pub label: String,
}

impl CheckedModel {
    /// The hints that stand within a part of one text.
    pub fn hints(&self, analysis: &Analysis, within: Span) -> Vec<Hint> {
        let Some(tree) = self.tree(within.file) else { return Vec::new() };
        let unknowns: FxHashMap<Span, &Unknown> = analysis.problem.unknowns().iter().map(|it| (it.span, it)).collect();
        let items = cursor::statements(tree).flat_map(|statement| match &statement.kind {
            StmtKind::Var { items, .. } => &items[..],
            _ => &[],
        });
        let hint = |item: &VarItem| {
            let label = match unknowns.get(&item.name.span) {
                Some(unknown) => {
                    let cells: Vec<Var> = unknown.cells.leaves().into_iter().copied().collect();
                    analysis.label(unknown.kind, &cells, Some(unknown))
                }
                None => analysis.label_of_local(item.name.span),
            };
            Some(Hint { after: item.span, label: label? })
        };
        items.filter(|item| within.contains(item.span.at_end())).filter_map(hint).collect()
    }
}

impl Analysis {
    fn label_of_local(&self, name: Span) -> Option<String> {
        let Target::Definition(definition) = self.program().symbols.name_at(name)?.target else { return None };
        if self.is_in_recursion(name) {
            return None;
        }
        let values = self.values_of(definition);
        let cells: Vec<Var> = open_parts(&values).flat_map(|expr| self.problem.model.variables_in(expr)).collect();
        self.label(self.program()[definition].ty.kind()?, &cells, None)
    }

    /// `unknown` is absent for a local, whose `cells` are those of all its instances.
    fn label(&self, kind: Kind, cells: &[Var], unknown: Option<&Unknown>) -> Option<String> {
        let (model, inferred) = (&self.problem.model, self.domains()?);
        let text = |domain: &Domain| abridged(&self.problem.instance.domain_text(kind, domain), LONGEST_LABEL);
        let domains: Vec<Domain> = cells.iter().map(|&cell| inferred.of_var(&self.problem, cell)).collect();
        let narrowed = cells.iter().zip(&domains).filter(|&(&cell, domain)| model.declared_domain(cell) != domain);
        let (fixed, narrowed): (Vec<_>, Vec<_>) = narrowed.partition(|(_, domain)| domain.value().is_some());
        let (all, declared) = (union(&domains), union(cells.iter().map(|&cell| model.declared_domain(cell))));
        let overall = (all != declared && !all.is_empty())
            .then(|| format!("{} {}", if all.value().is_some() { "=" } else { "in" }, text(&all)));

        let rank = unknown.map_or(0, |unknown| unknown.dimensions.len());
        if rank == 0 || domains.iter().all(|domain| *domain == all) {
            return overall;
        }
        if fixed.len() == cells.len() {
            let values = domains.iter().take(LONGEST_LABEL).map(text).collect::<Vec<_>>().join(", ");
            let is_short = rank == 1 && values.len() <= LONGEST_LABEL;
            return Some(if is_short { format!("= [{values}]") } else { format!("(all {} fixed)", cells.len()) });
        }
        let counts = [(fixed.len(), "fixed"), (narrowed.len(), "narrowed")].into_iter().filter(|(count, _)| *count > 0);
        let parts: Vec<String> =
            overall.into_iter().chain(counts.map(|(count, how)| format!("{count} {how}"))).collect();
        Some(format!("({})", parts.join(", ")))
    }
}
