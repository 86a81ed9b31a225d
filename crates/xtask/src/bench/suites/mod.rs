//! The suites. Each gives its method, its table and its target, as Markdown.

mod anytime;
mod fixed;
mod flatten;
mod free;
mod limits;
mod memory;
mod start;
mod threads;

use anyhow::Result;

use super::Bench;
use super::instances::Instance;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Suite {
    /// The model's own strategy, beside Gecode and GNU Prolog
    Fixed,
    /// Free search on two threads, beside CP-SAT
    Free,
    /// The best schedule of a large job shop after 10 s, beside CP-SAT's
    Anytime,
    /// The whole process on SEND + MORE, beside MiniZinc
    Start,
    /// 400 queens as pairwise constraints, beside MiniZinc
    Flatten,
    /// Counting on two threads, beside one
    Threads,
    /// Memory in a long count and in long conflict learning
    Memory,
    /// Growth at ten times the size, and refusals past the limits
    Limits,
}

impl Suite {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Fixed => "Fixed search",
            Self::Free => "Free search",
            Self::Anytime => "A large schedule under a time limit",
            Self::Start => "Start-up",
            Self::Flatten => "Flattening",
            Self::Threads => "Counting on two threads",
            Self::Memory => "Memory in long runs",
            Self::Limits => "Growth and refusals",
        }
    }

    pub(super) fn run(self, bench: &Bench<'_>) -> Result<String> {
        match self {
            Self::Fixed => fixed::run(bench),
            Self::Free => free::run(bench),
            Self::Anytime => anytime::run(bench),
            Self::Start => start::run(bench),
            Self::Flatten => flatten::run(bench),
            Self::Threads => threads::run(bench),
            Self::Memory => memory::run(bench),
            Self::Limits => limits::run(bench),
        }
    }
}

/// The instances of the suites that race other solvers.
pub(super) fn instances(is_quick: bool) -> impl Iterator<Item = Instance> {
    let fixed = fixed::rows(is_quick).into_iter().map(|(instance, _)| instance);
    fixed.chain(free::rows(is_quick)).chain([anytime::instance(is_quick)])
}
