//! The standard built-ins for integers and Booleans.

use fdm_solver::Relation::{Eq, Ge, Gt, Le, Lt, Ne};
use fdm_solver::{BoolExpr, Domain, Global, Int, IntExpr, Model, Operator, Relation};

use super::Kind::{Bool, Bools, FixedInt, FixedInts, FixedSet, Int as Integer, Ints};
use super::{Builtin, Call, Meaning, row};
use crate::program::Strength;

pub(super) static ROWS: &[Builtin] = &[
    row("int_eq", &[Integer, Integer], |call| compare(call, Eq)),
    row("int_ne", &[Integer, Integer], |call| compare(call, Ne)),
    row("int_le", &[Integer, Integer], |call| compare(call, Le)),
    row("int_lt", &[Integer, Integer], |call| compare(call, Lt)),
    row("int_ge", &[Integer, Integer], |call| compare(call, Ge)),
    row("int_gt", &[Integer, Integer], |call| compare(call, Gt)),
    row("int_lin_eq", &[FixedInts, Ints, Integer], equation),
    row("int_lin_ne", &[FixedInts, Ints, Integer], |call| linear(call, Ne)),
    row("int_lin_le", &[FixedInts, Ints, Integer], |call| linear(call, Le)),
    row("int_abs", &[Integer, Integer], absolute),
    row("int_plus", &[Integer; 3], |call| binary(call, |model, a, b| model.add(a, b))),
    row("int_times", &[Integer; 3], |call| binary(call, |model, a, b| model.mul(a, b))),
    row("int_div", &[Integer; 3], |call| binary(call, |model, a, b| model.binary(Operator::Quot, a, b))),
    row("int_mod", &[Integer; 3], |call| binary(call, |model, a, b| model.binary(Operator::Rem, a, b))),
    row("int_min", &[Integer; 3], |call| binary(call, |model, a, b| model.min([a, b]))),
    row("int_max", &[Integer; 3], |call| binary(call, |model, a, b| model.max([a, b]))),
    row("int_pow", &[Integer; 3], power),
    row("int_pow_fixed", &[Integer, FixedInt, Integer], power),
    row("set_in", &[Integer, FixedSet], member),
    row("array_int_minimum", &[Integer, Ints], |call| extreme(call, Model::min)),
    row("array_int_maximum", &[Integer, Ints], |call| extreme(call, Model::max)),
    row("array_int_element", &[Integer, Ints, Integer], element),
    row("array_var_int_element", &[Integer, Ints, Integer], element),
    row("array_var_int_element_nonshifted", &[Integer, Ints, Integer], element),
    row("array_bool_element", &[Integer, Bools, Bool], element),
    row("array_var_bool_element", &[Integer, Bools, Bool], element),
    row("array_var_bool_element_nonshifted", &[Integer, Bools, Bool], element),
    row("bool2int", &[Bool], |call| junction(call, Model::all)),
    row("bool2int", &[Bool, Integer], |call| compare(call, Eq)),
    row("bool_eq", &[Bool, Bool], |call| negated(call, parity)),
    row("bool_ne", &[Bool, Bool], parity),
    row("bool_not", &[Bool], |call| negated(call, parity)),
    row("bool_not", &[Bool, Bool], parity),
    row("bool_le", &[Bool, Bool], |call| clause(call, 1, 0)),
    row("bool_lt", &[Bool, Bool], |call| negated(call, |call| clause(call, 0, 1))),
    row("bool_and", &[Bool, Bool], |call| junction(call, Model::all)),
    row("bool_or", &[Bool, Bool], |call| junction(call, Model::any)),
    row("bool_xor", &[Bool, Bool], parity),
    row("bool_clause", &[Bools, Bools], |call| clause(call, 0, 1)),
    row("bool_lin_eq", &[FixedInts, Bools, Integer], |call| linear(call, Eq)),
    row("bool_lin_le", &[FixedInts, Bools, Integer], |call| linear(call, Le)),
    row("array_bool_and", &[Bools], |call| junction(call, Model::all)),
    row("array_bool_or", &[Bools], |call| junction(call, Model::any)),
    row("array_bool_xor", &[Bools], parity),
];

fn compare(call: &mut Call<'_>, relation: Relation) -> Meaning {
    let (left, right) = (call.int(0), call.int(1));
    Ok(call.model.compare(left, relation, right))
}

fn linear(call: &mut Call<'_>, relation: Relation) -> Meaning {
    call.same_lengths(&[0, 1])?;
    let (terms, bound) = (call.fixed_ints(0).into_iter().zip(call.ints(1)), call.int(2));
    let sum = call.model.linear(terms, 0);
    Ok(call.model.compare(sum, relation, bound))
}

fn equation(call: &mut Call<'_>) -> Meaning {
    call.same_lengths(&[0, 1])?;
    tabulated(call).map_or_else(|| linear(call, Eq), Ok)
}

