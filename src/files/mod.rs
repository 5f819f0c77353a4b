//! The one seam through which a load reads, remembering every file that it asked for.

mod memo;
mod side;
mod supply;

pub use supply::{Supply, Texts};

use crate::base::digest::{Digest, digest};
use crate::base::limits;
use crate::diagnostic::{Diagnostic, Report, did_you_mean};
use crate::source::{self, Match, Source, Span, TextFile, file_name, folder};
use memo::Memo;
use std::any::Any;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

#[derive(Default)]
pub struct Files {
    /// Unsaved editor text, which stands in for the file on disk.
    pub overlays: HashMap<PathBuf, String>,
    pub memo: Memo,
    /// What this load asked for, with a digest of what it found.
    reads: BTreeMap<PathBuf, Option<Digest>>,
    texts: Vec<Arc<Source>>,
    /// The same, and those that were named and not found.
    editable: Vec<TextFile>,
    supplied: HashMap<PathBuf, Supply>,
    mentions: Vec<Mention>,
    known_assets: HashMap<PathBuf, (Digest, Digest)>,
}

/// A place where one file names another.
pub struct Mention {
    pub at: Span,
    pub path: PathBuf,
}

impl Files {
    pub fn begin_load(&mut self) {
        self.known_assets.retain(|path, _| self.reads.contains_key(path));
        self.reads.clear();
        self.texts.clear();
        self.editable.clear();
        self.supplied.clear();
        self.mentions.clear();
        self.memo.age();
    }

