//! Finds the file that a script means, though it was named on Windows.

use super::{bundled, folder};
use std::path::{Component, Path, PathBuf};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Match {
    Exact,
    OtherCase,
    /// An absolute path from another machine, whose tail lies beside the script.
    Moved,
    Missing,
}

/// Resolves `written` relative to the file `from`. A missing file gives the path where it was looked for.
pub fn locate(from: &Path, written: &str) -> (PathBuf, Match) {
    let written = written.replace('\\', "/");
    let base = from.parent().unwrap_or(Path::new(""));
    let parts: Vec<&str> = written.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
    let has_drive = parts.first().is_some_and(|first| first.len() == 2 && first.ends_with(':'));
    let absolute = has_drive || written.starts_with('/');
    let direct = if absolute { PathBuf::from(&written) } else { base.join(parts.iter().collect::<PathBuf>()) };
    if bundled::holds(&direct) {
        let path = bundled::normalize(&direct);
        let found = if bundled::read(&path).is_some() { Match::Exact } else { Match::Missing };
        return (path, found);
    }
    if direct.exists() {
        return (direct, Match::Exact);
    }
    if let Some(path) = ignoring_case(&direct) {
        return (path, Match::OtherCase);
    }
    let tails = (1..parts.len()).filter(|_| absolute).map(|skip| base.join(parts[skip..].iter().collect::<PathBuf>()));
    match tails.filter_map(|tail| ignoring_case(&tail)).next() {
        Some(path) => (path, Match::Moved),
        None => (direct, Match::Missing),
    }
}

fn ignoring_case(path: &Path) -> Option<PathBuf> {
    let mut found = PathBuf::new();
    for part in path.components() {
        found.push(part);
        if matches!(part, Component::Normal(_)) && !found.exists() {
            let wanted = part.as_os_str().to_string_lossy().to_lowercase();
            let names = std::fs::read_dir(folder(&found)).ok()?.flatten().map(|entry| entry.file_name());
            found.set_file_name(names.filter(|name| name.to_string_lossy().to_lowercase() == wanted).min()?);
        }
    }
    Some(found)
}
