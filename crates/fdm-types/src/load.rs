//! Parses the requested texts, and follows their imports.

use std::path::{Path, PathBuf};

use fdm_syntax::tree::{self, FilePath, StmtKind};
use fdm_syntax::{
    Diagnostic, FileError, FileId, Files, Limits, Parsed, Sources, Tree, Watch, normalize, parse_expression,
    parse_file_watched, parse_solve,
};
use rustc_hash::FxHashSet;

use crate::{Request, codes};

/// Everything that is checked together, parsed.
#[derive(Default)]
pub(crate) struct Texts {
    pub(crate) modules: Vec<Module>,
    /// The top-level statements in order, each with its module's index and each import's in its place.
    pub(crate) statements: Vec<(usize, tree::StmtId)>,
    /// The modules' indices, each after those of its imports.
    pub(crate) by_precedence: Vec<usize>,
    pub(crate) lacks_import: bool,
    pub(crate) defines: Vec<(String, Fragment<tree::ExprId>)>,
    pub(crate) solve: Option<Fragment<Option<tree::Solve>>>,
    pub(crate) facts: Vec<Fragment<tree::ExprId>>,
}

/// A text of statements.
pub(crate) struct Module {
    pub(crate) tree: Tree,
    pub(crate) role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Root,
    Query,
    Import,
}

/// A text that is part of a statement.
pub(crate) struct Fragment<T> {
    pub(crate) tree: Tree,
    pub(crate) root: T,
}

struct Loader<'a> {
    sources: &'a mut Sources,
    files: &'a dyn Files,
    limits: &'a Limits,
    watch: &'a mut Watch,
    seen: FxHashSet<PathBuf>,
    texts: Texts,
    diagnostics: Vec<Diagnostic>,
}

pub(crate) fn load(
    sources: &mut Sources,
    files: &dyn Files,
    request: &Request,
    watch: &mut Watch,
) -> (Texts, Vec<Diagnostic>) {
    let limits = &request.limits;
    let seen = request.roots.iter().filter_map(|&root| Some(files.identity(sources[root].path()?))).collect();
    let mut loader = Loader { sources, files, limits, watch, seen, texts: Texts::default(), diagnostics: Vec::new() };
    request.roots.iter().for_each(|&root| loader.load_with_imports(root, Role::Root));
    request.queries.iter().for_each(|&query| loader.load_with_imports(query, Role::Query));
    let defines =
        request.defines.iter().map(|define| (define.name.clone(), loader.parse(define.value, parse_expression)));
    loader.texts.defines = defines.collect();
    loader.texts.solve = request.solve.map(|text| loader.parse(text, parse_solve));
    loader.texts.facts = request.facts.iter().map(|&text| loader.parse(text, parse_expression)).collect();
    (loader.texts, loader.diagnostics)
}

impl Loader<'_> {
    fn parse<T>(&mut self, file: FileId, parser: fn(FileId, &str, &Limits) -> Parsed<T>) -> Fragment<T> {
        let Parsed { tree, root, diagnostics, .. } = parser(file, self.sources[file].text(), self.limits);
        self.diagnostics.extend(diagnostics);
        Fragment { tree, root }
    }

    fn add_module(&mut self, file: FileId, role: Role) -> usize {
        let Parsed { tree, diagnostics, .. } =
            parse_file_watched(file, self.sources[file].text(), self.limits, self.watch);
        self.diagnostics.extend(diagnostics);
        self.texts.modules.push(Module { tree, role });
        self.texts.modules.len() - 1
    }

    fn load_with_imports(&mut self, file: FileId, role: Role) {
        // Each open module with its next statement. A chain of imports may be longer than the call stack allows.
        let mut open = vec![(self.add_module(file, role), 0)];
        while let Some((module, next)) = open.pop() {
            let tree = &self.texts.modules[module].tree;
            let Some(&statement) = tree.statements.get(next) else {
                self.texts.by_precedence.push(module);
                continue;
            };
            open.push((module, next + 1));
            self.texts.statements.push((module, statement));
            if let StmtKind::Import(path) = &tree[statement].kind
                && let Some(imported) = self.read_import(&path.clone())
            {
                open.push((self.add_module(imported, Role::Import), 0));
            }
        }
    }

    /// Reads an import, unless it has been read already.
    fn read_import(&mut self, written: &FilePath) -> Option<FileId> {
        let path = self.sources[written.span.file].resolve(&written.text);
        let identity = self.files.identity(&path);
        if self.seen.contains(&identity) {
            return None;
        }
        match self.files.read(&path) {
            Ok(text) => {
                // Messages use the short spelling, unless a symbolic link gives it another meaning.
                let short = Some(normalize(&path)).filter(|short| self.files.identity(short) == identity);
                self.seen.insert(identity);
                Some(self.sources.add_file(short.unwrap_or(path), text))
            }
            Err(reason) => {
                self.texts.lacks_import = true;
                self.diagnostics.push(self.unreadable(written, &path, &reason));
                None
            }
        }
    }

    fn unreadable(&self, written: &FilePath, path: &Path, reason: &FileError) -> Diagnostic {
        let FilePath { text, span } = written;
        let error = Diagnostic::new(codes::UNREADABLE_IMPORT, *span, format!("cannot import `{text}`: {reason}"));
        if *reason != FileError::NotFound {
            error
        } else if path.extension().is_none() && self.files.read(&path.with_extension("fdm")).is_ok() {
            error.with_suggestion(*span, &format!("\"{text}.fdm\""))
        } else if text.ends_with(".mzn") || text.contains("clpfd") {
            error.with_help("remove the import: the global constraints are built in")
        } else if path != Path::new(&**text) {
            error.with_help(format!("the path is relative to this file, so it means `{}`", path.display()))
        } else {
            error
        }
    }
}
