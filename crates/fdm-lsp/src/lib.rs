//! The language server of FDM. It keeps the editor's buffers, schedules their analysis off the protocol thread, and
//! translates between LSP and the byte offsets of [`fdm_analysis::editor`], which does the reasoning.
//!
//! This crate is internal to `fdmc` and promises no stability.

mod buffers;
mod capabilities;
mod discovery;
mod errand;
mod features;
mod host;
mod lines;
mod outbox;
mod places;
mod reports;
mod run;
mod search;
mod server;
mod settings;
mod transport;
mod workspace;

pub use errand::Errand;
pub use host::Host;
pub use transport::{Ending, serve};
