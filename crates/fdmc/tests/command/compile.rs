//! `fdmc compile`.

use insta::assert_snapshot;

use crate::harness::{Folder, example, fdmc};

const MODEL: &str = "var x, y in 1..3; x < y;";

#[test]
fn the_residual_model_reads_like_a_model() {
    assert_snapshot!(fdmc(&["compile", &example("golomb"), "-D", "n=4", "--to", "fdm"]));
}

#[test]
fn the_output_file_is_replaced_and_no_draft_is_left() {
    let folder = Folder::with(&[("m.fdm", MODEL), ("out.fdm", "old")]);
    assert_eq!(folder.run("compile m.fdm --to fdm -o out.fdm").to_string(), "[exit 0]");
    assert_eq!(folder.run("solve out.fdm --count").stdout, "3 solutions, and there are no others.\n");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn no_file_is_touched_when_something_is_wrong() {
    let files = [("m.fdm", MODEL), ("broken.fdm", "var;"), ("out.fdm", "old")];
    let folder = Folder::with(&files);
    for (words, expected) in [
        ("broken.fdm -o out.fdm", "broken.fdm:1"),
        ("m.fdm -o ./m.fdm", "the model was read from it"),
        ("m.fdm -o absent/out.fdm", "its folder does not exist"),
    ] {
        let run = folder.run(&format!("compile --to fdm {words}"));
        assert!(run.status == 2 && run.stderr.contains(expected), "{run}");
    }
    for (name, text) in files {
        assert_eq!(std::fs::read_to_string(folder.path().join(name)).unwrap(), text);
    }
}

#[test]
fn a_model_on_standard_input_is_not_overwritten() {
    let folder = Folder::with(&[("m.fdm", "var x in 1..2;")]);
    let path = folder.path().join("m.fdm");
    let mut compile = crate::harness::command(&["compile", "-", "--to", "json", "-o", path.to_str().unwrap()]);
    let run = crate::harness::Run::from(compile.stdin(std::fs::File::open(&path).unwrap()).output().unwrap());
    assert!(run.status == 2 && run.stderr.contains("the model was read from it"), "{run}");
    assert_eq!(std::fs::read_to_string(path).unwrap(), "var x in 1..2;");
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_is_killed_leaves_no_draft() {
    let folder = Folder::with(&[("m.fdm", "var x[999] in 1..2;")]);
    // A file that grows past its limit kills the writer.
    let script = "ulimit -c 0 -f 1; exec \"$0\" compile m.fdm --to json -o m.json";
    let mut shell = std::process::Command::new("bash");
    let status =
        shell.args(["-c", script, env!("CARGO_BIN_EXE_fdmc")]).current_dir(folder.path()).output().unwrap().status;
    assert_eq!((status.code(), std::fs::read_dir(folder.path()).unwrap().count()), (None, 1));
}
