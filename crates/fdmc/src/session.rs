//! What every command needs: its options, its budget, a way to load a model and a way to report.

use std::path::Path;

use fdm_analysis::{Input, Loaded, Problem, Text};
use fdm_lower::DataFile;
use fdm_lsp::Errand;
use fdm_solver::{Budget, Stop};
use fdm_syntax::{Diagnostic, FileError, Files, Sources};
use same_file::Handle;

use crate::arguments::{Format, ModelArguments, Options};
use crate::console::Console;
use crate::diagnostics;

pub(crate) struct Session<'a> {
    pub(crate) console: &'a Console,
    pub(crate) options: &'a Options,
    pub(crate) budget: Budget,
}

/// Why there is no problem to put a question to.
pub(crate) enum Unloaded {
    /// Its errors have been reported.
    Faulty,
    Stopped(Stop),
}

impl Session<'_> {
    pub(crate) fn format(&self) -> Format {
        self.options.format
    }

    pub(crate) fn report(&self, diagnostics: &[Diagnostic], sources: &Sources) {
        diagnostics::report(diagnostics, sources, self.format(), self.console);
    }

    /// Whether writing to `path` would destroy the model or its data, which may have come through standard input.
    pub(crate) fn has_read(&self, problem: &Problem, path: &Path) -> bool {
        let Some(Ok(target)) = path.is_file().then(|| Handle::from_path(path)) else { return false };
        let files = problem.sources().iter().filter_map(|(_, source)| source.path()).filter(|path| path.is_file());
        files.map(Handle::from_path).chain([Handle::stdin()]).flatten().any(|input| input == target)
    }

    /// The model at `path`, or else that of `-e`, with what the options say about it.
    /// `None` if standard input cannot be read, which has been reported.
    pub(crate) fn input(&self, path: Option<&Path>) -> Option<Input> {
        let given = |name: &str, text: &str| Text::Given { name: name.to_owned(), text: text.into() };
        let mut input = Input::default();
        input.model.extend(match path {
            None => self.options.text.as_deref().map(|text| given("<-e>", text)),
            Some(path) if path != Path::new("-") => Some(Text::File(path.to_owned())),
            Some(_) => match self.options.limits.files().read_stream(std::io::stdin().lock()) {
                Ok(text) => Some(given("<stdin>", &text)),
                Err(error) => {
                    self.report(&[fdm_analysis::unreadable("<stdin>", &error)], &Sources::new());
                    return None;
                }
            },
        });
        input.defines.clone_from(&self.options.defines);
        input.data = self.options.data.iter().map(|argument| DataFile::from_argument(argument)).collect();
        input.blank.clone_from(&self.options.blank);
        input.limits = self.options.limits.of_analysis();
        Some(input)
    }

    /// Loads a model without reporting on it, unless it cannot be read at all.
    pub(crate) fn load(&self, input: &Input) -> Option<Loaded> {
        self.load_from(input, &self.options.limits.files())
    }

    fn load_from(&self, input: &Input, files: &dyn Files) -> Option<Loaded> {
        let loaded = fdm_analysis::load(input, files, &self.budget);
        loaded.map_err(|error| self.report(&[*error], &Sources::new())).ok()
    }

    /// Loads the whole of a model, and reports its diagnostics. `solve` replaces its `solve` statement.
    ///
    /// The problem is never freed: the process ends after one question, and freeing a large model takes time.
    pub(crate) fn problem(
        &self,
        model: &ModelArguments,
        solve: Option<&str>,
    ) -> Result<&'static mut Problem, Unloaded> {
        let mut input = self.input(model.path.as_deref()).ok_or(Unloaded::Faulty)?;
        input.solve = solve.map(str::to_owned);
        self.problem_of(&input)
    }

    /// The same as [`Self::problem`], for an input that the command has added to.
    pub(crate) fn problem_of(&self, input: &Input) -> Result<&'static mut Problem, Unloaded> {
        self.whole(self.load(input))
    }

    /// The same as [`Self::problem`], for what an editor sends on standard input.
    pub(crate) fn problem_from_editor(&self, solve: Option<&str>) -> Result<&'static mut Problem, Unloaded> {
        let mut input = self.input(Some(Path::new("-"))).ok_or(Unloaded::Faulty)?;
        let Some(Text::Given { text, .. }) = input.model.pop() else { return Err(Unloaded::Faulty) };
        let errand = Errand::read(&text, self.options.limits.files()).map_err(|error| {
            self.report(&[fdm_analysis::unreadable("<stdin>", &FileError::Other(error.to_string()))], &Sources::new());
            Unloaded::Faulty
        })?;
        crate::editor::report("settings", errand.fill(&mut input, &self.budget));
        input.solve = solve.map(str::to_owned);
        self.whole(self.load_from(&input, &errand))
    }

    fn whole(&self, loaded: Option<Loaded>) -> Result<&'static mut Problem, Unloaded> {
        let loaded = Box::leak(Box::new(loaded.ok_or(Unloaded::Faulty)?));
        self.report(&loaded.diagnostics, &loaded.sources);
        match loaded.stop.clone() {
            _ if loaded.is_complete => Ok(&mut loaded.problem),
            Some(stop) if !loaded.has_errors() => Err(Unloaded::Stopped(stop)),
            _ => Err(Unloaded::Faulty),
        }
    }
}
