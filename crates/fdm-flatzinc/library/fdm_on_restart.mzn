% The values that `on_restart` gives a model. Each predicate without a body is a hook of `search/rounds.rs`.

predicate fzn_on_restart_status(var int: status);
predicate fzn_on_restart_complete(var bool: is_complete);
predicate fzn_on_restart_uniform_int(int: low, int: high, var int: result);

predicate fzn_on_restart_sol_int(var int: x, var int: result);
predicate fzn_on_restart_sol_bool(var bool: x, var bool: result);
predicate fzn_on_restart_sol_set(var set of int: x, var set of int: result) =
  forall (member in ub(x)) (fzn_on_restart_sol_bool(member in x, member in result));

predicate fzn_on_restart_last_val_int(var int: x, var int: result);
predicate fzn_on_restart_last_val_bool(var bool: x, var bool: result);
predicate fzn_on_restart_last_val_set(var set of int: x, var set of int: result) =
  forall (member in ub(x)) (fzn_on_restart_last_val_bool(member in x, member in result));
