//! Which scenes a shader might belong to.

use crate::{assist, glsl, import, source};
use std::path::{Path, PathBuf};

/// Each one that is tried costs a load.
const MOST: usize = 24;
const MOST_ENTRIES: usize = 2000;

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        std::fs::read_dir(folder).into_iter().flatten().flatten().take(MOST_ENTRIES).map(|it| it.path()).collect();
    paths.sort();
    paths
}

/// The likeliest first. `open` has the editor's texts.
pub fn candidates<'a>(shader: &Path, open: impl Iterator<Item = (&'a Path, &'a str)>) -> Vec<PathBuf> {
    let mut texts: Vec<(PathBuf, String)> = open.map(|(path, text)| (path.to_owned(), text.to_lowercase())).collect();
    let above: Vec<&Path> = shader.ancestors().skip(1).take(3).collect();
    let beside = above
        .get(1)
        .map(|parent| entries(parent))
        .unwrap_or_default()
        .into_iter()
        .filter(|path| path.is_dir())
        .take(MOST);
    for path in above.iter().map(|folder| folder.to_path_buf()).chain(beside).flat_map(|folder| entries(&folder)) {
        let is_near = above.iter().take(2).any(|folder| Some(*folder) == path.parent());
        if (assist::is_script(&path) || is_near && import::is_shader_name(&path))
            && texts.iter().all(|(known, _)| *known != path)
        {
            texts.extend(source::read_text(&path).ok().map(|text| (path, text.to_lowercase())));
        }
    }
    // A shader is named by its script, or by a shader that includes it, or has a fragment shader of the same name.
    let mut names = vec![source::file_name(shader).to_lowercase()];
    let mut found: Vec<PathBuf> = Vec::new();
    for _ in 0..3 {
        let names_one = |(path, text): &&(PathBuf, String)| {
            let is_twin = source::stem(path) == source::stem(shader);
            path != shader && !found.contains(path) && (is_twin || names.iter().any(|name| text.contains(name)))
        };
        let more: Vec<PathBuf> = texts.iter().filter(names_one).map(|(path, _)| path.clone()).collect();
        names = more.iter().map(|path| source::file_name(path).to_lowercase()).collect();
        found.extend(more);
    }
    found.retain(|path| assist::is_script(path) || import::is_shader_name(path));
    found.sort_by_key(|path| !assist::is_script(path));
    found.truncate(MOST);
    found
}

/// Whether it has a function that a scene could start from.
pub fn is_scene_by_itself(path: &Path, text: &str) -> bool {
    import::is_shader_name(path) && glsl::names_an_entry(text) && !text.contains("gl_Position")
}
