//! The open models, each with its latest run, and what starts a new one.
//!
//! No method that takes a change is `async`: the change is stored before any later message is looked at.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::pin::pin;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fdm_analysis::editor::{Analysis, Solved};
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{MessageType, TextDocumentIdentifier, Url};

use crate::buffers::{Buffer, Buffers, lock, path_of, plain_spelling};
use crate::capabilities::Abilities;
use crate::features::solutions::{SolutionsChanged, SolutionsChangedParams};
use crate::host::Host;
use crate::reports::{Noticeboard, Report};
use crate::run::{Progress, Run, Snapshot, Stage, guarded};
use crate::settings::Settings;

/// After this long, errors of syntax and types are published without waiting for the rest.
const PATIENCE: Duration = Duration::from_millis(100);

pub(crate) struct Workspace {
    pub(crate) client: Client,
    pub(crate) buffers: Buffers,
    pub(crate) abilities: Mutex<Abilities>,
    pub(crate) folders: Mutex<Vec<PathBuf>>,
    host: Host,
    settings: Mutex<Arc<Settings>>,
    /// The model in the editor's panel, which is read from the disk while it is not open.
    followed: Mutex<Option<Url>>,
    /// The latest search that the user had made.
    solved: Mutex<Option<(Url, Arc<Solved>)>>,
    runs: Mutex<HashMap<Url, Arc<Run>>>,
    noticeboard: Mutex<Noticeboard>,
}

/// What a request is answered from.
pub(crate) struct View<'a> {
    pub(crate) run: &'a Run,
    pub(crate) snapshot: &'a Snapshot,
    /// Absent if it was not waited for, or has failed.
    pub(crate) analysis: Option<&'a Analysis>,
    /// All that the run had come to when the request was taken up.
    pub(crate) progress: &'a Progress,
    pub(crate) abilities: Abilities,
    pub(crate) folders: Vec<PathBuf>,
}

impl Workspace {
    pub(crate) fn new(client: Client, host: Host) -> Self {
        Self {
            client,
            host,
            followed: Mutex::default(),
            solved: Mutex::default(),
            buffers: Buffers::default(),
            abilities: Mutex::default(),
            folders: Mutex::default(),
            settings: Mutex::default(),
            runs: Mutex::default(),
            noticeboard: Mutex::default(),
        }
    }

    /// Takes a text that is newly open, or has changed.
    pub(crate) fn store(self: &Arc<Self>, buffer: Buffer) {
        lock(&self.noticeboard).note_spelling(&buffer.uri);
        self.buffers.insert(buffer.clone());
        if let Some(identity) = &buffer.identity {
            self.restart_readers_of(identity);
        }
        if buffer.is_model {
            self.start(buffer);
        }
    }

    pub(crate) fn close(self: &Arc<Self>, uri: &Url) {
        if let Some(identity) = self.buffers.remove(uri).and_then(|buffer| buffer.identity) {
            self.restart_readers_of(&identity);
        }
        self.leave(uri);
    }

    /// Ends the work on a model that is not open, unless the panel shows it.
    fn leave(self: &Arc<Self>, uri: &Url) {
        let is_followed = lock(&self.followed).as_ref() == Some(uri);
        if let Some(saved) = is_followed.then(|| Buffer::saved(uri)).flatten() {
            if self.run(uri).is_none_or(|run| run.buffer.text != saved.text) {
                self.start(saved);
            }
            return;
        }
        let (workspace, run) = (Arc::clone(self), lock(&self.runs).remove(uri));
        run.inspect(|run| run.cancel());
        let (uri, files) = (uri.clone(), lock(&self.noticeboard).remove(uri));
        tokio::spawn(async move {
            workspace.publish(files).await;
            if is_followed {
                workspace.notify_panel(uri, true, Vec::new()).await;
            }
        });
    }

    pub(crate) fn follow(self: &Arc<Self>, model: Option<Url>) {
        let before = std::mem::replace(&mut *lock(&self.followed), model.clone());
        [before, model].iter().flatten().filter(|uri| self.buffers.get(uri).is_none()).for_each(|uri| self.leave(uri));
    }

