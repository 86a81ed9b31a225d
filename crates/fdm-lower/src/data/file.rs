//! How the user names a data file, and the reading of its text.

use std::path::{Path, PathBuf};

use fdm_syntax::{Diagnostic, FileError, FileId, Files, Span, TokenKind, tokenize};

use crate::codes;

/// A file with values for params.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DataFile {
    /// An object with one key per param.
    Json(PathBuf),
    /// The rows and columns of the param with this name.
    Grid(String, PathBuf),
}

impl DataFile {
    /// `name=FILE` is a grid, and anything else is the path of a JSON file.
    pub fn from_argument(argument: &Path) -> Self {
        let is_name = |word: &str| match tokenize(FileId::default(), word)[..] {
            [only, _] => only.kind == TokenKind::Name && only.span.range() == (0..word.len()),
            _ => false,
        };
        match argument.to_str().and_then(|text| text.split_once('=')) {
            Some((name, path)) if is_name(name) => Self::Grid(name.to_owned(), path.into()),
            _ => Self::Json(argument.to_owned()),
        }
    }

    /// Where the file is.
    pub fn path(&self) -> &Path {
        let (Self::Json(path) | Self::Grid(_, path)) = self;
        path
    }

    /// The param that a grid is for.
    pub fn param(&self) -> Option<&str> {
        if let Self::Grid(param, _) = self { Some(param) } else { None }
    }

    /// The same file, where its path was relative to `folder`.
    pub fn within(mut self, folder: &Path) -> Self {
        let (Self::Json(path) | Self::Grid(_, path)) = &mut self;
        *path = folder.join(&*path);
        self
    }
}

/// The text of a data file, which a `data` statement may have named. A grid is for `param`.
pub(super) fn read(
    path: &Path,
    param: Option<&str>,
    statement: Option<Span>,
    files: &dyn Files,
) -> Result<String, Box<Diagnostic>> {
    let name = path.display();
    let (cause, help) = match (files.read(path), param) {
        (Ok(text), _) if !text.contains('\0') => return Ok(text),
        (Ok(_), _) => ("it is not a text file".to_owned(), Some("save a workbook as CSV".to_owned())),
        (Err(error @ FileError::NotFound), Some(param)) => {
            let whole = format!("{param}={name}");
            let help = if files.read(Path::new(&whole)).is_ok() {
                Some(format!("for the JSON file of that name, write `./{whole}`"))
            } else {
                path.to_str()
                    .filter(|text| text.starts_with('[') || text.parse::<i64>().is_ok())
                    .map(|_| format!("to give a value in place of a file, write `-D {whole}`"))
            };
            (error.to_string(), help)
        }
        (Err(error), _) => (error.to_string(), None),
    };
    let message = format!("cannot read `{name}`: {cause}");
    let mut error = match statement {
        Some(span) => Diagnostic::new(codes::UNREADABLE_DATA, span, message),
        None => Diagnostic::unplaced(codes::UNREADABLE_DATA, message),
    };
    error.help = help;
    Err(Box::new(error))
}
