//! Which file a user means by a folder or a bare name.

use super::{SHADER_ENDINGS, directives};
use crate::glsl;
use crate::source::{self, Source, bundled};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

const MOST_FILES: usize = 256;
const USUAL_NAMES: [&str; 4] = ["image", "main", "index", "shader"];

/// A file, else the script named after a folder, else the bundled scene of that name, else the folder's main scene.
pub fn resolve(scene: &Path) -> PathBuf {
    let named = bundled::resolve(scene);
    named.is_dir().then(|| main_scene(&named)).flatten().unwrap_or(named)
}

/// The only script; or the only shader that no other names; or the one of those with a telling name.
fn main_scene(folder: &Path) -> Option<PathBuf> {
    let entries = std::fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
    let mut paths: Vec<PathBuf> = entries.collect();
    paths.sort();
    let ending_in = |endings: &[&str]| {
        let fitting = paths.iter().filter(|path| endings.contains(&source::extension(path).as_str()) && path.is_file());
        Vec::from_iter(fitting.take(MOST_FILES).cloned())
    };
    let mut candidates = ending_in(&["glib"]);
    if candidates.is_empty() {
        candidates = unnamed_shaders(ending_in(&SHADER_ENDINGS));
    }
    let stem = |path: &Path| source::stem(path).to_lowercase();
    let is_telling = |path: &&PathBuf| USUAL_NAMES.contains(&stem(path).as_str()) || stem(path) == stem(folder);
    candidates.iter().find(|path| candidates.len() == 1 || is_telling(path)).cloned()
}

fn unnamed_shaders(mut shaders: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut named = HashSet::new();
    shaders.retain(|path| {
        let source = Source::new(path, source::read_text(path).unwrap_or_default());
        let names = directives::of(&source);
        let names = names.iter().filter_map(|directive| directive.quoted()?.rsplit(['/', '\\']).next());
        named.extend(names.filter(|name| *name != source.name()).map(str::to_owned));
        glsl::names_an_entry(&source.text)
    });
    shaders.retain(|path| !named.contains(&source::file_name(path)));
    shaders
}
