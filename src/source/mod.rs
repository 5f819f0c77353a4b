//! Reading and writing files, and the text and positions that the rest of the program points at.

pub mod atomic;
pub mod bundled;
mod composer;
pub mod encoding;
mod json;
mod locate;
mod numbered;
mod reading;
mod shift;
mod text_file;

pub use composer::{Composer, Slot};
pub use json::Json;
pub use locate::{Match, identity, locate, places_in};
pub use numbered::Numbered;
pub use reading::{read_asset, read_at_most, read_text};
pub use shift::Shift;
pub use text_file::{JsonString, TextFile};

use std::ops::Range;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// A decoded text file whose line ends are all `\n`.
#[derive(Debug)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
    line_starts: Vec<usize>,
    /// Empty for a text that the user wrote.
    pieces: Vec<composer::Piece>,
}

impl Source {
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Arc<Self> {
        Self::of_pieces(path.into(), text.into(), Vec::new())
    }

    fn of_pieces(path: PathBuf, text: String, pieces: Vec<composer::Piece>) -> Arc<Self> {
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Arc::new(Self { path, text, line_starts, pieces })
    }

    pub fn span(self: &Arc<Self>, range: Range<usize>) -> Span {
        Span { source: self.clone(), range }
    }

    /// It is ours, and stands for text of the user's.
    pub fn is_composed(&self) -> bool {
        !self.pieces.is_empty()
    }

    pub fn whole(self: &Arc<Self>) -> Span {
        self.span(0..self.text.len())
    }

    pub fn name(&self) -> String {
        file_name(&self.path)
    }

    /// The line that holds `offset`, from 0.
    pub fn line_index(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line, without its line end.
    pub fn line_range(&self, index: usize) -> Range<usize> {
        let start = self.line_starts.get(index).copied().unwrap_or(self.text.len());
        start..self.line_starts.get(index + 1).map_or(self.text.len(), |next| next - 1)
    }

    /// Line and column of `offset`, both from 1; columns count characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line_index(offset);
        (line + 1, self.text[self.line_starts[line]..offset].chars().count() + 1)
    }
}

#[derive(Clone)]
pub struct Span {
    pub source: Arc<Source>,
    pub range: Range<usize>,
}

impl Span {
    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    /// The empty place after that many of its words.
    pub fn after_words(&self, count: usize) -> Span {
        let rest =
            (0..count).fold(self.text(), |rest, _| rest.trim_start().trim_start_matches(|c: char| !c.is_whitespace()));
        let at = self.range.end - rest.len();
        self.source.span(at..at)
    }

    pub fn line(&self) -> usize {
        self.source.line_index(self.range.start) + 1
    }

    /// From the start of this span to the end of `last`.
    pub fn to(&self, last: &Span) -> Span {
        self.source.span(self.range.start..last.range.end.max(self.range.start))
    }
}

impl std::fmt::Debug for Span {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (line, column) = self.source.position(self.range.start);
        write!(formatter, "{}:{line}:{column}", self.source.path.display())
    }
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// The file's name without its ending.
pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The file's ending in lower case, without the dot.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The folder that holds `path`; `.` for a bare name.
pub fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Without `.` and `..`, as editors name files.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            Component::CurDir => {}
            other => tidy.push(other),
        }
    }
    tidy
}

/// An I/O error in words, without the "(os error 2)" tail.
pub fn explain(error: &std::io::Error) -> String {
    let text = error.to_string();
    // Only the system's own words are lowered; ours may name a file.
    text.split_once(" (os error").map_or(text.clone(), |(words, _)| words.to_lowercase())
}

/// `word` as it must be typed in a shell.
pub fn quote_for_shell(word: &str) -> String {
    if word.chars().all(|c| c.is_alphanumeric() || "=.,_-/".contains(c) || std::path::is_separator(c)) {
        word.to_owned()
    } else if cfg!(windows) {
        // `cmd` has no single quotes, and no file name there holds a double one.
        format!("\"{word}\"")
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
