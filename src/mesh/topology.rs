//! The same vertices joined another way.

use super::{Mesh, Primitive, Vertex};
use std::collections::{HashMap, HashSet};

impl Mesh {
    pub(super) fn from_edges(vertices: Vec<Vertex>, edges: impl Iterator<Item = [u32; 2]>) -> Self {
        let mut seen = HashSet::new();
        let indices = edges.filter(|&[a, b]| seen.insert((a.min(b), a.max(b)))).flatten().collect();
        Self::new(Primitive::Lines, vertices, indices)
    }

    /// The edges of a triangle mesh.
    pub fn into_wire(self) -> Self {
        let triangles = self.indices.as_chunks().0.iter();
        let wire = Self::from_edges(self.vertices, triangles.flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]));
        Self { colors: self.colors, bounds: self.bounds, ..wire }
    }

    /// Each triangle with the far corner of its three neighbours. An open edge gets the triangle's
    /// own far corner, so it looks like a fold and shows in a silhouette.
    pub fn into_adjacency(self) -> Self {
        let mut places = HashMap::new();
        let place = |(index, vertex): (usize, &Vertex)| {
            *places.entry(vertex.position.map(|x| (x + 0.0).to_bits())).or_insert(index)
        };
        let welded: Vec<usize> = self.vertices.iter().enumerate().map(place).collect();
        let edge = |a: u32, b: u32| (welded[a as usize], welded[b as usize]);
        let sides = || self.indices.as_chunks().0.iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]);
        let far_corners: HashMap<_, _> = sides().map(|[a, b, far]| (edge(a, b), far)).collect();
        let indices = sides().flat_map(|[a, b, far]| [a, *far_corners.get(&edge(b, a)).unwrap_or(&far)]).collect();
        Self { primitive: Primitive::TrianglesAdjacency, indices, ..self }
    }

    /// Four-vertex patches from a grid, whose triangles come in pairs.
    pub fn into_quad_patches(self) -> Self {
        let indices = self.indices.as_chunks().0.iter().flat_map(|&[a, b, c, _, _, d]| [a, b, c, d]).collect();
        Self { primitive: Primitive::Patches, indices, ..self }
    }
}
