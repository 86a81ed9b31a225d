//! Shapes and text, in pixels from the top left corner.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

pub(super) const PAPER: &str = "#ffffff";
pub(super) const INK: &str = "#1f2933";
pub(super) const MUTED: &str = "#5f6b7a";
pub(super) const FAINT: &str = "#d5dbe2";
/// The size of a label.
pub(super) const SMALL: f64 = 12.0;
const MARGIN: f64 = 16.0;

/// Fills on which ink is easy to read.
const TINTS: [(&str, &str); 10] = [
    ("blue", "#a6cdf2"),
    ("orange", "#fbc98e"),
    ("green", "#aadfb0"),
    ("red", "#f5a9a9"),
    ("purple", "#cdb8ee"),
    ("yellow", "#f3e58f"),
    ("cyan", "#9fe0dc"),
    ("pink", "#f4bfe0"),
    ("brown", "#d9c3a8"),
    ("grey", "#cbd2d9"),
];

pub(super) fn tint(number: usize) -> &'static str {
    TINTS[number % TINTS.len()].1
}

/// The tint for a name that is a colour's.
pub(super) fn tint_called(name: &str) -> Option<&'static str> {
    let others = [("white", PAPER), ("gray", "#cbd2d9"), ("black", "#9aa5b1")];
    TINTS.iter().chain(&others).find(|(colour, _)| colour.eq_ignore_ascii_case(name)).map(|&(_, fill)| fill)
}

pub(super) type Point = (f64, f64);

/// Which part of a text is at its point.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Middle,
    End,
}

#[derive(Default)]
pub(super) struct Canvas {
    size: Point,
    body: String,
}

impl Canvas {
    pub(super) fn new(size: Point) -> Self {
        Self { size, body: String::new() }
    }

    /// The rectangle between two corners. A viewer shows the `title`, if there is one, under the pointer.
    pub(super) fn rectangle(&mut self, a: Point, b: Point, (fill, stroke): (&str, &str), title: &str) {
        let (x, y) = (a.0.min(b.0), a.1.min(b.1));
        // One without an area would not be drawn at all.
        let (width, height) = ((a.0 - b.0).abs().max(1.0), (a.1 - b.1).abs().max(1.0));
        let place = format!(r#"x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#);
        self.shape("rect", &format!(r#"{place} fill="{fill}" stroke="{stroke}""#), title);
    }

    pub(super) fn disc(&mut self, (x, y): Point, radius: f64, fill: &str, title: &str) {
        self.shape(
            "circle",
            &format!(r#"cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{fill}" stroke="{INK}""#),
            title,
        );
    }

    pub(super) fn line(&mut self, (x1, y1): Point, (x2, y2): Point, stroke: &str, width: f64) {
        let place = format!(r#"x1="{x1:.1}" y1="{y1:.1}" x2="{x2:.1}" y2="{y2:.1}""#);
        self.shape("line", &format!(r#"{place} stroke="{stroke}" stroke-width="{width}" stroke-linecap="round""#), "");
    }

    pub(super) fn triangle(&mut self, corners: [Point; 3], fill: &str) {
        let points = corners.map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ");
        self.shape("polygon", &format!(r#"points="{points}" fill="{fill}""#), "");
    }

    /// One line of text, whose middle is at the point's height.
    pub(super) fn text(&mut self, (x, y): Point, anchor: Anchor, (size, fill): (f64, &str), text: &str) {
        let anchor = match anchor {
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let (y, text) = (y + 0.35 * size, escaped(text));
        _ = writeln!(
            self.body,
            r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" text-anchor="{anchor}" fill="{fill}">{text}</text>"#
        );
    }

    /// Labels the rectangle between two corners, if the text fits in it.
    pub(super) fn label_within(&mut self, a: Point, b: Point, text: &str) {
        if text_width(text, SMALL) + 2.0 <= (a.0 - b.0).abs() && SMALL <= (a.1 - b.1).abs() {
            self.text((a.0.midpoint(b.0), a.1.midpoint(b.1)), Anchor::Middle, (SMALL, INK), text);
        }
    }

    fn shape(&mut self, tag: &str, attributes: &str, title: &str) {
        _ = match title {
            "" => writeln!(self.body, "<{tag} {attributes}/>"),
            _ => writeln!(self.body, "<{tag} {attributes}><title>{}</title></{tag}>", escaped(title)),
        };
    }
}

/// A generous guess, since the viewer chooses the font.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let broad = text.chars().filter(|character| character.is_uppercase() || matches!(character, 'm' | 'w')).count();
    (0.65 * text.width() as f64 + 0.3 * broad as f64) * size
}

/// Text as XML character data. What XML forbids or a viewer would not show gets a stand-in.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '\t' | '\n' | '\r' => escaped.push(' '),
            '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// The canvases, one below another.
pub(super) fn document(canvases: &[Canvas]) -> String {
    let width = (canvases.iter().map(|canvas| canvas.size.0).fold(0.0, f64::max) + 2.0 * MARGIN).ceil();
    let mut height = MARGIN;
    let mut groups = String::new();
    for Canvas { size, body } in canvases {
        _ = writeln!(groups, "<g transform=\"translate({MARGIN} {height})\">\n{body}</g>");
        height += size.1.ceil() + MARGIN;
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\">\n\
         <rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{PAPER}\"/>\n{groups}</svg>\n"
    )
}
