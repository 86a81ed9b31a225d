use std::path::Path;

use insta::assert_snapshot;

use crate::{report, run};

/// The texts of the top-level statements, and of the `solve` that wins.
fn outline(files: &[(&str, &str)]) -> String {
    let run = run(files, |_, _| {});
    let (sources, checked) = &run;
    assert!(checked.diagnostics.is_empty(), "{}", report(&run));
    let program = &checked.program;
    let spans =
        program.statements.iter().map(|&id| program[id].span).chain(program.solve.iter().map(|solve| solve.span));
    spans.map(|span| sources.slice(span).trim_end_matches(';')).collect::<Vec<_>>().join("; ")
}

#[test]
fn each_file_comes_in_once_in_its_place() {
    let files = [
        ("m.fdm", "var x; import \"lib/a.fdm\"; import \"./lib/b.fdm\"; x < b;"),
        ("lib/a.fdm", "import \"b.fdm\"; let a = b; fn unused() -> int = 1;"),
        ("lib/b.fdm", "import \"../m.fdm\"; import \"a.fdm\"; let b = x;"),
    ];
    assert_eq!(outline(&files), "var x; let b = x; let a = b; x < b");
}

#[test]
fn an_importers_solve_wins() {
    let library = ("a.fdm", "var a; solve a;");
    assert_eq!(outline(&[("m.fdm", "import \"a.fdm\";"), library]), "var a; solve a");
    assert_eq!(outline(&[("m.fdm", "solve; import \"a.fdm\";"), library]), "var a; solve");
    let middle = ("b.fdm", "import \"a.fdm\"; solve only a;");
    assert_eq!(outline(&[("m.fdm", "import \"b.fdm\"; import \"a.fdm\";"), library, middle]), "var a; solve only a");
}

#[test]
fn data_is_relative_to_its_file_and_an_importers_comes_last() {
    let files = [("m.fdm", "data \"m.json\"; import \"lib/a.fdm\";"), ("lib/a.fdm", "data \"a.json\";")];
    let data = run(&files, |_, _| {}).1.program.data;
    assert_eq!(data.iter().map(|file| &*file.path).collect::<Vec<_>>(), ["lib/a.json", "m.json"].map(Path::new));
}

#[test]
fn errors() {
    let cases: [&[_]; 4] = [
        &[("m.fdm", "import \"absent.fdm\";\nf(n);")],
        &[("m.fdm", "import \"lib\";\nimport \"globals.mzn\";"), ("lib.fdm", "")],
        &[("m.fdm", "import \"lib/a.fdm\";"), ("lib/a.fdm", "import \"b.fdm\";")],
        &[("m.fdm", "import \"a.fdm\";\nvar x;"), ("a.fdm", "var x;\nx + 1;")],
    ];
    assert_snapshot!(cases.map(|files| report(&run(files, |_, _| {}))).join("\n"));
}