    /// Takes a change on disk to a file, or to a folder and all that is in it.
    pub(crate) fn notice_change(self: &Arc<Self>, identity: &Path) {
        if self.buffers.of_file(identity).is_some() {
            return;
        }
        self.restart_readers_of(identity);
        let followed = lock(&self.followed).clone().filter(|uri| self.buffers.get(uri).is_none());
        let is_changed =
            |uri: &Url| path_of(uri).is_some_and(|path| crate::buffers::identity(&path).starts_with(identity));
        followed.filter(is_changed).inspect(|uri| self.leave(uri));
    }

    pub(crate) fn take_result(self: &Arc<Self>, model: Url, solved: Solved) {
        let (workspace, run) = (Arc::clone(self), self.run(&model));
        *lock(&self.solved) = Some((model, Arc::new(solved)));
        tokio::spawn(async move {
            if let Some(run) = run
                && workspace.adopt(&run).await
            {
                _ = workspace.tell_of_count(&run).await;
            }
        });
    }

    async fn adopt(&self, run: &Arc<Run>) -> bool {
        let solved = lock(&self.solved).clone().filter(|(model, _)| *model == run.buffer.uri);
        match solved {
            Some((_, solved)) => run.adopt(solved).await,
            None => false,
        }
    }

    pub(crate) fn configure(self: &Arc<Self>, settings: Settings) {
        let before = std::mem::replace(&mut *lock(&self.settings), Arc::new(settings.clone()));
        if *before != settings {
            self.restart(|_| true);
        }
    }

    pub(crate) fn restart_readers_of(self: &Arc<Self>, identity: &Path) {
        self.restart(|run| run.reader.depends_on(identity));
    }

    pub(crate) fn cancel_all(&self) {
        lock(&self.runs).drain().for_each(|(_, run)| run.cancel());
    }

    /// Starts models anew whose own text is as it was, so the editor has to be told to ask again.
    fn restart(self: &Arc<Self>, is_stale: impl Fn(&Run) -> bool) {
        let stale: Vec<Buffer> =
            lock(&self.runs).values().filter(|run| is_stale(run)).map(|run| run.buffer.clone()).collect();
        if stale.is_empty() {
            return;
        }
        stale.into_iter().for_each(|buffer| self.start(buffer));
        self.refresh_lenses();
        let (client, abilities) = (self.client.clone(), lock(&self.abilities).clone());
        tokio::spawn(async move {
            let hints = async { abilities.refreshes_hints && client.inlay_hint_refresh().await.is_ok() };
            let tokens = async { abilities.refreshes_tokens && client.semantic_tokens_refresh().await.is_ok() };
            tokio::join!(hints, tokens)
        });
    }

    fn start(self: &Arc<Self>, buffer: Buffer) {
        let (uri, previous) = (buffer.uri.clone(), lock(&self.runs).get(&buffer.uri).cloned());
        let run = Arc::new(Run::new(
            buffer,
            lock(&self.settings).clone(),
            self.buffers.clone(),
            self.host,
            previous.as_deref(),
        ));
        previous.inspect(|previous| previous.cancel());
        lock(&self.noticeboard).expire(&uri);
        lock(&self.runs).insert(uri, Arc::clone(&run));
        tokio::spawn(Arc::clone(self).drive(run));
    }

    async fn drive(self: Arc<Self>, run: Arc<Run>) {
        self.tell_panel(&run, false).await;
        let mut outcome = run.check().await;
        if outcome.is_ok() {
            let mut analysis = pin!(run.analyse());
            outcome = match tokio::time::timeout(PATIENCE, &mut analysis).await {
                Ok(outcome) => outcome,
                Err(_) => tokio::join!(analysis, self.post(&run)).0,
            };
        }
        run.finish();
        self.post(&run).await;
        if let Err(error) = outcome.and(self.search(&run).await) {
            let message = format!("cannot analyse {}: {}", run.buffer.uri, error.message);
            self.client.log_message(MessageType::ERROR, message).await;
        }
    }

    async fn search(&self, run: &Arc<Run>) -> Result<()> {
        let counted = run.count().await;
        self.adopt(run).await;
        counted.and(self.tell_of_count(run).await)
    }

    async fn tell_of_count(&self, run: &Arc<Run>) -> Result<()> {
        if !run.is_cancelled() && !run.settings.search_budget.is_zero() {
            self.refresh_lenses();
        }
        let explained = run.explain().await;
        if run.progress().solution_count.is_some_and(|solution_count| solution_count.is_unsatisfiable()) {
            self.post(run).await;
        }
        self.tell_panel(run, true).await;
        explained
    }

