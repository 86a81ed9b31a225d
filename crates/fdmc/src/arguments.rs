//! The arguments that every command with a model takes.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use fdm_solver::Int;

use crate::limits::LimitArguments;

/// One model, with the options for it.
#[derive(clap::Args)]
pub(crate) struct ModelArguments {
    /// The model's file, or - for standard input
    #[arg(value_name = "MODEL", required_unless_present = "text", conflicts_with = "text", help_heading = "Model")]
    pub(crate) path: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) options: Options,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Model")]
pub(crate) struct Options {
    /// The text of the model, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) text: Option<String>,
    /// Set a param to an FDM expression; this beats data files and defaults
    #[arg(short = 'D', value_name = "NAME=VALUE", value_parser = definition)]
    pub(crate) defines: Vec<(String, String)>,
    /// Take params from a JSON object, or one param from a grid such as a CSV file; a later file beats an earlier one
    #[arg(long, value_name = "[NAME=]FILE")]
    pub(crate) data: Vec<PathBuf>,
    /// The value of a grid's blank cells, which is otherwise 0
    #[arg(long, value_name = "N", value_parser = integer, allow_negative_numbers = true)]
    pub(crate) blank: Option<Int>,
    /// Stop after this long, compiling included
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true, help_heading = "Running")]
    pub(crate) time_limit: Option<Duration>,
    /// Text for people, or one JSON object per line
    #[arg(long, default_value = "text", help_heading = "Running")]
    pub(crate) format: Format,
    #[command(flatten)]
    pub(crate) limits: LimitArguments,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}

fn definition(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some((name, value)) if !name.trim().is_empty() => Ok((name.trim().to_owned(), value.to_owned())),
        _ => Err("write a param's name and its value, as in `-D n=8`"),
    }
}

fn integer(text: &str) -> Result<Int, &'static str> {
    text.parse().map_err(|_| "write an integer, such as 0 or -1")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("write a number of seconds, such as 10 or 0.5"),
    }
}

/// Parses one of the `NonZero` types. As in a model, `_` may stand between digits.
pub(crate) fn positive<T: FromStr<Err = std::num::ParseIntError>>(text: &str) -> Result<T, &'static str> {
    text.replace('_', "").parse().map_err(|error: T::Err| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "this number is too large",
        _ => "write a whole number from 1 up",
    })
}
