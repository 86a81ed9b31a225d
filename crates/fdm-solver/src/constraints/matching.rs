//! Matching variables to distinct values, and finding the Hall sets: `k` variables that have only `k` values.
//!
//! Sets of values are rows of bits, so each step handles 64 edges. The components are found by Gabow's path-based
//! search (2000).

use crate::engine::ones;

pub(super) const NOBODY: usize = usize::MAX;

/// `WORDS` is the length of a row, or 0 if that is only known at run time.
#[derive(Default)]
pub(super) struct Matching<const WORDS: usize> {
    words: usize,
    /// For each variable, its values.
    pub(super) rows: Vec<u64>,
    /// For each variable its value, and for each value its variable.
    pub(super) mates: Vec<usize>,
    owners: Vec<usize>,
    /// For each value that a search has reached, the variable from which it did.
    parents: Vec<usize>,
    taken: Vec<u64>,
    marked: Vec<u64>,
    stacked: Vec<u64>,
    /// For each open component, its first value, and a row of the values stacked before it.
    roots: Vec<usize>,
    below: Vec<u64>,
    path: Vec<usize>,
}

#[inline]
pub(super) fn members(row: &[u64]) -> impl Iterator<Item = usize> + '_ {
    row.iter().enumerate().flat_map(|(word, &bits)| ones(bits).map(move |bit| 64 * word + bit))
}

#[inline]
pub(super) fn holds(row: &[u64], value: usize) -> bool {
    row.get(value / 64).is_some_and(|word| word >> (value % 64) & 1 == 1)
}

#[inline]
fn flip(row: &mut [u64], value: usize) {
    row[value / 64] ^= 1 << (value % 64);
}

impl<const WORDS: usize> Matching<WORDS> {
    #[inline]
    fn words(&self) -> usize {
        if WORDS == 0 { self.words } else { WORDS }
    }

    pub(super) fn reset(&mut self, words: usize) {
        self.words = words;
        self.rows.clear();
        self.mates.clear();
        self.owners.resize(64 * words, NOBODY);
        self.parents.resize(64 * words, NOBODY);
        for row in [&mut self.taken, &mut self.marked, &mut self.stacked] {
            row.clear();
            row.resize(words, 0);
        }
    }

    #[inline]
    pub(super) fn row(&self, var: usize) -> &[u64] {
        &self.rows[var * self.words()..][..self.words()]
    }

    /// The first of a variable's values that `filter` lets through, given each word's position.
    #[inline]
    fn first(&self, var: usize, filter: impl Fn(usize) -> u64) -> Option<usize> {
        let mut words = self.row(var).iter().enumerate();
        words.find_map(|(word, &bits)| ones(bits & filter(word)).next().map(|bit| 64 * word + bit))
    }

    /// Completes the variable whose row was added last, with a value to try first.
    #[inline]
    pub(super) fn add(&mut self, hint: usize) {
        let var = self.mates.len();
        let is_free = holds(self.row(var), hint) && !holds(&self.taken, hint);
        self.mates.push(if is_free { hint } else { NOBODY });
        if is_free {
            self.owners[hint] = var;
            flip(&mut self.taken, hint);
        }
    }

    /// Gives each variable a value, or returns some variables that have too few, with those values.
    pub(super) fn complete(&mut self) -> Result<(), (&[usize], &[u64])> {
        if (0..self.mates.len()).all(|var| self.mates[var] != NOBODY || self.augment(var)) {
            Ok(())
        } else {
            Err((&self.path, &self.marked))
        }
    }

    fn augment(&mut self, start: usize) -> bool {
        self.marked.fill(0);
        self.path.clear();
        self.path.push(start);
        let mut next = 0;
        while let Some(&(mut var)) = self.path.get(next) {
            if let Some(mut value) = self.first(var, |word| !self.taken[word]) {
                flip(&mut self.taken, value);
                loop {
                    self.owners[value] = var;
                    value = std::mem::replace(&mut self.mates[var], value);
                    if value == NOBODY {
                        return true;
                    }
                    var = self.parents[value];
                }
            }
            while let Some(value) = self.first(var, |word| !self.marked[word]) {
                flip(&mut self.marked, value);
                self.parents[value] = var;
                self.path.push(self.owners[value]);
            }
            next += 1;
        }
        false
    }

    /// Calls `found` with the values of each least Hall set. A set's variables have no other values but those of
    /// earlier sets.
    pub(super) fn hall_sets<E>(&mut self, mut found: impl FnMut(&Self, &[u64]) -> Result<(), E>) -> Result<(), E> {
        // A value is in no Hall set if its variable can move to a free value, perhaps by moving others.
        self.marked.copy_from_slice(&self.taken);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for var in 0..self.mates.len() {
                if holds(&self.marked, self.mates[var]) && self.first(var, |word| !self.marked[word]).is_some() {
                    flip(&mut self.marked, self.mates[var]);
                    changed = true;
                }
            }
        }
        self.path.clear();
        self.roots.clear();
        self.below.clear();
        loop {
            let unvisited = match self.path.last() {
                Some(&value) => self.first(self.owners[value], |word| self.marked[word]),
                None => members(&self.marked).next(),
            };
            if let Some(value) = unvisited {
                self.path.push(value);
                self.roots.push(value);
                self.below.extend_from_slice(&self.stacked);
                flip(&mut self.marked, value);
                flip(&mut self.stacked, value);
                continue;
            }
            let Some(value) = self.path.pop() else { return Ok(()) };
            let mut top = self.below.len() - self.words();
            while self.first(self.owners[value], |word| self.below[top + word]).is_some() {
                self.roots.pop();
                self.below.truncate(top);
                top -= self.words();
            }
            if self.roots.pop_if(|root| *root == value).is_some() {
                (0..self.words()).for_each(|word| self.stacked[word] ^= self.below[top + word]);
                found(self, &self.stacked)?;
                self.stacked.copy_from_slice(&self.below[top..]);
                self.below.truncate(top);
            }
        }
    }
}
