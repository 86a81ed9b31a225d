//! Random models: their unknowns, and what is in scope while one is written.

use fastrand::Rng;

use crate::search::Search;
use crate::term::{Int, List, Term, Values, joined, literal, slot, truth};

/// What a model may hold besides plain constraints.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mix {
    /// `if`, `for`, locals, `let`, functions and relations.
    pub(crate) blocks: bool,
    pub(crate) globals: bool,
    pub(crate) search: bool,
    /// Values around 2^63 and beyond.
    pub(crate) big: bool,
}

pub(crate) struct Case {
    pub(crate) declarations: Vec<String>,
    /// The values of each top-level unknown. These have the first slots, in the order of their declaration.
    pub(crate) domains: Vec<Vec<Int>>,
    pub(crate) slots: usize,
    pub(crate) statements: Vec<Term<bool>>,
    pub(crate) search: Search,
    /// Picks which of the less common questions is asked.
    pub(crate) question: usize,
}

impl Case {
    pub(crate) fn text(&self) -> String {
        format!("{}\n{}\n{}", self.declarations.join("\n"), joined(&self.statements, "\n"), self.search.text)
    }
}

/// Every way to give the unknowns values, with room for the other slots.
pub(crate) fn assignments(domains: &[Vec<Int>], slots: usize) -> Vec<Values> {
    let mut assignments = vec![vec![Int::ZERO; slots]];
    for (slot, domain) in domains.iter().enumerate() {
        let extend = |values: &Values, value: &Int| {
            let mut values = values.clone();
            values[slot] = value.clone();
            values
        };
        assignments = assignments.iter().flat_map(|values| domain.iter().map(|value| extend(values, value))).collect();
    }
    assignments
}

/// Only what is not fixed is listed as an `int`, so that no generated operation is a compile error.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub(crate) ints: Vec<Term<Int>>,
    pub(crate) bools: Vec<Term<bool>>,
    pub(crate) lists: Vec<List>,
    pub(crate) loop_variables: Vec<Term<Int>>,
}

pub(crate) struct Generator {
    pub(crate) random: Rng,
    pub(crate) mix: Mix,
    pub(crate) scope: Scope,
    pub(crate) declarations: Vec<String>,
    /// The top-level unknowns, cell by cell.
    pub(crate) unknowns: Vec<Term<Int>>,
    domains: Vec<Vec<Int>>,
    slots: usize,
    /// What the values of the unknowns lie around, if not 0.
    offset: Int,
}

impl Generator {
    pub(crate) fn new(seed: u64, mix: Mix) -> Self {
        let mut random = Rng::with_seed(seed);
        let power = Int::from(2).pow(*random.choice(&[31, 32, 62, 63, 63, 64, 100]).unwrap());
        let offset = if random.bool() { power } else { -power };
        let (scope, declarations, unknowns, domains) = Default::default();
        Self { random, mix, scope, declarations, unknowns, domains, slots: 0, offset }
    }

    pub(crate) fn case(mut self) -> Case {
        self.declare_unknowns();
        if self.mix.blocks {
            self.declare_let();
        }
        let mut candidates: Vec<_> = (0..8).map(|_| self.statement(2)).collect();
        let search = if self.mix.search { self.search() } else { Search::default() };

        // Most random constraints contradict each other, and a model without solutions tests little.
        let (mut left, mut statements) = (assignments(&self.domains, self.slots), Vec::new());
        let (wanted, may_fail) = (self.random.usize(1..=3), self.one_in(6));
        while let Some(statement) = candidates.pop().filter(|_| statements.len() < wanted) {
            let kept: Vec<Values> =
                left.iter().filter(|&values| statement.holds(&mut values.clone())).cloned().collect();
            if may_fail || !kept.is_empty() {
                left = kept;
                statements.push(statement);
            }
        }
        let Self { declarations, domains, slots, mut random, .. } = self;
        Case { declarations, domains, slots, statements, search, question: random.usize(..) }
    }

    pub(crate) fn one_in(&mut self, chances: usize) -> bool {
        self.random.usize(..chances) == 0
    }

    pub(crate) fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())].clone()
    }

    /// A new name, and its slot.
    pub(crate) fn name(&mut self, prefix: &str) -> (String, usize) {
        self.slots += 1;
        (format!("{prefix}{}", self.slots - 1), self.slots - 1)
    }

    pub(crate) fn number(&mut self) -> Int {
        let small = if self.mix.globals { self.random.i64(-1..=4) } else { self.random.i64(-4..=4) };
        if self.mix.big && self.one_in(3) { &self.offset + small } else { small.into() }
    }

    /// A set with at most this many values, which may have holes, and its text.
    pub(crate) fn set(&mut self, most: usize) -> (Vec<Int>, String) {
        let mut next: Int =
            if self.mix.globals && !self.mix.big { self.random.i64(0..=1).into() } else { self.number() - 1 };
        let mut values = Vec::new();
        for _ in 0..self.random.usize(most.div_ceil(2)..=most) {
            values.push(next.clone());
            next += if self.one_in(5) { self.random.i64(2..=3) } else { 1 };
        }
        let runs = values.chunk_by(|a, b| &(a + 1) == b).map(|run| format!("{}..{}", run[0], run[run.len() - 1]));
        let text = if self.one_in(5) { format!("{{{}}}", joined(&values, ", ")) } else { joined(runs, " | ") };
        (values, text)
    }

    fn unknown(&mut self, name: Option<String>, domain: Vec<Int>) -> Term<Int> {
        let (fresh, number) = self.name("x");
        let term = slot(name.unwrap_or(fresh), number);
        self.domains.push(domain);
        self.unknowns.push(term.clone());
        term
    }

    fn declare_unknowns(&mut self) {
        let (has_array, has_bool) = (self.one_in(2), self.one_in(3));
        let count = if has_array { self.random.usize(1..=2) } else { self.random.usize(2..=3) };
        for _ in 0..count {
            let (domain, text) = self.set(if has_array { 4 } else { 6 });
            let unknown = self.unknown(None, domain);
            self.declarations.push(format!("var {unknown} in {text};"));
            self.scope.ints.push(unknown);
        }
        if has_array {
            let ((domain, text), first, len) = (self.set(3), self.random.i64(-1..=2), self.random.usize(2..=3));
            let cells: Vec<_> =
                (first..).take(len).map(|at| self.unknown(Some(format!("q[{at}]")), domain.clone())).collect();
            self.declarations.push(format!("var q[{}..{}] in {text};", literal(first), first + len as i64 - 1));
            self.scope.ints.extend(cells.clone());
            self.scope.lists.push(List { term: Term::array(cells).spelled("q"), first, len });
        }
        if has_bool {
            let unknown = self.unknown(Some("b".to_owned()), vec![0.into(), 1.into()]);
            self.declarations.push("var b in bool;".to_owned());
            self.scope.bools.push(truth("b", move |values| Some(unknown.value(values)? != Int::ZERO)));
        }
    }

    fn declare_let(&mut self) {
        let value = self.int(2);
        self.declarations.push(format!("let t = {value};"));
        self.scope.ints.push(value.spelled("t"));
    }
}
