//! Names that people bring from Prolog, MiniZinc, Python and C, and what FDM has for each.

use fdm_syntax::{Diagnostic, Span};

use self::Advice::{Rename, Say};

#[derive(Clone, Copy)]
pub(super) enum Advice {
    /// The same thing has this name.
    Rename(&'static str),
    /// It is done another way.
    Say(&'static str),
}

impl Advice {
    pub(super) fn add_to(self, error: Diagnostic, name: Span) -> Diagnostic {
        match self {
            Rename(ours) => error.with_suggestion(name, ours),
            Say(help) => error.with_help(help),
        }
    }
}

pub(super) fn function(name: &str) -> Option<Advice> {
    Some(match name {
        "alldifferent" | "alldiff" | "all_diff" | "allDifferent" | "distinct" | "fd_all_different" => {
            Rename("all_different")
        }
        "length" | "size" | "card" => Rename("len"),
        "index_set" => Rename("indices"),
        "prod" => Rename("product"),
        "minimum" => Rename("min"),
        "maximum" => Rename("max"),
        "disjunctive" | "no_overlap" => Rename("serialized"),
        "gcc" => Rename("global_cardinality"),
        "array1d" => Rename("flatten"),
        "reversed" => Rename("reverse"),
        "forall" => Say("write `for i in 1..n { ... }`, or as a value `all(c for i in 1..n)`"),
        "exists" => Say("write `any(c for i in 1..n)`"),
        "maplist" | "map" | "foreach" => Say("write `for x in xs { ... }`, or as a value `[e for x in xs]`"),
        "bool2int" | "int" => Say("leave it out: a `bool` converts to 0 or 1 wherever an `int` is wanted"),
        "label" | "indomain" | "fd_labeling" => Say("search is a statement: `solve xs;`"),
        "labeling" | "int_search" | "bool_search" | "seq_search" => {
            Say("search is a statement: `solve xs with ff, down;`")
        }
        "fd_domain" | "domain" | "ins" => Say("write `xs in 1..9;`, which holds of every element"),
        "table" | "fd_relation" => Say("write `tuples_in([xs], rows)`"),
        "diffn" => Say("write `disjoint2(xs, widths, ys, heights)`"),
        "increasing" => Say("write `chain(xs, <=)`"),
        "strictly_increasing" => Say("write `chain(xs, <)`"),
        "decreasing" => Say("write `chain(xs, >=)`"),
        "strictly_decreasing" => Say("write `chain(xs, >)`"),
        "all_equal" => Say("write `chain(xs, ==)`"),
        "lex_lesseq" | "lex_leq" => Say("write `lex_chain([a, b])`"),
        "lex_less" => Say("write `lex_chain([a, b]) and a != b`"),
        "alldifferent_except_0" | "all_different_except_0" => {
            Say("write `for v in 1..n { count(x == v for x in xs) <= 1; }`")
        }
        "among" | "exactly" | "at_most" | "atmost" | "at_least" | "atleast" => {
            Say("compare a count: `count(x == v for x in xs) <= n`")
        }
        "member" => Say("write `x in {1, 3}`, or for an array `any(x == v for v in xs)`"),
        "nth1" | "nth0" => Say("index the array: `xs[i]`, where `i` may be unknown"),
        "append" | "concat" => Say("join arrays or strings with `++`"),
        "range" => Say("write `1..n`, which includes both ends"),
        "pow" => Say("write `a ^ b`"),
        "sqrt" => Say("there are only integers; for a root `r` of `x`, write `r * r == x`"),
        "implies" => Say("write `a ==> b`"),
        "assert" | "constraint" => Say("a constraint stands alone: `x < y;`"),
        "print" | "println" | "printf" | "write" | "writeln" | "format" | "output" | "trace" => {
            Say("write `show \"x is {x}\";`")
        }
        "lb" | "ub" | "dom" | "fd_min" | "fd_max" => {
            Say("`fd_inf`, `fd_sup` and `fd_dom` read a domain, in `by(...)` and `show`")
        }
        _ => return None,
    })
}

pub(super) fn value(name: &str) -> Option<Advice> {
    Some(match name {
        "True" | "TRUE" => Rename("true"),
        "False" | "FALSE" | "fail" => Rename("false"),
        "boolean" | "Bool" => Rename("bool"),
        "int" | "integer" => Say("an unknown ranges over all integers unless told otherwise: `var x;`"),
        "float" | "real" | "double" => Say(ONLY_INTEGERS),
        "infinity" | "maxint" | "INT_MAX" => Say("the open ends of a range are `inf` and `sup`: `0..sup`"),
        "satisfy" => Say("write `solve;`, or leave the statement out"),
        _ => return None,
    })
}

pub(super) fn type_name(name: &str) -> Option<Advice> {
    Some(match name {
        "integer" | "long" | "nat" | "number" | "i32" | "i64" => Rename("int"),
        "boolean" => Rename("bool"),
        "str" | "text" => Rename("string"),
        "array" | "list" | "matrix" => Say("an array type is written `int[]`, and a matrix `int[][]`"),
        "float" | "real" | "double" => Say(ONLY_INTEGERS),
        _ => return None,
    })
}

pub(super) fn search_option(name: &str) -> Option<&'static str> {
    Some(match name {
        "input_order" => "leftmost",
        "first_fail" => "ff",
        "most_constrained" => "ffc",
        "smallest" => "min",
        "largest" => "max",
        "indomain_min" => "up",
        "indomain_max" => "down",
        "indomain" => "enum",
        "indomain_split" => "bisect",
        "dom_w_deg" => "free",
        _ => return None,
    })
}

const ONLY_INTEGERS: &str = "there are only integers; scale the values, for example to hundredths";
