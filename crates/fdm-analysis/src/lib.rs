//! What FDM's front ends ask of a model. The command and the language server both call this crate, so their answers
//! cannot disagree. It does no input or output of its own.
//!
//! This crate is internal to `fdmc` and promises no stability.

pub mod codes;
mod domain_listing;
mod domains;
pub mod editor;
mod exact;
pub mod explain;
mod listing;
mod load;
mod pending;
mod picture;
pub mod print;
mod problem;
mod query;
mod residual;
mod shape;
mod shard;
mod solve;
mod table;

pub use domains::{Domains, Finding, Inference, write_domains};
pub use load::{Input, Limits, Loaded, Text, load, unreadable};
pub use pending::{Pending, Role};
pub use problem::Problem;
pub use query::Query;
pub use shard::Shard;
pub use solve::{Found, GoalName, Outcome, Question, is_fault};
