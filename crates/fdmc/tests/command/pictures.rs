//! `fdmc solve --svg`.

use crate::harness::Folder;

fn picture(model: &str) -> String {
    let folder = Folder::with(&[("m.fdm", model)]);
    let run = folder.run("solve m.fdm --svg p.svg");
    assert_eq!(run.status, 0, "{run}");
    std::fs::read_to_string(folder.path().join("p.svg")).unwrap()
}

#[test]
fn each_kind_is_drawn_for_the_best_solution() {
    insta::assert_snapshot!(picture(
        "var x in 1..2; solve maximize x;
        draw grid([[x > 1, false]]);
        draw gantt([0, 1, 2], [x, 1, 1], [7, 7, 3]);
        draw rectangles([0, x], [x, 1], [0, 0], [1, 1]);
        draw tour([2, 1], [0, x], [0, 1]);"
    ));
}

#[test]
fn strings_stay_text() {
    let svg = picture("let s = '</text><script>&\u{1}'; draw grid([[s]]); draw gantt([0], [1], [s]);");
    assert_eq!(svg.matches(">&lt;/text&gt;&lt;script&gt;&amp;\u{fffd}</text>").count(), 2, "{svg}");
}

#[test]
fn empty_flat_and_huge_pictures_have_finite_coordinates() {
    let svg = picture(
        "draw gantt([], [], []); draw rectangles([], [], [], []); draw tour([], [], []); draw tour([1], [5], [5]);
        draw gantt([-10^400, 10^400], [0, -3], [1, 1]); draw rectangles([0], [10^400], [0], [1]);",
    );
    assert_eq!(svg.matches("<g ").count(), 6);
    assert!(!svg.contains("NaN") && !svg.contains("inf") && svg.len() < 20_000, "{svg}");
}

#[test]
fn what_cannot_be_drawn_leaves_the_file_as_it_was() {
    let folder = Folder::with(&[
        ("p.svg", "old"),
        ("plain.fdm", "var x in 1..2; x > 1;"),
        ("fine.fdm", "draw grid([[1]]);"),
        ("none.fdm", "var x in 1..2; x > 2; draw grid([[x]]);"),
        ("broken.fdm", "var x in 1..2; x > 1; draw tour([x], [0], [0]);"),
    ]);
    for (words, status, message) in [
        ("plain.fdm --svg p.svg", 2, "needs a `draw` statement"),
        ("none.fdm --svg p.svg", 1, "is not written"),
        ("broken.fdm --svg p.svg", 2, "not one of its points"),
        ("fine.fdm --svg fine.fdm", 2, "the model was read from it"),
        ("fine.fdm --svg no/p.svg", 2, "folder does not exist"),
    ] {
        let run = folder.run(&format!("solve {words}"));
        assert!(run.status == status && run.stderr.contains(message), "{words}: {run}");
    }
    assert_eq!(std::fs::read_to_string(folder.path().join("p.svg")).unwrap(), "old");
}
