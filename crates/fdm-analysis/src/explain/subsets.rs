//! Solving subsets of a model's clues, each afresh. This works for any model, and with the whole of presolve.

use fdm_lower::Recorded;
use fdm_solver::{BoolExpr, Call, Domain, Int, IntExpr, Model, Propagation, Solution, Solver, Stop, Var, Verdict};
use rustc_hash::FxHashMap;

use super::clue::{self, Clue, Posted};
use crate::Problem;

/// How deep a subset's relations are unfolded, unless the whole model needed more. Without the constraint that ends
/// it, a recursion would run to the depth limit.
const FIRST_DEPTH: usize = 100;

/// Something that can be required or left out.
pub(super) struct Part {
    pub(super) truth: BoolExpr,
    pub(super) calls: Vec<Call>,
    /// Those that it mentions, and those that the scopes of its locals do. Sorted.
    pub(super) variables: Vec<Var>,
}

/// Whether some parts can hold together.
pub(super) enum Answer {
    /// The solution has values only for the variables of those parts.
    Possible(Solution),
    /// These of them cannot.
    Impossible(Vec<usize>),
    /// More effort may tell.
    Undecided,
    /// More effort would not.
    Undecidable(Stop),
}

pub(super) struct Subsets<'p> {
    pub(super) problem: &'p Problem,
    /// A copy of the problem's, which holds whatever was posed last.
    pub(super) model: Model,
    pub(super) clues: Vec<Clue>,
    /// One for each clue, and then those that questions have added.
    pub(super) parts: Vec<Part>,
    /// What the declarations require, which is part of every subset.
    declared: Part,
    /// Domains that are narrower than declared, and hold in every subset.
    pub(super) narrowed: FxHashMap<Var, Domain>,
    /// The locals that need a value only under a condition.
    scopes: FxHashMap<Var, BoolExpr>,
    depth: usize,
}

/// Whether a stop ends all work, and not only one question.
pub(super) fn is_final(stop: &Stop) -> bool {
    matches!(stop, Stop::Deadline | Stop::Cancelled | Stop::Memory | Stop::WrongSolution)
}

impl<'p> Subsets<'p> {
    pub(super) fn of(problem: &'p Problem) -> Self {
        let mut model = problem.model.clone();
        let (declared, clues) = clue::collect(problem, &mut model);
        let mut unknowns = model.unknowns().peekable();
        let locals = model.variables().iter().filter(|&var| unknowns.next_if_eq(var).is_none());
        let scopes = locals.filter_map(|&var| Some((var, problem.instance.variable(var)?.scope))).collect();
        drop(unknowns);
        let mut subsets = Self {
            problem,
            model,
            clues: Vec::new(),
            parts: Vec::new(),
            declared: Part { truth: BoolExpr::TRUE, calls: Vec::new(), variables: Vec::new() },
            narrowed: FxHashMap::default(),
            scopes,
            depth: FIRST_DEPTH.min(problem.unfolding_depth),
        };
        subsets.declared = subsets.part(declared);
        for (clue, posted) in clues {
            let part = subsets.part(posted);
            subsets.clues.push(clue);
            subsets.parts.push(part);
        }
        subsets
    }

    /// Adds a part that is no clue, and gives its number.
    pub(super) fn add(&mut self, truth: BoolExpr) -> usize {
        let part = self.part(Posted { truths: vec![truth], calls: Vec::new() });
        self.parts.push(part);
        self.parts.len() - 1
    }

    fn part(&mut self, Posted { truths, calls }: Posted) -> Part {
        let truth = if let [only] = truths[..] { only } else { self.model.all(truths) };
        let mut pending: Vec<IntExpr> = vec![truth.into()];
        for call in calls.iter().map(|&call| self.problem.instance.call(call)) {
            pending.extend(call.guard.into_iter().map(IntExpr::from));
            for argument in call.arguments.iter().flat_map(|argument| argument.leaves()) {
                if let Recorded::Expr(expr, _) = argument {
                    pending.push(*expr);
                }
            }
        }
        let mut variables = std::collections::BTreeSet::new();
        while let Some(expr) = pending.pop() {
            let new = self.model.variables_in(expr).into_iter().filter(|&var| variables.insert(var));
            pending.extend(new.filter_map(|var| self.scopes.get(&var)).map(|&scope| IntExpr::from(scope)));
        }
        Part { truth, calls, variables: variables.into_iter().collect() }
    }

    pub(super) fn is_local(&self, var: Var) -> bool {
        self.scopes.contains_key(&var)
    }

    pub(super) fn domain(&self, var: Var) -> &Domain {
        self.narrowed.get(&var).unwrap_or_else(|| self.model.declared_domain(var))
    }

    /// Whether any values from the domains that satisfy these parts are a solution of them.
    pub(super) fn depend_on_values_alone(&self, members: &[usize]) -> bool {
        let mut parts = members.iter().map(|&member| &self.parts[member]).chain([&self.declared]);
        self.declared.truth == BoolExpr::TRUE
            && self.scopes.values().all(|&scope| scope == BoolExpr::TRUE)
            && parts.all(|part| part.calls.is_empty())
    }

    /// The clues that are not simply true.
    pub(super) fn binding_clues(&self) -> Vec<usize> {
        let is_binding = |&clue: &usize| self.parts[clue].truth != BoolExpr::TRUE || !self.parts[clue].calls.is_empty();
        (0..self.clues.len()).filter(is_binding).collect()
    }

