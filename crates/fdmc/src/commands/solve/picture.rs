//! `--svg`: the picture of the first solution, which is the best if there are goals.

use std::path::Path;

use fdm_analysis::{Found, Problem, codes};
use fdm_syntax::Diagnostic;

use crate::atomic_file;
use crate::session::Session;

pub(super) struct PictureFile<'a> {
    session: &'a Session<'a>,
    path: &'a Path,
    /// Absent until there is a solution.
    written: Option<Result<(), Box<Diagnostic>>>,
}

impl<'a> PictureFile<'a> {
    /// Refuses now what would otherwise fail only after a long search.
    pub(super) fn new(session: &'a Session<'a>, path: &'a Path, problem: &Problem) -> Result<Self, Box<Diagnostic>> {
        if !problem.instance().has_draw() {
            let error =
                Diagnostic::unplaced(codes::NO_PICTURE, "`--svg` needs a `draw` statement, but the model has none");
            Err(Box::new(
                error.with_help("add one, such as `draw grid(cell);`, or one of `gantt`, `rectangles` or `tour`"),
            ))
        } else if path == Path::new("-") {
            Err(unwritable(path, "standard output has the solutions; name a file"))
        } else if session.has_read(problem, path) {
            Err(unwritable(path, "the model was read from it"))
        } else if path.is_dir() {
            Err(unwritable(path, "it is a directory"))
        } else if path.parent().is_some_and(|folder| folder != Path::new("") && !folder.is_dir()) {
            Err(unwritable(path, "its folder does not exist"))
        } else {
            Ok(Self { session, path, written: None })
        }
    }

    /// Writes at once, so that the picture is there however a long listing ends.
    pub(super) fn hear(&mut self, found: &Found<'_>) {
        if self.written.is_none() && !found.is_progress {
            self.written = Some(found.svg().and_then(|svg| {
                // Work is not abandoned while the console is held, so the file is then either written or reported.
                let mut console = self.session.console.lock();
                console.unwritten = None;
                atomic_file::write(self.path, &svg).map_err(|reason| unwritable(self.path, &reason.to_string()))
            }));
        }
    }

    /// Reports a picture that is missing, and tells whether that is an error.
    pub(super) fn has_failed(self, problem: &Problem) -> bool {
        self.session.console.lock().unwritten = None;
        match self.written {
            Some(Ok(())) => {}
            Some(Err(error)) => {
                self.session.report(&[*error], problem.sources());
                return true;
            }
            None => self.session.console.tell(&format!("Nothing to draw: `{}` is not written.\n", self.path.display())),
        }
        false
    }
}

fn unwritable(path: &Path, reason: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::unplaced(codes::UNWRITABLE_OUTPUT, format!("cannot write `{}`: {reason}", path.display())))
}
