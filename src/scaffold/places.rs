//! Where each of a scene's files goes in its new folder. No place ever lies outside that folder.

use crate::files::{Files, Mention, Supply};
use crate::source::{self, Source, bundled};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// Text to put in place of a part of a source.
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

#[derive(Default)]
pub struct Places {
    /// By the paths that the load used.
    by_path: BTreeMap<PathBuf, PathBuf>,
    /// By their whole paths, so that a file with two spellings is copied once.
    by_file: HashMap<PathBuf, PathBuf>,
    /// In lower case.
    taken: HashSet<String>,
}

impl Places {
    /// What lies below the scene's folder keeps its place. Anything else goes into a folder named after its own.
    pub fn choose(scene: &Path, script_place: &Path, files: &Files) -> Self {
        let mut places = Self::default();
        places.taken.insert(script_place.to_string_lossy().to_lowercase());
        let supplied: BTreeMap<_, _> =
            files.supplied().iter().filter(|(path, _)| source::folder(path) == scene).collect();
        for (name, supply) in supplied {
            let path = if let Supply::Alias(real) = supply { real } else { name };
            places.add(path, Path::new(&source::file_name(name)));
        }
        let home = whole(source::folder(scene));
        let named = || files.mentions().iter().map(|mention| mention.path.as_path());
        let is_text = |path: &Path| files.texts().iter().any(|source| source.path == path);
        let outside_texts = named().filter(|path| is_text(path)).map(whole).filter(|path| !path.starts_with(&home));
        let library = common_folder(outside_texts);
        let folders: Vec<PathBuf> =
            library.into_iter().chain(named().map(|path| whole(source::folder(path)))).collect();
        for path in named().chain(files.paths().filter(|path| *path != scene && path.is_file())) {
            let file = whole(path);
            let outer = || {
                folders.iter().find(|folder| file.starts_with(folder)).map_or(source::folder(&file), PathBuf::as_path)
            };
            let base = if bundled::holds(path) {
                source::folder(&file)
            } else if file.starts_with(&home) {
                &home
            } else {
                source::folder(outer())
            };
            places.add(path, file.strip_prefix(base).unwrap_or(&file));
        }
        places
    }

    fn add(&mut self, path: &Path, wanted: &Path) {
        let place = self.by_file.entry(whole(path)).or_insert_with(|| {
            let parts = wanted.components().filter(|part| matches!(part, Component::Normal(_)));
            let plain: PathBuf =
                parts.map(|part| part.as_os_str().to_string_lossy().replace(['"', '\\', '\n'], "-")).collect();
            let name = source::file_name(&plain);
            let numbered = (2..).map(|number| plain.with_file_name(format!("n{number}-{name}")));
            let mut candidates = [plain.clone()].into_iter().chain(numbered);
            candidates.find(|place| self.taken.insert(place.to_string_lossy().to_lowercase())).unwrap_or_default()
        });
        self.by_path.insert(path.to_owned(), place.clone());
    }

    pub fn all(&self) -> &BTreeMap<PathBuf, PathBuf> {
        &self.by_path
    }

    pub fn name_in_script(&self, path: &Path) -> Option<String> {
        Some(relative(Path::new(""), self.by_file.get(&whole(path))?))
    }

    /// For `source`, which is going to `place`: the name of each file as it will be from there.
    pub fn renamings(&self, source: &Arc<Source>, place: &Path, files: &Files) -> Vec<Edit> {
        let mentions = files.mentions().iter().filter(|mention| Arc::ptr_eq(&mention.at.source, source));
        let each_once: BTreeMap<usize, _> = mentions.map(|mention| (mention.at.range.start, mention)).collect();
        let rename = |Mention { at, path }: &Mention| {
            let name = relative(place, &self.by_path[path]);
            let is_plain = name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || "._-/%".contains(c));
            let name = if !is_plain || at.text().starts_with(['"', '<']) { format!("\"{name}\"") } else { name };
            let gap = if at.range.is_empty() { " " } else { "" };
            Edit { range: at.range.clone(), text: format!("{gap}{name}") }
        };
        each_once.into_values().map(rename).collect()
    }
}

pub fn edited(source: &Source, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|edit| edit.range.start);
    let mut text = source.text.clone();
    for edit in edits.into_iter().rev() {
        text.replace_range(edit.range, &edit.text);
    }
    text
}

/// From the root, with no `.` or `..`.
fn whole(path: &Path) -> PathBuf {
    bundled::normalize(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
}

fn common_folder(mut paths: impl Iterator<Item = PathBuf>) -> Option<PathBuf> {
    let first = source::folder(&paths.next()?).to_owned();
    let shared = |folder: PathBuf, path: PathBuf| {
        folder.components().zip(path.components()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect()
    };
    Some(paths.fold(first, shared))
}

/// How the file at `from` names the one at `to`, with forward slashes.
fn relative(from: &Path, to: &Path) -> String {
    let folder = from.parent().unwrap_or(Path::new(""));
    let shared = folder.iter().zip(to).take_while(|(a, b)| a == b).count();
    let up = folder.iter().skip(shared).map(|_| "..".into());
    up.chain(to.iter().skip(shared).map(|part| part.to_string_lossy())).collect::<Vec<_>>().join("/")
}
