//! Many questions about one model, each under its own assumptions.

use super::driver::Driver;
use super::job::{Boxed, Job};
use super::{Caller, Outcome, Step};
use crate::engine::Lit;
use crate::{Solution, Stop};

/// What an [`Oracle`] says of some assumptions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// They hold in this solution.
    Possible(Solution),
    /// These of them, a *core*, hold together in no solution. It need not be minimal.
    Impossible(Vec<usize>),
    /// The effort that was allowed did not settle it.
    Undecided,
}

/// Answers whether assumptions can hold together. What it learns from one question speeds up the next.
/// See [`Solver::assuming`](crate::Solver::assuming).
pub struct Oracle<'a>(Option<Box<dyn Consult + 'a>>);

trait Consult {
    fn ask(&mut self, assumed: &[usize], failures: u64) -> Result<Verdict, Stop>;
}

impl Oracle<'_> {
    /// The oracle of a model that has no solution at all.
    pub(crate) fn hopeless() -> Self {
        Oracle(None)
    }

    /// Whether the assumptions at these positions can hold together. A core favours those that come early.
    pub fn ask(&mut self, assumed: &[usize]) -> Result<Verdict, Stop> {
        self.ask_within(assumed, u64::MAX)
    }

    /// The same, but undecided after more than about this many dead ends.
    pub fn ask_within(&mut self, assumed: &[usize], failures: u64) -> Result<Verdict, Stop> {
        self.0.as_mut().map_or(Ok(Verdict::Impossible(Vec::new())), |inner| inner.ask(assumed, failures))
    }
}

struct Session<'a, 'h, 'u> {
    job: Job<'a>,
    caller: &'a mut Caller<'h, 'u>,
    searcher: Boxed<'a>,
}

impl Consult for Session<'_, '_, '_> {
    fn ask(&mut self, assumed: &[usize], failures: u64) -> Result<Verdict, Stop> {
        self.job.budget.check()?;
        let step = |lit: Lit| Step::at_least(lit.view(), lit.value());
        self.searcher.restart(assumed.iter().map(|&position| step(self.job.plan.assumptions[position])).collect());
        Ok(match self.searcher.next(Some(self.caller), failures)? {
            Outcome::Found => {
                let mut solution = Solution::default();
                self.job.read(&*self.searcher, &mut solution);
                super::verify::verify(self.caller.model, &solution)?;
                Verdict::Possible(solution)
            }
            Outcome::Exhausted => Verdict::Impossible(
                self.searcher.core().map_or(assumed.to_vec(), |core| core.iter().map(|&step| assumed[step]).collect()),
            ),
            Outcome::Paused => Verdict::Undecided,
        })
    }
}

impl Driver<'_, '_, '_> {
    pub(crate) fn consult<T>(self, ask: impl FnOnce(&mut Oracle<'_>) -> T) -> Result<T, Stop> {
        let (job, caller) = (self.job, self.reporter.caller);
        let session = job.searcher(job.may_learn())?.map(|searcher| Box::new(Session { job, caller, searcher }) as _);
        Ok(ask(&mut Oracle(session)))
    }
}
