//! Every global constraint of MiniZinc 2.9 has Gecode's solutions outright, implied and negated.
//!
//! `library.txt` has one case to a line: the file to include, and a constraint on some of the names below.

use std::collections::{BTreeSet, HashMap};

use super::Home;

const DECLARATIONS: [(&str, &str); 13] = [
    ("i", "var 0..3: i;"),
    ("j", "var 0..3: j;"),
    ("w", "array[1..3] of var 1..2: w;"),
    ("x", "array[1..3] of var 1..3: x;"),
    ("y", "array[1..2] of var 0..2: y;"),
    ("m", "array[1..2, 1..2] of var 0..1: m;"),
    ("o", "array[1..3] of var opt 1..2: o;"),
    ("p", "array[1..3] of var bool: p;"),
    ("e", "array[1..3] of var bool: e;"),
    ("s", "array[1..2] of var set of 1..2: s;"),
    ("t", "var set of 1..3: t;"),
    ("from", "array[1..3] of int: from = [1, 2, 1];"),
    ("to", "array[1..3] of int: to = [2, 3, 3];"),
];

type Solutions = BTreeSet<String>;

fn solutions(home: &Home, solver: &str, model: &str) -> Result<Solutions, String> {
    let run = home.minizinc(&format!("--solver {solver} -a"), model);
    let listed = run.stdout.strip_suffix("==========\n").ok_or_else(|| format!("{solver}: {run}"))?;
    Ok(listed.split_terminator("----------\n").map(str::to_owned).collect())
}

fn check(home: &Home, case: &str, assignments: &mut HashMap<String, Solutions>) -> Result<(), String> {
    let (file, constraint) = case.split_once(": ").unwrap();
    let words = Vec::from_iter(constraint.split(|letter: char| !letter.is_alphanumeric() && letter != '_'));
    let declarations: String = DECLARATIONS.iter().filter(|it| words.contains(&it.0)).map(|it| it.1).collect();
    let model = |form: &str| format!("include \"{file}.mzn\"; {declarations} {form}({constraint});");
    let all = assignments.entry(declarations.clone());
    let all = &*all.or_insert_with(|| solutions(home, "gecode -G std", &declarations).unwrap());
    // Gecode's own sets are not in MiniZinc's order.
    let holding = solutions(home, "gecode -G std", &model("include \"nosets.mzn\"; constraint "))?;
    let with = |truth: &'static str| move |solution: &String| format!("{solution}z = {truth};\n");
    let implied = holding.iter().map(with("true")).chain(all.iter().map(with("false"))).collect();
    let forms =
        [("constraint not ", all - &holding), ("var bool: z; constraint z -> ", implied), ("constraint ", holding)];
    for (form, expected) in forms {
        let found = solutions(home, "fdmc", &model(form))?;
        if let Some(example) = found.symmetric_difference(&expected).next() {
            return Err(format!("`{form}` has {} solutions, not {}; see {example}", found.len(), expected.len()));
        }
    }
    Ok(())
}

fn check_half(half: usize) {
    let Some(home) = Home::new().filter(|home| home.version() >= (2, 9)) else { return };
    let (cases, mut assignments) = (include_str!("library.txt").lines().skip(half).step_by(2), HashMap::new());
    let fault = |case| check(&home, case, &mut assignments).err().map(|fault| format!("{case}\n{fault}\n"));
    let faults: String = cases.filter_map(fault).collect();
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn the_odd_cases_agree() {
    check_half(0);
}

#[test]
fn the_even_cases_agree() {
    check_half(1);
}
