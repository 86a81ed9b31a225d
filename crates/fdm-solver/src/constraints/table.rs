//! The tuple is one of the rows. Domain consistent, by Compact-Table (Demeulenaere et al., 2016).
//!
//! A bit for each row says whether all of its values are still there. A value's rows are stored as only the words
//! that hold any, so a column costs memory by its rows, however many or wide its values.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Poster;
use crate::engine::{Cell, Cost, Mode, Outcome, Propagator, Status, Store, View, Why, ones, wake};
use crate::number::Num;
use crate::{Int, Rows};

/// A value of one column, with its rows as positions and bits of words.
pub(super) struct Support<N> {
    value: N,
    words: Vec<(usize, u64)>,
}

/// For each column, its values.
type Index<N> = Rc<[Vec<Support<N>>]>;

/// Constraints on the same rows share their index.
pub(super) type Cache<N> = FxHashMap<*const Vec<Int>, Index<N>>;

struct Column {
    x: View,
    /// Positions of values, each with the place among its words where a live row was last found.
    /// The first `count` are those still in the domain.
    values: Vec<(u32, u32)>,
    count: Cell,
}

struct Table<N> {
    rows: Rows,
    index: Index<N>,
    columns: Vec<Column>,
    live: Vec<Cell>,
}

fn index<N: Num>(rows: &Rows) -> Index<N> {
    let column = |column: usize| {
        let mut supports = BTreeMap::<&Int, Vec<(usize, u64)>>::new();
        for (number, row) in rows.iter().enumerate() {
            let words = supports.entry(&row[column]).or_default();
            let (_, bits) = words.pop_if(|word| word.0 == number / 64).unwrap_or_default();
            words.push((number / 64, bits | 1 << (number % 64)));
        }
        supports.into_iter().map(|(value, words)| Support { value: N::from_int(value), words }).collect()
    };
    (0..rows[0].len()).map(column).collect()
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, xs: &[View], rows: &Rows) {
    let index = Rc::clone(poster.tables.entry(rows.as_ptr()).or_insert_with(|| index(rows)));
    let s = &mut poster.engine.store;
    let column = |(&x, supports): (&View, &Vec<Support<M::N>>)| {
        if s.spread(x) < 4 * supports.len() as i64 {
            s.want_flags(x);
        }
        Column {
            x,
            values: (0..supports.len() as u32).map(|value| (value, 0)).collect(),
            count: s.cell(supports.len() as u64),
        }
    };
    let columns = xs.iter().zip(index.iter()).map(column).collect();
    let live = (0..rows.len().div_ceil(64)).map(|_| s.cell(u64::MAX)).collect();
    poster.add(Table { rows: rows.clone(), index, columns, live });
}

impl<N: Num> Table<N> {
    /// Clears the rows of the values that have gone, and returns whether there were any.
    fn update<M: Mode<N = N>>(&mut self, s: &mut Store<M>) -> bool {
        let mut changed = false;
        for (column, supports) in self.columns.iter_mut().zip(self.index.iter()) {
            let mut count = s.get(column.count) as usize;
            s.work += count as u64 / 16;
            for position in (0..count).rev() {
                let support = &supports[column.values[position].0 as usize];
                if !s.contains(column.x, &support.value) {
                    support
                        .words
                        .iter()
                        .for_each(|&(word, bits)| s.set(self.live[word], s.get(self.live[word]) & !bits));
                    count -= 1;
                    column.values.swap(position, count);
                    changed = true;
                }
            }
            s.set(column.count, count as u64);
        }
        changed
    }

    /// Names, for each of these rows, a value that had gone from a column other than `skipped`.
    fn why_dead<M: Mode>(&self, why: &mut Why<'_, M>, rows: impl Iterator<Item = usize>, skipped: usize) {
        let mut named = rustc_hash::FxHashSet::default();
        for row in rows {
            let cells = self.rows[row].iter().map(|value| N::from_int(value).clamped()).enumerate();
            let mut cells = cells.filter(|cell| cell.0 != skipped);
            if !cells.clone().any(|cell| named.contains(&cell)) {
                let (column, value) =
                    cells.find(|&(column, value)| !why.had(self.columns[column].x, value)).expect("the row is dead");
                named.insert((column, value));
                why.not(self.columns[column].x, value);
            }
        }
    }
}

impl<M: Mode> Propagator<M> for Table<M::N> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.columns.iter().for_each(|column| on(column.x, wake::DOMAIN));
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        self.update(s);
        for (number, (column, supports)) in self.columns.iter_mut().zip(self.index.iter()).enumerate() {
            let mut count = s.get(column.count) as usize;
            for position in (0..count).rev() {
                let (value, last) = &mut column.values[position];
                let support = &supports[*value as usize];
                let is_live = |&(word, bits): &(usize, u64)| s.get(self.live[word]) & bits != 0;
                if is_live(&support.words[*last as usize]) {
                    continue;
                } else if let Some(found) = support.words.iter().position(is_live) {
                    *last = found as u32;
                } else {
                    s.remove(column.x, &support.value, |why| why.later((number as u64) << 32 | u64::from(*value)))?;
                    count -= 1;
                    column.values.swap(position, count);
                }
            }
            s.set(column.count, count as u64);
        }
        Ok(Status::Resting)
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        let has_rows = |s: &Store<M>, table: &Self| {
            table.index[0]
                .iter()
                .flat_map(|support| &support.words)
                .any(|&(word, bits)| s.get(table.live[word]) & bits != 0)
        };
        if self.update(s) && !has_rows(s, self) {
            return Err(s.fail(|why| self.why_dead(why, 0..self.rows.len(), usize::MAX)));
        }
        Ok(Status::Resting)
    }

    fn explain(&self, code: u64, why: &mut Why<'_, M>) {
        let (column, value) = (code as usize >> 32, code as u32 as usize);
        let words = self.index[column][value].words.iter();
        self.why_dead(why, words.flat_map(|&(word, bits)| ones(bits).map(move |bit| 64 * word + bit)), column);
    }
}

#[cfg(test)]
super::harness::enrol! {
    table: Domain, |g| {
        let (xs, count) = (g.items(0..=4), [0, 3, 12, 150][g.length(0..=3)]);
        let rows = (0..count).map(|_| xs.iter().map(|_| g.value()).collect()).collect();
        g.global(crate::Global::Table(xs, rows))
    };
}
