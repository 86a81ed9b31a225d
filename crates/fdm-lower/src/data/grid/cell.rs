//! The value of one cell of a grid.

use fdm_solver::Int;
use fdm_syntax::Diagnostic;
use fdm_types::Kind;

use super::Reader;
use super::layout::empty_edge;
use super::look::{Look, is_quantity};
use super::split::{Row, Separator};
use crate::codes;
use crate::data::number::{Number, may_lead_thousands};
use crate::data::{mismatch, with_names};
use crate::fault::{Fault, Outcome, abridged};
use crate::value::Value;

impl<'t> Reader<'_, '_, 't> {
    pub(super) fn look(&self, cell: &str) -> Look {
        self.vocabulary.look(cell)
    }

    pub(super) fn is_blank(&self, cell: &str) -> bool {
        matches!(self.look(cell), Look::Empty | Look::Blank)
    }

    pub(super) fn cell(&mut self, cell: &'t str) -> Outcome<Value> {
        self.eval.spend(1, self.text.span_of(cell))?;
        let Some(kind) = self.vocabulary.kind else { return Ok(Value::text(cell.replace("\"\"", "\""))) };
        if !cell.starts_with(|c: char| c.is_ascii_alphanumeric()) && self.is_blank(cell) {
            self.first_blank.get_or_insert(cell);
            return self.blank_value(cell, kind);
        }
        let value = match (kind, self.vocabulary.truth(cell)) {
            (Kind::Enum(_), _) => self.vocabulary.positions.get(cell).map(|&position| Value::Int(position.into())),
            (_, Some(truth)) => Some(Value::Bool(truth)),
            (_, None) => {
                let number = self.number(cell)?;
                if number.is_zero() {
                    self.first_zero.get_or_insert(cell);
                }
                self.of_kind(kind, number)
            }
        };
        value.ok_or_else(|| self.wrong_cell(cell).into())
    }

    fn of_kind(&self, kind: Kind, number: Int) -> Option<Value> {
        match kind {
            Kind::Int => Some(Value::Int(number)),
            Kind::Bool => (number == 0 || number == 1).then(|| Value::Bool(number == 1)),
            Kind::Enum(_) => {
                let position = number.to_usize().filter(|at| (1..=self.vocabulary.positions.len()).contains(at));
                position.map(|_| Value::Int(number))
            }
        }
    }

    fn blank_value(&self, cell: &str, kind: Kind) -> Outcome<Value> {
        self.of_kind(kind, self.blank.cloned().unwrap_or(Int::ZERO)).ok_or_else(|| {
            let help = match kind {
                Kind::Enum(_) => "write a name, or give the position of the one that blanks stand for with `--blank N`",
                _ => "`--blank 0` makes blanks false, and `--blank 1` true",
            };
            self.mismatch(cell, "a blank").with_help(help).into()
        })
    }

    fn number(&mut self, cell: &str) -> Outcome<Int> {
        let span = self.text.span_of(cell);
        if let Ok(small) = cell.parse::<i64>() {
            return self.eval.sized(small.into(), span);
        }
        let (doubt, help) = match Number::written(cell) {
            Some(Number::Whole { digits, zeros: 0 }) => return self.eval.whole_number(digits, 0, span),
            Some(Number::Whole { .. }) => {
                ("may have been rounded", "write all of its digits; in a spreadsheet, format the cells as numbers")
            }
            Some(Number::Ambiguous) => {
                ("may have thousands or decimals", "write the numbers without thousands separators and decimals")
            }
            Some(Number::Fraction) | None => return Err(self.wrong_cell(cell).into()),
        };
        Err(self.doubt(cell, format!("`{}` {doubt}", abridged(cell)), help))
    }

    /// Refuses `1,050` where commas separate cells. Zero-padded columns, as in `001,050`, are plain.
    pub(super) fn check_thousands(&self, row: &[&'t str]) -> Outcome<()> {
        let is_split = |pair: &&[&str]| {
            let lead = pair[0].trim_start_matches('-');
            let is_group = matches!(pair[1].as_bytes(), [b'0', b'0'..=b'9', b'0'..=b'9']);
            let gap = || self.text.span_of(pair[1]).start - self.text.span_of(pair[0]).end;
            is_group && lead.len() < 3 && may_lead_thousands(lead) && (self.separator == Separator::Space || gap() == 1)
        };
        let may_split = matches!(self.separator, Separator::Sign(b',') | Separator::Space);
        match row.windows(2).find(is_split).filter(|_| may_split && self.vocabulary.kind.is_some()) {
            None => Ok(()),
            Some(pair) => {
                let span = self.span_of_row(pair);
                let message = format!("`{}` may be one number or two", abridged(self.eval.context.sources.slice(span)));
                let help = "write the numbers without thousands separators and leading zeros";
                Err(Diagnostic::new(codes::AMBIGUOUS_DATA, span, message).with_help(help).into())
            }
        }
    }

    /// Where both occur, a 0 is a value like any other, and a blank probably means something else.
    pub(super) fn check_blanks(&self, rows: &[Row<'t>]) -> Outcome<()> {
        let (Some(blank), Some(zero), None) = (self.first_blank, self.first_zero, self.blank) else { return Ok(()) };
        let message = "this grid has both blanks and a written 0, so it is not clear what a blank means";
        let mut help = "give the value of a blank with `--blank N`, as in `--blank 0` or `--blank -1`".to_owned();
        if let Some((_, edge)) = empty_edge(rows) {
            help += &format!("; if the empty {edge} is no part of the grid, remove its separators");
        }
        let error = Diagnostic::new(codes::AMBIGUOUS_DATA, self.text.span_of(blank), message).with_help(help);
        Err(Fault::from(error.with_label("this is blank").with_related(self.text.span_of(zero), "this is 0")))
    }

    /// The error for a cell that is no value of the param's type.
    pub(super) fn wrong_cell(&self, cell: &str) -> Diagnostic {
        let error = self.mismatch(cell, &format!("`{}`", abridged(cell).replace(['\r', '\n'], " ")));
        let help = match self.vocabulary.kind {
            _ if cell.starts_with('"') => "a quote is not closed",
            _ if self.separator == Separator::Character => {
                "no line has a separator, so each character is a cell; for one column, put `sep=,` on the first line"
            }
            Some(Kind::Enum(id)) => return with_names(error, cell, &self.eval.program[id]),
            _ if Number::written(cell) == Some(Number::Fraction) => {
                "FDM has integers only: scale the quantity, as in cents for euros"
            }
            _ if self.look(cell) == Look::Word && is_quantity(cell) => {
                "write the number alone, without a unit; if this is a title or header, begin it with a word"
            }
            _ if self.path.first() == Some(&1) && self.look(cell) == Look::Word => {
                "if this is a title or header, remove it: a line of mostly numbers or blanks is never skipped"
            }
            _ if cell.contains([',', ';', '\t', ' ']) => "separate all cells of the file in the same way",
            _ => "a blank is an empty cell, `.`, `_` or `-`",
        };
        error.with_help(help)
    }

    fn mismatch(&self, cell: &str, found: &str) -> Diagnostic {
        let wanted = match self.vocabulary.kind {
            Some(Kind::Bool) => "`true`, `false`, 1 or 0",
            Some(Kind::Enum(id)) => &format!("the name of a `{}`", self.eval.program[id].name),
            _ => "an integer",
        };
        let wanted = if self.path.is_empty() && self.param.ty.rank > 0 {
            &format!("a grid in which each cell is {wanted}")
        } else {
            wanted
        };
        mismatch(self.eval.program, self.param, &self.path, self.text.span_of(cell), (wanted, found))
    }
}
