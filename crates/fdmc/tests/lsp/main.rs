//! Drives `fdmc lsp` over standard input and output, as an editor does.

mod connection;
mod diagnostics;
mod editor;
mod files;
mod hovers;
mod layout;
mod lifecycle;
mod navigation;
mod protocol;
mod search;
mod solving;
mod typing;
