//! The texts that are open in the editor, which hide the files on disk.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fdm_syntax::{DiskFiles, FileError, Files, normalize};
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::lines::Lines;

/// One version of an open text.
#[derive(Clone)]
pub(crate) struct Buffer {
    pub(crate) uri: Url,
    /// Absent for a text that has never been saved.
    pub(crate) identity: Option<PathBuf>,
    pub(crate) version: i32,
    pub(crate) text: Arc<str>,
    /// Other buffers are data files.
    pub(crate) is_model: bool,
}

impl Buffer {
    pub(crate) fn new(item: TextDocumentItem) -> Self {
        let is_model = item.language_id == "fdm" || item.uri.path().ends_with(".fdm");
        let identity = path_of(&item.uri).map(|path| identity(&path));
        Self { uri: item.uri, identity, version: item.version, text: item.text.into(), is_model }
    }

    /// A model that is not open, as it is on disk.
    pub(crate) fn saved(uri: &Url) -> Option<Self> {
        let path = path_of(uri).filter(|path| path.is_file())?;
        let text = DiskFiles::default().read(&path).ok()?.into();
        Some(Self { uri: uri.clone(), identity: Some(identity(&path)), version: 0, text, is_model: true })
    }

    pub(crate) fn changed(&self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) -> Self {
        let mut text = self.text.to_string();
        for change in changes {
            match change.range {
                Some(range) => text.replace_range(Lines::new(&text).bytes(&text, range), &change.text),
                None => text = change.text,
            }
        }
        Self { version, text: text.into(), ..self.clone() }
    }
}

/// Other schemes have paths too, such as that of an old revision, but those are not the file.
pub(crate) fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// A path that is equal for all spellings of one file, also while the file does not exist.
pub(crate) fn identity(path: &Path) -> PathBuf {
    let within = |folder: &Path| Some(folder.canonicalize().ok()?.join(path.strip_prefix(folder).ok()?));
    normalize(&path.ancestors().find_map(within).unwrap_or_else(|| path.to_owned()).components().collect::<PathBuf>())
}

/// One spelling for the URIs that an editor takes for the same, such as those with `c++` and `c%2B%2B`.
pub(crate) fn plain_spelling(uri: &Url) -> Url {
    path_of(uri).and_then(|path| Url::from_file_path(path).ok()).unwrap_or_else(|| uri.clone())
}

/// Nothing that is locked in this crate is left half changed by a panic.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The latest version of every open text. Clones share them.
#[derive(Clone, Default)]
pub(crate) struct Buffers(Arc<Mutex<HashMap<Url, Buffer>>>);

impl Buffers {
    pub(crate) fn get(&self, uri: &Url) -> Option<Buffer> {
        lock(&self.0).get(uri).cloned()
    }

    pub(crate) fn all(&self) -> Vec<Buffer> {
        lock(&self.0).values().cloned().collect()
    }

    pub(crate) fn insert(&self, buffer: Buffer) {
        lock(&self.0).insert(buffer.uri.clone(), buffer);
    }

    pub(crate) fn remove(&self, uri: &Url) -> Option<Buffer> {
        lock(&self.0).remove(uri)
    }

    pub(crate) fn of_file(&self, identity: &Path) -> Option<Buffer> {
        lock(&self.0).values().find(|buffer| buffer.identity.as_deref() == Some(identity)).cloned()
    }

    /// The open texts with this URI, however it is spelt.
    pub(crate) fn at(&self, uri: &Url) -> Vec<Buffer> {
        let plain = plain_spelling(uri);
        lock(&self.0).values().filter(|buffer| plain_spelling(&buffer.uri) == plain).cloned().collect()
    }

    /// The URI of a file, as the editor spells it if the file is open.
    pub(crate) fn uri(&self, path: &Path) -> Option<Url> {
        let identity = identity(path);
        let short = Some(normalize(path)).filter(|short| self::identity(short) == identity);
        let on_disk = || Url::from_file_path(short.as_ref().unwrap_or(&identity)).ok();
        self.of_file(&identity).map(|buffer| buffer.uri).or_else(on_disk)
    }
}

/// Reads buffers, or else the disk, and remembers what it was asked for.
pub(crate) struct Reader {
    pub(crate) buffers: Buffers,
    asked: Mutex<HashSet<PathBuf>>,
}

impl Reader {
    pub(crate) fn new(buffers: Buffers) -> Self {
        Self { buffers, asked: Mutex::default() }
    }

    /// A file is noted before it is read, so whoever changes one and then asks this misses no reader of the old text.
    /// A folder stands for all that is in it.
    pub(crate) fn depends_on(&self, identity: &Path) -> bool {
        lock(&self.asked).iter().any(|file| file.starts_with(identity))
    }
}

impl Files for Reader {
    fn read(&self, path: &Path) -> Result<String, FileError> {
        let identity = identity(path);
        lock(&self.asked).insert(identity.clone());
        match self.buffers.of_file(&identity) {
            Some(buffer) => Ok(buffer.text.to_string()),
            // Reading a pipe or a device may never end, or may take the protocol's own input.
            None if path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()) => {
                Err(FileError::Other("it is not an ordinary file".to_owned()))
            }
            None => DiskFiles::default().read(path),
        }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        identity(path)
    }
}
