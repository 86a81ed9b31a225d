//! What to search for, and in which order.

use std::sync::Arc;

use crate::{Bound, Call, Domain, Int, IntExpr, Model, Restarts, Stop};

/// Ranks an item by its position in its phase and its domain.
pub(crate) type Ranking = Arc<dyn Fn(usize, &Domain) -> Bound + Send + Sync>;
/// Splits a domain, given a random number.
pub(crate) type Splitter = Arc<dyn Fn(&Domain, u64) -> Option<Split> + Send + Sync>;

/// A search: its phases and goals, and how many solutions are wanted.
///
/// The default asks for one solution, by a strategy of the solver's own choice.
pub struct Search<'a> {
    pub(crate) phases: Vec<Phase<'a>>,
    pub(crate) goals: Vec<Goal>,
    pub(crate) only_listed: bool,
    pub(crate) limit: Option<u64>,
    pub(crate) only_optimal: bool,
    pub(crate) count_only: bool,
    pub(crate) seed: u64,
    pub(crate) threads: usize,
    pub(crate) shard: (usize, usize),
    pub(crate) restarts: Option<Restarts>,
    pub(crate) reach: Option<i64>,
}

impl Default for Search<'_> {
    fn default() -> Self {
        Search {
            phases: Vec::new(),
            goals: Vec::new(),
            only_listed: false,
            limit: Some(1),
            only_optimal: false,
            count_only: false,
            seed: 0,
            threads: 1,
            shard: (0, 1),
            restarts: None,
            reach: None,
        }
    }
}

impl<'a> Search<'a> {
    /// Adds a phase. An implied last phase takes the remaining unknowns, so phases change only the order of solutions.
    pub fn then(mut self, phase: Phase<'a>) -> Self {
        self.phases.push(phase);
        self
    }

    /// Adds a goal. Solutions come best first, with goals compared in the order of adding. A goal must be defined.
    pub fn minimize(mut self, expr: IntExpr) -> Self {
        self.goals.push(Goal { expr, maximize: false });
        self
    }

    /// Adds a goal; see [`Search::minimize`].
    pub fn maximize(mut self, expr: IntExpr) -> Self {
        self.goals.push(Goal { expr, maximize: true });
        self
    }

    /// Makes a solution a value for each listed item and goal. The other unknowns count as locals.
    pub fn only_listed(mut self) -> Self {
        self.only_listed = true;
        self
    }

    /// Lets the solver choose the strategy, whatever the phases say. They still list the items, and count as advice.
    pub fn free(mut self) -> Self {
        self.phases.iter_mut().for_each(|phase| phase.is_advice = true);
        self
    }

    /// Asks for at most this many solutions.
    pub fn at_most(mut self, solutions: u64) -> Self {
        self.limit = Some(solutions);
        self
    }

    /// Asks for every solution.
    pub fn all(mut self) -> Self {
        self.limit = None;
        self
    }

    /// Leaves out the solutions that are not optimal.
    pub fn only_optimal(mut self) -> Self {
        self.only_optimal = true;
        self
    }

    /// Counts the solutions without building or reporting them.
    pub fn count_only(mut self) -> Self {
        self.count_only = true;
        self
    }

    /// Varies the choices of free search. The same seed gives the same run, on one thread.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Makes a search for one solution, or for the best, learn from its conflicts and restart by this schedule. It still
    /// follows its phases. This has no effect with a [`Brancher`], pending calls or values past 33 bits.
    pub fn restarts(mut self, restarts: Restarts) -> Self {
        self.restarts = Some(restarts);
        self
    }

    /// Where only variables without bounds are left, tries their values from `-reach` to `reach`, the smallest in size
    /// first. The search still ends with [`Stop::Infinite`](crate::Stop::Infinite) if it cannot rule out the others.
    pub fn reach(mut self, reach: i64) -> Self {
        self.reach = Some(reach);
        self
    }

    /// Searches only part `index`, from 0, of `count` disjoint parts that together hold every solution.
    /// The parts depend on the model, the phases and `count`, and not on the seed or the threads.
    ///
    /// # Panics
    /// If `index` is not below `count`.
    pub fn shard(mut self, index: usize, count: usize) -> Self {
        assert!(index < count, "a shard's index is below the number of shards");
        self.shard = (index, count);
        self
    }

    /// The most threads to use. They share listing and counting, in the promised order, and race in a free search for
    /// one solution or the best. A search with a custom rule, pending calls or unbounded unknowns uses one thread, as
    /// does optimisation by a strategy of your own.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads.max(1);
        self
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub(crate) expr: IntExpr,
    pub(crate) maximize: bool,
}

