//! What a model file holds, whatever its format.

use super::{Mesh, Omission, Primitive};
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
