//! Variables in the order of their part in recent conflicts (Moskewicz et al., 2001).

const ABSENT: u32 = u32::MAX;

/// A binary heap, with the most active variable first.
pub(super) struct Activity {
    scores: Vec<f64>,
    heap: Vec<u32>,
    places: Vec<u32>,
    increment: f64,
}

impl Activity {
    pub(super) fn new() -> Activity {
        Activity { scores: Vec::new(), heap: Vec::new(), places: Vec::new(), increment: 1.0 }
    }

    /// Adds the next variable. Its score, below 1, only matters until conflicts say more.
    pub(super) fn add(&mut self, score: f64) {
        self.scores.push(score);
        self.places.push(ABSENT);
        self.insert(self.scores.len() - 1);
    }

    #[inline]
    pub(super) fn insert(&mut self, var: usize) {
        if self.places[var] == ABSENT {
            self.heap.push(var as u32);
            self.lift(self.heap.len() - 1);
        }
    }

    /// The most active variable that is open. Those ahead of it leave the heap.
    #[inline]
    pub(super) fn best(&mut self, is_open: impl Fn(usize) -> bool) -> Option<usize> {
        loop {
            let var = *self.heap.first()? as usize;
            if is_open(var) {
                return Some(var);
            }
            self.heap.swap_remove(0);
            self.places[var] = ABSENT;
            if !self.heap.is_empty() {
                self.sink(0);
            }
        }
    }

    #[inline]
    pub(super) fn bump(&mut self, var: usize) {
        self.scores[var] += self.increment;
        if self.places[var] != ABSENT {
            self.lift(self.places[var] as usize);
        }
    }

    /// Makes all earlier bumps count for less.
    pub(super) fn decay(&mut self, factor: f64) {
        const LARGEST: f64 = 1e100;
        self.increment /= factor;
        if self.increment > LARGEST {
            self.scores.iter_mut().for_each(|score| *score /= LARGEST);
            self.increment /= LARGEST;
        }
    }

    fn score_at(&self, place: usize) -> f64 {
        self.scores[self.heap[place] as usize]
    }

    #[inline]
    fn put(&mut self, place: usize, var: u32) {
        self.heap[place] = var;
        self.places[var as usize] = place as u32;
    }

    fn lift(&mut self, mut place: usize) {
        let (var, score) = (self.heap[place], self.score_at(place));
        while place > 0 && self.score_at((place - 1) / 2) < score {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, var);
    }

    fn sink(&mut self, mut place: usize) {
        let (var, score) = (self.heap[place], self.score_at(place));
        while 2 * place + 1 < self.heap.len() {
            let left = 2 * place + 1;
            let child = left + usize::from(left + 1 < self.heap.len() && self.score_at(left + 1) > self.score_at(left));
            if self.score_at(child) <= score {
                break;
            }
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, var);
    }
}
