//! Writes any scene that opens as a GLIB folder that stands alone.

mod feeds;
mod places;

use crate::diagnostic::{Failure, Report};
use crate::files::{Files, Supply};
use crate::scene::{self, Options};
use crate::source::{self, Source, atomic, explain};
use places::{Places, edited};
use std::collections::{BTreeMap, HashMap};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub const STARTER: &str = "hello";

pub struct Copied {
    /// It is named after the folder.
    pub script: PathBuf,
    pub warnings: Report,
}

enum Content {
    Bytes(Vec<u8>),
    File(PathBuf),
}

/// By their places in the new folder.
type Copies = BTreeMap<PathBuf, Content>;

/// `edits` stand in for the text of the scene's files, and need not be free of errors.
pub fn copy_scene(
    scene: &Path,
    options: &Options,
    folder: &Path,
    edits: HashMap<PathBuf, String>,
) -> Result<Copied, Failure> {
    let folder = &if source::extension(folder) == "glib" { folder.with_extension("") } else { folder.to_owned() };
    let name = folder.file_name().ok_or_else(|| format!("`{}` does not name a new folder", folder.display()))?;
    let script = PathBuf::from(format!("{}.glib", name.to_string_lossy()));
    let mut files = Files::default();
    let (mut copies, warnings) = gather(scene, options, &script, &mut files);
    if warnings.has_errors() {
        return Err(warnings.into());
    } else if !edits.is_empty() {
        files.overlays = edits.clone();
        // An error may keep the load from reaching some of them.
        copies.extend(
            edits
                .into_iter()
                .filter(|(path, _)| path != scene)
                .map(|(path, text)| (source::file_name(&path).into(), Content::Bytes(text.into()))),
        );
        copies.extend(gather(scene, options, &script, &mut files).0);
    }
    let mut places = [&script].into_iter().chain(copies.keys()).map(|place| folder.join(place));
    if let Some(taken) = places.find(|path| path.symlink_metadata().is_ok()) {
        return Err(format!("`{}` already exists; choose another name", taken.display()).into());
    }
    for (place, content) in &copies {
        let failed = |error: std::io::Error| format!("cannot write in `{}`: {}", folder.display(), explain(&error));
        write(&folder.join(place), content).map_err(failed)?;
    }
    Ok(Copied { script: folder.join(&script), warnings })
}

fn gather(scene: &Path, options: &Options, script_place: &Path, files: &mut Files) -> (Copies, Report) {
    let mut loaded = scene::load(scene, options, files);
    let places = Places::choose(scene, script_place, files);
    let text = |source: &Arc<Source>, place: &Path| {
        Content::Bytes(edited(source, places.renamings(source, place, files)).into())
    };
    let mut copies = Copies::new();
    for (path, place) in places.all() {
        let written = files.texts().iter().find(|source| source.path == *path);
        let content = match (files.supplied().get(path), written) {
            (Some(Supply::Bytes(bytes)), _) => Content::Bytes(bytes.to_vec()),
            (Some(Supply::Text(source)), _) | (_, Some(source)) => text(source, place),
            _ if path.is_file() => Content::File(path.clone()),
            _ => continue,
        };
        copies.insert(place.clone(), content);
    }
    let filter_size = loaded.plan.as_ref().and_then(|plan| plan.filtered_size());
    if let Some(script) = &loaded.script {
        let mut edits = places.renamings(script, script_place, files);
        if let Some(plan) = &loaded.plan {
            edits.extend(feeds::edits(plan, script, &places, files, &mut loaded.report));
        }
        let text = edited(script, edits);
        copies.insert(script_place.to_owned(), Content::Bytes(with_flags(&text, options, filter_size).into()));
    }
    (copies, loaded.report)
}

/// Writes into the script what the command line gave it: the macros, and the size of a filter's picture.
fn with_flags(script: &str, options: &Options, filter_size: Option<[u32; 2]>) -> String {
    let size = filter_size.map(|[width, height]| format!("WindowSize {width} {height}\n"));
    let defines = options.defines.iter().map(|define| format!("Define {} {}\n", define.name, define.value));
    let is_overruled = |line: &str| {
        let mut words = line.split_whitespace();
        match words.next().unwrap_or_default().to_lowercase().as_str() {
            "windowsize" => filter_size.is_some(),
            "define" | "undefine" => words.next().is_some_and(|name| options.defines.iter().any(|it| it.name == name)),
            _ => false,
        }
    };
    let kept = script.split_inclusive('\n').filter(|line| !is_overruled(line));
    size.into_iter().chain(defines).chain(kept.map(str::to_owned)).collect()
}

fn write(path: &Path, content: &Content) -> std::io::Result<()> {
    std::fs::create_dir_all(source::folder(path))?;
    let draft = atomic::Draft::new(path)?;
    match content {
        Content::Bytes(bytes) => draft.file.as_file().write_all(bytes)?,
        Content::File(original) => drop(std::io::copy(&mut std::fs::File::open(original)?, &mut draft.file.as_file())?),
    }
    draft.commit()
}
