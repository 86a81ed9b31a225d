//! The residual model has exactly the solutions of the model that it was compiled from.

use std::ops::ControlFlow;

use fastrand::Rng;
use fdm_analysis::{Finding, Input, Problem, Question, Text, load};
use fdm_solver::Budget;
use fdm_syntax::MemoryFiles;

fn problem(model: &str) -> Problem {
    let mut input = Input::default();
    input.model.push(Text::Given { name: "test".to_owned(), text: model.into() });
    let loaded = load(&input, &MemoryFiles::new(), &Budget::default()).unwrap();
    assert!(loaded.is_complete, "{model}\n{:#?}", loaded.diagnostics);
    loaded.problem
}

/// Each solution's listing and objective, sorted.
fn solutions(model: &str) -> Vec<String> {
    let mut question = Question::default();
    question.limit = None;
    let mut solutions = Vec::new();
    let outcome = problem(model).solve(&question, |found| {
        let mut text = format!("{:?} ", found.solution.objective());
        found.write_listing(&mut text, true);
        solutions.extend((!found.is_progress).then_some(text));
        ControlFlow::Continue(())
    });
    assert!(outcome.report.complete, "{model}\n{:?}", outcome.report.stop);
    solutions.sort();
    solutions
}

/// Gives the number of solutions.
fn check(model: &str) -> usize {
    let mut problem = problem(model);
    let domains = match problem.domains().finding {
        Finding::Domains(domains) => Some(domains),
        Finding::Unsatisfiable => None,
        Finding::Stopped(stop) => panic!("{model}\n{stop}"),
    };
    let residual = problem.residual_model(domains.as_ref()).unwrap();
    let expected = solutions(model);
    assert_eq!(solutions(&residual), expected, "{model}\ncompiled to\n{residual}");
    expected.len()
}

struct Generator {
    random: Rng,
    /// The integer unknowns in scope.
    names: Vec<&'static str>,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    /// Puts an integer in place of each `I`, a condition in place of each `B` and a comparison in place of each `R`.
    fn fill(&mut self, template: &str, depth: u32) -> String {
        let part = |character: char| match character {
            'I' => self.integer(depth),
            'B' => self.condition(depth),
            'R' => self.pick(&["==", "!=", "<", "<=", ">", ">="]).to_owned(),
            'X' => self.names[self.random.usize(..self.names.len())].to_owned(),
            'K' => format!("({})", self.random.i32(-2..=3)),
            _ => character.to_string(),
        };
        template.chars().map(part).collect()
    }

    fn integer(&mut self, depth: u32) -> String {
        #[rustfmt::skip]
        const TEMPLATES: &[&str] = &[
            "X", "(I + I)", "(I - I)", "(K * I)", "(I * I)", "(I // X)", "(I div X)", "(I mod X)", "(I rem X)", "(K ^ X)",
            "(I ^ 2)", "abs(I)", "min(I, I)", "max([I, I, I])", "q[X]", "[I, I, I][X]", "(if B then I else I)",
            "count([B, B])", "zcompare(I, I)", "(c + 0)",
        ];
        let template = self.pick(if depth == 0 { &["X", "X", "K"] } else { TEMPLATES });
        self.fill(template, depth.saturating_sub(1))
    }

    fn condition(&mut self, depth: u32) -> String {
        #[rustfmt::skip]
        const TEMPLATES: &[&str] = &[
            "(I R I)", "(I R I)", "(I R I)", "(not B)", "(B and B)", "(B or B)", "(B xor B)", "(B ==> B)", "(B <==> B)",
            "(I in K | 1..2)", "(I not in 0..1)", "all_different([I, I, I])", "chain([I, I, I], <=)", "(q != [I, I])",
        ];
        let template = self.pick(if depth == 0 { &["b", "(X R K)", "(c != green)", "(X R X)"] } else { TEMPLATES });
        self.fill(template, depth.saturating_sub(1))
    }

    fn model(&mut self) -> String {
        let mut model = "enum Color { red, green, blue }\nvar x in -2..0 | 2; var y, q[0..1] in -1..1;\n".to_owned();
        model += "var b in bool; var c in Color;\n";
        for _ in 0..self.random.usize(1..=3) {
            let template = self.pick(&["B;", "B;", "B;", "if B { B; } else { B; }", "if B { var t in K..2; "]);
            model += &self.fill(template, 2);
            if template.contains("var t") {
                self.names.push("t");
                model += &self.fill("t R I; B; }", 1);
                self.names.pop();
            }
            model.push('\n');
        }
        let search = self.pick(&["", "", "solve q with ff;", "solve [y, x] minimize I;"]);
        model + &self.fill(search, 1)
    }
}

#[test]
fn random_models() {
    let mut generator = Generator { random: Rng::with_seed(3), names: vec!["x", "y", "q[0]", "q[1]"] };
    let counts: Vec<usize> = (0..100).map(|_| check(&generator.model())).collect();
    let satisfiable = counts.iter().filter(|&&count| count > 0).count();
    assert!((50..100).contains(&satisfiable), "{satisfiable} are satisfiable");
}

#[test]
fn a_pending_call_brings_its_relation_and_all_that_this_uses() {
    let model = "param stride = 2; param ends: set = 0; let back = -stride; fn before(n: int) -> int = n + back;
        rel even(n: int) { if n not in ends { n > 0; even(before(n)); } }
        var n in 0..9; even(n);";
    assert_eq!(check(model), 5);
}

#[test]
fn the_search_brings_what_it_uses() {
    let model = "param weight = [3, 1]; var x[2] in 0..2; let total = scalar_product(weight, x); x[1] != x[2];
        solve x with by(v => weight[1] * fd_size(v)) maximize total;";
    assert_eq!(check(model), 6);
    assert_eq!(check("var x in 1..2; var y; y == x + 1; solve only x;"), 2);
}

#[test]
fn an_unbounded_local_of_a_branch_not_taken_still_needs_no_value() {
    assert_eq!(check("var x in 0..2; if x > 0 { var t; t * t == 4 * x; }"), 2);
}

#[test]
fn arrays_keep_their_indices_and_types() {
    let model = "enum E { a, b, c } var m[E, -1..0] in 0..0; var none[0], e[b..c] in E; var flags[2] in bool;
        e[b] != a; e[c] == c; flags[1]; solve e[c];";
    assert_eq!(check(model), 4);
}
