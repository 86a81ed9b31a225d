//! Standard output, to which both the library and the reader of the input send whole messages.

use std::io::{self, Write};
use std::pin::Pin;
use std::sync::mpsc;
use std::task::{Context, Poll};
use std::time::Duration;

use serde_json::Value;
use tokio::io::AsyncWrite;

enum Item {
    Bytes(Vec<u8>),
    /// Is dropped once all before it has been written.
    Mark(#[expect(dead_code, reason = "dropping it is the signal")] mpsc::Sender<()>),
}

#[derive(Clone)]
pub(crate) struct Outbox {
    queue: mpsc::Sender<Item>,
    /// The library flushes only after a whole message.
    unflushed: Vec<u8>,
}

impl Outbox {
    pub(crate) fn open() -> io::Result<Self> {
        let (queue, items) = mpsc::channel();
        std::thread::Builder::new().spawn(move || {
            let mut stdout = io::stdout();
            items.into_iter().try_for_each(|item| match item {
                Item::Bytes(bytes) => stdout.write_all(&bytes).and_then(|()| stdout.flush()),
                Item::Mark(_) => Ok(()),
            })
        })?;
        Ok(Self { queue, unflushed: Vec::new() })
    }

    pub(crate) fn send(&self, message: &Value) {
        _ = self.queue.send(Item::Bytes(framed(message).into_bytes()));
    }

    /// Waits until all that was sent has been written.
    pub(crate) fn drain(&self, patience: Duration) {
        let (mark, written) = mpsc::channel();
        _ = self.queue.send(Item::Mark(mark));
        _ = written.recv_timeout(patience);
    }
}

pub(crate) fn framed(message: &Value) -> String {
    let body = message.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

impl AsyncWrite for Outbox {
    fn poll_write(mut self: Pin<&mut Self>, _: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.unflushed.extend_from_slice(bytes);
        Poll::Ready(Ok(bytes.len()))
    }

    fn poll_flush(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        let bytes = std::mem::take(&mut self.unflushed);
        Poll::Ready(self.queue.send(Item::Bytes(bytes)).map_err(|_| io::ErrorKind::BrokenPipe.into()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.poll_flush(context)
    }
}
