use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::Stop;

/// When to give up. The default never does.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    cancelled: Vec<Arc<AtomicBool>>,
    memory: Option<MemoryTest>,
}

#[derive(Clone)]
struct MemoryTest(Arc<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>);

impl fmt::Debug for MemoryTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("MemoryTest")
    }
}

impl Budget {
    /// Also gives up at `deadline`.
    pub fn until(mut self, deadline: Instant) -> Budget {
        self.deadline = Some(self.deadline.map_or(deadline, |earlier| earlier.min(deadline)));
        self
    }

    /// Also gives up once `flag` is set, by another thread or a signal handler.
    pub fn cancelled_by(mut self, flag: Arc<AtomicBool>) -> Budget {
        self.cancelled.push(flag);
        self
    }

    /// Also gives up while `is_too_much` says that of the memory in use. It is asked often, so it must be quick.
    pub fn memory_limit(mut self, is_too_much: impl Fn() -> bool + Send + Sync + RefUnwindSafe + 'static) -> Budget {
        self.memory = Some(MemoryTest(Arc::new(is_too_much)));
        self
    }

    /// Why work should stop now, if it should. This reads the clock, so call it every few thousand steps.
    pub fn check(&self) -> Result<(), Stop> {
        if self.cancelled.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Deadline)
        } else if self.memory.as_ref().is_some_and(|is_too_much| is_too_much.0()) {
            Err(Stop::Memory)
        } else {
            Ok(())
        }
    }
}
