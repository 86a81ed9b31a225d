//! Random `solve` statements, and what they promise.

use crate::generator::Generator;
use crate::term::{Int, Term, Values, joined};

#[derive(Default)]
pub(crate) struct Search {
    pub(crate) text: String,
    pub(crate) only: bool,
    /// The listed items in order, each with whether its high values come first.
    items: Vec<(Term<Int>, bool)>,
    /// Each with whether it is maximised.
    goals: Vec<(Term<Int>, bool)>,
    /// Whether there are phases, and all of them go from left to right.
    pub(crate) is_lexicographic: bool,
}

fn rank(terms: &[(Term<Int>, bool)], values: &mut Values) -> Option<Vec<Int>> {
    terms
        .iter()
        .map(|(term, high_first)| term.value(values).map(|value| if *high_first { -value } else { value }))
        .collect()
}

impl Search {
    /// Lower is better. `None` if a goal is undefined, which makes it no solution.
    pub(crate) fn merit(&self, values: &mut Values) -> Option<Vec<Int>> {
        rank(&self.goals, values)
    }

    pub(crate) fn objective(&self, values: &mut Values) -> Option<Vec<Int>> {
        self.goals.iter().map(|(goal, _)| goal.value(values)).collect()
    }

    /// What tells a solution from the others. These keys sort in the lexicographic order of the search.
    pub(crate) fn key(&self, values: &mut Values, unknowns: usize) -> Option<Vec<Int>> {
        let rest = values[..if self.only { 0 } else { unknowns }].to_vec();
        Some([self.merit(values)?, rank(&self.items, values)?, rest].concat())
    }
}

impl Generator {
    pub(crate) fn search(&mut self) -> Search {
        let count = self.random.usize(..=2);
        let mut search = Search { only: count > 0 && self.one_in(3), is_lexicographic: count > 0, ..Search::default() };
        let phases: Vec<String> = (0..count).map(|_| self.phase(&mut search)).collect();
        search.goals = (0..self.pick(&[0, 0, 1, 1, 2])).map(|_| (self.int(2), self.random.bool())).collect();
        let goals =
            search.goals.iter().map(|(goal, up)| format!("{} {goal}", if *up { "maximize" } else { "minimize" }));
        let only = if search.only { "only " } else { "" };
        search.text = format!("solve {only}{} {};", phases.join(" then "), joined(goals, ", "));
        search
    }

    fn phase(&mut self, search: &mut Search) -> String {
        let items: Vec<Term<Int>> = (0..self.random.usize(1..=2)).map(|_| self.item()).collect();
        let others = ["ff", "ffc", "min", "max", "by(x => fd_sup(x) - fd_inf(x))", "by(x => -fd_size(x))", "free"];
        let selection = if self.random.bool() { "leftmost" } else { self.pick(&others) };
        let (down, branching) = (self.random.bool(), self.pick(&["step", "enum", "bisect"]));
        let options = if selection == "free" {
            String::new()
        } else {
            format!(", {}, {branching}", if down { "down" } else { "up" })
        };
        search.is_lexicographic &= selection == "leftmost";
        search.items.extend(items.iter().map(|item| (item.clone(), down)));
        format!("[{}] with {selection}{options}", joined(items, ", "))
    }

    /// An unknown, or an expression that is always defined.
    fn item(&mut self) -> Term<Int> {
        let [a, b] = [(); 2].map(|()| self.pick(&self.unknowns.clone()));
        match self.random.usize(..8) {
            0 => Term::new(format!("{a} - {b}"), move |v| Some(a.value(v)? - b.value(v)?)),
            1 => Term::new(format!("{a} * {b}"), move |v| Some(a.value(v)? * b.value(v)?)),
            _ => a,
        }
    }
}
