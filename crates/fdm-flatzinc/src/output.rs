//! Solutions as FlatZinc prints them.

use std::fmt::Write;

use fdm_solver::{Domain, IntExpr, Model, Solution, Var};

use crate::program::{Program, Value};

/// The text of a solution, with a blank for each variable.
pub(crate) struct Layout {
    blanks: Vec<Blank>,
    /// What follows the last blank.
    rest: String,
}

struct Blank {
    before: String,
    var: Var,
    is_bool: bool,
}

impl Layout {
    /// `exprs` has a variable of the model for each variable that is printed.
    pub(crate) fn new(program: &Program<'_>, model: &Model, exprs: &[IntExpr]) -> Self {
        let mut blanks = Vec::new();
        let mut text = String::new();
        for output in &program.outputs {
            let (opening, closing) = match (&output.value, &output.index_sets[..]) {
                (Value::Array(_), []) => ("[".to_owned(), "]"),
                (Value::Array(_), index_sets) => {
                    let index_sets: Vec<String> = index_sets.iter().map(|set| set_literal(set)).collect();
                    (format!("array{}d({}, [", index_sets.len(), index_sets.join(", ")), "])")
                }
                _ => (String::new(), ""),
            };
            _ = write!(text, "{} = {opening}", output.name);
            for (position, item) in output.value.items().iter().enumerate() {
                text += if position > 0 { ", " } else { "" };
                match item {
                    Value::Bool(truth) => _ = write!(text, "{truth}"),
                    Value::Int(value) => _ = write!(text, "{value}"),
                    Value::Set(set) => text += &set_literal(set),
                    Value::Var(variable) => blanks.push(Blank {
                        before: std::mem::take(&mut text),
                        var: model.as_var(exprs[*variable]).expect("a printed variable is never replaced"),
                        is_bool: program.variables[*variable].is_bool,
                    }),
                    Value::Float | Value::Array(_) => unreachable!("the parser refuses these"),
                }
            }
            _ = writeln!(text, "{closing};");
        }
        Layout { blanks, rest: text + "----------\n" }
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = Var> + '_ {
        self.blanks.iter().map(|blank| blank.var)
    }

    /// Overwrites `text`.
    pub(crate) fn fill(&self, solution: &Solution, text: &mut String) {
        text.clear();
        for Blank { before, var, is_bool } in &self.blanks {
            let value = solution.get(*var);
            text.push_str(before);
            _ = if *is_bool { write!(text, "{}", !value.is_zero()) } else { write!(text, "{value}") };
        }
        text.push_str(&self.rest);
    }
}

/// A set with gaps was written member by member, so it is short enough to print that way.
fn set_literal(set: &Domain) -> String {
    match set.ranges() {
        [] => "1..0".to_owned(),
        [(low, high)] => format!("{low}..{high}"),
        _ => format!("{{{}}}", set.values().map(|value| value.to_string()).collect::<Vec<_>>().join(", ")),
    }
}
