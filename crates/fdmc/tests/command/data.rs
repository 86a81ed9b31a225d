//! Data files on the command line.

use crate::harness::Folder;

const MODEL: &str = "param grid: int[][]; param n = 1; show \"{grid} {n}\";";

fn first_line(folder: &Folder, flags: &str) -> String {
    let run = folder.run(&format!("solve m.fdm {flags}"));
    assert_eq!(run.status, 0, "{run}");
    run.stdout.lines().next().unwrap().to_owned()
}

#[test]
fn a_grid_reads_the_same_in_every_encoding() {
    let (folder, text) = (Folder::with(&[("m.fdm", MODEL)]), "Größe\r\n1;\u{a0}2\r\n3;4\r\n");
    let marked = format!("\u{feff}{text}");
    let encodings: [Vec<u8>; 4] = [
        marked.bytes().collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
    ];
    for bytes in encodings {
        std::fs::write(folder.path().join("g.csv"), bytes).unwrap();
        assert_eq!(first_line(&folder, "--data grid=g.csv"), "[[1, 2], [3, 4]] 1");
    }
}

#[test]
fn grids_and_json_files_combine_and_the_later_wins() {
    let folder = Folder::with(&[("m.fdm", MODEL), ("g.txt", "0.\n"), ("n=2.json", r#"{"grid": [[7]], "n": 2}"#)]);
    assert_eq!(first_line(&folder, "--data ./n=2.json --data grid=g.txt --blank -1"), "[[0, -1]] 2");
    assert_eq!(first_line(&folder, "--data grid=g.txt --data ./n=2.json"), "[[7]] 2");
}

#[test]
fn a_slip_in_naming_a_file_gets_its_way_out() {
    let files = [("m.fdm", MODEL), ("g.csv", "0,\n1,2"), ("n=2.json", "{}"), ("g.xlsx", "PK\x03\x04\x14\0\x06")];
    let folder = Folder::with(&files);
    for (argument, help) in [
        ("g.csv", "--data name=FILE"),
        ("gird=g.csv", "did you mean `grid`?"),
        ("n=2.json", "`./n=2.json`"),
        ("n=8", "`-D n=8`"),
        ("grid=g.xlsx", "save a workbook as CSV"),
        ("grid=g.csv", "--blank"),
    ] {
        let run = folder.run(&format!("solve m.fdm --format json --data {argument}"));
        assert!(run.status == 2 && run.line("diagnostic")["help"].as_str().unwrap().contains(help), "{run}");
    }
}

#[test]
fn a_wrong_cell_is_reported_at_its_line_and_column() {
    let folder = Folder::with(&[("m.fdm", MODEL), ("g.csv", "1,2\r\r\"3\", x7\r")]);
    let error = folder.run("solve m.fdm --data grid=g.csv --format json").line("diagnostic");
    assert_eq!(error["message"], "`grid[2, 2]` must be an integer, but the data has `x7`");
    assert_eq!(format!("{}:{}:{}", error["file"], error["line"], error["column"]), "\"g.csv\":3:6");
}
