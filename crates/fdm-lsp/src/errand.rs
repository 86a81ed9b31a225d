//! A search that an editor has `fdmc solve` make, in a process of its own.
//!
//! The editor sends what the server has: the model's text, the settings and the unsaved files. The server's own rules
//! then choose the model's inputs, so that the search and the lens are about the same problem.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use fdm_analysis::editor::CheckedModel;
use fdm_analysis::{Input, Text};
use fdm_solver::Budget;
use fdm_syntax::{DiskFiles, FileError, Files};
use serde::Deserialize;
use serde_json::Value;

use crate::buffers::identity;
use crate::settings::Settings;

#[derive(Deserialize)]
struct Message {
    /// The model's path, or a relative name if it has no file.
    name: PathBuf,
    text: String,
    settings: Value,
    unsaved: HashMap<PathBuf, String>,
}

/// A model as an editor has it.
pub struct Errand {
    name: PathBuf,
    text: String,
    settings: Settings,
    /// By identity.
    texts: HashMap<PathBuf, String>,
    disk: DiskFiles,
}

impl Errand {
    /// Reads the editor's message, which is JSON.
    pub fn read(message: &str, disk: DiskFiles) -> serde_json::Result<Self> {
        let Message { name, text, settings, mut unsaved } = serde_json::from_str(message)?;
        unsaved.insert(name.clone(), text.clone());
        let texts = unsaved.into_iter().map(|(path, text)| (identity(&path), text)).collect();
        Ok(Self { name, text, settings: Settings::read(&settings).0, texts, disk })
    }

    /// Puts the model in `input`, with the settings that are for it. What is there already beats those.
    /// Returns them as text, since settings are easily forgotten and change the answer.
    pub fn fill(&self, input: &mut Input, budget: &Budget) -> Vec<String> {
        let path = Some(self.name.clone()).filter(|name| name.is_absolute());
        let given = || Text::Given { name: self.name.display().to_string(), text: self.text.as_str().into() };
        input.model = vec![path.clone().map_or_else(given, Text::File)];
        let Settings { defines, data, .. } = &self.settings;
        input.blank = input.blank.take().or_else(|| data.blank.clone());
        if defines.is_empty() && data.paths.is_empty() {
            return Vec::new();
        }
        let model = CheckedModel::within(budget, path, self.text.as_str().into(), &[], self);
        let mut defines = model.own_defines(defines);
        defines.retain(|define| input.defines.iter().all(|given| given.0 != define.0));
        let files = model.own_data(&data.paths, self);
        let names = files.iter().map(|file| file.path().file_name().unwrap_or_default().display().to_string());
        let used = defines.iter().map(|(name, value)| format!("{name} = {value}")).chain(names).collect();
        input.shares_data = !files.is_empty();
        input.defines.extend(defines.into_iter().cloned());
        input.data.splice(..0, files);
        used
    }
}

impl Files for Errand {
    fn read(&self, path: &Path) -> Result<String, FileError> {
        self.texts.get(&identity(path)).map_or_else(|| self.disk.read(path), |text| Ok(text.clone()))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        identity(path)
    }
}
