//! The values that data files give to params.

mod file;
mod grid;
mod json;
mod number;
mod text;

use std::path::Path;

use fdm_solver::Int;
use fdm_syntax::{Diagnostic, FileId, Files, Sources, Span, did_you_mean};
use fdm_types::{Binding, Definition, Enum, ExprId, Kind, Program, StmtId, StmtKind};
use rustc_hash::FxHashMap;

pub use self::file::DataFile;
use crate::fault::{Fault, Outcome, abridged};
use crate::statement::Flattener;
use crate::value::Value;
use crate::{Options, codes};

/// What a file says of one param, not yet read as a value of its type.
#[derive(Clone, Copy)]
enum Supplied {
    Json(Span),
    Grid(FileId),
}

/// What the data files supply, by the name of the param.
#[derive(Default)]
pub(crate) struct Data {
    supplied: FxHashMap<String, Supplied>,
    /// The keys of the JSON files, with their places.
    keys: Vec<(String, Span)>,
    blank: Option<Int>,
    /// Whether a param without a value needs no error: a faulty file may have been meant to give it one.
    tolerates_missing: bool,
}

/// The keys of a JSON data file, unless it has an error.
pub fn json_keys(text: &str) -> Option<Vec<String>> {
    Some(json::entries(FileId(0), text).ok()?.into_iter().map(|entry| entry.key).collect())
}

impl Data {
    pub(crate) fn read(
        program: &Program,
        sources: &mut Sources,
        files: &dyn Files,
        options: &Options,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let named = options.data.iter().map(|file| (file.param(), file.path(), None));
        let stated = program.data.iter().filter(|_| options.data.is_empty());
        let stated = stated.map(|file| (None, &*file.path, Some(file.span)));
        let (blank, tolerates_missing) = (options.blank.clone(), options.allow_missing_params);
        let mut data = Self { blank, tolerates_missing, ..Self::default() };
        for (param, path, statement) in named.chain(stated) {
            let added = file::read(path, param, statement, files).and_then(|text| {
                let file = sources.add_file(path, text);
                match param {
                    Some(param) => data.add_grid(param, file, sources[file].text()),
                    None => data.add_json(file, sources[file].text()),
                }
            });
            // A name may be meant for a declaration that is broken.
            let stray = param.filter(|_| !program.has_errors).and_then(|param| stray_grid(program, param, path));
            if let Some(error) = added.err().map(|error| *error).or(stray) {
                diagnostics.push(error);
                data.tolerates_missing = true;
            }
        }
        if !program.has_errors && !options.shares_data {
            diagnostics.extend(data.stray_keys(program));
        }
        data
    }

    fn add_json(&mut self, file: FileId, text: &str) -> Result<(), Box<Diagnostic>> {
        for entry in json::entries(file, text)? {
            self.supplied.insert(entry.key.clone(), Supplied::Json(entry.value));
            self.keys.push((entry.key, entry.key_span));
        }
        Ok(())
    }

    fn add_grid(&mut self, param: &str, file: FileId, text: &str) -> Result<(), Box<Diagnostic>> {
        let supplied = json::lone_list(file, text)?.map_or(Supplied::Grid(file), Supplied::Json);
        self.supplied.insert(param.to_owned(), supplied);
        Ok(())
    }

    /// A key that names no param is an error if it may be a misspelling of one that is left unset.
    fn stray_keys(&self, program: &Program) -> Vec<Diagnostic> {
        let params: FxHashMap<&str, bool> = params(program).collect();
        let mut unset: Vec<&str> = params
            .iter()
            .filter(|&(name, given)| !given && !self.supplied.contains_key(*name))
            .map(|(name, _)| *name)
            .collect();
        unset.sort_unstable();
        let stray = self.keys.iter().filter(|(key, _)| !params.contains_key(key.as_str())).take(MOST_STRAY_KEYS);
        let diagnostics = stray.map(|(key, span)| {
            let message = format!("the model has no param `{}`", abridged(key));
            if unset.is_empty() {
                return Diagnostic::new(codes::IGNORED_KEY, *span, message).with_label("this is ignored");
            }
            let error = Diagnostic::new(codes::UNKNOWN_KEY, *span, message);
            match did_you_mean(key, unset.iter().copied()) {
                Some(near) => error.with_suggestion(Span { start: span.start + 1, end: span.end - 1, ..*span }, near),
                None => error.with_help(format!("remove the key, or set `{}`", unset.join("`, `"))),
            }
        });
        diagnostics.collect()
    }
}

