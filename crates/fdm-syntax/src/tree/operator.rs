//! Operators, their spellings and how tightly they bind.

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    /// `<==>`
    Equivalence,
    /// `==>` `<==`
    Implication,
    /// `or` `xor`
    Or,
    /// `and`
    And,
    /// `not`
    Not,
    /// `==` `!=` `<` `<=` `>` `>=` `in` `not in`
    Comparison,
    /// `|`
    Union,
    /// `..`
    Range,
    /// `+` `-` `++`
    Sum,
    /// `*` `//` `div` `mod` `rem`
    Product,
    /// Unary `-`
    Negation,
    /// `^`
    Power,
}

macro_rules! operators {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $text:literal $level:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $(#[doc = concat!("`", $text, "`")] $variant,)*
        }

        impl $name {
            /// How it is written.
            pub fn text(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }

            /// How tightly it binds.
            pub fn level(self) -> Level {
                match self { $(Self::$variant => Level::$level,)* }
            }
        }
    };
}

operators! {
    /// A prefix operator.
    UnaryOp {
        Neg "-" Negation,
        Not "not" Not,
    }
}

operators! {
    /// An operator with exactly two operands.
    BinaryOp {
        Iff "<==>" Equivalence,
        Implies "==>" Implication,
        ImpliedBy "<==" Implication,
        In "in" Comparison,
        NotIn "not in" Comparison,
        Range ".." Range,
        Pow "^" Power,
    }
}

operators! {
    /// An operator that groups to the left, in flat runs of any length.
    ChainOp {
        Or "or" Or,
        Xor "xor" Or,
        And "and" And,
        Union "|" Union,
        Add "+" Sum,
        Sub "-" Sum,
        Concat "++" Sum,
        Mul "*" Product,
        Quot "//" Product,
        Div "div" Product,
        Mod "mod" Product,
        Rem "rem" Product,
    }
}

operators! {
    /// A comparison.
    CompareOp {
        Eq "==" Comparison,
        Ne "!=" Comparison,
        Lt "<" Comparison,
        Le "<=" Comparison,
        Gt ">" Comparison,
        Ge ">=" Comparison,
    }
}
