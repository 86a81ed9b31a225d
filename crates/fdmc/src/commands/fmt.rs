//! `fdmc fmt`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use fdm_analysis::codes::UNWRITABLE_OUTPUT;
use fdm_solver::Budget;
use fdm_syntax::{Diagnostic, FileError, Sources, decode, encode_like};

use crate::arguments::Format;
use crate::console::Console;
use crate::exit::Exit;
use crate::limits::LimitArguments;
use crate::{atomic_file, diagnostics};

pub(crate) const EXAMPLES: &str = "\
Examples:
  fdmc fmt *.fdm
  fdmc fmt --check *.fdm
  fdmc fmt - < draft.fdm";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The models' files, or - to format standard input to standard output
    #[arg(value_name = "FILE", required = true)]
    paths: Vec<PathBuf>,
    /// Change nothing, and list the files that are not formatted
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    pub(crate) limits: LimitArguments,
}

pub(crate) fn run(arguments: &Arguments, console: &Console, budget: &Budget) -> Exit {
    let exits = arguments.paths.iter().map(|path| {
        if budget.check().is_err() {
            return Exit::Stopped;
        }
        let mut sources = Sources::new();
        format(Some(&**path).filter(|path| *path != "-"), arguments, &mut sources, console).unwrap_or_else(|errors| {
            diagnostics::report(&errors, &sources, Format::Text, console);
            Exit::Fault
        })
    });
    exits.max().unwrap_or(Exit::Done)
}

/// Formats a file, or else standard input.
fn format(
    path: Option<&Path>,
    arguments: &Arguments,
    sources: &mut Sources,
    console: &Console,
) -> Result<Exit, Vec<Diagnostic>> {
    let name = path.map_or("<stdin>".to_owned(), |path| path.display().to_string());
    let original = read(path, arguments.limits.files().max_bytes);
    let original = original.map_err(|error| vec![fdm_analysis::unreadable(&name, &error)])?;
    let text = decode(original.clone());
    let file = sources.add_text(&name, text.as_str());
    let formatted = fdm_syntax::format(file, &text, &arguments.limits.of_analysis().syntax)?;
    if formatted == text && (arguments.check || path.is_some()) {
        return Ok(Exit::Done);
    }
    if arguments.check {
        console.print(&format!("{name}\n"));
        return Ok(Exit::No);
    }

    let bytes = encode_like(&original, &formatted);
    let written = match path {
        _ if encode_like(&original, &text) != original || decode(bytes.clone()) != formatted => {
            Err(io::Error::other("it has bytes that are not valid in its encoding, and they would be lost"))
        }
        Some(path) => atomic_file::write(path, bytes),
        None => io::stdout().write_all(&bytes).and_then(|()| io::stdout().flush()),
    };
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(vec![Diagnostic::unplaced(UNWRITABLE_OUTPUT, format!("cannot format `{name}`: {error}"))])
        }
        _ => Ok(Exit::Done),
    }
}

fn read(path: Option<&Path>, max_bytes: u32) -> Result<Vec<u8>, FileError> {
    let stream: Box<dyn Read> = match path {
        Some(path) => Box::new(File::open(path)?),
        None => Box::new(io::stdin()),
    };
    let mut bytes = Vec::new();
    stream.take(u64::from(max_bytes) + 1).read_to_end(&mut bytes)?;
    if bytes.len() > max_bytes as usize { Err(FileError::TooLarge(max_bytes)) } else { Ok(bytes) }
}
