% Reified forms that MiniZinc's library refuses, or that disagree there with the constraint itself. Every helper variable
% here is a function of the arguments, so that each form is as right when it is false as when it is true.

% Precedence of values

predicate fzn_value_precede_int_reif(int: s, int: t, array[int] of var int: x, var bool: holds) =
  holds <-> fdm_precedes([item = s | item in x], [item = t | item in x]);

predicate fzn_value_precede_set_reif(int: s, int: t, array[int] of var set of int: x, var bool: holds) =
  holds <-> fdm_precedes_in_sets(s, t, x);

predicate fzn_value_precede_chain_int_reif(array[int] of int: c, array[int] of var int: x, var bool: holds) =
  holds <-> forall (k in index_set(c) where k - 1 in index_set(c)) (
    fdm_precedes([item = c[k - 1] | item in x], [item = c[k] | item in x])
  );

predicate fzn_value_precede_chain_set_reif(array[int] of int: c, array[int] of var set of int: x, var bool: holds) =
  holds <-> forall (k in index_set(c) where k - 1 in index_set(c)) (fdm_precedes_in_sets(c[k - 1], c[k], x));

predicate fzn_seq_precede_chain_int_reif(array[int] of var int: x, var bool: holds) =
  holds <-> fdm_climbs_by_one(array1d(x));

predicate fzn_seq_precede_chain_set_reif(array[int] of var set of int: x, var bool: holds) =
  holds <->
    forall (i in index_set(x) where i > min(index_set(x)) \/ min(ub_array(x)) > 0) (card(x[i]) > 0) /\
    fdm_climbs_by_one([max([0] ++ [member * (member in item) | member in ub(item)]) | item in x]);

% Nothing is `late` until something has been `early`.
predicate fdm_precedes(array[int] of var bool: early, array[int] of var bool: late) =
  let { array[int] of var int: seen = fdm_running_max([bool2int(b) | b in early]) } in
  forall (i in index_set(late)) (late[i] -> seen[i - 1] = 1);

predicate fdm_precedes_in_sets(int: s, int: t, array[int] of var set of int: x) =
  fdm_precedes([s in item /\ not (t in item) | item in x], [t in item /\ not (s in item) | item in x]);

predicate fdm_climbs_by_one(array[int] of var int: x) =
  let { array[int] of var int: highest = fdm_running_max(x) } in
  forall (i in index_set(x)) (x[i] <= highest[i - 1] + 1);

% At `i`, the greatest of 0 and the first `i` items.
function array[int] of var int: fdm_running_max(array[int] of var int: x) :: promise_total =
  let {
    array[0..length(x)] of var 0..max([0] ++ [ub(item) | item in x]): highest;
    constraint highest[0] = 0;
    constraint forall (i in index_set(x)) (highest[i] = max(highest[i - 1], x[i]));
  } in highest;

% Sums, tasks and tables

predicate fzn_sliding_sum_reif(int: low, int: up, int: width, array[int] of var int: x, var bool: holds) =
  holds <-> forall (i in index_set(x) where i + width - 1 in index_set(x)) (sum(x[i..i + width - 1]) in low..up);

predicate fzn_span_reif(
  var opt int: start, var int: duration, array[int] of var opt int: starts, array[int] of var int: durations,
  var bool: holds
) =
  holds <->
    occurs(start) = exists (one in starts) (occurs(one)) /\ (occurs(start) \/ duration = 0) /\
    start = min_weak(starts) /\ start ~+ duration = max_weak([starts[i] ~+ durations[i] | i in index_set(starts)]);

predicate fzn_table_int_opt_reif(array[int] of var opt int: x, array[int, int] of opt int: rows, var bool: holds) =
  holds <-> exists (row in index_set_1of2(rows)) (forall (i in index_set(x)) (rows[row, i] ~= x[i]));

% Automata

