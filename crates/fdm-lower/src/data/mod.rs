//! The values that data files give to params.

mod json;

use fdm_syntax::{Diagnostic, FileId, Files, Sources, Span, did_you_mean};
use fdm_types::{Binding, Definition, ExprId, Program, StmtId, StmtKind};
use rustc_hash::FxHashMap;

use crate::fault::{Fault, Outcome};
use crate::statement::Flattener;
use crate::value::Value;
use crate::{DataFile, Options, codes};

/// What a file says of one param, not yet read as a value of its type.
#[derive(Clone, Copy)]
enum Supplied {
    Json(Span),
}

/// What the data files supply, by the name of the param.
#[derive(Default)]
pub(crate) struct Data {
    supplied: FxHashMap<String, Supplied>,
    /// Whether a param without a value needs no error: a faulty file may have been meant to give it one.
    tolerates_missing: bool,
}

impl Data {
    pub(crate) fn read(
        program: &Program,
        sources: &mut Sources,
        files: &dyn Files,
        options: &Options,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let named = options.data.iter().map(|DataFile::Json(path)| (path, None));
        let stated = program.data.iter().filter(|_| options.data.is_empty()).map(|file| (&file.path, Some(file.span)));
        let (mut data, mut keys) =
            (Self { tolerates_missing: options.allow_missing_params, ..Self::default() }, Vec::new());
        for (path, statement) in named.chain(stated) {
            let file: Result<FileId, _> = files.read(path).map(|text| sources.add_file(path, text)).map_err(|error| {
                let message = format!("cannot read `{}`: {error}", path.display());
                Box::new(match statement {
                    Some(span) => Diagnostic::new(codes::UNREADABLE_DATA, span, message),
                    None => Diagnostic::unplaced(codes::UNREADABLE_DATA, message),
                })
            });
            match file.and_then(|file| json::entries(file, sources[file].text())) {
                Ok(entries) => {
                    for entry in entries {
                        data.supplied.insert(entry.key.clone(), Supplied::Json(entry.value));
                        keys.push((entry.key, entry.key_span));
                    }
                }
                Err(error) => {
                    diagnostics.push(*error);
                    data.tolerates_missing = true;
                }
            }
        }
        // A key may be meant for a declaration that is broken.
        if !program.has_errors {
            diagnostics.extend(data.stray_keys(program, &keys));
        }
        data
    }

    /// A key that names no param is an error if it may be a misspelling of one that is left unset.
    fn stray_keys(&self, program: &Program, keys: &[(String, Span)]) -> Vec<Diagnostic> {
        let params = program.statements.iter().filter_map(|&statement| match program[statement].kind {
            StmtKind::Param { binding, given, .. } => Some((&*program[binding.definition].name, given.is_some())),
            _ => None,
        });
        let params: FxHashMap<&str, bool> = params.collect();
        let mut unset: Vec<&str> = params
            .iter()
            .filter(|&(name, given)| !given && !self.supplied.contains_key(*name))
            .map(|(name, _)| *name)
            .collect();
        unset.sort_unstable();
        let stray = keys.iter().filter(|(key, _)| !params.contains_key(key.as_str())).take(MOST_STRAY_KEYS);
        let diagnostics = stray.map(|(key, span)| {
            let message = format!("the model has no param `{}`", crate::fault::abridged(key));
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
    Diagnostic::new(codes::MISSING_PARAM, param.span, format!("the param `{name}` has no value"))
        .with_help(format!("give it one with `-D {name}=VALUE`, with `--data FILE.json`, or as a default"))
}
