//! Finds the clip that a `Texture2D` line names.

use super::made::Role;
use crate::base::digest::{Digest, digest};
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::picture::clip::{self, Clip, Frames, Motion};
use crate::picture::{Contents, Kind};
use crate::script::FileName;
use crate::source::{self, Match, Numbered};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

type Opened = Result<(Arc<Clip>, Digest), Diagnostic>;

/// None if the name is that of a still picture.
pub fn open(file: &FileName, budget: u64, files: &mut Files, report: &mut Report) -> Option<Opened> {
    let (path, found) = files.locate(&file.span.source.path, &file.name);
    if let Some(pattern) = Numbered::parse(&source::file_name(&path)).filter(|_| found == Match::Missing) {
        return Some(sequence(file, &path, &pattern, budget, files));
    }
    match clip::recognise(&path) {
        Motion::Still => None,
        Motion::Video => Some(video(file, budget, files, report)),
        // Where ffmpeg is missing or cannot play it, it is still a PNG, and is read as one with a warning.
        Motion::AnimatedPng => video(file, budget, files, report).ok().map(Ok),
    }
}

fn cannot_read(file: &FileName, cause: &str) -> Diagnostic {
    Diagnostic::error(&file.span, format!("cannot read `{}`: {cause}", file.name))
}

fn video(file: &FileName, budget: u64, files: &mut Files, report: &mut Report) -> Opened {
    let path = files.find(&file.name, &file.span, report)?;
    let key = digest((&path, files.touch(&path).ok_or_else(|| cannot_read(file, "it is not a regular file"))?));
    if let Some(clip) = files.memo.get(key) {
        return Ok((clip, key));
    }
    let clip = Clip::open_video(&path, budget).map_err(|cause| cannot_read(file, &cause))?;
    Ok((files.memo.insert(key, clip), key))
}

/// Every file that fits the pattern, from the lowest number up.
fn sequence(file: &FileName, path: &Path, pattern: &Numbered, budget: u64, files: &mut Files) -> Opened {
    let entries = std::fs::read_dir(source::folder(path)).into_iter().flatten().flatten();
    let names = entries.map(|entry| source::file_name(&entry.path()));
    let found: BTreeMap<u64, PathBuf> =
        names.filter_map(|name| Some((pattern.number_in(&name)?, path.with_file_name(name)))).collect();
    let first = found.keys().next().copied().unwrap_or(0);
    let next = (first..).find(|number| !found.contains_key(number)).unwrap_or(first);
    // Watching the next names along lets a sequence appear and grow.
    for number in [next, next + 1] {
        files.exists(&path.with_file_name(pattern.name(number)));
    }
    if found.is_empty() {
        return Err(cannot_read(file, &format!("no file has a name like `{}`", pattern.name(0))));
    } else if found.keys().next_back().is_some_and(|&last| last > next) {
        return Err(cannot_read(file, &format!("the sequence has a gap at `{}`", pattern.name(next))));
    }
    files.mention(&file.span, path);
    let paths: Vec<PathBuf> = found.into_values().collect();
    let stamps: Vec<_> = paths.iter().map(|path| files.touch(path)).collect();
    let decode = |bytes: &[u8]| Contents::decode(bytes, Kind::Flat, budget);
    let (contents, _) = files
        .asset(&paths[0], digest((Role::Whole(Kind::Flat), false)), decode)
        .map_err(|cause: String| cannot_read(file, &cause))?;
    let key = digest((&paths, stamps));
    let picture = &contents.faces[0];
    let clip = Clip {
        size: [picture.size[0], picture.size[1]],
        is_float: picture.is_float(),
        frames: Frames::Files(paths),
        omissions: contents.without_levels().omissions,
    };
    Ok((Arc::new(clip), key))
}
