//! Finds the real file for an input, or makes its stand-in. Nothing is ever downloaded.

use super::stock::Stock;
use crate::base::digest::digest;
use crate::files::{Files, Supply};
use crate::import::writer::Writer;
use crate::picture::{Kind, Picture, raw};
use crate::source::{self};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Below the media folder, for one that mirrors the site.
const SUBFOLDERS: [&str; 4] = ["", "a", "media/a", "presets"];
const FACES: [&str; 6] = ["px", "nx", "py", "ny", "pz", "nz"];

/// The last part of an address. It cannot lead out of the folder that it is looked for in.
pub fn file_name(address: &str) -> &str {
    let name = address.split(['?', '#']).next().unwrap_or_default().rsplit(['/', '\\', ':']).next().unwrap_or_default();
    if name.len() < 256 && !name.starts_with('.') && !name.contains('\0') { name } else { "" }
}

pub struct Library {
    folders: Vec<PathBuf>,
}

impl Library {
    /// Looks in `media`, and then beside the scene.
    pub fn new(media: Option<&Path>, scene: &Path) -> Self {
        let below = media.into_iter().flat_map(|media| SUBFOLDERS.map(|subfolder| media.join(subfolder)));
        Self { folders: below.filter(|folder| folder.is_dir()).chain([source::folder(scene).to_owned()]).collect() }
    }

    /// One file, or the six of a cube map.
    pub fn find(&self, name: &str, kind: Kind, files: &mut Files) -> Option<Vec<PathBuf>> {
        let in_folder = |folder: &PathBuf| {
            let first =
                Some(folder.join(name)).filter(|path| files.exists(path)).or_else(|| under_other_name(name, folder))?;
            let all = if kind == Kind::Cube { faces(&first) } else { vec![first] };
            all.iter().all(|path| files.exists(path)).then_some(all)
        };
        self.folders.iter().filter(|_| !name.is_empty()).find_map(in_folder)
    }
}

/// Stock files have an old name and a new one, and the folder may have either.
fn under_other_name(name: &str, folder: &Path) -> Option<PathBuf> {
    let wanted = Stock::find(name)?;
    let is_it = |path: &PathBuf| Stock::find(&source::file_name(path)).is_some_and(|stock| stock.name == wanted.name);
    // Of a cube map's faces, the first sorts first.
    std::fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path()).filter(is_it).min()
}

fn faces(first: &Path) -> Vec<PathBuf> {
    let name = source::file_name(first);
    let (stem, ending) = name.rsplit_once('.').unwrap_or((&name, ""));
    let stem = stem.strip_suffix("_0").unwrap_or(stem);
    let later = (1..FACES.len()).map(|face| first.with_file_name(format!("{stem}_{face}.{ending}")));
    [first.to_owned()].into_iter().chain(later).collect()
}

/// Returns what the script calls each.
pub fn supply_real(stem: &str, paths: &[PathBuf], writer: &mut Writer<'_>) -> Vec<String> {
    let supplies = paths.iter().map(|path| (source::extension(path), Supply::Alias(path.clone())));
    supply_all(stem, supplies.collect(), writer)
}

pub fn supply_stand_in(stock: &Stock, writer: &mut Writer<'_>) -> Vec<String> {
    let make = || stock.stand_in().into_iter().map(|picture| Arc::new(encode(picture))).collect::<Vec<_>>();
    let encoded = writer.files.memo.get_or_make(digest(("stand-in", stock.name)), make);
    let ending = if stock.kind == Kind::Volume { "tex" } else { "png" };
    let supplies = encoded.iter().map(|bytes| (ending.to_owned(), Supply::Bytes(bytes.clone())));
    supply_all(&format!("{}-stand-in", stock.name), supplies.collect(), writer)
}

fn supply_all(stem: &str, supplies: Vec<(String, Supply)>, writer: &mut Writer<'_>) -> Vec<String> {
    let is_cube = supplies.len() == FACES.len();
    let supply = |((ending, supply), face): ((String, Supply), &str)| match is_cube {
        true => writer.supply(&format!("{stem}-{face}.{ending}"), supply),
        false => writer.supply(&format!("{stem}.{ending}"), supply),
    };
    supplies.into_iter().zip(FACES).map(supply).collect()
}

fn encode(picture: Picture) -> Vec<u8> {
    let [width, height, depth] = picture.size;
    if depth > 1 {
        return [&raw::header(picture.size, Kind::Volume), picture.bytes()].concat();
    }
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fast);
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(picture.flipped().bytes()));
    written.expect("a picture has the bytes that its size calls for");
    bytes
}
