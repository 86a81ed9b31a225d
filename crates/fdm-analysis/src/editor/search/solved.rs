//! The result of a search that another process made, which may have had far more time than the editor's own.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::ControlFlow;

use fdm_solver::{Int, Relation, Report, Solution, Status};
use serde_json::{Value, json};

use crate::{Problem, Question};

const STATUSES: [(Status, &str); 3] =
    [(Status::Satisfiable, "satisfiable"), (Status::Optimal, "optimal"), (Status::Unsatisfiable, "unsatisfiable")];

/// What a search found.
#[derive(Clone, Debug)]
pub struct Solved {
    /// Tells whether it is about the same texts and data as a problem.
    fingerprint: String,
    pub(super) status: Status,
    pub(super) solutions: u64,
    pub(super) complete: bool,
    /// Those of the unknowns in the first solution, unless there is none or solutions were only counted.
    values: Option<Vec<Int>>,
}

impl Solved {
    /// `first` is the first solution, which is the best if there are goals.
    pub fn new(problem: &Problem, report: &Report, first: Option<&Solution>) -> Self {
        let values = first.map(|solution| problem.model.unknowns().map(|var| solution.get(var).clone()).collect());
        let Report { status, solutions, complete, .. } = *report;
        Self { fingerprint: fingerprint(problem), status, solutions, complete, values }
    }

    /// `None` if nothing was found out.
    pub fn to_json(&self) -> Option<Value> {
        let values = self.values.as_ref().map(|values| Vec::from_iter(values.iter().map(Int::to_string)));
        Some(json!({
            "fingerprint": self.fingerprint,
            "status": STATUSES.iter().find(|known| known.0 == self.status)?.1,
            "solutions": self.solutions.to_string(),
            "complete": self.complete,
            "values": values,
        }))
    }

    /// Reads what [`to_json`](Self::to_json) gave.
    pub fn from_json(json: &Value) -> Option<Self> {
        let integers = |values: &Vec<Value>| values.iter().map(|value| value.as_str()?.parse().ok()).collect();
        Some(Self {
            fingerprint: json["fingerprint"].as_str()?.to_owned(),
            status: STATUSES.iter().find(|known| json["status"] == known.1)?.0,
            solutions: json["solutions"].as_str()?.parse().ok()?,
            complete: json["complete"].as_bool()?,
            values: json["values"].as_array().and_then(integers),
        })
    }

    pub(super) fn is_about(&self, problem: &Problem) -> bool {
        self.fingerprint == fingerprint(problem)
    }

    /// The first solution, found again from its values, which checks it too.
    pub(super) fn solution(&self, problem: &mut Problem) -> Option<Solution> {
        let values = self.values.as_ref()?;
        let whole = problem.model.clone();
        let mut solution = None;
        for (var, value) in whole.unknowns().zip(values) {
            let has_value = problem.model.compare(whole.var_expr(var), Relation::Eq, value);
            problem.model.post(has_value);
        }
        problem.solve(&Question::default(), |found| {
            solution = Some(found.solution.clone());
            ControlFlow::Continue(())
        });
        problem.model = whole;
        solution
    }
}

/// An editor's buffer may differ from its file in the ends of its lines, and the order of the texts is of no account.
fn fingerprint(problem: &Problem) -> String {
    let hash = |text: &str| {
        let mut hasher = DefaultHasher::new();
        text.trim_start_matches('\u{feff}').lines().for_each(|line| line.hash(&mut hasher));
        hasher.finish()
    };
    let texts = problem.sources.iter().map(|(_, source)| hash(source.text()));
    format!("{:016x}", texts.fold(hash(&format!("{:?}", problem.instance.params())), u64::wrapping_add))
}
