//! The protocol's methods. They share one thread, so none does any work itself.

use std::sync::Arc;
use std::time::Duration;

use fdm_analysis::editor::Solved;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use crate::buffers::{Buffer, identity, lock, path_of};
use crate::capabilities::{self, Abilities};
use crate::features::{domains, fixes, layout, navigation, solutions, symbols, tokens, typing};
use crate::host::Host;
use crate::run::Stage::{Analysed, Checked, Counted};
use crate::run::guarded;
use crate::settings::{self, Settings};
use crate::workspace::Workspace;

/// An editor shows the old lens until it has the new one, so a longer search is answered with "searching…".
const LENS_PATIENCE: Duration = Duration::from_millis(150);

pub(crate) struct Server(Arc<Workspace>);

impl Server {
    pub(crate) fn new(client: Client, host: Host) -> Self {
        Self(Arc::new(Workspace::new(client, host)))
    }

    pub(crate) async fn solution(&self, params: solutions::SolutionParams) -> Result<Option<Value>> {
        let solutions::SolutionParams { text_document, index, width } = params;
        self.0.ask(&text_document.uri, Counted, move |view| Some(solutions::solution(&view, index, width))).await
    }

    pub(crate) async fn follow(&self, params: solutions::FollowParams) {
        self.0.follow(params.text_document.map(|document| document.uri));
    }

    pub(crate) async fn solved(&self, params: solutions::SolvedParams) {
        if let Some(solved) = Solved::from_json(&params.result) {
            self.0.take_result(params.text_document.uri, solved);
        }
    }

    /// Asks for the settings, if the editor gives them. It has none for us if it answers with `null`.
    fn pull_settings(&self, takes_empty: bool) {
        if lock(&self.0.abilities).gives_settings {
            let workspace = Arc::clone(&self.0);
            tokio::spawn(async move {
                let item = ConfigurationItem { scope_uri: None, section: Some(settings::SECTION.to_owned()) };
                if let Ok([section @ Value::Object(names)]) =
                    workspace.client.configuration(vec![item]).await.as_deref()
                    && (takes_empty || !names.is_empty())
                {
                    configure(&workspace, section).await;
                }
            });
        }
    }

    async fn tell(&self, kind: MessageType, text: &str) {
        // A notification would turn `[text](command:...)` in a name or a message into a link.
        self.0.client.show_message(kind, text.replace("](", "] (")).await;
    }

    /// Panics where a request is answered, so that a test can see the server outlive it.
    #[cfg(debug_assertions)]
    pub(crate) async fn panic(&self, document: TextDocumentIdentifier) -> Result<Option<()>> {
        self.0.ask(&document.uri, Analysed, |_| panic!("a panic was asked for")).await
    }
}

