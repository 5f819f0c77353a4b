//! A running copy of all unsaved text, so that it outlives a crash, a kill or a lost display.

use crate::source::{self, atomic};
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf, Prefix};
use xxhash_rust::xxh3::xxh3_64;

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
        self.named(document, stable_key)
    }

    /// Where it may be: under its name, or the one that it had while names came from `Hash`.
    fn places(&self, document: &Path) -> [PathBuf; 2] {
        [self.path(document), self.named(document, former_key)]
    }

    fn named(&self, document: &Path, key: fn(&Path) -> u64) -> PathBuf {
        let whole = if source::bundled::holds(document) { None } else { std::path::absolute(document).ok() };
        self.folder.join(format!("{:016x}-{}", key(whole.as_deref().unwrap_or(document)), source::file_name(document)))
    }

    /// What an earlier run left for this document.
    pub fn left_over(&self, document: &Path) -> Option<String> {
        let text = self.places(document).into_iter().find_map(|place| std::fs::read_to_string(place).ok());
        text.filter(|_| !self.written.contains_key(document))
    }

    pub fn forget(&mut self, document: &Path) {
        self.written.remove(document);
        for place in self.places(document) {
            // At worst it is offered once more.
            let _ = std::fs::remove_file(place);
        }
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

/// XXH3 of the path's parts as UTF-8, each followed by a slash. It must never change.
fn stable_key(path: &Path) -> u64 {
    let parts = path.components().filter(|part| *part != Component::RootDir);
    let text: String = parts.map(|part| format!("{}/", part.as_os_str().to_string_lossy())).collect();
    xxh3_64(text.as_bytes())
}

/// XXH3 of what Rust 1.95's `Hash` for `Path` wrote, spelt out since Rust may change that.
fn former_key(path: &Path) -> u64 {
    let mut bytes = Vec::new();
    let mut lengths: usize = 0;
    for part in path.components() {
        match part {
            Component::Prefix(prefix) => bytes.extend(former_prefix(prefix.kind())),
            Component::RootDir => {}
            _ => {
                let name = part.as_os_str().as_encoded_bytes();
                lengths = lengths.wrapping_add(name.len()).rotate_right(2);
                bytes.extend(name);
            }
        }
    }
    bytes.extend(lengths.to_ne_bytes());
    xxh3_64(&bytes)
}

/// The variant's number, then each field, with a name's length before it.
fn former_prefix(prefix: Prefix<'_>) -> Vec<u8> {
    let (variant, names, drive): (isize, _, _) = match prefix {
        Prefix::Verbatim(name) => (0, vec![name], None),
        Prefix::VerbatimUNC(server, share) => (1, vec![server, share], None),
        Prefix::VerbatimDisk(drive) => (2, Vec::new(), Some(drive)),
        Prefix::DeviceNS(name) => (3, vec![name], None),
        Prefix::UNC(server, share) => (4, vec![server, share], None),
        Prefix::Disk(drive) => (5, Vec::new(), Some(drive)),
    };
    let mut bytes = variant.to_ne_bytes().to_vec();
    for name in names {
        bytes.extend(name.len().to_ne_bytes());
        bytes.extend(name.as_encoded_bytes());
    }
    bytes.extend(drive);
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Folder;

    #[test]
    fn names_never_change() {
        assert_eq!(stable_key(Path::new("/home/ann/scenes/waves.frag")), 0x0a66_e4f4_f46e_f258);
        assert_eq!(stable_key(Path::new("/a/../b/./c.glib")), 0xc4bb_6b43_2f0f_4195);
    }

    /// The numbers are those that the first release gave on 64-bit systems.
    #[test]
    fn drafts_of_the_first_release_are_found_and_removed() {
        assert_eq!(xxh3_64(&former_prefix(Prefix::Disk(b'C'))), 0xe70b_7279_c851_3033);
        let hello = source::bundled::path("hello").unwrap();
        let stored = [
            (Path::new("/home/ann/scenes/waves.frag"), "7dc89707926b6869-waves.frag"),
            (Path::new("/a/../b/./c.glib"), "5d838e6aa855dcee-c.glib"),
            (hello.as_path(), "973398ae7e440333-hello.glib"),
        ];
        for (document, name) in stored {
            let folder = Folder::new(&[(name, "precious")]);
            let mut drafts = Drafts::new(folder.path(""));
            assert_eq!(drafts.left_over(document).as_deref(), Some("precious"));
            drafts.forget(document);
            assert!(!folder.path(name).exists());
        }
    }
}
