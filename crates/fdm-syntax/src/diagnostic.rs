//! Errors and warnings as plain data, which the command and the editor each render in their own way.

use std::fmt;

use crate::Span;

/// Whether a diagnostic stops the model from being solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// The model, its data or the command line is at fault.
    Error,
    /// Legal, but probably not what was meant.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// A kind of diagnostic. Its id never changes meaning once released. Declare codes with [`codes!`](crate::codes!).
///
/// Errors start with `E` and warnings with `W`. The hundreds name the stage: 00 syntax, 01 names and types,
/// 02 lowering and data, 03 solving and the command.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Code {
    /// Such as `E0104`.
    pub id: &'static str,
    /// A few words, in lower case.
    pub title: &'static str,
    /// A sentence or two of Markdown for the manual.
    pub explanation: &'static str,
}

/// Declares a crate's diagnostic codes, each as a `&'static Code`, and the table `ALL` of them.
///
/// ```
/// fdm_syntax::codes! {
///     UNKNOWN_NAME = "E0101", "unknown name", "No declaration in scope has this name.";
/// }
/// assert_eq!(ALL, [UNKNOWN_NAME]);
/// ```
#[macro_export]
macro_rules! codes {
    ($($name:ident = $id:literal, $title:literal, $explanation:literal;)*) => {
        $(
            #[doc = concat!($id, ", ", $title, ". ", $explanation)]
            pub const $name: &$crate::Code = &$crate::Code { id: $id, title: $title, explanation: $explanation };
        )*

        /// Every code of this crate.
        pub const ALL: &[&$crate::Code] = &[$($name),*];
    };
}

/// A place, and what there is to say about it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    /// The place.
    pub span: Span,
    /// May be empty on a primary label.
    pub message: String,
}

/// Replaces a span of text. An empty span inserts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    /// What to remove.
    pub span: Span,
    /// What to put there.
    pub text: String,
}

/// A quick fix that an editor can offer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    /// The menu entry.
    pub title: String,
    /// Edits that do not overlap.
    pub edits: Vec<Edit>,
}

/// An error or a warning: what is wrong in the user's words, where, and the way out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Follows from the code, unless changed.
    pub severity: Severity,
    /// The kind of fault.
    pub code: &'static Code,
    /// One line that makes sense alone: lower case, no full stop, source text in backticks.
    pub message: String,
    /// The place at fault. Absent when there is none, as for a model file that cannot be read.
    pub primary: Option<Label>,
    /// Other places that matter, such as an earlier declaration or the calls that led here.
    pub related: Vec<Label>,
    /// Further facts.
    pub notes: Vec<String>,
    /// The way out.
    pub help: Option<String>,
    /// Edits that would take it.
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    /// A diagnostic that points at `span`.
    pub fn new(code: &'static Code, span: Span, message: impl Into<String>) -> Self {
        Self { primary: Some(Label { span, message: String::new() }), ..Self::unplaced(code, message) }
    }

    /// A diagnostic about no place in any text.
    pub fn unplaced(code: &'static Code, message: impl Into<String>) -> Self {
        Self {
            severity: if code.id.starts_with('W') { Severity::Warning } else { Severity::Error },
            code,
            message: message.into(),
            primary: None,
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    /// Sets the words under the primary span.
    pub fn with_label(mut self, message: impl Into<String>) -> Self {
        if let Some(primary) = &mut self.primary {
            primary.message = message.into();
        }
        self
    }

    /// Adds a related place.
    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Label { span, message: message.into() });
        self
    }

    /// Adds a note.
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Sets the help.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Adds a quick fix that puts `text` in place of `span`.
    pub fn with_fix(mut self, title: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        self.fixes.push(Fix { title: title.into(), edits: vec![Edit { span, text: text.into() }] });
        self
    }

    /// Asks "did you mean `name`?", with a quick fix that puts it in place of `span`.
    pub fn with_suggestion(self, span: Span, name: &str) -> Self {
        self.with_help(format!("did you mean `{name}`?")).with_fix(format!("Change to `{name}`"), span, name)
    }

    /// The place at fault.
    pub fn span(&self) -> Option<Span> {
        self.primary.as_ref().map(|label| label.span)
    }

    /// Whether this is an error and not a warning.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
