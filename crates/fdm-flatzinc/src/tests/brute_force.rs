//! Random files over a few variables, against trying every assignment.
//!
//! Only some variables are printed, and constraints share them freely, so definitions repeat, nest and form cycles.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::solve;
use super::specification::{DEFINITIONS, Definition, WITH_RESULT};
use crate::{Options, builtins};

/// Integers, then Booleans.
const NAMES: [&str; 6] = ["x", "y", "z", "p", "q", "r"];
const INTEGERS: usize = 3;
const FORMS: [&str; 3] = ["", "_reif", "_imp"];
const ROUNDS: u64 = 8;

const VARIABLE_CHOICES: &str =
    "input_order first_fail anti_first_fail smallest largest occurrence most_constrained max_regret dom_w_deg";
const VALUE_CHOICES: &str = "indomain indomain_min indomain_max indomain_middle indomain_median indomain_random \
    indomain_split indomain_reverse_split indomain_split_random indomain_interval outdomain_min outdomain_random";

#[derive(Clone, Copy)]
enum Atom {
    Variable(usize),
    Fixed(i64),
}

struct Constraint {
    definition: Definition,
    form: &'static str,
    /// Each with the letter of its kind. The last is the truth, if the form has one.
    arguments: Vec<(char, Vec<Atom>)>,
}

fn show(value: i64, is_bool: bool) -> String {
    if is_bool { (value == 1).to_string() } else { value.to_string() }
}

impl Constraint {
    fn random(definition: Definition, form: &'static str, random: &mut Rng) -> Self {
        let lengths = [random.usize(..=3), random.usize(..=3)];
        let mut argument = |kind: char| {
            let length = match kind {
                'I' | 'B' | 'K' => lengths[0],
                'J' | 'C' | 's' => lengths[1],
                _ => 1,
            };
            let atom = |_| match (kind, random.u8(..5) > 0) {
                ('i' | 'I' | 'J', true) => Atom::Variable(random.usize(..INTEGERS)),
                ('b' | 'B' | 'C', true) => Atom::Variable(random.usize(INTEGERS..NAMES.len())),
                ('b' | 'B' | 'C', false) => Atom::Fixed(random.i64(0..=1)),
                _ => Atom::Fixed(random.i64(-2..=3)),
            };
            (kind, (0..length).map(atom).collect())
        };
        let kinds = definition.1.chars().chain((!form.is_empty()).then_some('b'));
        Constraint { definition, form, arguments: kinds.map(&mut argument).collect() }
    }

    fn text(&self, random: &mut Rng) -> String {
        let argument = |(kind, atoms): &(char, Vec<Atom>)| {
            let atom = |atom: &Atom| match *atom {
                Atom::Variable(variable) => NAMES[variable].to_owned(),
                Atom::Fixed(value) => show(value, "bBC".contains(*kind)),
            };
            let atoms = atoms.iter().map(atom).collect::<Vec<_>>().join(", ");
            match kind {
                's' => format!("{{{atoms}}}"),
                'A'..='Z' => format!("[{atoms}]"),
                _ => atoms,
            }
        };
        let name = self.definition.0;
        let suffix = if self.form == "_reif" && WITH_RESULT.contains(&name) { "" } else { self.form };
        let arguments = self.arguments.iter().map(argument).collect::<Vec<_>>().join(", ");
        format!("constraint {name}{suffix}({arguments}){};\n", ["", " :: domain", " :: bounds"][random.usize(..3)])
    }

    fn holds(&self, values: &[i64]) -> bool {
        let value = |atom: &Atom| match *atom {
            Atom::Variable(variable) => values[variable],
            Atom::Fixed(value) => value,
        };
        let arguments: Vec<Vec<i64>> = self.arguments.iter().map(|atoms| atoms.1.iter().map(value).collect()).collect();
        let (truth, last_is_true) = ((self.definition.2)(&arguments), arguments[arguments.len() - 1] == [1]);
        match self.form {
            "_reif" => truth == last_is_true,
            "_imp" => truth || !last_is_true,
            _ => truth,
        }
    }
}

