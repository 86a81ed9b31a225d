//! The codes of errors and warnings about FlatZinc.

fdm_syntax::codes! {
    NOT_FLATZINC = "E0901", "not FlatZinc", "The text does not follow the grammar of FlatZinc at this point.";
    BAD_NAME = "E0902", "bad FlatZinc name", "Each name is declared once, before it is used.";
    UNKNOWN_CONSTRAINT = "E0903", "unknown FlatZinc constraint",
        "This is neither a standard built-in nor in FDM's library. The file was probably compiled for another solver.";
    MISFIT = "E0904", "FlatZinc value does not fit",
        "An argument or a declared value has the wrong type or length, or an index is outside its array.";
    FLOATS = "E0905", "floats are not supported", "FDM solves problems over integers and Booleans.";
    SET_VARIABLES = "E0906", "set variable in FlatZinc",
        "Sets become Booleans when MiniZinc compiles a model with `--solver fdmc`. This file was compiled otherwise.";
    FLATZINC_FAULT = "E0908", "internal error in FlatZinc search", "Search came to values that break the model. Please report this.";
    FLATZINC_LIMIT = "E0907", "FlatZinc limit",
        "An annotation nests too deeply, an integer is too large, or arrays declare too many variables.";
    IGNORED_ANNOTATION = "W0901", "annotation ignored", "FDM does not know this annotation, and solves without it.";
    UNSETTLED = "W0902", "variable without bounds",
        "Search covered the 64-bit values of a variable without bounds, and could not rule out the others.";
}
