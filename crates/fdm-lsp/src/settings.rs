//! The user's settings, from the section `fdm`.

use std::time::Duration;

use fdm_analysis::editor::SharedData;
use serde_json::Value;

pub(crate) const SECTION: &str = "fdm";

/// All that the section may hold, with those that only an editor reads.
const NAMES: [&str; 9] =
    ["analysisBudget", "searchBudget", "memoryLimit", "inlayHints", "data", "blank", "defines", "path", "solve"];

/// A longer budget is as good as none, and would overflow a clock.
const LONGEST_BUDGET: Duration = Duration::from_secs(24 * 60 * 60);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    /// For flattening and propagating one version of one model.
    pub(crate) analysis_budget: Duration,
    /// For each search of one version of one model. Zero turns them off.
    pub(crate) search_budget: Duration,
    /// The bytes for each analysis or search.
    pub(crate) memory_limit: usize,
    pub(crate) inlay_hints: bool,
    pub(crate) data: SharedData,
    pub(crate) defines: Vec<(String, String)>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            analysis_budget: Duration::from_secs(2),
            search_budget: Duration::from_secs(2),
            memory_limit: 2000 << 20,
            inlay_hints: true,
            data: SharedData::default(),
            defines: Vec::new(),
        }
    }
}

impl Settings {
    /// Reads the section, or an object that holds it. A setting of the wrong type keeps its default, with a complaint.
    pub(crate) fn read(value: &Value) -> (Self, Vec<String>) {
        let mut settings = Self::default();
        let mut complaints = Vec::new();
        let section = value.get(SECTION).unwrap_or(value).as_object();
        for (name, value) in section.into_iter().flatten().filter(|(_, value)| !value.is_null()) {
            let (taken, expected) = match name.as_str() {
                "analysisBudget" => (budget(value).map(|it| settings.analysis_budget = it), "a number of milliseconds"),
                "searchBudget" => (budget(value).map(|it| settings.search_budget = it), "a number of milliseconds"),
                "memoryLimit" => (bytes(value).map(|it| settings.memory_limit = it), "a number of megabytes"),
                "inlayHints" => (value.as_bool().map(|it| settings.inlay_hints = it), "true or false"),
                "data" => (paths(value).map(|it| settings.data.paths = it), "a list of paths"),
                "blank" => (value.as_i64().map(|it| settings.data.blank = Some(it.into())), "an integer"),
                "defines" => (defines(value).map(|it| settings.defines = it), "an object with a value for each param"),
                _ => continue,
            };
            if taken.is_none() {
                complaints.push(format!("The setting {SECTION}.{name} is ignored: it must be {expected}."));
            }
        }
        (settings, complaints)
    }
}

/// Whether these are our settings: an object with the section, or the section itself. An editor may send another tool's.
pub(crate) fn are_ours(value: &Value) -> bool {
    let is_section = |object: &serde_json::Map<_, _>| object.keys().any(|name: &String| NAMES.contains(&&**name));
    value.get(SECTION).is_some() || value.as_object().is_some_and(is_section)
}

fn bytes(megabytes: &Value) -> Option<usize> {
    Some(usize::try_from(megabytes.as_u64().filter(|&it| it > 0)?).ok()?.saturating_mul(1 << 20))
}

fn budget(value: &Value) -> Option<Duration> {
    let milliseconds = value.as_f64().filter(|&milliseconds| milliseconds >= 0.0)?;
    Some(Duration::from_millis(milliseconds as u64).min(LONGEST_BUDGET))
}

fn paths(value: &Value) -> Option<Vec<String>> {
    // A lone string is an easy slip.
    value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice)
        .iter()
        .map(|path| path.as_str().map(str::to_owned))
        .collect()
}

/// A string is the text of an expression. Numbers, `true`, `false` and lists of them read the same in JSON and FDM.
fn defines(value: &Value) -> Option<Vec<(String, String)>> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    Some(value.as_object()?.iter().map(|(name, value)| (name.clone(), text(value))).collect())
}
