//! References and renaming, across all the models that share a declaration.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use fdm_syntax::{Diagnostic, FileError, FileId, Files, Span, TokenKind, tokenize};
use fdm_types::{DefinitionId, Target};

use super::CheckedModel;

/// The model that a question is about, and the others that may share a file with it.
pub struct Project<'a> {
    files: &'a dyn Files,
    /// The first is the one asked about.
    models: Vec<CheckedModel>,
}

/// The places in one file where a name stands.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uses {
    /// Absent for the model asked about, if that is no file.
    pub path: Option<PathBuf>,
    /// The text that was read.
    pub text: String,
    /// In order.
    pub places: Vec<Range<usize>>,
    /// The one of them that declares the name, if it is declared here.
    pub declaration: Option<Range<usize>>,
}

/// Uses by the identity of their file.
type Found = BTreeMap<Option<PathBuf>, Uses>;

impl<'a> Project<'a> {
    /// The project of the name at a caret in `model`. `others` are the paths of the models that may import from it.
    /// `None` if no declared name is there.
    pub fn around(
        model: &CheckedModel,
        caret: Span,
        others: impl IntoIterator<Item = PathBuf>,
        files: &'a dyn Files,
    ) -> Option<Self> {
        let definition = &model.program[model.definition_at(caret)?];
        let mut models = vec![model.rechecked(None, files)];
        let own = model.identity(CheckedModel::ROOT, files);
        for path in others.into_iter().filter(|path| Some(files.identity(path)) != own) {
            let text =
                files.read(&path).ok().filter(|text| text.contains(&*definition.name) || text.contains("import"));
            models.extend(text.map(|text| CheckedModel::new(Some(path), text.into(), &[], files)));
        }
        Some(Self { files, models })
    }

    /// Every place where the name at a caret stands, in models and in their data.
    pub fn uses(&self, caret: Span) -> Vec<Uses> {
        self.find(&self.sharers(caret)).into_values().collect()
    }

    /// The places in which to put a new name, or why that would break a model or change its meaning.
    pub fn rename(&self, caret: Span, name: &str) -> Result<Vec<Uses>, String> {
        check_spelling(name)?;
        let sharers = self.sharers(caret);
        let found = self.find(&sharers);
        let renamed = Renamed { files: self.files, found: &found, name };
        for &(model, id) in &sharers {
            let old = &model.program[id].name;
            if let Some(span) = self.hidden_use(model, old, &found) {
                return Err(format!(
                    "`{old}` is in a statement with an error, at {}: mend that first",
                    model.place(span)
                ));
            }
            if let Some(span) = model.doubtful_mention(id) {
                return Err(format!("`{old}` may be part of a pattern, in the string at {}", model.place(span)));
            }
        }
        for model in &self.models {
            let is_edited = |file| found.contains_key(&model.identity(file, self.files));
            if model.sources.iter().any(|(file, _)| is_edited(file)) {
                renamed.check_meaning(model)?;
            }
            let old = sharers.first().map(|(model, id)| &*model.program[*id].name);
            let reads_edited =
                model.program.data.iter().any(|it| found.contains_key(&Some(self.files.identity(&it.path))));
            let is_sharer = sharers.iter().any(|(sharer, _)| std::ptr::eq(*sharer, model));
            if reads_edited && !is_sharer && model.program.symbols.definitions().any(|(_, it)| Some(&*it.name) == old) {
                return Err(format!("{} reads this name from the same data file", model.file_name(CheckedModel::ROOT)));
            }
        }
        Ok(found.into_values().collect())
    }

    /// The declaration of the name at a caret, in each model that has it.
    fn sharers(&self, caret: Span) -> Vec<(&CheckedModel, DefinitionId)> {
        let asked = &self.models[0];
        let Some(declared) = asked.definition_at(caret).map(|id| asked.program[id].span) else { return Vec::new() };
        let home = asked.identity(declared.file, self.files);
        let sharers = self.models.iter().filter_map(|model| {
            let (file, _) = model.sources.iter().find(|(file, _)| model.identity(*file, self.files) == home)?;
            let mut definitions = model.program.symbols.definitions();
            Some((model, definitions.find(|(_, it)| it.span == Span { file, ..declared })?.0))
        });
        sharers.collect()
    }

