use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::Stop;

/// When to give up. The default never does.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    cancelled: Vec<Arc<AtomicBool>>,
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

    /// Why work should stop now, if it should. This reads the clock, so call it every few thousand steps.
    pub fn check(&self) -> Result<(), Stop> {
        if self.cancelled.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Deadline)
        } else {
            Ok(())
        }
    }
}