predicate fzn_cost_regular_reif(
  array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: c, var int: C, var bool: holds
) =
  let {
    % State 0 is a dead end, and symbol 0 stands for all that are not in the alphabet.
    array[0..Q, 0..S] of int: next = array2d(0..Q, 0..S, [if q * s = 0 then 0 else d[q, s] endif | q in 0..Q, s in 0..S]);
    array[0..Q, 0..S] of int: cost = array2d(0..Q, 0..S, [if q * s = 0 then 0 else c[q, s] endif | q in 0..Q, s in 0..S]);
    array[int] of var 0..S: symbol = [item * (item in 1..S) | item in x];
    array[0..length(x)] of var 0..Q: state;
    array[1..length(x)] of var min(cost)..max(cost): paid;
    constraint state[0] = q0;
    constraint forall (i in 1..length(x)) (
      state[i] = next[state[i - 1], symbol[i]] /\ paid[i] = cost[state[i - 1], symbol[i]]
    );
  } in holds <-> state[length(x)] in F /\ C = sum(paid);

predicate fzn_mdd_nondet_reif(
  array[int] of var int: x, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to, var bool: holds
) =
  let { array[0..N] of var bool: is_reached } in
  forall (n in 0..N) (
    is_reached[n] <-> n = 1 \/ exists (e in 1..E where to[e] = n) (is_reached[from[e]] /\ x[level[from[e]]] in label[e])
  ) /\
  holds = is_reached[0];

predicate fzn_cost_mdd_reif(
  array[int] of var int: x, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, var int: total, var bool: holds
) =
  let {
    array[0..N] of var bool: is_reached;
    array[1..E] of var bool: is_taken = [is_reached[from[e]] /\ x[level[from[e]]] in label[e] | e in 1..E];
  } in
  forall (n in 0..N) (is_reached[n] <-> n = 1 \/ exists (e in 1..E where to[e] = n) (is_taken[e])) /\
  (holds <-> is_reached[0] /\ total = sum (e in 1..E) (cost[e] * is_taken[e]));

% Graphs

% Hides fzn_dreachable_enum_reif fzn_dreachable_int_reif fzn_dtree_enum_reif fzn_dtree_int_reif
% Hides fzn_tree_enum_reif fzn_tree_int_reif fzn_path_enum_reif fzn_path_int_reif
% Hides fzn_dpath_enum_reif fzn_dpath_int_reif fzn_reachable_enum_reif fzn_reachable_int_reif

% The nodes at which a walk of as many steps as there are nodes can end. With `may_rest`, also of fewer steps.
function array[int] of var bool: fdm_walk_ends(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: es, array[int] of var bool: starts,
  bool: may_rest
) :: promise_total =
  let {
    set of int: nodes = index_set(starts);
    array[0..card(nodes), nodes] of var bool: ends;
    constraint forall (n in nodes) (ends[0, n] <-> starts[n]);
    constraint forall (k in 1..card(nodes), n in nodes) (
      ends[k, n] <->
        (may_rest /\ ends[k - 1, n]) \/ exists (e in index_set(es) where to[e] = n) (es[e] /\ ends[k - 1, from[e]])
    );
  } in array1d(nodes, [ends[card(nodes), n] | n in nodes]);

predicate fdm_reaches(
  array[int] of int: from, array[int] of int: to, var int: r, array[int] of var bool: ns, array[int] of var bool: es
) =
  let {
    array[int] of var bool: is_root = array1d(index_set(ns), [r = n | n in index_set(ns)]);
    array[int] of var bool: is_reached = fdm_walk_ends(from, to, es, is_root, true);
  } in
  ns[r] /\ forall (n in index_set(ns)) (ns[n] = is_reached[n]) /\ forall (e in index_set(es)) (es[e] -> ns[from[e]]);

predicate fdm_is_dtree(
  array[int] of int: from, array[int] of int: to, var int: r, array[int] of var bool: ns, array[int] of var bool: es
) = fdm_reaches(from, to, r, ns, es) /\ sum(ns) = sum(es) + 1;

predicate fdm_is_tree(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es
) = fdm_connected(from, to, ns, fdm_first(index_set(ns)), es) /\ sum(ns) = sum(es) + 1;

