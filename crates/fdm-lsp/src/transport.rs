//! Runs the server on standard input and output.
//!
//! tower-lsp stops reading at the first message that it cannot parse, and waits for the end of the input even after
//! `exit`. So a thread of ours reads the messages, answers those that are at fault, and passes on the others.

use std::io::{self, BufRead, Read};
use std::time::Duration;

use serde_json::{Value, json};
use tokio::io::{AsyncWriteExt, DuplexStream};
use tokio::runtime::{Builder, Handle};
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, ErrorCode, Request, Response};

use crate::features::solutions;
use crate::host::Host;
use crate::outbox::{Outbox, framed};
use crate::server::Server;

/// Requests that wait for an analysis must not hold up the edit that would cancel it.
const MOST_OPEN_REQUESTS: usize = 1 << 16;
/// How long the last responses may take after `exit`.
const FAREWELL: Duration = Duration::from_millis(500);
/// The time between two looks at whether the editor is still running.
const VIGIL: Duration = Duration::from_millis(500);
const PIPE_BYTES: usize = 1 << 20;

/// How the editor left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// After a `shutdown` request. The protocol asks for exit status 0.
    Orderly,
    /// Without one. The protocol asks for exit status 1.
    Abrupt,
}

/// Serves one editor until it sends `exit`, closes standard input or dies. Threads may still be at work afterwards, so
/// the process should then end. It is an error if the server cannot start, or if the input is not in LSP's frames.
pub fn serve(host: Host) -> io::Result<Ending> {
    let stack = fdm_analysis::Limits::default().stack_bytes();
    let runtime = Builder::new_current_thread().enable_time().thread_stack_size(stack).build()?;
    let ((pipe, input), (endings, mut ended)) = (tokio::io::duplex(PIPE_BYTES), unbounded_channel());
    let outbox = Outbox::open()?;
    let mut relay = Relay { host, pipe, outbox: outbox.clone(), runtime: runtime.handle().clone(), endings };
    host.editor.into_iter().for_each(|editor| relay.end_with(editor));
    std::thread::Builder::new().spawn(move || {
        let ending = relay.run(&mut io::stdin().lock());
        _ = relay.endings.send(ending);
    })?;

    let ending = runtime.block_on(async {
        let service = LspService::build(|client| Server::new(client, host))
            .custom_method(solutions::SOLUTION, Server::solution)
            .custom_method(solutions::FOLLOW, Server::follow)
            .custom_method(solutions::SOLVED, Server::solved);
        #[cfg(debug_assertions)]
        let service = service.custom_method("fdm/panic", Server::panic);
        let (service, socket) = service.finish();
        let server = tower_lsp::Server::new(input, outbox.clone(), socket).concurrency_level(MOST_OPEN_REQUESTS);
        let mut serving = std::pin::pin!(server.serve(service));
        tokio::select! {
            () = &mut serving => tokio::time::timeout(FAREWELL, ended.recv()).await.ok().flatten(),
            ending = ended.recv() => {
                _ = tokio::time::timeout(FAREWELL, serving).await;
                ending
            }
        }
    });
    outbox.drain(FAREWELL);
    runtime.shutdown_background();
    ending.unwrap_or(Ok(Ending::Abrupt))
}

struct Relay {
    host: Host,
    /// To the library.
    pipe: DuplexStream,
    outbox: Outbox,
    runtime: Handle,
    endings: UnboundedSender<io::Result<Ending>>,
}

impl Relay {
    /// Passes messages on, up to `exit` or the end of the input.
    fn run(&mut self, input: &mut impl BufRead) -> io::Result<Ending> {
        let mut ending = Ending::Abrupt;
        while let Some(body) = read_frame(input)? {
            let mut message = match parse(&body) {
                Ok(message) => message,
                Err((id, code)) => {
                    self.outbox.send(&json!({ "jsonrpc": "2.0", "id": id, "error": Error::new(code) }));
                    continue;
                }
            };
            match message["method"].as_str() {
                Some("exit") => break,
                Some("initialize") => {
                    // An editor whose process cannot be seen from here is outside a container, and not dead.
                    let editor = message["params"]["processId"].as_u64().and_then(|id| u32::try_from(id).ok());
                    editor.into_iter().filter(|&id| (self.host.is_alive)(id)).for_each(|id| self.end_with(id));
                }
                // Some editors send `null` or `{}` for no parameters, which the library refuses.
                Some("shutdown") => {
                    ending = Ending::Orderly;
                    message = json!({ "jsonrpc": "2.0", "id": message["id"], "method": "shutdown" });
                }
                _ => {}
            }
            self.runtime.block_on(self.pipe.write_all(framed(&message).as_bytes()))?;
        }
        Ok(ending)
    }

    /// Ends the server when this process ends, although another may hold its input open.
    fn end_with(&self, process: u32) {
        let (is_alive, endings) = (self.host.is_alive, self.endings.clone());
        self.runtime.spawn(async move {
            while is_alive(process) {
                tokio::time::sleep(VIGIL).await;
            }
            _ = endings.send(Ok(Ending::Abrupt));
        });
    }
}

/// The body of the next message, or `None` at the end of the input.
fn read_frame(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.read_line(&mut line)? == 0 {
            return Ok(None);
        }
        match (line.trim().split_once(':'), length) {
            (Some((name, value)), _) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse().ok()
            }
            (Some(_), _) => {}
            (None, Some(length)) if line.trim().is_empty() => {
                let mut body = Vec::new();
                return Ok((input.take(length).read_to_end(&mut body)? as u64 == length).then_some(body));
            }
            _ => return Err(io::Error::other("a message has no `Content-Length` header; an editor should start this")),
        }
    }
}

/// A message that the library can take, or else the id to answer and the error.
fn parse(body: &[u8]) -> Result<Value, (Value, ErrorCode)> {
    let text = String::from_utf8_lossy(body);
    let message =
        serde_json::from_str::<Value>(&text).or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)));
    let message = message.map_err(|_| (Value::Null, ErrorCode::ParseError))?;
    let id = message.get("id").filter(|id| id.is_string() || id.is_number()).cloned();
    let is_valid = message.is_object()
        && match message.get("method") {
            Some(_) => serde_json::from_value::<Request>(message.clone()).is_ok(),
            None => serde_json::from_value::<Response>(message.clone()).is_ok(),
        };
    match id {
        _ if !is_valid => Err((id.unwrap_or_default(), ErrorCode::InvalidRequest)),
        // The library would pass over these as it does over such notifications.
        Some(id) if message["method"].as_str().is_some_and(|method| method.starts_with("$/")) => {
            Err((id, ErrorCode::MethodNotFound))
        }
        _ => Ok(message),
    }
}

/// An editor's buffer may hold half of a surrogate pair. U+FFFD has the same length, so no position moves.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        let (before, escape) = rest.split_at(at);
        let (length, is_lone) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (12, false),
            (Some(0xD800..=0xDFFF), _) => (6, true),
            _ => (escape.ceil_char_boundary(2), false),
        };
        mended.extend([before, if is_lone { "\\ufffd" } else { &escape[..length] }]);
        rest = &escape[length..];
    }
    mended + rest
}