/// Items to give values to, and how.
#[derive(Default)]
pub struct Phase<'a> {
    pub(crate) items: Option<Vec<IntExpr>>,
    pub(crate) selection: Selection<'a>,
    pub(crate) descending: bool,
    pub(crate) branching: Branching,
    pub(crate) ranking: Option<Ranking>,
    pub(crate) splitter: Option<Splitter>,
    pub(crate) is_advice: bool,
}

impl<'a> Phase<'a> {
    /// A phase over these unknowns or expressions. Where an item is undefined, it counts as one value of its own.
    pub fn over(items: impl IntoIterator<Item = impl Into<IntExpr>>) -> Self {
        Phase { items: Some(items.into_iter().map(Into::into).collect()), ..Phase::default() }
    }

    /// A phase over the unknowns that no earlier phase lists, in the order of their creation.
    pub fn remaining() -> Self {
        Phase::default()
    }

    /// Sets which item comes next.
    pub fn select(mut self, selection: Selection<'a>) -> Self {
        self.selection = selection;
        self.ranking = None;
        self
    }

    /// Takes next the item of the lowest rank, given its position in the phase and its domain.
    /// Unlike a [`Brancher`], this works on any thread, and in a search that learns.
    pub fn rank_by(mut self, rank: impl Fn(usize, &Domain) -> Bound + Send + Sync + 'static) -> Self {
        self.selection = Selection::Leftmost;
        self.ranking = Some(Arc::new(rank));
        self
    }

    /// Chooses the first branch on an item, given its domain and a random number that follows from the seed.
    /// `None`, or a split that leaves either branch empty, falls back on the phase's own branching.
    pub fn split_by(mut self, split: impl Fn(&Domain, u64) -> Option<Split> + Send + Sync + 'static) -> Self {
        self.splitter = Some(Arc::new(split));
        self
    }

    /// Tries high values first.
    pub fn descending(mut self) -> Self {
        self.descending = true;
        self
    }

    /// Sets how an item's domain is split.
    pub fn branching(mut self, branching: Branching) -> Self {
        self.branching = branching;
        self
    }
}

/// Which of a phase's items with a finite domain comes next. Ties go to the leftmost.
#[derive(Default)]
#[non_exhaustive]
pub enum Selection<'a> {
    /// The first.
    #[default]
    Leftmost,
    /// The one with the fewest values.
    FirstFail,
    /// The one with the fewest values, then with the most constraints.
    MostConstrained,
    /// The one with the lowest lower bound.
    Min,
    /// The one with the highest upper bound.
    Max,
    /// The solver chooses.
    Free,
    /// Your own rule.
    Custom(Box<dyn Brancher + 'a>),
    /// The one with the fewest values for its part in recent conflicts, as in dom/wdeg (Boussemart et al., 2004).
    /// The search then learns, and still follows its phases. Where it cannot learn, this is [`Selection::FirstFail`].
    Adaptive,
}

/// How a domain is split.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Branching {
    /// `x == v`, or else `x != v`.
    #[default]
    Step,
    /// One branch for each value.
    Enumerate,
    /// `x <= mid`, or else `x > mid`, with `mid` rounded down.
    Bisect,
}

/// A rule of your own for choosing an item, and for splitting its domain.
pub trait Brancher {
    /// Ranks the item at `position` in its phase; the lowest rank comes next.
    fn rank(&mut self, position: usize, item: IntExpr, state: &mut State<'_>) -> Result<Bound, Stop>;

    /// The first branch to try on the chosen item; the second is its opposite.
    /// `None`, or a split that leaves either branch empty, falls back on the phase's own branching.
    fn split(&mut self, _item: IntExpr, _state: &mut State<'_>) -> Option<Split> {
        None
    }
}

/// A restriction of one item.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// The item has this value.
    Equal(Int),
    /// The item has another value.
    NotEqual(Int),
    /// The item is at most this.
    AtMost(Int),
    /// The item is at least this.
    AtLeast(Int),
}

/// The domains at one moment of a search.
pub struct State<'a> {
    pub(crate) model: &'a mut Model,
    pub(crate) known: &'a dyn Fn(IntExpr) -> Option<Domain>,
}

impl State<'_> {
    /// A set that holds every value that the expression can still take.
    pub fn domain(&self, expr: impl Into<IntExpr>) -> Domain {
        self.model.range(expr.into(), self.known)
    }

    /// The model, to build expressions to ask about. Do not add variables or constraints to it.
    pub fn model(&mut self) -> &mut Model {
        self.model
    }
}

/// Supplies the bodies of recursive relations on demand.
pub trait Unfolder {
    /// Adds the locals, constraints and further calls of `call`'s body to the model. This happens at most once for
    /// each call. What it adds takes effect only where the call's path is true, so it needs no guard of that path.
    fn unfold(&mut self, model: &mut Model, call: Call) -> Result<(), Stop>;
}
