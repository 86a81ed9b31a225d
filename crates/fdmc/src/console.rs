//! Standard output and standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::exit::Exit;
use crate::progress::Meter;

/// Results wait until there are this many bytes, or until the supervisor's next round.
const BATCH: usize = 1 << 16;

/// Buffered standard output, shared by the thread that works and the one that supervises it.
#[derive(Default)]
pub(crate) struct Console(Mutex<Output>);

/// What is waiting to be written.
#[derive(Default)]
pub(crate) struct Output {
    pending: Vec<u8>,
    /// How to end the output if the work has to be abandoned.
    last_words: Option<LastWords>,
    /// The exit status in that case, if it is not the usual one.
    exit_when_abandoned: Option<Exit>,
    /// The exit status, once all results are in.
    finished: Option<Exit>,
    /// A file that was asked for, until it is written or reported.
    pub(crate) unwritten: Option<std::path::PathBuf>,
    /// Whether the user has settings, and no command line.
    pub(crate) is_for_editor: bool,
    /// Present while progress is shown.
    pub(crate) meter: Option<Meter>,
}

/// Gives the end of the output, from the reason for stopping.
pub(crate) type LastWords = Box<dyn FnOnce(fdm_solver::Stop) -> String + Send>;

impl Console {
    pub(crate) fn lock(&self) -> MutexGuard<'_, Output> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds a result.
    pub(crate) fn print(&self, text: &str) {
        self.lock().print(text);
    }

    /// Adds the last result, after which the work is never abandoned.
    pub(crate) fn finish(&self, text: &str, exit: Exit) -> Exit {
        let mut output = self.lock();
        output.close(exit);
        output.print(text);
        exit
    }

    /// Writes to standard error, after the results so far.
    pub(crate) fn tell(&self, text: &str) {
        let mut output = self.lock();
        output.flush();
        output.meter.iter_mut().for_each(Meter::make_way);
        drop(output);
        tell_at_once(text);
    }
}

/// Writes to standard error. Nothing can be done if that fails.
pub(crate) fn tell_at_once(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

impl Output {
    pub(crate) fn print(&mut self, text: &str) {
        self.pending.extend_from_slice(text.as_bytes());
        if self.pending.len() >= BATCH {
            self.flush();
        }
    }

    pub(crate) fn set_last_words(&mut self, words: impl FnOnce(fdm_solver::Stop) -> String + Send + 'static) {
        self.last_words = Some(Box::new(words));
    }

    pub(crate) fn set_exit_when_abandoned(&mut self, exit: Exit) {
        self.exit_when_abandoned = Some(exit);
    }

    /// Ends the output and the process, unless all results are in.
    pub(crate) fn abandon(&mut self, stop: fdm_solver::Stop) {
        if self.finished.is_none() {
            let exit = self.exit_when_abandoned.unwrap_or(Exit::Stopped);
            self.close(exit);
            self.flush();
            let words = self.last_words.take().map(|words| words(stop));
            self.print(&words.unwrap_or_default());
            self.tell_of_unwritten();
            exit.now();
        }
    }

    /// Writes what is waiting, and says which file a stop has left unwritten.
    pub(crate) fn tell_of_unwritten(&mut self) {
        self.flush();
        if let Some(path) = self.unwritten.take() {
            self.end_progress();
            tell_at_once(&format!("The stop came first: `{}` is not written.\n", path.display()));
        }
    }

    fn close(&mut self, exit: Exit) {
        self.finished = Some(exit);
        self.end_progress();
    }

    fn end_progress(&mut self) {
        self.meter.take().iter_mut().for_each(Meter::make_way);
    }

    /// Writes what is waiting, and brings the progress up to date.
    pub(crate) fn refresh(&mut self) {
        self.flush();
        self.meter.iter_mut().for_each(Meter::draw);
    }

    /// Writes what is waiting. If nobody reads it any more, the process ends quietly.
    pub(crate) fn flush(&mut self) {
        if self.pending.is_empty() {
            return;
        }
        self.meter.iter_mut().for_each(Meter::make_way_for_results);
        let mut stdout = io::stdout().lock();
        match stdout.write_all(&self.pending).and_then(|()| stdout.flush()) {
            Ok(()) => self.pending.clear(),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.finished.unwrap_or(Exit::Done).now(),
            Err(error) => {
                self.end_progress();
                tell_at_once(&format!("Error: cannot write the results: {error}\n"));
                Exit::Fault.now();
            }
        }
    }
}

/// Whether standard error is a terminal on which colour is welcome.
pub(crate) fn diagnostics_are_colored() -> bool {
    is_colored(&io::stderr())
}

/// Whether a stream is a terminal on which colour is welcome.
pub(crate) fn is_colored(stream: &impl IsTerminal) -> bool {
    let variable = std::env::var_os;
    stream.is_terminal()
        && variable("NO_COLOR").is_none_or(|value| value.is_empty())
        && variable("TERM").is_none_or(|term| term != "dumb")
}
