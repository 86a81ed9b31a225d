//! Listing and counting on several threads, by work stealing.
//!
//! When a worker is idle, a busy one gives away its oldest open branch. That branch comes after all that the giver has
//! left, and before whatever it gave away earlier. So where order is promised, each part has a channel of its own, and
//! the caller's thread reads them like a stack.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::job::{Halt, Job, Observer};
use super::listing::Lister;
use super::plan::Latitude;
use super::reporter::Reporter;
use super::{Path, Searcher};
use crate::{Bound, Solution, Statistics, Stop};

/// A channel holds this many messages, each of at most this many values, which bounds the memory.
const CAPACITY: usize = 256;
const BATCH_VALUES: usize = 2048;

enum Message {
    Counted(u64),
    Found(Vec<Solution>),
    /// The part that comes after this one.
    Then(Receiver<Message>),
    Stopped(Stop),
}

struct Part {
    path: Path,
    channel: SyncSender<Message>,
}

#[derive(Default)]
struct Queue {
    parts: Vec<Part>,
    busy: usize,
}

struct Board {
    queue: Mutex<Queue>,
    changed: Condvar,
    /// The number of workers that have no part, and for which there is none in the queue.
    idle: AtomicUsize,
}

impl Board {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `None` when all the work is done.
    fn take(&self) -> Option<(Part, Shift<'_>)> {
        let waiting = self.changed.wait_while(self.queue(), |queue| queue.parts.is_empty() && queue.busy > 0);
        let mut queue = waiting.unwrap_or_else(PoisonError::into_inner);
        let part = queue.parts.pop()?;
        queue.busy += 1;
        Some((part, Shift(self)))
    }
}

/// A worker's time on one part. It ends even if the worker panics, so the others never wait in vain.
struct Shift<'a>(&'a Board);

impl Drop for Shift<'_> {
    fn drop(&mut self) {
        self.0.queue().busy -= 1;
        self.0.idle.fetch_add(1, Ordering::Relaxed);
        self.0.changed.notify_all();
    }
}

struct Worker<'a> {
    job: &'a Job<'a>,
    board: &'a Board,
    channel: SyncSender<Message>,
    keeps_solutions: bool,
    is_ordered: bool,
    /// Solutions are sent at least this often.
    batch: u64,
    counted: u64,
    found: Vec<Solution>,
}

impl Worker<'_> {
    fn send(&self, message: Message) -> Result<(), Halt> {
        self.channel.send(message).map_err(|_| Halt::Dismissed)
    }

    fn flush(&mut self) -> Result<(), Halt> {
        let (counted, found) = (std::mem::take(&mut self.counted), std::mem::take(&mut self.found));
        if counted == 0 {
            Ok(())
        } else {
            self.send(if self.keeps_solutions { Message::Found(found) } else { Message::Counted(counted) })
        }
    }
}

impl Observer for Worker<'_> {
    #[inline]
    fn found(&mut self, searcher: &dyn Searcher) -> Result<(), Halt> {
        self.counted += 1;
        if self.keeps_solutions {
            let mut solution = Solution::default();
            self.job.read(searcher, &mut solution);
            self.found.push(solution);
        }
        if self.counted >= self.batch { self.flush() } else { Ok(()) }
    }

    fn paused(&mut self, searcher: &mut dyn Searcher) -> Result<(), Halt> {
        if self.keeps_solutions {
            self.flush()?;
        }
        let idle = &self.board.idle;
        if idle.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |idle| idle.checked_sub(1)).is_err() {
            return Ok(());
        }
        let Some(path) = searcher.give_away() else {
            idle.fetch_add(1, Ordering::Relaxed);
            return Ok(());
        };
        let (own, next) = sync_channel(CAPACITY);
        self.board.queue().parts.push(Part { path, channel: if self.is_ordered { own } else { self.channel.clone() } });
        self.board.changed.notify_one();
        if self.is_ordered { self.send(Message::Then(next)) } else { Ok(()) }
    }
}

pub(super) fn list(reporter: &mut Reporter<'_, '_, '_>, path: Path) -> Result<(), Halt> {
    let (search, is_over) = (reporter.search, Arc::new(AtomicBool::new(false)));
    let threads = search.threads;
    let keeps_solutions = !search.count_only;
    let limit = search.limit.unwrap_or(u64::MAX);
    let mut job = reporter.job.clone();
    job.budget = job.budget.cancelled_by(Arc::clone(&is_over));
    let (channel, first) = sync_channel(CAPACITY);
    let queue = Mutex::new(Queue { parts: vec![Part { path, channel }], busy: 0 });
    let board = Board { queue, changed: Condvar::new(), idle: AtomicUsize::new(threads - 1) };
    let batch = if keeps_solutions { 1 + BATCH_VALUES / (1 + job.plan.variables.len()) } else { 1 << 16 };
    let work = || {
        let mut lister = Lister::new(job.clone());
        while let Some((Part { path, channel }, _shift)) = board.take() {
            let is_ordered = keeps_solutions && job.plan.latitude != Latitude::Free;
            let batch = (batch as u64).min(limit.div_ceil(64));
            let mut worker = Worker {
                job: &job,
                board: &board,
                channel,
                keeps_solutions,
                is_ordered,
                batch,
                counted: 0,
                found: Vec::new(),
            };
            let outcome = lister.list(path, &mut worker);
            // Sending fails only when the search is over.
            let _ = worker.flush().and_then(|()| match outcome {
                Err(Halt::Stopped(stop)) => worker.send(Message::Stopped(stop)),
                _ => Ok(()),
            });
        }
        lister.statistics().collect::<Vec<Statistics>>()
    };
    std::thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        let outcome = gather(reporter, first);
        is_over.store(true, Ordering::Relaxed);
        for worker in workers {
            let parts = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            parts.iter().for_each(|part| reporter.add_statistics(part));
        }
        outcome
    })
}

fn gather(reporter: &mut Reporter<'_, '_, '_>, first: Receiver<Message>) -> Result<(), Halt> {
    let mut stack = vec![first];
    while let Some(current) = stack.pop() {
        loop {
            match current.recv_timeout(Duration::from_millis(50)) {
                Ok(Message::Counted(solutions)) => reporter.tally(solutions, || false)?,
                Ok(Message::Found(solutions)) => solutions.into_iter().try_for_each(|solution| {
                    reporter.solution = solution;
                    reporter.list(|| false)
                })?,
                Ok(Message::Then(next)) => stack.push(next),
                Ok(Message::Stopped(stop)) => return Err(stop.into()),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            reporter.keep_informed(Bound::Inf)?;
        }
    }
    Ok(())
}
