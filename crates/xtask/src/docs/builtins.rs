//! The page of built-ins and search options.

use fdm_types::Builtin;
use fdm_types::builtins::{Entry, Group, OptionKind, SearchOption};

use super::table;

const INTRODUCTION: &str = "\
# Built-ins

In a signature, `T` is any type, `[]...` is an array of any depth, and `?` marks an argument that may be left out. Any
argument may be given by name. It may be any expression, unless it is said to be [fixed](language.md#fixed-values), and
arrays that run in parallel must have one length. A declaration of your own shadows a built-in.
";

/// Each group's heading, and what its members have in common.
const GROUPS: [(Group, &str, &str); 4] = [
    (Group::Function, "Functions", "These take fixed values and unknowns alike."),
    (
        Group::Constraint,
        "Constraints",
        "Each is a `bool` value, so it can be negated, counted or made a condition.\n\
         [How models are solved](solving.md#strength-of-propagation) says what each one infers.",
    ),
    (
        Group::Reflection,
        "Reflection",
        "These read a domain as it is at that moment, so they are allowed only in `by(...)`, in `show` and at the REPL.",
    ),
    (Group::Picture, "Pictures", "These follow `draw`. See [the command](cli.md#pictures) for how to get the picture."),
];

pub(super) fn page() -> String {
    let groups = GROUPS.map(|(group, heading, preface)| {
        let entries: Vec<&Entry> =
            Builtin::ALL.iter().map(|builtin| builtin.entry()).filter(|entry| entry.group == group).collect();
        let overloads = || entries.chunk_by(|a, b| a.name == b.name);
        let links: Vec<String> = overloads().map(|forms| format!("[`{0}`](#{0})", forms[0].name)).collect();
        let index_row = [format!("[{heading}](#{})", heading.to_lowercase()), links.join(" ")];
        (index_row, format!("\n## {heading}\n\n{preface}\n{}", overloads().map(section).collect::<String>()))
    });
    let index = table(["Group", "Members"], groups.iter().map(|(row, _)| row.clone()));
    format!("{INTRODUCTION}{index}{}{}", groups.map(|(_, text)| text).concat(), search_options())
}

/// The built-ins of one name.
fn section(forms: &[&Entry]) -> String {
    let describe =
        |form: &&Entry| format!("\n`{}`\n\n{}\n\n```fdm\n{}\n```\n", form.signature(), form.doc, form.example);
    format!("\n### {}\n{}", forms[0].name, forms.iter().map(describe).collect::<String>())
}

fn search_options() -> String {
    let rows = SearchOption::ALL.iter().map(|option| {
        let decides = match option.kind() {
            OptionKind::Selection => "The next unknown",
            OptionKind::Order => "The order of values",
            OptionKind::Branching => "The branches",
            OptionKind::Strategy => "All three",
        };
        [format!("`{}`", option.name()), decides.to_owned(), option.doc().to_owned()]
    });
    format!(
        "\n## Search options\n\nThese follow `with` in a [`solve` statement](language.md#search). A phase has at most one \
         for each decision.\n{}",
        table(["Option", "Decides", "Meaning"], rows)
    )
}
