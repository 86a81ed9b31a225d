% FDM has no set variables. MiniZinc's own decomposition gives each possible member a Boolean.
include "nosets.mzn";

% The built-ins that MiniZinc cannot reify by itself. Comparisons and clauses get no `_imp` form here: the solver finds
% their direction by itself, and needs their full truth to recognise counting.
predicate int_abs_reif(var int: a, var int: b, var bool: holds);
predicate int_abs_imp(var int: a, var int: b, var bool: holds);
predicate int_plus_reif(var int: a, var int: b, var int: c, var bool: holds);
predicate int_plus_imp(var int: a, var int: b, var int: c, var bool: holds);
predicate int_times_reif(var int: a, var int: b, var int: c, var bool: holds);
predicate int_times_imp(var int: a, var int: b, var int: c, var bool: holds);
predicate int_div_reif(var int: a, var int: b, var int: c, var bool: holds);
predicate int_div_imp(var int: a, var int: b, var int: c, var bool: holds);
predicate int_mod_reif(var int: a, var int: b, var int: c, var bool: holds);
predicate int_mod_imp(var int: a, var int: b, var int: c, var bool: holds);
predicate int_min_reif(var int: a, var int: b, var int: c, var bool: holds);
predicate int_min_imp(var int: a, var int: b, var int: c, var bool: holds);
predicate int_max_reif(var int: a, var int: b, var int: c, var bool: holds);
predicate int_max_imp(var int: a, var int: b, var int: c, var bool: holds);
predicate int_pow_reif(var int: a, var int: b, var int: c, var bool: holds);
predicate int_pow_imp(var int: a, var int: b, var int: c, var bool: holds);
predicate int_pow_fixed_reif(var int: a, int: b, var int: c, var bool: holds);
predicate int_pow_fixed_imp(var int: a, int: b, var int: c, var bool: holds);
predicate array_int_minimum_reif(var int: m, array[int] of var int: x, var bool: holds);
predicate array_int_minimum_imp(var int: m, array[int] of var int: x, var bool: holds);
predicate array_int_maximum_reif(var int: m, array[int] of var int: x, var bool: holds);
predicate array_int_maximum_imp(var int: m, array[int] of var int: x, var bool: holds);
predicate array_int_element_reif(var int: i, array[int] of int: x, var int: c, var bool: holds);
predicate array_int_element_imp(var int: i, array[int] of int: x, var int: c, var bool: holds);
predicate array_var_int_element_reif(var int: i, array[int] of var int: x, var int: c, var bool: holds);
predicate array_var_int_element_imp(var int: i, array[int] of var int: x, var int: c, var bool: holds);
predicate array_bool_element_reif(var int: i, array[int] of bool: x, var bool: c, var bool: holds);
predicate array_bool_element_imp(var int: i, array[int] of bool: x, var bool: c, var bool: holds);
predicate array_var_bool_element_reif(var int: i, array[int] of var bool: x, var bool: c, var bool: holds);
predicate array_var_bool_element_imp(var int: i, array[int] of var bool: x, var bool: c, var bool: holds);
predicate array_bool_xor_reif(array[int] of var bool: x, var bool: holds);
predicate array_bool_xor_imp(array[int] of var bool: x, var bool: holds);
predicate bool2int_reif(var bool: a, var int: b, var bool: holds);
predicate bool2int_imp(var bool: a, var int: b, var bool: holds);
predicate bool_not_reif(var bool: a, var bool: b, var bool: holds);
predicate bool_not_imp(var bool: a, var bool: b, var bool: holds);
predicate bool_lin_eq_reif(array[int] of int: a, array[int] of var bool: x, var int: c, var bool: holds);
predicate bool_lin_eq_imp(array[int] of int: a, array[int] of var bool: x, var int: c, var bool: holds);
predicate bool_lin_le_reif(array[int] of int: a, array[int] of var bool: x, int: c, var bool: holds);
predicate bool_lin_le_imp(array[int] of int: a, array[int] of var bool: x, int: c, var bool: holds);
