//! The rule of `by(x => e)`, as a predicate from a variable to its rank.

use std::collections::BTreeSet;

use fdm_analysis::codes;
use fdm_lower::{Nested, Recorded, Scalar};
use fdm_syntax::Diagnostic;
use fdm_types::{Builtin, CompareOp, ExprId, ExprKind, Lambda, OrOp, ProductOp, Slot, SumOp};

use super::Writer;
use super::text::filled;
use crate::Outcome;
use crate::flat::Flat;
use crate::strategy::reflection;

struct Formula<'f, 'p> {
    flat: &'f Flat<'p>,
    rule: &'f Lambda,
    /// The goals that read the variable's domain.
    readings: BTreeSet<&'static str>,
    /// The goals that decide each `if` so far in the current branch.
    choices: Vec<String>,
    choice_count: usize,
}

impl Writer<'_> {
    /// Gives the predicate's name.
    pub(super) fn rank(&mut self, rule: &Lambda) -> Outcome<String> {
        let mut formula =
            Formula { flat: &self.flat, rule, readings: BTreeSet::new(), choices: Vec::new(), choice_count: 0 };
        let rank = formula.goals(rule.body, "Rank").map_err(|part| {
            let span = self.flat.instance.program()[part].span;
            Diagnostic::new(codes::INEXPRESSIBLE, span, "this part of a `by` cannot be written in Prolog")
                .with_note(
                    "a rank may use integers, params, `fd_inf(x)`, `fd_sup(x)`, `fd_size(x)`, arithmetic and `if`",
                )
                .with_help("choose another strategy with `--solve`, as in `--solve 'with ff'`")
        })?;
        let name = format!("rank_{}", self.ranks.len() + 1);
        let variable = if formula.readings.is_empty() { "_" } else { "X" };
        let readings: String = formula.readings.iter().map(|reading| format!("    {reading},\n")).collect();
        self.ranks.push(format!("{name}({variable}, Rank) :-\n{readings}{}.\n", filled(&rank, 4)));
        Ok(name)
    }
}

impl Formula<'_, '_> {
    /// Goals that give `result` the expression's value, and fail if it has none.
    fn goals(&mut self, id: ExprId, result: &str) -> Result<String, ExprId> {
        self.with_choices(|this| Ok(format!("{result} #= {}", this.of(id)?)))
    }

    fn with_choices(&mut self, last: impl FnOnce(&mut Self) -> Result<String, ExprId>) -> Result<String, ExprId> {
        let outer = std::mem::take(&mut self.choices);
        let last = last(self)?;
        let mut goals = std::mem::replace(&mut self.choices, outer);
        goals.push(last);
        Ok(goals.join(", "))
    }

    /// A goal that succeeds if the condition holds.
    fn test(&mut self, id: ExprId) -> Result<String, ExprId> {
        let program = self.flat.instance.program();
        let mut each =
            |items: Vec<ExprId>| items.into_iter().map(|item| self.test(item)).collect::<Result<Vec<_>, _>>();
        match &program[id].kind {
            ExprKind::Not(operand) => Ok(format!("\\+ ( {} )", self.test(*operand)?)),
            ExprKind::And(items) => Ok(each(items.to_vec())?.join(", ")),
            ExprKind::Or(first, links) if links.iter().all(|link| link.op == OrOp::Or) => {
                let items = [*first].into_iter().chain(links.iter().map(|link| link.operand));
                Ok(format!("( {} )", each(items.collect())?.join(" ; ")))
            }
            ExprKind::Compare(first, links) => self.with_choices(|this| {
                let mut left = this.of(*first)?;
                let mut tests = Vec::new();
                for link in links {
                    let symbol = match link.op {
                        CompareOp::Eq => "#=",
                        CompareOp::Ne => "#\\=",
                        CompareOp::Lt => "#<",
                        CompareOp::Le => "#=<",
                        CompareOp::Gt => "#>",
                        CompareOp::Ge => "#>=",
                    };
                    let right = this.of(link.operand)?;
                    tests.push(format!("{left} {symbol} {right}"));
                    left = right;
                }
                Ok(tests.join(", "))
            }),
            _ => Err(id),
        }
    }

    /// The error is the part that has no counterpart. The recursion is as deep as the source is nested.
    fn of(&mut self, id: ExprId) -> Result<String, ExprId> {
        let program = self.flat.instance.program();
        let reading = match reflection(program, self.rule, id) {
            Some(Builtin::FdInf) => Some(("fd_inf(X, Inf)", "Inf")),
            Some(Builtin::FdSup) => Some(("fd_sup(X, Sup)", "Sup")),
            Some(Builtin::FdSize) => Some(("fd_size(X, Size)", "Size")),
            _ => None,
        };
        if let Some((goal, variable)) = reading {
            self.readings.insert(goal);
            return Ok(variable.to_owned());
        }
        Ok(match &program[id].kind {
            ExprKind::Int(value) => value.to_string(),
            ExprKind::BigInt(value) => value.to_string(),
            ExprKind::Value(Slot::Global(_)) => {
                let name = self.flat.sources.slice(program[id].span);
                match self.flat.instance.params().into_iter().find(|param| param.0 == name) {
                    Some((_, Nested::One(Recorded::Fixed(Scalar::Int(value))))) => value.to_string(),
                    _ => return Err(id),
                }
            }
            ExprKind::If(branches, otherwise) => {
                self.choice_count += 1;
                let value = format!("Value{}", self.choice_count);
                let mut arms = Vec::new();
                for &(condition, then) in branches {
                    arms.push(format!("{} -> {}", self.test(condition)?, self.goals(then, &value)?));
                }
                arms.push(self.goals(*otherwise, &value)?);
                self.choices.push(format!("( {} )", arms.join(" ; ")));
                value
            }
            ExprKind::Negate(operand) => format!("-{}", self.operand(*operand)?),
            ExprKind::Sum(first, links) => links.iter().try_fold(self.operand(*first)?, |sum, link| {
                Ok(format!("{sum} {} {}", if link.op == SumOp::Add { "+" } else { "-" }, self.operand(link.operand)?))
            })?,
            ExprKind::Product(first, links) => links.iter().try_fold(self.operand(*first)?, |product, link| {
                let symbol = match link.op {
                    ProductOp::Mul => "*",
                    ProductOp::Quot => "//",
                    ProductOp::Div => "div",
                    ProductOp::Mod => "mod",
                    ProductOp::Rem => "rem",
                };
                Ok(format!("{product} {symbol} {}", self.operand(link.operand)?))
            })?,
            ExprKind::Power(base, exponent) if matches!(program[*exponent].kind, ExprKind::Int(0..)) => {
                format!("{}^{}", self.operand(*base)?, self.operand(*exponent)?)
            }
            ExprKind::Builtin(builtin, arguments) => match (builtin, &arguments[..]) {
                (Builtin::Abs, &[Some(a)]) => format!("abs({})", self.of(a)?),
                (Builtin::Min, &[Some(a), Some(b)]) => format!("min({}, {})", self.of(a)?, self.of(b)?),
                (Builtin::Max, &[Some(a), Some(b)]) => format!("max({}, {})", self.of(a)?, self.of(b)?),
                _ => return Err(id),
            },
            _ => return Err(id),
        })
    }

    fn operand(&mut self, id: ExprId) -> Result<String, ExprId> {
        let text = self.of(id)?;
        Ok(if text.chars().all(|letter| letter.is_ascii_alphanumeric()) { text } else { format!("({text})") })
    }
}
