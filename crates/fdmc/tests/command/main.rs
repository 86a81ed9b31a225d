//! Drives the real binary, as a user or a script would.

mod check;
mod compile;
mod data;
mod domains;
mod examples;
mod explain;
mod export;
mod flatzinc;
mod fmt;
mod harness;
mod help;
mod limits;
mod manual;
mod minizinc;
mod parallel;
mod pictures;
mod repl;
mod solve;
mod stopping;
mod targets;
