//! Global constraints. Each is posted under a guard; with its ground check, that reifies it.

use std::sync::Arc;

use super::Flattener;
use crate::engine::{Lit, View};
use crate::evaluate::holds;
use crate::flat::{Check, Constraint};
use crate::{Global, IntExpr, Model};

impl Flattener {
    pub(super) fn require_global(&mut self, model: &Model, global: &Global, guard: Lit) {
        if guard == Lit::TRUE {
            global.map(|&argument| self.make_defined(model, argument));
        }
        let (flat, defined) = self.arguments(model, global);
        self.where_defined(defined, true, guard);
        self.post_global(model, flat, guard);
    }

    pub(super) fn reify_global(&mut self, model: &Model, global: &Global) -> Lit {
        let (flat, defined) = self.arguments(model, global);
        let truth = self.fresh_lit();
        self.post_check(&flat, truth);
        self.post_global(model, flat, truth);
        self.all([defined, truth])
    }

    fn arguments(&mut self, model: &Model, global: &Global) -> (Global<View>, Lit) {
        let mut conditions = Vec::new();
        let flat = global.map(|&argument: &IntExpr| {
            let value = self.value(model, argument);
            conditions.push(value.defined);
            value.view
        });
        (flat, self.all(conditions))
    }

    fn post_check(&mut self, global: &Global<View>, truth: Lit) {
        let mut over = Vec::new();
        let positions = global.map(|&x| {
            over.push(x);
            over.len() - 1
        });
        let test = Arc::new(move |values: &[crate::Int]| holds(&positions.map(|&position| values[position].clone())));
        self.push(Constraint::Check(Box::new(Check { truth, over, test })), Lit::TRUE);
    }

    fn post_global(&mut self, _model: &Model, global: Global<View>, guard: Lit) {
        match global {
            Global::AllDifferent(_) | Global::AllDistinct(_) => self.post(Constraint::Global(Box::new(global)), guard),
            _ => {
                let truth = self.fresh_lit();
                self.post_check(&global, truth);
                self.clause([!guard, truth]);
            }
        }
    }
}
