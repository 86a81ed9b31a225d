//! Relative links lead to files and headings that exist.

use pulldown_cmark::{Event, Tag, TagEnd};

use super::page::Page;

#[test]
fn each_link_resolves() {
    let mut broken = Vec::new();
    for page in Page::all() {
        for (event, offset) in page.events() {
            if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event
                && !dest_url.contains("://")
                && !resolves(&page, &dest_url)
            {
                broken.push(format!("{}: {dest_url}", page.place(offset)));
            }
        }
    }
    assert!(broken.is_empty(), "broken links:\n{}", broken.join("\n"));
}

#[test]
fn a_missing_file_or_heading_is_noticed() {
    let page = Page::read("docs/cli.md");
    assert!(
        ["#exit-status", "#the-fdmc-command", "../README.md", "../examples"].iter().all(|link| resolves(&page, link))
    );
    assert!(!["#exit", "none.md", "language.md#exit-status"].iter().any(|link| resolves(&page, link)));
}

fn resolves(page: &Page, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
    target.exists() && (anchor.is_empty() || anchors(&Page::read(target)).iter().any(|known| known == anchor))
}

/// A heading's anchor is its text in lower case, without punctuation, and with hyphens for spaces.
fn anchors(page: &Page) -> Vec<String> {
    let (mut anchors, mut text) = (Vec::new(), String::new());
    for (event, _) in page.events() {
        match event {
            Event::Start(Tag::Heading { .. }) => text.clear(),
            Event::Text(words) | Event::Code(words) => text += &words,
            Event::End(TagEnd::Heading(_)) => {
                let hyphenated = text.to_lowercase().replace(' ', "-");
                anchors.push(hyphenated.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), ""));
            }
            _ => {}
        }
    }
    anchors
}
