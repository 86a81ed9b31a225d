//! `fdmc completions`.

use clap::{Arg, Command, ValueHint};
use clap_complete::Shell;

use crate::console::Console;
use crate::exit::Exit;

pub(crate) const EXAMPLES: &str = "\
Examples:
  source <(fdmc completions bash)                               # in ~/.bashrc
  source <(fdmc completions zsh)                                # in ~/.zshrc, after compinit
  fdmc completions fish > ~/.config/fish/completions/fdmc.fish";

/// Where a model belongs, the generated script offers only flags. With no offers, bash falls back on files.
const BASH_FILES_FIRST: &str = r#"
_fdmc_files_first() {
    _fdmc "$@"
    if [[ -z $2 && ${COMPREPLY[*]: -1} == -* ]]; then
        COMPREPLY=()
    fi
}
complete -F _fdmc_files_first -o bashdefault -o default fdmc
"#;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

pub(crate) fn run(arguments: &Arguments, fdmc: Command) -> Exit {
    let mut fdmc = fdmc.mut_subcommands(|command| command.mut_args(with_hint));
    // The generator panics if a write fails, as it does on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut fdmc, "fdmc", &mut script);
    let console = Console::default();
    console.print(&String::from_utf8_lossy(&script));
    if arguments.shell == Shell::Bash {
        console.print(BASH_FILES_FIRST);
    }
    console.lock().flush();
    Exit::Done
}

/// Without a hint, bash offers files for a number, and splits a file's name at its spaces.
fn with_hint(argument: Arg) -> Arg {
    let takes_any_value = argument.get_action().takes_values() && argument.get_possible_values().is_empty();
    let names_file = argument.get_value_names().is_some_and(|names| names.iter().any(|name| name.contains("FILE")));
    match argument.get_value_hint() {
        ValueHint::AnyPath => argument.value_hint(ValueHint::FilePath),
        ValueHint::Unknown if names_file => argument.value_hint(ValueHint::FilePath),
        ValueHint::Unknown if takes_any_value => argument.value_hint(ValueHint::Other),
        _ => argument,
    }
}
