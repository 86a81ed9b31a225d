//! The variables that a solver prints. They are also what it tells solutions apart by.

use std::fmt::Write;

use fdm_lower::{Dimension, Kind, Unknown};
use fdm_solver::{Int, IntExpr};
use rustc_hash::FxHashSet;

use super::{Writer, fits, list};
use crate::Outcome;
use crate::names::identifier;

impl Writer<'_> {
    /// Declares the unknowns that a solution consists of: under `only`, those whose open cells are all `listed`.
    pub(super) fn write_unknowns(&mut self, listed: &FxHashSet<IntExpr>) -> Outcome<()> {
        let flat = &self.flat;
        let is_part = |unknown: &&Unknown| {
            let is_listed =
                |&&var: &_| listed.contains(&flat.model.var_expr(var)) || flat.domain(var).value().is_some();
            unknown.cells.leaves().iter().all(is_listed)
        };
        let unknowns: Vec<&Unknown> = flat.instance.unknowns().iter().filter(is_part).collect();
        // A name that can stay as it is must not be lost to one that had to change.
        let keeps = |unknown: &&Unknown| identifier(&unknown.name) == unknown.name && self.names.claim(&unknown.name);
        let kept: Vec<bool> = unknowns.iter().map(keeps).collect();
        let mut enums = FxHashSet::default();
        for (unknown, is_kept) in unknowns.into_iter().zip(kept) {
            let name = if is_kept { unknown.name.clone() } else { self.names.fresh(&identifier(&unknown.name)) };
            if !is_kept {
                _ = writeln!(self.text.comments, "% {name} is the model's `{}`.", unknown.name);
            }
            for kind in unknown.dimensions.iter().map(|dimension| dimension.kind).chain([unknown.kind]) {
                if let Kind::Enum(id) = kind
                    && enums.insert(id)
                {
                    let declared = &self.flat.instance.program()[id];
                    let values = (1..).zip(&declared.values).map(|(position, value)| format!("{position} = {value}"));
                    _ = writeln!(self.text.comments, "% {}: {}.", declared.name, Vec::from_iter(values).join(", "));
                }
            }
            self.write_unknown(unknown, name)?;
        }
        self.write_other_items()
    }

    fn write_unknown(&mut self, unknown: &Unknown, name: String) -> Outcome<()> {
        let is_bool = unknown.kind == Kind::Bool;
        let mut cells = Vec::new();
        for &var in unknown.cells.leaves() {
            cells.push(match (self.checked_domain(var)?.value(), unknown.dimensions.is_empty()) {
                (Some(value), false) if is_bool => (!value.is_zero()).to_string(),
                (Some(value), false) => value.to_string(),
                (Some(value), true) if is_bool => {
                    _ = writeln!(self.text.variables, "var bool: {name} :: output_var = {};", !value.is_zero());
                    return Ok(());
                }
                (_, true) => return self.declare(var, name, " :: output_var"),
                (None, false) => {
                    let cell = self.names.fresh(&identifier(&self.flat.name(var).unwrap_or_default()));
                    self.declare(var, cell.clone(), "")?;
                    cell
                }
            });
        }
        self.output_array(
            &name,
            if is_bool { "bool" } else { "int" },
            &list(unknown.dimensions.iter().map(indices)),
            &cells,
        );
        Ok(())
    }

    /// Under `only`, the listed items that are not among the unknowns above.
    fn write_other_items(&mut self) -> Outcome<()> {
        let mut others = Vec::new();
        for phase in self.flat.strategy.phases.iter().filter(|_| self.flat.strategy.only) {
            others
                .extend(phase.items.iter().filter(|item| !self.defined.contains(item)).map(|&item| (item, phase.span)));
        }
        let mut cells = Vec::new();
        for (item, span) in others {
            self.span = span;
            cells.push(self.visible_copy(item, "item", "")?);
        }
        if !cells.is_empty() {
            let name = self.names.fresh("listed");
            self.output_array(&name, "int", &format!("[1..{}]", cells.len()), &cells);
        }
        Ok(())
    }

    /// A variable that equals the expression, and is not marked as introduced.
    pub(super) fn visible_copy(&mut self, expr: IntExpr, stem: &str, annotation: &str) -> Outcome<String> {
        self.define([expr])?;
        let value = self.integer(expr)?;
        let range = self.flat.range(expr);
        let name = self.names.fresh(stem);
        _ = writeln!(self.text.variables, "var {}..{}: {name}{annotation};", range.low, range.high);
        self.constraint("int_eq", &[&name, &value]);
        Ok(name)
    }

    fn output_array(&mut self, name: &str, kind: &str, shape: &str, cells: &[String]) {
        let (length, cells) = (cells.len(), list(cells));
        _ = writeln!(self.text.arrays, "array [1..{length}] of var {kind}: {name} :: output_array({shape}) = {cells};");
    }
}

/// Indices are only labels in the output, so those past 32 bits may count from 1.
fn indices(dimension: &Dimension) -> String {
    let first = if fits(&(dimension.first.abs() + dimension.len)) { dimension.first.clone() } else { Int::ONE };
    format!("{first}..{}", &first + dimension.len - 1)
}
