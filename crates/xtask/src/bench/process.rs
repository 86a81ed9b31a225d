//! Runs a program and measures it.

use std::io::{BufRead, BufReader, Read, Seek};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail};
use wait4::Wait4;

/// A finished run.
pub(super) struct Run {
    /// By the wall clock, from before its start to after its exit.
    pub(super) seconds: f64,
    /// The peak of its resident memory.
    pub(super) megabytes: f64,
    /// The last two lines of its output. A child's peak memory starts at this process's, so no more is kept.
    pub(super) tail: [String; 2],
}

impl Run {
    pub(super) fn last_line(&self) -> &str {
        self.tail[1].trim()
    }
}

/// Runs a program that must succeed.
pub(super) fn measure(command: &mut Command) -> Result<Run> {
    measure_allowing(command, &[0])
}

/// Runs a program that must exit with one of these statuses.
pub(super) fn measure_allowing(command: &mut Command, statuses: &[i32]) -> Result<Run> {
    let mut errors = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(errors.try_clone()?);
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let mut tail = [String::new(), String::new()];
    for line in BufReader::new(child.stdout.take().expect("it is piped")).lines() {
        tail.swap(0, 1);
        tail[1] = line?;
    }
    let ended = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    if !ended.status.code().is_some_and(|code| statuses.contains(&code)) {
        let mut complaint = String::new();
        errors.rewind()?;
        errors.read_to_string(&mut complaint)?;
        bail!("`{command:?}` ended with {}\n\n```text\n{complaint}{:.500}\n```", ended.status, tail.join("\n"));
    }
    Ok(Run { seconds, megabytes: ended.rusage.maxrss as f64 / 1e6, tail })
}

/// The quickest of several runs, of which there is at least one.
pub(super) fn quickest(repeats: usize, mut run: impl FnMut() -> Result<Run>) -> Result<Run> {
    (1..repeats).try_fold(run()?, |best, _| run().map(|next| if next.seconds < best.seconds { next } else { best }))
}

/// The first line that a program prints on either stream, if it is installed and succeeds.
pub(super) fn first_line(command: &mut Command) -> Option<String> {
    let output = command.stdin(Stdio::null()).output().ok().filter(|output| output.status.success())?;
    String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).lines().next().map(str::to_owned)
}
