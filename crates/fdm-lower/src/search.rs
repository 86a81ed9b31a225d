//! The `solve` statement.

use fdm_solver::{Bound, Brancher, Branching, IntExpr, Phase, Search, Selection, State, Stop};
use fdm_syntax::Span;
use fdm_types::{Lambda, Solve};

use crate::Instance;
use crate::eval::{Cell, Evaluator, Mode};
use crate::fault::{Fault, Outcome};
use crate::statement::Flattener;
use crate::value::Value;

/// `minimize e` or `maximize e`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Goal {
    /// The objective.
    pub expr: IntExpr,
    /// Whether more is better.
    pub maximize: bool,
    /// All of it.
    pub span: Span,
}

/// The lists and goals of the `solve` statement. Its options stay in the program.
#[derive(Default)]
pub(crate) struct Strategy {
    pub(crate) lists: Vec<Option<Vec<IntExpr>>>,
    pub(crate) goals: Vec<Goal>,
}

impl Flattener<'_> {
    pub(crate) fn strategy(&mut self, solve: &Solve) -> Outcome<Strategy> {
        if solve.broken {
            return Err(Fault::Skipped);
        }
        let mut strategy = Strategy::default();
        for phase in &solve.phases {
            // An item that is undefined counts as one value of its own, so a list needs nothing.
            let list = phase.list.map(|list| self.eval.apart(list)?.ok_or(Fault::Undefined)).transpose()?;
            let items = list.map(|list| self.eval.operands(&list.value)).transpose()?;
            if let fdm_types::Selection::By(rule) = &phase.selection {
                let item = items.iter().flatten().next().copied().unwrap_or(IntExpr::UNDEFINED);
                if self.preview(|eval| eval.ranking(rule, item))?.is_some_and(|rank| !rank.is_fixed()) {
                    return Err(self.eval.rank_not_fixed(rule));
                }
            }
            strategy.lists.push(items);
        }
        for goal in &solve.goals {
            let known = self.eval.apart(goal.value)?.ok_or(Fault::Undefined)?;
            let value = self.eval.operand(&known.value)?;
            let expr = self.eval.model().provided(known.needs, value);
            strategy.goals.push(Goal { expr, maximize: goal.maximize, span: goal.span });
        }
        Ok(strategy)
    }
}

impl Evaluator<'_> {
    fn ranking(&mut self, rule: &Lambda, item: IntExpr) -> Outcome<Value> {
        rule.params.iter().for_each(|&param| self.bind(param, Value::IntExpr(item)));
        self.eval(rule.body)
    }

    fn rank_not_fixed(&self, rule: &Lambda) -> Fault {
        let help = "read a domain with `fd_inf`, `fd_sup` or `fd_size`";
        self.not_fixed(self.span(rule.body), "the rank that `by` gives").with_help(help).into()
    }
}

impl Strategy {
    pub(crate) fn search<'i>(&self, instance: &'i Instance) -> Search<'i> {
        let mut search = Search::default();
        let Some(solve) = &instance.context.program.solve else { return search };
        for (written, list) in solve.phases.iter().zip(&self.lists) {
            let phase = list.as_ref().map_or_else(Phase::remaining, |items| Phase::over(items.iter().copied()));
            let phase = phase.branching(match written.branching {
                fdm_types::Branching::Step => Branching::Step,
                fdm_types::Branching::Enum => Branching::Enumerate,
                fdm_types::Branching::Bisect => Branching::Bisect,
            });
            let phase = phase.select(match &written.selection {
                _ if written.free => Selection::Free,
                fdm_types::Selection::Leftmost => Selection::Leftmost,
                fdm_types::Selection::FirstFail => Selection::FirstFail,
                fdm_types::Selection::FirstFailConstrained => Selection::MostConstrained,
                fdm_types::Selection::Min => Selection::Min,
                fdm_types::Selection::Max => Selection::Max,
                fdm_types::Selection::By(rule) => Selection::Custom(Box::new(By { instance, rule, cells: Vec::new() })),
            });
            search = search.then(if written.down { phase.descending() } else { phase });
        }
        for goal in &self.goals {
            search = if goal.maximize { search.maximize(goal.expr) } else { search.minimize(goal.expr) };
        }
        if solve.only { search.only_listed() } else { search }
    }
}

/// `by(x => e)`. An item whose rank is undefined comes last.
struct By<'i> {
    instance: &'i Instance,
    rule: &'i Lambda,
    /// Kept between calls only to save an allocation.
    cells: Vec<Cell>,
}

impl Brancher for By<'_> {
    fn rank(&mut self, _position: usize, item: IntExpr, state: &mut State<'_>) -> Result<Bound, Stop> {
        let mut eval =
            Evaluator::with_cells(&self.instance.context, state, Mode::Rank, std::mem::take(&mut self.cells));
        let rank = eval.ranking(self.rule, item);
        let rank = match rank.and_then(|rank| rank.as_bound().ok_or_else(|| eval.rank_not_fixed(self.rule))) {
            Ok(rank) => Ok(rank),
            Err(Fault::Undefined) => Ok(Bound::Sup),
            Err(Fault::Error(error) | Fault::Exhausted(error)) => {
                self.instance.raise([eval.traced(*error)]);
                Err(Stop::Aborted)
            }
            Err(Fault::Stopped(stop)) => Err(*stop),
            Err(Fault::Skipped) => Err(Stop::Aborted),
        };
        self.cells = eval.cells;
        rank
    }
}
