//! Finds the models of a workspace, open or not.

use std::collections::HashSet;
use std::path::PathBuf;

use walkdir::{DirEntry, WalkDir};

use crate::buffers::{Buffers, identity, path_of};

/// A folder with more entries is no project, but perhaps a home directory.
const MOST_ENTRIES: usize = 200_000;

/// The open models, those beside them, and those at any depth in the workspace's folders, each once.
pub(crate) fn model_paths(folders: &[PathBuf], buffers: &Buffers) -> Vec<PathBuf> {
    let open = buffers.all().into_iter().filter(|buffer| buffer.is_model);
    let mut open: Vec<PathBuf> = open.filter_map(|buffer| path_of(&buffer.uri)).collect();
    open.sort();
    let beside = open.iter().filter_map(|path| path.parent()).map(|folder| WalkDir::new(folder).max_depth(1));
    let entries = beside.chain(folders.iter().map(WalkDir::new)).flat_map(|walk| {
        walk.sort_by_file_name().into_iter().filter_entry(is_searched).take(MOST_ENTRIES).filter_map(Result::ok)
    });
    let on_disk = entries.map(DirEntry::into_path).filter(|path| path.extension().is_some_and(|it| it == "fdm"));
    let mut seen = HashSet::new();
    open.iter().cloned().chain(on_disk).filter(|path| seen.insert(identity(path))).collect()
}

fn is_searched(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let is_generated =
        entry.file_type().is_dir() && (name == "node_modules" || entry.path().join("CACHEDIR.TAG").exists());
    entry.depth() == 0 || !(name.starts_with('.') || is_generated)
}
