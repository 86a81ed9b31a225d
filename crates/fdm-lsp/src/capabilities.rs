//! What the editor and the server tell each other that they can do.

use tower_lsp::lsp_types::*;

use crate::features::markup::Markup;
use crate::features::{fixes, solutions, tokens};

/// The editor's capabilities that change what the server does.
#[derive(Clone, Default)]
pub(crate) struct Abilities {
    pub(crate) refreshes_hints: bool,
    pub(crate) refreshes_tokens: bool,
    pub(crate) refreshes_lenses: bool,
    pub(crate) shows_solutions: bool,
    pub(crate) watches_files: bool,
    pub(crate) gives_settings: bool,
    pub(crate) takes_snippets: bool,
    pub(crate) takes_label_offsets: bool,
    pub(crate) takes_nested_symbols: bool,
    pub(crate) takes_action_literals: bool,
    pub(crate) hovers: Markup,
    pub(crate) completions: Markup,
    pub(crate) signatures: Markup,
    /// The kinds that it knows, if it says.
    pub(crate) completion_kinds: Option<Vec<CompletionItemKind>>,
    pub(crate) document_symbol_kinds: Option<Vec<SymbolKind>>,
    pub(crate) workspace_symbol_kinds: Option<Vec<SymbolKind>>,
}

impl Abilities {
    pub(crate) fn of(client: &ClientCapabilities) -> Self {
        let workspace = client.workspace.clone().unwrap_or_default();
        let document = client.text_document.clone().unwrap_or_default();
        let signatures = document.signature_help.and_then(|it| it.signature_information).unwrap_or_default();
        let completion = document.completion.unwrap_or_default();
        let symbols = document.document_symbol.unwrap_or_default();
        let item = completion.completion_item.unwrap_or_default();
        let is_set = |flag: Option<bool>| flag == Some(true);
        Self {
            refreshes_hints: is_set(workspace.inlay_hint.and_then(|it| it.refresh_support)),
            refreshes_tokens: is_set(workspace.semantic_tokens.and_then(|it| it.refresh_support)),
            refreshes_lenses: is_set(workspace.code_lens.and_then(|it| it.refresh_support)),
            shows_solutions: is_set(client.experimental.as_ref().and_then(|it| it["fdmSolutions"].as_bool())),
            watches_files: is_set(workspace.did_change_watched_files.and_then(|it| it.dynamic_registration)),
            gives_settings: is_set(workspace.configuration),
            takes_snippets: is_set(item.snippet_support),
            takes_label_offsets: is_set(signatures.parameter_information.and_then(|it| it.label_offset_support)),
            takes_nested_symbols: is_set(symbols.hierarchical_document_symbol_support),
            takes_action_literals: document.code_action.is_some_and(|it| it.code_action_literal_support.is_some()),
            hovers: Markup::among(document.hover.and_then(|it| it.content_format)),
            completions: Markup::among(item.documentation_format),
            signatures: Markup::among(signatures.documentation_format),
            completion_kinds: completion.completion_item_kind.and_then(|it| it.value_set),
            document_symbol_kinds: symbols.symbol_kind.and_then(|it| it.value_set),
            workspace_symbol_kinds: workspace.symbol.and_then(|it| it.symbol_kind?.value_set),
        }
    }
}

pub(crate) fn of_server() -> ServerCapabilities {
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        hover_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: vec![solutions::REDUNDANT.to_owned(), fixes::APPLY.to_owned()],
            ..Default::default()
        }),
        code_action_provider: Some(
            CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() }.into(),
        ),
        completion_provider: Some(CompletionOptions::default()),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec!["(".to_owned(), ",".to_owned()]),
            retrigger_characters: Some(vec![":".to_owned(), ")".to_owned()]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(
            SemanticTokensOptions {
                legend: tokens::legend(),
                full: Some(SemanticTokensFullOptions::Bool(true)),
                ..Default::default()
            }
            .into(),
        ),
        folding_range_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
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

/// Asks to hear of all that changes on disk: a data file may have any name, and a renamed folder is one event.
pub(crate) fn file_watchers() -> Registration {
    Registration {
        id: "fdm-files".to_owned(),
        method: "workspace/didChangeWatchedFiles".to_owned(),
        register_options: Some(serde_json::json!({ "watchers": [{ "globPattern": "**/*" }] })),
    }
}
