//! The names of variables, and new names that clash with none of the model's.

use fdm_lower::Instance;
use fdm_solver::Var;
use rustc_hash::{FxHashMap, FxHashSet};

use super::text::Text;

pub(super) struct Names<'a> {
    instance: &'a Instance,
    variables: FxHashMap<Var, Text>,
    /// Whether the source declares each variable that was asked about. It does not declare a placeholder.
    declared: FxHashMap<Var, bool>,
    /// For the first of a step's counters, the parameter that holds them all.
    counters: FxHashMap<Var, String>,
    taken: FxHashSet<String>,
    /// The last number put after each stem.
    suffixes: FxHashMap<String, usize>,
}

impl<'a> Names<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let definitions = instance.program().symbols.definitions().map(|(_, definition)| definition);
        let top_level = definitions.filter(|definition| definition.scope.is_none());
        let taken = top_level.map(|definition| definition.name.to_string()).chain(["bool".to_owned()]).collect();
        Self {
            instance,
            variables: FxHashMap::default(),
            declared: FxHashMap::default(),
            counters: FxHashMap::default(),
            taken,
            suffixes: FxHashMap::default(),
        }
    }

    /// Whether the model gives a built-in's name to a function or relation of its own.
    pub(super) fn shadows(&self, builtin: &str) -> bool {
        let program = self.instance.program();
        let functions = program.functions.iter().map(|function| function.definition);
        let mut callables = functions.chain(program.relations.iter().map(|relation| relation.definition));
        self.taken.contains(builtin) && callables.any(|definition| *program[definition].name == *builtin)
    }

    /// `stem`, or failing that `stem_2`, `stem_3` and so on.
    pub(super) fn fresh(&mut self, stem: &str) -> String {
        let suffix = self.suffixes.entry(stem.to_owned()).or_default();
        loop {
            *suffix += 1;
            let name = if *suffix == 1 { stem.to_owned() } else { format!("{stem}_{suffix}") };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    pub(super) fn is_declared(&mut self, var: Var) -> bool {
        *self.declared.entry(var).or_insert_with(|| self.instance.variable(var).is_some())
    }

    pub(super) fn variable(&mut self, var: Var) -> Text {
        if let Some(known) = self.variables.get(&var) {
            return known.clone();
        }
        let text = match self.instance.variable(var) {
            Some(variable) if !variable.is_local => Text::atom(variable.name).of_kind(variable.kind),
            Some(local) => Text::atom(self.fresh(&identifier(&local.name))).of_kind(local.kind),
            None => Text::atom(self.fresh("counter")),
        };
        self.variables.insert(var, text.clone());
        text
    }

    /// Calls the placeholders of each step `parameter[1]`, `parameter[2]` and so on, and gives that parameter. It is
    /// the same whenever these placeholders come up, so that what has been declared over them stays valid.
    pub(super) fn counters(&mut self, steps: &[Vec<Var>]) -> String {
        let firsts = || steps.iter().filter_map(|step| step.first());
        let known = firsts().find_map(|first| self.counters.get(first)).cloned();
        let parameter = known.unwrap_or_else(|| self.fresh("counters"));
        self.counters.extend(firsts().map(|&first| (first, parameter.clone())));
        for (position, &var) in steps.iter().flat_map(|step| (1..).zip(step)) {
            let mut text = Text::atom(format!("{parameter}[{position}]"));
            text.reads_counters = true;
            self.variables.insert(var, text);
        }
        parameter
    }
}

/// `t[1, -2]` as `t_1_m2`: each element of a local array is declared by itself.
fn identifier(name: &str) -> String {
    name.replace(['[', ','], "_").replace([']', ' '], "").replace('-', "m")
}
