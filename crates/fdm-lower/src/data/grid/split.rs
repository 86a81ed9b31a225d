//! From the text of a grid to rows of cells. Each cell is a slice of the text, so it has a place.

use fdm_syntax::is_blank;

use super::look::{Look, Vocabulary};

/// The cells of a line, without their quotes and the space around them. There is at least one.
pub(super) type Row<'t> = Vec<&'t str>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    /// As in CSV.
    Sign(u8),
    /// Any run of spaces and tabs.
    Space,
    /// Each character is a cell.
    Character,
    /// Each line is a cell.
    Line,
}

/// The start of a file is enough to tell how it is written.
const SAMPLE_BYTES: usize = 1 << 16;

const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// The separator that a first line such as `sep=;` names, and the text after that line.
pub(super) fn declared(text: &str) -> Option<(Separator, &str)> {
    let (line, rest) = text.split_once(['\r', '\n'])?;
    match line.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', b' '] => Some((Separator::Space, rest)),
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', sign] => Some((Separator::Sign(*sign), rest)),
        _ => None,
    }
}

/// Of the separators that stand between values, the one that leaves the most lines without a fault. Titles have no say.
pub(super) fn detected(text: &str, vocabulary: &Vocabulary<'_>) -> Option<Separator> {
    use Separator::{Sign, Space};
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    // Where two fit, the first is meant: the commas of `1,5;2,5` are within cells. A tab at a line's end may be a slip.
    let candidates = if lines(sample).any(|line| trimmed(line).contains('\t')) {
        [Sign(b'\t'), Sign(b';'), Sign(b','), Space]
    } else {
        [Sign(b';'), Sign(b','), Space, Sign(b'\t')]
    };
    let scored = candidates.into_iter().filter_map(|separator| {
        let looks = |row: Row<'_>| row.iter().map(|cell| vocabulary.look(cell)).collect::<Vec<_>>();
        let rows: Vec<Vec<Look>> = rows(sample, separator).map(looks).collect();
        let words = |row: &[Look]| row.iter().filter(|&&look| look == Look::Word).count();
        let separates_values = rows.iter().any(|row| row.len() > 1 && 2 * words(row) < row.len())
            || rows.last().is_some_and(|row| words(row) < row.len() && row.len() > 1);
        let is_clean = |row: &&Vec<Look>| {
            let unlabelled = &row[usize::from(row[0] == Look::Word)..];
            row.len() > 1 && unlabelled.iter().all(|look| !matches!(look, Look::Word | Look::Garbled))
        };
        separates_values.then(|| (rows.iter().filter(is_clean).count(), separator))
    });
    scored.min_by_key(|&(clean, _)| std::cmp::Reverse(clean)).map(|(_, separator)| separator)
}

/// The rows of a text, without its blank lines.
pub(super) fn rows<'t>(text: &'t str, separator: Separator) -> Box<dyn Iterator<Item = Row<'t>> + 't> {
    match separator {
        Separator::Sign(sign) => Box::new(records(text, sign)),
        Separator::Space => Box::new(lines(text).map(words)),
        Separator::Character => Box::new(lines(text).map(characters).filter(|row| !row.is_empty())),
        Separator::Line => Box::new(lines(text).map(|line| vec![unquoted(line)])),
    }
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\r', '\n']).filter(|line| !trimmed(line).is_empty())
}

fn records(text: &str, sign: u8) -> impl Iterator<Item = Row<'_>> {
    // The reader would drop a byte-order mark without telling.
    let mut rest = text.trim_start_matches('\u{feff}');
    let mut reader =
        csv::ReaderBuilder::new().delimiter(sign).has_headers(false).flexible(true).from_reader(rest.as_bytes());
    let mut record = csv::ByteRecord::new();
    let records = std::iter::from_fn(move || {
        reader.read_byte_record(&mut record).ok().filter(|&found| found)?;
        rest = rest.trim_start_matches(['\r', '\n']);
        let fields = record.iter().map(|field| {
            let (written, after) = rest.split_at(written_length(field, rest));
            rest = after.strip_prefix(char::from(sign)).unwrap_or(after);
            written
        });
        Some(fields.collect::<Vec<_>>())
    });
    records
        .filter(|fields| fields.len() > 1 || fields.iter().any(|field| !trimmed(field).is_empty()))
        .map(|fields| fields.into_iter().map(unquoted).collect())
}

/// The length of a field at the start of `text`. The reader gives no places, but it drops nothing other than quotes.
fn written_length(field: &[u8], text: &str) -> usize {
    let kept = field.iter().filter(|&&byte| byte != b'"').count();
    let end = text.bytes().enumerate().filter(|&(_, byte)| byte != b'"').nth(kept);
    text.floor_char_boundary(end.map_or(text.len(), |(at, _)| at))
}

fn words(line: &str) -> Row<'_> {
    let mut is_quoted = false;
    let words = line.split(|c| {
        is_quoted ^= QUOTES.contains(&c);
        !is_quoted && is_blank(c)
    });
    words.filter(|word| !word.is_empty()).map(unquoted).collect()
}

fn characters(line: &str) -> Row<'_> {
    unquoted(line).split_inclusive(|_| true).collect()
}

fn unquoted(cell: &str) -> &str {
    let cell = trimmed(cell);
    cell.strip_prefix(QUOTES).and_then(|rest| rest.strip_suffix(QUOTES)).map_or(cell, trimmed)
}

fn trimmed(text: &str) -> &str {
    text.trim_matches(is_blank)
}
