//! Keeps texts short enough for a hover or a hint.

/// At most about `most` bytes of a text. A set keeps its first and last parts, which hold its bounds.
pub(super) fn abridged(text: &str, most: usize) -> String {
    if text.len() <= most {
        return text.to_owned();
    }
    let head = &text[..text.floor_char_boundary(most * 2 / 3)];
    let tail = &text[text.ceil_char_boundary(text.len() - most / 3)..];
    // A list of cells is not cut within a cell's indices.
    for (separator, gap) in [(" | ", " | … | "), ("], ", "], …, "), (", ", ", …, "), (" ", " … ")] {
        if let (Some((head, _)), Some((_, tail))) = (head.rsplit_once(separator), tail.split_once(separator)) {
            return [head, gap, tail].concat();
        }
    }
    format!("{head}…{tail}")
}

/// The first `most` lines of a text, each abridged to `width`, and a comment that counts the rest.
pub(super) fn first_lines(text: &str, most: usize, width: usize) -> String {
    let mut lines: Vec<String> = text.lines().take(most).map(|line| abridged(line, width)).collect();
    match text.lines().count() - lines.len() {
        0 => {}
        rest => lines.push(format!("% and {}", counted(rest, "more line"))),
    }
    lines.join("\n")
}

/// "1 cell", "2 cells".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_set_is_cut_between_its_parts() {
        let evens: Vec<String> = (0..500).map(|half| (half * 2).to_string()).collect();
        assert_eq!(abridged(&evens.join(" | "), 30), "0 | 2 | 4 | 6 | 8 | … | 998");
        assert_eq!(abridged("ééééééééé", 9), "ééé…é");
    }
}
