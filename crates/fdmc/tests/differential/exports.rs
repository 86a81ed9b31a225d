//! Compiles a model for another solver, and holds what that finds against brute force.

use serde_json::{Value as Json, json};

use crate::generator::Case;
use crate::json_reader;
use crate::judge::{Judge, Verdict, same};
use crate::targets::{Printed, Target};

/// The inner error is a refusal.
fn compile(case: &Case, target: &str) -> Result<Result<String, String>, String> {
    let output =
        crate::judge::fdmc().args(["compile", "-e", &case.text(), "--to", target]).output().expect("fdmc starts");
    let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    match output.status.code() {
        Some(0) => Ok(Ok(out)),
        Some(2) if errors.contains("E0305") => Ok(Err(errors)),
        _ => Err(format!("{}\n{errors}", output.status)),
    }
}

pub(crate) fn check_json(case: &Case) -> Verdict {
    let text = compile(case, "json")??;
    let solutions = json_reader::solve(&serde_json::from_str(&text).map_err(|error| format!("{error}: {text}"))?);
    Judge::new(case).listing(&solutions, &["--all"]).map_err(|fault| format!("{fault}\nfrom:\n{text}"))
}

pub(crate) fn check_prolog(case: &Case) -> Verdict {
    let text = compile(case, "prolog")??;
    let solutions = Target::Prolog.solve(&text, true)?;
    let lines: Vec<Json> = solutions.iter().map(line).collect();
    Judge::new(case).listing(&lines, &["--all"]).map_err(|fault| format!("{fault}\nfrom:\n{text}"))
}

pub(crate) fn check_flatzinc(case: &Case, solver: Target) -> Verdict {
    let text = match compile(case, "flatzinc")? {
        Ok(text) => text,
        Err(error) if error.contains("32-bit") || error.contains("32 bits") || error.contains("this `by`") => {
            return Ok(());
        }
        Err(error) => return Err(error),
    };
    let (judge, has_goals) = (Judge::new(case), text.contains("objective"));
    let solutions = solver.solve(&text, !has_goals)?;
    let lines: Vec<Json> = solutions.iter().map(line).collect();
    // Under `only` the unknowns that are not listed are not printed.
    let verdict = match (case.search.only, has_goals) {
        (false, false) => judge.listing(&lines, &["--all"]),
        (false, true) => judge.listing(&lines, &[]),
        (true, false) => same("number of solutions", lines.len(), judge.expected().len()),
        (true, true) => judge.optimum(lines.first()),
    };
    verdict.map_err(|fault| format!("{fault}\nfrom:\n{text}"))
}

/// A solution as `fdmc solve` would give it. The generator declares its unknowns in the order `x0`, `x1`, `q`, `b`.
fn line(printed: &Printed) -> Json {
    let cells = |names: &[&str]| -> Vec<Json> {
        let cells = names.iter().filter_map(|&name| printed.get(name)).flatten();
        cells.map(|cell| serde_json::from_str(cell).expect(cell)).collect()
    };
    json!({"type": "solution", "values": cells(&["x0", "x1", "x2", "q", "b"]), "objective": cells(&["objective", "objective_1", "objective_2"])})
}