/// The name of each param, and whether `-D` gives it a value.
fn params(program: &Program) -> impl Iterator<Item = (&str, bool)> {
    program.statements.iter().filter_map(|&statement| match program[statement].kind {
        StmtKind::Param { binding, given, .. } => Some((&*program[binding.definition].name, given.is_some())),
        _ => None,
    })
}

/// The error for a grid that is given to no param of the model.
fn stray_grid(program: &Program, param: &str, path: &Path) -> Option<Diagnostic> {
    let names: Vec<&str> = params(program).map(|(name, _)| name).collect();
    if names.contains(&param) {
        return None;
    }
    let message = format!("the model has no param `{param}` for the grid `{}`", path.display());
    let help = match did_you_mean(param, names.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None if names.is_empty() => format!("declare it, as in `param {param}: int[][];`"),
        None => format!("its params are `{}`", abridged(names.join("`, `"))),
    };
    Some(Diagnostic::unplaced(codes::UNKNOWN_KEY, message).with_help(help))
}

/// More than this many say only that it is the wrong file.
const MOST_STRAY_KEYS: usize = 10;

impl Flattener<'_> {
    /// Runs a top-level statement. For a param, `-D` beats data files, which beat the default.
    pub(crate) fn top_level(&mut self, id: StmtId, data: &Data) {
        let statement = &self.eval.program[id];
        match statement.kind {
            StmtKind::Param { binding, given, default } if !statement.broken => {
                self.attempt(|this| this.param(binding, given, default, data));
            }
            _ if self.yielded.end.is_none() => self.statement(id, 1),
            _ => {}
        }
    }

    fn param(&mut self, binding: Binding, given: Option<ExprId>, default: Option<ExprId>, data: &Data) -> Outcome<()> {
        let definition = &self.eval.program[binding.definition];
        let value = match (given, data.supplied.get(&*definition.name), default) {
            (Some(expr), ..) | (None, None, Some(expr)) => self.param_value(expr)?,
            (None, Some(&Supplied::Json(span)), _) => json::value(&mut self.eval, span, definition)?,
            (None, Some(&Supplied::Grid(file)), _) => {
                grid::value(&mut self.eval, (file, data.blank.as_ref()), definition, &mut self.yielded.diagnostics)?
            }
            (None, None, None) if data.tolerates_missing => return Err(Fault::Skipped),
            (None, None, None) => return Err(missing(definition).into()),
        };
        self.eval.bind(binding, value);
        Ok(())
    }

    fn param_value(&mut self, expr: ExprId) -> Outcome<Value> {
        let known = self.eval.apart(expr)?.filter(|known| known.value.is_fixed() && known.needs == true.into());
        let help = "name an expression over unknowns with `let`";
        Ok(known.ok_or_else(|| self.eval.not_fixed(self.eval.span(expr), "a param").with_help(help))?.value)
    }
}

fn missing(param: &Definition) -> Diagnostic {
    let name = &param.name;
    let grid = if matches!(param.ty.rank, 1 | 2) { format!(" or `--data {name}=FILE.csv`") } else { String::new() };
    Diagnostic::new(codes::MISSING_PARAM, param.span, format!("the param `{name}` has no value"))
        .with_help(format!("give it one with `-D {name}=VALUE`, with `--data FILE.json`{grid}, or as a default"))
}

/// The error for a part of a param, at `path`, that is not as its type wants.
fn mismatch(
    program: &Program,
    param: &Definition,
    path: &[usize],
    span: Span,
    (wanted, found): (&str, &str),
) -> Diagnostic {
    let path = path.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
    let subscript = if path.is_empty() { path } else { format!("[{path}]") };
    let message = format!("`{}{subscript}` must be {wanted}, but the data has {found}", param.name);
    let declared = format!("the param is declared as `{}`", program.type_text(param.ty));
    Diagnostic::new(codes::DATA_MISMATCH, span, message).with_related(param.span, declared)
}

/// The position of each name, from 1, if `kind` is an enum.
fn positions(kind: Option<Kind>, program: &Program) -> FxHashMap<&str, usize> {
    let Some(Kind::Enum(id)) = kind else { return FxHashMap::default() };
    program[id].values.iter().map(|name| &**name).zip(1..).collect()
}

/// Helps someone who wrote `word` for a value of an enum.
fn with_names(error: Diagnostic, word: &str, declared: &Enum) -> Diagnostic {
    error.with_help(match did_you_mean(word, declared.values.iter().map(|value| &**value)) {
        _ if word.contains(|c| ('\u{300}'..='\u{36f}').contains(&c)) => {
            "an accent here is a character of its own; write the name exactly as the model does".to_owned()
        }
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("its values are `{}`", abridged(declared.values.join("`, `"))),
    })
}
