//! The functions, constraints, reflection and pictures.

use super::Returns::{Bool, Domain, Flat, Indices, Int, Picture, Rearranged};
use super::Takes::{Array, Bools, Comparison, Ints, Labels, Nested, NestedBools, NestedInts, Pattern, String, Update};
use super::{Entry, Group, Param, Takes};

const INT: Takes = Ints(0);
const INTS: Takes = Ints(1);
const MATRIX: Takes = Ints(2);

/// Each row is `Variant name(positional; named; optional) -> result, doc, example;`.
macro_rules! builtins {
    ($($group:ident {$(
        $variant:ident $name:ident(
            $($param:ident: $takes:expr),*
            $(; $($named:ident: $named_takes:expr),* $(; $($optional:ident: $optional_takes:expr),*)?)?
        ) -> $returns:expr, $doc:literal, $example:literal;
    )*})*) => {
        /// A built-in function, constraint or picture.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($(#[doc = concat!("`", stringify!($name), "`. ", $doc)] $variant,)*)*
        }

        impl Builtin {
            /// Every built-in, in the order of the reference.
            pub const ALL: &[Self] = &[$($(Self::$variant,)*)*];

            /// Its row of the table.
            pub fn entry(self) -> &'static Entry {
                match self {$($(
                    Self::$variant => &Entry {
                        name: stringify!($name),
                        group: Group::$group,
                        params: &[
                            $(Param { name: stringify!($param), takes: $takes, named: false, optional: false },)*
                            $(
                                $(Param { name: stringify!($named), takes: $named_takes, named: true, optional: false },)*
                                $($(
                                    Param { name: stringify!($optional), takes: $optional_takes, named: true, optional: true },
                                )*)?
                            )?
                        ],
                        returns: $returns,
                        doc: $doc,
                        example: $example,
                    },
                )*)*}
            }
        }
    };
}