/// A short equation as a table, if it asks for domain consistency. MiniZinc asks so for the index into a matrix, where
/// bounds alone would not tell the row and the column which cells are left.
fn tabulated(call: &mut Call<'_>) -> Option<BoolExpr> {
    const MOST_ROWS: usize = 10_000;
    const MOST_ROWS_IN_ALL: usize = 1_000_000;
    let items = call.items(1);
    if call.strength != Strength::Domain || items.len() != 3 {
        return None;
    }
    let total = call.domain(&call.arguments[2]).value()?.clone();
    let columns = call.fixed_ints(0).into_iter().zip(items).map(|(factor, item)| (call.domain(item), factor, item));
    let mut columns: Vec<_> = columns.collect();
    columns.sort_by_key(|column| column.0.size());
    let [(xs, a, _), (ys, b, _), (zs, c, _)] = &columns[..] else { return None };
    let size = |domain: &Domain| domain.size().finite()?.to_usize().filter(|&size| size > 1);
    let pairs = size(xs)?.checked_mul(size(ys)?).filter(|&pairs| pairs <= MOST_ROWS && !c.is_zero())?;
    call.tables.tried = Some(call.tables.tried + pairs).filter(|&tried| tried <= MOST_ROWS_IN_ALL)?;
    let complete = |(x, y): (Int, Int)| {
        let rest = &total - a * &x - b * &y;
        rest.div_trunc(c).filter(|z| z * c == rest && zs.contains(z)).map(|z| vec![x, y, z])
    };
    let rows = xs.values().flat_map(|x| ys.values().map(move |y| (x.clone(), y))).filter_map(complete).collect();
    let tuple = columns.iter().map(|column| call.expr(column.2)).collect();
    Some(call.model.global(Global::Table(tuple, rows)))
}

fn absolute(call: &mut Call<'_>) -> Meaning {
    let operand = call.int(0);
    let result = call.model.abs(operand);
    Ok(call.gives(result, 1))
}

fn binary(call: &mut Call<'_>, operation: fn(&mut Model, IntExpr, IntExpr) -> IntExpr) -> Meaning {
    let (a, b) = (call.int(0), call.int(1));
    let result = operation(call.model, a, b);
    Ok(call.gives(result, 2))
}

/// A negative power is `1 div pow(base, -exponent)`. The solver's own has a value only for a base of 1 or -1.
fn power(call: &mut Call<'_>) -> Meaning {
    if call.is_at_least(1, 0) {
        return binary(call, |model, base, exponent| model.binary(Operator::Pow, base, exponent));
    }
    binary(call, |model, base, exponent| {
        let conditions = [model.compare(exponent, Lt, 0), model.member(base, Domain::from(-1..=1).complement())];
        let (is_fraction, whole) = (model.all(conditions), model.binary(Operator::Pow, base, exponent));
        model.choice(is_fraction, 0, whole)
    })
}

fn member(call: &mut Call<'_>) -> Meaning {
    let (item, set) = (call.int(0), call.fixed_set(1));
    Ok(call.model.member(item, Domain::clone(&set)))
}

fn extreme(call: &mut Call<'_>, of: fn(&mut Model, Vec<IntExpr>) -> IntExpr) -> Meaning {
    let items = call.ints(1);
    let result = of(call.model, items);
    Ok(call.gives(result, 0))
}

/// Takes only the items that the index can reach: a lookup in one row of a matrix comes with the whole matrix.
fn element(call: &mut Call<'_>) -> Meaning {
    let items = call.items(1);
    let reach = call.domain(&call.arguments[0]).intersection(&Domain::from(1..=items.len()));
    let [Some(first), Some(last)] = [reach.min(), reach.max()].map(|end| end.finite().and_then(Int::to_usize)) else {
        return Ok(BoolExpr::FALSE);
    };
    let reached: Vec<IntExpr> = items[first - 1..last].iter().map(|item| call.expr(item)).collect();
    let index = call.int(0);
    let position = call.model.sub(index, first - 1);
    let result = call.model.element(position, reached);
    Ok(call.gives(result, 2))
}

fn junction(call: &mut Call<'_>, of: fn(&mut Model, Vec<BoolExpr>) -> BoolExpr) -> Meaning {
    let operands = call.operands();
    Ok(of(call.model, operands))
}

/// An odd number of the operands are true.
fn parity(call: &mut Call<'_>) -> Meaning {
    Ok(call.operands().into_iter().reduce(|a, b| call.model.xor(a, b)).unwrap_or(BoolExpr::FALSE))
}

/// An item of the argument `positive` is true, or one of `negative` is false.
fn clause(call: &mut Call<'_>, positive: usize, negative: usize) -> Meaning {
    let mut literals = call.bools(positive);
    literals.extend(call.bools(negative).into_iter().map(|item| call.model.not(item)));
    Ok(call.model.any(literals))
}

fn negated(call: &mut Call<'_>, meaning: fn(&mut Call<'_>) -> Meaning) -> Meaning {
    meaning(call).map(|truth| call.model.not(truth))
}
