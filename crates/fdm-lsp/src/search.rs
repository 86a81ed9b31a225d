//! The stages of a run that search. They come last, so that hints, hovers and errors never wait for them.

use std::sync::Arc;
use std::time::Duration;

use fdm_analysis::editor::{Inquiry, Solved};
use fdm_syntax::Diagnostic;
use tower_lsp::jsonrpc::Error;

use crate::places::Places;
use crate::reports::{self, Report};
use crate::run::{Progress, Run, Snapshot, Stage};

/// The user has asked for the redundant constraints and waits for them, so they get at least this long.
const LEAST_REDUNDANCY_BUDGET: Duration = Duration::from_secs(10);

impl Run {
    /// Puts questions to the model, each of which may take this long.
    pub(crate) fn inquiry<'a>(&'a self, snapshot: &'a Snapshot, time: Duration) -> Inquiry<'a> {
        let (data, files) = (&self.settings.data, &self.reader);
        Inquiry { model: &snapshot.model, data, files, lifetime: self.lifetime(), time }
    }

    /// Counts the solutions, or finds the best.
    pub(crate) async fn count(self: &Arc<Self>) -> Result<(), Error> {
        let outcome = self.search(|run, inquiry, progress| {
            let solution_count = inquiry.solution_count(progress.analysis.as_deref()).map(Arc::new);
            let candidates = solution_count
                .as_ref()
                .and_then(|solution_count| solution_count.candidates(progress.analysis.as_ref()?))
                .map(Arc::new);
            run.advance(|progress| (progress.solution_count, progress.candidates) = (solution_count, candidates));
        });
        let outcome = outcome.await;
        self.advance(|progress| progress.is_counted = true);
        outcome
    }

    /// Takes the result of the user's own search, if it is about this model and tells more. Returns whether it did.
    pub(crate) async fn adopt(self: &Arc<Self>, solved: Arc<Solved>) -> bool {
        let before = self.reach(Stage::Counted).await.solution_count;
        let adopted = self.search(move |run, inquiry, progress| {
            if let Some(solution_count) = progress.solution_count.as_ref().and_then(|own| inquiry.adopt(&solved, own)) {
                run.advance(|progress| progress.solution_count = Some(Arc::new(solution_count)));
            }
        });
        adopted.await.is_ok()
            && before.zip(self.progress().solution_count).is_some_and(|(old, new)| !Arc::ptr_eq(&old, &new))
    }

    /// Finds a minimal conflict, or else the values that occur in solutions.
    pub(crate) async fn explain(self: &Arc<Self>) -> Result<(), Error> {
        self.search(|run, inquiry, progress| {
            let (Some(solution_count), Some(analysis)) = (&progress.solution_count, &progress.analysis) else { return };
            if solution_count.is_unsatisfiable() {
                let reports = run.convert(&inquiry.diagnostics_with_conflict(analysis), progress);
                run.advance(|progress| progress.reports = reports);
            } else if solution_count.has_solution() && progress.candidates.is_none() {
                let candidates = inquiry.candidates().map(Arc::new);
                run.advance(|progress| progress.candidates = candidates);
            }
        })
        .await
    }

    /// Marks the redundant constraints for as long as this run lasts, and says what it found.
    pub(crate) fn mark_redundant(&self, snapshot: &Snapshot, progress: &Progress) -> String {
        let inquiry = self.inquiry(snapshot, self.settings.search_budget.max(LEAST_REDUNDANCY_BUDGET));
        let found = inquiry.redundant(progress.analysis.as_deref());
        let reports = self.convert(&found.diagnostics, progress);
        self.advance(|progress| progress.redundant = reports);
        found.summary
    }

    /// The searches of a model take turns, so that those which are cancelled but have not yet noticed do not pile up.
    async fn search(
        self: &Arc<Self>,
        work: impl FnOnce(&Run, Inquiry<'_>, &Progress) + Send + 'static,
    ) -> Result<(), Error> {
        let (_turn, run) = (self.turn_to_search.lock().await, Arc::clone(self));
        if self.is_cancelled() || self.settings.search_budget.is_zero() {
            return Ok(());
        }
        self.heavy(move || {
            let progress = run.progress();
            if let Some(snapshot) = &progress.snapshot {
                work(&run, run.inquiry(snapshot, run.settings.search_budget), &progress);
            }
        })
        .await
    }

    fn convert(&self, diagnostics: &[Diagnostic], progress: &Progress) -> Arc<Vec<Report>> {
        let (Some(snapshot), Some(analysis)) = (&progress.snapshot, &progress.analysis) else { return Arc::default() };
        let places = Places::new(analysis.sources(), &self.buffer.uri, &self.reader.buffers);
        Arc::new(reports::convert(diagnostics, &snapshot.model, &places, &self.reader))
    }
}
