//! A running copy of all unsaved text, so that it outlives a crash, a kill or a lost display.

use crate::digest::digest;
use crate::source::{self, atomic};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub struct Drafts {
    folder: PathBuf,
    /// What this run has written, by the document's path.
    written: HashMap<PathBuf, String>,
}

impl Drafts {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, written: HashMap::new() }
    }

    fn path(&self, document: &Path) -> PathBuf {
        let whole = if source::bundled::holds(document) { None } else { std::path::absolute(document).ok() };
        self.folder.join(format!(
            "{:016x}-{}",
            digest(whole.as_deref().unwrap_or(document)),
            source::file_name(document)
        ))
    }

    /// What an earlier run left for this document.
    pub fn left_over(&self, document: &Path) -> Option<String> {
        std::fs::read_to_string(self.path(document)).ok().filter(|_| !self.written.contains_key(document))
    }

    pub fn forget(&mut self, document: &Path) {
        self.written.remove(document);
        // At worst it is offered once more.
        let _ = std::fs::remove_file(self.path(document));
    }

    /// Makes the drafts match `unsaved`. One that cannot be written is tried again next time.
    pub fn keep(&mut self, unsaved: &HashMap<PathBuf, String>) {
        let settled: Vec<PathBuf> = self.written.keys().filter(|path| !unsaved.contains_key(*path)).cloned().collect();
        settled.iter().for_each(|path| self.forget(path));
        for (path, text) in unsaved {
            let write = || {
                std::fs::create_dir_all(&self.folder).and_then(|()| atomic::write(&self.path(path), text.as_bytes()))
            };
            if self.written.get(path) != Some(text) && write().is_ok() {
                self.written.insert(path.clone(), text.clone());
            }
        }
    }

    /// Says where each unsaved text is, or failing that gives the text itself.
    pub fn account_for(&mut self, unsaved: &HashMap<PathBuf, String>) -> Vec<String> {
        self.keep(unsaved);
        let line = |(path, text): (&PathBuf, &String)| match self.written.get(path) == Some(text) {
            true => format!(
                "The unsaved text of {} is in {}, and will be offered when it is next opened",
                source::file_name(path),
                self.path(path).display()
            ),
            false => format!(
                "The unsaved text of {} could not be written anywhere. Here it is:\n{text}",
                source::file_name(path)
            ),
        };
        unsaved.iter().map(line).collect()
    }
}