    /// Every path of the last load, whether or not it exists.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.reads.keys().map(PathBuf::as_path)
    }

    /// The script and shaders of the last load, in the order read.
    pub fn texts(&self) -> &[Arc<Source>] {
        &self.texts
    }

    pub fn editable(&self) -> &[TextFile] {
        &self.editable
    }

    pub fn mentions(&self) -> &[Mention] {
        &self.mentions
    }

    pub fn mention(&mut self, at: &Span, path: &Path) {
        self.mentions.push(Mention { at: at.clone(), path: path.to_owned() });
    }

    /// Differs between two loads exactly when some file did.
    pub fn fingerprint(&self) -> Digest {
        digest((&self.reads, self.texts.iter().map(|source| &source.text).collect::<Vec<_>>()))
    }

    /// Watches a path that may or may not hold a file, and says whether it does.
    pub fn exists(&mut self, path: &Path) -> bool {
        if self.supplied.contains_key(path) {
            return true;
        }
        self.reads.entry(path.to_owned()).or_insert(None);
        path.is_file() || self.overlays.contains_key(path)
    }

    /// Finds the file that `written` names, relative to the file that `at` lies in.
    pub fn find(&mut self, written: &str, at: &Span, report: &mut Report) -> Result<PathBuf, Diagnostic> {
        let (path, found) = self.locate(&at.source.path, written);
        let exists = self.exists(&path);
        match found {
            Match::Missing if !exists => {
                let entries = std::fs::read_dir(folder(&path)).into_iter().flatten().flatten();
                let names: Vec<String> = entries.map(|entry| file_name(&entry.path())).collect();
                let hint = did_you_mean(&file_name(&path), names.iter().map(String::as_str))
                    .unwrap_or_else(|| format!("names are relative to {}", at.source.name()));
                return Err(Diagnostic::error(at, format!("cannot find the file `{written}`")).hint(hint));
            }
            Match::OtherCase => report.add(
                Diagnostic::warning(at, format!("`{written}` differs in letter case from `{}`", path.display()))
                    .hint("the file is used; match its case so that other tools find it too"),
            ),
            Match::Moved => report.add(
                Diagnostic::warning(at, format!("`{written}` is not on this machine; using `{}`", path.display()))
                    .hint("name files relative to the script"),
            ),
            Match::Exact | Match::Missing => {}
        }
        self.mention(at, &path);
        Ok(path)
    }

    /// Finds and reads a shader.
    pub fn find_text(&mut self, written: &str, at: &Span, report: &mut Report) -> Result<Arc<Source>, Diagnostic> {
        let looked_for = self.locate(&at.source.path, written).0;
        let path = self.find(written, at, report).inspect_err(|_| self.want_text(&looked_for))?;
        self.text(&path).map_err(|cause| Diagnostic::error(at, format!("cannot read `{written}`: {cause}")))
    }

    /// Reads a shader that `at` names, and that the caller has found.
    pub fn mentioned_text(&mut self, path: &Path, at: &Span) -> Result<Arc<Source>, Diagnostic> {
        self.mention(at, path);
        self.text(path).map_err(|cause| Diagnostic::error(at, format!("cannot read `{}`: {cause}", path.display())))
    }

    fn want_text(&mut self, path: &Path) {
        if !self.editable.iter().any(|known| known.path == path) {
            self.editable.push(TextFile::whole(path));
        }
    }

    pub fn text(&mut self, path: &Path) -> Result<Arc<Source>, String> {
        match self.supplied.get(path) {
            Some(Supply::Text(source)) => Ok(source.clone()),
            _ => self.written_text(path),
        }
    }

    /// What the user wrote, even where an importer has supplied something in its place.
    pub fn written_text(&mut self, path: &Path) -> Result<Arc<Source>, String> {
        if let Some(source) = self.texts.iter().find(|source| source.path == path) {
            return Ok(source.clone());
        }
        self.reads.insert(path.to_owned(), None);
        if !path.exists() {
            self.want_text(path);
        }
        let text = match self.overlays.get(path) {
            Some(text) => text.clone(),
            None => source::read_text(path)?,
        };
        self.reads.insert(path.to_owned(), Some(digest(&text)));
        if text.trim_end_matches('\0').contains('\0') {
            return Err("it is not a text file".into());
        }
        let source = Source::new(path, text);
        self.texts.push(source.clone());
        self.want_text(path);
        Ok(source)
    }

    /// Decodes an image, or returns what the same bytes gave before. `how` tells decoders apart.
    pub fn asset<T: Any + Send + Sync, E: From<String>>(
        &mut self,
        path: &Path,
        how: Digest,
        decode: impl FnOnce(&[u8]) -> Result<T, E>,
    ) -> Result<(Arc<T>, Digest), E> {
        if let Some(content) = self.known_content(path)
            && let Some(value) = self.memo.get(digest((content, how)))
        {
            return Ok((value, digest((content, how))));
        }
        let (bytes, content) = self.read_and_record(path, limits::ASSET_BYTES)?;
        let key = digest((content, how));
        match self.memo.get(key) {
            Some(value) => Ok((value, key)),
            None => Ok((self.memo.insert(key, decode(&bytes)?), key)),
        }
    }

    /// The digest of a file that has not been touched since it was last read.
    fn known_content(&mut self, path: &Path) -> Option<Digest> {
        let &(stamp, content) = self.known_assets.get(path)?;
        if settled_stamp(path) != Some(stamp) {
            return None;
        }
        self.reads.insert(path.to_owned(), Some(content));
        Some(content)
    }

    /// A file's bytes and their digest.
    fn read_and_record(&mut self, path: &Path, most: u64) -> Result<(Vec<u8>, Digest), String> {
        if let Some(Supply::Bytes(bytes)) = self.supplied.get(path) {
            return Ok((bytes.to_vec(), digest(bytes)));
        }
        let stamp = settled_stamp(path);
        self.reads.insert(path.to_owned(), None);
        let bytes = source::read_at_most(path, most)?;
        let content = digest(&bytes);
        self.reads.insert(path.to_owned(), Some(content));
        self.known_assets.extend(stamp.map(|stamp| (path.to_owned(), (stamp, content))));
        Ok((bytes, content))
    }

    /// Records a file that another process will read, such as a clip, by its size and times.
    pub fn touch(&mut self, path: &Path) -> Option<Digest> {
        let stamp = std::fs::metadata(path).ok().filter(std::fs::Metadata::is_file).map(|metadata| stamp(&metadata));
        self.reads.insert(path.to_owned(), stamp);
        stamp
    }
}

/// A stamp that stands for the file's contents. A file written just now has none, since a second
/// write within one tick of a coarse file-system clock would leave the stamp as it was.
fn settled_stamp(path: &Path) -> Option<Digest> {
    let metadata = std::fs::metadata(path).ok()?;
    let age = SystemTime::now().duration_since(metadata.modified().ok()?).ok()?;
    (age > Duration::from_secs(2)).then(|| stamp(&metadata))
}

fn stamp(metadata: &std::fs::Metadata) -> Digest {
    #[cfg(unix)]
    let identity = {
        use std::os::unix::fs::MetadataExt;
        (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
    };
    #[cfg(not(unix))]
    let identity = metadata.created().ok();
    digest((metadata.len(), metadata.modified().ok(), identity))
}
