//! Writes the solver configuration and the library where MiniZinc finds them.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use fdm_analysis::codes;
use fdm_flatzinc::registration::{self, CONFIGURATION, LIBRARY, REDIRECTION};
use fdm_syntax::{Diagnostic, Sources};

use crate::arguments::Format;
use crate::console::Console;
use crate::exit::Exit;
use crate::{atomic_file, diagnostics};

/// Registers in `folder`, or else in the user's own.
pub(super) fn run(folder: Option<PathBuf>, console: &Console) -> Exit {
    let users = users_folder();
    let written = match folder.as_ref().or(users.as_ref()) {
        Some(folder) => write(folder).map_err(|error| format!("cannot register in `{}`: {error}", folder.display())),
        None => Err("cannot register, because there is no home folder".to_owned()),
    };
    match written {
        Ok(path) => {
            let proviso = if folder.is_some() { ", if its folder is on MZN_SOLVER_PATH" } else { "" };
            let advice = format!("Solve a model with `minizinc --solver fdmc MODEL.mzn`{proviso}.");
            console.finish(&format!("Wrote {}, with its library.\n{advice}\n", path.display()), Exit::Done)
        }
        Err(message) => {
            let fault = Diagnostic::unplaced(codes::UNWRITABLE_OUTPUT, message).with_help(
                "`--register FOLDER` writes elsewhere; `minizinc --solvers` lists the folders that it reads",
            );
            diagnostics::report(&[fault], &Sources::new(), Format::Text, console);
            Exit::Fault
        }
    }
}

fn users_folder() -> Option<PathBuf> {
    let (base, own) = match cfg!(windows) {
        true => (env::var_os("APPDATA").map(PathBuf::from), "MiniZinc"),
        false => (env::home_dir(), ".minizinc"),
    };
    Some(base?.join(own).join("solvers"))
}

/// Returns the path of the configuration. That comes last, so MiniZinc never finds it without a library.
fn write(folder: &Path) -> io::Result<PathBuf> {
    let executable = env::current_exe()?;
    let executable = executable.to_str().ok_or_else(|| io::Error::other("the path of fdmc is not Unicode"))?;
    let (library, files) = (folder.join(LIBRARY), registration::library());
    for (name, text) in &files {
        let path = library.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&library))?;
        atomic_file::write(&path, text)?;
    }
    // What another version left would hide a predicate that this one does not define.
    for entry in fs::read_dir(&library)? {
        let path = entry?.path();
        let is_current = files.iter().any(|(name, _)| path.ends_with(name));
        if !is_current && path.is_file() && fs::read(&path).is_ok_and(|text| text == REDIRECTION.as_bytes()) {
            fs::remove_file(path)?;
        }
    }
    let path = folder.join(CONFIGURATION);
    atomic_file::write(&path, registration::configuration(executable)).map(|()| path)
}
