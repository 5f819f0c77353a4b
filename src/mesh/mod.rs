//! Shapes and model files, as vertices and indices.

mod assembly;
mod gltf;
mod model;
mod obj;
mod omission;
mod ply;
mod polygon;
mod reading;
mod shape;
pub mod shapefile;
mod soccerball;
mod stl;
mod surface;
mod teapot;
#[cfg(test)]
mod tests;
mod topology;
mod words;

pub use model::{Model, ObjMaterials, Part, ReadSideFile};
pub use omission::Omission;
pub use shape::{Axis, Shape};
pub use soccerball::face_indices as soccerball_faces;

use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};

#[repr(C)]
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
pub struct Vertex {
    pub position: [f32; 4],
    pub normal: [f32; 3],
    pub texcoord: [f32; 3],
    pub tangent: [f32; 3],
}

impl Vertex {
    pub fn new(position: Vec3, normal: Vec3, [s, t]: [f32; 2]) -> Self {
        let (position, normal) = (position.extend(1.0).into(), normal.into());
        Self { position, normal, texcoord: [s, t, 0.0], tangent: [0.0, 1.0, 0.0] }
    }

    /// A bare position, with GL's initial normal and texture coordinates.
    pub fn at(position: Vec4) -> Self {
        Self { position: position.into(), ..Self::new(Vec3::ZERO, Vec3::Z, [0.0; 2]) }
    }

    pub fn point(&self) -> Vec3 {
        Vec3::from_slice(&self.position)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Primitive {
    Points,
    Lines,
    LineStrip,
    LineLoop,
    LinesAdjacency,
    LineStripAdjacency,
    Triangles,
    TriangleStrip,
    TriangleFan,
    TrianglesAdjacency,
    TriangleStripAdjacency,
    Patches,
}

impl Primitive {
    /// The indices in each primitive of a list. None for strips, fans and loops, whose primitives share indices.
    pub fn list_length(self, patch_vertices: u32) -> Option<u32> {
        match self {
            Self::Points => Some(1),
            Self::Lines => Some(2),
            Self::Triangles => Some(3),
            Self::LinesAdjacency => Some(4),
            Self::TrianglesAdjacency => Some(6),
            Self::Patches => Some(patch_vertices.max(1)),
            _ => None,
        }
    }

    /// The layout that a geometry shader must declare to take it.
    pub fn layout(self) -> &'static str {
        match self {
            Self::Points => "points",
            Self::Lines | Self::LineStrip | Self::LineLoop => "lines",
            Self::LinesAdjacency | Self::LineStripAdjacency => "lines_adjacency",
            Self::Triangles | Self::TriangleStrip | Self::TriangleFan => "triangles",
            Self::TrianglesAdjacency | Self::TriangleStripAdjacency => "triangles_adjacency",
            Self::Patches => "patches",
        }
    }
}

#[derive(Debug, Clone)]
pub struct Mesh {
    pub primitive: Primitive,
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
    /// One for each vertex, or none to use the draw's colour.
    pub colors: Vec<[f32; 4]>,
    /// The least and greatest corner.
    pub bounds: [Vec3; 2],
}

impl Mesh {
    pub fn new(primitive: Primitive, vertices: Vec<Vertex>, indices: Vec<u32>) -> Self {
        let first = vertices.first().map_or(Vec3::ZERO, Vertex::point);
        let grow = |[low, high]: [Vec3; 2], point: Vec3| [low.min(point), high.max(point)];
        let bounds = vertices.iter().map(Vertex::point).fold([first; 2], grow);
        Self { primitive, vertices, indices, colors: Vec::new(), bounds }
    }

    pub fn in_order(primitive: Primitive, vertices: Vec<Vertex>) -> Self {
        let indices = (0..vertices.len() as u32).collect();
        Self::new(primitive, vertices, indices)
    }

    pub fn corners(&self) -> impl Iterator<Item = Vec3> + '_ {
        let side = |corner: usize, axis: usize| self.bounds[corner >> axis & 1][axis];
        (0..8).map(move |corner| Vec3::new(side(corner, 0), side(corner, 1), side(corner, 2)))
    }
}

/// What is wrong with a model file, and on which line if it has lines.
#[derive(Debug)]
pub struct ModelError {
    pub line: Option<usize>,
    pub cause: String,
}

impl From<String> for ModelError {
    fn from(cause: String) -> Self {
        Self { line: None, cause }
    }
}

fn too_many_vertices() -> String {
    format!("it has more vertices than the limit, {}", crate::base::limits::VERTICES)
}

fn too_many_corners() -> String {
    format!("{} (each corner of a face counts as one)", too_many_vertices())
}
