//! `fdmc check`.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use fdm_analysis::Loaded;
use fdm_solver::Stop;

use crate::arguments::{Format, Options};
use crate::diagnostics::tally;
use crate::exit::Exit;
use crate::session::Session;
use crate::wording::stopped_by;

pub(crate) const EXAMPLES: &str = "\
Examples:
  fdmc check *.fdm
  fdmc check jobshop.fdm --data week12.json";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The models' files, or - for standard input
    #[arg(value_name = "MODEL", required_unless_present = "text", conflicts_with = "text", help_heading = "Model")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) options: Options,
}

pub(crate) fn run(arguments: &Arguments, session: &Session<'_>) -> Exit {
    let format = session.format();
    session.console.lock().set_last_words(move |stop| unfinished(&stop, format));
    let mut paths: Vec<Option<&Path>> = arguments.paths.iter().map(|path| Some(path.as_path())).collect();
    if paths.is_empty() {
        paths.push(None);
    }

    let mut exit = Exit::Done;
    // Each model is freed when the next is due. The last never is, since that takes time and the process is ending.
    let mut present = ManuallyDrop::new(None);
    for path in paths {
        *present = None;
        *present = session.input(path).and_then(|mut input| {
            input.allow_missing_params = true;
            session.load(&input)
        });
        let Some(loaded) = &*present else {
            exit = Exit::Fault;
            continue;
        };
        session.report(&loaded.diagnostics, &loaded.sources);
        if loaded.has_errors() {
            exit = Exit::Fault;
        }
        if let Some(stop) = &loaded.stop {
            return session
                .console
                .finish(&unfinished(stop, format), if exit == Exit::Done { Exit::Stopped } else { exit });
        }
        if format == Format::Text {
            let name = path.filter(|_| arguments.paths.len() > 1).map(|path| format!("{}: ", path.display()));
            session.console.print(&(name.unwrap_or_default() + &verdict(loaded)));
        }
    }
    exit
}

fn verdict(loaded: &Loaded) -> String {
    let errors = loaded.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    let found = tally(errors, loaded.diagnostics.len() - errors).unwrap_or_else(|| "No errors".to_owned());
    if loaded.is_complete || errors > 0 {
        return format!("{found}.\n");
    }
    format!("{found}. Some params have no value, so not all indices and lengths were checked.\n")
}

fn unfinished(stop: &Stop, format: Format) -> String {
    match format {
        Format::Text => format!("{} before the check was done.\n", stopped_by(stop)),
        Format::Json => crate::wording::bare_status("unknown"),
    }
}
