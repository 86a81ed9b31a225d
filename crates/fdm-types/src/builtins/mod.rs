//! The one table of built-ins. The checker, hovers, completion and the reference all read it.

mod options;
mod table;

pub use options::{OptionKind, SearchOption};
pub use table::Builtin;

/// All that is known of a built-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Its name. Two built-ins may share one if they take different numbers of arguments.
    pub name: &'static str,
    /// What sort of thing it is, which decides where it may stand.
    pub group: Group,
    /// Its parameters. Each may be given by position or by name.
    pub params: &'static [Param],
    /// The type of a call.
    pub returns: Returns,
    /// What it means, in Markdown.
    pub doc: &'static str,
    /// A whole, satisfiable model that uses it.
    pub example: &'static str,
}

/// The sorts of built-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// Computes a value.
    Function,
    /// A global constraint.
    Constraint,
    /// Reads a current domain: only in `by(...)`, in `show` and at the REPL.
    Reflection,
    /// Only after `draw`.
    Picture,
}

/// A parameter of a built-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Param {
    /// Its name.
    pub name: &'static str,
    /// What it takes. The argument is converted to this.
    pub takes: Takes,
    /// Whether it is usually given by name.
    pub named: bool,
    /// Whether it may be left out.
    pub optional: bool,
}

/// What a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    /// An array of `int`s of this rank; for 0, one `int`.
    Ints(u32),
    /// An array of `bool`s of this rank.
    Bools(u32),
    /// An array of `int`s of any depth.
    NestedInts,
    /// An array of `bool`s of any depth.
    NestedBools,
    /// An array of anything, of at least this rank. It is not converted.
    Array(u32),
    /// An array of anything, of any depth. It is not converted.
    Nested,
    /// An array of this rank, of single values that are shown as they are. It is not converted.
    Labels(u32),
    /// A string.
    String,
    /// A string that spells a regular expression.
    Pattern,
    /// One of `==` `<` `<=` `>` `>=`.
    Comparison,
    /// `(arc, i, counters) => [...]`, from two `int`s and an `int[]` to an `int[]`.
    Update,
}

/// The type of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    /// `int`
    Int,
    /// `bool`
    Bool,
    /// The set of the argument's indices.
    Indices,
    /// A set of values of the argument's type.
    Domain,
    /// The argument's type, with this many outer dimensions indexed from 1.
    Rearranged(u32),
    /// An array of the argument's innermost elements.
    Flat,
    /// No value.
    Picture,
}

impl Builtin {
    /// Its name.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// The built-ins with this name.
    pub fn named(name: &str) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |builtin| builtin.name() == name)
    }
}

impl Entry {
    /// The name, parameters and result, such as `abs(x: int) -> int`. `T` is any type, `[]...` is any depth, and
    /// `?` marks a parameter that may be left out.
    pub fn signature(&self) -> String {
        let params: Vec<String> = self.params.iter().map(Param::signature).collect();
        let result = match self.returns {
            Returns::Int => " -> int".to_owned(),
            Returns::Bool => " -> bool".to_owned(),
            Returns::Indices | Returns::Domain => " -> set".to_owned(),
            Returns::Rearranged(rank) => format!(" -> {}", array_text("T", rank)),
            Returns::Flat => " -> T[]".to_owned(),
            Returns::Picture => String::new(),
        };
        format!("{}({}){result}", self.name, params.join(", "))
    }
}

impl Param {
    /// The name and type, as in [`Entry::signature`].
    pub fn signature(&self) -> String {
        let takes = match self.takes {
            Takes::Ints(rank) => array_text("int", rank),
            Takes::Bools(rank) => array_text("bool", rank),
            Takes::NestedInts => "int[]...".to_owned(),
            Takes::NestedBools => "bool[]...".to_owned(),
            Takes::Array(rank) | Takes::Labels(rank) => array_text("T", rank),
            Takes::Nested => "T[]...".to_owned(),
            Takes::String | Takes::Pattern => "string".to_owned(),
            Takes::Comparison => "== | < | <= | > | >=".to_owned(),
            Takes::Update => "(arc, i, counters) => int[]".to_owned(),
        };
        format!("{}{}: {takes}", self.name, if self.optional { "?" } else { "" })
    }
}

fn array_text(element: &str, rank: u32) -> String {
    format!("{element}{}", "[]".repeat(rank as usize))
}
