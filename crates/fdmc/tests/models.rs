//! Runs the models in `tests/` at the root of the repository, and compares `fdmc`'s answers with the expectations in
//! their comments. `tests/README.md` describes these.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

/// One model, from its `%%` line to the next.
struct Case<'t> {
    /// The file, line and title.
    name: String,
    /// Padded with blank lines, so that diagnostics have the line numbers of the file.
    model: String,
    /// Each `%>` line's first word and the rest.
    directives: Vec<(&'t str, &'t str)>,
    /// Each `%!` comment's line, code and words.
    diagnostics: Vec<(u64, &'t str, &'t str)>,
}

/// What one run of `fdmc` gave.
struct Answer {
    status: Option<i32>,
    output: String,
}

type Verdict = Result<(), String>;

fn directory() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests")
}

fn first_word(text: &str) -> (&str, &str) {
    text.trim().split_once(' ').unwrap_or((text.trim(), ""))
}

fn cases<'t>(file: &str, text: &'t str) -> Vec<Case<'t>> {
    let mut cases: Vec<Case> = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        if let Some(title) = line.strip_prefix("%% ") {
            let (name, model) = (format!("{file}:{number}: {title}"), "\n".repeat(number as usize));
            cases.push(Case { name, model, directives: Vec::new(), diagnostics: Vec::new() });
            continue;
        }
        let Some(case) = cases.last_mut() else { continue };
        let mut pieces = line.split("%!");
        case.model.extend([pieces.next().unwrap_or_default(), "\n"]);
        case.directives.extend(line.strip_prefix("%>").map(first_word));
        case.diagnostics.extend(pieces.map(first_word).map(|(code, words)| (number, code, words)));
    }
    cases
}

/// A value as directives write it: JSON without quotes.
fn plain(value: &Value) -> String {
    value.to_string().replace('"', "")
}

fn same<T: PartialEq + std::fmt::Debug>(what: &str, found: T, expected: T) -> Verdict {
    if found == expected { Ok(()) } else { Err(format!("{what}: found {found:?}, expected {expected:?}")) }
}

impl Answer {
    fn of_type(&self, kind: &str) -> Vec<Value> {
        let objects = self.output.lines().map(|line| serde_json::from_str::<Value>(line).expect("a line is JSON"));
        objects.filter(|object| object["type"] == kind).collect()
    }

    fn last(&self, kind: &str) -> Result<Value, String> {
        self.of_type(kind).pop().ok_or_else(|| format!("no `{kind}` in: {}", self.output))
    }
}

