//! Reads entries, with line editing and history on a terminal.

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

use fdm_analysis::Query;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::console::Console;

/// What came of asking for a line.
pub(super) enum Reply {
    Line(String),
    CtrlC,
    End,
}

pub(super) struct Prompt<'a> {
    console: &'a Console,
    /// Absent when the entries come from a file or a pipe.
    editor: Option<DefaultEditor>,
    /// An entry that was typed where an answer to "more?" was expected.
    unread: Option<Reply>,
}

impl<'a> Prompt<'a> {
    pub(super) fn new(console: &'a Console) -> Self {
        let config = rustyline::Config::builder().max_history_size(1000).map(rustyline::config::Builder::build);
        let editor = config.ok().filter(|_| io::stdin().is_terminal()).map(DefaultEditor::with_config);
        let mut editor = editor.and_then(Result::ok);
        if let (Some(editor), Some(path)) = (&mut editor, history_path()) {
            // There is no history on the first run.
            _ = editor.load_history(&path);
        }
        Self { console, editor, unread: None }
    }

    pub(super) fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    pub(super) fn line(&mut self, prompt: &str) -> Reply {
        self.console.lock().flush();
        if let Some(reply) = self.unread.take() {
            return reply;
        }
        let Some(editor) = &mut self.editor else {
            let mut bytes = Vec::new();
            return match io::stdin().lock().read_until(b'\n', &mut bytes) {
                Ok(1..) => Reply::Line(fdm_syntax::decode(bytes).trim_end().to_owned()),
                _ => Reply::End,
            };
        };
        match editor.readline(prompt) {
            Ok(line) => Reply::Line(line),
            Err(ReadlineError::Interrupted) => Reply::CtrlC,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => Reply::CtrlC,
            Err(_) => Reply::End,
        }
    }

    /// Makes `reply` the next one.
    pub(super) fn put_back(&mut self, reply: Reply) {
        self.unread = Some(reply);
    }

    /// Reads lines until they make a whole entry, or one is empty. Ctrl-C starts afresh. `None` at the end of input.
    pub(super) fn entry(&mut self) -> Option<String> {
        let mut entry = String::new();
        loop {
            match self.line(if entry.is_empty() { "fdm> " } else { "...> " }) {
                Reply::CtrlC => entry.clear(),
                Reply::End if entry.is_empty() => return None,
                Reply::End => break,
                Reply::Line(line) => {
                    entry += &line;
                    let gives_up = line.trim().is_empty() && self.is_interactive();
                    if gives_up || !Query::is_unfinished(&entry) {
                        break;
                    }
                    entry.push('\n');
                }
            }
        }
        self.remember(entry.trim());
        Some(entry.trim().to_owned())
    }

    /// History is a convenience, so a failure to store it is passed over.
    fn remember(&mut self, entry: &str) {
        let Some(editor) = &mut self.editor else { return };
        if editor.add_history_entry(entry).is_ok_and(|added| added)
            && let Some(path) = history_path()
        {
            _ = editor.append_history(&path);
        }
    }
}

/// `FDM_HISTORY`, where an empty value means no file, or else `~/.fdm_history`.
fn history_path() -> Option<PathBuf> {
    match std::env::var_os("FDM_HISTORY") {
        Some(path) => (!path.is_empty()).then(|| path.into()),
        None => std::env::home_dir().map(|home| home.join(".fdm_history")),
    }
}
