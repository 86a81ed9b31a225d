//! A model that is parsed and type-checked, however broken it is.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use fdm_lower::DataFile;
use fdm_solver::Budget;
use fdm_syntax::tree::{FilePath, StmtKind};
use fdm_syntax::{Diagnostic, FileError, FileId, Files, Sources, Span, Tree};
use fdm_types::{Define, DefinitionKind, Program, Request};

use crate::Limits;

/// The names and types of one model and its imports.
pub struct CheckedModel {
    pub(super) sources: Arc<Sources>,
    pub(super) program: Arc<Program>,
    pub(super) trees: Vec<Tree>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl CheckedModel {
    /// The model's own text.
    pub const ROOT: FileId = FileId(0);

    /// Checks a text, whose imports are relative to `path`. Call this with [`Limits::stack_bytes`] of stack.
    ///
    /// `defines` are settings that many models share, so those that name no param of this one are left out.
    pub fn new(path: Option<PathBuf>, text: Arc<str>, defines: &[(String, String)], files: &dyn Files) -> Self {
        Self::within(&Budget::default(), path, text, defines, files)
    }

    /// The same as [`Self::new`], but the model is empty if the budget runs out.
    pub fn within(
        budget: &Budget,
        path: Option<PathBuf>,
        text: Arc<str>,
        defines: &[(String, String)],
        files: &dyn Files,
    ) -> Self {
        let check = |defines: &[&(String, String)]| {
            let mut sources = Sources::new();
            let mut request = Request::new(match &path {
                Some(path) => sources.add_file(path, text.clone()),
                None => sources.add_text("<untitled>", text.clone()),
            });
            request.limits = Limits::default().syntax;
            request.watch = crate::load::watch(budget);
            for (name, value) in defines {
                let value = sources.add_text(format!("the setting for `{name}`"), value.as_str());
                request.defines.push(Define { name: name.clone(), value });
            }
            let checked = fdm_types::check(&mut sources, files, &request);
            let program = Arc::new(checked.program);
            let trees = checked.trees;
            let diagnostics = checked.diagnostics;
            Self { sources: Arc::new(sources), program, trees, diagnostics }
        };
        let plain = check(&[]);
        let own = plain.own_defines(defines);
        if own.is_empty() { plain } else { check(&own) }
    }

    /// The model's text and those of its imports.
    pub fn sources(&self) -> &Arc<Sources> {
        &self.sources
    }

    /// The errors and warnings of syntax, names and types.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The path in the model's own `import` or `data` statement that leads to another file.
    pub fn way_to(&self, sources: &Sources, mut file: FileId, files: &dyn Files) -> Option<Span> {
        loop {
            let wanted = files.identity(sources[file].path()?);
            // A file is read after the first one that names it.
            let mut earlier = self.trees.iter().filter(|tree| tree.file < file).flat_map(written_paths);
            let way = earlier.find(|path| files.identity(&self.resolve(path)) == wanted)?.span;
            if way.file == Self::ROOT {
                return Some(way);
            }
            file = way.file;
        }
    }

    pub(super) fn tree(&self, file: FileId) -> Option<&Tree> {
        self.trees.iter().find(|tree| tree.file == file)
    }

    pub(super) fn resolve(&self, path: &FilePath) -> PathBuf {
        self.sources[path.span.file].resolve(&path.text)
    }

    pub(super) fn file_name(&self, file: FileId) -> String {
        self.sources[file]
            .path()
            .and_then(Path::file_name)
            .map_or("this model".to_owned(), |it| it.display().to_string())
    }

    /// A place, for a message.
    pub(super) fn place(&self, span: Span) -> String {
        format!("line {} of {}", self.sources.position(span).line, self.file_name(span.file))
    }

    fn params(&self) -> impl Iterator<Item = &str> {
        let definitions = self.program.symbols.definitions().map(|(_, definition)| definition);
        definitions.filter(|definition| definition.kind == DefinitionKind::Param).map(|definition| &*definition.name)
    }

    /// Those of the settings' data files that are for this model: they exist, and name one of its params. If there are
    /// any, they replace its `data` statements.
    pub fn own_data(&self, paths: &[String], files: &dyn Files) -> Vec<DataFile> {
        let is_param = |name: &str| self.params().any(|param| param == name);
        let is_own = |file: &DataFile| match (file.param(), files.read(file.path())) {
            (_, Err(FileError::NotFound)) => false,
            (Some(name), _) => is_param(name),
            (None, text) => match text.ok().and_then(|text| fdm_lower::json_keys(&text)) {
                Some(keys) => keys.iter().any(|key| is_param(key)),
                // Its error is worth showing.
                None => true,
            },
        };
        let folder = self.sources[Self::ROOT].resolve("");
        let named = paths.iter().map(|path| DataFile::from_argument(Path::new(path)).within(&folder));
        named.filter(|file| self.params().next().is_some() && is_own(file)).collect()
    }

    /// Those of the settings' values that are for this model's params.
    pub fn own_defines<'d>(&self, defines: &'d [(String, String)]) -> Vec<&'d (String, String)> {
        defines.iter().filter(|(name, _)| self.params().any(|param| param == name)).collect()
    }
}

/// The strings of a text's `import` and `data` statements.
pub(super) fn written_paths(tree: &Tree) -> impl Iterator<Item = &FilePath> {
    tree.statements.iter().filter_map(|&statement| match &tree[statement].kind {
        StmtKind::Import(path) | StmtKind::Data(path) => Some(path),
        _ => None,
    })
}
