% The global constraints that FDM propagates itself. A predicate without a body is a row of `builtins/globals.rs`.
%
% Each line that starts with `predicate fzn_` hides MiniZinc's file of that name, and a line `% Hides` names others.
% A `_reif` form is here only if MiniZinc's own is missing, limited or huge: the others are decompositions, which also
% propagate the negation. Without an `_imp` form, MiniZinc takes the `_reif` one.

include "fdm_on_restart.mzn";
include "fdm_reified.mzn";

% FlatZinc counts every array from 1, so the constraints on indices are told where theirs begin.
function int: fdm_first(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;

% Counting

predicate fzn_all_different_int(array[int] of var int: x);
predicate fzn_all_different_int_imp(array[int] of var int: x, var bool: holds);

predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts);
predicate fzn_global_cardinality_imp(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts, var bool: holds
);

predicate fzn_global_cardinality_low_up(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: lbound, array[int] of int: ubound
) =
  if card(array2set(cover)) < length(cover) then
    % Unlike the form with counts, this one lets a repeated value count the same items again.
    forall (k in index_set(cover)) (sum (item in x) (item = cover[k]) in lbound[k]..ubound[k])
  else
    let { array[index_set(cover)] of var 0..length(x): counts } in
    forall (k in index_set(cover)) (lbound[k] <= counts[k] /\ counts[k] <= ubound[k]) /\
    fzn_global_cardinality(x, cover, counts)
  endif;

% Order

predicate fzn_lex_less_int(array[int] of var int: x, array[int] of var int: y);
predicate fzn_lex_less_int_imp(array[int] of var int: x, array[int] of var int: y, var bool: holds);
predicate fzn_lex_lesseq_int(array[int] of var int: x, array[int] of var int: y);
predicate fzn_lex_lesseq_int_imp(array[int] of var int: x, array[int] of var int: y, var bool: holds);

predicate fzn_lex_less_bool(array[int] of var bool: x, array[int] of var bool: y) =
  fzn_lex_less_int([bool2int(b) | b in x], [bool2int(b) | b in y]);
predicate fzn_lex_lesseq_bool(array[int] of var bool: x, array[int] of var bool: y) =
  fzn_lex_lesseq_int([bool2int(b) | b in x], [bool2int(b) | b in y]);

% Scheduling and packing

predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b);
predicate fzn_cumulative_reif(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b, var bool: holds
);
predicate fzn_cumulative_imp(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b, var bool: holds
);

predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d);
predicate fzn_disjunctive_imp(array[int] of var int: s, array[int] of var int: d, var bool: holds);
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d);
predicate fzn_disjunctive_strict_imp(array[int] of var int: s, array[int] of var int: d, var bool: holds);

predicate fzn_diffn(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy
);
predicate fzn_diffn_imp(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy,
  var bool: holds
);
predicate fzn_diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy
);
predicate fzn_diffn_nonstrict_imp(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy,
  var bool: holds
);

% Permutations and graphs

predicate fdm_circuit(array[int] of var int: x, int: first);
predicate fdm_circuit_reif(array[int] of var int: x, int: first, var bool: holds);
predicate fdm_circuit_imp(array[int] of var int: x, int: first, var bool: holds);
predicate fzn_circuit(array[int] of var int: x) = fdm_circuit(x, fdm_first(index_set(x)));
predicate fzn_circuit_reif(array[int] of var int: x, var bool: holds) =
  fdm_circuit_reif(x, fdm_first(index_set(x)), holds);
predicate fzn_circuit_imp(array[int] of var int: x, var bool: holds) =
  fdm_circuit_imp(x, fdm_first(index_set(x)), holds);

predicate fdm_subcircuit(array[int] of var int: x, int: first);
predicate fdm_subcircuit_reif(array[int] of var int: x, int: first, var bool: holds);
predicate fdm_subcircuit_imp(array[int] of var int: x, int: first, var bool: holds);
predicate fzn_subcircuit(array[int] of var int: x) = fdm_subcircuit(x, fdm_first(index_set(x)));
predicate fzn_subcircuit_reif(array[int] of var int: x, var bool: holds) =
  fdm_subcircuit_reif(x, fdm_first(index_set(x)), holds);
predicate fzn_subcircuit_imp(array[int] of var int: x, var bool: holds) =
  fdm_subcircuit_imp(x, fdm_first(index_set(x)), holds);

predicate fdm_inverse(array[int] of var int: f, int: f_first, array[int] of var int: g, int: g_first);
predicate fdm_inverse_imp(
  array[int] of var int: f, int: f_first, array[int] of var int: g, int: g_first, var bool: holds
);
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  fdm_inverse(f, fdm_first(index_set(f)), invf, fdm_first(index_set(invf)));
predicate fzn_inverse_imp(array[int] of var int: f, array[int] of var int: invf, var bool: holds) =
  fdm_inverse_imp(f, fdm_first(index_set(f)), invf, fdm_first(index_set(invf)), holds);

predicate fdm_connected(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, int: first, array[int] of var bool: es
);
predicate fdm_connected_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, int: first, array[int] of var bool: es,
  var bool: holds
);
predicate fdm_connected_imp(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, int: first, array[int] of var bool: es,
  var bool: holds
);
predicate fzn_connected(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es
) = fdm_connected(from, to, ns, fdm_first(index_set(ns)), es);
predicate fzn_connected_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es,
  var bool: holds
) = fdm_connected_reif(from, to, ns, fdm_first(index_set(ns)), es, holds);
predicate fzn_connected_imp(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es,
  var bool: holds
) = fdm_connected_imp(from, to, ns, fdm_first(index_set(ns)), es, holds);

