//! Runs `fdmc` in a folder of its own.

use std::fmt;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// A finished run. It displays as a transcript: standard error, standard output, then the exit status.
pub(crate) struct Run {
    pub(crate) stdout: String,
    pub(crate) stderr: String,
    pub(crate) status: i32,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { stdout, stderr, status: output.status.code().expect("no signal ended it") }
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}[exit {}]", self.stderr, self.stdout, self.status)
    }
}

impl Run {
    /// The JSON lines of one type.
    pub(crate) fn lines(&self, line_type: &str) -> Vec<Value> {
        let lines = self.stdout.lines().map(|line| serde_json::from_str::<Value>(line).expect(line));
        lines.filter(|line| line["type"] == line_type).collect()
    }

    /// The one JSON line of this type.
    pub(crate) fn line(&self, line_type: &str) -> Value {
        let [line] =
            self.lines(line_type).try_into().unwrap_or_else(|_| panic!("not one `{line_type}` line in:\n{self}"));
        line
    }
}

/// The binary, with all three streams piped.
pub(crate) fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fdmc"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub(crate) fn fdmc(arguments: &[&str]) -> Run {
    command(arguments).output().unwrap().into()
}

pub(crate) fn with_input(mut command: Command, input: &str) -> Run {
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap().into()
}

/// Runs a command such as `solve --all` on the text of a model.
pub(crate) fn on(model: &str, words: &str) -> Run {
    fdmc(&words.split(' ').chain(["-e", model]).collect::<Vec<_>>())
}

pub(crate) fn example(name: &str) -> String {
    format!("{}/../../examples/{name}.fdm", env!("CARGO_MANIFEST_DIR"))
}

/// A folder of files, which is the working directory of its runs.
pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        Self(folder)
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn run(&self, words: &str) -> Run {
        command(&words.split(' ').collect::<Vec<_>>()).current_dir(self.path()).output().unwrap().into()
    }
}

/// Whether an outside program is on the `PATH`. A test that needs it returns early if not, which this announces.
///
/// # Panics
/// If the program is missing and the variable `CI` is set: there, no test may be skipped.
pub(crate) fn is_installed(program: &str) -> bool {
    let file = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    let folders = std::env::var_os("PATH").unwrap_or_default();
    if std::env::split_paths(&folders).any(|folder| folder.join(&file).is_file()) {
        return true;
    }
    assert!(std::env::var_os("CI").is_none(), "`{program}` is not installed, and CI may skip no test");
    // The test runner would swallow `eprintln!`.
    let test = std::thread::current();
    _ = writeln!(std::io::stderr(), "skipped {}: `{program}` is not installed", test.name().unwrap_or("a test"));
    false
}

/// Presses Ctrl-C for this one process.
#[cfg(unix)]
pub(crate) fn interrupt(child: &std::process::Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
}
