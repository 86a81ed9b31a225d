//! `--version`, `--help` and shell completions.

use crate::harness::fdmc;

/// The subcommands that `--help` lists, but for `help` itself.
pub(crate) fn subcommands() -> Vec<String> {
    let help = fdmc(&["--help"]).stdout;
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = lines.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let names: Vec<String> = names.map(str::to_owned).collect();
    assert!(names.iter().any(|name| name == "solve"), "{help}");
    names
}

#[test]
fn the_version_is_that_of_the_package() {
    assert_eq!(fdmc(&["--version"]).to_string(), format!("fdmc {}\n[exit 0]", env!("CARGO_PKG_VERSION")));
}

#[test]
fn each_help_has_examples() {
    assert!(fdmc(&["--help"]).stdout.contains("Examples:\n  fdmc "));
    for command in subcommands() {
        let help = fdmc(&[&command, "--help"]).stdout;
        let examples = help.split_once("Examples:\n").map(|(_, examples)| examples);
        assert!(examples.is_some_and(|examples| examples.contains(&format!("fdmc {command}"))), "{help}");
    }
}

#[test]
fn each_shell_gets_the_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let run = fdmc(&["completions", shell]);
        assert!(run.status == 0 && run.stdout.contains("all-optimal"), "{shell}: {}", run.stderr);
    }
    assert_eq!(fdmc(&["completions", "cmd"]).status, 2);
}

#[cfg(unix)]
#[test]
fn bash_completes_commands_flags_values_and_files() {
    let script = fdmc(&["completions", "bash"]).stdout;
    let folder = crate::harness::Folder::with(&[("fdmc.bash", &script), ("week 12.json", "{}")]);
    let offers = |line: &str| {
        // Bash calls the function with the command, the word at the cursor and the word before it.
        let press_tab = r#"source fdmc.bash; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
            _fdmc_files_first fdmc "${@: -1}" "${@: -2:1}"; IFS=,; echo -n "${COMPREPLY[*]}""#;
        let mut bash = std::process::Command::new("bash");
        bash.args(["-c", press_tab, "bash"]).args(line.split(' ')).current_dir(folder.path());
        String::from_utf8(bash.output().unwrap().stdout).unwrap()
    };
    assert_eq!(offers("fdmc so"), "solve");
    assert_eq!(offers("fdmc solve --all"), "--all,--all-optimal");
    assert_eq!(offers("fdmc solve --format j"), "json");
    assert_eq!(offers("fdmc solve --data we"), "week 12.json");
    assert!(offers("fdmc ").contains("solve") && offers("fdmc completions ").contains("zsh"));
    assert_eq!(offers("fdmc solve --threads "), "");
    assert_eq!(offers("fdmc solve "), "", "bash then offers files");
}
