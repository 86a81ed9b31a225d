//! Writes a file whole or not at all.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Mutex;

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
    let folder = path.parent().filter(|folder| folder.is_dir());
    let folder = folder.ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"))?;

    let _drafting = DRAFT.lock();
    // Created like any other file, so that it is not left private.
    let mut draft = tempfile::Builder::new().prefix(".fdmc").make_in(folder, |path| std::fs::File::create_new(path))?;
    if let Some(metadata) = existing {
        // Only a privileged user may give a file away, and only then would it change hands.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            _ = fchown(draft.as_file(), Some(metadata.uid()), Some(metadata.gid()));
        }
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.write_all(text.as_ref())?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}
