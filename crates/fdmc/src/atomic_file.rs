//! Writes a file whole or not at all.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Mutex;

use atomic_write_file::AtomicWriteFile;

/// Held while a draft exists. Whoever ends the process takes it first, so that no draft is left behind.
pub(crate) static DRAFT: Mutex<()> = Mutex::new(());

/// Puts `text` at `path`. An existing file keeps its permissions, and a link keeps pointing at it.
pub(crate) fn write(path: &Path, text: impl AsRef<[u8]>) -> io::Result<()> {
    let existing = path.metadata().ok();
    if path.is_dir() {
        return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a directory"));
    }
    let is_stream = ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|stream| path.starts_with(stream));
    if is_stream || existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A pipe or a device must not be replaced, nor the file that a shell has sent a stream to.
        return std::fs::File::options().append(true).open(path)?.write_all(text.as_ref());
    }
    if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    if !path.parent().is_some_and(Path::is_dir) {
        return Err(io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"));
    }

    let _drafting = DRAFT.lock();
    // On Linux the draft has no name until it is whole, so not even a kill leaves it behind.
    let mut options = AtomicWriteFile::options();
    #[cfg(unix)]
    atomic_write_file::unix::OpenOptionsExt::try_preserve_owner(&mut options, true);
    let mut draft = options.open(path)?;
    draft.write_all(text.as_ref())?;
    draft.commit()
}
