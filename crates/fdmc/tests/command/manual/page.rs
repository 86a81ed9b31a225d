//! The pages of the manual, as Markdown.

use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Options, Parser};

pub(super) struct Page {
    pub(super) path: PathBuf,
    pub(super) text: String,
}

/// The top of the checkout.
pub(super) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

impl Page {
    /// Reads a page, by its path from the top of the checkout.
    pub(super) fn read(path: impl AsRef<Path>) -> Self {
        let path = root().join(path);
        Self { text: std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path:?}: {error}")), path }
    }

    /// The pages at the top of the checkout and in `docs/`.
    pub(super) fn all() -> Vec<Self> {
        let entries = [".", "docs"].into_iter().flat_map(|folder| root().join(folder).read_dir().unwrap());
        let paths = entries.map(|entry| entry.unwrap().path());
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "md")).map(Self::read).collect()
    }

    /// Each event, with the offset at which it starts.
    pub(super) fn events(&self) -> impl Iterator<Item = (Event<'_>, usize)> {
        let events = Parser::new_ext(&self.text, Options::ENABLE_TABLES).into_offset_iter();
        events.map(|(event, range)| (event, range.start))
    }

    /// Such as `docs/cli.md:12`.
    pub(super) fn place(&self, offset: usize) -> String {
        let line = self.text[..offset].matches('\n').count() + 1;
        format!("{}:{line}", self.path.strip_prefix(root()).unwrap().display())
    }
}
