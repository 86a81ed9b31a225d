//! What the editor and the server tell each other that they can do.

use tower_lsp::lsp_types::*;

/// The editor's capabilities that change what the server does.
#[derive(Clone, Copy, Default)]
pub(crate) struct Abilities {
    pub(crate) refreshes_hints: bool,
    pub(crate) refreshes_tokens: bool,
    pub(crate) watches_files: bool,
    pub(crate) gives_settings: bool,
}

impl Abilities {
    pub(crate) fn of(client: &ClientCapabilities) -> Self {
        let workspace = client.workspace.clone().unwrap_or_default();
        let is_set = |flag: Option<bool>| flag == Some(true);
        Self {
            refreshes_hints: is_set(workspace.inlay_hint.and_then(|it| it.refresh_support)),
            refreshes_tokens: is_set(workspace.semantic_tokens.and_then(|it| it.refresh_support)),
            watches_files: is_set(workspace.did_change_watched_files.and_then(|it| it.dynamic_registration)),
            gives_settings: is_set(workspace.configuration),
        }
    }
}

pub(crate) fn of_server() -> ServerCapabilities {
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        hover_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(
            CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() }.into(),
        ),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
        ..Default::default()
    }
}

/// Asks to hear of models and data files that change on disk.
pub(crate) fn file_watchers() -> Registration {
    Registration {
        id: "fdm-files".to_owned(),
        method: "workspace/didChangeWatchedFiles".to_owned(),
        register_options: Some(serde_json::json!({ "watchers": [{ "globPattern": "**/*.{fdm,json}" }] })),
    }
}
