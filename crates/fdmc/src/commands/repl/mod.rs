//! `fdmc repl`.
//!
//! Each entry is loaded afresh, after the model and the statements kept so far. So an error, Ctrl-C or `:undo` has no
//! state to repair.

mod answer;
mod prompt;
mod stepping;

use std::path::{Path, PathBuf};

use fdm_analysis::{Input, Query, Text};
use fdm_syntax::{Sources, did_you_mean};

use self::answer::{Answer, Baseline};
use self::prompt::Prompt;
use crate::arguments::{Format, Options};
use crate::console::Console;
use crate::exit::Exit;
use crate::session::Session;
use crate::supervisor::Interrupt;
use crate::wording::stopped_by;

pub(crate) const HELP: &str = "\
Entries:
  x * x == 144          A query. Its unknowns need no declaration, and it is forgotten afterwards
  x in 1..9; solve x    A query with `solve` steps through its solutions
  solve                 Alone, `solve` goes with the last query
  2 ^ 100               An expression that is no constraint is shown, as is fd_dom(x)
  var q[8] in 1..8      Declarations are kept

  :keep [QUERY]         Keep the last query's constraints, or these
  :undo                 Drop what was kept last
  :list                 List what is kept
  :domains              Show every unknown and every pending constraint
  :load [FILE]          Put this model in place of the present one, or read that again
  :reset                Drop the model and all that is kept
  :help                 Show this
  :quit                 Leave, as does Ctrl-D. Ctrl-C stops only the query";

pub(crate) const EXAMPLES: &str = "\
Examples:
  fdmc repl
  fdmc repl queens.fdm -D n=6
  echo 'x * x == 144' | fdmc repl";

const COMMANDS: [&str; 8] = ["keep", "undo", "list", "domains", "load", "reset", "help", "quit"];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A model to ask about
    #[arg(value_name = "MODEL", conflicts_with = "text", help_heading = "Model")]
    path: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) options: Options,
}

struct Repl<'a> {
    /// Its budget is the present entry's.
    session: Session<'a>,
    prompt: Prompt<'a>,
    /// The model, with the kept statements as its queries.
    context: Input,
    baseline: Baseline,
    /// The statements of the last query, for `:keep` and `solve`.
    last: String,
}

pub(crate) fn run(arguments: &Arguments, console: &Console) -> Exit {
    let (options, interrupt) = (&arguments.options, Interrupt::on_ctrl_c());
    let stack = options.limits.of_analysis().stack_bytes();
    let budget = || options.limits.memory.limit(interrupt.budget(options.time_limit), stack);
    let session = Session { console, options, budget: budget() };
    let Some(context) = session.input(arguments.path.as_deref()) else { return Exit::Fault };
    let mut repl = Repl {
        session,
        prompt: Prompt::new(console),
        context: without_model(&context),
        baseline: Baseline::default(),
        last: String::new(),
    };
    if repl.prompt.is_interactive() {
        repl.say(concat!("FDM ", env!("CARGO_PKG_VERSION"), ". Try `x * x == 144`, or :help."));
    }
    if !repl.adopt(context, true) {
        return Exit::Fault;
    }

    while let Some(entry) = repl.prompt.entry() {
        interrupt.clear();
        repl.session.budget = budget();
        match entry.strip_prefix(':').map(|command| command.split_once(char::is_whitespace).unwrap_or((command, ""))) {
            Some(("quit" | "q", _)) => break,
            Some((command, argument)) => repl.command(command, argument.trim()),
            None if matches!(entry.trim_end_matches(['.', ';']), "quit" | "exit" | "halt") => break,
            None if entry == "help" => repl.say(HELP),
            None => repl.query(&entry),
        }
    }
    Exit::Done
}

fn without_model(context: &Input) -> Input {
    let mut bare = Input::default();
    bare.limits = context.limits;
    bare
}

