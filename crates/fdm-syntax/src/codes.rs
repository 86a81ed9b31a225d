//! The codes of syntax errors and warnings.

crate::codes! {
    UNEXPECTED = "E0001", "unexpected text", "The text does not follow the grammar at this point.";
    MISSING_SEMICOLON = "E0002", "missing semicolon", "A statement ends with `;`, unless it ends with a block.";
    UNBALANCED = "E0003", "unbalanced bracket", "Each `(`, `[` and `{` needs its partner.";
    UNCLOSED_TEXT = "E0004", "unclosed string or comment",
        "A string ends on the line where it starts. A `/*` needs its `*/`, and such comments nest.";
    BAD_STRING = "E0005", "malformed string",
        "The escapes are `\\n \\t \\\" \\\\ \\{ \\}`, and `{` starts an expression. Single quotes take text literally.";
    BAD_NUMBER = "E0006", "malformed number", "A number is a decimal integer, with an optional `_` between digits.";
    BAD_CHARACTER = "E0007", "unexpected character", "This character has no meaning outside strings and comments.";
    TYPOGRAPHIC = "E0008", "typographic character",
        "Text pasted from a document may hold curly quotes, dashes or signs such as `≤`. FDM uses their ASCII forms.";
    FOREIGN_SYNTAX = "E0009", "syntax of another language",
        "This is how Prolog, MiniZinc or C says it. The help gives the FDM form.";
    NEEDS_PARENTHESES = "E0010", "operators that do not chain",
        "`!=`, `in`, `not in`, `..` and `<==>` do not chain, and `==>` does not mix with `<==`.";
    RESERVED_WORD = "E0011", "reserved word", "A word of the language cannot be a name.";
    BAD_ARGUMENTS = "E0012", "misplaced argument",
        "Named arguments follow positional ones, and only a call's sole argument may be a comprehension without brackets.";
    NESTING_LIMIT = "E0013", "nesting limit",
        "Brackets, blocks, loops and operators nest deeper than the limit. A flat sum or list is not nesting.";
    TOO_MANY_ERRORS = "E0014", "too many syntax errors", "Only the first hundred syntax errors of a file are reported.";
    PERCENT_IS_COMMENT = "W0001", "`%` starts a comment", "The remainder of a division is `mod` or `rem`.";
    SLASHES_DIVIDE = "W0002", "`//` divides", "A comment starts with `%`.";
    ROW_AS_INDEX = "W0003", "a row read as an index", "Without a comma between two rows, the second indexes the first.";
}
