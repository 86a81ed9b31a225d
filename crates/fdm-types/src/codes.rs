//! The codes of errors and warnings about names and types.

fdm_syntax::codes! {
    UNKNOWN_NAME = "E0101", "unknown name",
        "No value with this name is in scope. Names are case-sensitive, and a name declared in a block ends with it.";
    UNKNOWN_FUNCTION = "E0102", "unknown function",
        "No `fn`, `rel` or built-in has this name.";
    UNKNOWN_TYPE = "E0103", "unknown type",
        "A type is `int`, `bool`, `string`, `set` or an enum, with a `[]` for each dimension.";
    USED_TOO_EARLY = "E0104", "used before its declaration",
        "A value is declared before it is used, and before any call of a `fn` or `rel` that uses it.";
    DECLARED_TWICE = "E0105", "declared twice",
        "One scope may not declare a name twice. A model and its imports share the top-level scope.";
    TYPE_MISMATCH = "E0106", "wrong type",
        "The expression has a type that does not convert to the one needed. Nothing converts to `bool` or to an enum.";
    NO_COMMON_TYPE = "E0107", "no common type",
        "The elements of an array, the branches of an `if` and the two sides of `==` or `++` must convert to one type.";
    WRONG_ENUM = "E0108", "wrong enum",
        "Values of two enums are compared or put in one set, or an array is indexed by an enum other than its own.";
    TOO_MANY_INDICES = "E0109", "too many indices",
        "The value is not an array, or has fewer dimensions than there are indices.";
    BAD_ARGUMENTS = "E0110", "wrong arguments",
        "A call has too many arguments, lacks one, gives one twice, or names one that does not exist.";
    MISPLACED_EXPRESSION = "E0111", "misplaced expression",
        "`_` belongs in an array literal beside `==`, `inf` and `sup` at the ends of a range, and a lambda or a bare \
         comparison where a built-in takes one.";
    RELATION_AS_VALUE = "E0112", "relation used as a value",
        "A call of a `rel` is a statement, never part of an expression.";
    MISPLACED_REFLECTION = "E0113", "misplaced reflection",
        "`fd_size` and the like read a domain at one moment, so they are allowed only in `by(...)`, in `show` and at \
         the REPL.";
    MISPLACED_STATEMENT = "E0114", "misplaced statement",
        "`param`, `data`, `enum`, `fn`, `rel`, `import`, `solve` and `draw` stand at top level only, and `show` \
         anywhere but in a `rel`.";
    SECOND_SOLVE = "E0115", "second `solve`",
        "A file has at most one `solve` statement.";
    BAD_SEARCH = "E0116", "wrong search option",
        "The option does not exist, has the wrong argument, or conflicts with another in its phase.";
    BAD_PICTURE = "E0117", "wrong picture",
        "`draw` takes `grid`, `gantt`, `rectangles` or `tour`, and these stand nowhere else.";
    UNREADABLE_IMPORT = "E0118", "unreadable import",
        "The imported file cannot be read. Its path is relative to the file that imports it.";
    UNKNOWN_PARAM = "E0119", "unknown parameter",
        "`-D` names something that is not a `param` of the model.";
    TYPE_NEEDED = "E0120", "type needed",
        "The default of a `param` does not show its type, so the type must be written.";
    RANK_LIMIT = "E0121", "too many dimensions",
        "An array may have at most 64 dimensions.";
    UNUSED = "W0101", "unused declaration",
        "Nothing uses this name. Remove it, or start it with `_`.";
    INTERPOLATED_PATTERN = "W0102", "repeat count in double quotes",
        "In double quotes `{3}` is replaced by `3`, so it is no repeat count. Put the pattern in single quotes.";
    LOOP_OVER_ONE_VALUE = "W0103", "loop over one value",
        "An integer converts to a set of one value, so `for i in n` runs once. `1..n` was probably meant.";
    XOR_AFTER_OR = "W0104", "`xor` after `or`",
        "`a or b xor c` is `(a or b) xor c`, which CLP(FD) and other languages group the other way. Write the parentheses.";
}
