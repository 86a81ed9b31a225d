//! What the server needs to know of its process and the system.

use fdm_solver::Budget;

/// The program that runs the server provides this.
#[derive(Clone, Copy)]
pub struct Host {
    /// The editor's process, if the command line names it.
    pub editor: Option<u32>,
    /// Whether a process is running.
    pub is_alive: fn(u32) -> bool,
    /// The bytes that are allocated.
    pub memory_in_use: fn() -> usize,
    /// Gives freed memory back to the system, which takes some milliseconds.
    pub release_memory: fn(),
    /// The most bytes that may be allocated.
    pub most_memory: usize,
}

impl Host {
    /// Lets work that starts now allocate this many bytes.
    pub(crate) fn limit(self, budget: Budget, allowance: usize) -> Budget {
        let limit = (self.memory_in_use)().saturating_add(allowance).min(self.most_memory);
        budget.memory_limit(move || (self.memory_in_use)() > limit)
    }
}
