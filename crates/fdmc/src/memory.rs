//! The memory limit, which stops work with a message before the system would end the process.

use std::alloc::System;
use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use cap::Cap;
use fdm_solver::Budget;

#[global_allocator]
static HEAP: Cap<System> = Cap::new(System, usize::MAX);

/// No default limit is lower.
const LEAST: usize = 32 << 20;

/// The limit that work has met, in bytes, or 0.
static REACHED: AtomicUsize = AtomicUsize::new(0);

#[derive(clap::Args)]
pub(crate) struct MemoryArguments {
    /// The megabytes of memory [default: most of what the system allows]
    #[arg(long, value_name = "MB", value_parser = crate::arguments::positive::<NonZeroUsize>, hide_short_help = true)]
    max_memory: Option<NonZeroUsize>,
}

impl MemoryArguments {
    /// Adds the limit to the budget of work that has a stack of this many bytes.
    pub(crate) fn limit(&self, budget: Budget, stack: usize) -> Budget {
        let given = self.max_memory.map(|megabytes| megabytes.get().saturating_mul(1 << 20));
        let default = OnceLock::new();
        budget.memory_limit(move || {
            // Asking the system takes a millisecond, which a small model need not pay.
            let limit = given
                .unwrap_or_else(|| if in_use() < LEAST { LEAST } else { *default.get_or_init(|| available(stack)) });
            let is_too_much = in_use() > limit;
            if is_too_much {
                REACHED.store(limit, Ordering::Relaxed);
            }
            is_too_much
        })
    }
}

/// The bytes that are allocated.
pub(crate) fn in_use() -> usize {
    HEAP.allocated()
}

/// The bytes that may safely be allocated, beside `reserved` bytes of stacks.
pub(crate) fn available(reserved: usize) -> usize {
    /// For the program, small stacks and the allocator's arenas.
    const OVERHEAD: u64 = 400 << 20;
    let physical = installed().map(|bytes| bytes / 4 * 3);
    // The largest list may double before the next check, and such a cap counts its unused half too.
    let addresses = address_cap().map(|bytes| (bytes.saturating_sub(reserved as u64 + OVERHEAD) / 2).max(LEAST as u64));
    physical.into_iter().chain(addresses).min().and_then(|bytes| bytes.try_into().ok()).unwrap_or(usize::MAX)
}

/// The memory of the machine, or of the container.
fn installed() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    let machine = Some(system.total_memory()).filter(|&bytes| bytes > 0)?;
    Some(system.cgroup_limits().map_or(machine, |limits| limits.total_memory.min(machine)))
}

/// What `ulimit -v` or `ulimit -d` allows.
#[cfg(unix)]
fn address_cap() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current).min()
}

#[cfg(not(unix))]
fn address_cap() -> Option<u64> {
    None
}

/// What to tell of a stop, if work has met the limit.
pub(crate) fn advice() -> Option<String> {
    let megabytes = NonZeroUsize::new(REACHED.load(Ordering::Relaxed))?.get() >> 20;
    Some(format!("The model needs more than the memory limit of {megabytes} MB; raise it with `--max-memory MB`.\n"))
}

/// Gives freed memory back to the system. Left to itself, glibc keeps hundreds of megabytes for each thread.
pub(crate) fn release() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[expect(unsafe_code, reason = "`malloc_trim` has no precondition, and no crate wraps it")]
    unsafe {
        libc::malloc_trim(0);
    }
}
