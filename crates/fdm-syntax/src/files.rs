//! The one door through which files come in, so that files on disk and unsaved buffers work alike.

use std::collections::HashMap;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::decode;

/// Why a file could not be read. It displays as the end of "cannot read `x`: ...".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileError {
    /// Nothing has this path.
    NotFound,
    /// The path names a directory.
    Directory,
    /// The file has more bytes than this limit.
    TooLarge(u32),
    /// What the operating system said.
    Other(String),
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFound => f.write_str("there is no such file"),
            Self::Directory => f.write_str("it is a directory"),
            Self::TooLarge(limit) => write!(f, "it is larger than the file size limit of {limit} bytes"),
            Self::Other(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for FileError {}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::NotFound,
            io::ErrorKind::IsADirectory => Self::Directory,
            io::ErrorKind::PermissionDenied => Self::Other("permission is denied".to_owned()),
            _ => Self::Other(error.to_string()),
        }
    }
}

/// Reads models, imports and data.
pub trait Files {
    /// The text of the file at `path`.
    fn read(&self, path: &Path) -> Result<String, FileError>;

    /// A path that is equal for all spellings of one file, so that it is imported only once.
    fn identity(&self, path: &Path) -> PathBuf {
        normalize(path)
    }
}

/// Removes each `.` and `name/..` from a path, without looking at the disk.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

/// The real file system, in any encoding that [`decode`] knows.
#[derive(Clone, Copy, Debug)]
pub struct DiskFiles {
    /// The file size limit. It also keeps offsets within the 32 bits of a span.
    pub max_bytes: u32,
}

impl Default for DiskFiles {
    fn default() -> Self {
        Self { max_bytes: 256 << 20 }
    }
}

impl DiskFiles {
    /// Reads a stream, such as standard input, as if it were a file.
    pub fn read_stream(&self, stream: impl Read) -> Result<String, FileError> {
        let mut bytes = Vec::new();
        stream.take(u64::from(self.max_bytes) + 1).read_to_end(&mut bytes)?;
        if bytes.len() > self.max_bytes as usize {
            return Err(FileError::TooLarge(self.max_bytes));
        }
        Ok(decode(bytes))
    }
}

impl Files for DiskFiles {
    fn read(&self, path: &Path) -> Result<String, FileError> {
        if std::fs::metadata(path)?.len() > u64::from(self.max_bytes) {
            return Err(FileError::TooLarge(self.max_bytes));
        }
        self.read_stream(File::open(path)?)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| normalize(path))
    }
}

/// Files held in memory.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles {
    texts: HashMap<PathBuf, String>,
}

impl MemoryFiles {
    /// No files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds or replaces a file.
    pub fn insert(&mut self, path: impl AsRef<Path>, text: impl Into<String>) {
        self.texts.insert(normalize(path.as_ref()), text.into());
    }
}

impl Files for MemoryFiles {
    fn read(&self, path: &Path) -> Result<String, FileError> {
        self.texts.get(&normalize(path)).cloned().ok_or(FileError::NotFound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_path_name_one_file() {
        let mut files = MemoryFiles::new();
        files.insert("../lib/a.fdm", "text");
        assert_eq!(files.read(Path::new("./../lib/sub/../a.fdm")).as_deref(), Ok("text"));
        assert_eq!(files.read(Path::new("lib/a.fdm")), Err(FileError::NotFound));
    }

    #[test]
    fn the_disk_says_why_it_cannot_read() {
        let directory = tempfile::tempdir().unwrap();
        let path = directory.path().join("m.fdm");
        assert_eq!(DiskFiles::default().read(&path), Err(FileError::NotFound));
        assert_eq!(DiskFiles::default().read(directory.path()), Err(FileError::Directory));
        std::fs::write(&path, "var x;").unwrap();
        assert_eq!(DiskFiles { max_bytes: 5 }.read(&path), Err(FileError::TooLarge(5)));
        assert_eq!(DiskFiles { max_bytes: 6 }.read(&path).as_deref(), Ok("var x;"));
    }
}
