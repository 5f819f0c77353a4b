//! Wavefront OBJ, read as leniently as glman does, with the line of any mistake.

mod contents;
mod materials;
mod text;

use super::assembly::{Assembly, Corner};
use super::{Model, ModelError, ObjMaterials, Omission, ReadSideFile, too_many_corners, too_many_vertices};
use crate::base::limits;
use crate::source::encoding;
use contents::{Contents, Element, Kind, Reference};
use glam::Vec4;
use std::collections::HashMap;
#[cfg(test)]
pub(super) use text::is_past;

pub fn read(bytes: &[u8], materials: ObjMaterials, side_file: &mut ReadSideFile<'_>) -> Result<Model, ModelError> {
    let contents = parse(bytes)?;
    let mut assembly = Assembly::default();
    if contents.has_free_form {
        if contents.elements.is_empty() {
            let cause = "it holds only free-form curves or surfaces, which are not supported; export it as polygons";
            return Err(cause.to_owned().into());
        }
        assembly.omit(Omission::FreeForm);
    }
    if let Some(malformed) = &contents.malformed_number {
        assembly.omit(malformed.clone());
    }
    if !contents.elements.is_empty() {
        let palette = match materials {
            ObjMaterials::Use => materials::palette(&contents, side_file, &mut assembly),
            ObjMaterials::Skip => Vec::new(),
        };
        add_elements(&contents, &palette, &mut assembly)?;
    } else if !contents.positions.is_empty() || !contents.libraries.is_empty() {
        add_cloud(&contents, &mut assembly)?;
    } else {
        return Err("it has no vertices, or is not an OBJ, PLY, STL or glTF model".to_owned().into());
    }
    Ok(assembly.finish())
}

fn parse(bytes: &[u8]) -> Result<Contents, ModelError> {
    const MOST: usize = limits::VERTICES as usize;
    // The usual way to be too large shows in the raw bytes, which saves decoding hundreds of megabytes.
    if bytes.len() > 8 * MOST && bytes.windows(2).filter(|pair| *pair == b"v ").count() > MOST {
        return Err(too_many_vertices().into());
    }
    let text = encoding::decode(bytes);
    if text::is_past(&text, MOST) {
        return Err(too_many_corners().into());
    }
    Contents::parse(&text)
}

/// Scanners write points as vertices that nothing uses, each with the normal of the same number.
fn add_cloud(contents: &Contents, assembly: &mut Assembly) -> Result<(), String> {
    for number in 0..contents.positions.len() as u32 {
        let reference = Reference { position: number, texcoord: number, normal: number };
        assembly.add_point(contents.corner(reference, None))?;
    }
    Ok(())
}

fn add_elements(contents: &Contents, palette: &[Option<Vec4>], assembly: &mut Assembly) -> Result<(), ModelError> {
    let mut shared = SharedVertices { first: vec![None; contents.positions.len()], others: HashMap::new() };
    let mut rest = contents.references.as_slice();
    let mut corners: Vec<Corner> = Vec::new();
    for &Element { kind, line, length, material, is_smooth } in &contents.elements {
        let references = rest.split_off(..length as usize).unwrap_or_default();
        let count = contents.positions.len();
        if references.iter().any(|reference| reference.position as usize >= count) {
            let cause = format!("this {} names a vertex that is not among the file's {count}", kind.noun());
            return Err(ModelError { line: Some(line as usize), cause });
        }
        let color = palette.get(material as usize).copied().flatten();
        corners.clear();
        corners.extend(references.iter().map(|&reference| contents.corner(reference, color)));
        match kind {
            Kind::Face => {
                if is_smooth && contents.normals.is_empty() {
                    assembly.omit(Omission::SmoothingGroups);
                }
                // Materials that give no colour need no vertices of their own.
                let material = color.map(|_| material);
                assembly.add_face(&corners, |place, fresh| {
                    shared.find(Key { reference: references[place], material }, fresh)
                })?;
            }
            Kind::Line => assembly.add_line(&corners)?,
            Kind::Points => corners.iter().try_for_each(|&corner| assembly.add_point(corner))?,
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    reference: Reference,
    material: Option<u32>,
}

/// Most positions are only ever used in one way, which is found without hashing.
struct SharedVertices {
    first: Vec<Option<(Key, u32)>>,
    others: HashMap<Key, u32>,
}

impl SharedVertices {
    fn find(&mut self, key: Key, fresh: u32) -> u32 {
        let (first_key, first_vertex) = *self.first[key.reference.position as usize].get_or_insert((key, fresh));
        if first_key == key { first_vertex } else { *self.others.entry(key).or_insert(fresh) }
    }
}
