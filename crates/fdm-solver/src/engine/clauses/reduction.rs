//! Forgetting learnt clauses, in place, so that a long search needs no more memory than a short one.

use rustc_hash::FxHashMap;

use super::{BINARY, Clauses, Header};
use crate::engine::{Lit, Mode, Reason, Store};

/// How readily a learnt clause is dropped: whether it is idle, then its glue and length, and the oldest first.
type Rank = (bool, u8, u32, std::cmp::Reverse<usize>);

impl Clauses {
    /// At a fixpoint: drops most of the idle learnt clauses, and then others until they have at most `room` literals.
    /// Those of the least glue never count as idle, and reasons stay. At level 0, whatever is settled goes too.
    pub(crate) fn reduce<M: Mode>(&mut self, store: &mut Store<M>, room: usize) {
        let cutoff = self.cutoff(room);
        let reasons = store.history.events.iter().map(|event| event.reason);
        let mut new_places: FxHashMap<u32, u32> = reasons
            .filter_map(|reason| if let Reason::Clause(place) = reason { Some((place, 0)) } else { None })
            .collect();
        let is_root = store.level() == 0;
        for watches in &mut self.watches {
            let used = watches.len();
            watches.retain(|watch| watch.trigger.signed() == BINARY && !(is_root && store.is_true(watch.blocker)));
            // Watches move in crowds, and would leave every list as large as it ever was.
            watches.shrink_to(used.max(8));
        }
        (self.learnt, self.learnt_literals) = (0, 0);
        let mut next = 0;
        let mut end = 0;
        let mut kept = Vec::new();
        while let Some(&word) = self.arena.get(next) {
            let (header, place) = (Header::read(word), next);
            next += 1 + header.length as usize;
            let lits = &self.arena[place + 1..next];
            if let Some(new_place) = new_places.get_mut(&(place as u32)) {
                *new_place = end as u32;
            } else if rank(header, place).zip(cutoff).is_some_and(|(rank, cutoff)| rank >= cutoff)
                || (is_root && lits.iter().any(|&lit| store.is_true(lit)))
            {
                continue;
            }
            kept.clear();
            kept.extend(lits.iter().filter(|&&lit| !is_root || !store.is_false(lit)));
            // Fewer than two are open only if propagation was cut short.
            if kept.len() < 2 {
                kept = lits.to_vec();
            }
            end = self.put(end, &kept, header);
        }
        self.arena.truncate(end);
        for event in &mut store.history.events {
            if let Reason::Clause(place) = &mut event.reason {
                *place = new_places[place];
            }
        }
    }

    /// The least rank to drop.
    fn cutoff(&self, room: usize) -> Option<Rank> {
        let header = |place: usize| self.arena.get(place).map(|&word| Header::read(word));
        let places = std::iter::successors(Some(0), |&place| Some(place + 1 + header(place)?.length as usize));
        let mut ranks: Vec<Rank> = places.filter_map(|place| rank(header(place)?, place)).collect();
        ranks.sort_unstable();
        let busy = ranks.partition_point(|rank| !rank.0);
        let mut literals = 0;
        let fitting = ranks.iter().take(busy + (ranks.len() - busy) / 3).take_while(|rank| {
            literals += rank.2 as usize;
            literals <= room
        });
        ranks.get(fitting.count()).copied()
    }

    /// Writes a clause at a free place, one reduction older, and returns the next free place.
    fn put(&mut self, place: usize, lits: &[Lit], header: Header) -> usize {
        let watched_at = if lits.len() == 2 { BINARY } else { place as u32 };
        self.watch(lits[0], lits[1], watched_at);
        self.watch(lits[1], lits[0], watched_at);
        if watched_at == BINARY {
            return place;
        }
        let grace = header.grace.saturating_sub(1);
        self.arena[place] = Header { length: lits.len() as u32, grace, cursor: 0, ..header }.word();
        self.arena[place + 1..][..lits.len()].copy_from_slice(lits);
        self.count(lits.len(), header.glue);
        place + 1 + lits.len()
    }
}

/// `None` for one of the model's own clauses.
fn rank(Header { length, glue, grace, .. }: Header, place: usize) -> Option<Rank> {
    (glue > 0).then_some((glue > 2 && grace == 0, glue, length, std::cmp::Reverse(place)))
}