fn random_search(random: &mut Rng) -> String {
    let mut phase = |name: &str, names: &[&str]| {
        let [variable, value] = [VARIABLE_CHOICES, VALUE_CHOICES]
            .map(|choices| random.choice(choices.split_whitespace().collect::<Vec<_>>()).unwrap());
        format!("{name}([{}], {variable}, {value}, complete)", names[random.usize(..=names.len())..].join(", "))
    };
    let phases = [phase("bool_search", &NAMES[INTEGERS..]), phase("int_search", &NAMES[..INTEGERS])];
    format!(":: seq_search([{}])", phases.join(", "))
}

fn check(constraints: &[Constraint], prints_all: bool, random: &mut Rng) {
    let mut text = String::new();
    let mut printed = Vec::new();
    let mut solutions = vec![Vec::new()];
    for (variable, name) in NAMES.iter().enumerate() {
        let mut domain = vec![0, 1];
        let mut declared = "bool".to_owned();
        if variable < INTEGERS {
            domain = (random.i64(-3..=0)..=3).filter(|_| random.u8(..4) > 0).collect();
            declared = format!("{{{}}}", domain.iter().map(i64::to_string).collect::<Vec<_>>().join(", "));
        }
        let is_printed = prints_all || random.bool();
        printed.extend(is_printed.then_some(variable));
        text += &format!("var {declared}: {name}{};\n", if is_printed { " :: output_var" } else { "" });
        solutions =
            solutions.iter().flat_map(|known| domain.iter().map(move |&v| [known, &[v][..]].concat())).collect();
    }
    text.extend(constraints.iter().map(|constraint| constraint.text(random)));
    solutions.retain(|values| constraints.iter().all(|constraint| constraint.holds(values)));
    let print = |values: &Vec<i64>| {
        let line =
            |&variable: &usize| format!("{} = {};", NAMES[variable], show(values[variable], variable >= INTEGERS));
        printed.iter().map(line).collect::<Vec<_>>().join(" ")
    };
    let ending = if solutions.is_empty() { "=====UNSATISFIABLE=====" } else { "==========" };
    let options = Options { limit: None, free: random.bool(), ..Options::default() };
    text += &format!("solve {}", random_search(random));

    let (mut found, terminator) = solve(&format!("{text} satisfy;"), &options);
    found.sort();
    let expected = Vec::from_iter(solutions.iter().map(print).collect::<BTreeSet<_>>());
    assert_eq!((found, terminator), (expected, ending), "\n{text}");

    if !prints_all {
        let (found, terminator) = solve(&format!("{text} maximize x;"), &options);
        let best = solutions.iter().map(|values| values[0]).max();
        let optimal: Vec<String> = solutions.iter().filter(|values| Some(values[0]) == best).map(print).collect();
        let is_optimal = found.last().map_or(best.is_none(), |last| optimal.contains(last));
        assert!(is_optimal && terminator == ending, "{found:?} {terminator}\n{text}");
    }
}

#[test]
fn each_builtin_has_the_solutions_of_its_definition_in_each_form() {
    let mut random = Rng::with_seed(1);
    for &definition in DEFINITIONS {
        for form in (0..ROUNDS).flat_map(|_| FORMS) {
            check(&[Constraint::random(definition, form, &mut random)], true, &mut random);
        }
    }
}

#[test]
fn constraints_together_print_each_solution_once_and_reach_the_optimum() {
    let mut random = Rng::with_seed(2);
    let coercion = *DEFINITIONS.iter().find(|definition| definition.0 == "bool2int").unwrap();
    for _ in 0..50 * ROUNDS {
        let constraint = |_| match random.u8(..5) {
            0 => Constraint::random(coercion, "", &mut random),
            odds => {
                let definition = DEFINITIONS[random.usize(..DEFINITIONS.len())];
                Constraint::random(definition, if odds == 1 { "_imp" } else { "_reif" }, &mut random)
            }
        };
        check(&[(); 3].map(constraint), false, &mut random);
    }
}

/// The `fdm_` predicates are reached through MiniZinc, and are tested against Gecode.
#[test]
fn no_other_builtin_lacks_a_definition() {
    for builtin in builtins::all().filter(|builtin| !builtin.name.starts_with("fdm_")) {
        assert!(DEFINITIONS.iter().any(|definition| definition.0 == builtin.name), "{}", builtin.name);
    }
}
