//! "Did you mean ...?"

/// Longer words are not names that someone mistyped, and comparing them takes quadratic time.
const LONGEST_WORD: usize = 100;

/// The candidate that `word` is most likely a misspelling of, if any is close enough.
///
/// Case and underscores are ignored, and one slip in three characters is forgiven. Ties go to the closest exact
/// spelling and then to the alphabet, so the answer does not depend on the order of the candidates.
///
/// ```
/// assert_eq!(fdm_syntax::did_you_mean("alldifferent", ["all_distinct", "all_different"]), Some("all_different"));
/// assert_eq!(fdm_syntax::did_you_mean("x", ["y"]), None);
/// ```
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let fold = |name: &str| name.chars().filter(|&c| c != '_').flat_map(char::to_lowercase).collect::<String>();
    let folded = fold(word);
    let forgiven = folded.chars().count() / 3;
    candidates
        .into_iter()
        .filter(|&candidate| candidate != word && candidate.len().max(word.len()) <= LONGEST_WORD)
        .map(|candidate| (strsim::osa_distance(&folded, &fold(candidate)), candidate))
        .filter(|&(distance, _)| distance <= forgiven)
        .min_by_key(|&(distance, candidate)| (distance, strsim::osa_distance(word, candidate), candidate))
        .map(|(_, candidate)| candidate)
}
