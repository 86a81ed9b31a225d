//! Explanations of random models, checked by solving the texts that they name.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;
use fdm_analysis::explain::{Clue, Finding, PathEnd};
use fdm_analysis::{Input, Problem, Question, Text, load};
use fdm_solver::{Budget, Int};
use fdm_syntax::MemoryFiles;

const NAMES: [&str; 4] = ["a", "b", "c", "d"];
const PLAIN: &[&str] = &[
    "V < V;",
    "V != V;",
    "V != N;",
    "V + V == V + N;",
    "V * V >= N;",
    "V // V == V;",
    "V == N or V == N;",
    "all_different([V, V, V]);",
    "all_distinct([V, V, N]);",
    "if V > N { V <= V; }",
    "[V, V, N][V] == V;",
    "serialized([V, V], [1, 2]);",
];
const WITH_LOCALS: &[&str] = &["even(V + V);", "if V < N { even(V); }", "double(V, V);", "if V == N { double(V, V); }"];
const RELATIONS: &str = "rel even(n: int) { var k; n == 2 * k; } \
    rel double(n: int, twice: int) { if n == 0 { twice == 0; } else { var t; n > 0; twice == t + 2; double(n - 1, t); } }";

/// The first line declares, and each other is one constraint.
struct Sample {
    lines: Vec<String>,
}

impl Sample {
    fn new(random: &mut Rng, templates: &[&str], most: usize) -> Self {
        let mut lines = vec![format!("var a, b, c, d in 0..3; {RELATIONS}")];
        for _ in 0..random.usize(3..=most) {
            let template = templates[random.usize(..templates.len())];
            let mut names = NAMES;
            random.shuffle(&mut names);
            let mut names = names.into_iter().cycle();
            let fill = |character| match character {
                'V' => names.next().unwrap().to_owned(),
                'N' => random.u8(0..4).to_string(),
                other => other.to_string(),
            };
            lines.push(template.chars().map(fill).collect());
        }
        Self { lines }
    }

    fn all(&self) -> BTreeSet<usize> {
        (1..self.lines.len()).collect()
    }

    fn problem(&self, kept: &BTreeSet<usize>) -> Problem {
        let lines: Vec<&str> = [0].iter().chain(kept).map(|&line| &*self.lines[line]).collect();
        let mut input = Input::default();
        input.model.push(Text::Given { name: "test".to_owned(), text: lines.join("\n").into() });
        let loaded = load(&input, &MemoryFiles::new(), &Budget::default()).unwrap();
        assert!(loaded.is_complete, "{lines:#?}\n{:#?}", loaded.diagnostics);
        loaded.problem
    }

    fn solutions(&self, kept: &BTreeSet<usize>) -> Vec<Vec<Int>> {
        let (mut question, mut solutions) = (Question::default(), Vec::new());
        question.limit = None;
        let outcome = self.problem(kept).solve(&question, |found| {
            let cells = found.instance.unknowns().iter().flat_map(|unknown| unknown.cells.leaves());
            solutions.push(cells.map(|&var| found.solution.get(var).clone()).collect());
            ControlFlow::Continue(())
        });
        assert!(outcome.report.complete, "{:#?}", self.lines);
        solutions
    }
}

fn lines_of(problem: &Problem, clues: &[Clue]) -> BTreeSet<usize> {
    let origins = problem.describe(clues).into_iter().map(|description| description.origin);
    let spans = origins.map(|origin| origin.calls.first().map_or(origin.span, |call| call.1));
    spans.map(|span| problem.sources().position(span).line - 1).collect()
}

fn without(lines: &BTreeSet<usize>, line: usize) -> BTreeSet<usize> {
    lines.iter().copied().filter(|&other| other != line).collect()
}

#[test]
fn a_conflict_is_unsatisfiable_and_stops_being_so_without_any_one_member() {
    let (mut random, mut conflicts) = (Rng::with_seed(6), 0);
    for round in 0..80 {
        let templates = if round % 2 == 0 { PLAIN.to_vec() } else { [PLAIN, WITH_LOCALS].concat() };
        let sample = Sample::new(&mut random, &templates, 12);
        let problem = sample.problem(&sample.all());
        match problem.explain().finding {
            Finding::Satisfiable(_) => assert!(!sample.solutions(&sample.all()).is_empty(), "{:#?}", sample.lines),
            Finding::Stopped(stop) => panic!("{stop}: {:#?}", sample.lines),
            Finding::Conflict(conflict) => {
                let members = lines_of(&problem, &conflict.clues);
                let context = format!("{members:?} of {:#?}", sample.lines);
                assert_eq!((conflict.doubt, members.len()), (None, conflict.clues.len()), "{context}");
                assert!(sample.solutions(&members).is_empty(), "{context}");
                for &member in &members {
                    assert!(!sample.solutions(&without(&members, member)).is_empty(), "{member} in {context}");
                }
                conflicts += 1;
            }
        }
    }
    assert!(conflicts >= 20, "only {conflicts} samples have no solution");
}