impl Repl<'_> {
    /// A remark that is no answer, and so has no place among JSON lines.
    fn say(&self, remark: &str) {
        match self.session.format() {
            Format::Text => self.session.console.print(&format!("{remark}\n")),
            Format::Json => self.session.console.tell(&format!("{remark}\n")),
        }
    }

    fn command(&mut self, command: &str, argument: &str) {
        match command {
            "keep" if argument.is_empty() => self.keep(&self.last.clone()),
            "keep" => _ = self.load_query(argument).map(|query| self.keep(&query.statements)),
            "load" => self.load_model(argument),
            _ if COMMANDS.contains(&command) && !argument.is_empty() => {
                self.say(&format!(":{command} takes no argument."))
            }
            "undo" => self.undo(),
            "list" => self.list(),
            "domains" => _ = self.load_query("").map(|mut query| self.answer(&mut query, Answer::Everything)),
            "reset" => {
                self.adopt(without_model(&self.context), false);
                self.say("Nothing is loaded or kept now.");
            }
            "help" | "h" | "?" => self.say(HELP),
            _ => self.say(&match did_you_mean(command, COMMANDS) {
                Some(meant) => format!("There is no :{command}. Did you mean :{meant}?"),
                None => format!("There is no :{command}. See :help."),
            }),
        }
    }

    fn query(&mut self, entry: &str) {
        let continues = Query::is_only_solve(entry) && !self.last.is_empty();
        let entry = if continues { format!("{}\n{entry}", self.last) } else { entry.to_owned() };
        let Some(mut query) = self.load_query(&entry) else { return };
        if !query.asks {
            // An empty line or a comment has nothing to keep, and needs no remark.
            if !query.statements.is_empty() {
                self.keep(&query.statements);
            }
            return;
        }
        if continues {
            self.say(&format!("With the last query: {}", self.last));
        }
        self.last.clone_from(&query.statements);
        if query.solves { self.step(&mut query.loaded.problem) } else { self.answer(&mut query, Answer::News) }
    }

    fn load_query(&self, entry: &str) -> Option<Query> {
        self.load_after(&self.context, entry, false)
    }

    /// Loads an entry, unless something is wrong with it or its context. The context's warnings are reported only if
    /// it `is_new`.
    fn load_after(&self, context: &Input, entry: &str, is_new: bool) -> Option<Query> {
        let session = &self.session;
        let query = Query::load(context, entry, &session.options.limits.files(), &session.budget);
        let mut query = query.map_err(|error| session.report(&[*error], &Sources::new())).ok()?;
        let loaded = &mut query.loaded;
        loaded.diagnostics.retain(|diagnostic| {
            // The answer says as much.
            let goes_without_saying = [fdm_lower::codes::UNCONSTRAINED, fdm_lower::codes::ALWAYS_FALSE];
            let is_news = is_new || diagnostic.span().is_some_and(|span| span.file == query.file);
            diagnostic.is_error() || (is_news && !goes_without_saying.contains(&diagnostic.code))
        });
        session.report(&loaded.diagnostics, &loaded.sources);
        if let Some(stop) = &loaded.stop {
            self.say(&format!("{}.", stopped_by(stop)));
        }
        query.loaded.is_complete.then_some(query)
    }

    /// Makes `context` the one that queries follow, if it loads.
    fn adopt(&mut self, context: Input, is_new: bool) -> bool {
        let Some(mut query) = self.load_after(&context, "", is_new) else { return false };
        self.baseline = Baseline::of(&mut query.loaded.problem);
        self.context = context;
        self.last.clear();
        true
    }

    fn keep(&mut self, statements: &str) {
        if statements.is_empty() {
            return self.say("There is nothing to keep.");
        }
        let mut context = self.context.clone();
        let name = format!("<kept {}>", context.queries.len() + 1);
        context.queries.push(Text::Given { name, text: statements.into() });
        if self.adopt(context, false) {
            self.say(if self.baseline.has_failed {
                "Kept, but now no solution exists. :undo drops it."
            } else {
                "Kept."
            });
        }
    }

    fn undo(&mut self) {
        let mut context = self.context.clone();
        match context.queries.pop() {
            Some(Text::Given { text, .. }) if self.adopt(context, false) => self.say(&format!("Dropped: {text}")),
            Some(_) => {}
            None => self.say("Nothing is kept."),
        }
    }

    fn list(&self) {
        if self.context.model.is_empty() && self.context.queries.is_empty() {
            self.say("Nothing is kept.");
        }
        for text in self.context.model.iter().chain(&self.context.queries) {
            match text {
                Text::File(path) => self.say(&format!("import {};", serde_json::json!(path.to_string_lossy()))),
                Text::Given { text, .. } => self.say(text),
            }
        }
    }

    fn load_model(&mut self, argument: &str) {
        let mut context = self.context.clone();
        let path = Path::new(argument.trim_matches(['"', '\'']));
        let is_same = matches!(&context.model[..], [Text::File(present)] if present == path);
        if argument.is_empty() && context.model.is_empty() {
            return self.say("Name a file, as in `:load sudoku.fdm`.");
        } else if !argument.is_empty() && !is_same {
            // The params of the command line belong to its model.
            (context.model, context.defines, context.data) =
                (vec![Text::File(path.to_owned())], Vec::new(), Vec::new());
        }
        if self.adopt(context, true) {
            self.say(if self.baseline.has_failed { "Loaded, but no solution exists." } else { "Loaded." });
        }
    }
}
