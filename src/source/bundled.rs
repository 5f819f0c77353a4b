//! The scenes and shaders that are compiled into the program, under a folder that no disk has.

use include_dir::{Dir, include_dir};
use std::path::{Component, Path, PathBuf};

static SCENES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/scenes");
static SHADERS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/shaders");

const ROOT: &str = "<bundled>";
pub const DEFAULT: &str = "edge-detect";

pub struct Scene {
    pub name: &'static str,
    /// The script's first comment line.
    pub summary: &'static str,
}

pub fn scenes() -> Vec<Scene> {
    let describe = |file: &'static include_dir::File<'static>| {
        let name = file.path().to_str()?.strip_suffix(".glib")?;
        Some(Scene { name, summary: file.contents_utf8()?.lines().next()?.trim_start_matches(['#', ' ']) })
    };
    let mut scenes: Vec<Scene> = SCENES.files().filter_map(describe).collect();
    scenes.sort_by_key(|scene| scene.name);
    scenes
}

pub fn path(name: &str) -> Option<PathBuf> {
    let path = Path::new(ROOT).join("scenes").join(format!("{}.glib", name.strip_suffix(".glib").unwrap_or(name)));
    read(&path).map(|_| path)
}

/// What a user means by `scene`: a file, else the script named after a folder, else the bundled scene of that name.
pub fn resolve(scene: &Path) -> PathBuf {
    let in_folder = scene.join(format!("{}.glib", super::file_name(scene)));
    let own = [scene.to_owned(), in_folder].into_iter().find(|path| path.is_file());
    own.or_else(|| path(scene.to_str()?)).unwrap_or_else(|| scene.to_owned())
}

pub fn holds(path: &Path) -> bool {
    path.starts_with(ROOT)
}

pub fn read(path: &Path) -> Option<&'static [u8]> {
    let inside = path.strip_prefix(ROOT).ok()?;
    let file = match inside.strip_prefix("scenes") {
        Ok(name) => SCENES.get_file(name),
        Err(_) => SHADERS.get_file(inside.strip_prefix("shaders").ok()?),
    };
    file.map(include_dir::File::contents)
}

/// Removes `..` by name alone, which is sound here because nothing bundled is a symlink.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        if part == Component::ParentDir && normal != Path::new(ROOT) {
            normal.pop();
        } else {
            normal.push(part);
        }
    }
    normal
}
