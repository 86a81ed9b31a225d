//! The manual of the command is true.

use crate::harness::fdmc;

const MANUAL: &str = include_str!("../../../../docs/cli.md");

#[test]
fn each_transcript_is_what_the_command_prints() {
    let transcripts: Vec<&str> = MANUAL.split("```console\n$ fdmc ").skip(1).collect();
    assert!(!transcripts.is_empty());
    for transcript in transcripts {
        let (command, output) = transcript.split("```").next().unwrap().split_once('\n').unwrap();
        let mut words = Vec::new();
        for (piece, is_quoted) in command.split('\'').zip([false, true].into_iter().cycle()) {
            if is_quoted { words.push(piece) } else { words.extend(piece.split_whitespace()) }
        }
        assert_eq!(fdmc(&words).to_string(), format!("{output}[exit 0]"), "{command}");
    }
}

#[test]
fn each_flag_is_in_it_and_each_limit_has_its_default() {
    for command in ["solve", "domains", "check", "explain", "compile", "repl", "fmt", "lsp"] {
        let help = fdmc(&[command, "--help"]).stdout;
        for flag in help.split_whitespace().filter(|word| word.starts_with("--")) {
            assert!(MANUAL.contains(flag), "{flag} is missing");
        }
        for limit in help.split("--max-").skip(1) {
            let (name, default) = (limit.split(' ').next().unwrap(), limit.split("[default: ").nth(1).unwrap());
            let row = format!("| `--max-{name}` | {} |", default.split(']').next().unwrap());
            assert!(MANUAL.replace(',', "").contains(&row), "{row}");
        }
    }
}
