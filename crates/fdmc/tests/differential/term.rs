//! A piece of a model: its text beside its meaning.

use std::fmt;
use std::rc::Rc;

pub(crate) use num_bigint::BigInt as Int;

/// A value for each unknown, local, loop variable and parameter, by slot.
pub(crate) type Values = Vec<Int>;

/// `None` is undefined.
type Meaning<T> = Rc<dyn Fn(&mut Values) -> Option<T>>;

#[derive(Clone)]
pub(crate) struct Term<T> {
    pub(crate) text: String,
    meaning: Meaning<T>,
}

impl<T> fmt::Display for Term<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl<T: 'static> Term<T> {
    pub(crate) fn new(text: impl Into<String>, meaning: impl Fn(&mut Values) -> Option<T> + 'static) -> Self {
        Self { text: text.into(), meaning: Rc::new(meaning) }
    }

    pub(crate) fn value(&self, values: &mut Values) -> Option<T> {
        (self.meaning)(values)
    }

    /// The same meaning under other text.
    pub(crate) fn spelled(self, text: impl Into<String>) -> Self {
        Self { text: text.into(), ..self }
    }

    /// An array literal, which is undefined if any element is.
    pub(crate) fn array(items: Vec<Self>) -> Term<Vec<T>> {
        Term::new(format!("[{}]", joined(&items, ", ")), move |values| {
            items.iter().map(|item| item.value(values)).collect()
        })
    }
}

/// A `bool` expression or a statement, which is false where a part of it is undefined.
pub(crate) fn truth(text: impl Into<String>, meaning: impl Fn(&mut Values) -> Option<bool> + 'static) -> Term<bool> {
    Term::new(text, move |values| Some(meaning(values) == Some(true)))
}

impl Term<bool> {
    pub(crate) fn holds(&self, values: &mut Values) -> bool {
        self.value(values) == Some(true)
    }
}

pub(crate) fn literal(value: impl Into<Int>) -> Term<Int> {
    let value = value.into();
    let text = if value < Int::ZERO { format!("({value})") } else { value.to_string() };
    Term::new(text, move |_| Some(value.clone()))
}

pub(crate) fn slot(name: impl Into<String>, slot: usize) -> Term<Int> {
    Term::new(name, move |values| Some(values[slot].clone()))
}

pub(crate) fn joined(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// An array of integers.
#[derive(Clone)]
pub(crate) struct List {
    pub(crate) term: Term<Vec<Int>>,
    pub(crate) first: i64,
    pub(crate) len: usize,
}

/// The item at `index`, in an array whose indices begin at `first`.
pub(crate) fn at<T: Clone>(items: &[T], first: i64, index: &Int) -> Option<T> {
    items.get(usize::try_from(index - first).ok()?).cloned()
}
