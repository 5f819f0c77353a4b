//! Copies a bundled scene into a folder of the user's, to edit.

use crate::scene;
use crate::source::{self, Files, atomic, explain};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub const STARTER: &str = "hello";

/// Returns the new script, which is named after the folder. `edits` stand in for the bundled text.
pub fn copy_scene(bundled: &Path, folder: &Path, edits: HashMap<PathBuf, String>) -> Result<PathBuf, String> {
    let folder = &if source::extension(folder) == "glib" { folder.with_extension("") } else { folder.to_owned() };
    let name = folder.file_name().ok_or_else(|| format!("`{}` does not name a new folder", folder.display()))?;
    let script = folder.join(format!("{}.glib", name.to_string_lossy()));
    let mut files = Files::default();
    scene::load(bundled, &mut files);
    let mut texts: HashMap<PathBuf, String> =
        files.texts().iter().map(|source| (source.path.clone(), source.text.clone())).collect();
    texts.extend(edits);
    let place = |(path, text): (PathBuf, String)| match path == bundled {
        true => (script.clone(), text.replace("../shaders/", "")),
        false => (folder.join(source::file_name(&path)), text),
    };
    let copies: Vec<(PathBuf, String)> = texts.into_iter().map(place).collect();
    if let Some(taken) = copies
        .iter()
        .map(|(path, _)| path)
        .filter(|path| path.symlink_metadata().is_ok())
        .min_by_key(|path| (**path != script, *path))
    {
        return Err(format!("`{}` already exists; choose another name", taken.display()));
    }
    let failed = |error: std::io::Error| format!("cannot write in `{}`: {}", folder.display(), explain(&error));
    std::fs::create_dir_all(folder).map_err(failed)?;
    copies.iter().try_for_each(|(path, text)| atomic::write(path, text.as_bytes())).map_err(failed)?;
    Ok(script)
}
