//! `fdmc fmt`.

use std::fs;

use crate::harness::{Folder, command, with_input};

const ROUGH: &str = "var größe in 1 .. 9;größe>3; % €\r\n";
const NEAT: &str = "var größe in 1..9;\r\ngröße > 3; % €\r\n";

#[test]
fn check_lists_what_formatting_then_changes() {
    let folder = Folder::with(&[("rough.fdm", ROUGH), ("neat.fdm", NEAT)]);
    let text = || fs::read_to_string(folder.path().join("rough.fdm")).unwrap();
    assert_eq!(folder.run("fmt --check rough.fdm neat.fdm").to_string(), "rough.fdm\n[exit 1]");
    assert_eq!(text(), ROUGH);
    assert_eq!(folder.run("fmt rough.fdm neat.fdm").to_string(), "[exit 0]");
    assert_eq!(text(), NEAT);
    assert_eq!(folder.run("fmt --check rough.fdm neat.fdm").to_string(), "[exit 0]");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn standard_input_goes_to_standard_output() {
    for text in [ROUGH, NEAT] {
        assert_eq!(with_input(command(&["fmt", "-"]), text).to_string(), format!("{NEAT}[exit 0]"));
    }
    let broken = with_input(command(&["fmt", "-"]), "x > ;");
    assert_eq!((broken.stdout.as_str(), broken.status), ("", 2));
}

#[test]
fn a_file_keeps_its_encoding_and_byte_order_mark() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect(),
    ];
    let folder = Folder::with(&[]);
    for encode in encodings {
        fs::write(folder.path().join("m.fdm"), encode(ROUGH)).unwrap();
        assert_eq!(folder.run("fmt m.fdm").status, 0);
        assert_eq!(fs::read(folder.path().join("m.fdm")).unwrap(), encode(NEAT));
    }
}

#[test]
fn a_faulty_file_is_left_alone_and_costs_only_itself() {
    let folder = Folder::with(&[("broken.fdm", "x>  ;"), ("rough.fdm", ROUGH)]);
    let damaged = b"\xef\xbb\xbfvar  x; % \xff\n";
    fs::write(folder.path().join("damaged.fdm"), damaged).unwrap();
    let run = folder.run("fmt broken.fdm absent.fdm damaged.fdm rough.fdm");
    assert_eq!(run.status, 2);
    for part in ["broken.fdm:1:", "cannot read `absent.fdm`", "not valid in its encoding"] {
        assert!(run.stderr.contains(part), "{run}");
    }
    let bytes = |name| fs::read(folder.path().join(name)).unwrap();
    assert_eq!(
        [bytes("broken.fdm"), bytes("damaged.fdm"), bytes("rough.fdm")],
        [&b"x>  ;"[..], damaged, NEAT.as_bytes()]
    );
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("real/m.fdm", ROUGH), ("locked.fdm", ROUGH)]);
    let [real, link, locked] = ["real/m.fdm", "link.fdm", "locked.fdm"].map(|name| folder.path().join(name));
    symlink(&real, &link).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    fs::set_permissions(&locked, fs::Permissions::from_mode(0o444)).unwrap();
    assert_eq!(folder.run("fmt link.fdm locked.fdm").status, 2);
    assert!(link.is_symlink());
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!([real, locked].map(|path| fs::read_to_string(path).unwrap()), [NEAT, ROUGH]);
}
