//! What FDM's front ends ask of a model. The command and the language server both call this crate, so their answers
//! cannot disagree. It does no input or output of its own.
//!
//! This crate is internal to `fdmc` and promises no stability.

pub mod print;
