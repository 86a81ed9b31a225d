//! Runs a command on a thread of its own, and watches over it.
//!
//! The work checks its budget and ends by itself. But some steps cannot check, such as waiting for standard input or
//! multiplying two huge integers, so work that overstays is abandoned. That makes the time limit and Ctrl-C hold in
//! every phase.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use fdm_solver::{Budget, Stop};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::console::Console;
use crate::exit::Exit;

/// The longest that a result waits in the buffer.
const ROUND: Duration = Duration::from_millis(25);
/// How long work may go on after it was asked to stop.
const GRACE: Duration = Duration::from_millis(400);
/// What a Rust program that panics exits with.
const PANIC_STATUS: i32 = 101;

/// Which signals ask the work to stop.
#[derive(Clone, Default)]
pub(crate) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// From now on, Ctrl-C sets this instead of ending the process.
    pub(crate) fn on_ctrl_c() -> Self {
        Self::default().on(SIGINT)
    }

    fn on(self, signal: i32) -> Self {
        // Without a handler the signal still ends the process, only less politely.
        _ = signal_hook::flag::register(signal, Arc::clone(&self.0));
        self
    }

    pub(crate) fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// A budget that ends on this interrupt, or `time_limit` from now.
    pub(crate) fn budget(&self, time_limit: Option<Duration>) -> Budget {
        let budget = Budget::default().cancelled_by(Arc::clone(&self.0));
        match time_limit.and_then(|limit| Instant::now().checked_add(limit)) {
            Some(deadline) => budget.until(deadline),
            None => budget,
        }
    }
}

/// The budget of a command that answers one question. A job scheduler's or an editor's SIGTERM counts as Ctrl-C.
pub(crate) fn command_budget(time_limit: Option<Duration>) -> Budget {
    Interrupt::on_ctrl_c().on(SIGTERM).budget(time_limit)
}

/// Does `work` on a stack of this many bytes, and ends the process with its status.
pub(crate) fn run(stack: usize, budget: &Budget, work: impl FnOnce(&Console) -> Exit + Send) -> ! {
    let console = &Console::default();
    let (alive, watch) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let worker = thread::Builder::new().name("fdmc".to_owned()).stack_size(stack).spawn_scoped(scope, move || {
            let _alive = alive;
            let exit = work(console);
            console.finish("", exit);
            console.lock().flush();
            exit.now()
        });
        if let Err(error) = worker {
            console.tell(&format!(
                "Error: cannot reserve the {} MB of stack that the limits need: {error}\n",
                stack >> 20
            ));
            Exit::Fault.now();
        }

        let mut asked_to_stop = None;
        let mut last_resort = None;
        while watch.recv_timeout(ROUND) == Err(mpsc::RecvTimeoutError::Timeout) {
            // A short run does not pay for this thread.
            last_resort
                .get_or_insert_with(|| thread::Builder::new().spawn_scoped(scope, || keep_ctrl_c_working(budget)));
            match budget.check() {
                Err(stop) if asked_to_stop.get_or_insert_with(Instant::now).elapsed() > GRACE => {
                    console.lock().abandon(stop);
                }
                _ => console.lock().refresh(),
            }
        }
        console.tell("This is a fault in fdmc, not in the model. Please report it, with the model.\n");
        std::process::exit(PANIC_STATUS)
    })
}

/// A reader that takes no more blocks both other threads. It may outlast the time limit and still get every result,
/// but it must not disable Ctrl-C.
fn keep_ctrl_c_working(budget: &Budget) {
    while budget.check() != Err(Stop::Cancelled) {
        thread::sleep(GRACE);
    }
    thread::sleep(2 * GRACE);
    Exit::Stopped.now()
}
