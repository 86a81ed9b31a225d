//! The command, the hardware and the versions behind the figures.

use std::env::consts::{ARCH, OS};
use std::process::Command;

use clap::ValueEnum;

use super::Bench;
use super::process::first_line;
use crate::root;

pub(super) fn describe(bench: &Bench<'_>) -> String {
    let arguments = bench.arguments;
    let mut words = vec!["cargo xtask bench".to_owned()];
    words.extend(arguments.suites.iter().filter_map(|suite| Some(suite.to_possible_value()?.get_name().to_owned())));
    words.extend(arguments.quick.then(|| "--quick".to_owned()));
    words.extend(arguments.learning_seconds.map(|seconds| format!("--learning-seconds {seconds}")));

    let mut facts = vec![format!("Command: `{}`", words.join(" ")), format!("Machine: {}", hardware())];
    facts.push(format!("{}, {}", bench.fdmc.version, origin(arguments.fdmc.is_some())));
    for (name, version) in &bench.peers.versions {
        facts.push(format!("{name} {}", version.as_deref().unwrap_or("is not installed")));
    }
    let list: String = facts.iter().map(|fact| format!("- {fact}\n")).collect();
    let warning = bench.pick("", "\nThese sizes only check the tooling, so the figures mean nothing.\n");
    format!(
        "## Setting\n\n{list}\nTimes are by the wall clock and cover the whole process, unless a section says \
         otherwise. Memory is the peak resident set.\nA ratio above 1 means that fdmc is ahead.\n{warning}"
    )
}

fn origin(is_given: bool) -> String {
    if is_given {
        return "a binary given with `--fdmc`".to_owned();
    }
    let said = |program, words: &[&str]| first_line(Command::new(program).args(words).current_dir(root()));
    let commit = said("git", &["describe", "--always", "--dirty"]).unwrap_or("this checkout".to_owned());
    format!("a release build of {commit} by {}", said("rustc", &["--version"]).unwrap_or("rustc".to_owned()))
}

fn hardware() -> String {
    let sysctl = |name| first_line(Command::new("sysctl").args(["-n", name]));
    let processor = field("/proc/cpuinfo", "model name").or_else(|| sysctl("machdep.cpu.brand_string"));
    let cores = std::thread::available_parallelism().ok().map(|cores| format!("{cores} logical cores"));
    let kibibytes = field("/proc/meminfo", "MemTotal").and_then(|size| size.strip_suffix(" kB")?.parse::<u64>().ok());
    let memory = kibibytes.map(|size| format!("{} GiB", size.div_ceil(1 << 20)));
    [processor, cores, memory, Some(format!("{OS} on {ARCH}"))].into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// The value on a `name: value` line.
fn field(path: &str, name: &str) -> Option<String> {
    let text = std::fs::read_to_string(path).ok()?;
    Some(text.lines().find(|line| line.starts_with(name))?.split_once(':')?.1.trim().to_owned())
}
