//! The words and signs of the language.

use crate::Span;

/// A word, a literal or a sign. Comments are not tokens: see [`Tree::comments`](crate::Tree::comments).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is. A sign from another language, such as `&&`, has the kind that was meant.
    pub kind: TokenKind,
    /// Its text.
    pub span: Span,
    /// Whether no token precedes it on its line.
    pub starts_line: bool,
    /// The indentation of its line. Layout never changes the meaning of valid text, but it guides error recovery.
    pub indent: u16,
}

macro_rules! token_kinds {
    (
        keywords { $($keyword:ident $word:literal,)* }
        signs { $($sign:ident $text:literal,)* }
        others { $($(#[$doc:meta])* $other:ident,)* }
    ) => {
        /// The kinds of [`Token`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum TokenKind {
            $(#[doc = concat!("`", $word, "`")] $keyword,)*
            $(#[doc = concat!("`", $text, "`")] $sign,)*
            $($(#[$doc])* $other,)*
        }

        /// The reserved words.
        pub const KEYWORDS: &[&str] = &[$($word),*];

        impl TokenKind {
            /// How a keyword or a sign is written.
            pub fn text(self) -> Option<&'static str> {
                match self {
                    $(Self::$keyword => Some($word),)*
                    $(Self::$sign => Some($text),)*
                    _ => None,
                }
            }

            /// Whether it is a reserved word.
            pub fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|*)
            }

            pub(crate) fn of_word(word: &str) -> Self {
                match word {
                    $($word => Self::$keyword,)*
                    "_" => Self::Underscore,
                    _ => Self::Name,
                }
            }
        }
    };
}

token_kinds! {
    keywords {
        And "and", Data "data", Div "div", Draw "draw", Else "else", Enum "enum", False "false", Fn "fn", For "for",
        If "if", Import "import", In "in", Inf "inf", Let "let", Maximize "maximize", Minimize "minimize", Mod "mod",
        Not "not", Only "only", Or "or", Param "param", Rel "rel", Rem "rem", Rule "rule", Show "show", Solve "solve",
        Sup "sup", Then "then", True "true", Var "var", With "with", Xor "xor",
    }
    signs {
        OpenParen "(", CloseParen ")", OpenBracket "[", CloseBracket "]", OpenBrace "{", CloseBrace "}",
        Comma ",", Semicolon ";", Colon ":", Dot ".", DotDot "..", Underscore "_",
        Assign "=", Arrow "->", FatArrow "=>",
        Iff "<==>", Implies "==>", ImpliedBy "<==",
        Eq "==", Ne "!=", Lt "<", Le "<=", Gt ">", Ge ">=",
        Bar "|", Plus "+", Minus "-", PlusPlus "++", Star "*", SlashSlash "//", Caret "^",
    }
    others {
        /// An identifier.
        Name,
        /// An integer literal.
        Int,
        /// `'...'`, with its quotes.
        RawString,
        /// The `"` that opens a string.
        StringStart,
        /// Text in a double-quoted string, with its escapes as written.
        StringText,
        /// The `{` that opens an expression in a string.
        InterpolationStart,
        /// The `}` that closes an expression in a string.
        InterpolationEnd,
        /// The `"` that closes a string.
        StringEnd,
        /// Text that is no token, such as an unclosed string.
        Invalid,
        /// The empty last token of every text.
        End,
    }
}

impl TokenKind {
    /// Whether an expression can start with it.
    pub fn starts_expression(self) -> bool {
        use TokenKind::*;
        self.is_value() || matches!(self, StringStart | OpenParen | OpenBracket | OpenBrace | Minus | Not | If)
    }

    /// Whether an operand can end with it. A `}` does not count, since it more often ends a block.
    pub fn ends_operand(self) -> bool {
        self.is_value() || matches!(self, Self::StringEnd | Self::CloseParen | Self::CloseBracket)
    }

    /// Whether it is a keyword that starts a statement and is no part of any expression.
    pub fn starts_statement(self) -> bool {
        use TokenKind::*;
        matches!(self, Var | Param | Data | Let | Enum | Rule | Fn | Rel | Import | Solve | Show | Draw)
    }

    /// Whether it is `==`, `!=`, `<`, `<=`, `>` or `>=`.
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Eq | Self::Ne | Self::Lt | Self::Le | Self::Gt | Self::Ge)
    }

    /// The bracket that closes this one.
    pub fn closer(self) -> Option<Self> {
        match self {
            Self::OpenParen => Some(Self::CloseParen),
            Self::OpenBracket => Some(Self::CloseBracket),
            Self::OpenBrace => Some(Self::CloseBrace),
            Self::InterpolationStart => Some(Self::InterpolationEnd),
            _ => None,
        }
    }

    /// Whether it closes a bracket.
    pub fn is_closer(self) -> bool {
        matches!(self, Self::CloseParen | Self::CloseBracket | Self::CloseBrace | Self::InterpolationEnd)
    }

    fn is_value(self) -> bool {
        use TokenKind::*;
        matches!(self, Name | Int | RawString | True | False | Inf | Sup | Underscore)
    }
}
