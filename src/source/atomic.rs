//! Writing a file so that its final name holds either the old contents or all of the new.

use super::folder;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// A hidden file beside its destination. Dropping it uncommitted deletes it.
pub struct Draft {
    pub file: NamedTempFile,
    destination: PathBuf,
}

impl Draft {
    pub fn new(destination: &Path) -> io::Result<Self> {
        // Renaming onto a symlink would replace the link rather than the file that it names.
        let destination = link_chain(destination).pop().unwrap_or_else(|| destination.to_owned());
        let existing = std::fs::metadata(&destination).ok();
        if let Some(existing) = &existing {
            if !existing.is_file() {
                return Err(io::Error::other("it is not a regular file"));
            } else if existing.permissions().readonly() {
                return Err(io::Error::other("it is read-only"));
            }
        }
        let create = |path: &Path| std::fs::File::create_new(path);
        let file =
            tempfile::Builder::new().prefix(".glibpad-").suffix(".part").make_in(folder(&destination), create)?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self { file, destination })
    }

    pub fn commit(self) -> io::Result<()> {
        self.file.persist(self.destination).map(drop).map_err(|failure| failure.error)
    }
}

/// Replaces a file, keeping its permissions and any symlinks to it.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = Draft::new(path)?;
    draft.file.as_file().write_all(bytes)?;
    draft.file.as_file().sync_all()?;
    draft.commit()
}

/// `path`, then each place that its symlinks lead to, whether or not the last exists.
pub fn link_chain(path: &Path) -> Vec<PathBuf> {
    const LONGEST_CHAIN: usize = 40;
    let follow = |path: &PathBuf| Some(folder(path).join(std::fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(LONGEST_CHAIN).collect()
}
