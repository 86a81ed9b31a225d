//! A small editor. Tests name a place by the text there, with `$` for the caret if it is not at the start.

use std::collections::HashMap;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::connection::Connection;

pub(crate) const MODEL: &str = "model.fdm";

pub(crate) struct Editor {
    pub(crate) connection: Connection,
    pub(crate) capabilities: Value,
    pub(crate) folder: TempDir,
    /// The text and version of each open file.
    buffers: HashMap<String, (String, i64)>,
}

impl Editor {
    /// A workspace with these files on disk, none of them open.
    pub(crate) fn with(files: &[(&str, &str)], settings: Value) -> Self {
        Self::able_to(&json!({}), files, settings)
    }

    /// `changes` replace the capabilities for text documents that they name.
    pub(crate) fn able_to(changes: &Value, files: &[(&str, &str)], settings: Value) -> Self {
        let connection = Connection::start(std::process::Command::new(env!("CARGO_BIN_EXE_fdmc")));
        let mut editor = Self {
            connection,
            capabilities: Value::Null,
            folder: tempfile::tempdir().unwrap(),
            buffers: HashMap::new(),
        };
        files.iter().for_each(|(name, text)| editor.save(name, text));
        let mut capabilities = json!({
            "workspace": {
                "configuration": true,
                "codeLens": { "refreshSupport": true },
                "inlayHint": { "refreshSupport": true },
                "didChangeWatchedFiles": { "dynamicRegistration": true },
            },
            "experimental": { "fdmSolutions": true },
            "textDocument": {
                "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
                "completion": { "completionItem": { "snippetSupport": true } },
                "signatureHelp": { "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } } },
                "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            },
        });
        for (name, value) in changes.as_object().unwrap() {
            capabilities["textDocument"][name] = value.clone();
        }
        let params = json!({ "rootUri": editor.uri(""), "capabilities": capabilities, "initializationOptions": { "fdm": settings } });
        editor.capabilities = editor.connection.request("initialize", params)["capabilities"].take();
        editor.connection.notify("initialized", json!({}));
        editor
    }

    /// A workspace in which [`MODEL`] is open, with time enough for a busy machine. Nothing is searched.
    pub(crate) fn on(text: &str) -> Self {
        Self::beside(&[], text)
    }

    pub(crate) fn beside(files: &[(&str, &str)], text: &str) -> Self {
        let mut editor = Self::with(files, json!({ "analysisBudget": 600_000, "searchBudget": 0 }));
        editor.open(MODEL, text);
        editor
    }

    pub(crate) fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") {
            return name.to_owned();
        }
        let folder = self.folder.path().display().to_string().replace('\\', "/");
        format!("file:///{}/{}", folder.trim_start_matches('/'), name.replace(' ', "%20"))
    }

