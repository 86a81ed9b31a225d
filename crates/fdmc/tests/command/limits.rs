//! The flags that raise the limits, and their manual.

use crate::harness::{Folder, fdmc};

#[test]
fn the_manual_has_the_default_of_each_limit() {
    let manual = include_str!("../../../../docs/limits.md").replace(',', "");
    let help = fdmc(&["solve", "--help"]).stdout;
    let limits: Vec<&str> = help.split("--max-").skip(1).collect();
    assert!(!limits.is_empty());
    for limit in limits {
        let (name, default) = (limit.split(' ').next().unwrap(), limit.split("[default: ").nth(1).unwrap());
        let row = format!("| `--max-{name}` | {} |", default.split(']').next().unwrap());
        assert!(manual.contains(&row), "{row}");
    }
}

#[test]
fn each_refusal_names_its_place_and_the_flag_that_lifts_it() {
    for (flag, model, place) in [
        ("--max-file-bytes", "data 'g.json'; param g: int[];", "m.fdm"),
        ("--max-nesting", &format!("{}true{};", "(".repeat(50), ")".repeat(50)), "m.fdm"),
        ("--max-call-depth", "fn f(n: int) -> bool = n == 0 or f(n - 1); f(50);", "m.fdm"),
        ("--max-unknowns", "var x[50] in 1;", "m.fdm"),
        ("--max-statements", "for i in 1..50 { i > 0; }", "m.fdm"),
        ("--max-steps", "sum(i for i in 1..50) > 0;", "m.fdm"),
        ("--max-array-size", "data 'g.json'; param g: int[];", "g.json"),
        ("--max-integer-bits", "2 ^ 100 > 0;", "m.fdm"),
    ] {
        let folder = Folder::with(&[("m.fdm", model), ("g.json", &format!("{{\"g\": {:?}}}", [1; 50]))]);
        let run = folder.run(&format!("solve m.fdm --format json {flag} 40"));
        let error = run.lines("diagnostic").into_iter().find(|it| it["severity"] == "error").expect(flag);
        let says = |key: &str, words: &str| error[key].as_str().is_some_and(|text| text.contains(words));
        assert!(run.status == 2 && says("message", "limit") && says("help", flag) && says("file", place), "{run}");
        assert_eq!(folder.run(&format!("solve m.fdm {flag} 400")).status, 0, "{flag}");
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_old_file_and_no_draft() {
    let model = "var x[40, 40] in 1..2;draw grid(x);".to_owned() + &"x[1,1]<2;\n".repeat(400);
    for (words, name) in
        [("compile m.fdm --to fdm -o out", "out"), ("solve m.fdm --svg out", "out"), ("fmt m.fdm", "m.fdm")]
    {
        let folder = Folder::with(&[
            ("m.fdm", &format!("{model} all(x[i, j] <= x[j, i] + i div j for i in 1..40, j in 1..40);")),
            ("out", "old"),
        ]);
        let before = std::fs::read(folder.path().join(name)).unwrap();
        let script = format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {words}");
        let mut shell = std::process::Command::new("sh");
        let output = shell.args(["-c", &script, env!("CARGO_BIN_EXE_fdmc")]).current_dir(folder.path()).output();
        let run = crate::harness::Run::from(output.unwrap());
        assert!(run.status == 2 && run.stderr.contains("E0306"), "{run}");
        assert_eq!(std::fs::read(folder.path().join(name)).unwrap(), before);
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}

#[test]
fn the_memory_limit_is_met_with_a_message() {
    let run = fdmc(&["solve", "-e", "var x[9000] in 1..9000; all_distinct(x);", "--max-memory", "40"]);
    assert!(run.status == 3 && run.stdout.starts_with("Stopped by the memory limit"), "{run}");
    assert!(run.stderr.contains("40 MB; raise it with `--max-memory"), "{run}");
}
