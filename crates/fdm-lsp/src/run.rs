//! The work on one version of one model: first names and types, then values and domains, then [search](crate::search).
//!
//! A run is cancelled as soon as anything that it read changes. Each stage works on another thread and hands its
//! result to the requests that wait for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use fdm_analysis::editor::{Analysis, Candidates, CheckedModel, SolutionCount};
use fdm_solver::Budget;
use tokio::sync::{Mutex, watch};
use tokio::task::{JoinError, spawn_blocking};
use tower_lsp::jsonrpc::Error;
use tower_lsp::lsp_types::Url;

use crate::buffers::{Buffer, Buffers, Reader, path_of};
use crate::host::Host;
use crate::places::Places;
use crate::reports::{self, Report};
use crate::settings::Settings;

/// How long past its budget an analysis may take before requests are answered without it.
const GRACE: Duration = Duration::from_millis(500);

/// Freed memory is given back after work that took this long, or held this many bytes. Short work will soon reuse it.
const LONG_WORK: Duration = Duration::from_millis(500);
const MUCH_MEMORY: usize = 50 << 20;

/// A checked model, and where its spans are in the editor.
pub(crate) struct Snapshot {
    pub(crate) model: CheckedModel,
    pub(crate) places: Places,
}

impl Snapshot {
    pub(crate) fn new(
        uri: &Url,
        text: Arc<str>,
        defines: &[(String, String)],
        reader: &Reader,
        budget: &Budget,
    ) -> Self {
        let model = CheckedModel::within(budget, path_of(uri), text, defines, reader);
        Self { places: Places::new(model.sources(), uri, &reader.buffers), model }
    }
}

/// What a run has come to.
#[derive(Clone, Default)]
pub(crate) struct Progress {
    pub(crate) snapshot: Option<Arc<Snapshot>>,
    pub(crate) analysis: Option<Arc<Analysis>>,
    /// Those of the last stage that is done.
    pub(crate) reports: Arc<Vec<Report>>,
    /// Whether a hover has nothing more to wait for.
    pub(crate) is_over: bool,
    pub(crate) solution_count: Option<Arc<SolutionCount>>,
    /// Whether there is no count to wait for.
    pub(crate) is_counted: bool,
    pub(crate) candidates: Option<Arc<Candidates>>,
    /// Empty unless the user has asked for them.
    pub(crate) redundant: Arc<Vec<Report>>,
}

/// How much a request needs.
#[derive(Clone, Copy)]
pub(crate) enum Stage {
    Checked,
    Analysed,
    Counted,
}

pub(crate) struct Run {
    pub(crate) buffer: Buffer,
    pub(crate) settings: Arc<Settings>,
    pub(crate) reader: Reader,
    host: Host,
    cancelled: Arc<AtomicBool>,
    progress: watch::Sender<Progress>,
    /// Checking is slow to notice a cancellation, so the runs of a model take turns, and those that are overtaken skip theirs.
    turn: Arc<Mutex<()>>,
    pub(crate) turn_to_search: Arc<Mutex<()>>,
}

impl Run {
    pub(crate) fn new(
        buffer: Buffer,
        settings: Arc<Settings>,
        buffers: Buffers,
        host: Host,
        previous: Option<&Run>,
    ) -> Self {
        let turn = previous.map(|run| Arc::clone(&run.turn)).unwrap_or_default();
        Self {
            buffer,
            settings,
            reader: Reader::new(buffers),
            host,
            cancelled: Arc::default(),
            progress: Default::default(),
            turn,
            turn_to_search: previous.map(|run| Arc::clone(&run.turn_to_search)).unwrap_or_default(),
        }
    }

    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
        let progress = self.progress.send_replace(Progress { is_over: true, is_counted: true, ..Progress::default() });
        // Freeing a large model takes time.
        let host = self.host;
        spawn_blocking(move || {
            let before = (host.memory_in_use)();
            drop(progress);
            if before.saturating_sub((host.memory_in_use)()) > MUCH_MEMORY {
                (host.release_memory)();
            }
        });
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// A budget that starts now, and ends early if the run is cancelled.
    pub(crate) fn budget(&self, time: Duration) -> Budget {
        self.lifetime().until(Instant::now() + time)
    }

