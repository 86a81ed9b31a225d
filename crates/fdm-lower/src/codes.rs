//! The codes of errors and warnings about flattening and data.

fdm_syntax::codes! {
    INDEX_OUTSIDE = "E0201", "index outside its array",
        "A fixed index or slice lies outside the array. A fixed condition can guard it: `i > 1 ==> x[i - 1] < x[i]`.";
    DIVISION_BY_ZERO = "E0202", "division by zero", "Both operands are fixed, and the divisor is 0.";
    NEGATIVE_EXPONENT = "E0203", "negative exponent",
        "Both operands are fixed, the exponent is negative, and the base is neither 1 nor -1.";
    NOT_FIXED = "E0204", "value is not fixed",
        "Sizes, sets, slices, most filters and some arguments of built-ins must be computed from no unknown.";
    LENGTH_MISMATCH = "E0205", "lengths differ", "Arrays that run in parallel must have one length.";
    SHAPE_MISMATCH = "E0206", "shapes differ",
        "Arrays that are compared, or that an unknown index or condition chooses between, must have one shape.";
    EMPTY_EXTREME = "E0207", "empty array has no extreme", "`min` and `max` need at least one element.";
    BAD_DIMENSION = "E0208", "invalid dimension", "A dimension is a size of 0 or more, a finite range or an enum.";
    ENDLESS_LOOP = "E0209", "loop over an infinite set", "A loop or a comprehension needs a finite set.";
    BAD_ARGUMENT = "E0210", "invalid argument", "A fixed argument of a built-in does not have the form that it needs.";
    BAD_PATTERN = "E0211", "invalid pattern", "The pattern of `regular` does not follow the syntax of patterns.";

    MISSING_PARAM = "E0220", "param has no value", "A param without a default needs a value from `-D` or a data file.";
    UNREADABLE_DATA = "E0221", "unreadable data file", "A data file is missing or cannot be read.";
    MALFORMED_DATA = "E0222", "malformed data file", "A JSON data file holds one object, with one key per param.";
    DATA_MISMATCH = "E0223", "data of the wrong type", "A value in a data file does not have the type or shape of its param.";
    UNKNOWN_KEY = "E0224", "unknown key", "A grid is given to no param, or a key in a data file names none and may be meant for one left unset.";
    AMBIGUOUS_DATA = "E0225", "ambiguous grid",
        "A part of a grid has two readings, as `1,234` has, or a blank in a grid that also has a written 0.";

    CALL_DEPTH_LIMIT = "E0240", "call depth limit", "Functions call one another too deeply.";
    UNKNOWNS_LIMIT = "E0241", "limit on unknowns", "The model has too many unknowns.";
    STATEMENTS_LIMIT = "E0242", "limit on unrolled statements", "The model is too large once its loops are unrolled.";
    STEPS_LIMIT = "E0243", "step limit", "Flattening takes too many steps: loop iterations, calls, and array elements that are copied or read.";
    INTEGER_LIMIT = "E0244", "integer size limit", "An integer has too many digits.";
    ARRAY_LIMIT = "E0245", "array size limit", "An array, a string or the automaton of a pattern is too large.";

    ALWAYS_FALSE = "W0201", "constraint is always false", "The model has no solution, whatever its unknowns are.";
    UNCONSTRAINED = "W0202", "unconstrained unknown",
        "No constraint or goal mentions this unknown, so each of its values makes another solution.";
    UNDEFINED_IN_SEARCH = "W0203", "undefined value during search",
        "In the body of a relation that is unfolded during search, a fixed undefined value makes its condition false.";
    IGNORED_KEY = "W0204", "ignored key", "A key in a data file names no param.";
    SKIPPED_HEADING = "W0205", "skipped heading", "The title, the header and the row labels of a grid are not values.";
    RAGGED_GRID = "W0206", "rows differ in length", "The rows of a grid keep their lengths, but a cell may be missing.";
    EMPTY_EDGE = "W0207", "empty edge",
        "An outer row or column of a grid has only separators. It is read as blanks, but may be a spreadsheet's padding.";
    NUMBERED_ROW = "W0208", "a row that may be a header",
        "The first row of a grid is read as values, but it counts upwards as the names of columns often do.";
    MATCHED_BY_NAME = "W0209", "matched by name",
        "The rows or columns of a grid are named by the values of an enum, and are put in its order.";
}
