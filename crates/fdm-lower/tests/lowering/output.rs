//! `show` and `draw`.

use fdm_lower::{Picture, Scalar};
use fdm_solver::{Int, Propagation, Solver};
use fdm_syntax::FileId;

use crate::{check, flatten};

#[test]
fn a_matrix_is_an_aligned_grid() {
    check(
        "var g[2, 2] in 0..100; g == [[1, 100], [20, 3]]; show g; show \"{g}\";",
        &["  1 100\n 20   3\n[[1, 100], [20, 3]]"],
    );
    check("enum C { 赤, blue } show [[[赤], [blue]], [[blue, 赤]]];", &["  赤\nblue\n\nblue   赤"]);
}

#[test]
fn show_stands_in_loops_and_branches() {
    check(
        "var x[2] in 0..1; sum(x) == 1; for i in 1..2 { let next = x[i] + i; if x[i] == 1 { show \"{i}: {next}\"; } }",
        &["2: 3", "1: 2"],
    );
    check("var x[2] in 3..3; for v in x { var twice; twice == 2 * v; show [v, twice]; }", &["[3, 6]\n[3, 6]"]);
}

#[test]
fn in_a_solution_unknowns_are_fixed() {
    let model = "var n in 1..2; let word = if n == 1 then \"one\" else \"two\";
                 show \"{word} {[i for i in 1..n]} {['a', 'b'][n]} {all_different([n, 1])} {fd_size(n)} {fd_dom(n)}\";";
    check(model, &["one [1] a false 1 1", "two [1, 2] b true 1 2"]);
    check("var y in 0..1; show \"{1 // y} {1 // y == 1}\";", &["undefined false", "1 true"]);
}

#[test]
fn errors_in_show_are_found_without_solving() {
    check("var x[2]; show x[3];", &["E0201 index 3 is outside `x`, whose indices are 1..2 | '3' this is 3"]);
    check(
        "var x[2]; show \"{x[1]} {x[3]}\";",
        &["E0201 index 3 is outside `x`, whose indices are 1..2 | '3' this is 3"],
    );
}

#[test]
fn reflection_reads_inferred_domains() {
    let (mut lowered, _) = flatten(
        "var x, y; x > 3; y == 2; show \"{fd_var(x)} {fd_inf(x)} {fd_sup(x) - 1} {fd_size(x)} {x + y} {1..y}\";",
    );
    let Ok(Propagation::Consistent(inferred)) = Solver::new(&mut lowered.model).propagate() else {
        panic!("no domains")
    };
    assert_eq!(
        lowered.instance.show_inferred(&mut lowered.model, &inferred, FileId(0)).unwrap(),
        "true 4 sup sup 6..sup 1..2\n"
    );
}

#[test]
fn pictures_hold_a_solutions_values() {
    let model = "var next[0..1] in 0..1; circuit(next); draw grid([[next[0] > 0]]); draw tour(next, [5, 6], [7, 8]);";
    let (mut lowered, _) = flatten(model);
    let solutions = Solver::new(&mut lowered.model).solutions(lowered.instance.search()).unwrap();
    let pictures =
        lowered.instance.draw(&lowered.model, &solutions[0]).unwrap().into_iter().map(|drawing| drawing.picture);
    let [xs, ys] = [[5, 6], [7, 8]].map(|values| values.map(Int::from).to_vec());
    let expected = [Picture::Grid(vec![vec![Scalar::Bool(true)]]), Picture::Tour { next: vec![1, 0], xs, ys }];
    assert_eq!(pictures.collect::<Vec<_>>(), expected);
}
