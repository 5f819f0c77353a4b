//! Writing a file so that its final name holds either the old contents or all of the new.

use super::{explain, folder};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::{NamedTempFile, PersistError};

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

    /// Gives it its name. If that fails, as on Windows while a player holds the old file, it is kept beside it.
    pub fn commit(self) -> io::Result<()> {
        const MOST_NAMES: u32 = 1000;
        let Err(PersistError { error, mut file }) = self.file.persist(&self.destination) else { return Ok(()) };
        let kept_at = |place: &Path| {
            io::Error::other(format!("{}; the finished file is kept as `{}`", explain(&error), place.display()))
        };
        for place in (2..MOST_NAMES).map(|number| numbered(&self.destination, number)) {
            match file.persist_noclobber(&place) {
                Ok(_) => return Err(kept_at(&place)),
                Err(failure) => file = failure.file,
            }
        }
        Err(file.keep().map_or_else(|failure| failure.error, |(_, place)| kept_at(&place)))
    }
}

/// `clip-2.mp4` for `clip.mp4`.
fn numbered(path: &Path, number: u32) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    if let Some(ending) = path.extension() {
        name.push(".");
        name.push(ending);
    }
    path.with_file_name(name)
}

/// Replaces a file, keeping its permissions and any symlinks to it.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = Draft::new(path)?;
    draft.file.as_file().write_all(bytes)?;
    draft.file.as_file().sync_all()?;
    // The caller still has the bytes, so a failure need leave nothing behind.
    draft.file.persist(draft.destination).map(drop).map_err(|failure| failure.error)
}

/// `path`, then each place that its symlinks lead to, whether or not the last exists.
pub fn link_chain(path: &Path) -> Vec<PathBuf> {
    const LONGEST_CHAIN: usize = 40;
    let follow = |path: &PathBuf| Some(folder(path).join(std::fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(LONGEST_CHAIN).collect()
}
