//! The parts of a text that an editor can fold away.

use fdm_syntax::{FileId, Span, Token, tokenize};

use super::CheckedModel;

/// A run of lines, of which the first stays in view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    /// From a place in its first line to one in its last. These may be the same line, which folds nothing.
    pub span: Span,
    /// Whether it is comments, and not what is in brackets.
    pub is_comment: bool,
}

impl CheckedModel {
    /// Blocks, brackets and runs of comments, in order of their starts.
    pub fn folds(&self, file: FileId) -> Vec<Fold> {
        let text = self.sources[file].text();
        let tokens = tokenize(file, text);
        let mut open = Vec::<Token>::new();
        let mut folds = Vec::new();
        for (at, &token) in tokens.iter().enumerate() {
            if token.kind.closer().is_some() {
                open.push(token);
            } else if let Some(opener) = open.pop_if(|opener| opener.kind.closer() == Some(token.kind)) {
                // The closing bracket stays in view, as does an `else` after it.
                folds.push(Fold { span: opener.span.to(tokens[at - 1].span), is_comment: false });
            }
        }

        let starts_line = |span: &Span| {
            let before = text[..span.start as usize].trim_end_matches([' ', '\t', '\u{feff}']);
            before.is_empty() || before.ends_with(['\n', '\r'])
        };
        let comments = self.tree(file).into_iter().flat_map(|tree| &tree.comments);
        let comments: Vec<Span> = comments.map(|comment| comment.span).filter(starts_line).collect();
        let are_neighbours = |above: &Span, below: &Span| {
            ["\n", "\r\n", "\r"].contains(&text[above.end as usize..below.start as usize].trim_matches([' ', '\t']))
        };
        let runs = comments.chunk_by(are_neighbours);
        folds.extend(runs.map(|run| Fold { span: run[0].to(run[run.len() - 1]), is_comment: true }));
        folds.sort_by_key(|fold| fold.span.start);
        folds
    }
}
