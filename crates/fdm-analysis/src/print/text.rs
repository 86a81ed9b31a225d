//! Pieces of FDM text that know when they need parentheses.

use std::fmt;
use std::rc::Rc;

use fdm_lower::Kind;
use fdm_solver::Int;

/// How tightly a piece holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    If,
    Equivalence,
    Implication,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    /// A product with no operator but `*`, which may therefore be regrouped.
    Factors,
    Negation,
    Power,
    Atom,
}

/// An expression or a list.
#[derive(Clone)]
pub(super) struct Text {
    text: Rc<str>,
    pub(super) level: Level,
    /// The type that FDM gives it, or its elements.
    pub(super) kind: Kind,
    /// How deep its parts are nested.
    pub(super) depth: usize,
    /// Whether it makes sense only inside the `update` of an automaton.
    pub(super) reads_counters: bool,
}

impl Text {
    pub(super) fn atom(text: impl Into<Rc<str>>) -> Self {
        Self { text: text.into(), level: Level::Atom, kind: Kind::Int, depth: 0, reads_counters: false }
    }

    pub(super) fn integer(value: &Int) -> Self {
        Self { level: if value.signum() < 0 { Level::Negation } else { Level::Atom }, ..Self::atom(value.to_string()) }
    }

    /// An `int` expression in which these parts have been written.
    pub(super) fn new<'t>(text: String, level: Level, parts: impl IntoIterator<Item = &'t Text>) -> Self {
        let mut whole = Self { level, ..Self::atom(text) };
        for part in parts {
            whole.depth = whole.depth.max(part.depth + 1);
            whole.reads_counters |= part.reads_counters;
        }
        whole
    }

    /// The parts, each at least as tight as `tightness`, with `separator` between them.
    pub(super) fn joined(parts: &[Text], separator: &str, level: Level, tightness: Level) -> Self {
        let mut text = String::with_capacity(parts.iter().map(|part| part.len() + separator.len()).sum());
        for (position, part) in parts.iter().enumerate() {
            text.push_str(if position == 0 { "" } else { separator });
            part.write_at(tightness, &mut text);
        }
        Self::new(text, level, parts)
    }

    pub(super) fn call(name: &str, arguments: &[Text]) -> Self {
        Self::new(format!("{name}({})", Self::joined(arguments, ", ", Level::Atom, Level::If)), Level::Atom, arguments)
    }

    pub(super) fn list(items: &[Text]) -> Self {
        let text = format!("[{}]", Self::joined(items, ", ", Level::Atom, Level::If));
        Self::new(text, Level::Atom, items).of_kind(common_kind(items))
    }

    /// This as a named argument.
    pub(super) fn named(self, name: &str) -> Self {
        Self { text: format!("{name}: {self}").into(), ..self }
    }

    pub(super) fn of_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    /// The same value as an `int`.
    pub(super) fn as_int(&self) -> Self {
        Self::new(format!("{} + 0", self.at(Level::Sum)), Level::Sum, [self])
    }

    /// This as an operand that must be at least as tight as `level`.
    pub(super) fn at(&self, level: Level) -> impl fmt::Display {
        fmt::from_fn(move |f| if self.level < level { write!(f, "({self})") } else { write!(f, "{self}") })
    }

    /// Appends [`Text::at`].
    pub(super) fn write_at(&self, level: Level, out: &mut String) {
        if self.level < level { out.extend(["(", &self.text, ")"]) } else { out.push_str(&self.text) }
    }

    pub(super) fn len(&self) -> usize {
        self.text.len()
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The type that FDM gives to a choice among these.
pub(super) fn common_kind<'t>(texts: impl IntoIterator<Item = &'t Text>) -> Kind {
    texts.into_iter().map(|text| text.kind).reduce(|a, b| if a == b { a } else { Kind::Int }).unwrap_or(Kind::Int)
}

/// A string literal.
pub(super) fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        match c {
            '\n' => literal += "\\n",
            '\t' => literal += "\\t",
            '"' | '\\' | '{' | '}' => literal.extend(['\\', c]),
            _ => literal.push(c),
        }
    }
    literal + "\""
}
