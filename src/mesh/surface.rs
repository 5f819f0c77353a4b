//! Builds meshes from parametric patches.

use super::{Mesh, Primitive, Vertex};

/// Vertices, and faces of four corners that run anticlockwise.
#[derive(Default)]
pub struct Surface {
    vertices: Vec<Vertex>,
    quads: Vec<[u32; 4]>,
}

impl Surface {
    /// Adds a grid over s and t from 0 to 1. It faces along ∂s × ∂t.
    pub fn patch(&mut self, [columns, rows]: [u32; 2], vertex: impl Fn(f32, f32) -> Vertex) {
        let first = self.vertices.len() as u32;
        for row in 0..=rows {
            let t = row as f32 / rows as f32;
            self.vertices.extend((0..=columns).map(|column| vertex(column as f32 / columns as f32, t)));
        }
        for row in 0..rows {
            let corners = (0..columns).map(|column| first + row * (columns + 1) + column);
            self.quads.extend(corners.map(|at| [at, at + 1, at + columns + 2, at + columns + 1]));
        }
    }

    pub fn solid(self) -> Mesh {
        let indices = self.quads.iter().flat_map(|&[a, b, c, d]| [a, b, c, a, c, d]).collect();
        Mesh::new(Primitive::Triangles, self.vertices, indices)
    }

    pub fn wire(self) -> Mesh {
        let edges = self.quads.iter().flat_map(|&[a, b, c, d]| [[a, b], [b, c], [c, d], [d, a]]);
        Mesh::from_edges(self.vertices, edges)
    }
}
