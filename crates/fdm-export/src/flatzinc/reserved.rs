//! The names that a variable cannot have. `minizinc` reads a FlatZinc file as MiniZinc, with its standard library.

const KEYWORDS: &str = "ann annotation any array bool case constraint default diff div else elseif endif enum false \
    float function if in include infinity int intersect let list maximize minimize mod not of op opt output par \
    predicate record satisfy set show show_cond solve string subset superset symdiff test then true tuple type union \
    var variant_record where xor";

/// The annotations without arguments, and the constants, of MiniZinc 2.6 to 2.10, Gecode and Chuffed.
const LIBRARY: &str = "action_max action_min action_size_max action_size_min activity_max activity_min \
    activity_size_max activity_size_min add_to_output afc_max afc_min afc_size_max afc_size_min annotated_expression \
    anti_first_fail array_check_form bounds bounds_propagation cache_result complete computed_domain ctx_mix ctx_neg \
    ctx_pos ctx_root debug_mode dom_w_deg domain domain_change_constraint domain_propagation empty_annotation \
    first_fail impact indomain indomain_interval indomain_max indomain_median indomain_middle indomain_min \
    indomain_random indomain_reverse_split indomain_split indomain_split_random input_order is_defined_var \
    is_reverse_map largest largest_smallest max_regret maybe_partial most_constrained mzn_absent_zero mzn_break_here \
    mzn_check_var mzn_evaluate_once mzn_half_reify_clause mzn_ignore_redundant_constraints \
    mzn_ignore_symmetry_breaking_constraints mzn_internal_representation mzn_max_version_required \
    mzn_min_version_required mzn_opt_annotate_computed_domains mzn_opt_annotate_defines_var \
    mzn_opt_only_range_domains mzn_rhs_from_assignment mzn_was_undefined no_cse no_output occurrence outdomain_max \
    outdomain_median outdomain_min outdomain_random output_only output_var promise_commutative promise_ctx_antitone \
    promise_ctx_monotone promise_total random random_order restart_none smallest smallest_largest value_propagation \
    var_is_introduced";

pub(super) fn words() -> impl Iterator<Item = &'static str> {
    KEYWORDS.split(' ').chain(LIBRARY.split(' '))
}
