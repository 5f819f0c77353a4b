//! Files that an importer holds in memory, for the script that it writes to name.

use super::Files;
use crate::source::{JsonString, Match, Source, TextFile, encoding, locate};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone)]
pub enum Supply {
    Text(Arc<Source>),
    Bytes(Arc<Vec<u8>>),
    /// A real file, under a name that is safe to write in a script.
    Alias(PathBuf),
}

/// The texts of one load, from which its shaders can be read again as they were then.
#[derive(Default)]
pub struct Texts(HashMap<PathBuf, Supply>);

impl std::fmt::Debug for Texts {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.0.keys()).finish()
    }
}

impl Texts {
    pub fn files(&self) -> Files {
        Files { supplied: self.0.clone(), ..Files::default() }
    }
}

impl Files {
    pub fn keep_texts(&self) -> Texts {
        let read = self.texts.iter().map(|source| (source.path.clone(), Supply::Text(source.clone())));
        Texts(read.chain(self.supplied.clone()).collect())
    }

    /// For the rest of this load, `path` holds this, whatever is on the disk.
    pub fn supply(&mut self, path: PathBuf, supply: Supply) {
        self.supplied.insert(path, supply);
    }

    pub fn supplied(&self) -> &HashMap<PathBuf, Supply> {
        &self.supplied
    }

    /// Resolves `written` relative to the file `from`. A missing file gives the path where it was looked for.
    pub fn locate(&self, from: &Path, written: &str) -> (PathBuf, Match) {
        let beside = from.with_file_name(written);
        match self.supplied.get(&beside) {
            Some(Supply::Alias(real)) => (real.clone(), Match::Exact),
            Some(Supply::Text(_) | Supply::Bytes(_)) => (beside, Match::Exact),
            None => locate(from, written),
        }
    }

    /// Makes a string of a JSON file a text of its own, which the user edits in place of that file.
    pub fn part(&mut self, path: PathBuf, within: JsonString, saved: String) -> Arc<Source> {
        let text = self.overlays.get(&path).cloned().unwrap_or_else(|| encoding::with_plain_line_ends(saved));
        let source = Source::new(&path, text);
        self.texts.push(source.clone());
        self.editable.push(TextFile { path, within: Some(within) });
        source
    }

    /// Keeps a text that has been read from being offered for editing.
    pub fn withhold(&mut self, path: &Path) {
        self.editable.retain(|text| text.path != path);
        self.texts.retain(|source| source.path != path);
    }
}