#[test]
fn a_constraint_is_redundant_exactly_if_the_solutions_are_the_same_without_it() {
    let (mut random, mut redundant) = (Rng::with_seed(7), 0);
    for _ in 0..40 {
        let sample = Sample::new(&mut random, PLAIN, 6);
        let (all, problem) = (sample.all(), sample.problem(&sample.all()));
        let Finding::Satisfiable(found) = problem.redundant().finding else { continue };
        let count = sample.solutions(&all).len();
        let expected = all.iter().copied().filter(|&line| sample.solutions(&without(&all, line)).len() == count);
        assert_eq!(lines_of(&problem, &found.clues), expected.collect(), "{:#?}", sample.lines);
        redundant += found.clues.len();
    }
    assert!(redundant >= 10, "only {redundant} constraints are redundant");
}

#[test]
fn each_step_follows_from_its_constraints_and_fewer_would_say_nothing() {
    let (mut random, mut hard_steps) = (Rng::with_seed(8), 0);
    for _ in 0..40 {
        let sample = Sample::new(&mut random, PLAIN, 5);
        let (problem, mut steps) = (sample.problem(&sample.all()), Vec::new());
        let Finding::Satisfiable(path) = problem.steps(|step| steps.push(step.clone())).finding else { continue };
        let alone: Vec<BTreeSet<Vec<Int>>> =
            sample.all().into_iter().map(|line| sample.solutions(&[line].into()).into_iter().collect()).collect();
        let mut box_left = sample.solutions(&BTreeSet::new());
        let candidates = |points: &[Vec<Int>], lines: &BTreeSet<usize>| -> BTreeSet<(usize, Int)> {
            let kept = points.iter().filter(|point| lines.iter().all(|line| alone[line - 1].contains(*point)));
            kept.flat_map(|point| point.iter().cloned().enumerate()).collect()
        };
        for step in &steps {
            let (lines, before) = (lines_of(&problem, &step.clues), candidates(&box_left, &BTreeSet::new()));
            let context = format!("{step:?} in {:#?}", sample.lines);
            for mask in (0..1_usize << alone.len()).filter(|_| !step.is_given) {
                let fewer: BTreeSet<usize> =
                    sample.all().into_iter().filter(|line| mask >> (line - 1) & 1 == 1).collect();
                assert!(fewer.len() >= lines.len() || candidates(&box_left, &fewer) == before, "{fewer:?}: {context}");
            }
            let expected = candidates(&box_left, &lines);
            box_left.retain(|point| step.narrowings.iter().all(|one| one.left.contains(&point[one.var.index()])));
            assert_eq!(candidates(&box_left, &BTreeSet::new()), expected, "{context}");
            hard_steps += usize::from(!step.is_given && lines.len() > 1);
        }
        assert_eq!(candidates(&box_left, &BTreeSet::new()), candidates(&box_left, &sample.all()));
        assert_eq!(path.end, if box_left.len() == 1 { PathEnd::Solved } else { PathEnd::Ambiguous });
    }
    assert!(hard_steps >= 3, "only {hard_steps} steps need several constraints");
}

/// Long enough that clues are shown to be needed without search.
#[test]
fn a_long_chain_is_told_from_what_hangs_beside_it() {
    let links = |sign: &'static str| (2..=80).map(move |i| format!("x[{}] {sign} x[{i}];", i - 1));
    let beside = || (1..=20).map(|i| format!("y[{i}] != x[{}];", 4 * i));
    let declared = |values: &str| [format!("var x[80], y[20] in {values};")];
    let sample = Sample { lines: declared("1..79").into_iter().chain(links("<")).chain(beside()).collect() };
    let problem = sample.problem(&sample.all());
    let Finding::Conflict(conflict) = problem.explain().finding else { panic!() };
    assert_eq!(lines_of(&problem, &conflict.clues), (1..=79).collect());

    // With two values, a chain of `!=` settles the parity of every distance.
    let follows = ["x[1] == x[3];".to_owned()];
    let sample =
        Sample { lines: declared("1..2").into_iter().chain(links("!=")).chain(beside()).chain(follows).collect() };
    let problem = sample.problem(&sample.all());
    let Finding::Satisfiable(redundancy) = problem.redundant().finding else { panic!() };
    assert_eq!(lines_of(&problem, &redundancy.clues), [1, 2, 100].into());
}
