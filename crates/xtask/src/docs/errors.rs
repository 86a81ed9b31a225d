//! The page of error and warning codes.

use fdm_syntax::Code;

use super::table;

const INTRODUCTION: &str = "\
# Errors and warnings

Each message has a code, which [keeps its meaning](compatibility.md) between releases. An error's starts with `E`, and a
warning's with `W`. A warning is about something that is legal but probably not meant, and changes no exit status.
";

/// Each crate's table, under its heading.
const STAGES: &[(&str, &[&Code])] = &[
    ("Syntax", fdm_syntax::codes::ALL),
    ("Names and types", fdm_types::codes::ALL),
    ("Flattening and data", fdm_lower::codes::ALL),
    ("Solving and the command", fdm_analysis::codes::ALL),
    ("FlatZinc", fdm_flatzinc::codes::ALL),
];

pub(super) fn page() -> String {
    let sections = STAGES.iter().map(|(heading, codes)| {
        let mut rows: Vec<_> =
            codes.iter().map(|code| [code.id, code.title, code.explanation].map(str::to_owned)).collect();
        rows.sort();
        format!("\n## {heading}\n{}", table(["Code", "Title", "Meaning"], rows.into_iter()))
    });
    format!("{INTRODUCTION}{}", sections.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::STAGES;

    #[test]
    fn no_code_has_two_meanings() {
        let mut ids = std::collections::BTreeSet::new();
        for code in STAGES.iter().flat_map(|(_, codes)| *codes) {
            assert!(ids.insert(code.id), "{} is declared twice", code.id);
        }
    }

    #[test]
    fn no_crate_is_left_out() {
        let crates = crate::root().join("crates").read_dir().unwrap();
        let with_codes = crates.filter(|entry| entry.as_ref().unwrap().path().join("src/codes.rs").exists());
        assert_eq!(with_codes.count(), STAGES.len(), "each crate's `codes::ALL` belongs in `STAGES`");
    }
}