impl Case<'_> {
    fn all(&self, word: &str) -> Vec<&str> {
        self.directives.iter().filter(|directive| directive.0 == word).map(|directive| directive.1).collect()
    }

    fn run(&self, arguments: &[&str], format: &str) -> Answer {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fdmc"));
        command.current_dir(directory()).args(arguments).args(["-", "--time-limit", "30", "--format", format]);
        command.args(
            self.all("option")
                .into_iter()
                .map(first_word)
                .flat_map(|(flag, value)| [flag, value])
                .filter(|word| !word.is_empty()),
        );
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // A command that is refused exits without reading, which its status then shows.
        _ = child.stdin.take().unwrap().write_all(self.model.as_bytes());
        let done = child.wait_with_output().unwrap();
        Answer { status: done.status.code(), output: String::from_utf8(done.stdout).unwrap() }
    }

    fn verify(&self) -> Verdict {
        let mut answers = Vec::new();
        for &(word, expected) in &self.directives {
            match word {
                "solutions" | "ordered" | "first" => answers.push(self.verify_solutions(word, expected)?),
                "count" => answers.push(self.verify_count(expected)?),
                "domains" => answers.push(self.verify_domains(expected)?),
                "pending" if !self.all("domains").is_empty() => {}
                "option" | "prints" => {}
                _ => return Err(format!("`{word}` is no directive here")),
            }
        }
        let printed = self.all("prints");
        if !printed.is_empty() {
            let answer = self.run(&["solve"], "text");
            same("the output", answer.output.lines().map(str::trim_start).take(printed.len()).collect(), printed)?;
        } else if answers.is_empty() && self.diagnostics.is_empty() {
            return Err("nothing is expected".to_owned());
        }
        if answers.is_empty() {
            answers.push(self.run(&["solve"], "json"));
        }
        answers.iter().try_for_each(|answer| self.verify_diagnostics(answer))
    }

    /// `x y: 1 2; 2 1`
    fn verify_solutions(&self, word: &str, text: &str) -> Result<Answer, String> {
        let (names, rows) = text.split_once(':').ok_or("the names need a `:` after them")?;
        let mut expected: Vec<String> = rows.split(';').map(|row| row.trim().to_owned()).collect();
        let (most, is_all) = (expected.len().to_string(), word != "first");
        let answer = self.run(&if is_all { vec!["solve", "--all"] } else { vec!["solve", "-n", &most] }, "json");
        let mut found = Vec::new();
        for solution in answer.of_type("solution") {
            let values = solution["values"].as_object().ok_or("a solution has no values")?;
            same(
                "the unknowns",
                values.keys().map(String::as_str).collect::<Vec<_>>(),
                names.split_whitespace().collect(),
            )?;
            found.push(values.values().map(plain).collect::<Vec<_>>().join(" "));
        }
        if word == "solutions" {
            found.sort();
            expected.sort();
        }
        answer.last("status")?;
        same("the solutions", found, expected)?;
        same("the exit status", answer.status, Some(0)).map(|()| answer)
    }

    fn verify_count(&self, expected: &str) -> Result<Answer, String> {
        let answer = self.run(&["solve", "--count"], "json");
        same("the count", &*plain(&answer.last("status")?["solutions"]), expected)?;
        same("the exit status", answer.status, Some(i32::from(expected == "0"))).map(|()| answer)
    }

    /// `x: 1..3; q: [1,2..3]`
    fn verify_domains(&self, expected: &str) -> Result<Answer, String> {
        let answer = self.run(&["domains"], "json");
        let result = answer.last("domains")?;
        let domains = result["domains"].as_object().into_iter().flatten();
        let found: Vec<_> = domains.map(|(name, domain)| format!("{name}: {}", plain(domain))).collect();
        same("the domains", &*found.join("; "), expected)?;
        let pending = result["residual"].as_array().into_iter().flatten().filter_map(Value::as_str);
        same("the pending constraints", pending.collect(), self.all("pending")).map(|()| answer)
    }

    /// Every error must be expected. A warning need not be.
    fn verify_diagnostics(&self, answer: &Answer) -> Verdict {
        let mut found = answer.of_type("diagnostic");
        for &(line, code, words) in &self.diagnostics {
            let says = |found: &Value| {
                [&found["message"], &found["help"]]
                    .iter()
                    .any(|text| text.as_str().is_some_and(|text| text.contains(words)))
            };
            let at = found.iter().position(|found| found["code"] == code && found["line"] == line && says(found));
            found.remove(
                at.ok_or_else(|| format!("no {code} on line {line} that says {words:?} in: {}", answer.output))?,
            );
        }
        if let Some(error) = found.iter().find(|found| found["severity"] == "error") {
            return Err(format!("unexpected {error}"));
        }
        let expects_error = self.diagnostics.iter().any(|(_, code, _)| code.starts_with('E'));
        same("whether the model is refused", answer.status == Some(2), expects_error)
    }
}

#[test]
fn every_model_meets_its_expectations() {
    let paths = std::fs::read_dir(directory()).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = paths.filter(|path| path.extension().is_some_and(|extension| extension == "fdm")).collect();
    assert!(!files.is_empty());
    let failures_in = |path: &PathBuf| {
        let text = std::fs::read_to_string(path).unwrap();
        let cases = cases(&path.file_name().unwrap().to_string_lossy(), &text);
        assert!(!cases.is_empty(), "{} has no `%%` line", path.display());
        cases.iter().filter_map(|case| Some(format!("{}\n    {}", case.name, case.verify().err()?))).collect::<Vec<_>>()
    };
    let failures: Vec<String> = std::thread::scope(|scope| {
        let runs: Vec<_> = files.iter().map(|path| scope.spawn(move || failures_in(path))).collect();
        runs.into_iter().flat_map(|run| run.join().unwrap()).collect()
    });
    assert!(failures.is_empty(), "{} cases fail:\n{}", failures.len(), failures.join("\n"));
}
