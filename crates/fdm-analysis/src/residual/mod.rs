//! The flattened and propagated model, as FDM with exactly the same solutions.

mod carried;

use std::fmt::Write;

use fdm_lower::{Dimension, Kind, Unknown};
use fdm_solver::{Domain, Int};
use fdm_syntax::Diagnostic;

use crate::pending::{in_set, named_set};
use crate::{Domains, Pending, Problem, Role, codes, shape};

impl Problem {
    /// A model with the same unknowns, solutions and `solve` statement, given what propagation found: domains, or
    /// `None` if there is no solution. It has no `show` or `draw`, and needs no data or imports.
    pub fn residual_model(&self, domains: Option<&Domains>) -> Result<String, Box<Diagnostic>> {
        let mut sections = vec![self.enums(), String::new(), String::new()];
        for unknown in self.unknowns() {
            let cells = unknown.cells.map(|&var| match domains {
                Some(domains) => domains.of_var(self, var),
                None => self.model.declared_domain(var).clone(),
            });
            let [declaration, narrowing] = self.declare(unknown, &cells.leaves());
            sections[1] += &declaration;
            sections[2] += &narrowing;
        }

        let pending = domains.map(|domains| domains.pending_as_model(self)).unwrap_or_default();
        let constraints = if domains.is_some() { constraints(&pending)? } else { "false;\n".to_owned() };
        let calls = domains.map_or(&[][..], |domains| domains.inferred.pending_calls());
        sections.extend([carried::declarations(self, calls, &constraints)?, constraints]);
        if let Some(solve) = &self.instance.program().solve {
            sections.push(format!("{};\n", self.sources.slice(solve.span).trim_end_matches(';')));
        }
        sections.retain(|section| !section.is_empty());
        Ok(sections.join("\n"))
    }

    fn enums(&self) -> String {
        let enums = self.instance.program().enums.iter();
        enums.map(|declared| format!("enum {} {{ {} }}\n", declared.name, declared.values.join(", "))).collect()
    }

    /// The `var` statement, and constraints for the cells whose domains are narrower than its set.
    fn declare(&self, unknown: &Unknown, cells: &[&Domain]) -> [String; 2] {
        let mut set = Domain::from_ranges(cells.iter().flat_map(|domain| domain.ranges()).cloned());
        if cells.len() > 1 && unknown.kind == Kind::Int && cells.iter().any(|&domain| *domain != set) {
            set = Domain::range(set.min(), set.max());
        }
        let dimensions: Vec<String> = unknown.dimensions.iter().map(|dimension| self.dimension(dimension)).collect();
        let item = shape::indexed(&unknown.name, &dimensions);
        let declared = match unknown.kind {
            // An empty set would lose the type, which the `solve` statement may rely on.
            Kind::Bool if set.is_empty() => " in bool".to_owned(),
            Kind::Enum(id) if set.is_empty() => format!(" in {}", self.instance.program()[id].name),
            kind => in_set(self, kind, &set),
        };

        let mut narrowing = String::new();
        for (position, &domain) in cells.iter().enumerate().filter(|&(_, &domain)| *domain != set) {
            let cell = shape::indexed(&unknown.name, &shape::indices(&self.instance, &unknown.dimensions, position));
            let relation = if domain.value().is_some() { "==" } else { "in" };
            _ = writeln!(narrowing, "{cell} {relation} {};", self.instance.domain_text(unknown.kind, domain));
        }
        [format!("var {item}{declared};\n"), narrowing]
    }

    fn dimension(&self, dimension: &Dimension) -> String {
        let (first, last) = (&dimension.first, &dimension.first + dimension.len - Int::ONE);
        match dimension.kind {
            _ if shape::is_plain(dimension) || dimension.len == 0 => dimension.len.to_string(),
            Kind::Int => format!("{first}..{last}"),
            kind => named_set(self, kind, &Domain::range(first, last)),
        }
    }
}

/// The pending statements, in a block if they have locals, since a top-level `var` would be part of a solution.
fn constraints(pending: &[Pending]) -> Result<String, Box<Diagnostic>> {
    if pending.iter().all(|statement| statement.role != Role::Local) {
        return Ok(pending.iter().flat_map(|statement| [&statement.text, "\n"]).collect());
    }
    if let Some(function) = pending.iter().find(|statement| statement.text.starts_with("fn ")) {
        let message = "the counters of this automaton are too intricate to write beside local unknowns";
        return Err(Box::new(Diagnostic::new(codes::INEXPRESSIBLE, function.span, message)));
    }
    let body: String = pending.iter().flat_map(|statement| ["  ", &statement.text, "\n"]).collect();
    Ok(format!("rule \"pending\" {{\n{body}}}\n"))
}