    /// A budget that ends only when the run is cancelled, or takes too much memory.
    pub(crate) fn lifetime(&self) -> Budget {
        self.host.limit(Budget::default().cancelled_by(Arc::clone(&self.cancelled)), self.settings.memory_limit)
    }

    pub(crate) fn progress(&self) -> Progress {
        self.progress.borrow().clone()
    }

    pub(crate) fn reports(&self) -> Vec<Report> {
        let progress = self.progress.borrow();
        [&progress.reports[..], &progress.redundant].concat()
    }

    /// Waits until a stage is done, has failed or is cancelled.
    pub(crate) async fn reach(&self, stage: Stage) -> Progress {
        let is_there = |progress: &Progress| match stage {
            Stage::Checked => progress.snapshot.is_some() || progress.is_over,
            Stage::Analysed => progress.is_over,
            Stage::Counted => progress.is_counted,
        };
        let mut receiver = self.progress.subscribe();
        receiver.wait_for(is_there).await.map(|progress| progress.clone()).unwrap_or_default()
    }

    pub(crate) fn finish(&self) {
        self.progress.send_modify(|progress| progress.is_over = true);
    }

    pub(crate) fn advance(&self, step: impl FnOnce(&mut Progress)) {
        if !self.is_cancelled() {
            self.progress.send_modify(step);
        }
    }

    pub(crate) async fn check(self: &Arc<Self>) -> Result<(), Error> {
        let (_turn, run) = (self.turn.lock().await, Arc::clone(self));
        if self.is_cancelled() {
            return Ok(());
        }
        guarded(move || {
            let (buffer, reader) = (&run.buffer, &run.reader);
            let snapshot =
                Snapshot::new(&buffer.uri, Arc::clone(&buffer.text), &run.settings.defines, reader, &run.lifetime());
            let reports = reports::convert(snapshot.model.diagnostics(), &snapshot.model, &snapshot.places, reader);
            run.advance(|progress| {
                (progress.snapshot, progress.reports) = (Some(Arc::new(snapshot)), Arc::new(reports))
            });
        })
        .await
    }

    /// Does work that may need much memory, on another thread.
    pub(crate) async fn heavy(&self, work: impl FnOnce() + Send + 'static) -> Result<(), Error> {
        let (start, host) = (Instant::now(), self.host);
        guarded(move || {
            work();
            if start.elapsed() > LONG_WORK {
                (host.release_memory)();
            }
        })
        .await
    }

    pub(crate) async fn analyse(self: &Arc<Self>) -> Result<(), Error> {
        let Some(snapshot) = self.progress.borrow().snapshot.clone() else { return Ok(()) };
        let (run, time) = (Arc::clone(self), self.settings.analysis_budget);
        let work = self.heavy(move || {
            let analysis = snapshot.model.analyse(&run.settings.data, &run.reader, &run.budget(time));
            let places = Places::new(analysis.sources(), &run.buffer.uri, &run.reader.buffers);
            let reports = reports::convert(analysis.diagnostics(), &snapshot.model, &places, &run.reader);
            run.advance(|progress| {
                (progress.analysis, progress.reports) = (Some(Arc::new(analysis)), Arc::new(reports))
            });
        });
        tokio::time::timeout(time + GRACE, work).await.unwrap_or(Ok(()))
    }
}

/// Does work on another thread, where it stalls nothing and where a panic is only an error.
pub(crate) async fn guarded<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, Error> {
    spawn_blocking(work).await.map_err(internal_error)
}

fn internal_error(error: JoinError) -> Error {
    Error { message: format!("this is a bug in fdmc: {error}").into(), ..Error::internal_error() }
}