    fn find(&self, sharers: &[(&CheckedModel, DefinitionId)]) -> Found {
        let mut found = Found::new();
        let mut add = |path: Option<&Path>, text: &str, places: Vec<Range<usize>>, declaration| {
            if !places.is_empty() {
                let new =
                    || Uses { path: path.map(Path::to_owned), text: text.to_owned(), places: Vec::new(), declaration };
                let uses = found.entry(path.map(|path| self.files.identity(path))).or_insert_with(new);
                uses.places.extend(places);
                uses.places.sort_by_key(|place| place.start);
                uses.places.dedup();
            }
        };
        for &(model, id) in sharers {
            for tree in &model.trees {
                let (source, declared) = (&model.sources[tree.file], model.program[id].span);
                let names = model.names(tree.file).into_iter().filter(|name| name.target == Target::Definition(id));
                let places = names.map(|name| name.span).chain(model.mentions_in_patterns(id, tree)).map(Span::range);
                add(
                    source.path(),
                    source.text(),
                    places.collect(),
                    (declared.file == tree.file).then(|| declared.range()),
                );
            }
            for data in &model.program.data {
                let json = self.files.read(&data.path).unwrap_or_default();
                add(Some(&data.path), &json, model.mentions_in_data(id, &json), None);
            }
        }
        found
    }

    /// A word that is spelled like the name, and whose meaning an error hides.
    fn hidden_use(&self, model: &CheckedModel, name: &str, found: &Found) -> Option<Span> {
        model.trees.iter().filter(|_| model.program.has_errors).find_map(|tree| {
            let (tokens, known) = (tokenize(tree.file, model.sources[tree.file].text()), model.names(tree.file));
            let edited = found.get(&model.identity(tree.file, self.files)).map_or(&[][..], |uses| &uses.places);
            let words =
                tokens.windows(2).filter(|pair| pair[0].kind == TokenKind::Name && pair[1].kind != TokenKind::Colon);
            words.map(|pair| pair[0].span).find(|&word| {
                model.sources.slice(word) == name
                    && known.binary_search_by_key(&word, |name| name.span).is_err()
                    && !edited.contains(&word.range())
            })
        })
    }
}

fn check_spelling(name: &str) -> Result<(), String> {
    match tokenize(FileId::default(), name)[..] {
        [only, _] if only.kind == TokenKind::Name && only.span.range() == (0..name.len()) => Ok(()),
        [only, _] if only.kind.text() == Some(name) && only.kind.is_keyword() => {
            Err(format!("`{name}` is a reserved word"))
        }
        _ => Err(format!("`{name}` is not a name: use letters, digits and `_`, and start with no digit")),
    }
}

/// The files as they would be after a renaming.
struct Renamed<'a> {
    files: &'a dyn Files,
    found: &'a Found,
    name: &'a str,
}

impl Renamed<'_> {
    fn text(&self, identity: &Option<PathBuf>) -> Option<String> {
        let uses = self.found.get(identity)?;
        let mut text = String::new();
        let mut done = 0;
        for place in &uses.places {
            text.extend([&uses.text[done..place.start], self.name]);
            done = place.end;
        }
        Some(text + &uses.text[done..])
    }

    /// Checks a model again, and requires each name to mean what it did.
    fn check_meaning(&self, before: &CheckedModel) -> Result<(), String> {
        let after = before.rechecked(self.text(&before.identity(CheckedModel::ROOT, self.files)), self);
        let count = |model: &CheckedModel, like: &Diagnostic| {
            model.diagnostics.iter().filter(|it| it.code == like.code).count()
        };
        if let Some(new) = after.diagnostics.iter().rfind(|it| it.is_error() && count(&after, it) > count(before, it)) {
            let place = new.span().map_or_else(|| after.file_name(CheckedModel::ROOT), |span| after.place(span));
            return Err(format!("that would cause an error at {place}: {}", new.message));
        }
        let (old, new) = (before.program.symbols.references(), after.program.symbols.references());
        let changed = new.iter().enumerate().find(|(at, new)| old.get(*at).is_none_or(|old| old.target != new.target));
        match changed {
            Some((_, changed)) => {
                Err(format!("that would change what `{}` means at {}", self.name, after.place(changed.span)))
            }
            None => Ok(()),
        }
    }
}

impl Files for Renamed<'_> {
    fn read(&self, path: &Path) -> Result<String, FileError> {
        self.text(&Some(self.identity(path))).map_or_else(|| self.files.read(path), Ok)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.files.identity(path)
    }
}

impl CheckedModel {
    /// The same model without settings, and perhaps with another text.
    fn rechecked(&self, text: Option<String>, files: &dyn Files) -> Self {
        let root = &self.sources[Self::ROOT];
        Self::new(root.path().map(Path::to_owned), text.as_deref().unwrap_or(root.text()).into(), &[], files)
    }

    fn identity(&self, file: FileId, files: &dyn Files) -> Option<PathBuf> {
        self.sources[file].path().map(|path| files.identity(path))
    }
}
