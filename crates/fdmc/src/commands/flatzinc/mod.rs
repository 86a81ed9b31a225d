//! `fdmc flatzinc`: a back end for MiniZinc, with the flags and the output that it expects.

mod register;

use std::num::{NonZeroU32, NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use fdm_flatzinc::{Options, Problem, UNKNOWN, Unread};
use fdm_solver::{Budget, Restarts};
use fdm_syntax::{Diagnostic, DiskFiles, Files, Sources};

use crate::arguments::{Format, positive};
use crate::console::Console;
use crate::exit::Exit;
use crate::{diagnostics, supervisor};

pub(crate) const EXAMPLES: &str = "\
Examples:
  fdmc flatzinc --register           then: minizinc --solver fdmc model.mzn
  fdmc flatzinc -a model.fzn
  fdmc flatzinc -f -i -t 60000 model.fzn

As MiniZinc expects, the exit status is 0 also if there is no solution or the search is stopped.";

/// Nesting is limited, and the solver grows its own stack.
const STACK_BYTES: usize = 16 << 20;

#[derive(clap::Args)]
#[command(args_override_self = true)]
pub(crate) struct Arguments {
    /// The FlatZinc file, or - for standard input
    #[arg(value_name = "FILE", required_unless_present = "register")]
    path: Option<PathBuf>,
    /// Print all solutions; with a goal, each better one
    #[arg(short = 'a')]
    all: bool,
    /// Without a goal, stop after N solutions; 0 for all
    #[arg(short = 'n', value_name = "N")]
    solutions: Option<u64>,
    /// With a goal, print each better solution
    #[arg(short = 'i')]
    intermediate: bool,
    /// Search freely, with learning, whatever the annotations say
    #[arg(short = 'f')]
    free: bool,
    /// The most threads to use
    #[arg(short = 'p', value_name = "N", default_value = "1", value_parser = positive::<NonZeroUsize>)]
    threads: NonZeroUsize,
    /// Vary free search and the random choices
    #[arg(short = 'r', value_name = "SEED", default_value_t = 0, allow_negative_numbers = true)]
    seed: i128,
    /// Print statistics
    #[arg(short = 's')]
    statistics: bool,
    /// Stop after this long, reading included; 0 for never
    #[arg(short = 't', value_name = "MILLISECONDS")]
    time_limit: Option<u64>,
    /// Log to standard error
    #[arg(short = 'v')]
    verbose: bool,
    /// When to restart, unless an annotation says
    #[arg(long, value_name = "SCHEDULE", hide_short_help = true)]
    restart: Option<Schedule>,
    /// The conflicts before the first restart
    #[arg(long, value_name = "N", default_value_t = 250, hide_short_help = true)]
    restart_scale: u64,
    /// The growth of geometric restarts
    #[arg(long, value_name = "FACTOR", default_value_t = 1.5, hide_short_help = true)]
    restart_base: f64,
    /// The bytes of the file
    #[arg(long, value_name = "N", value_parser = positive::<NonZeroU32>, hide_short_help = true)]
    #[arg(default_value_t = NonZeroU32::new(DiskFiles::default().max_bytes).expect("no limit is 0"))]
    max_file_bytes: NonZeroU32,
    #[command(flatten)]
    memory: crate::memory::MemoryArguments,
    /// Make this fdmc a solver of MiniZinc, for this user or in a folder of solver configurations
    #[arg(long, value_name = "FOLDER", exclusive = true)]
    register: Option<Option<PathBuf>>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Schedule {
    None,
    Constant,
    Linear,
    Geometric,
    Luby,
}

impl Arguments {
    fn restarts(&self) -> Option<Restarts> {
        let (scale, base) = (self.restart_scale, self.restart_base);
        match self.restart? {
            Schedule::None => None,
            Schedule::Constant => Some(Restarts::Constant(scale)),
            Schedule::Linear => Some(Restarts::Linear(scale)),
            Schedule::Geometric => Some(Restarts::Geometric { base, scale }),
            Schedule::Luby => Some(Restarts::Luby(scale)),
        }
    }
}

pub(crate) fn run(arguments: &Arguments) -> ! {
    let time_limit = arguments.time_limit.filter(|&limit| limit > 0).map(Duration::from_millis);
    let budget = arguments.memory.limit(supervisor::command_budget(time_limit), STACK_BYTES);
    supervisor::run(STACK_BYTES, &budget, |console| match &arguments.path {
        Some(path) => Backend { arguments, console, start: Instant::now(), sources: Sources::new() }.run(path, &budget),
        None => register::run(arguments.register.clone().flatten(), console),
    })
}

struct Backend<'a> {
    arguments: &'a Arguments,
    console: &'a Console,
    start: Instant,
    sources: Sources,
}

impl Backend<'_> {
    fn run(mut self, path: &Path, budget: &Budget) -> Exit {
        self.console.lock().set_exit_when_abandoned(Exit::Done);
        self.console.lock().set_last_words(|_| UNKNOWN.to_owned());
        match self.read(path, budget) {
            Ok(problem) => self.solve(problem, budget),
            Err(Unread::Stopped(_)) => self.console.finish(UNKNOWN, Exit::Done),
            Err(Unread::Faulty(fault)) => {
                self.console.finish("", Exit::Fault);
                self.report(&[*fault]);
                Exit::Fault
            }
        }
    }

    fn read(&mut self, path: &Path, budget: &Budget) -> Result<Problem, Unread> {
        let files = DiskFiles { max_bytes: self.arguments.max_file_bytes.get() };
        let (name, text) = match path == Path::new("-") {
            true => ("<stdin>".to_owned(), files.read_stream(std::io::stdin().lock())),
            false => (path.display().to_string(), files.read(path)),
        };
        let text = text.map_err(|error| fdm_analysis::unreadable(&name, &error))?;
        let file = self.sources.add_text(name, text);
        fdm_flatzinc::read(self.sources[file].text(), budget).map_err(|mut unread| {
            if let (Unread::Faulty(fault), Some("mzn")) = (&mut unread, path.extension().and_then(|end| end.to_str())) {
                fault.help = Some("a MiniZinc model runs with `minizinc --solver fdmc`, which compiles it".to_owned());
            }
            unread
        })
    }

    fn solve(&self, problem: Problem, budget: &Budget) -> Exit {
        let (Backend { arguments, console, .. }, reading) = (self, self.start.elapsed());
        self.report(problem.warnings());
        self.log("read the model");
        let options = Options {
            limit: NonZeroU64::new(arguments.solutions.unwrap_or((!arguments.all).into())),
            free: arguments.free,
            threads: arguments.threads.get(),
            seed: arguments.seed as u64,
            restarts: arguments.restarts(),
        };
        let holds_back = problem.has_goal() && !arguments.all && !arguments.intermediate;
        let mut best = String::new();
        let outcome = problem.solve(&options, budget, |solution| {
            self.log("found a solution");
            let mut output = console.lock();
            if holds_back {
                solution.clone_into(&mut best)
            } else {
                output.print(solution)
            }
            let unprinted = best.clone();
            output.set_last_words(|_| unprinted);
        });
        self.log(&outcome.engine().map_or("ended".to_owned(), |engine| format!("ended, on the {engine} engine")));
        if outcome.is_unbounded() {
            best.clear();
        }
        let statistics = if arguments.statistics { outcome.statistics(reading) } else { String::new() };
        let exit = if outcome.obstacle.as_ref().is_some_and(Diagnostic::is_error) { Exit::Fault } else { Exit::Done };
        console.finish(&(best + outcome.terminator() + &statistics), exit);
        self.report(outcome.obstacle.as_slice());
        exit
    }

    fn report(&self, diagnostics: &[Diagnostic]) {
        diagnostics::report(diagnostics, &self.sources, Format::Text, self.console);
    }

    fn log(&self, news: &str) {
        if self.arguments.verbose {
            self.console.tell(&format!("% {:.3} s: {news}\n", self.start.elapsed().as_secs_f64()));
        }
    }
}
