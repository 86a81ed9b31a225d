//! `fdmc lsp`.

use fdm_lsp::{Ending, Host};
use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

use crate::console::tell_at_once;
use crate::exit::Exit;
use crate::memory;

pub(crate) const EXAMPLES: &str = "\
Examples:
  fdmc lsp    # as the server's command for *.fdm, in an editor's settings";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Accepted because editors pass it: standard input and output are the only transport
    #[arg(long)]
    stdio: bool,
    /// End when this process does
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<u32>,
}

/// The threads that may be at work at once, each with a stack of its own.
const USUAL_THREADS: usize = 8;

pub(crate) fn run(arguments: &Arguments) -> Exit {
    let most_memory = memory::available(USUAL_THREADS * fdm_analysis::Limits::default().stack_bytes());
    let host = Host {
        editor: arguments.client_process_id,
        is_alive,
        memory_in_use: memory::in_use,
        release_memory: memory::release,
        most_memory,
    };
    match fdm_lsp::serve(host) {
        Ok(Ending::Orderly) => Exit::Done,
        Ok(Ending::Abrupt) => Exit::No,
        Err(error) => {
            tell_at_once(&format!("Error: the language server cannot go on: {error}\n"));
            Exit::Fault
        }
    }
}

/// Where the system does not tell, a process counts as running.
fn is_alive(process: u32) -> bool {
    let (Ok(mut system), process) = (System::new(), Pid::from_u32(process)) else { return true };
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[process]), true, ProcessRefreshKind::nothing());
    system.process(process).is_some_and(|process| process.status() != ProcessStatus::Zombie)
}
