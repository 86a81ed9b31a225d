//! A diagnostic for people, drawn by ariadne.

use std::fmt::Write;

use ariadne::{Color, Config, Fmt, IndexType, Report, ReportKind};
use fdm_syntax::{Diagnostic, FileId, Label, Sources};

use super::excerpt::{Excerpt, printable};

/// ariadne's time is quadratic in the labels on a line.
pub(crate) const MOST_LABELS: usize = 100;
/// The most characters in one line of a message.
const LONGEST_MESSAGE: usize = 600;
/// ariadne follows an excerpt's name with a position of its own, which is wrong in a shortened line. This character,
/// which no printable text holds, shows where that starts.
const NAME_END: char = '\0';

/// The whole report, ending in a line end.
pub(super) fn render(diagnostic: &Diagnostic, sources: &Sources, colored: bool) -> String {
    let (kind, color) = if diagnostic.is_error() { ("Error", Color::Red) } else { ("Warning", Color::Yellow) };
    let heading = format!("{kind} [{}]:", diagnostic.code.id).fg(colored.then_some(color));
    let mut report = format!("{heading} {}\n", tidy(&diagnostic.message));
    report += &draw(diagnostic.primary.as_ref(), &diagnostic.related, sources, colored.then_some(color));

    let notes = diagnostic.notes.iter().map(|note| ("Note:", note));
    for (word, text) in notes.chain(diagnostic.help.iter().map(|help| ("Help:", help))) {
        let lines: Vec<String> = text.lines().map(tidy).collect();
        _ = writeln!(report, "  {} {}", word.fg(colored.then_some(Color::Cyan)), lines.join("\n        "));
    }
    report
}

/// Excerpts of the sources with their labels. The `color` is the primary label's.
pub(crate) fn draw(primary: Option<&Label>, related: &[Label], sources: &Sources, color: Option<Color>) -> String {
    let labels: Vec<&Label> = primary.into_iter().chain(related).take(MOST_LABELS).collect();
    let mut files: Vec<FileId> = Vec::new();
    for label in &labels {
        if !files.contains(&label.span.file) {
            files.push(label.span.file);
        }
    }

    let mut excerpts = Vec::new();
    let mut drawn = Vec::new();
    for file in files {
        let labels: Vec<&Label> = labels.iter().copied().filter(|label| label.span.file == file).collect();
        let position = sources.position(labels[0].span);
        let name = format!("{}:{}:{}{NAME_END}", tidy(sources[file].name()), position.line, position.column);
        let excerpt = Excerpt::new(&sources[file], &labels.iter().map(|label| label.span).collect::<Vec<_>>());
        let mut placed: Vec<_> = labels.into_iter().zip(excerpt.ranges).collect();
        // ariadne starts a new excerpt whenever a label ends on an earlier line than the one before it.
        placed.sort_by_key(|(_, range)| range.end);
        for (label, range) in placed {
            let is_primary = primary.is_some_and(|primary| std::ptr::eq(primary, label));
            let message = if label.message.is_empty() { "here".to_owned() } else { tidy(&label.message) };
            let label_color = color.filter(|_| is_primary).unwrap_or(Color::Blue);
            drawn.push(ariadne::Label::new((name.clone(), range)).with_message(message).with_color(label_color));
        }
        excerpts.push((name, excerpt.text));
    }
    let Some((first, _)) = excerpts.first() else { return String::new() };

    let mut bytes = Vec::new();
    Report::build(ReportKind::Error, (first.clone(), 0..0))
        .with_config(Config::new().with_color(color.is_some()).with_index_type(IndexType::Byte))
        .with_labels(drawn)
        .finish()
        .write(ariadne::sources(excerpts), &mut bytes)
        .expect("writing to memory succeeds");

    let mut drawing = String::new();
    // The first line is ariadne's own heading.
    for line in String::from_utf8_lossy(&bytes).lines().skip(1) {
        _ = match line.split_once(NAME_END) {
            Some((name, rest)) => writeln!(drawing, "{name}{}", rest.trim_start_matches(|c| c != ' ')),
            None => writeln!(drawing, "{}", line.trim_end()),
        };
    }
    drawing
}

/// One printable line, without its middle if it is very long.
pub(crate) fn tidy(text: &str) -> String {
    let characters = || text.chars().map(printable);
    let length = text.chars().count();
    if length <= LONGEST_MESSAGE {
        return characters().collect();
    }
    let half = LONGEST_MESSAGE / 2;
    characters().take(half).chain(['…']).chain(characters().skip(length - half)).collect()
}

#[cfg(test)]
mod tests {
    use fdm_syntax::Span;
    use fdm_syntax::codes::UNEXPECTED;

    use super::*;

    /// Renders an error at the first needle, with the others as related places.
    fn check(text: &str, needles: &[&str]) -> String {
        let mut sources = Sources::new();
        let file = sources.add_text("m.fdm", text);
        let span = |needle: &str| {
            let start = text.rfind(needle).unwrap();
            Span::new(file, start..start + needle.len())
        };
        let error = Diagnostic::new(UNEXPECTED, span(needles[0]), "wrong").with_help("mend it");
        let error = needles[1..].iter().fold(error, |error, needle| error.with_related(span(needle), "related"));
        render(&error, &sources, false)
    }

    #[test]
    fn places_are_in_order_and_the_heading_names_the_primary() {
        insta::assert_snapshot!(check(
            "var größe;\r\n\r\nsum(\r\n  größe,\r\n) + y;",
            &["y", "sum(\r\n  größe,\r\n)", "var"]
        ));
    }

    #[test]
    fn a_long_line_is_cut_and_keeps_its_column() {
        let sum = "é + ".repeat(100_000);
        insta::assert_snapshot!(check(&format!("{sum}fault + {sum}1;"), &["fault"]));
    }

    #[test]
    fn the_end_of_the_text_can_be_pointed_at() {
        insta::assert_snapshot!(check("x > 1", &[""]));
    }

    #[test]
    fn any_span_in_any_text_is_drawn_without_control_characters() {
        let pieces = ["a", "é", "漢", "\n", "\r", "\r\n", "\t", "\0", "\x1b[2J", "\u{85}", "\u{2028}", "\u{202e}", " "];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let piece = |_| pieces[random.usize(..pieces.len())].repeat([1, 1, 1, 200][random.usize(..4)]);
            let text: String = (0..6).map(piece).collect();
            let mut sources = Sources::new();
            let file = sources.add_text("\x1b", text.as_str());
            let mut span = || {
                let [a, b] = [(); 2].map(|()| text.floor_char_boundary(random.usize(..=text.len())));
                Span::new(file, a.min(b)..a.max(b))
            };
            let error = Diagnostic::new(UNEXPECTED, span(), &text).with_label("first").with_related(span(), "second");
            let report = render(&error, &sources, false);
            assert!(report.contains("first") && report.contains("second"), "{text:?}\n{report}");
            assert!(report.chars().all(|c| c == '\n' || printable(c) == c), "{report:?}");
        }
    }
}
