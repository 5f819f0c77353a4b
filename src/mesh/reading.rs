//! Gives a model file to the reader of its format, which is told by its content.

use super::{Model, ModelError, ObjMaterials, ReadSideFile, gltf, obj, ply, stl};
use crate::base::digest::{Digest, digest};
use crate::files::Files;
use crate::source::encoding;
use std::path::Path;
use std::sync::Arc;

impl Model {
    pub fn read(bytes: &[u8], materials: ObjMaterials, side_file: &mut ReadSideFile<'_>) -> Result<Self, ModelError> {
        match Format::of(bytes) {
            Format::Obj => obj::read(bytes, materials, side_file),
            Format::Ply => ply::read(bytes),
            Format::TextStl => stl::read_text(bytes),
            Format::BinaryStl => {
                stl::read_binary(bytes).map_err(|error| name_other_format(bytes).map_or(error, Into::into))
            }
            Format::Gltf => gltf::read(bytes, side_file),
        }
    }

    /// With a digest of the files that it came from. They are read only if they have changed.
    pub fn load(path: &Path, materials: ObjMaterials, files: &mut Files) -> Result<(Arc<Self>, Digest), ModelError> {
        files.asset_with_side_files(path, digest(materials), |bytes, side_file| Self::read(bytes, materials, side_file))
    }
}

fn name_other_format(bytes: &[u8]) -> Option<String> {
    const SIGNATURES: [(&[u8], &str); 6] = [
        (b"Kaydara FBX", "an FBX file"),
        (b"BLENDER", "a Blender file"),
        (b"PXR-USDC", "a USD file"),
        (b"PK\x03\x04", "a ZIP archive"),
        (b"\x89PNG", "a PNG picture"),
        (b"\xff\xd8\xff", "a JPEG picture"),
    ];
    let (_, name) = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature))?;
    Some(format!("it is {name}, and a model must be OBJ, PLY, STL or glTF"))
}

enum Format {
    Obj,
    Ply,
    TextStl,
    BinaryStl,
    Gltf,
}

impl Format {
    fn of(bytes: &[u8]) -> Self {
        if bytes.starts_with(gltf::GLB_MAGIC) && !stl::has_binary_length(bytes) {
            return Self::Gltf;
        }
        if ply::has_signature(bytes) {
            return Self::Ply;
        }
        // The header of a binary STL file is free text, and often starts with `solid` as a text file does.
        if stl::has_binary_length(bytes) {
            return Self::BinaryStl;
        }
        let head = encoding::decode(&bytes[..bytes.len().min(1024)]);
        let head = head.trim_end_matches('\0').trim_start();
        let is_binary = head.contains(|character| matches!(character, '\0'..='\x08' | '\x0e'..='\x19'));
        let has_obj_lines = head.starts_with('#') || head.lines().any(|line| line.starts_with("v "));
        if is_binary && !has_obj_lines {
            Self::BinaryStl
        } else if head.starts_with('{') {
            Self::Gltf
        } else if head.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("solid")) {
            Self::TextStl
        } else {
            // OBJ has no signature.
            Self::Obj
        }
    }
}
