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
const ON_RESTART: &str = include_str!("../library/fdm_on_restart.mzn");
const SOURCES: [(&str, &str); 6] = [
    ("fdm_on_restart.mzn", ON_RESTART),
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
        "extraFlags": [
            ["--restart", "When to restart", "opt:none:constant:linear:geometric:luby", "none"],
            ["--restart-scale", "The conflicts before the first restart", "int", "250"],
            ["--restart-base", "The growth of geometric restarts", "float", "1.5"],
        ],
        "supportsFzn": true,
        "needsSolns2Out": true,
    });
    format!("{fields:#}\n")
}

/// The path and the text of each file of the library. MiniZinc keeps most `fzn_` predicates in a file of their name.
pub fn library() -> Vec<(String, &'static str)> {
    let lines = || GLOBALS.lines().chain(REIFIED.lines()).chain(ON_RESTART.lines());
    let predicates = lines().filter_map(|line| Some(line.strip_prefix("predicate ")?.split_once('(')?.0));
    let others = lines().filter_map(|line| line.strip_prefix("% Hides ")).flat_map(str::split_whitespace);
    let hidden: BTreeSet<&str> = predicates.chain(others).filter(|name| name.starts_with("fzn_")).collect();
    let sources = SOURCES.map(|(name, text)| (name.to_owned(), text));
    let folder = |name: &str| if name.starts_with("fzn_on_restart") { "experimental/on_restart/" } else { "" };
    sources.into_iter().chain(hidden.iter().map(|name| (format!("{}{name}.mzn", folder(name)), REDIRECTION))).collect()
}
