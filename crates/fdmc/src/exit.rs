//! Exit statuses.

/// How a command ended. Of several, the greatest is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    /// A solution was found, the model is clean, or the answer asked for was given.
    Done = 0,
    /// The answer is no.
    No = 1,
    /// The model, the data or the command line is at fault.
    Fault = 2,
    /// Time, unfolding depth or Ctrl-C ended the work before the question was settled.
    Stopped = 3,
}

impl Exit {
    /// Ends the process, without the cost of freeing its memory piece by piece.
    pub(crate) fn now(self) -> ! {
        if let Some(advice) = crate::memory::advice() {
            crate::console::tell_at_once(&advice);
        }
        let _no_draft = crate::atomic_file::DRAFT.lock();
        std::process::exit(self as i32)
    }
}
