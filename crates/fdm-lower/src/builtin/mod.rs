//! The built-in functions and constraints.

mod aggregate;
mod arguments;
mod arrays;
mod automaton;
mod global;
mod numeric;

use fdm_solver::{BoolExpr, Solution};
use fdm_syntax::Span;
use fdm_types::{Builtin, ExprId};

pub(crate) use arguments::Arguments;

use crate::eval::Evaluator;
use crate::fault::{Fault, Outcome};
use crate::value::Value;

impl Evaluator<'_> {
    pub(crate) fn builtin(&mut self, builtin: Builtin, ids: &[Option<ExprId>], span: Span) -> Outcome<Value> {
        // These do not simply need the value of their argument.
        match (builtin, ids) {
            (Builtin::Sum | Builtin::Count, &[Some(items)]) => return self.add_up(items, span),
            (Builtin::All, &[Some(items)]) => return self.quantify(items, true),
            (Builtin::Any, &[Some(items)]) => return self.quantify(items, false),
            (Builtin::Len, &[Some(array)]) => return self.length(array),
            (Builtin::Indices, &[Some(array)]) => return self.indices(array),
            _ => {}
        }
        let args = &self.builtin_arguments(builtin, ids.iter().copied(), span)?;
        let constraint = match builtin {
            Builtin::Abs => return self.absolute(args),
            Builtin::Min | Builtin::MinOf => return self.extreme(args, false),
            Builtin::Max | Builtin::MaxOf => return self.extreme(args, true),
            Builtin::Product => return self.multiply_all(args),
            Builtin::ScalarProduct => return self.scalar_product(args),
            Builtin::Zcompare => return self.zcompare(args),
            Builtin::Reverse => return self.reverse(args),
            Builtin::Flatten => return self.flatten(args),
            Builtin::Transpose => return self.transpose(args),
            Builtin::FdVar | Builtin::FdInf | Builtin::FdSup | Builtin::FdSize | Builtin::FdDom => {
                return self.reflect(args);
            }
            Builtin::AllDifferent | Builtin::AllDistinct => self.all_different(args),
            Builtin::Chain => self.chain(args),
            Builtin::LexChain => self.lex_chain(args),
            Builtin::TuplesIn => self.tuples_in(args),
            Builtin::Element => self.element(args),
            Builtin::GlobalCardinality => self.global_cardinality(args),
            Builtin::Circuit | Builtin::Subcircuit => self.circuit(args),
            Builtin::Inverse => self.inverse(args),
            Builtin::Serialized => self.serialized(args),
            Builtin::Cumulative => self.cumulative(args),
            Builtin::Disjoint2 => self.disjoint2(args),
            Builtin::Automaton => self.automaton(args),
            Builtin::Regular => self.regular(args),
            Builtin::Connected => self.connected_cells(args),
            Builtin::ConnectedGraph => self.connected_nodes(args),
            Builtin::Sum | Builtin::Count | Builtin::All | Builtin::Any | Builtin::Len | Builtin::Indices => {
                Err(Fault::Skipped)
            }
            Builtin::Grid | Builtin::Gantt | Builtin::Rectangles | Builtin::Tour => Err(Fault::Skipped),
        }?;
        self.decided_if_fixed(constraint, args)
    }

    /// A constraint on fixed arguments is a fixed `bool`, which can be a filter or a guard.
    fn decided_if_fixed(&mut self, constraint: BoolExpr, args: &Arguments) -> Outcome<Value> {
        let model = self.model();
        // The update of an automaton's counters may bring in unknowns of its own.
        if !args.are_fixed() || !model.variables_in(constraint).is_empty() {
            return Ok(Value::BoolExpr(constraint));
        }
        match Solution::default().value(model, constraint) {
            Some(truth) => Ok(Value::Bool(!truth.is_zero())),
            None => Err(self.integer_too_large(args.span)),
        }
    }
}
