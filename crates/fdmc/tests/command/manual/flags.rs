//! The manual has what `--help` has.

use super::page::Page;
use crate::harness::fdmc;
use crate::help::subcommands;

#[test]
fn each_command_and_flag_is_in_the_manual() {
    let manual = Page::read("docs/cli.md").text;
    for command in subcommands() {
        assert!(manual.contains(&format!("`fdmc {command}")), "{command} is missing");
        let help = fdmc(&[&command, "--help"]).stdout;
        let words = help.split(|c: char| !c.is_alphanumeric() && c != '-');
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(manual.contains(flag), "{flag} of {command} is missing");
        }
    }
}