% Tables. Without columns, the cells would not tell whether there is a row.

predicate fdm_table(array[int] of var int: x, array[int] of int: cells);
predicate fdm_table_reif(array[int] of var int: x, array[int] of int: cells, var bool: holds);
predicate fdm_table_imp(array[int] of var int: x, array[int] of int: cells, var bool: holds);

predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
  if length(x) = 0 then card(index_set_1of2(t)) > 0 else fdm_table(x, array1d(t)) endif;
predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: t, var bool: holds) =
  if length(x) = 0 then holds = (card(index_set_1of2(t)) > 0) else fdm_table_reif(x, array1d(t), holds) endif;
predicate fzn_table_int_imp(array[int] of var int: x, array[int, int] of int: t, var bool: holds) =
  if length(x) = 0 then holds -> card(index_set_1of2(t)) > 0 else fdm_table_imp(x, array1d(t), holds) endif;

function array[int, int] of int: fdm_bits(array[int, int] of bool: t) =
  array2d(index_set_1of2(t), index_set_2of2(t), [bool2int(b) | b in array1d(t)]);
predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
  fzn_table_int([bool2int(b) | b in x], fdm_bits(t));
predicate fzn_table_bool_reif(array[int] of var bool: x, array[int, int] of bool: t, var bool: holds) =
  fzn_table_int_reif([bool2int(b) | b in x], fdm_bits(t), holds);

% Automata, with each arc as `from, symbol, to`

predicate fdm_automaton(array[int] of var int: x, array[int] of int: arcs, int: q0, set of int: F);
predicate fdm_automaton_reif(
  array[int] of var int: x, array[int] of int: arcs, int: q0, set of int: F, var bool: holds
);
predicate fdm_automaton_imp(
  array[int] of var int: x, array[int] of int: arcs, int: q0, set of int: F, var bool: holds
);

function array[int] of int: fdm_dfa_arcs(array[int, int] of int: d) =
  [[q, s, d[q, s]][k] | q in index_set_1of2(d), s in index_set_2of2(d) where d[q, s] != 0, k in 1..3];
function array[int] of int: fdm_nfa_arcs(array[int, int] of set of int: d) =
  [[q, s, next][k] | q in index_set_1of2(d), s in index_set_2of2(d), next in d[q, s], k in 1..3];

predicate fzn_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F) =
  fdm_automaton(x, fdm_dfa_arcs(d), q0, F);
predicate fzn_regular_reif(
  array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: holds
) = fdm_automaton_reif(x, fdm_dfa_arcs(d), q0, F, holds);
predicate fzn_regular_imp(
  array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: holds
) = fdm_automaton_imp(x, fdm_dfa_arcs(d), q0, F, holds);

predicate fzn_regular_set(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F
) = fdm_automaton(x, fdm_dfa_arcs(d), q0, F);
predicate fzn_regular_set_reif(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: holds
) = fdm_automaton_reif(x, fdm_dfa_arcs(d), q0, F, holds);

predicate fzn_regular_nfa(
  array[int] of var int: x, int: Q, int: S, array[int, int] of set of int: d, int: q0, set of int: F
) = fdm_automaton(x, fdm_nfa_arcs(d), q0, F);
predicate fzn_regular_nfa_reif(
  array[int] of var int: x, int: Q, int: S, array[int, int] of set of int: d, int: q0, set of int: F, var bool: holds
) = fdm_automaton_reif(x, fdm_nfa_arcs(d), q0, F, holds);

predicate fzn_regular_nfa_set(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F
) = fdm_automaton(x, fdm_nfa_arcs(d), q0, F);
predicate fzn_regular_nfa_set_reif(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F,
  var bool: holds
) = fdm_automaton_reif(x, fdm_nfa_arcs(d), q0, F, holds);

% MiniZinc also calls the forms over a set of symbols by the plain names.
predicate fzn_regular(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F
) = fzn_regular_set(x, Q, S, d, q0, F);
predicate fzn_regular_reif(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: holds
) = fzn_regular_set_reif(x, Q, S, d, q0, F, holds);
predicate fzn_regular_nfa(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F
) = fzn_regular_nfa_set(x, Q, S, d, q0, F);
predicate fzn_regular_nfa_reif(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F,
  var bool: holds
) = fzn_regular_nfa_set_reif(x, Q, S, d, q0, F, holds);

% One table for each step ties the symbol and the two states to what the step costs.
predicate fzn_cost_regular(
  array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: c, var int: C
) =
  let {
    array[int] of var int: symbol = array1d(x);
    array[0..length(x)] of var 1..Q: state;
    array[1..length(x)] of var min(c)..max(c): cost;
    array[int] of int: steps = [[q, s, d[q, s], c[q, s]][k] | q in 1..Q, s in 1..S where d[q, s] != 0, k in 1..4];
  } in
  state[0] = q0 /\ state[length(x)] in F /\ C = sum(cost) /\
  forall (i in 1..length(x)) (fdm_table([state[i - 1], symbol[i], state[i], cost[i]], steps));
