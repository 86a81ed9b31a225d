//! `sum(a[i] * x[i]) != bound`. It waits until one variable is left, and is then domain consistent. O(n).

use super::Poster;
use crate::engine::{Cost, Mode, Outcome, Propagator, Status, Store, View, Why, wake};
use crate::flat::Linear;
use crate::number::Num;

struct NotEqual<N> {
    terms: Vec<(N, View)>,
    bound: N,
}

pub(super) fn post<M: Mode>(poster: &mut Poster<'_, M>, linear: &Linear) {
    let terms = linear.terms.iter().map(|(coefficient, x)| (M::N::from_int(coefficient), *x)).collect();
    poster.add(NotEqual { terms, bound: M::N::from_int(&linear.bound) });
}

impl<N: Num> NotEqual<N> {
    /// The position of the one open term, or of any term if all are fixed, and the value that it must not take.
    /// The error says why there is none.
    #[inline]
    fn forbidden<M: Mode<N = N>>(&self, s: &Store<M>) -> Result<(usize, N), Status> {
        let mut open = (0..self.terms.len()).filter(|&position| !s.is_fixed(self.terms[position].1));
        let (last, None) = (open.next().unwrap_or(0), open.next()) else { return Err(Status::Resting) };
        let others = self.terms.iter().enumerate().filter(|term| term.0 != last);
        let rest =
            others.fold(self.bound.clone(), |rest, (_, (coefficient, x))| rest - coefficient.clone() * s.min(*x));
        let (coefficient, x) = &self.terms[last];
        let value = rest.div_floor(coefficient);
        if value.clone() * coefficient.clone() == rest && s.contains(*x, &value) {
            Ok((last, value))
        } else {
            Err(Status::Entailed)
        }
    }

    fn all_fixed_but<M: Mode>(&self, skipped: Option<usize>, why: &mut Why<'_, M>) {
        self.terms.iter().enumerate().filter(|term| Some(term.0) != skipped).for_each(|(_, term)| why.equal(term.1));
    }
}

impl<M: Mode> Propagator<M> for NotEqual<M::N> {
    fn subscribe(&self, on: &mut dyn FnMut(View, u8)) {
        self.terms.iter().for_each(|term| on(term.1, wake::FIXED));
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn propagate(&mut self, s: &mut Store<M>) -> Outcome {
        match self.forbidden(s) {
            Ok((last, value)) => s.remove(self.terms[last].1, &value, |why| self.all_fixed_but(Some(last), why))?,
            Err(status) => return Ok(status),
        }
        Ok(Status::Entailed)
    }

    fn refute(&mut self, s: &mut Store<M>) -> Outcome {
        match self.forbidden(s) {
            Ok((last, _)) if s.is_fixed(self.terms[last].1) => Err(s.fail(|why| self.all_fixed_but(None, why))),
            other => Ok(other.err().unwrap_or(Status::Resting)),
        }
    }
}

#[cfg(test)]
super::harness::enrol! {
    disequality: Domain, |g| g.linear(2..=2, 1, crate::Relation::Ne);
    weighted: Domain, |g| g.linear(2..=4, 3, crate::Relation::Ne);
}
