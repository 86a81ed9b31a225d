//! The codes of errors and warnings that arise in solving, or in the command.

fdm_syntax::codes! {
    UNREADABLE_MODEL = "E0301", "unreadable model", "The model's file does not exist or cannot be read.";
    NEEDS_BOUNDS = "E0302", "unknown needs bounds",
        "Search branches only on unknowns with finitely many values, and propagation left this one infinitely many.";
    UNFOLDING_LIMIT = "E0303", "unfolding depth limit",
        "A recursive relation was unfolded to the depth limit, so there may be solutions that were not found.";
    SEARCH_INTEGER_LIMIT = "E0304", "integer size limit in search",
        "A product or power needed more binary digits than the limit allows.";
    INEXPRESSIBLE = "E0305", "cannot be written", "The target of `compile` cannot express this part of the model.";
    UNWRITABLE_OUTPUT = "E0306", "unwritable output", "The output file cannot be written. It is left as it was.";
    INTERNAL_ERROR = "E0307", "internal error",
        "Search came to values that break the model, so nothing that it says can be trusted. Please report this.";
    NO_PICTURE = "E0310", "nothing to draw", "A picture was asked for, but no `draw` statement gives one.";
    PROPAGATION_FAILS = "W0301", "propagation fails",
        "Propagation emptied a domain at this constraint, so the model has no solution. Other constraints usually \
         share the blame.";
    MORE_DIAGNOSTICS = "W0302", "too many to show", "There are more errors or warnings than one run shows.";
    CONFLICT = "W0310", "part of a conflict",
        "In an editor: the model has no solution, because the constraints with this warning cannot hold together. \
         Without any one of them, the others can.";
    REDUNDANT = "W0311", "redundant constraint",
        "In an editor, on request: this constraint follows from the others, so it can be removed. After that, another \
         redundant one may be needed.";
    PARTLY_REDUNDANT = "W0312", "partly redundant constraint",
        "In an editor, on request: some iterations or calls of this constraint follow from the others, but not all.";
    OUT_OF_MEMORY = "W0313", "out of memory", "In an editor: the model has no hints, because its analysis took too much memory.";
}
