//! The line that shows, on a terminal, how far a long search has come.

use std::fmt::Write;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use fdm_solver::{Int, Progress};
use indicatif::{HumanCount, ProgressBar, ProgressStyle};

/// The line appears after the terminal has been quiet for this long, so a short run or a stream of results has none.
const PATIENCE: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);

/// What is known so far. The work updates it, and the supervisor draws it.
pub(crate) struct Meter {
    started: Instant,
    next_drawing: Instant,
    /// Present while the line is on the screen.
    line: Option<ProgressBar>,
    is_searching: bool,
    solutions: u64,
    /// Solutions on the way to the optimum.
    improvements: u64,
    best: Option<String>,
    bound: Option<Int>,
    results: Destination,
}

/// Where standard output goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Destination {
    /// An editor, which shows the progress apart from the results.
    Editor,
    Terminal,
    File,
    /// Another program, which may write to the same terminal at any time once it has been given something.
    Program {
        is_fed: bool,
    },
}

impl Meter {
    /// A meter, if standard error is a terminal.
    pub(crate) fn on_terminal() -> Option<Self> {
        io::stderr().is_terminal().then(|| Self::new(Destination::of_stdout()))
    }

    pub(crate) fn for_editor() -> Self {
        Self::new(Destination::Editor)
    }

    fn new(results: Destination) -> Self {
        let started = Instant::now();
        Self {
            started,
            next_drawing: started + PATIENCE,
            line: None,
            is_searching: false,
            solutions: 0,
            improvements: 0,
            best: None,
            bound: None,
            results,
        }
    }

    pub(crate) fn begin_search(&mut self) {
        self.is_searching = true;
    }

    /// `best` is such as `makespan = 55`.
    pub(crate) fn improve(&mut self, best: String) {
        self.improvements += 1;
        self.best = Some(best);
    }

    pub(crate) fn advance(&mut self, progress: &Progress) {
        self.solutions = progress.solutions;
        self.bound.clone_from(&progress.bound);
    }

    /// Clears the line, because something else is about to be written to the terminal.
    pub(crate) fn make_way(&mut self) {
        if let Some(line) = self.line.take() {
            line.finish_and_clear();
        }
        self.next_drawing = Instant::now() + PATIENCE;
    }

    pub(crate) fn make_way_for_results(&mut self) {
        if let Destination::Program { is_fed } = &mut self.results {
            *is_fed = true;
        }
        if !matches!(self.results, Destination::File | Destination::Editor) {
            self.make_way();
        }
    }

    /// Draws the line, if that is due.
    pub(crate) fn draw(&mut self) {
        let now = Instant::now();
        if now < self.next_drawing || self.results == (Destination::Program { is_fed: true }) {
            return;
        }
        self.next_drawing = now + REFRESH;
        if self.results == Destination::Editor {
            return crate::editor::report("progress", self.standing());
        }
        let text = self.text(now - self.started);
        let style = || ProgressStyle::with_template("{wide_msg}").expect("the template is well formed");
        self.line.get_or_insert_with(|| ProgressBar::no_length().with_style(style())).set_message(text);
    }

    fn text(&self, elapsed: Duration) -> String {
        let seconds = elapsed.as_secs();
        format!("[{}:{:02}:{:02}] {}", seconds / 3600, seconds / 60 % 60, seconds % 60, self.standing())
    }

    fn standing(&self) -> String {
        let mut text = String::new();
        match if self.solutions == 0 { self.improvements } else { self.solutions } {
            _ if !self.is_searching => text.push_str("compiling"),
            0 => text.push_str("no solution yet"),
            1 => text.push_str("1 solution"),
            several => _ = write!(text, "{} solutions", HumanCount(several)),
        }
        if let Some(best) = &self.best {
            _ = write!(text, "; best {best}");
        }
        if let Some(bound) = &self.bound {
            _ = write!(text, "; bound {bound}");
        }
        text
    }
}

impl Destination {
    fn of_stdout() -> Self {
        match io::stdout() {
            stdout if stdout.is_terminal() => Self::Terminal,
            stdout if is_file(&stdout) => Self::File,
            _ => Self::Program { is_fed: false },
        }
    }
}

/// A device such as `/dev/null` counts as a file.
#[cfg(unix)]
fn is_file(stdout: &io::Stdout) -> bool {
    use std::os::{fd::AsFd, unix::fs::FileTypeExt};
    let metadata = stdout.as_fd().try_clone_to_owned().and_then(|copy| std::fs::File::from(copy).metadata());
    metadata.is_ok_and(|metadata| metadata.is_file() || metadata.file_type().is_char_device())
}

#[cfg(not(unix))]
fn is_file(_: &io::Stdout) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_has_the_time_the_solutions_the_best_value_and_the_bound() {
        let (now, elapsed) = (Instant::now(), Duration::from_secs(3725));
        let mut meter = Meter {
            started: now,
            next_drawing: now,
            line: None,
            is_searching: false,
            solutions: 0,
            improvements: 0,
            best: None,
            bound: None,
            results: Destination::Terminal,
        };
        assert_eq!(meter.text(elapsed), "[1:02:05] compiling");
        meter.begin_search();
        assert_eq!(meter.text(elapsed), "[1:02:05] no solution yet");
        meter.improve("cost = 9".to_owned());
        meter.improve("cost = 7".to_owned());
        meter.bound = Some(5.into());
        assert_eq!(meter.text(elapsed), "[1:02:05] 2 solutions; best cost = 7; bound 5");
        (meter.solutions, meter.bound) = (1200, None);
        assert_eq!(meter.text(elapsed), "[1:02:05] 1,200 solutions; best cost = 7");
    }
}
