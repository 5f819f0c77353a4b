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
    // On Windows these reach other hosts, and merely asking whether one exists tries to log in there.
    let is_remote = written.starts_with("//") || parts.first() == Some(&"??");
    let direct =
        if absolute && !is_remote { PathBuf::from(&written) } else { base.join(parts.iter().collect::<PathBuf>()) };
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

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_network_name_is_only_looked_for_beside_the_script() {
        let (home, elsewhere) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        let (script, outside) = (home.path().join("s.glib"), elsewhere.path().join("a.bmp"));
        std::fs::write(&outside, "").unwrap();
        assert_eq!(locate(&script, outside.to_str().unwrap()), (outside.clone(), Match::Exact));
        let names = ["/", r"\\", r"\\?\UNC", r"\??\UNC"].map(|start| format!("{start}{}", outside.display()));
        for name in &names {
            let (path, found) = locate(&script, name);
            assert!(found == Match::Missing && path.starts_with(home.path()), "{name} gave {path:?}");
        }
        std::fs::write(home.path().join("a.bmp"), "").unwrap();
        for name in &names {
            assert_eq!(locate(&script, name), (home.path().join("a.bmp"), Match::Moved));
        }
    }
}

/// Where an include might be. `lib/a.glsl` is found both by the folder that holds `lib` and by `lib` itself.
pub fn places_in<'a>(folders: &'a [PathBuf], name: &'a str) -> impl Iterator<Item = PathBuf> + 'a {
    let within = move |folder: &PathBuf| Some(folder.join(Path::new(name).strip_prefix(folder.file_name()?).ok()?));
    folders.iter().map(move |folder| folder.join(name)).chain(folders.iter().filter_map(within))
}

/// The same for every way of naming one file.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
