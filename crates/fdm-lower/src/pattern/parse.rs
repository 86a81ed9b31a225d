//! The syntax of patterns.

use fdm_solver::{Bound, Domain, Int};
use fdm_syntax::did_you_mean;

use super::{Pattern, PatternError};

/// Groups and repetitions inside one another. It bounds every recursion over a pattern.
const NESTING_LIMIT: usize = 100;

type Parsed<T> = Result<T, PatternError>;

/// Parses `text`, in which `names` may stand for their values.
pub(crate) fn parse(text: &str, names: &[(&str, Int)]) -> Parsed<Pattern> {
    let mut parser = Parser { text, at: 0, names };
    let pattern = parser.alternatives(0)?;
    match parser.peek() {
        None => Ok(pattern),
        Some(_) => Err(parser.error_here("this `)` closes no group")),
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    names: &'a [(&'a str, Int)],
}

impl<'a> Parser<'a> {
    /// The next character that is not a space.
    fn peek(&mut self) -> Option<char> {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest.chars().next()
    }

    fn eat(&mut self, symbol: char) -> bool {
        let found = self.peek() == Some(symbol);
        self.at += usize::from(found);
        found
    }

    fn word(&mut self) -> &'a str {
        self.peek();
        let rest = &self.text[self.at..];
        let end = rest.find(|c: char| c.is_whitespace() || (c.is_ascii_punctuation() && c != '_'));
        let word = &rest[..end.unwrap_or(rest.len())];
        self.at += word.len();
        word
    }

    fn error_from(&self, start: usize, message: impl Into<String>) -> PatternError {
        PatternError { bytes: start..self.at, message: message.into(), help: None }
    }

    fn error_here(&mut self, message: impl Into<String>) -> PatternError {
        let width = self.peek().map_or(0, char::len_utf8);
        PatternError { bytes: self.at..self.at + width, message: message.into(), help: None }
    }

    fn expected(&mut self, what: &str) -> PatternError {
        let found = self.peek();
        let help = match found {
            Some('-') => Some("write a negative integer as `(-1)`, and a range as `[3-5]`"),
            Some(',') => Some("separate values with spaces"),
            _ => None,
        };
        let found = found.map_or("the end".to_owned(), |found| format!("`{found}`"));
        PatternError { help: help.map(str::to_owned), ..self.error_here(format!("expected {what}, but found {found}")) }
    }

    fn close(&mut self, symbol: char) -> Parsed<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    fn alternatives(&mut self, depth: usize) -> Parsed<Pattern> {
        let mut options = Vec::new();
        loop {
            let mut parts = Vec::new();
            while !matches!(self.peek(), None | Some('|' | ')')) {
                parts.push(self.repeated(depth)?);
            }
            options.push(Pattern::Sequence(parts));
            if !self.eat('|') {
                return Ok(Pattern::Either(options));
            }
        }
    }

    fn repeated(&mut self, depth: usize) -> Parsed<Pattern> {
        if depth > NESTING_LIMIT {
            return Err(self.error_here(format!("groups are nested past the limit of {NESTING_LIMIT}")));
        }
        let part = self.atom(depth)?;
        let Some((least, most)) = self.repetition()? else { return Ok(part) };
        if matches!(self.peek(), Some('*' | '+' | '?' | '{')) {
            let help = Some("group the first one, as in `(1{2})*`".to_owned());
            return Err(PatternError { help, ..self.error_here("one repetition follows another") });
        }
        Ok(Pattern::Repeat { part: Box::new(part), least, most })
    }

    fn repetition(&mut self) -> Parsed<Option<(usize, Option<usize>)>> {
        for (symbol, counts) in [('*', (0, None)), ('+', (1, None)), ('?', (0, Some(1)))] {
            if self.eat(symbol) {
                return Ok(Some(counts));
            }
        }
        let start = self.at;
        if !self.eat('{') {
            return Ok(None);
        }
        let least = self.count()?;
        let most = match self.eat(',') {
            false => Some(least),
            true if self.peek() == Some('}') => None,
            true => Some(self.count()?),
        };
        self.close('}')?;
        if most.is_some_and(|most| most < least) {
            return Err(self.error_from(start, "the least count is above the greatest"));
        }
        Ok(Some((least, most)))
    }

    fn count(&mut self) -> Parsed<usize> {
        if !self.peek().is_some_and(|next| next.is_ascii_digit()) {
            return Err(self.expected("a count"));
        }
        Ok(self.value()?.to_usize().unwrap_or(usize::MAX))
    }

    fn atom(&mut self, depth: usize) -> Parsed<Pattern> {
        if self.eat('.') {
            Ok(Pattern::Value(Domain::all()))
        } else if self.eat('[') {
            self.class().map(Pattern::Value)
        } else if !self.at_negative() && self.eat('(') {
            let group = self.alternatives(depth + 1)?;
            self.close(')').map(|()| group)
        } else {
            self.value().map(|value| Pattern::Value(Domain::single(value)))
        }
    }

    fn class(&mut self) -> Parsed<Domain> {
        let mut ranges = Vec::new();
        while !self.eat(']') {
            if self.peek().is_none() {
                return Err(self.expected("`]`"));
            }
            let start = self.at;
            let low = self.value()?;
            let high = if self.eat('-') { self.value()? } else { low.clone() };
            if high < low {
                return Err(self.error_from(start, "this range runs backwards"));
            }
            ranges.push((Bound::from(low), Bound::from(high)));
        }
        Ok(Domain::from_ranges(ranges))
    }

    fn at_negative(&mut self) -> bool {
        self.peek() == Some('(') && self.text[self.at + 1..].trim_start().starts_with('-')
    }

    fn value(&mut self) -> Parsed<Int> {
        if self.at_negative() && self.eat('(') && self.eat('-') {
            if !self.peek().is_some_and(|next| next.is_ascii_digit()) {
                return Err(self.expected("an integer"));
            }
            let magnitude = self.value()?;
            return self.close(')').map(|()| -magnitude);
        }
        let word = self.word();
        let start = self.at - word.len();
        if word.is_empty() {
            return Err(self.expected("a value"));
        }
        if word.starts_with(|first: char| first.is_ascii_digit()) {
            let value = word.replace('_', "").parse();
            return value.map_err(|_| self.error_from(start, format!("`{word}` is not an integer")));
        }
        self.names.iter().find(|(name, _)| *name == word).map(|(_, value)| value.clone()).ok_or_else(|| {
            let near = did_you_mean(word, self.names.iter().map(|(name, _)| *name));
            let help = near.map(|near| format!("did you mean `{near}`?"));
            PatternError { help, ..self.error_from(start, format!("`{word}` names none of the possible values")) }
        })
    }
}
