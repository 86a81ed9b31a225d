//! The comment directly above a declaration.

use super::builder::Builder;
use crate::lexer::{is_line_end, lines};

/// The documentation of the declaration that starts at a token: the comments before it, back to a blank line or to
/// a comment that trails other code.
pub(super) fn above(builder: &Builder, token: usize) -> Option<String> {
    let text = builder.text;
    let mut below = builder.tokens[token].span.start as usize;
    let first_free_line = match token.checked_sub(1).map(|before| builder.tokens[before].span.end as usize) {
        Some(code_end) => code_end + text[code_end..below].find(is_line_end)?,
        None => 0,
    };
    let comments = &builder.tree.comments;
    let earlier = &comments[..comments.partition_point(|comment| (comment.span.start as usize) < below)];
    let mut blocks = Vec::new();
    for comment in earlier.iter().rev().map(|comment| comment.span.range()) {
        if comment.start < first_free_line || lines(&text[comment.end..below]).count() > 2 {
            break;
        }
        below = comment.start;
        blocks.push(without_marks(&text[comment]));
    }
    blocks.reverse();
    Some(blocks.join("\n").trim().to_owned()).filter(|doc| !doc.is_empty())
}

fn without_marks(comment: &str) -> String {
    let Some(block) = comment.strip_prefix("/*") else {
        let line = comment.trim_start_matches(['%', '/', '#']);
        return line.strip_prefix(' ').unwrap_or(line).trim_end().to_owned();
    };
    let inside = block.strip_suffix("*/").unwrap_or(block).trim_matches('*');
    let bare =
        lines(inside).map(str::trim).map(|line| if line == "*" { "" } else { line.strip_prefix("* ").unwrap_or(line) });
    bare.collect::<Vec<_>>().join("\n").trim().to_owned()
}
