//! The manual is true. CONTRIBUTING.md has the conventions of its snippets.

mod flags;
mod links;
mod page;
#[cfg(unix)]
mod snippets;
