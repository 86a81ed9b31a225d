//! The files that make `fdmc` one of MiniZinc's solvers.

use std::collections::BTreeSet;

use serde_json::json;

/// The solver configuration's name, in a folder where MiniZinc looks for solvers.
pub const CONFIGURATION: &str = "fdmc.msc";
/// The library's folder, beside the configuration.
pub const LIBRARY: &str = "fdmc";
/// The whole text of a file that hides one of MiniZinc's own, whose predicate `fdm_globals.mzn` defines instead.
pub const REDIRECTION: &str = "% Written by `fdmc flatzinc --register`.\ninclude \"fdm_globals.mzn\";\n";

const GLOBALS: &str = include_str!("../library/fdm_globals.mzn");
const REIFIED: &str = include_str!("../library/fdm_reified.mzn");
const SOURCES: [(&str, &str); 5] = [
    ("fdm_globals.mzn", GLOBALS),
    ("fdm_reified.mzn", REIFIED),
    ("redefinitions.mzn", include_str!("../library/redefinitions.mzn")),
    ("redefinitions-2.0.mzn", include_str!("../library/redefinitions-2.0.mzn")),
    ("redefinitions-2.2.1.mzn", include_str!("../library/redefinitions-2.2.1.mzn")),
];

/// The text of the configuration, for the `fdmc` at this absolute path.
pub fn configuration(executable: &str) -> String {
    let fields = json!({
        "id": "fdm.fdmc",
        "name": "FDM",
        "description": "FDM's finite-domain solver, for integers, Booleans and sets of integers",
        "version": env!("CARGO_PKG_VERSION"),
        "executable": [executable, "flatzinc"],
        "mznlib": format!("./{LIBRARY}"),
        "tags": ["cp", "lcg", "int"],
        "stdFlags": ["-a", "-n", "-i", "-f", "-p", "-r", "-s", "-t", "-v"],
        "supportsFzn": true,
        "needsSolns2Out": true,
    });
    format!("{fields:#}\n")
}

/// The name and the text of each file of the library. MiniZinc keeps most `fzn_` predicates in a file of their name.
pub fn library() -> Vec<(String, &'static str)> {
    let lines = || GLOBALS.lines().chain(REIFIED.lines());
    let predicates = lines().filter_map(|line| Some(line.strip_prefix("predicate ")?.split_once('(')?.0));
    let others = lines().filter_map(|line| line.strip_prefix("% Hides ")).flat_map(str::split_whitespace);
    let hidden: BTreeSet<&str> = predicates.chain(others).filter(|name| name.starts_with("fzn_")).collect();
    let sources = SOURCES.map(|(name, text)| (name.to_owned(), text));
    sources.into_iter().chain(hidden.iter().map(|name| (format!("{name}.mzn"), REDIRECTION))).collect()
}
