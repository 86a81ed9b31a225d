//! The constraints as a user counts them, and their descriptions.

use std::sync::Arc;

use fdm_lower::{Origin, Site};
use fdm_solver::{BoolExpr, Call, Model};
use fdm_syntax::{Label, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Problem;
use crate::print::Printer;

/// One constraint: a statement in one iteration of its loops, or one cell of a literal that is compared with an array.
/// A call of a relation that the solver has to unfold is one clue, and so is the demand that a goal is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clue(Source);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    /// With the last constraint that it posted.
    Statement(Site, BoolExpr),
    Recursion(Site),
    Goal(Span),
}

/// What a clue, or the declarations, put into the model.
#[derive(Default)]
pub(super) struct Posted {
    pub(super) truths: Vec<BoolExpr>,
    pub(super) calls: Vec<Call>,
}

/// What the declarations posted, and the clues in order. `model` is a copy of the problem's.
pub(super) fn collect(problem: &Problem, model: &mut Model) -> (Posted, Vec<(Clue, Posted)>) {
    let instance = &problem.instance;
    let recursion_of = |&call: &Call| Some((call, instance.recursion_around(instance.call_site(call)?)?));
    let calls: Vec<(Call, Site)> = model.calls().iter().filter_map(recursion_of).collect();
    let unfinished: FxHashSet<Site> = calls.iter().map(|&(_, site)| site).collect();

    let mut declared = Posted::default();
    let mut clues = Vec::new();
    let mut positions = FxHashMap::default();
    let mut position_of = |site: Site, clues: &mut Vec<(Clue, Posted)>| {
        *positions.entry(site).or_insert_with(|| {
            clues.push((Clue(Source::Recursion(site)), Posted::default()));
            clues.len() - 1
        })
    };
    // A constraint without a site was derived from the others by an earlier question.
    for (site, truth) in model.constraints().filter_map(|(id, truth)| Some((instance.site(id)?, truth))) {
        let recursion = if unfinished.is_empty() { None } else { instance.recursion_around(site) };
        let site = recursion.filter(|call| unfinished.contains(call)).unwrap_or(site);
        if instance.is_declaration(site) {
            declared.truths.push(truth);
            continue;
        }
        let position = position_of(site, &mut clues);
        clues[position].1.truths.push(truth);
        if !unfinished.contains(&site) {
            clues[position].0 = Clue(Source::Statement(site, truth));
        }
    }
    for (call, site) in calls {
        let position = position_of(site, &mut clues);
        clues[position].1.calls.push(call);
    }
    for goal in instance.goals() {
        let defined = model.defined(goal.expr);
        if defined != BoolExpr::TRUE {
            clues.push((Clue(Source::Goal(goal.span)), Posted { truths: vec![defined], calls: Vec::new() }));
        }
    }
    (declared, clues)
}

/// A clue in the model's own words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    /// Its place, and the rules, loops and calls around it.
    pub origin: Origin,
    /// What it says, where its text does not: `cell[1, 2] == 4` for the `4` of a literal.
    pub meaning: Option<String>,
}

impl Description {
    /// The name of the innermost rule around it.
    pub fn rule(&self) -> Option<&Arc<str>> {
        self.origin.rules.last()
    }
}

impl Problem {
    /// Describes clues that a question about this problem gave.
    pub fn describe(&self, clues: &[Clue]) -> Vec<Description> {
        let mut printer = Printer::new(&self.model, &self.instance);
        let describe = |clue: &Clue| match clue.0 {
            Source::Statement(site, truth) => {
                let origin = self.instance.origin_at(site);
                let is_part = origin.span.start != origin.statement.start;
                let is_given = is_part && self.model.variables_in(truth).len() == 1;
                let meaning = is_given.then(|| printer.constraint(truth)).filter(|_| printer.take_lets().is_empty());
                Description { origin, meaning }
            }
            Source::Recursion(site) => {
                let mut origin = self.instance.origin_at(site);
                let text = self.sources.slice(origin.span).trim_end_matches(';');
                origin.span.end = origin.span.start + text.len() as u32;
                Description { origin, meaning: None }
            }
            Source::Goal(span) => {
                let mut origin = Origin::default();
                (origin.span, origin.statement) = (span, span);
                Description { origin, meaning: Some("the goal must be defined".to_owned()) }
            }
        };
        clues.iter().map(describe).collect()
    }

    /// What tells a clue from the others at its place, such as `"apart" (i = 2)`. It may be empty.
    pub fn caption(&self, description: &Description) -> String {
        let origin = &description.origin;
        let mut words: Vec<String> = Vec::from_iter(description.meaning.clone());
        words.extend(origin.rules.iter().map(|rule| format!("\"{rule}\"")));
        if let Some((name, span)) = origin.calls.first() {
            words.push(format!("in the call of `{name}` on line {}", self.sources.position(*span).line));
        }
        // A name such as "row 3" has said it already.
        let mut named = origin.rules.iter().flat_map(|rule| rule.split(|c: char| !c.is_alphanumeric() && c != '_'));
        let is_said = origin.loops.iter().all(|(_, value)| named.any(|word| word == value));
        let loops = origin.loops.iter().filter(|_| !is_said).map(|(name, value)| format!("{name} = {value}"));
        let loops: Vec<String> = loops.collect();
        match (words.join(", "), loops.join(", ")) {
            (words, loops) if words.is_empty() || loops.is_empty() => words + &loops,
            (words, loops) => format!("{words} ({loops})"),
        }
    }

    /// A clue on one line: its caption if that names it, and else its text too.
    pub fn title(&self, description: &Description) -> String {
        match self.caption(description) {
            caption if caption.is_empty() => self.quotation(description.origin.span),
            caption if description.rule().is_some() || description.meaning.is_some() => caption,
            caption => format!("{}, {caption}", self.quotation(description.origin.span)),
        }
    }

    /// The start of the text at a place, on one line.
    pub(crate) fn quotation(&self, span: Span) -> String {
        const MOST_CHARACTERS: usize = 60;
        let words: Vec<&str> = self.sources.slice(span).split_whitespace().take(MOST_CHARACTERS).collect();
        let mut quotation = words.join(" ");
        if let Some((end, _)) = quotation.char_indices().nth(MOST_CHARACTERS) {
            quotation.replace_range(end.., "…");
        }
        quotation
    }

    /// One label for each place, in the order of the text, with the captions of the clues there or else `plain`.
    pub fn labels(&self, descriptions: &[Description], plain: &str) -> Vec<Label> {
        const MOST_CAPTIONS: usize = 12;
        let key = |description: &Description| {
            let Span { file, start, end } = description.origin.span;
            (file.0, start, end)
        };
        let mut sorted: Vec<&Description> = descriptions.iter().collect();
        sorted.sort_by_key(|description| key(description));
        let label = |same: &[&Description]| {
            let captions = same.iter().take(MOST_CAPTIONS).map(|description| self.caption(description));
            let mut captions: Vec<String> = captions.filter(|caption| !caption.is_empty()).collect();
            if captions.is_empty() {
                captions.push(plain.to_owned());
            } else if same.len() > MOST_CAPTIONS {
                captions.push(format!("and {} more", same.len() - MOST_CAPTIONS));
            }
            Label { span: same[0].origin.span, message: captions.join("; ") }
        };
        sorted.chunk_by(|a, b| key(a) == key(b)).map(label).collect()
    }
}
