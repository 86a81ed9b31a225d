//! What an expression stands for, over all the times that it is evaluated.

use std::collections::BTreeSet;
use std::fmt::Write;

use fdm_lower::{Kind, Nested, Recorded, Scalar};
use fdm_solver::{Domain, IntExpr, Var};
use fdm_syntax::Span;
use fdm_types::{Base, Target};
use rustc_hash::FxHashSet;

use super::{LONGEST_LINE, Writer};
use crate::editor::analysis::{open_parts, union};
use crate::editor::markdown::code;
use crate::editor::wording::{abridged, counted};

/// The cells or the values that are listed one by one.
const MOST_LISTED: usize = 12;

impl Writer<'_> {
    /// `span` is the expression, or the declaration of the name.
    pub(super) fn write_values(&mut self, span: Span, values: &[Nested<Recorded>]) {
        self.needs_domains |= !self.analysis.is_flattened;
        let exprs: Vec<IntExpr> = open_parts(values).collect();
        match values {
            [] => return,
            _ if exprs.is_empty() => self.write_fixed(span, values),
            _ => self.write_open(values, &exprs),
        }
        if self.analysis.is_in_recursion(span) {
            self.markdown.paragraph("*This covers only the calls that are unfolded before propagation.*");
        }
    }

    fn write_fixed(&mut self, span: Span, values: &[Nested<Recorded>]) {
        let is_string = self.base_at(span) == Some(Base::String);
        let texts = |value: &Nested<Recorded>| {
            value.map(|leaf| match leaf {
                Recorded::Fixed(Scalar::Text(text)) if is_string => format!("{text:?}"),
                leaf => self.text(leaf),
            })
        };
        if values.iter().all(|value| *value == values[0]) {
            let value = texts(&values[0]);
            let grid = value.grid();
            if !grid.contains('\n') {
                return self.write_entry("Value", &code(&abridged(&grid, LONGEST_LINE)));
            }
            self.write_entry("Value", "");
            return self.write_lines(&grid);
        }
        let integer = |value: &Nested<Recorded>| match value {
            Nested::One(Recorded::Fixed(Scalar::Int(value))) => Some(value.clone()),
            _ => None,
        };
        if let Some(all) = values.iter().map(integer).collect::<Option<Domain>>() {
            return self.write_entry("Values", &self.set(Kind::Int, &all));
        }
        let mut seen = FxHashSet::default();
        let distinct = values.iter().map(|value| texts(value).to_string()).filter(|text| seen.insert(text.clone()));
        let mut listed: Vec<String> =
            distinct.take(MOST_LISTED + 1).map(|text| code(&abridged(&text, LONGEST_LINE / 2))).collect();
        listed.iter_mut().skip(MOST_LISTED).for_each(|last| *last = "and more".to_owned());
        self.write_entry("Values", &listed.join(", "));
    }

    fn write_entry(&mut self, title: &str, markdown: &str) {
        self.markdown.paragraph(format!("{title}{}: {markdown}", self.for_part).trim_end());
    }

    fn base_at(&self, span: Span) -> Option<Base> {
        let program = self.analysis.program();
        match program.symbols.name_at(span).map(|name| name.target) {
            Some(Target::Definition(id)) => Some(program[id].ty.base),
            _ => Some(program[program.expr_at(span)?].ty.base),
        }
    }

    fn write_open(&mut self, values: &[Nested<Recorded>], exprs: &[IntExpr]) {
        self.needs_domains = true;
        let leaves: Vec<&Recorded> = values.iter().flat_map(Nested::leaves).collect();
        let kind = leaves.iter().find_map(|leaf| if let Recorded::Expr(_, kind) = leaf { Some(*kind) } else { None });
        let domains = leaves.iter().map(|leaf| self.domain(leaf)).collect::<Option<Vec<Domain>>>();
        let (Some(kind), Some(domains)) = (kind, domains) else { return };
        let cells =
            exprs.iter().map(|&expr| self.analysis.problem.model.as_var(expr)).collect::<Option<BTreeSet<Var>>>();
        let cells: Vec<Var> = cells.filter(|_| exprs.len() == leaves.len()).into_iter().flatten().collect();
        let is_one = values.iter().all(|value| *value == values[0]);
        let is_array = matches!(values[0], Nested::Many(_));
        let is_uniform = domains.iter().all(|domain| *domain == domains[0]);
        let all = self.sized_set(kind, &union(&domains));

        let mut unknowns = self.analysis.problem.unknowns().iter().filter(|_| cells.len() > 1);
        let whole = unknowns.find(|unknown| unknown.cells.leaves().into_iter().eq(&cells));
        if let Some(whole) = whole {
            self.write_inferred(whole);
        } else if is_one && !is_array {
            self.write_entry("Inferred", &all);
        } else {
            let extent = if is_uniform { "in each" } else { "across" };
            let over = match (cells.len() > 1, is_one, is_uniform) {
                (true, _, true) => format!("of {} cells", cells.len()),
                (true, _, false) => counted(cells.len(), "cell"),
                (false, true, true) => "element".to_owned(),
                (false, true, false) => "the elements".to_owned(),
                (false, false, true) => "iteration or call".to_owned(),
                (false, false, false) => "the iterations and calls".to_owned(),
            };
            self.write_entry("Inferred", &format!("{all} {extent} {over}"));
            match (is_uniform, &cells[..]) {
                (true, _) => {}
                (false, []) => self.write_each(values, is_one),
                (false, cells) => {
                    let model = &self.analysis.problem.model;
                    let inferred = |&cell: &Var| Some((cell, self.analysis.domain(model.var_expr(cell))?));
                    let inferred: Vec<(Var, Domain)> = cells.iter().filter_map(inferred).collect();
                    self.write_cells(&inferred, kind);
                }
            }
        }
        self.write_in_solutions(&cells, kind, whole);
        self.write_declared(&cells, kind);
        self.write_ruled_out(&cells, kind);
        self.write_pending_on(&cells);
    }

    pub(super) fn write_cells(&mut self, cells: &[(Var, Domain)], kind: Kind) {
        let problem = &self.analysis.problem;
        let mut lines = String::new();
        for (cell, domain) in cells.iter().take(MOST_LISTED) {
            let name = problem.instance.variable(*cell).map(|it| it.name);
            let relation = if domain.value().is_some() { "==" } else { "in" };
            _ = writeln!(
                lines,
                "{} {relation} {}",
                name.unwrap_or_default(),
                problem.instance.domain_text(kind, domain)
            );
        }
        self.write_list(lines, cells.len());
    }

    fn write_each(&mut self, values: &[Nested<Recorded>], is_one: bool) {
        let texts = |value: &Nested<Recorded>| value.map(|leaf| self.text(leaf));
        if is_one {
            let grid = texts(&values[0]).map(|text| text.replace(' ', "")).grid();
            return self.write_lines(&grid);
        }
        let lines = values.iter().take(MOST_LISTED).map(|value| format!("{}\n", texts(value))).collect();
        self.write_list(lines, values.len());
    }

    fn write_list(&mut self, mut lines: String, total: usize) {
        if total > MOST_LISTED {
            _ = write!(lines, "% and {} more", total - MOST_LISTED);
        }
        self.write_lines(&lines);
    }

    fn domain(&self, leaf: &Recorded) -> Option<Domain> {
        match leaf {
            Recorded::Expr(expr, _) => self.analysis.domain(*expr),
            Recorded::Fixed(Scalar::Int(value)) => Some(Domain::single(value.clone())),
            Recorded::Fixed(Scalar::Bool(truth)) => Some(Domain::single(*truth)),
            Recorded::Fixed(Scalar::Name(name)) => Some(Domain::single(self.analysis.program().enum_value(name)?.1)),
            Recorded::Fixed(_) => None,
        }
    }

    fn text(&self, leaf: &Recorded) -> String {
        match leaf {
            Recorded::Fixed(value) => value.to_string(),
            Recorded::Expr(expr, kind) => {
                let domain = self.analysis.domain(*expr).unwrap_or_else(Domain::all);
                self.analysis.problem.instance.domain_text(*kind, &domain)
            }
        }
    }
}
