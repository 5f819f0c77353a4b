//! A model file of any format, told apart by its content.

use super::{Mesh, ModelError, Omission, Primitive, gltf, obj, ply, stl};
use crate::digest::{Digest, digest};
use crate::source::{Files, encoding};
use std::path::Path;
use std::sync::Arc;

/// Reads a local file that a model names. `None` means that there is no such file.
pub type ReadSideFile<'a> = dyn FnMut(&str) -> Result<Option<Vec<u8>>, String> + 'a;

/// Whether the materials of an OBJ file colour it.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub enum ObjMaterials {
    Use,
    Skip,
}

#[derive(Debug)]
pub struct Model {
    /// Its triangles, then its lines, then its points, without those that it lacks.
    pub parts: Vec<Part>,
    pub omissions: Vec<Omission>,
}

#[derive(Debug)]
pub struct Part {
    pub mesh: Arc<Mesh>,
    /// The vertices that have no colour of their own, in a mesh where others do. They hold white.
    pub uncolored: Vec<u32>,
}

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

    pub fn into_wire(self) -> Self {
        self.rejoin_triangles(Mesh::into_wire)
    }

    pub fn into_adjacency(self) -> Self {
        self.rejoin_triangles(Mesh::into_adjacency)
    }

    fn rejoin_triangles(self, rejoin: fn(Mesh) -> Mesh) -> Self {
        let convert = |part: Part| match part.mesh.primitive {
            Primitive::Triangles => Part { mesh: Arc::new(rejoin(Arc::unwrap_or_clone(part.mesh))), ..part },
            _ => part,
        };
        Self { parts: self.parts.into_iter().map(convert).collect(), ..self }
    }
}

impl From<Mesh> for Model {
    fn from(mesh: Mesh) -> Self {
        Self { parts: vec![Part { mesh: Arc::new(mesh), uncolored: Vec::new() }], omissions: Vec::new() }
    }
}

impl Part {
    /// The mesh, with `color` wherever the file gave none.
    pub fn filled_with(&self, color: [f32; 4]) -> Mesh {
        let mut mesh = Mesh::clone(&self.mesh);
        for &vertex in &self.uncolored {
            mesh.colors[vertex as usize] = color;
        }
        mesh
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
