//! Runs the server on standard input and output.
//!
//! tower-lsp stops reading at the first message that it cannot parse, and waits for the end of the input even after
//! `exit`. So a thread of ours reads the messages, and passes on only what the library can take.

use std::io::{self, BufRead, Read};
use std::time::Duration;

use serde_json::{Value, json};
use tokio::io::{AsyncWriteExt, DuplexStream};
use tokio::runtime::{Builder, Handle};
use tokio::sync::oneshot;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Request, Response};

use crate::features::solutions;
use crate::server::Server;

/// Requests that wait for an analysis must not hold up the edit that would cancel it.
const MOST_OPEN_REQUESTS: usize = 1 << 16;
/// How long the last responses may take after `exit`.
const FAREWELL: Duration = Duration::from_millis(500);
const PIPE_BYTES: usize = 1 << 20;

/// How the editor left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// After a `shutdown` request. The protocol asks for exit status 0.
    Orderly,
    /// Without one. The protocol asks for exit status 1.
    Abrupt,
}

/// Serves one editor until it sends `exit` or closes standard input. Threads may still be at work afterwards, so the
/// process should then end. It is an error if the server cannot start, or if the input is not in LSP's frames.
pub fn serve() -> io::Result<Ending> {
    let stack = fdm_analysis::Limits::default().stack_bytes();
    let runtime = Builder::new_current_thread().enable_time().thread_stack_size(stack).build()?;
    let (pipe, input) = tokio::io::duplex(PIPE_BYTES);
    let ((tell, mut ending), handle) = (oneshot::channel(), runtime.handle().clone());
    std::thread::Builder::new().spawn(move || {
        let mut pipe = pipe;
        _ = tell.send(relay(&mut io::stdin().lock(), &mut pipe, &handle));
    })?;

    let ending = runtime.block_on(async {
        let service = LspService::build(Server::new).custom_method(solutions::SOLUTION, Server::solution);
        #[cfg(debug_assertions)]
        let service = service.custom_method("fdm/panic", Server::panic);
        let (service, socket) = service.finish();
        let server = tower_lsp::Server::new(input, tokio::io::stdout(), socket).concurrency_level(MOST_OPEN_REQUESTS);
        let mut serving = std::pin::pin!(server.serve(service));
        tokio::select! {
            () = &mut serving => tokio::time::timeout(FAREWELL, ending).await.ok().and_then(Result::ok),
            ending = &mut ending => {
                _ = tokio::time::timeout(FAREWELL, serving).await;
                ending.ok()
            }
        }
    });
    runtime.shutdown_background();
    ending.unwrap_or(Ok(Ending::Abrupt))
}

/// Passes messages on, up to `exit` or the end of the input.
fn relay(input: &mut impl BufRead, pipe: &mut DuplexStream, runtime: &Handle) -> io::Result<Ending> {
    let mut ending = Ending::Abrupt;
    while let Some(body) = read_frame(input)? {
        let Some(mut message) = parse(&body) else {
            eprintln!("fdmc lsp: a message was skipped, because it is not JSON-RPC");
            continue;
        };
        match message["method"].as_str() {
            Some("exit") => break,
            // Some editors send `null` or `{}` for no parameters, which the library refuses.
            Some("shutdown") => {
                ending = Ending::Orderly;
                message = json!({ "jsonrpc": "2.0", "id": message["id"], "method": "shutdown" });
            }
            _ => {}
        }
        let body = message.to_string();
        runtime.block_on(pipe.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes()))?;
    }
    Ok(ending)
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

fn parse(body: &[u8]) -> Option<Value> {
    let text = String::from_utf8_lossy(body);
    let message: Value =
        serde_json::from_str(&text).or_else(|_| serde_json::from_str(&without_lone_surrogates(&text))).ok()?;
    let is_valid = match message.get("method") {
        Some(_) => serde_json::from_value::<Request>(message.clone()).is_ok(),
        None => serde_json::from_value::<Response>(message.clone()).is_ok(),
    };
    is_valid.then_some(message)
}

/// An editor's buffer may hold half of a surrogate pair. U+FFFD has the same length, so no position moves.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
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