    pub(super) fn clues_at(&self, members: &[usize]) -> Vec<Clue> {
        members.iter().map(|&member| self.clues[member]).collect()
    }

    /// The variables of these parts and of the declarations' constraints, sorted.
    pub(super) fn variables_of(&self, members: &[usize]) -> Vec<Var> {
        let parts = members.iter().map(|&member| &self.parts[member]).chain([&self.declared]);
        let mut variables: Vec<Var> = parts.flat_map(|part| &part.variables).copied().collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// Makes the model consist of these parts, over these variables.
    pub(super) fn pose(&mut self, members: &[usize], variables: &[Var]) {
        let calls = members.iter().flat_map(|&member| &self.parts[member].calls).copied().collect();
        self.model.start_over(variables.to_vec(), calls);
        for (&var, domain) in variables.iter().filter_map(|var| self.narrowed.get_key_value(var)) {
            let inside = self.model.member(self.model.var_expr(var), domain.clone());
            self.model.post(inside);
        }
        for part in members.iter().map(|&member| &self.parts[member]).chain([&self.declared]) {
            self.model.post(part.truth);
        }
    }

    /// Puts a question about what was posed.
    pub(super) fn solver<T>(&mut self, question: impl FnOnce(&mut Solver<'_>) -> T) -> T {
        let mut unfolder = self.problem.instance.unfolder();
        let solver = Solver::new(&mut self.model).budget(self.problem.budget.clone());
        question(&mut solver.unfolder(&mut unfolder).depth_limit(self.depth))
    }

    /// Whether all parts hold together, with no limit on effort. A solution has a value for every variable.
    pub(super) fn decide_whole(&mut self) -> Result<Answer, Stop> {
        let (members, problem) = (Vec::from_iter(0..self.parts.len()), self.problem);
        loop {
            match self.decide_over(&members, problem.model.variables(), u64::MAX)? {
                Answer::Undecidable(Stop::DepthLimit(_)) if self.depth < problem.unfolding_depth => {
                    self.depth = self.depth.saturating_mul(8).min(problem.unfolding_depth);
                }
                answer => return Ok(answer),
            }
        }
    }

    /// Whether these parts hold together, unless that takes more than about this many dead ends.
    pub(super) fn decide(&mut self, members: &[usize], failures: u64) -> Result<Answer, Stop> {
        self.decide_over(members, &self.variables_of(members), failures)
    }

    fn decide_over(&mut self, members: &[usize], variables: &[Var], failures: u64) -> Result<Answer, Stop> {
        self.pose(members, variables);
        Ok(match self.search(failures) {
            Ok(Verdict::Possible(solution)) => Answer::Possible(solution),
            Ok(Verdict::Impossible(_)) => Answer::Impossible(members.to_vec()),
            Ok(Verdict::Undecided) => Answer::Undecided,
            Err(stop) if is_final(&stop) => return Err(stop),
            Err(stop @ (Stop::Infinite(..) | Stop::DepthLimit(_))) => match self.decide_unbounded(members, variables) {
                Err(stop) if is_final(&stop) => return Err(stop),
                answer => answer.ok().flatten().unwrap_or(Answer::Undecidable(stop)),
            },
            Err(stop) => Answer::Undecidable(stop),
        })
    }

    fn search(&mut self, failures: u64) -> Result<Verdict, Stop> {
        self.problem.budget.check()?;
        self.solver(|solver| solver.assuming(&[], |oracle| oracle.ask_within(&[], failures)))?
    }

    /// Looks for a solution in ever wider windows on the infinite domains. To find none there proves nothing.
    fn decide_unbounded(&mut self, members: &[usize], variables: &[Var]) -> Result<Option<Answer>, Stop> {
        const RADIUS_BITS_AND_FAILURES: [(u64, u64); 4] = [(4, 50_000), (12, 5_000), (30, 1_000), (256, 200)];
        let Propagation::Consistent(inferred) = self.solver(|solver| solver.propagate())? else {
            return Ok(Some(Answer::Impossible(members.to_vec())));
        };
        let centre = |&var: &Var| {
            let expr = self.model.var_expr(var);
            Some(inferred.domain(&self.model, expr))
                .filter(|all| !all.is_finite())
                .map(|all| (expr, nearest_zero(&all)))
        };
        let centres: Vec<(IntExpr, Int)> = variables.iter().filter_map(centre).collect();
        for (bits, failures) in RADIUS_BITS_AND_FAILURES.into_iter().filter(|_| !centres.is_empty()) {
            let radius = (0..bits).fold(Int::ONE, |power, _| power * 2);
            self.pose(members, variables);
            for (expr, centre) in &centres {
                let inside = self.model.member(*expr, Domain::range(centre - &radius, centre + &radius));
                self.model.post(inside);
            }
            if let Verdict::Possible(solution) = self.search(failures)? {
                return Ok(Some(Answer::Possible(solution)));
            }
        }
        Ok(None)
    }
}

pub(super) fn nearest_zero(domain: &Domain) -> Int {
    let ends = domain.ranges().iter().flat_map(|(low, high)| [low, high]).filter_map(|end| end.finite());
    ends.filter(|_| !domain.contains(&Int::ZERO)).min_by_key(|end| end.abs()).cloned().unwrap_or_default()
}
