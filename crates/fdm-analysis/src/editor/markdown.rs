//! Writes Markdown in which a user's text stays text.

/// Paragraphs and blocks of code.
#[derive(Default)]
pub(super) struct Markdown(String);

impl Markdown {
    /// Adds a paragraph of our own Markdown. A user's text goes into it through [`code`].
    pub(super) fn paragraph(&mut self, markdown: &str) {
        if !self.0.is_empty() {
            self.0.push_str("\n\n");
        }
        self.0.push_str(markdown);
    }

    /// Adds a user's prose, such as a comment.
    pub(super) fn prose(&mut self, text: &str) {
        let lines: Vec<String> = text.replace("\r\n", "\n").split(['\n', '\r']).map(escaped).collect();
        self.paragraph(&lines.join("\n"));
    }

    /// Adds lines of FDM.
    pub(super) fn block(&mut self, text: &str) {
        let fence = "`".repeat(3.max(longest_backticks(text) + 1));
        self.paragraph(&format!("{fence}fdm\n{}\n{fence}", text.trim_end()));
    }

    /// Adds to the block that was added last, from the end of its last line. `text` has no backticks.
    pub(super) fn extend_block(&mut self, text: &str) {
        self.0.insert_str(self.0.rfind('\n').unwrap_or(0), text);
    }

    /// Parts what follows from what is there.
    pub(super) fn rule(&mut self) {
        if !self.0.is_empty() {
            self.paragraph("---");
        }
    }

    pub(super) fn finish(self) -> String {
        self.0
    }
}

/// Any text as code within a line.
pub(super) fn code(text: &str) -> String {
    let (text, backticks) = (text.replace(char::is_control, " "), longest_backticks(text));
    let (fence, padding) = ("`".repeat(backticks + 1), if backticks > 0 || text.is_empty() { " " } else { "" });
    format!("{fence}{padding}{text}{padding}{fence}")
}

/// Markdown of our own, as a link to a URI.
pub(super) fn link(markdown: &str, address: &str) -> String {
    let mut target = String::new();
    for c in address.chars() {
        match c {
            '\0'..=' ' | '(' | ')' | '<' | '>' | '\\' | '"' | '&' | '`' => target += &format!("%{:02X}", u32::from(c)),
            _ => target.push(c),
        }
    }
    format!("[{markdown}]({target})")
}

fn longest_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

/// Escapes whatever could start markup, a list or a link. Indentation would start code, so it goes.
fn escaped(line: &str) -> String {
    let line = line.trim();
    let mut text = String::new();
    let digits = line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    for (at, c) in line.char_indices() {
        let is_markup = match c {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '#' | '|' | '~' | '&' | '$' | '@' => true,
            '-' | '+' | '=' => at == 0,
            ':' => at == 0 || line[at..].starts_with("://"),
            '.' | ')' => at == digits || line[..at].ends_with("www"),
            _ => false,
        };
        text.extend(is_markup.then_some('\\').into_iter().chain([c]));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_starts_no_markup() {
        let mut markdown = Markdown::default();
        markdown.prose("a*b*c <b> [x](y), so-so.\n    - item\r\n12. https://example.com");
        assert_eq!(markdown.finish(), "a\\*b\\*c \\<b\\> \\[x\\](y), so-so.\n\\- item\n12\\. https\\://example.com");
    }

    #[test]
    fn an_address_cannot_end_its_link() {
        assert_eq!(link("`a`", "file:///my (old) m.fdm#L2,1"), "[`a`](file:///my%20%28old%29%20m.fdm#L2,1)");
    }

    #[test]
    fn code_cannot_close_its_own_fence() {
        assert_eq!(code("a`b\n\n# c"), "`` a`b  # c ``");
        let mut markdown = Markdown::default();
        markdown.block("a\n```\nb");
        assert_eq!(markdown.finish(), "````fdm\na\n```\nb\n````");
    }
}