async fn configure(workspace: &Arc<Workspace>, section: &Value) {
    let (settings, complaints) = Settings::read(section);
    workspace.configure(settings);
    for complaint in complaints {
        workspace.client.show_message(MessageType::WARNING, complaint).await;
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        *lock(&self.0.abilities) = Abilities::of(&params.capabilities);
        let folders = params.workspace_folders.map(|folders| folders.into_iter().map(|folder| folder.uri).collect());
        let folders: Vec<Url> = folders.unwrap_or_else(|| params.root_uri.into_iter().collect());
        *lock(&self.0.folders) = folders.iter().filter_map(path_of).collect();
        configure(&self.0, &params.initialization_options.unwrap_or_default()).await;
        Ok(InitializeResult {
            capabilities: capabilities::of_server(),
            server_info: Some(ServerInfo {
                name: "fdmc".to_owned(),
                version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        // An empty section must not undo the options of `initialize`.
        self.pull_settings(false);
        if lock(&self.0.abilities).watches_files {
            // Without the watchers, a change on disk is seen at the next edit.
            let client = self.0.client.clone();
            tokio::spawn(async move { client.register_capability(vec![capabilities::file_watchers()]).await });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.0.cancel_all();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.store(Buffer::new(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        if let Some(buffer) = self.0.buffers.get(&params.text_document.uri) {
            self.0.store(buffer.changed(params.text_document.version, params.content_changes));
        }
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {}

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.close(&params.text_document.uri);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let files = params.changes.iter().filter_map(|change| path_of(&change.uri)).map(|path| identity(&path));
        files.for_each(|file| self.0.notice_change(&file));
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let mut folders = lock(&self.0.folders);
        folders.retain(|path| params.event.removed.iter().all(|folder| path_of(&folder.uri).as_ref() != Some(path)));
        folders.extend(params.event.added.iter().filter_map(|folder| path_of(&folder.uri)));
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if settings::are_ours(&params.settings) {
            configure(&self.0, &params.settings).await;
        } else {
            self.pull_settings(true);
        }
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.0.ask(&text_document.uri, Analysed, move |view| domains::hover(&view, position)).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let range = params.range;
        self.0.ask(&params.text_document.uri, Analysed, move |view| Some(domains::inlay_hints(&view, range))).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let lenses = |stage| self.0.ask(&params.text_document.uri, stage, |view| Some(solutions::lenses(&view)));
        if !lock(&self.0.abilities).refreshes_lenses {
            return lenses(Counted).await;
        }
        match tokio::time::timeout(LENS_PATIENCE, lenses(Counted)).await {
            Ok(answer) => answer,
            Err(_) => lenses(Checked).await,
        }
    }

    /// Some editors can pass no arguments, so without any it takes every open model.
    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        if params.command == fixes::APPLY {
            let [edit]: [WorkspaceEdit; 1] = serde_json::from_value(params.arguments.into())
                .map_err(|_| Error::invalid_params("the argument must be one edit"))?;
            return self.0.client.apply_edit(edit).await.map(|_| None);
        } else if params.command != solutions::REDUNDANT {
            return Err(Error::invalid_params(format!("there is no command `{}`", params.command)));
        }
        let named: Vec<Url> = serde_json::from_value(params.arguments.into())
            .map_err(|_| Error::invalid_params("each argument must be the URI of a model"))?;
        let models = if named.is_empty() { self.0.models() } else { named };
        for uri in &models {
            let summary = self.0.fade_redundant(uri).await?;
            let summary = summary.ok_or_else(|| Error::invalid_params(format!("{uri} is not an open model")))?;
            let name = path_of(uri).and_then(|path| Some(format!("{}: ", path.file_name()?.display())));
            let name = name.filter(|_| models.len() > 1).unwrap_or_default();
            self.tell(MessageType::INFO, &(name + &summary)).await;
        }
        Ok(None)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = &params.text_document.uri;
        let own = self.0.ask(uri, Checked, |view| Some(view.run.reports())).await?;
        let actions = fixes::code_actions(&[own.unwrap_or_default(), self.0.reports_on(uri)].concat(), &params);
        let takes_literals = lock(&self.0.abilities).takes_action_literals;
        Ok(Some(if takes_literals { actions } else { actions.into_iter().map(fixes::as_command).collect() }))
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        match self.0.ask(&text_document.uri, Checked, move |view| Some(typing::completion(&view, position))).await {
            // After an error the editor would offer nothing for this word. This makes it ask again.
            Err(error) if error.code == ErrorCode::ContentModified => {
                Ok(Some(CompletionList { is_incomplete: true, items: Vec::new() }.into()))
            }
            answer => answer,
        }
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.0.ask(&text_document.uri, Checked, move |view| typing::signature_help(&view, position)).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.0.ask(&text_document.uri, Checked, move |view| Some(navigation::definition(&view, position)?.into())).await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.0.ask(&text_document.uri, Checked, move |view| Some(navigation::highlights(&view, position))).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let with_declaration = params.context.include_declaration;
        self.0
            .ask(&text_document.uri, Checked, move |view| navigation::references(&view, position, with_declaration))
            .await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        let TextDocumentPositionParams { text_document, position } = params;
        let range = self.0.ask(&text_document.uri, Checked, move |view| navigation::prepare_rename(&view, position));
        Ok(range.await?.transpose()?.map(PrepareRenameResponse::Range))
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let name = params.new_name;
        let edit =
            self.0.ask(&text_document.uri, Checked, move |view| Some(navigation::rename(&view, position, &name)));
        edit.await?.transpose()
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.0.ask(&params.text_document.uri, Checked, |view| Some(symbols::of_document(&view))).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let (folders, buffers) = (lock(&self.0.folders).clone(), self.0.buffers.clone());
        let known = lock(&self.0.abilities).workspace_symbol_kinds.clone();
        guarded(move || Some(symbols::of_workspace(&params.query, &folders, &buffers, known.as_deref()))).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.0.ask(&params.text_document.uri, Checked, |view| Some(tokens::semantic_tokens(&view).into())).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.0.ask(&params.text_document.uri, Checked, |view| Some(layout::folding_ranges(&view))).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        match self.0.ask(&params.text_document.uri, Checked, |view| Some(layout::formatting(&view))).await? {
            Some(Err(reason)) => {
                self.tell(MessageType::WARNING, &reason).await;
                Ok(None)
            }
            edits => Ok(edits.and_then(std::result::Result::ok)),
        }
    }
}
