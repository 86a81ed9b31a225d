//! JSON data files. Values stay raw text until their type is known, so that each error has its place.

use std::borrow::Cow;
use std::fmt;

use fdm_solver::{Domain, Int};
use fdm_syntax::{Diagnostic, FileId, Span, is_blank};
use fdm_types::{Base, Definition, Kind};
use rustc_hash::FxHashMap;
use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use super::number::{MINUS_SIGNS, Number};
use super::text::Text;
use super::{mismatch, positions, with_names};
use crate::codes;
use crate::eval::Evaluator;
use crate::fault::{Fault, Outcome, abridged};
use crate::value::Value;

pub(super) struct Entry {
    pub(super) key: String,
    pub(super) key_span: Span,
    pub(super) value: Span,
}

/// Replaces the spaces that word processors leave, and JSON does not allow, by as many bytes of plain ones.
fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains('\u{1a}') {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let mut in_string = false;
    let mut is_escaped = false;
    for character in text.chars() {
        if !in_string && is_blank(character) {
            plain.extend(std::iter::repeat_n(' ', character.len_utf8()));
        } else {
            plain.push(character);
        }
        in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
    }
    plain.into()
}

struct Pairs;

impl<'t> Visitor<'t> for Pairs {
    type Value = Vec<(&'t RawValue, &'t RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

/// The keys of a file, each with the place of its value.
pub(super) fn entries(file: FileId, written: &str) -> Result<Vec<Entry>, Box<Diagnostic>> {
    let text = Text { text: &with_plain_spaces(written), start: Span::new(file, 0..0) };
    let rest = text.text.trim_start();
    if !rest.starts_with('{') {
        let span = text.span_of(&rest[..rest.ceil_char_boundary(1)]);
        let error =
            Diagnostic::new(codes::MALFORMED_DATA, span, "a data file must be a JSON object, with one key per param");
        return Err(Box::new(
            error.with_help(r#"write it as `{"name": value}`, or give a grid with `--data name=FILE`"#),
        ));
    }
    let mut reader = serde_json::Deserializer::from_str(text.text);
    let pairs = reader.deserialize_map(Pairs).and_then(|pairs| reader.end().map(|()| pairs));
    let mut entries = Vec::new();
    let mut seen = FxHashMap::default();
    for (key, value) in pairs.map_err(|error| malformed(Text { text: written, ..text }, &error))? {
        let (key_span, value) = (text.span_of(key.get()), text.span_of(value.get()));
        let key: String = serde_json::from_str(key.get()).unwrap_or_else(|_| key.get().to_owned());
        if let Some(earlier) = seen.insert(key.clone(), key_span) {
            let error =
                Diagnostic::new(codes::MALFORMED_DATA, key_span, format!("the key `{}` is given twice", abridged(key)));
            return Err(Box::new(error.with_related(earlier, "first given here")));
        }
        entries.push(Entry { key, key_span, value });
    }
    Ok(entries)
}

/// `text` is as it was written, since a space in the plain text may be only a part of a character.
fn malformed(text: Text<'_>, error: &serde_json::Error) -> Diagnostic {
    let line: usize = text.text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let start = text.text.floor_char_boundary((line + error.column()).saturating_sub(1));
    let span = text.span_of(&text.text[start..text.text.ceil_char_boundary(start + 1)]);
    let cause = error.to_string();
    let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
    let error = Diagnostic::new(codes::MALFORMED_DATA, span, format!("this is not valid JSON: {cause}"));
    let plain = match &text.text[start..] {
        rest if rest.starts_with(['“', '”', '„', '‘', '’', '\'']) => "\"",
        rest if rest.starts_with(&MINUS_SIGNS[1..]) => "-",
        _ => return error,
    };
    error.with_help(format!("change it to `{plain}`")).with_fix(format!("Change to `{plain}`"), span, plain)
}

/// The place of the list that is all of a file, if the file is a JSON list and not a grid.
pub(super) fn lone_list(file: FileId, written: &str) -> Result<Option<Span>, Box<Diagnostic>> {
    let start = written.trim_start_matches(|c: char| c.is_whitespace() || is_blank(c));
    // A title may stand in brackets.
    if start.strip_prefix('[').is_none_or(|rest| rest.starts_with(char::is_uppercase)) {
        return Ok(None);
    }
    let text = Text { text: &with_plain_spaces(written), start: Span::new(file, 0..0) };
    let list: &RawValue =
        serde_json::from_str(text.text).map_err(|error| malformed(Text { text: written, ..text }, &error))?;
    Ok(Some(text.span_of(list.get())))
}

/// Reads the well-formed JSON at `span` as the value of `param`.
pub(super) fn value(eval: &mut Evaluator<'_>, span: Span, param: &Definition) -> Outcome<Value> {
    let text = Text { text: &with_plain_spaces(eval.context.sources.slice(span)), start: span };
    let positions = positions(param.ty.kind(), eval.program);
    Reader { eval, text, param, positions, path: Vec::new() }.read(text.text, param.ty.rank)
}

struct Reader<'r, 'a> {
    eval: &'r mut Evaluator<'a>,
    text: Text<'r>,
    param: &'r Definition,
    positions: FxHashMap<&'a str, usize>,
    /// The indices that lead to the current value.
    path: Vec<usize>,
}

impl Reader<'_, '_> {
    fn read(&mut self, json: &str, rank: u32) -> Outcome<Value> {
        match self.param.ty.base {
            _ if rank > 0 => {
                let mut items = Vec::new();
                for item in self.items(json, "a list")? {
                    self.eval.spend(1, self.text.span_of(item.get()))?;
                    self.path.push(items.len() + 1);
                    items.push(self.read(item.get(), rank - 1)?);
                    self.path.pop();
                }
                self.eval.list(items, self.text.span_of(json))
            }
            Base::Set(kind) => {
                let items = self.items(json, "a set, written as a list")?;
                let members =
                    items.into_iter().map(|item| self.scalar(item.get(), kind)?.as_int().ok_or(Fault::Skipped));
                Ok(Value::set(members.collect::<Outcome<Domain>>()?))
            }
            Base::String => match serde_json::from_str::<String>(json) {
                Ok(text) => Ok(Value::text(text)),
                Err(_) => Err(self.mismatch(json, "a string").into()),
            },
            Base::Scalar(kind) => self.scalar(json, kind),
            Base::Nothing | Base::Error => {
                let help = format!("give the param a type, as in `param {}: int[] = [];`", self.param.name);
                Err(self.mismatch(json, "absent, since the param's elements have no type").with_help(help).into())
            }
        }
    }

    fn items<'j>(&self, json: &'j str, wanted: &str) -> Outcome<Vec<&'j RawValue>> {
        let items: Vec<_> = serde_json::from_str(json).map_err(|_| self.mismatch(json, wanted))?;
        self.eval.check_size(items.len(), "this list", self.text.span_of(json)).map(|()| items)
    }

    fn scalar(&mut self, json: &str, kind: Kind) -> Outcome<Value> {
        match (kind, json) {
            (Kind::Bool | Kind::Int, "true" | "false") => Ok(Value::Bool(json == "true")),
            (Kind::Bool, _) => Err(self.mismatch(json, "`true` or `false`").into()),
            (Kind::Int, _) => self.integer(json).map(Value::Int),
            (Kind::Enum(id), _) => {
                let declared = &self.eval.program[id];
                let name = serde_json::from_str::<String>(json).unwrap_or_default();
                self.positions.get(&*name).map(|&position| Value::Int(position.into())).ok_or_else(|| {
                    let error = self.mismatch(json, &format!("the name of a `{}`", declared.name));
                    with_names(error, &name, declared).into()
                })
            }
        }
    }

    /// Takes `3.0` and `1e6` too, which is how many tools write whole numbers.
    fn integer(&mut self, json: &str) -> Outcome<Int> {
        let span = self.text.span_of(json);
        if let Ok(small) = json.parse::<i64>() {
            return self.eval.sized(small.into(), span);
        }
        let help = match Number::of_json(json) {
            Some(Number::Whole { digits, zeros }) => return self.eval.whole_number(digits, zeros, span),
            Some(_) => Some("FDM has integers only: scale the quantity, as in cents for euros"),
            None => Number::written(json.trim_matches('"')).map(|_| "write the number without quotes"),
        };
        let mut error = self.mismatch(json, "an integer");
        error.help = help.map(str::to_owned);
        Err(error.into())
    }

    fn mismatch(&self, json: &str, wanted: &str) -> Diagnostic {
        let found = match json.as_bytes()[0] {
            b'[' => "a list",
            b'{' => "an object",
            _ => &format!("`{}`", abridged(json)),
        };
        mismatch(self.eval.program, self.param, &self.path, self.text.span_of(json), (wanted, found))
    }
}