predicate fdm_is_path(
  array[int] of int: from, array[int] of int: to, var int: s, var int: t, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  fdm_is_tree(from, to, ns, es) /\ ns[s] /\ ns[t] /\
  forall (n in index_set(ns)) ((s = n) + (t = n) + sum (e in index_set(es) where n in {from[e], to[e]}) (es[e]) <= 2);

% The sum gets a variable, because MiniZinc 2.9 crashes on some negated equations with a sum.
function var int: fdm_weight(array[int] of int: w, array[int] of var bool: es) :: promise_total =
  let {
    var -sum (one in w) (abs(one))..sum (one in w) (abs(one)): weight;
    constraint weight = sum (e in index_set(es)) (w[e] * es[e]);
  } in weight;

predicate fzn_dag_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es,
  var bool: holds
) =
  let {
    array[int] of var bool: anywhere = array1d(index_set(ns), [true | n in ns]);
    array[int] of var bool: is_after_cycle = fdm_walk_ends(from, to, es, anywhere, false);
  } in holds <-> forall (e in index_set(es)) (es[e] -> ns[to[e]]) /\ sum(is_after_cycle) = 0;

predicate fzn_reachable_reif(
  array[int] of int: from, array[int] of int: to, var int: r, array[int] of var bool: ns, array[int] of var bool: es,
  var bool: holds
) = holds <-> fdm_connected(from, to, ns, fdm_first(index_set(ns)), es) /\ ns[r];
predicate fzn_reachable_reif(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: r, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: holds
) = holds <-> fdm_connected(from, to, ns, 1, es) /\ ns[r];

predicate fzn_dconnected_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es,
  var bool: holds
) = holds <-> exists (r in index_set(ns)) (fdm_reaches(from, to, r, ns, es));

predicate fzn_dreachable_reif(
  array[int] of int: from, array[int] of int: to, var int: r, array[int] of var bool: ns, array[int] of var bool: es,
  var bool: holds
) = holds <-> fdm_reaches(from, to, r, ns, es);
predicate fzn_dreachable_reif(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: r, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: holds
) = holds <-> fdm_reaches(from, to, r, ns, es);

predicate fzn_dtree_reif(
  array[int] of int: from, array[int] of int: to, var int: r, array[int] of var bool: ns, array[int] of var bool: es,
  var bool: holds
) = holds <-> fdm_is_dtree(from, to, r, ns, es);
predicate fzn_dtree_reif(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: r, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: holds
) = holds <-> fdm_is_dtree(from, to, r, ns, es);

predicate fzn_tree_reif(
  array[int] of int: from, array[int] of int: to, var int: r, array[int] of var bool: ns, array[int] of var bool: es,
  var bool: holds
) = holds <-> fdm_is_tree(from, to, ns, es) /\ ns[r];
predicate fzn_tree_reif(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: r, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: holds
) = holds <-> fdm_is_tree(from, to, ns, es) /\ ns[r];

predicate fzn_dpath_reif(
  array[int] of int: from, array[int] of int: to, var int: s, var int: t, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: holds
) = holds <-> fdm_is_dtree(from, to, s, ns, es) /\ fdm_is_dtree(to, from, t, ns, es);
predicate fzn_dpath_reif(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: s, var int: t, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: holds
) = holds <-> fdm_is_dtree(from, to, s, ns, es) /\ fdm_is_dtree(to, from, t, ns, es);

predicate fzn_path_reif(
  array[int] of int: from, array[int] of int: to, var int: s, var int: t, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: holds
) = holds <-> fdm_is_path(from, to, s, t, ns, es);
predicate fzn_path_reif(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: s, var int: t, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: holds
) = holds <-> fdm_is_path(from, to, s, t, ns, es);

predicate fzn_steiner_reif(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, array[int] of var bool: ns,
  array[int] of var bool: es, var int: K, var bool: holds
) = holds <-> fdm_is_tree(from, to, ns, es) /\ K = fdm_weight(w, es);

predicate fzn_dsteiner_reif(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: r,
  array[int] of var bool: ns, array[int] of var bool: es, var int: K, var bool: holds
) = holds <-> fdm_is_dtree(from, to, r, ns, es) /\ K = fdm_weight(w, es);

predicate fzn_wst_reif(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, array[int] of var bool: es,
  var int: K, var bool: holds
) = holds <-> fdm_is_tree(from, to, [true | n in 1..N], es) /\ K = fdm_weight(w, es);

predicate fzn_dwst_reif(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: r,
  array[int] of var bool: es, var int: K, var bool: holds
) = holds <-> fdm_is_dtree(from, to, r, [true | n in 1..N], es) /\ K = fdm_weight(w, es);
