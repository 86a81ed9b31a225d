//! The propagators, one to a file, and the loading of flat constraints into an engine.

mod abs;
mod all_different;
mod all_distinct;
mod any_of;
mod arithmetic;
mod assignment;
mod automaton;
mod cardinality;
mod check;
mod circuit;
mod claim;
mod components;
mod connected;
mod cumulative;
mod differences;
mod disjoint;
mod disjunctive;
mod element;
mod equal;
mod flags;
#[cfg(test)]
mod harness;
mod inverse;
mod lex;
mod linear;
mod linear_not_equal;
mod lp;
mod matching;
mod max;
mod member;
mod occurrences;
mod one_tree;
mod overload;
mod short_sum;
mod table;
mod task_tree;

use crate::engine::{Change, Engine, Lit, Mode, Propagator};
use crate::flat::{Constraint, Flat, Linear, Posted};
use crate::number::Num;
use crate::{Budget, ConstraintId, Global, Relation, Stop};

/// Posts the parts of one flat constraint.
struct Poster<'a, M: Mode> {
    engine: &'a mut Engine<M>,
    guard: Lit,
    origin: Option<ConstraintId>,
    /// Whether the engine's built-in constraints may be used. They cannot be removed, and do not know their origins.
    built_in: bool,
    tables: table::Cache<M::N>,
}

impl<M: Mode> Engine<M> {
    /// An engine with all of a flat model, before propagation; `None` if loading met a contradiction.
    pub(crate) fn load(flat: &Flat, budget: &Budget) -> Result<Option<Engine<M>>, Stop> {
        let mut engine = Engine::new(budget.clone(), flat.integer_bits);
        let added = engine.add(flat, (0, 0), true);
        if !engine.store.is_consistent(added)? {
            return Ok(None);
        }
        engine.finish_loading();
        Ok(Some(engine))
    }

    /// Adds the variables and constraints from `start` on, as propagators alone.
    pub(crate) fn extend(&mut self, flat: &Flat, start: (usize, usize)) -> Change {
        self.add(flat, start, false)
    }

    fn add(&mut self, flat: &Flat, (vars, constraints): (usize, usize), built_in: bool) -> Change {
        flat.domains[vars..].iter().for_each(|domain| self.add_variable(domain));
        flags::post(self, &flat.constraints[constraints..])?;
        let mut poster = Poster { engine: self, guard: Lit::TRUE, origin: None, built_in, tables: Default::default() };
        let absorbed = if built_in && !M::LEARNS && !M::N::EXACT {
            differences::post_all(&mut poster, flat)
        } else {
            Default::default()
        };
        let rest =
            flat.constraints.iter().enumerate().skip(constraints).filter(|(position, _)| !absorbed.contains(position));
        for (_, Posted { constraint, guard, origin }) in rest {
            (poster.guard, poster.origin) = (*guard, *origin);
            poster.post(constraint)?;
        }
        Ok(())
    }
}

impl<M: Mode> Poster<'_, M> {
    fn add(&mut self, propagator: impl Propagator<M> + 'static) {
        self.engine.add_propagator(Box::new(propagator), self.guard, self.origin);
    }

    fn is_outright(&self) -> bool {
        self.built_in && self.guard == Lit::TRUE
    }

    fn clause(&mut self, mut lits: Vec<Lit>) -> Change {
        if !self.built_in {
            self.add(any_of::AnyOf { lits });
            return Ok(());
        }
        lits.push(!self.guard);
        self.engine.add_clause(&lits)
    }

    fn post(&mut self, constraint: &Constraint) -> Change {
        match constraint {
            Constraint::Clause(lits) => self.clause(lits.clone())?,
            Constraint::AtMost(x, y) if self.built_in => self.engine.add_precedence(*x, *y, self.guard),
            Constraint::Differ(x, y) if self.is_outright() => {
                [x, y].into_iter().for_each(|&x| self.engine.store.want_flags(x));
                self.engine.add_disequality(*x, *y);
            }
            Constraint::AtMost(..) | Constraint::Differ(..) => {
                let mut linear = constraint.as_linear().expect("a comparison is linear");
                for (_, x) in &mut linear.terms {
                    (linear.bound, x.offset) = (&linear.bound - x.offset, 0);
                }
                self.linear(&linear);
            }
            Constraint::Linear(linear) => self.linear(linear),
            Constraint::Equal(x, y) => equal::post(self, *x, *y),
            Constraint::Member(x, set) => member::post(self, *x, set),
            Constraint::Flag(..) => {}
            Constraint::Binary(operator, xs) => self.add(arithmetic::Arithmetic { operator: *operator, xs: *xs }),
            Constraint::Abs(x, z) => self.add(abs::Abs { x: *x, z: *z }),
            Constraint::Max(xs, z) => self.add(max::Max { xs: xs.to_vec(), z: *z }),
            Constraint::Element(index, items, z) => element::post(self, *index, items, *z),
            Constraint::Occurrences(occurrences) => occurrences::post(self, occurrences),
            Constraint::Claims(xs) => claim::post(self, xs),
            Constraint::Check(check) => check::post(self, check),
            Constraint::Global(global) => match &**global {
                Global::AllDifferent(xs) => all_different::post(self, xs)?,
                Global::AllDistinct(xs) => all_distinct::post(self, xs)?,
                Global::LexLessEq(xs, ys) => {
                    self.add(lex::Lex { pairs: xs.iter().copied().zip(ys.iter().copied()).collect() })
                }
                Global::Table(xs, rows) => table::post(self, xs, rows),
                Global::Cardinality { xs, keys, counts, .. } => cardinality::post(self, xs, keys, counts),
                Global::Circuit(next) | Global::Subcircuit(next) => circuit::post(self, next),
                Global::Inverse(f, g) => inverse::post(self, f, g),
                Global::Automaton { xs, automaton, .. } => automaton::post(self, xs, automaton),
                Global::Connected { nodes, edges } => connected::post(self, nodes, edges),
                _ => unreachable!("flattening gives tasks their ends"),
            },
            Constraint::Costs(costs) if costs.is_circuit && one_tree::suits(costs) => one_tree::post(self, costs),
            Constraint::Costs(costs) => assignment::post(self, costs),
            Constraint::LinearRelaxation(relaxation) => lp::post(self, relaxation),
            Constraint::Disjunctive { tasks, is_paired } => disjunctive::post(self, tasks, *is_paired),
            Constraint::Cumulative(tasks, limit) => {
                cumulative::post(self, tasks, *limit);
                overload::post(self, tasks, *limit);
            }
            Constraint::Disjoint(rectangles) => disjoint::post(self, rectangles),
        }
        Ok(())
    }

    fn linear(&mut self, linear: &Linear) {
        let is_unit = linear.terms.iter().all(|term| term.0 == 1);
        let is_short = is_unit && self.guard == Lit::TRUE && (linear.terms.len() <= 3 || (!M::LEARNS && !M::N::EXACT));
        match linear.relation {
            Relation::Ne => linear_not_equal::post(self, linear),
            Relation::Eq if is_short && linear.terms.len() <= 3 => short_sum::post::<M, 3>(self, linear),
            Relation::Eq if is_short && linear.terms.len() == 4 => short_sum::post::<M, 4>(self, linear),
            Relation::Eq if is_short && linear.terms.len() == 5 => short_sum::post::<M, 5>(self, linear),
            _ if is_unit => linear::post::<M, true>(self, linear),
            _ => linear::post::<M, false>(self, linear),
        }
    }
}
