//! The search options that follow `with`.

/// What an option decides. A phase has at most one option of each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OptionKind {
    /// Which unknown is next.
    Selection,
    /// Which values come first.
    Order,
    /// How a domain is split.
    Branching,
    /// All three, so it stands alone.
    Strategy,
}

macro_rules! options {
    ($($variant:ident $name:literal $(($argument:literal))? $kind:ident $doc:literal;)*) => {
        /// A search option.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum SearchOption {
            $(#[doc = concat!("`", $name, "`. ", $doc)] $variant,)*
        }

        impl SearchOption {
            /// Every option, in the order of the reference.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its name.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What it decides.
            pub fn kind(self) -> OptionKind {
                match self { $(Self::$variant => OptionKind::$kind,)* }
            }

            /// What it means, in Markdown.
            pub fn doc(self) -> &'static str {
                match self { $(Self::$variant => $doc,)* }
            }

            /// A whole, satisfiable model that uses it.
            pub fn example(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!(
                        "var xs[3] in 1..4;\nall_different(xs);\nsolve xs with ", $name, $("(", $argument, ")",)? ";"
                    ),)*
                }
            }
        }
    };
}

options! {
    Leftmost "leftmost" Selection "Takes the unknowns in order, so solutions come in lexicographic order. The default.";
    FirstFail "ff" Selection "Takes the unknown with the smallest domain.";
    FirstFailConstrained "ffc" Selection "Takes the unknown with the smallest domain, then with the most constraints.";
    Min "min" Selection "Takes the unknown with the lowest lower bound.";
    Max "max" Selection "Takes the unknown with the highest upper bound.";
    By "by" ("x => fd_sup(x) - fd_inf(x)") Selection
        "`by(x => e)` takes the unknown `x` with the lowest `e`, which may read domains with `fd_size` and the like.";
    Up "up" Order "Tries low values first. The default.";
    Down "down" Order "Tries high values first.";
    Step "step" Branching "Branches on `x == v` or `x != v`. The default.";
    Enum "enum" Branching "Makes one branch for each value.";
    Bisect "bisect" Branching "Branches on `x <= mid` or `x > mid`, with `mid` rounded down.";
    Free "free" Strategy "Leaves the strategy to the solver, which learns from conflicts and restarts.";
}

impl SearchOption {
    /// The option with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|option| option.name() == name)
    }
}
