//! Assets that name other files, as a model names its materials and buffers.

use super::Files;
use crate::base::digest::{Digest, digest};
use crate::base::limits;
use crate::source::{Match, folder, locate};
use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Each name costs a search of a folder, and a watch.
const MOST_SIDE_FILES: usize = 1024;
const LONGEST_NAME: usize = 1024;

/// A decoded asset, with what it was made from besides its own bytes.
struct Decoded<T> {
    value: Arc<T>,
    side_files: Vec<SideFile>,
}

#[derive(Hash)]
struct SideFile {
    name: String,
    found: Found,
}

#[derive(Hash, PartialEq)]
enum Found {
    Nothing,
    Unreadable,
    Content(Digest),
}

impl Files {
    /// As [`Files::asset`], for a decoder that reads other files through the function that it is given. Those are
    /// local files, named relative to `path`. They are watched, whether or not they exist, and are part of the key.
    pub fn asset_with_side_files<T: Any + Send + Sync, E: From<String>>(
        &mut self,
        path: &Path,
        how: Digest,
        decode: impl FnOnce(&[u8], &mut dyn FnMut(&str) -> Result<Option<Vec<u8>>, String>) -> Result<T, E>,
    ) -> Result<(Arc<T>, Digest), E> {
        // The same bytes in another folder have other files beside them.
        let memo_key = |content: Digest| digest((content, how, folder(path)));
        let result = |content: Digest, decoded: &Decoded<T>| {
            (decoded.value.clone(), digest((content, how, &decoded.side_files)))
        };
        if let Some(content) = self.known_content(path)
            && let Some(decoded) = self.still_current(memo_key(content), path)
        {
            return Ok(result(content, &decoded));
        }
        let (bytes, content) = self.read_and_record(path, limits::ASSET_BYTES)?;
        if let Some(decoded) = self.still_current(memo_key(content), path) {
            return Ok(result(content, &decoded));
        }
        let mut reader = SideReader { files: self, asset: path, room: limits::ASSET_BYTES, side_files: Vec::new() };
        let value = Arc::new(decode(&bytes, &mut |name| reader.read(name))?);
        let decoded = Decoded { value, side_files: reader.side_files };
        Ok(result(content, &self.memo.insert(memo_key(content), decoded)))
    }

    fn still_current<T: Any + Send + Sync>(&mut self, key: Digest, asset: &Path) -> Option<Arc<Decoded<T>>> {
        let decoded = self.memo.get::<Decoded<T>>(key)?;
        decoded.side_files.iter().all(|side| self.look_again(asset, &side.name) == side.found).then_some(decoded)
    }

    fn look_again(&mut self, asset: &Path, name: &str) -> Found {
        let Some(path) = self.locate_side_file(asset, name) else { return Found::Nothing };
        let known = self.known_content(&path);
        let content =
            known.or_else(|| self.read_and_record(&path, limits::ASSET_BYTES).ok().map(|(_, content)| content));
        content.map_or(Found::Unreadable, Found::Content)
    }

    fn locate_side_file(&mut self, asset: &Path, name: &str) -> Option<PathBuf> {
        let (path, found) = locate(asset, name);
        self.reads.entry(path.clone()).or_insert(None);
        (found != Match::Missing).then_some(path)
    }
}

struct SideReader<'a> {
    files: &'a mut Files,
    asset: &'a Path,
    /// The side files share one limit, since many names can lead to one large file.
    room: u64,
    side_files: Vec<SideFile>,
}

impl SideReader<'_> {
    fn read(&mut self, name: &str) -> Result<Option<Vec<u8>>, String> {
        if name.is_empty() || name.len() > LONGEST_NAME || name.contains('\0') {
            return Ok(None);
        }
        if self.side_files.len() == MOST_SIDE_FILES {
            return Err(format!("the model names more files than the limit, {MOST_SIDE_FILES}"));
        }
        let path = self.files.locate_side_file(self.asset, name);
        let (found, result) = match path.map(|path| self.files.read_and_record(&path, self.room)) {
            None => (Found::Nothing, Ok(None)),
            Some(Err(cause)) => (Found::Unreadable, Err(cause)),
            Some(Ok((bytes, content))) => {
                self.room = self.room.saturating_sub(bytes.len() as u64);
                (Found::Content(content), Ok(Some(bytes)))
            }
        };
        self.side_files.push(SideFile { name: name.to_owned(), found });
        result
    }
}
