//! `fdmc solve`.

mod json;
mod listener;
mod picture;
mod standing;
mod statistics;

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Instant;

use fdm_analysis::editor::Solved;
use fdm_analysis::{Problem, Question, Shard};
use fdm_solver::Status;

pub(super) use self::listener::Listener;
use self::picture::PictureFile;
pub(super) use self::standing::Asked;
use self::standing::Standing;
use crate::arguments::{Format, ModelArguments, positive};
use crate::exit::Exit;
use crate::progress::Meter;
use crate::session::{Session, Unloaded};

pub(crate) const EXAMPLES: &str = "\
Examples:
  fdmc solve queens.fdm -D n=30
  fdmc solve sudoku.fdm --unique
  fdmc solve jobshop.fdm --data week12.json --time-limit 60
  parallel fdmc solve queens.fdm -D n=16 --count --shard {}/8 ::: $(seq 8)
  fdmc solve -e 'var x, y in 1..9; x * y == 24;' --all --format json";

#[derive(clap::Args)]
#[command(next_help_heading = "Solutions")]
pub(crate) struct Arguments {
    /// Find at most N solutions [default: 1]
    #[arg(short = 'n', value_name = "N", value_parser = positive::<NonZeroU64>)]
    limit: Option<NonZeroU64>,
    /// Find every solution, the best first if there are goals
    #[arg(short, long)]
    all: bool,
    /// Find every optimal solution
    #[arg(long)]
    all_optimal: bool,
    /// Count the solutions without printing them
    #[arg(long)]
    count: bool,
    /// Exit with 0 only if there is exactly one solution
    #[arg(long, conflicts_with_all = ["limit", "count"])]
    unique: bool,
    /// Write the model's `draw` pictures of the first solution to this file
    #[arg(long, value_name = "FILE", conflicts_with = "count")]
    svg: Option<PathBuf>,

    /// Replace the model's solve statement, as in --solve 'q with ff'
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = "Search")]
    solve: Option<String>,
    /// Who chooses the strategy
    #[arg(long, value_name = "WHO", default_value = "model", help_heading = "Search")]
    search: Strategy,
    /// Vary the choices of free search
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Search")]
    seed: u64,
    /// The most threads to use
    #[arg(long, value_name = "N", default_value = "1", value_parser = positive::<NonZeroUsize>, help_heading = "Search")]
    threads: NonZeroUsize,
    /// Search only part I of N disjoint parts, counting from 1; the answer is about that part alone
    #[arg(long, value_name = "I/N", conflicts_with = "unique", help_heading = "Search")]
    shard: Option<Shard>,
    /// Report the work that the search took
    #[arg(long, help_heading = "Search")]
    stats: bool,
    /// Take an editor's model and settings from standard input, and report to it on standard error
    #[arg(long, hide = true)]
    for_editor: bool,

    #[command(flatten)]
    pub(crate) model: ModelArguments,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Strategy {
    Model,
    Free,
}

impl Arguments {
    fn question(&self) -> Question {
        let mut question = Question::default();
        question.limit = match self.limit {
            Some(limit) => Some(limit.get()),
            None if self.unique => Some(2),
            None if self.all || self.all_optimal || self.count => None,
            None => Some(1),
        };
        question.only_optimal = self.all_optimal;
        question.count_only = self.count;
        question.free = self.search == Strategy::Free;
        question.seed = self.seed;
        question.threads = self.threads.get();
        question.shard = self.shard;
        question
    }

    fn asked(&self, problem: Option<&Problem>) -> Asked {
        let goals = problem.map(Problem::goals).unwrap_or_default();
        Asked {
            format: self.model.options.format,
            one: self.question().limit == Some(1) && !self.count,
            unique: self.unique,
            only_optimal: self.all_optimal && !goals.is_empty(),
            shard: self.shard,
            goals,
        }
    }
}

pub(crate) fn run(arguments: &Arguments, session: &Session<'_>) -> Exit {
    let (console, started) = (session.console, Instant::now());
    let nothing_yet = Standing::new(arguments.asked(None));
    nothing_yet.leave_as_last_words(&mut console.lock(), String::new);
    console.lock().unwritten.clone_from(&arguments.svg);
    console.lock().meter = if arguments.for_editor { Some(Meter::for_editor()) } else { Meter::on_terminal() };
    console.lock().is_for_editor = arguments.for_editor;
    let problem = match arguments.for_editor {
        true => session.problem_from_editor(arguments.solve.as_deref()),
        false => session.problem(&arguments.model, arguments.solve.as_deref()),
    };
    let problem = match problem {
        Ok(problem) => problem,
        Err(Unloaded::Stopped(stop)) => {
            console.lock().tell_of_unwritten();
            return console.finish(&nothing_yet.stopped(stop).last_line(None), Exit::Stopped);
        }
        Err(Unloaded::Faulty) => return console.finish(&nothing_yet.after_fault(None), Exit::Fault),
    };
    let mut picture = match arguments.svg.as_ref().map(|path| PictureFile::new(session, path, problem)).transpose() {
        Ok(picture) => picture,
        Err(error) => {
            session.report(&[*error], problem.sources());
            return console.finish(&nothing_yet.after_fault(None), Exit::Fault);
        }
    };
    let compile_time = started.elapsed();
    console.lock().meter.iter_mut().for_each(Meter::begin_search);

    let mut listener = Listener::new(session, arguments.asked(Some(problem)), problem);
    let mut first = None;
    let outcome = problem.solve_watched(
        &arguments.question(),
        |found| {
            if arguments.for_editor && !found.is_progress && first.is_none() {
                first = Some(found.solution.clone());
            }
            let flow = listener.hear(&found);
            picture.iter_mut().for_each(|picture| picture.hear(&found));
            flow
        },
        |progress| console.lock().meter.iter_mut().for_each(|meter| meter.advance(progress)),
    );
    if arguments.for_editor && arguments.shard.is_none() && !arguments.all_optimal {
        let result = Solved::new(problem, &outcome.report, first.as_ref()).to_json();
        result.into_iter().for_each(|result| crate::editor::report("result", result));
    }
    let statistics = arguments.stats.then(|| statistics::Table::new(&outcome.report.statistics, compile_time));
    let has_no_solution = outcome.report.status == Status::Unsatisfiable && arguments.shard.is_none();
    let (last_line, exit) = listener.end(outcome, problem, statistics.as_ref());
    let exit = if picture.is_some_and(|picture| picture.has_failed(problem)) { Exit::Fault } else { exit };
    console.finish(&last_line, exit);
    if has_no_solution && session.format() == Format::Text && !arguments.for_editor {
        console.tell("To see why, run `fdmc explain` with the same model and data.\n");
    }
    if let Some(statistics) = statistics.filter(|_| session.format() == Format::Text) {
        console.tell(&statistics.text());
    }
    exit
}