    fn name(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).unwrap_or(uri).replace("%20", " ")
    }

    pub(crate) fn save(&self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub(crate) fn text(&self, name: &str) -> String {
        let on_disk = || std::fs::read_to_string(self.folder.path().join(name)).unwrap();
        self.buffers.get(name).map_or_else(on_disk, |(text, _)| text.clone())
    }

    pub(crate) fn open(&mut self, name: &str, text: &str) {
        self.buffers.insert(name.to_owned(), (text.to_owned(), 1));
        let language = name.rsplit_once('.').map_or("fdm", |(_, extension)| extension);
        let document = json!({ "uri": self.uri(name), "languageId": language, "version": 1, "text": text });
        self.connection.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub(crate) fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.connection.notify("textDocument/didClose", self.document(name));
    }

    /// Replaces the first `old`. An empty one means the end of the text.
    pub(crate) fn edit(&mut self, name: &str, old: &str, new: &str) {
        let uri = self.uri(name);
        let (text, version) = self.buffers.get_mut(name).unwrap();
        let start = if old.is_empty() { text.len() } else { text.find(old).expect(old) };
        let range = json!({ "start": position(text, start), "end": position(text, start + old.len()) });
        text.replace_range(start..start + old.len(), new);
        *version += 1;
        let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [{ "range": range, "text": new }] });
        self.connection.notify("textDocument/didChange", params);
    }

    pub(crate) fn document(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    pub(crate) fn place(&self, name: &str, needle: &str) -> Value {
        let text = self.text(name);
        let offset = text.find(&needle.replace('$', "")).expect(needle) + needle.find('$').unwrap_or(0);
        json!({ "textDocument": { "uri": self.uri(name) }, "position": position(&text, offset) })
    }

    /// Asks about a place in [`MODEL`].
    pub(crate) fn at(&mut self, method: &str, needle: &str) -> Value {
        self.connection.request(&format!("textDocument/{method}"), self.place(MODEL, needle))
    }

    /// Asks about all of [`MODEL`].
    pub(crate) fn about(&mut self, method: &str, mut params: Value) -> Value {
        let text = self.text(MODEL);
        params["textDocument"] = json!({ "uri": self.uri(MODEL) });
        params["range"] = json!({ "start": position(&text, 0), "end": position(&text, text.len()) });
        self.connection.request(&format!("textDocument/{method}"), params)
    }

    pub(crate) fn hover(&mut self, needle: &str) -> String {
        self.at("hover", needle)["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }

    /// The text of [`MODEL`] as the user sees it, with each hint in angle brackets.
    pub(crate) fn with_hints(&mut self) -> String {
        let hints = self.about("inlayHint", json!({}));
        let edits = list(&hints).iter().map(|hint| {
            let label = format!("‹{}›", hint["label"].as_str().unwrap());
            json!({ "range": { "start": hint["position"], "end": hint["position"] }, "newText": label })
        });
        applied(&self.text(MODEL), &edits.collect())
    }

    /// Waits for diagnostics of a file's present text that have exactly these codes.
    pub(crate) fn diagnostics(&mut self, name: &str, codes: &[&str]) -> Value {
        let (uri, version) = (self.uri(name), self.buffers.get(name).map(|(_, version)| *version));
        let mut message = self.connection.take(|message| {
            let params = &message["params"];
            message["method"] == "textDocument/publishDiagnostics"
                && params["uri"] == uri
                && params["version"].as_i64() == version
                && list(&params["diagnostics"]).iter().map(|diagnostic| &diagnostic["code"]).eq(codes)
        });
        message["params"]["diagnostics"].take()
    }

    pub(crate) fn slice(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].to_owned()
    }

    /// Such as `lib.fdm:3 x`, with the line counted from 1.
    pub(crate) fn location(&self, location: &Value) -> String {
        let (name, range) = (self.name(location["uri"].as_str().unwrap()), &location["range"]);
        format!("{name}:{} {}", range["start"]["line"].as_u64().unwrap() + 1, self.slice(&name, range))
    }

    /// The name and new text of each file that a workspace edit changes.
    pub(crate) fn edited(&self, edit: &Value) -> Vec<(String, String)> {
        let changes = edit["changes"].as_object().unwrap().iter().map(|(uri, edits)| (self.name(uri), edits));
        let mut files: Vec<_> =
            changes.map(|(name, edits)| (name.clone(), applied(&self.text(&name), edits))).collect();
        files.sort();
        files
    }
}

pub(crate) fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

pub(crate) fn example(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../examples/{name}.fdm", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[track_caller]
pub(crate) fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

pub(crate) fn applied(text: &str, edits: &Value) -> String {
    let edits = list(edits).iter().map(|edit| {
        (offset(text, &edit["range"]["start"])..offset(text, &edit["range"]["end"]), edit["newText"].as_str().unwrap())
    });
    let (mut edits, mut text) = (edits.collect::<Vec<_>>(), text.to_owned());
    edits.sort_by_key(|(range, _)| range.start);
    edits.into_iter().rev().for_each(|(range, new)| text.replace_range(range, new));
    text
}

fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

fn offset(text: &str, wanted: &Value) -> usize {
    let line = wanted["line"].as_u64().unwrap() as usize;
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let mut offsets = (start..=text.len()).filter(|&offset| text.is_char_boundary(offset));
    offsets.find(|&offset| position(text, offset) == *wanted).unwrap_or_else(|| panic!("{wanted} is not in the text"))
}