builtins! {
    Function {
        Abs abs(x: INT) -> Int,
            "The absolute value of `x`.",
            "var x;\nabs(x) == 3;";
        Min min(a: INT, b: INT) -> Int,
            "The smaller of two values.",
            "var a, b in 1..9;\nmin(a, b) == 4;";
        MinOf min(xs: NestedInts) -> Int,
            "The smallest element, at any depth. It is an error if there is none.",
            "var xs[3] in 1..9;\nmin(xs) == 4;";
        Max max(a: INT, b: INT) -> Int,
            "The larger of two values.",
            "var a, b in 1..9;\nmax(a, b) == 4;";
        MaxOf max(xs: NestedInts) -> Int,
            "The largest element, at any depth. It is an error if there is none.",
            "var xs[3] in 1..9;\nmax(xs) == 4;";
        Sum sum(xs: NestedInts) -> Int,
            "The sum of the elements, at any depth; 0 if there are none. The filter of a comprehension here may \
             depend on unknowns.",
            "var xs[3] in 1..9;\nsum(x for x in xs if x > 5) == 14;";
        Product product(xs: NestedInts) -> Int,
            "The product of the elements, at any depth; 1 if there are none.",
            "var xs[3] in 2..9;\nproduct(xs) == 30;";
        Count count(bs: NestedBools) -> Int,
            "How many elements are true, at any depth. The filter of a comprehension here may depend on unknowns.",
            "var xs[4] in 1..3;\ncount(x == 3 for x in xs) == 2;";
        All all(bs: NestedBools) -> Bool,
            "Whether every element is true, at any depth; true if there are none. The filter of a comprehension \
             here may depend on unknowns.",
            "var xs[3] in 1..9;\nall(x mod 2 == 0 for x in xs);";
        Any any(bs: NestedBools) -> Bool,
            "Whether some element is true, at any depth; false if there are none. The filter of a comprehension \
             here may depend on unknowns.",
            "var xs[3] in 1..9;\nany(x == 7 for x in xs);";
        ScalarProduct scalar_product(cs: INTS, xs: INTS) -> Int,
            "The sum of `cs[i] * xs[i]`, over two arrays of one length.",
            "var coins[3] in 0..9;\nscalar_product([1, 5, 10], coins) == 27;";
        Zcompare zcompare(a: INT, b: INT) -> Int,
            "-1, 0 or 1 as `a` is below, equal to or above `b`.",
            "var a, b in 1..3;\nzcompare(a, b) == -1;";
        Len len(a: Array(1)) -> Int,
            "The number of elements of an array, or of rows of a matrix. It is always fixed.",
            "var xs[3] in 0..9;\nsum(xs) == len(xs);";
        Indices indices(a: Array(1)) -> Indices,
            "The set of an array's indices. It is always fixed, and keeps the enum that indexes the array.",
            "var xs[0..2] in 0..9;\nfor i in indices(xs) { xs[i] == 2 * i; }";
        Reverse reverse(a: Array(1)) -> Rearranged(1),
            "The elements from last to first, indexed from 1.",
            "var xs[5] in 1..3;\nxs == reverse(xs);";
        Flatten flatten(a: Nested) -> Flat,
            "The innermost elements of an array of any depth, row by row, indexed from 1.",
            "var g[2, 2] in 1..4;\nchain(flatten(g), <);";
        Transpose transpose(m: Array(2)) -> Rearranged(2),
            "The matrix whose rows are the columns of `m`, indexed from 1. The rows of `m` must have one length.",
            "var g[3, 3] in 0..1;\ng == transpose(g);";
    }

    Constraint {
        AllDifferent all_different(xs: NestedInts) -> Bool,
            "The values differ pairwise, at any depth. Propagation is cheap; `all_distinct` infers more.",
            "var xs[3] in 1..3;\nall_different(xs);";
        AllDistinct all_distinct(xs: NestedInts) -> Bool,
            "The values differ pairwise, at any depth. Propagation is domain consistent, and costs more than that \
             of `all_different`.",
            "var a, b in 1..2;\nvar c in 1..3;\nall_distinct([a, b, c]);";
        Chain chain(xs: INTS, relation: Comparison) -> Bool,
            "Each element is in this relation to the next: one of `==`, `<`, `<=`, `>` and `>=`.",
            "var xs[3] in 1..4;\nchain(xs, <);";
        LexChain lex_chain(rows: MATRIX) -> Bool,
            "The rows, which have one length, are in lexicographic order. Equal rows are allowed.",
            "var g[3, 2] in 0..1;\nlex_chain(g);";
        TuplesIn tuples_in(tuples: MATRIX, relation: MATRIX) -> Bool,
            "Each tuple is a row of the fixed `relation`.",
            "var a, b, c in 1..3;\ntuples_in([[a, b], [b, c]], [[1, 2], [2, 3]]);";
        Element element(i: INT, xs: INTS, v: INT) -> Bool,
            "The same as `xs[i] == v`.",
            "var i, v;\nelement(i, [10, 20, 30], v);";
        GlobalCardinality global_cardinality(
            xs: INTS, keys: INTS, counts: INTS; ; consistency: String, cost: INT, matrix: MATRIX
        ) -> Bool,
            "Each element of `xs` is one of the fixed, distinct `keys`, and `keys[k]` occurs `counts[k]` times. \
             `consistency: \"value\"` asks for cheaper propagation. With `cost` and the fixed `matrix`, the cost is \
             the sum of `matrix[i][k]` where `xs[i]` is `keys[k]`.",
            "var xs[3] in 1..3;\nglobal_cardinality(xs, [1, 3], [2, 1]);";
        Circuit circuit(next: INTS) -> Bool,
            "`next[i]` follows `i` on one cycle through all indices. `[]` and `[1]` are circuits.",
            "var next[4] in 1..4;\ncircuit(next);";
        Subcircuit subcircuit(next: INTS) -> Bool,
            "The indices with `next[i] != i` form one cycle, or there are none.",
            "var next[4] in 1..4;\nsubcircuit(next);\nnext[1] == 3;";
        Inverse inverse(f: INTS, g: INTS) -> Bool,
            "`f[i] == j` exactly when `g[j] == i`, and each array maps into the other's indices.",
            "var seat[3], guest[3] in 1..3;\ninverse(seat, guest);";
        Serialized serialized(starts: INTS, durations: INTS) -> Bool,
            "No duration is negative, and of any two tasks one ends at or before the other's start.",
            "var start[3] in 0..5;\nserialized(start, [2, 3, 1]);";
        Cumulative cumulative(starts: INTS, durations: INTS, demands: INTS; ; limit: INT, ends: INTS) -> Bool,
            "At each time, the demands of the running tasks sum to at most `limit`, which is 1 unless given. A task \
             runs from its start up to, but not at, its start plus its duration, which is its element of `ends` if \
             that is given. No duration, demand or limit is negative.",
            "var start[3] in 0..5;\ncumulative(start, [3, 2, 2], [1, 2, 1], limit: 2);";
        Disjoint2 disjoint2(xs: INTS, ws: INTS, ys: INTS, hs: INTS) -> Bool,
            "No size is negative, and of any two rectangles one ends, in x or in y, at or before the other's start.",
            "var x[2], y[2] in 0..2;\ndisjoint2(x, [2, 2], y, [2, 1]);";
        Automaton automaton(
            xs: INTS; start: INTS, accept: INTS, arcs: MATRIX; initial: INTS, final: INTS, update: Update
        ) -> Bool,
            "A path that spells `xs` leads from a state in `start` to one in `accept`. Each row of `arcs` is \
             `[from, symbol, to]`; all three arrays are fixed, and the automaton may be nondeterministic. With \
             `initial`, `final` and `update`, counters that start as `initial` end as `final`: taking row number \
             `arc` at position `i`, both from 1, turns the counters into the array that `update` gives.",
            "var xs[4] in 0..1;\n% No two ones in a row.\n\
             automaton(xs, start: [1], accept: [1, 2], arcs: [[1, 0, 1], [1, 1, 2], [2, 0, 1]]);";
        Regular regular(xs: INTS, pattern: Pattern) -> Bool,
            "The values match the pattern, which is made of integers or enum names, `.`, classes such as `[1 3-5]`, \
             `(a | b)`, and the repeats `*`, `+`, `?`, `{n}` and `{n,m}`. A negative integer is written `(-1)`. Put \
             the pattern in single quotes, in which braces are plain text.",
            "var xs[5] in 0..1;\nregular(xs, '0* 1{3} 0+');";
        Connected connected(cells: Bools(2)) -> Bool,
            "The true cells of the matrix are joined side to side, or there are none.",
            "var land[3, 3] in bool;\nland[1, 1] and land[3, 3];\nconnected(land);";
        ConnectedGraph connected(nodes: Bools(1); edges: MATRIX) -> Bool,
            "The true nodes are joined by `edges` that pass through true nodes only, or there are none. Each row of \
             the fixed `edges` is `[a, b]`, two indices of `nodes`.",
            "var on[3] in bool;\non[1] and on[3];\nconnected(on, edges: [[1, 2], [2, 3]]);";
    }

    Reflection {
        FdVar fd_var(x: INT) -> Bool,
            "Whether `x` still has more than one value.",
            "var x in 1..3;\nx != 2;\nshow fd_var(x);";
        FdInf fd_inf(x: INT) -> Int,
            "The lowest value that `x` still has, or `inf`.",
            "var xs[3] in 1..3;\nall_different(xs);\nsolve xs with by(x => fd_inf(x));";
        FdSup fd_sup(x: INT) -> Int,
            "The highest value that `x` still has, or `sup`.",
            "var xs[3] in 1..3;\nall_different(xs);\nsolve xs with by(x => fd_sup(x) - fd_inf(x));";
        FdSize fd_size(x: INT) -> Int,
            "The number of values that `x` still has, or `sup`.",
            "var xs[3] in 1..3;\nall_different(xs);\nsolve xs with by(x => -fd_size(x));";
        FdDom fd_dom(x: INT) -> Domain,
            "The set of values that `x` still has.",
            "var x in 1..3;\nx != 2;\nshow fd_dom(x);";
    }

    Picture {
        Grid grid(matrix: Labels(2)) -> Picture,
            "Draws a matrix as a grid of cells.",
            "var g[2, 2] in 1..4;\nall_different(g);\ndraw grid(g);";
        Gantt gantt(starts: INTS, durations: INTS, rows: Labels(1)) -> Picture,
            "Draws each task as a bar over time, on the row that `rows` gives it.",
            "var start[2] in 0..5;\nserialized(start, [2, 3]);\ndraw gantt(start, [2, 3], [1, 1]);";
        Rectangles rectangles(xs: INTS, ws: INTS, ys: INTS, hs: INTS) -> Picture,
            "Draws rectangles with these corners, widths and heights.",
            "var x[2], y[2] in 0..2;\ndisjoint2(x, [2, 2], y, [2, 1]);\ndraw rectangles(x, [2, 2], y, [2, 1]);";
        Tour tour(next: INTS, xs: INTS, ys: INTS) -> Picture,
            "Draws points at these coordinates, and a line from each point `i` to `next[i]`.",
            "var next[3] in 1..3;\ncircuit(next);\ndraw tour(next, [0, 4, 2], [0, 0, 3]);";
    }
}
