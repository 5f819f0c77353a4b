//! A file that is there from the window's start until its first picture. One left behind tells of a crash.

use std::fs::File;
use std::path::{Path, PathBuf};

pub struct StartMark {
    path: PathBuf,
    /// Its lock tells another window that is starting at the same time that this one is alive.
    _file: File,
}

fn path_in(folder: &Path) -> PathBuf {
    folder.join("starting")
}

impl StartMark {
    /// Whether a start ended before its first picture. The mark is removed, so it says so once.
    pub fn take_left_behind(folder: &Path) -> bool {
        let path = path_in(folder);
        let is_abandoned = File::options().write(true).open(&path).is_ok_and(|file| file.try_lock().is_ok());
        is_abandoned && std::fs::remove_file(path).is_ok()
    }

    /// None if it cannot be written, or another window has it.
    pub fn leave(folder: &Path) -> Option<Self> {
        let path = path_in(folder);
        let file = File::create_new(&path).ok()?;
        // Without locks, two windows that start together would at worst take each other for crashed.
        let _ = file.try_lock();
        Some(Self { path, _file: file })
    }

    pub fn clear(self) {
        // At worst the next start has the usual layout.
        let _ = std::fs::remove_file(&self.path);
    }
}
