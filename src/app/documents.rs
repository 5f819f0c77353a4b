//! The text of the scene's files as the editor holds it, kept in step with the disk.

use crate::source::{self, Files, Source, atomic, bundled, encoding, explain};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Long enough that a half-typed number is not run.
const TYPING_PAUSE: Duration = Duration::from_millis(250);

pub struct Document {
    pub path: PathBuf,
    pub text: String,
    /// What the file held when it was last read or written.
    saved: String,
    /// What it holds now, if that changed under unsaved text.
    pub conflict: Option<String>,
}

impl Document {
    pub fn is_unsaved(&self) -> bool {
        self.text != self.saved
    }

    pub fn name(&self) -> String {
        source::file_name(&self.path)
    }

    /// A deleted file changes nothing here: saving makes it again.
    fn look_at_disk(&mut self) {
        let Some(on_disk) = read(&self.path) else { return };
        if on_disk != self.saved && (!self.is_unsaved() || on_disk == self.text) {
            (self.text, self.saved) = (on_disk.clone(), on_disk.clone());
        }
        self.conflict = Some(on_disk).filter(|on_disk| *on_disk != self.saved);
    }

    pub fn resolve_conflict(&mut self, keep_mine: bool) {
        if let Some(on_disk) = self.conflict.take() {
            if !keep_mine {
                self.text.clone_from(&on_disk);
            }
            self.saved = on_disk;
        }
    }

    pub fn save(&mut self) -> Result<(), String> {
        self.look_at_disk();
        if self.conflict.is_some() {
            return Err(format!("{} has changed on disk; choose which text to keep", self.name()));
        }
        let original = Files::read_asset(&self.path).unwrap_or_default();
        let bytes = encoding::encode_like(&original, &self.text).map_err(|character| {
            format!("cannot save {}: its encoding, Windows-1252, has no `{character}`", self.name())
        })?;
        atomic::write(&self.path, &bytes)
            .map_err(|error| format!("cannot save {}: {}", self.name(), explain(&error)))?;
        // Pasted text may have brought line ends of its own.
        self.text = encoding::decode(&bytes);
        self.saved.clone_from(&self.text);
        Ok(())
    }
}

fn read(path: &Path) -> Option<String> {
    Files::read_asset(path).ok().map(|bytes| encoding::decode(&bytes))
}

#[derive(Default)]
pub struct Documents {
    pub open: Vec<Document>,
    /// When the loader should next be given the unsaved text.
    pub overlays_due: Option<Instant>,
    sent: HashMap<PathBuf, String>,
}

impl Documents {
    /// Keeps a document for each text of the latest load, and for any that is unsaved.
    pub fn follow(&mut self, texts: &[Arc<Source>]) {
        let mut old = std::mem::take(&mut self.open);
        for source in texts {
            let fresh = || Document {
                path: source.path.clone(),
                text: source.text.clone(),
                saved: source.text.clone(),
                conflict: None,
            };
            self.open.push(
                old.iter()
                    .position(|document| document.path == source.path)
                    .map_or_else(fresh, |index| old.remove(index)),
            );
        }
        self.open.extend(old.into_iter().filter(Document::is_unsaved));
        // The load may be older than our own last save, so the disk is asked rather than it.
        self.open.iter_mut().for_each(Document::look_at_disk);
        if self.unsaved() != self.sent {
            self.overlays_due.get_or_insert_with(Instant::now);
        }
    }

    pub fn get_mut(&mut self, path: &Path) -> Option<&mut Document> {
        self.open.iter_mut().find(|document| document.path == path)
    }

    pub fn note_typing(&mut self) {
        self.overlays_due = Some(Instant::now() + TYPING_PAUSE);
    }

    pub fn note_change(&mut self) {
        self.overlays_due = Some(Instant::now());
    }

    pub fn has_unsaved(&self) -> bool {
        self.open.iter().any(Document::is_unsaved)
    }

    pub fn unsaved(&self) -> HashMap<PathBuf, String> {
        self.open
            .iter()
            .filter(|document| document.is_unsaved())
            .map(|document| (document.path.clone(), document.text.clone()))
            .collect()
    }

    pub fn take_overlays(&mut self) -> Option<HashMap<PathBuf, String>> {
        self.overlays_due.take_if(|due| *due <= Instant::now())?;
        self.sent = self.unsaved();
        Some(self.sent.clone())
    }

    /// Returns the names of the files that it wrote. One failure does not stop the others.
    pub fn save_all(&mut self) -> Result<Vec<String>, String> {
        self.note_change();
        let unsaved = self.open.iter_mut().filter(|document| document.is_unsaved());
        let outcomes: Vec<_> = unsaved.map(|document| document.save().map(|()| document.name())).collect();
        outcomes.into_iter().collect()
    }

    /// Writes each unsaved text beside its file, or failing that in the temporary folder, and says where.
    pub fn rescue(&mut self) -> Vec<String> {
        let rescue = |document: Document| {
            let folders = [source::folder(&document.path).to_owned(), std::env::temp_dir()];
            let kept = folders.iter().filter(|folder| !bundled::holds(folder)).find_map(|folder| {
                let name = |number: u32| {
                    folder.join(format!(
                        "{}.recovered{}",
                        document.name(),
                        if number > 1 { number.to_string() } else { String::new() }
                    ))
                };
                (1..)
                    .map(name)
                    .find(|path| !path.exists())
                    .filter(|path| atomic::write(path, document.text.as_bytes()).is_ok())
            });
            match kept {
                Some(path) => format!("The unsaved text of {} is in {}", document.name(), path.display()),
                None => format!(
                    "The unsaved text of {} could not be written anywhere. Here it is:\n{}",
                    document.name(),
                    document.text
                ),
            }
        };
        self.open.drain(..).filter(Document::is_unsaved).map(rescue).collect()
    }
}
