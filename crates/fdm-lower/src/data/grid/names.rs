//! Rows and columns that are named by the values of an enum, and so belong in its order.

use fdm_types::Enum;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use crate::codes;
use crate::data::with_names;
use crate::fault::{Fault, Outcome, abridged};

impl<'a, 't> Reader<'_, 'a, 't> {
    /// The enum that has most of these labels, if that is at least half, and the place of each in it from 0.
    pub(super) fn enum_of(&self, labels: &[&str]) -> Option<(&'a Enum, Vec<Option<usize>>)> {
        let keys = Vec::from_iter(labels.iter().map(|label| key(label)));
        let matches = self.eval.program.enums.iter().map(|declared| {
            let names = || declared.values.iter().map(|name| &**name).zip(0..);
            let exact: FxHashMap<&str, usize> = names().collect();
            let loose: FxHashMap<String, usize> = names().map(|(name, place)| (key(name), place)).collect();
            let place = |(label, key): (&&str, &String)| exact.get(label).or_else(|| loose.get(key)).copied();
            (declared, Vec::from_iter(labels.iter().zip(&keys).map(place)))
        });
        let count = |places: &[Option<usize>]| places.iter().flatten().count();
        matches.max_by_key(|it| count(&it.1)).filter(|it| 2 * count(&it.1) >= labels.len().max(1))
    }

    /// Sorts each of the `lists`, whose items have these labels. `noun` is what an item is.
    pub(super) fn order_by_name<T>(
        &mut self,
        labels: &[&'t str],
        noun: &str,
        lists: &mut [&mut Vec<T>],
    ) -> Outcome<()> {
        let Some((declared, places)) = self.enum_of(labels) else { return Ok(()) };
        let (name, size) = (&declared.name, declared.values.len());
        let mut seen = FxHashSet::default();
        let repeated = places.iter().position(|place| place.is_some_and(|place| !seen.insert(place)));
        let is_in_order = places.iter().enumerate().all(|(at, place)| place.is_none_or(|place| place == at));
        // Many rows for one name are records, which the enum does not index.
        if is_in_order || repeated.is_some() && labels.len() > size {
            return Ok(());
        }
        let help = format!("give each value of `{name}` one {noun}; to keep the file's order, use other labels");
        if let Some(at) = places.iter().position(Option::is_none) {
            let message = format!("`{}` is no `{name}`, as the labels of other {noun}s are", abridged(labels[at]));
            let error = fdm_syntax::Diagnostic::new(codes::AMBIGUOUS_DATA, self.text.span_of(labels[at]), message);
            return Err(Fault::from(with_names(error, labels[at], declared)));
        } else if let Some(at) = repeated {
            return Err(self.doubt(labels[at], format!("`{}` has more than one {noun}", abridged(labels[at])), &help));
        } else if let Some(missing) = (0..size).find(|place| !seen.contains(place)) {
            let message = format!("the {noun}s are named by `{name}`, but `{}` has none", declared.values[missing]);
            return Err(self.doubt(labels[0], message, &help));
        }
        for list in lists {
            let mut placed = Vec::from_iter(places.iter().zip(list.drain(..)));
            placed.sort_unstable_by_key(|item| item.0);
            list.extend(placed.into_iter().map(|item| item.1));
        }
        let message = format!("the {noun}s are matched by name, and put in the order of `{name}`");
        self.note(codes::MATCHED_BY_NAME, self.text.span_of(labels[0]), message);
        Ok(())
    }
}

/// `Ann Lee` names `ann_lee`.
fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
