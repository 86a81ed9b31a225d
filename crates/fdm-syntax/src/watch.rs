//! How the caller ends a long parse or check.

use std::fmt;
use std::sync::Arc;

/// The pieces of work between two questions to the caller, who may read a clock.
const ASK_EVERY: u32 = 4096;

/// Tells long work when to give up. The default never does.
#[derive(Clone, Default)]
pub struct Watch {
    should_stop: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
    ticks: u32,
    has_stopped: bool,
}

impl Watch {
    /// Work gives up soon after `should_stop` is true, which it must then remain.
    pub fn new(should_stop: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { should_stop: Some(Arc::new(should_stop)), ..Self::default() }
    }

    /// Counts a small piece of work, and tells whether to give up.
    #[inline]
    pub fn tick(&mut self) -> bool {
        self.ticks = self.ticks.wrapping_add(1);
        if self.ticks.is_multiple_of(ASK_EVERY) {
            self.has_stopped = self.should_stop.as_ref().is_some_and(|should_stop| should_stop());
        }
        self.has_stopped
    }

    /// Whether a tick has said to give up, so that the work is incomplete.
    pub fn has_stopped(&self) -> bool {
        self.has_stopped
    }
}

impl fmt::Debug for Watch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watch").field("has_stopped", &self.has_stopped).finish_non_exhaustive()
    }
}
