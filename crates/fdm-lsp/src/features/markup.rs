//! Hovers and documentation, in the form that the editor can show.

use pulldown_cmark::{Event, Parser, Tag, TagEnd};
use tower_lsp::lsp_types::{MarkupContent, MarkupKind};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Markup {
    #[default]
    Markdown,
    Plain,
}

impl Markup {
    /// The editor lists its formats with the preferred one first.
    pub(crate) fn among(formats: Option<Vec<MarkupKind>>) -> Self {
        if formats.is_some_and(|all| all.first() == Some(&MarkupKind::PlainText)) {
            Self::Plain
        } else {
            Self::Markdown
        }
    }

    pub(crate) fn of(self, markdown: String) -> MarkupContent {
        match self {
            Self::Markdown => MarkupContent { kind: MarkupKind::Markdown, value: markdown },
            Self::Plain => MarkupContent { kind: MarkupKind::PlainText, value: plain(&markdown) },
        }
    }
}

fn plain(markdown: &str) -> String {
    let mut text = String::new();
    for event in Parser::new(markdown) {
        match event {
            Event::Text(piece) | Event::Code(piece) | Event::Html(piece) | Event::InlineHtml(piece) => text += &piece,
            Event::SoftBreak | Event::HardBreak => text.push('\n'),
            Event::Start(Tag::Item) => text += "- ",
            Event::End(
                end @ (TagEnd::Item | TagEnd::Paragraph | TagEnd::CodeBlock | TagEnd::List(_) | TagEnd::Heading(_)),
            ) => {
                text.truncate(text.trim_end_matches('\n').len());
                text += if end == TagEnd::Item { "\n" } else { "\n\n" };
            }
            _ => {}
        }
    }
    text.trim_end().to_owned()
}
