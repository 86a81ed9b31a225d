//! `fdmc`, the command of the FDM language. It turns arguments into questions for `fdm-analysis`, and answers into
//! text or JSON.

mod arguments;
mod atomic_file;
mod commands;
mod console;
mod diagnostics;
mod editor;
mod exit;
mod limits;
mod memory;
mod progress;
mod session;
mod supervisor;
mod wording;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser};

use crate::arguments::Options;
use crate::commands::{check, compile, completions, domains, explain, flatzinc, fmt, lsp, repl, solve};
use crate::exit::Exit;
use crate::session::Session;

/// Solves, checks and explores models written in FDM, a language for finite-domain problems
#[derive(Parser)]
#[command(name = "fdmc", version, after_help = EXAMPLES_AND_STATUSES)]
enum Command {
    /// Find a solution, or the best one if the model has goals
    #[command(after_help = solve::EXAMPLES)]
    Solve(solve::Arguments),
    /// Show what propagation infers: each unknown's domain, and the constraints still pending
    #[command(after_help = domains::EXAMPLES)]
    Domains(domains::Arguments),
    /// Report errors and warnings
    #[command(after_help = check::EXAMPLES)]
    Check(check::Arguments),
    /// Say why there is no solution, which constraints are needless, or how to solve a puzzle
    #[command(after_help = explain::EXAMPLES)]
    Explain(explain::Arguments),
    /// Write the flattened, simplified model
    #[command(after_help = compile::EXAMPLES)]
    Compile(compile::Arguments),
    /// Solve FlatZinc, as a back end of MiniZinc
    #[command(after_help = flatzinc::EXAMPLES)]
    Flatzinc(flatzinc::Arguments),
    /// Ask queries, and get domains and pending constraints as answers
    #[command(after_help = format!("{}\n\n{}", repl::HELP, repl::EXAMPLES))]
    Repl(repl::Arguments),
    /// Format models in place
    #[command(after_help = fmt::EXAMPLES)]
    Fmt(fmt::Arguments),
    /// Run the language server, for an editor
    #[command(after_help = lsp::EXAMPLES)]
    Lsp(lsp::Arguments),
    /// Write the script with which a shell completes commands, flags and files
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Arguments),
}

const EXAMPLES_AND_STATUSES: &str = "\
Examples:
  fdmc solve sudoku.fdm
  fdmc solve queens.fdm -D n=10 --count
  fdmc domains -e 'var x; x * x == 144;'

Exit status:
  0  done
  1  the answer is no: no solution, not exactly one under --unique, or not formatted under fmt --check
  2  the model, the data or the command line is at fault
  3  stopped by time, unfolding depth or Ctrl-C; what was found is printed";

fn main() {
    match &Command::try_parse().unwrap_or_else(|error| with_tip(error).exit()) {
        Command::Solve(arguments) => supervise(&arguments.model.options, |session| solve::run(arguments, session)),
        Command::Domains(arguments) => supervise(&arguments.model.options, |session| domains::run(arguments, session)),
        Command::Check(arguments) => supervise(&arguments.options, |session| check::run(arguments, session)),
        Command::Explain(arguments) => supervise(&arguments.model.options, |session| explain::run(arguments, session)),
        Command::Compile(arguments) => supervise(&arguments.model.options, |session| compile::run(arguments, session)),
        Command::Flatzinc(arguments) => flatzinc::run(arguments),
        Command::Fmt(arguments) => {
            let stack = arguments.limits.of_analysis().stack_bytes();
            let budget = supervisor::command_budget(None);
            supervisor::run(stack, &budget, |console| fmt::run(arguments, console, &budget))
        }
        Command::Lsp(arguments) => lsp::run(arguments).now(),
        Command::Completions(arguments) => completions::run(arguments, Command::command()).now(),
        Command::Repl(arguments) => {
            // Each query has a budget of its own, and none ends the process.
            let stack = arguments.options.limits.of_analysis().stack_bytes();
            supervisor::run(stack, &Default::default(), |console| repl::run(arguments, console))
        }
    }
}

/// Tells someone who gave a model in place of a command what to type.
fn with_tip(mut error: clap::Error) -> clap::Error {
    if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
        && word.ends_with(".fdm")
    {
        let tip = format!("to solve this model, use 'fdmc solve {word}'");
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

fn supervise(options: &Options, command: impl FnOnce(&Session<'_>) -> Exit + Send) -> ! {
    let stack = options.limits.of_analysis().stack_bytes();
    let budget = options.limits.memory.limit(supervisor::command_budget(options.time_limit), stack);
    supervisor::run(stack, &budget, |console| command(&Session { console, options, budget: budget.clone() }))
}
