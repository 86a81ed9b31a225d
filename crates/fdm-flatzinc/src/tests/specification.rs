//! What each built-in means, written from MiniZinc's documentation and apart from the solver.

/// Each argument as a list: a scalar is a list of one, and a Boolean is 0 or 1.
pub(super) type Arguments<'a> = &'a [Vec<i64>];

/// A name, a letter for each parameter, and the meaning. `i`, `b` and `k` are an integer, a Boolean and a fixed integer.
/// Their capitals are arrays of one length, `J` and `C` are arrays of another, and `s` is a set.
pub(super) type Definition = (&'static str, &'static str, fn(Arguments<'_>) -> bool);

pub(super) const DEFINITIONS: &[Definition] = &[
    ("int_eq", "ii", |a| a[0] == a[1]),
    ("int_ne", "ii", |a| a[0] != a[1]),
    ("int_le", "ii", |a| a[0] <= a[1]),
    ("int_lt", "ii", |a| a[0] < a[1]),
    ("int_ge", "ii", |a| a[0] >= a[1]),
    ("int_gt", "ii", |a| a[0] > a[1]),
    ("int_lin_eq", "KIk", |a| dot(a) == a[2][0]),
    ("int_lin_ne", "KIk", |a| dot(a) != a[2][0]),
    ("int_lin_le", "KIk", |a| dot(a) <= a[2][0]),
    ("int_abs", "ii", |a| a[0][0].abs() == a[1][0]),
    ("int_plus", "iii", |a| a[0][0] + a[1][0] == a[2][0]),
    ("int_times", "iii", |a| a[0][0] * a[1][0] == a[2][0]),
    // Rust's division rounds towards zero, as FlatZinc's does.
    ("int_div", "iii", |a| a[0][0].checked_div(a[1][0]) == Some(a[2][0])),
    ("int_mod", "iii", |a| a[0][0].checked_rem(a[1][0]) == Some(a[2][0])),
    ("int_min", "iii", |a| a[0][0].min(a[1][0]) == a[2][0]),
    ("int_max", "iii", |a| a[0][0].max(a[1][0]) == a[2][0]),
    ("int_pow", "iii", power),
    ("int_pow_fixed", "iki", power),
    ("set_in", "is", |a| a[1].contains(&a[0][0])),
    ("array_int_minimum", "iI", |a| a[1].iter().min() == Some(&a[0][0])),
    ("array_int_maximum", "iI", |a| a[1].iter().max() == Some(&a[0][0])),
    ("array_int_element", "iKi", element),
    ("array_var_int_element", "iIi", element),
    ("array_var_int_element_nonshifted", "iIi", element),
    ("array_bool_element", "iBb", element),
    ("array_var_bool_element", "iBb", element),
    ("array_var_bool_element_nonshifted", "iBb", element),
    ("bool2int", "bi", |a| a[0] == a[1]),
    ("bool_eq", "bb", |a| a[0] == a[1]),
    ("bool_ne", "bb", |a| a[0] != a[1]),
    ("bool_not", "bb", |a| a[0] != a[1]),
    ("bool_le", "bb", |a| a[0] <= a[1]),
    ("bool_lt", "bb", |a| a[0] < a[1]),
    ("bool_and", "bb", |a| a[0][0] & a[1][0] == 1),
    ("bool_or", "bb", |a| a[0][0] | a[1][0] == 1),
    ("bool_xor", "bb", |a| a[0] != a[1]),
    ("bool_clause", "BC", |a| a[0].contains(&1) || a[1].contains(&0)),
    ("bool_lin_eq", "KBi", |a| dot(a) == a[2][0]),
    ("bool_lin_le", "KBk", |a| dot(a) <= a[2][0]),
    ("array_bool_and", "B", |a| !a[0].contains(&0)),
    ("array_bool_or", "B", |a| a[0].contains(&1)),
    ("array_bool_xor", "B", |a| a[0].iter().sum::<i64>() % 2 == 1),
    ("all_different_int", "I", all_different),
    ("fzn_all_different_int", "I", all_different),
    ("fzn_lex_less_int", "IJ", |a| a[0] < a[1]),
    ("fzn_lex_lesseq_int", "IJ", |a| a[0] <= a[1]),
    ("fzn_global_cardinality", "JKI", cardinality),
    ("fzn_cumulative", "IIIi", cumulative),
    ("fzn_disjunctive", "II", |a| not_negative(&a[1]) && pairs(a, |i, j| is_flat(&a[1], i, j) || apart(a, 0, 1, i, j))),
    ("fzn_disjunctive_strict", "II", |a| not_negative(&a[1]) && pairs(a, |i, j| apart(a, 0, 1, i, j))),
    ("fzn_diffn", "IIII", |a| pairs(a, |i, j| apart(a, 0, 2, i, j) || apart(a, 1, 3, i, j))),
    ("fzn_diffn_nonstrict", "IIII", |a| {
        pairs(a, |i, j| is_flat(&a[2], i, j) || is_flat(&a[3], i, j) || apart(a, 0, 2, i, j) || apart(a, 1, 3, i, j))
    }),
];

/// These take their truth as a last argument.
pub(super) const WITH_RESULT: &[&str] = &["bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or"];

fn dot(a: Arguments<'_>) -> i64 {
    a[0].iter().zip(&a[1]).map(|(factor, x)| factor * x).sum()
}

fn power(a: Arguments<'_>) -> bool {
    let whole = a[0][0].pow(a[1][0].unsigned_abs() as u32);
    (if a[1][0] < 0 { 1i64.checked_div(whole) } else { Some(whole) }) == Some(a[2][0])
}

fn element(a: Arguments<'_>) -> bool {
    (1..).zip(&a[1]).any(|(index, item)| index == a[0][0] && *item == a[2][0])
}

fn all_different(a: Arguments<'_>) -> bool {
    pairs(a, |i, j| a[0][i] != a[0][j])
}

fn cardinality(a: Arguments<'_>) -> bool {
    a[1].iter().zip(&a[2]).all(|(key, &count)| a[0].iter().filter(|&x| x == key).count() as i64 == count)
}

fn cumulative(a: Arguments<'_>) -> bool {
    let tasks = 0..a[0].len();
    let load = |time| tasks.clone().filter(|&i| (a[0][i]..a[0][i] + a[1][i]).contains(&time)).map(|i| a[2][i]).sum();
    a[0].is_empty() || (not_negative(&a[1]) && not_negative(&a[2]) && (-9..9).all(|time| a[3][0] >= load(time)))
}

fn not_negative(values: &[i64]) -> bool {
    values.iter().all(|&value| value >= 0)
}

fn pairs(a: Arguments<'_>, holds: impl Fn(usize, usize) -> bool) -> bool {
    (0..a[0].len()).all(|i| (0..i).all(|j| holds(i, j)))
}

fn is_flat(sizes: &[i64], i: usize, j: usize) -> bool {
    sizes[i] == 0 || sizes[j] == 0
}

fn apart(a: Arguments<'_>, starts: usize, sizes: usize, i: usize, j: usize) -> bool {
    a[starts][i] + a[sizes][i] <= a[starts][j] || a[starts][j] + a[sizes][j] <= a[starts][i]
}