    fn refresh_lenses(&self) {
        if lock(&self.abilities).refreshes_lenses {
            let client = self.client.clone();
            tokio::spawn(async move { client.code_lens_refresh().await });
        }
    }

    async fn tell_panel(&self, run: &Run, is_settled: bool) {
        if !run.is_cancelled() {
            let analysis = run.progress().analysis;
            let sources = analysis.iter().flat_map(|analysis| analysis.sources().iter().skip(1));
            let inputs = sources.filter_map(|(_, source)| self.buffers.uri(source.path()?)).collect();
            self.notify_panel(run.buffer.uri.clone(), is_settled, inputs).await;
        }
    }

    async fn notify_panel(&self, model: Url, is_settled: bool, inputs: Vec<Url>) {
        if lock(&self.abilities).shows_solutions {
            let params =
                SolutionsChangedParams { text_document: TextDocumentIdentifier::new(model), is_settled, inputs };
            self.client.send_notification::<SolutionsChanged>(params).await;
        }
    }

    /// Fades a model's redundant constraints until it changes, and says what was found.
    pub(crate) async fn fade_redundant(&self, uri: &Url) -> Result<Option<String>> {
        let mark = |view: View<'_>| Some(view.run.mark_redundant(view.snapshot, view.progress));
        let summary = self.ask(uri, Stage::Analysed, mark).await?;
        if let Some(run) = self.run(uri) {
            self.post(&run).await;
        }
        Ok(summary)
    }

    pub(crate) fn models(&self) -> Vec<Url> {
        lock(&self.runs).keys().cloned().collect()
    }

    async fn post(&self, run: &Run) {
        if !run.is_cancelled() {
            let files = lock(&self.noticeboard).post(&run.buffer.uri, run.reports());
            self.publish(files).await;
        }
    }

    async fn publish(&self, files: BTreeSet<Url>) {
        for uri in files {
            // A model that is still being checked will publish its own file, and until then has nothing to say of it.
            if self.run(&uri).is_some_and(|run| !lock(&self.noticeboard).is_current(&run.buffer.uri)) {
                continue;
            }
            let diagnostics = Vec::from_iter(self.reports_on(&uri).into_iter().map(|report| report.diagnostic));
            let mut spellings = Vec::from_iter(self.buffers.at(&uri).into_iter().map(|it| (it.uri, Some(it.version))));
            if spellings.is_empty() {
                spellings.push((lock(&self.noticeboard).spelling(&uri), None));
            }
            for (uri, version) in spellings {
                self.client.publish_diagnostics(uri, diagnostics.clone(), version).await;
            }
        }
    }

    pub(crate) fn reports_on(&self, uri: &Url) -> Vec<Report> {
        lock(&self.noticeboard).of_file(uri)
    }

    fn run(&self, uri: &Url) -> Option<Arc<Run>> {
        let (runs, plain) = (lock(&self.runs), plain_spelling(uri));
        runs.get(uri).or_else(|| runs.values().find(|run| plain_spelling(&run.buffer.uri) == plain)).cloned()
    }

    /// Answers a request about a model from its present text, or with `None` if it is no open model.
    ///
    /// If the model is edited meanwhile, the request's positions mean nothing any more, and it fails. If only an
    /// import or a setting changes, it is answered anew.
    pub(crate) async fn ask<T: Send + 'static>(
        &self,
        uri: &Url,
        stage: Stage,
        query: impl Fn(View<'_>) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        let Some(mut run) = self.run(uri) else { return Ok(None) };
        let query = Arc::new(query);
        loop {
            let progress = run.reach(stage).await;
            let asked = Arc::clone(&run);
            let query = Arc::clone(&query);
            let abilities = lock(&self.abilities).clone();
            let folders = lock(&self.folders).clone();
            let answer = guarded(move || {
                let (snapshot, analysis) = (progress.snapshot.as_deref()?, progress.analysis.as_deref());
                query(View { run: &asked, snapshot, analysis, progress: &progress, abilities, folders })
            });
            let answer = answer.await;
            if !run.is_cancelled() {
                return answer;
            }
            let next = self.run(uri).filter(|next| Arc::ptr_eq(&next.buffer.text, &run.buffer.text));
            run = next.ok_or(Error::new(ErrorCode::ContentModified))?;
        }
    }
}
